"""The plots of stability, validation and imputed fits. Imported on first use."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from nativepen._plotting import axes_or_new, plot_intervals
from nativepen._workflow.tables import row_names


def plot_terms(
    ax: Axes | None, rows: pd.DataFrame, column: str, ends: tuple[ArrayLike, ArrayLike], filled: ArrayLike, title: str
) -> Axes:
    """Draw a line for each row of a table of terms, with a point on it at the value in `column`."""
    return plot_intervals(ax, row_names(rows), rows[column], ends, title, filled)


def plot_calibration(ax: Axes | None, points: pd.DataFrame, title: str) -> Axes:
    """Draw mean outcomes against mean predictions, with a curve for each outcome and time."""
    if points.empty:
        raise ValueError("Start-stop rows have no calibration curve.")
    ax = axes_or_new(ax)
    names = [
        " ".join(([] if outcome is None else [outcome]) + ([] if np.isnan(time) else [f"up to {time:g}"]))
        for outcome, time in zip(points["outcome"], points["time"], strict=True)
    ]
    curves = points.groupby(np.array(names), sort=False)
    lines = [ax.plot(curve["predicted"], curve["observed"], "o-", markersize=4)[0] for _, curve in curves]
    middle = points["predicted"].iloc[0]
    ax.axline((middle, middle), slope=1, color="0.7", linestyle="--", linewidth=1, zorder=0)
    ax.set(xlabel="Predicted", ylabel=title)
    if any(names):
        for text in ax.legend(lines, dict.fromkeys(names), loc="upper left", frameon=False).get_texts():
            text.set_parse_math(False)
    return ax

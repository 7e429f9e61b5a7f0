"""The plots of a proportional-odds fit. Imported on first use."""

from typing import get_args

import numpy as np
from matplotlib.axes import Axes
from scipy.sparse import csc_array

from nativepen._inputs import Data
from nativepen._odds.fit import PenOddsFit
from nativepen._odds.options import Picture
from nativepen._options import require_choice
from nativepen._plotting import (
    LAMBDA,
    axes_or_new,
    curve_names,
    mark_lambda,
    plot_paths,
    plot_steps,
    plot_survival,
    refuse_new_rows,
    require_log_axis,
    show_counts,
    use_lambda_axis,
)
from nativepen._results import Floats, Integers


def plot_odds(
    fit: PenOddsFit, type: Picture, newx: Data | None, newoffset: Data | None, label: bool, ax: Axes | None
) -> Axes:
    """Draw one of the pictures of `PenOddsFit.plot`."""
    require_choice("type", type, get_args(Picture))
    if type == "survival":
        if newx is None:
            raise ValueError("newx: is needed to draw survival curves.")
        curves = fit.predict(newx, type="survival", newoffset=newoffset)
        return plot_survival(ax, fit.baseline["time"], curves, curve_names(newx, len(curves)))
    refuse_new_rows(type, newx, newoffset)
    if type == "baseline":
        logodds = fit.baseline["logodds"]
        shown = np.minimum(logodds, logodds[np.isfinite(logodds)].max())
        return plot_steps(ax, fit.baseline["time"], shown[np.newaxis], "Baseline log-odds of an event")

    require_log_axis(fit.lambda_)
    if type == "criterion":
        ax = _plot_criterion(ax, fit.lambda_, getattr(fit, fit.criterion), fit.df, fit.criterion.upper())
    else:
        ax = plot_paths(ax, csc_array(fit.beta), fit.lambda_, fit.df, fit.columns if label else None)
    return mark_lambda(ax, fit.lambda_best)


def _plot_criterion(ax: Axes | None, lambdas: Floats, values: Floats, df: Integers, title: str) -> Axes:
    """Draw an information criterion along a path."""
    ax = axes_or_new(ax)
    shown = slice(use_lambda_axis(ax, lambdas, margin=0.02))
    ax.plot(lambdas[shown], values[shown], "o", color="C3", markersize=3)
    ax.set(xlabel=LAMBDA, ylabel=title)
    show_counts(ax, lambdas[shown], df)
    return ax

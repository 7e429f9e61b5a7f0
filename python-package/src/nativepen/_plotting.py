"""The parts of plots that several estimators share. Imported on first use."""

from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator
from numpy.typing import ArrayLike
from scipy.sparse import csc_array

from nativepen._results import Floats, Integers

LAMBDA = "λ"
GUIDE = "0.45"
LABEL_POINTS = 8
_LABEL_GUTTER = 1.08
_COUNT_TICKS = 10
_MOST_IN_LEGEND = 10


def plot_paths(
    ax: Axes | None,
    beta: csc_array,
    lambdas: Floats,
    df: Integers,
    labels: Sequence[Hashable] | None = None,
    *,
    axis: tuple[Floats, str] | None = None,
    convex_min: int | None = None,
    title: str = "Coefficient",
) -> Axes:
    """Draw a line for each coefficient that is ever non-zero, against lambda or else a titled `axis`."""
    active = np.unique(beta.indices)
    paths = beta[active, :].toarray()
    ax = axes_or_new(ax)
    along, axis_title = axis or (lambdas[: use_lambda_axis(ax, lambdas, margin=0)], LAMBDA)
    paths = paths[:, : len(along)]
    colors = [f"C{rank}" for rank in paths[:, -1].argsort().argsort()]  # So that lines which end together differ.

    ax.axhline(0, color=GUIDE, linewidth=0.6)
    for path, color in zip(paths, colors, strict=True):
        ax.plot(along, path, color=color, linewidth=1.3, marker="o" if len(along) == 1 else "")
    if convex_min is not None and convex_min < len(along):
        shaded = along[convex_min:]
        ax.axvspan(shaded.min(), shaded.max(), color="0.92", zorder=0, label="Not locally convex")
        ax.legend(loc="best", frameon=False, fontsize=LABEL_POINTS + 1)
    ax.set(xlabel=axis_title, ylabel=title)
    ax.margins(x=0)
    show_counts(ax, along, df)
    if labels is not None:
        names = [str(labels[column]) for column in active]
        label_ends(ax, along[-1], paths, names, colors)
    return ax


def require_log_axis(lambdas: Floats) -> None:
    """Refuse a path that a log axis cannot show."""
    if not lambdas.any():
        raise ValueError("There is no positive lambda to put on a log axis.")


def mark_lambda(ax: Axes, chosen: float) -> Axes:
    """Draw a dashed line at the lambda that was chosen."""
    ax.axvline(chosen, color="0.2", linestyle="--", linewidth=1)
    return ax


def plot_intervals(
    ax: Axes | None,
    names: Sequence[str],
    points: ArrayLike,
    ends: tuple[ArrayLike, ArrayLike],
    title: str,
    filled: ArrayLike = True,
) -> Axes:
    """Draw a line for each name, the first on top, with a point on it."""
    if not names:
        raise ValueError("No term is selected, so there is nothing to draw.")
    ax = axes_or_new(ax)
    heights = np.arange(len(names))[::-1]
    ax.axvline(0, color="0.7", linewidth=0.8)
    ax.hlines(heights, *ends, color="C0", linewidth=1.5)
    ax.scatter(points, heights, edgecolors="C0", c=np.where(filled, "C0", "white").tolist(), zorder=3)
    ax.set_yticks(heights, names, parse_math=False)
    ax.tick_params(axis="y", length=0)
    ax.set_xlabel(title)
    return ax


def plot_steps(ax: Axes | None, times: Floats, curves: Floats, title: str) -> Axes:
    """Draw each row of `curves` as a right-continuous step function of time."""
    ax = axes_or_new(ax)
    ax.step(times, curves.T, where="post", linewidth=1.3)
    ax.set(xlabel="Time", ylabel=title)
    return ax


def plot_survival(ax: Axes | None, times: Floats, curves: Floats, names: Sequence[Hashable]) -> Axes:
    """Draw survival curves from time 0, and name them if they are few."""
    ax = plot_steps(ax, np.insert(times, 0, 0), np.insert(curves, 0, 1, axis=1), "Probability of survival")
    ax.set_ylim(-0.02, 1.02)
    if 1 < len(names) <= _MOST_IN_LEGEND:
        legend = ax.legend(ax.lines[-len(names) :], map(str, names), loc="upper right", frameon=False)
        for text in legend.get_texts():
            text.set_parse_math(False)
    return ax


def curve_names(newx: object, count: int) -> list[Hashable]:
    """Name the curves of new rows, by their index if they have one."""
    return newx.index.tolist() if isinstance(newx, pd.DataFrame) else [f"Row {i}" for i in range(count)]


def refuse_new_rows(type: str, *given: object) -> None:
    """Refuse new rows for a picture that does not draw them."""
    if any(rows is not None for rows in given):
        raise ValueError(f'type is {type!r}, but must be "survival" to draw new rows.')


def panel_grid(count: int, xlabel: str, ylabel: str, *, sharey: bool = False) -> tuple[Figure, list[Axes]]:
    """Make a figure of `count` panels, in a grid that is nearly square."""
    from matplotlib import pyplot

    across = int(np.ceil(np.sqrt(count)))
    down = -(-count // across)
    size = (max(6.4, 2.4 * across), max(4.0, 2.0 * down))
    figure, panels = pyplot.subplots(down, across, sharey=sharey, squeeze=False, layout="constrained", figsize=size)
    for ax in panels.flat[count:]:
        ax.remove()
    figure.supxlabel(xlabel, fontsize="medium")
    figure.supylabel(ylabel, fontsize="medium")
    return figure, list(panels.flat[:count])


def axes_or_new(ax: Axes | None) -> Axes:
    """Give `ax`, or else the axes of a new figure."""
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]


def use_lambda_axis(ax: Axes, lambdas: Floats, margin: float) -> int:
    """Let lambda fall to the right, and return how many can be shown: a log scale has no place for a final 0."""
    positive = lambdas[lambdas > 0]
    if positive.size == 0:
        return len(lambdas)
    high, low = positive[0], positive[-1]
    room = (high / low) ** margin if high > low else 2
    ax.set_xscale("log")
    ax.set_xlim(high * room, low / room)
    return len(positive)


def show_counts(ax: Axes, along: Floats, df: Integers, title: str = "Non-zero coefficients") -> None:
    """Write the number of non-zero coefficients over evenly spread fits."""
    scaled = np.log(along) if ax.get_xscale() == "log" else along
    targets = np.linspace(scaled.min(), scaled.max(), _COUNT_TICKS)
    nearest = np.abs(scaled[:, np.newaxis] - targets).argmin(axis=0)
    fits = [nearest[0]]
    for fit in nearest[1:]:
        if abs(scaled[fit] - scaled[fits[-1]]) > (targets[1] - targets[0]) / 2:
            fits.append(fit)
    top = ax.secondary_xaxis("top")
    top.set_xticks(along[fits], [str(count) for count in df[fits]])
    top.xaxis.set_minor_locator(NullLocator())
    top.set_xlabel(title)


def label_ends(ax: Axes, right: float, paths: Floats, names: Sequence[str], colors: Sequence[str]) -> None:
    """Name paths in the right margin: all of them, or as many of the largest as there is room for."""
    gap = 1.2 * LABEL_POINTS * ax.figure.dpi / 72 / ax.bbox.height
    ends = paths[:, -1]
    largest = np.argsort(-np.abs(paths).max(axis=1), kind="stable")[: int(1 / gap) + 1]
    named = largest[np.argsort(ends[largest], kind="stable")]
    bottom, top = ax.get_ylim()
    for path, height in zip(named, _spread((ends[named] - bottom) / (top - bottom), gap), strict=True):
        ax.annotate(
            names[path],
            xy=(right, ends[path]),
            xytext=(_LABEL_GUTTER, height),
            textcoords="axes fraction",
            arrowprops={"arrowstyle": "-", "color": colors[path], "linewidth": 0.5, "relpos": (0, 0.5), "shrinkB": 0},
            annotation_clip=False,
            color=colors[path],
            fontsize=LABEL_POINTS,
            parse_math=False,
            verticalalignment="center",
        )


def _spread(heights: Floats, gap: float) -> Floats:
    """Move rising heights to be `gap` apart and within 0 to 1: the mean of pushing them up and pushing them down."""
    steps = gap * np.arange(len(heights))
    slack = heights - steps
    middle = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2
    spread: Floats = np.clip(middle, 0, 1 - gap * (len(heights) - 1)) + steps
    return spread

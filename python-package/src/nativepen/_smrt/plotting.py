"""Heat maps of predictors by outcomes (Agniel, Liao and Cai 2016, Figure 2). Imported on first use."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colorbar import Colorbar
from matplotlib.colors import BoundaryNorm, Colormap, Normalize
from numpy.typing import NDArray

from nativepen._plotting import axes_or_new
from nativepen._results import Floats

if TYPE_CHECKING:
    from nativepen._smrt.fit import SMRTFit
    from nativepen._smrt.testing import SMRTTest

_P_BREAKS = [0, 0.001, 0.005, 0.01, 0.05, 0.1, 0.5, 1]
_MOST_LABELS = 80


def plot_effects(ax: Axes | None, fit: "SMRTFit", all: bool) -> Axes:
    """Draw the sparse estimates."""
    effects = np.where(fit.separated, np.nan, fit.beta)
    largest = np.nanmax(np.abs(effects), initial=0) or 1
    ax = axes_or_new(ax)
    _, key = _draw(ax, fit, effects, effects == 0, all, colormaps["coolwarm"], Normalize(-largest, largest))
    key.set_label("Effect")
    return ax


def plot_p_values(ax: Axes | None, test: "SMRTTest", all: bool) -> Axes:
    """Draw the adjusted p-values, with a dot on each rejection."""
    ax, colors = axes_or_new(ax), colormaps["Blues_r"].resampled(len(_P_BREAKS))
    # A p-value on a break belongs below it, as it does in the test.
    scale = BoundaryNorm([0, *np.nextafter(_P_BREAKS[1:], 2)], len(_P_BREAKS) - 1)
    rows, key = _draw(ax, test, test.p_adjusted, test.p_adjusted == 1, all, colors, scale)
    key.set_ticks(_P_BREAKS, labels=[f"{p:g}" for p in _P_BREAKS])
    key.set_label("Adjusted p")
    down, across = np.nonzero(test.reject[rows])
    ax.scatter(across + 0.5, down + 0.5, s=12, facecolor="white", edgecolor="black", linewidth=0.5)
    return ax


def _draw(
    ax: Axes,
    labels: "SMRTFit | SMRTTest",
    values: Floats,
    blank: NDArray[np.bool_],
    all: bool,
    colors: Colormap,
    scale: Normalize,
) -> tuple[NDArray[np.intp], Colorbar]:
    """Draw the cells and the key. Returns the rows shown, and the key."""
    rows = np.arange(len(values)) if all or blank.all() else np.flatnonzero(~blank.all(axis=1))
    shown = np.ma.masked_invalid(np.where(blank, np.nan, values)[rows])
    mesh = ax.pcolormesh(shown, cmap=colors, norm=scale, edgecolors="0.9", linewidth=0.5 * (len(rows) <= _MOST_LABELS))
    for down, across in zip(*np.nonzero(np.isnan(values[rows])), strict=True):
        ax.text(across + 0.5, down + 0.5, "?", ha="center", va="center")
    named = np.arange(0, len(rows), -(-len(rows) // _MOST_LABELS))
    size = float(np.clip(250 / len(named), 4, 9))
    ax.set_yticks(named + 0.5, [str(labels.columns[j]) for j in rows[named]], fontsize=size, parse_math=False)
    ax.set_xticks(np.arange(values.shape[1]) + 0.5, [str(outcome) for outcome in labels.outcomes], parse_math=False)
    ax.set_ylim(len(rows), 0)
    ax.tick_params(length=0)
    return rows, ax.figure.colorbar(mesh, ax=ax, shrink=0.7)

"""Plots of the steps that prepare exposures. Imported on first use."""

from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from nativepen._expo.steps import ExpoLipid, ExpoLod, ExpoScreen
from nativepen._plotting import GUIDE, axes_or_new, panel_grid
from nativepen._results import Floats

_MOST_PANELS = 16
_MOST_LABELS = 60


def plot_shares(ax: Axes | None, step: ExpoLod) -> Axes:
    """Draw each column's share under its limit, and the most that is allowed."""
    ax = _dots(ax, step.below, step.columns)
    if step.max_below < 1:
        ax.axvline(step.max_below, color="C1", linestyle="--")
    ax.set(xlim=(-0.02, 1.02), xlabel="Share under the limit of detection")
    return ax


def plot_powers(ax: Axes | None, step: ExpoLipid) -> Axes:
    """Draw each column's kappa with its interval."""
    ax = _dots(ax, step.kappa, step.columns)
    ax.hlines(np.arange(len(step.kappa)), step.lower, step.upper, color="C0")
    ax.set_xlabel("κ")
    return ax


def plot_correlations(ax: Axes | None, correlations: pd.DataFrame) -> Axes:
    """Draw a square for each pair."""
    ax = axes_or_new(ax)
    image = ax.imshow(correlations.to_numpy(), vmin=-1, vmax=1, cmap="RdBu_r", interpolation="nearest")
    places, labels, size = _ticks(correlations.columns.tolist())
    ax.set_xticks(places, labels, rotation=90, fontsize=size, parse_math=False)
    ax.set_yticks(places, labels, fontsize=size, parse_math=False)
    ax.figure.colorbar(image, ax=ax, label="Correlation")
    return ax


def plot_curves(screen: ExpoScreen, which: Sequence[Hashable] | None) -> Figure:
    """Draw a panel for each chosen column."""
    shown = _chosen(screen, which)
    figure, panels = panel_grid(len(shown), "Exposure", "Log hazard ratio")
    for ax, j in zip(panels, shown, strict=True):
        grid, curve, margin = screen.grid[:, j], screen.curve[:, j], 2 * screen.se[:, j]
        ax.fill_between(grid, curve - margin, curve + margin, color="0.9", linewidth=0)
        ax.axhline(0, color=GUIDE, linewidth=0.6)
        ax.plot(grid, curve)
        if screen.flagged[j]:
            ax.axvline(screen.cut[j], color="C1", linestyle="--")
        # The band flares at the ends, where there are few rows.
        ax.set_ylim(curve.min() - np.median(margin), curve.max() + np.median(margin))
        ax.set_title(f"{screen.columns[j]} (p = {screen.p_value[j]:.2g})", fontsize="medium", parse_math=False)
    return figure


def _chosen(screen: ExpoScreen, which: Sequence[Hashable] | None) -> list[int]:
    tested = np.flatnonzero(~np.isnan(screen.p_value))
    if tested.size == 0:
        raise ValueError("No column was tested, so there is no curve to draw.")
    if which is None:
        shown = np.flatnonzero(screen.flagged) if screen.flagged.any() else tested
        return sorted(shown[np.argsort(screen.p_value[shown], kind="stable")[:_MOST_PANELS]].tolist())
    places = {screen.columns[j]: int(j) for j in tested}
    labels = list(which) if pd.api.types.is_list_like(which) else [which]
    if not labels or not all(label in places for label in labels):
        raise ValueError(f"which is {which!r}, but must give the labels of columns that were tested.")
    return [places[label] for label in labels]


def _dots(ax: Axes | None, values: Floats, columns: Sequence[Hashable]) -> Axes:
    ax = axes_or_new(ax)
    ax.plot(values, np.arange(len(values)), "o", color="C0")
    places, labels, size = _ticks(columns)
    ax.set_yticks(places, labels, fontsize=size, parse_math=False)
    ax.set_ylim(len(values) - 0.5, -0.5)
    ax.grid(axis="y", color="0.9")
    return ax


def _ticks(columns: Sequence[Hashable]) -> tuple[range, list[str], float]:
    places = range(0, len(columns), -(-len(columns) // _MOST_LABELS))
    return places, [str(columns[j]) for j in places], min(10, 280 / len(places))

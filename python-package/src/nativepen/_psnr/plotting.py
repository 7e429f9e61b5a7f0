"""Plots of outcomes in stages. Imported on first use.

Every plot takes and returns one axes. A panel for each stage is inset in it, as its ``child_axes``.
"""

from collections.abc import Hashable, Mapping, Sequence
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator, StrMethodFormatter
from scipy.sparse import csc_array

from nativepen._inputs import as_names
from nativepen._options import require_choice
from nativepen._plotting import axes_or_new, mark_lambda, plot_paths, use_lambda_axis
from nativepen._results import Floats, Integers

# Okabe and Ito's colours, which stay apart under colour blindness.
_COLORS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "0.2")
_BLUE, _RED = _COLORS[:2]


def plot_signs(ax: Axes | None, terms: Sequence[Hashable], stages: Sequence[str], maps: Mapping[str, Floats]) -> Axes:
    """Draw each fit's coefficients, as terms by stages, in the colours of their signs."""
    ax = axes_or_new(ax)
    rows, starts = max(len(terms), 1), np.arange(len(maps)) * (len(stages) + 0.5)
    points = min(10, 0.8 * ax.bbox.height * 72 / ax.figure.dpi / rows)
    for start, (name, estimates) in zip(starts, maps.items(), strict=True):
        signs = np.sign(estimates) if len(terms) else np.zeros((1, len(stages)))
        edges = start + np.arange(len(stages) + 1), np.arange(rows + 1)
        ax.pcolormesh(*edges, signs, cmap=ListedColormap([_BLUE, "0.95", _RED]), vmin=-1, vmax=1, edgecolors="white")
        for row, stage in np.argwhere(signs):
            mark = "+" if signs[row, stage] > 0 else "\N{MINUS SIGN}"
            ax.text(start + stage + 0.5, row + 0.5, mark, color="white", ha="center", va="center_baseline", size=points)
        ax.text(start + len(stages) / 2, 0, name, ha="center", va="bottom", weight="bold", parse_math=False)
    across = (starts[:, np.newaxis] + np.arange(len(stages)) + 0.5).ravel()
    ax.set_xticks(across, [*stages] * len(maps), rotation=90 if len(across) > 6 else 0, parse_math=False)
    ax.set_yticks(np.arange(rows) + 0.5, as_names(terms) or ["None selected"], size=points, parse_math=False)
    ax.set(ylim=(rows, 0), frame_on=False)
    ax.tick_params(length=0)
    keys = [Patch(color=_RED, label="positive"), Patch(color=_BLUE, label="negative")]
    ax.legend(handles=keys, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return ax


def plot_surface(
    ax: Axes | None,
    grid: pd.DataFrame,
    values: Floats,
    title: str,
    marks: Mapping[str, int],
    errors: Floats | None = None,
) -> Axes:
    """Draw a value for each cell, as a curve for each chain, and mark some cells."""
    ax = axes_or_new(ax)
    along, label, chains = _chains(grid)
    use_lambda_axis(ax, np.sort(along)[::-1], margin=0.03)
    palette = colormaps["viridis"](np.linspace(0, 0.8, len(chains)))
    for cells, color in zip(chains, palette, strict=True):
        name = f"λ₁ = {grid['lambda1'].iloc[cells[0]]:.3g}" if len(chains) > 1 else None
        shown = cells[along[cells] > 0] if along.any() else cells
        ax.plot(along[shown], values[shown], ".-", color=color, markersize=4, label=name)
    for (name, cell), marker in zip(marks.items(), "o^", strict=False):
        error = None if errors is None else errors[cell]
        ax.errorbar(along[cell], values[cell], error, fmt=marker, color=_RED, mfc="none", ms=10, mew=1.5, label=name)
    ax.set(xlabel=label, ylabel=title)
    ax.legend(frameon=False, fontsize=9)
    return ax


def plot_stage_paths(ax: Axes | None, grid: pd.DataFrame, beta: csc_array, stages: Sequence[str], cell: int) -> Axes:
    """Draw each stage's coefficients along the chain that holds a cell."""
    along, label, chains = _chains(grid)
    cells = next(chain for chain in chains if cell in chain)
    ax, panels = _panels(ax, stages)
    for m, panel in enumerate(panels):
        own = beta[:, cells * len(stages) + m]
        counts = np.diff(own.indptr).astype(np.int32)
        mark_lambda(plot_paths(panel, own, along[cells], counts), along[cell])
        panel.set(xlabel=label, ylabel="" if m else "Coefficient")
        panel.xaxis.set_minor_formatter("")
    return ax


def plot_p_values(ax: Axes | None, p_values: Floats, terms: Sequence[Hashable], stages: Sequence[str]) -> Axes:
    """Draw each stage's tests, with lines at 0.05 and at its Bonferroni bound."""
    ax, panels = _panels(ax, stages)
    for panel, own in zip(panels, p_values.T, strict=True):
        tested = np.flatnonzero(~np.isnan(own))
        heights, at = -np.log10(np.maximum(own[tested], np.finfo(float).tiny)), np.arange(len(tested))
        bound = -np.log10(0.05 / max(len(tested), 1))
        panel.axhline(-np.log10(0.05), color="0.4", linestyle=":", linewidth=1)
        panel.axhline(bound, color="0.4", linestyle="--", linewidth=1)
        panel.vlines(at, 0, heights, color="0.7", linewidth=1)
        panel.scatter(at, heights, 20, np.where(heights > bound, _RED, _BLUE).tolist(), zorder=3)
        panel.set_xticks(at, [str(terms[j]) for j in tested.tolist()], rotation=90, size=8, parse_math=False)
        panel.set_ylim(bottom=0)
    panels[0].set_ylabel("\N{MINUS SIGN}log₁₀ p")
    return ax


def plot_rocs(ax: Axes | None, stages: Sequence[str], rocs: Sequence[tuple[str, Floats, pd.DataFrame]]) -> Axes:
    """Overlay curves, each given as its name, its areas and its points."""
    ax, panels = _panels(ax, stages)
    for (name, areas, points), color in zip(rocs, cycle(_COLORS)):
        for panel, area, (_, curve) in zip(panels, areas, points.groupby("stage", sort=False), strict=True):
            panel.plot(1 - curve["specificity"], curve["sensitivity"], color=color, label=f"{_plain(name)} {area:.3f}")
    for panel in panels:
        panel.plot([0, 1], [0, 1], color="0.75", linewidth=1, zorder=0)
        panel.set(xlabel="1 \N{MINUS SIGN} specificity", aspect="equal")
        panel.legend(title="AUC", loc="lower right", frameon=False, fontsize=9)
    panels[0].set_ylabel("Sensitivity")
    return ax


def plot_odds(ax: Axes | None, stages: Sequence[str], odds: pd.DataFrame) -> Axes:
    """Draw a forest plot with a row for each arm and group."""
    ax, panels = _panels(ax, stages, gap=0.08)
    limits = min(odds["odds_ratio"].min(), 0.8) / 1.2, max(odds["odds_ratio"].max(), 1.25) * 1.2
    for panel, (_, own) in zip(panels, odds.groupby("stage", sort=False), strict=True):
        at, overall = np.arange(len(own)), own["side"] == "all"
        panel.axvline(1, color="0.6", linewidth=1)
        panel.hlines(at, 1, own["odds_ratio"], color="0.6", linewidth=1)
        panel.scatter(own["odds_ratio"], at, 36, np.where(overall, _BLUE, _RED).tolist(), zorder=3)
        panel.set(xscale="log", xlim=limits, ylim=(len(own) - 0.5, -0.5), yticks=[], xlabel="Odds ratio")
        panel.xaxis.set_major_locator(LogLocator(2, numticks=7))
        panel.xaxis.set_major_formatter(StrMethodFormatter("{x:.3g}"))
        panel.xaxis.set_minor_locator(NullLocator())
    groups = (own["side"] + " " + own["modifier"].fillna("")).str.strip()
    labels = [f"{arm}: {group} (n = {count})" for arm, group, count in zip(own["arm"], groups, own["n"], strict=True)]
    panels[0].set_yticks(at, labels, parse_math=False)
    return ax


def plot_comparison(
    ax: Axes | None, fits: Sequence[str], stages: Sequence[str], table: pd.DataFrame, type: str
) -> Axes:
    """Draw one of the pictures of `PSNRComparison.plot`."""
    require_choice("type", type, ("signs", "counts", "overlap"))
    rows = sorted(table.itertuples(index=False, name=None), key=lambda row: stages.index(row[1]))
    terms = {term: k for k, term in enumerate(dict.fromkeys(row[2] for row in rows))}
    maps = {fit: np.zeros((len(terms), len(stages))) for fit in fits}
    for fit, stage, term, estimate in rows:
        maps[fit][terms[term], stages.index(stage)] = estimate
    if type == "signs":
        return plot_signs(ax, list(terms), stages, maps)
    selected = {fit: estimates != 0 for fit, estimates in maps.items()}
    if type == "overlap":
        sharing, count = np.sum(list(selected.values()), axis=0), len(fits)
        some = {"some fits": (sharing > 1) & (sharing < count)} if count > 2 else {}
        alone = {f"only {fit}": own & (sharing == 1) for fit, own in selected.items() if count > 1}
        selected = {"all fits": sharing == count} | some | alone
    return _plot_bars(ax, stages, {name: own.sum(axis=0) for name, own in selected.items()})


def _plot_bars(ax: Axes | None, stages: Sequence[str], counts: Mapping[str, Integers]) -> Axes:
    """Draw a group of bars for each stage."""
    ax = axes_or_new(ax)
    at, width = np.arange(len(stages)), 0.8 / len(counts)
    for k, ((name, heights), color) in enumerate(zip(counts.items(), cycle(_COLORS))):
        ax.bar_label(ax.bar(at + (k + 0.5) * width - 0.4, heights, width, color=color, label=_plain(name)))
    ax.set_xticks(at, stages, parse_math=False)
    ax.set(ylabel="Variables", ylim=(0, 1.3 * max(1, *(heights.max() for heights in counts.values()))))
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    ax.legend(loc="upper center", ncols=min(len(counts), 3), frameon=False)
    return ax


def _plain(text: str) -> str:
    return text.replace("$", r"\$")


def _chains(grid: pd.DataFrame) -> tuple[Floats, str, list[Integers]]:
    """Give each cell's place, the axis's label and the chains: along lambda2, or if that is 0 along lambda1."""
    lambda1, lambda2 = grid["lambda1"].to_numpy(), grid["lambda2"].to_numpy()
    cells = np.arange(len(grid), dtype=np.int32)
    if not lambda2.any():
        return lambda1, "λ₁", [cells]
    return lambda2, "λ₂", [cells[lambda1 == value] for value in pd.unique(lambda1)]


def _panels(ax: Axes | None, stages: Sequence[str], gap: float = 0.2) -> tuple[Axes, list[Axes]]:
    """Inset a titled panel for each stage. The gap between them is a share of a panel's width."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=(min(1 + 3.2 * len(stages), 20), 4), layout="constrained")[1]
    ax.set_axis_off()
    width = 1 / (len(stages) + gap * (len(stages) - 1))
    panels = [ax.inset_axes((m * (1 + gap) * width, 0, width, 1)) for m in range(len(stages))]
    for panel, stage in zip(panels, stages, strict=True):
        panel.set_title(stage, parse_math=False)
    return ax, panels

"""Plots of group penalties. Imported on first use."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from nativepen._options import require_choice
from nativepen._plotting import GUIDE, LAMBDA, axes_or_new, label_ends, panel_grid, show_counts, use_lambda_axis
from nativepen._results import Floats
from nativepen._statistics import row_statistics

if TYPE_CHECKING:
    from nativepen._group.cv_fit import CVPenGroupFit
    from nativepen._group.fit import PenGroupFit
    from nativepen._group.splits import PenGroupSplits

_MOST_PANELS = 36
_MOST_FREQUENCIES = 30


def plot_group_paths(ax: Axes | None, fit: "PenGroupFit", *, norm: bool, label: bool) -> Axes:
    """Draw a line for each coefficient or group that is ever non-zero."""
    ax = axes_or_new(ax)
    along = fit.lambda_[: use_lambda_axis(ax, fit.lambda_, margin=0)]
    paths = (fit.group_norm if norm else fit.beta.toarray())[:, : len(along)]
    is_drawn = paths.any(axis=1)
    paths, groups = paths[is_drawn], (np.arange(len(fit.groups)) if norm else fit.group)[is_drawn]
    # A group is named at its line that ends furthest from 0.
    order = np.argsort(-np.abs(paths[:, -1]), kind="stable")
    named = order[np.sort(np.unique(groups[order], return_index=True)[1])]
    colors = {group: f"C{rank}" for rank, group in enumerate(groups[named])}
    ax.axhline(0, color=GUIDE, linewidth=0.6)
    for path, group in zip(paths, groups, strict=True):
        ax.plot(along, path, color=colors[group], linewidth=1.4 if norm else 0.9, marker="o" if len(along) == 1 else "")
    ax.set(xlabel=LAMBDA, ylabel="Standard deviation of the group's effect" if norm else "Coefficient")
    _finish_lambda_axis(ax, along, fit)
    if label:
        names = [str(fit.groups[group]) if group >= 0 else "0" for group in colors]
        label_ends(ax, along[-1], paths[named], names, list(colors.values()))
    return ax


def plot_group_curves(fit: "PenGroupFit", beta: Floats, norms: Floats) -> Figure:
    """Draw a panel for each group but 0 that has a non-zero coefficient."""
    shown = np.sort(np.argsort(-norms, kind="stable")[: min(int(np.count_nonzero(norms)), _MOST_PANELS)])
    if shown.size == 0:
        raise ValueError("No group is selected at this lambda, so there is no curve to draw.")
    figure, panels = panel_grid(shown.size, "Position", "Coefficient", sharey=True)
    for ax, group in zip(panels, shown, strict=True):
        columns = np.flatnonzero(fit.group == group)
        columns = columns[fit.position[columns].argsort()]
        ax.axhline(0, color=GUIDE, linewidth=0.6)
        ax.plot(fit.position[columns], beta[columns], "o-", markersize=3, linewidth=1.3)
        ax.xaxis.set_major_locator(MaxNLocator(5, integer=True))
        ax.set_title(f"Group {fit.groups[group]}", fontsize="medium", parse_math=False)
    return figure


def plot_cv_curves(ax: Axes | None, cv: "CVPenGroupFit") -> Axes:
    """Draw a curve for each lambda2, with a band of one standard error around the best."""
    ax = axes_or_new(ax)
    use_lambda_axis(ax, -np.sort(-cv.lambda_[~np.isnan(cv.cvm)]), margin=0.02)
    lambdas = np.where(cv.lambda_ > 0, cv.lambda_, np.nan) if ax.get_xscale() == "log" else cv.lambda_
    best, mean, error = (values[:, cv.index2] for values in (lambdas, cv.cvm, cv.cvsd))
    ax.fill_between(best, mean - error, mean + error, color="0.9", linewidth=0)
    for k, color in enumerate(colormaps["viridis"](np.linspace(0, 0.85, len(cv.lambda2)))):
        name = f"{LAMBDA}₂ = {cv.lambda2[k]:.3g}" if cv.lambda2.any() else None
        ax.plot(lambdas[:, k], cv.cvm[:, k], color=color, linewidth=2.6 if k == cv.index2 else 1.1, label=name)
    for name, style in (("lambda_min", "--"), ("lambda_1se", ":")):
        ax.axvline(getattr(cv, name), color="0.2", linestyle=style, linewidth=1, label=name)
    if cv.type_measure not in ("auc", "C"):
        # Overfitted ends would flatten the part that matters.
        low, high = mean[cv.index[0]] - error[cv.index[0]], max(mean[0], mean[cv.index[0]] + error[cv.index[0]])
        if high > low:
            ax.set_ylim(low - 0.1 * (high - low), min(ax.get_ylim()[1], high + 0.5 * (high - low)))
    ax.legend(loc="best", fontsize="small", edgecolor="none", framealpha=0.9)
    ax.set(xlabel=LAMBDA, ylabel=cv.name)
    _finish_lambda_axis(ax, best[~np.isnan(best + mean)], cv.fit)
    return ax


def plot_splits(ax: Axes | None, splits: "PenGroupSplits", type: str) -> Axes:
    """Draw the splits' ROC curves, their scores, or how often they select each group."""
    require_choice("type", type, ("roc", "metrics", "frequency"))
    if type == "roc":
        return _plot_roc(ax, splits)
    ax = axes_or_new(ax)
    if type == "metrics":
        scores = splits.metrics.iloc[:, 3:]
        ax.boxplot(scores.to_numpy())
        ax.set_xticks(range(1, scores.shape[1] + 1), scores.columns)
        ax.set_ylabel("On the test rows")
        return ax
    often = splits.frequency.sort_values(ascending=False, kind="stable")
    often = often.head(min(max(int(np.count_nonzero(often)), 1), _MOST_FREQUENCIES)).iloc[::-1]
    ax.barh(range(len(often)), often, height=0.6)
    ax.set_yticks(range(len(often)), [str(group) for group in often.index], parse_math=False)
    ax.set(xlim=(0, 1), xlabel="Share of splits that select the group", ylabel="Group")
    return ax


def _finish_lambda_axis(ax: Axes, along: Floats, fit: "PenGroupFit") -> None:
    """Count the groups along the top. A short path gets plain ticks, since matplotlib's own would overlap."""
    if ax.get_xscale() == "log" and along[0] < 100 * along[-1]:
        ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        ax.xaxis.set_major_formatter("{x:g}")
        ax.xaxis.set_minor_formatter(NullFormatter())
    show_counts(ax, along, fit.ngroups, "Penalised groups")


def _plot_roc(ax: Axes | None, splits: "PenGroupSplits") -> Axes:
    if splits.roc_grid is None or splits.roc_test is None or splits.roc_train is None:
        raise ValueError('type: "roc" needs the binomial family.')
    ax = axes_or_new(ax)
    rates = np.append(0, splits.roc_grid)
    test, train = (np.pad(curves, ((1, 0), (0, 0))) for curves in (splits.roc_test, splits.roc_train))
    ax.plot([0, 1], [0, 1], color=GUIDE, linestyle=":", linewidth=1)
    ax.plot(rates, test, color="C0", alpha=0.15, linewidth=0.8)
    area = splits.summary()["mean"]["auc"]
    ax.plot(rates, row_statistics(test)["mean"], "C0", linewidth=2.2, label=f"Test (mean AUC {area:.3f})")
    ax.plot(rates, row_statistics(train)["mean"], "C1--", linewidth=2.2, label="Training")
    ax.set(xlabel="1 - specificity", ylabel="Sensitivity", aspect="equal")
    ax.legend(loc="lower right", frameon=False)
    return ax

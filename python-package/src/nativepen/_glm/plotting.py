"""Plots of a path and of its cross-validation. Imported on first use."""

from collections.abc import Hashable, Mapping
from typing import Any, get_args

import numpy as np
from matplotlib.axes import Axes
from scipy.sparse import csc_array, vstack

from nativepen._glm.model import GlmModel, by_output
from nativepen._glm.options import PathAxis
from nativepen._options import require_choice
from nativepen._plotting import LABEL_POINTS, LAMBDA, axes_or_new, plot_paths, show_counts, use_lambda_axis
from nativepen._results import Floats, Integers


def plot_path(
    ax: Axes | None,
    fit: GlmModel,
    xvar: PathAxis,
    *,
    label: bool,
    type_coef: str,
    output: Hashable | None,
    gamma: float | None,
) -> Axes:
    """Draw the picture of `PenGLMFit.plot`."""
    require_choice("xvar", xvar, get_args(PathAxis))
    require_choice("type_coef", type_coef, ("coef", "2norm"))
    matrices = by_output(fit.beta if gamma is None else fit._predict("coefficients", None, None, gamma=gamma)["beta"])
    axes: dict[str, tuple[Any, str]] = {
        "norm": (np.ravel(abs(vstack(matrices)).sum(axis=0)), "L1 norm of the coefficients"),
        "dev": (fit.dev_ratio, "Share of deviance explained"),
    }
    labels, df = fit.columns, fit.df
    if output is not None:
        if fit.outputs is None or fit.dfmat is None or output not in fit.outputs:
            raise ValueError(f"output is {output!r}, but the fit's outputs are {fit.outputs}.")
        matrices, df = [matrices[fit.outputs.index(output)]], fit.dfmat[fit.outputs.index(output)]
    if type_coef == "2norm":
        matrices = [sum((matrix.power(2) for matrix in matrices[1:]), matrices[0].power(2)).sqrt()]
    elif fit.outputs is not None and output is None:
        labels = tuple(f"{name}: {column}" for name in fit.outputs for column in fit.columns)
    return plot_paths(
        ax,
        csc_array(vstack(matrices)),
        fit.lambda_,
        df,
        labels if label else None,
        axis=axes.get(xvar),
        convex_min=fit.convex_min,
        title="Coefficient" if type_coef == "coef" else "Norm of the coefficients",
    )


def plot_cv(
    ax: Axes | None,
    *,
    lambdas: Floats,
    mean: Floats,
    lower: Floats,
    upper: Floats,
    df: Integers,
    measure: str,
    choices: Mapping[str, float],
) -> Axes:
    """Draw the held-out measure with its error bars, and mark the chosen lambdas."""
    ax = axes_or_new(ax)
    shown = slice(use_lambda_axis(ax, lambdas, margin=0.02))
    ax.vlines(lambdas[shown], lower[shown], upper[shown], color="0.72", linewidth=1)
    ax.plot(lambdas[shown], mean[shown], "o", color="C3", markersize=3)
    _mark_choices(ax, choices, measure)
    show_counts(ax, lambdas[shown], df)
    return ax


def plot_blends(
    ax: Axes | None, curves: Mapping[float, Mapping[str, Any]], measure: str, choices: Mapping[str, float]
) -> Axes:
    """Draw the held-out measure of each blend of a relaxed fit within its band, and mark the chosen lambdas."""
    ax = axes_or_new(ax)
    first = next(iter(curves.values()))
    shown = slice(use_lambda_axis(ax, first["lambda_"], margin=0.02))
    lambdas = first["lambda_"][shown]
    for rank, (blend, curve) in enumerate(curves.items()):
        ax.fill_between(lambdas, curve["cvlo"][shown], curve["cvup"][shown], color=f"C{rank}", alpha=0.08, linewidth=0)
        ax.plot(lambdas, curve["cvm"][shown], color=f"C{rank}", linewidth=1.3, label=f"gamma = {blend:g}")
    _mark_choices(ax, choices, measure)
    show_counts(ax, lambdas, first["nzero"])
    return ax


def _mark_choices(ax: Axes, choices: Mapping[str, float], measure: str) -> None:
    for (name, chosen), style in zip(choices.items(), ("--", ":"), strict=True):
        ax.axvline(chosen, color="0.2", linestyle=style, linewidth=1, label=f"{name} = {chosen:.3g}")
    ax.legend(loc="best", fontsize=LABEL_POINTS + 1, edgecolor="none", framealpha=0.9)
    ax.set(xlabel=LAMBDA, ylabel=measure)

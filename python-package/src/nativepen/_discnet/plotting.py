"""The plots of a discrete-time frailty fit. Imported on first use."""

from typing import get_args

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from scipy.sparse import csc_array

from nativepen._discnet.fits import DiscnetFit
from nativepen._discnet.model import FrailtyModel
from nativepen._discnet.options import Picture
from nativepen._inputs import Data, as_names
from nativepen._options import require_choice
from nativepen._plotting import (
    axes_or_new,
    curve_names,
    mark_lambda,
    plot_intervals,
    plot_paths,
    plot_survival,
    refuse_new_rows,
    require_log_axis,
)


def plot_frailty(
    fit: FrailtyModel,
    type: Picture | None,
    newx: Data | None,
    newoffset: Data | None,
    level: float,
    label: bool,
    ax: Axes | None,
) -> Axes:
    """Draw one of the pictures of `DiscnetFit.plot`."""
    types = get_args(Picture) if isinstance(fit, DiscnetFit) else ("forest", "survival")
    type = types[0] if type is None else type
    require_choice("type", type, types)
    if type == "survival":
        return _plot_curves(fit, newx, newoffset, ax)
    refuse_new_rows(type, newx, newoffset)
    if type == "forest" or not isinstance(fit, DiscnetFit):
        return _plot_forest(fit, level, ax)
    if type == "path":
        require_log_axis(fit.lambda_)
        ax = plot_paths(ax, csc_array(fit.beta), fit.lambda_, fit.df, fit.columns if label else None)
        return mark_lambda(ax, fit.lambda_opt)
    return (_plot_tuning if type == "tuning" else _plot_baseline)(fit, axes_or_new(ax))


def _plot_curves(fit: FrailtyModel, newx: Data | None, newoffset: Data | None, ax: Axes | None) -> Axes:
    if newx is not None:
        curves = fit.predict(newx, type="survival", newoffset=newoffset)
    elif newoffset is None:
        curves = fit._ask("discnet_predict", type="survival", at_means=True)["values"]
    else:
        raise ValueError("newx: is needed with newoffset.")
    ax = plot_survival(ax, np.arange(1.0, fit.nperiods + 1), curves, curve_names(newx, len(curves)))
    ax.set_xlabel("Period")
    return ax


def _plot_forest(fit: FrailtyModel, level: float, ax: Axes | None) -> Axes:
    rows = fit.to_frame(conf_level=level).iloc[1:]
    title = f"Log {fit._ratio_name().lower()}, with its {100 * level:g}% interval"
    return plot_intervals(ax, as_names(rows["term"]), rows["estimate"], (rows["conf_low"], rows["conf_high"]), title)


def _plot_tuning(fit: DiscnetFit, ax: Axes) -> Axes:
    """Space the ridges evenly, since they may include 0."""
    scores = fit.tuning["cvm" if fit.criterion == "cv" else "bic"]
    ridges, places = np.unique(fit.tuning["nu_s"], return_inverse=True)
    order = np.argsort(places, kind="stable")
    for alpha in dict.fromkeys(fit.tuning["alpha"]):
        cells = order[fit.tuning["alpha"][order] == alpha]
        ax.plot(places[cells], scores[cells], "o-", markersize=3, linewidth=1.3, label=f"alpha = {alpha:g}")
    ax.plot(places[fit.cell], scores[fit.cell], "o", markersize=12, color="0.2", markerfacecolor="none")
    ax.set_xticks(range(len(ridges)), [f"{ridge:g}" for ridge in ridges])
    ax.set(xlabel="Ridge on the baseline (nu_s)", ylabel="Held-out deviance" if fit.criterion == "cv" else "BIC")
    ax.legend(loc="best", frameon=False)
    return ax


def _plot_baseline(fit: DiscnetFit, ax: Axes) -> Axes:
    for field, name in (("calibrated", "Calibrated"), ("baseline", "Ridge")):
        ax.plot(np.arange(1, fit.nperiods + 1), fit.refit[field], "o-", markersize=3, linewidth=1.3, label=name)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlabel="Period", ylabel="Baseline, on the scale of the link")
    ax.legend(loc="best", frameon=False)
    return ax

"""The plots of a proportional-odds fit. Imported on first use."""

from typing import get_args

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy.sparse import csc_array

from nativepen._inputs import Data
from nativepen._odds.fit import PenOddsFit
from nativepen._odds.options import Picture
from nativepen._plotting import plot_criterion, plot_paths, plot_steps, plot_survival


def plot_odds(
    fit: PenOddsFit, type: Picture, newx: Data | None, newoffset: Data | None, label: bool, ax: Axes | None
) -> Axes:
    """Draw one of the pictures of `PenOddsFit.plot`."""
    if type not in get_args(Picture):
        raise ValueError(f'type is {type!r}, but must be "path", "criterion", "baseline" or "survival".')
    if type == "survival":
        if newx is None:
            raise ValueError("newx: is needed to draw survival curves.")
        curves = fit.predict(newx, type="survival", newoffset=newoffset)
        names = newx.index.tolist() if isinstance(newx, pd.DataFrame) else [f"Row {i}" for i in range(len(curves))]
        return plot_survival(ax, fit.baseline["time"], curves, names)
    if newx is not None or newoffset is not None:
        raise ValueError(f'type is {type!r}, but must be "survival" to draw new rows.')
    if type == "baseline":
        logodds = fit.baseline["logodds"]
        shown = np.minimum(logodds, logodds[np.isfinite(logodds)].max())
        return plot_steps(ax, fit.baseline["time"], shown[np.newaxis], "Baseline log-odds of an event")

    if not fit.lambda_.any():
        raise ValueError("There is no positive lambda to put on a log axis.")
    if type == "criterion":
        ax = plot_criterion(ax, fit.lambda_, getattr(fit, fit.criterion), fit.df, fit.criterion.upper())
    else:
        ax = plot_paths(
            ax,
            beta=csc_array(fit.beta),
            lambdas=fit.lambda_,
            dev_ratio=fit.loglik,
            df=fit.df,
            xvar="lambda",
            labels=fit.columns if label else None,
            convex_min=None,
        )
    ax.axvline(fit.lambda_best, color="0.2", linestyle="--", linewidth=1)
    return ax

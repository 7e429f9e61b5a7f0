"""The baseline hazard and the survival curves of any Cox fit."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from nativepen._engine import call_engine
from nativepen._inputs import Data, as_identifiers, as_value, require_one_index
from nativepen._labels import label_index
from nativepen._printing import counted
from nativepen._results import Floats, Integers, Result, public

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CoxBaseline(Result):
    """A Cox model's cumulative hazard at the mean linear predictor of its rows, with Efron's increments.

    Attributes
    ----------
    time, n_risk, n_event, n_censor, log_cumhaz : ndarray
        The distinct times of each stratum in turn; the weight at risk, of events and of censoring there; and the log
        of the cumulative hazard.
    strata_names : tuple of str or None
        The strata.
    n, lengths : ndarray
        The number of rows, and of times, in each stratum.
    lambda_, centre : float
        The fit's lambda, and that mean.
    """

    lambda_: float
    centre: float
    strata_names: tuple[str, ...] | None
    n: Integers
    lengths: Integers
    time: Floats
    n_risk: Floats
    n_event: Floats
    n_censor: Floats
    log_cumhaz: Floats

    @property
    def event_times(self) -> Floats:
        """The times at which a curve can fall, rising."""
        return np.unique(self.time[self.n_event > 0])

    def _curves(self, link: object, times: object, strata: object, renamed: object = None) -> dict[str, Any]:
        """Give ``surv`` and ``cumhaz`` for rows with these linear predictors, at `times` or else `event_times`."""
        times = self.event_times if times is None else times
        arguments = {"link": as_value(link, "link"), "times": as_value(times, "times"), "renamed": renamed}
        fit = {name: getattr(self, name) for name in _READ_BY_ENGINE}
        return call_engine("cox_curves", {"fit": fit, "newstrata": as_identifiers(strata, "newstrata"), **arguments})

    def __repr__(self) -> str:
        return f"Baseline hazard at lambda {self.lambda_:.4g}: {counted(len(self.event_times), 'event time')}"


_READ_BY_ENGINE = ("format_version", "centre", "strata_names", "lengths", "time", "log_cumhaz")


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SurvivalCurves(Result):
    """The curves of a Cox model held at penalised coefficients, as a fit's ``survfit`` returns them.

    They are right-continuous steps, flat after the last event. There are no confidence bands, because the usual ones
    ignore both the shrinkage and the selection.

    Attributes
    ----------
    time : ndarray of shape (t,)
        Where the curves were read.
    survival, cumhaz : ndarray of shape (m, t)
        The probability of outliving each time, and the cumulative hazard.
    labels : tuple
        Of each curve: the index of the new rows, or without any, the strata.
    baseline : CoxBaseline
        What they were made from, with the numbers at risk.

    Examples
    --------
    >>> from nativepen import pengroup
    >>> fit = pengroup([[1], [3], [2], [4]], ([1, 2, 3, 4], [1, 1, 1, 0]), family="cox", lambda_=9)
    >>> curves = fit.survfit(9, [[2]])
    >>> curves.cumhaz.round(3)
    array([[0.25 , 0.583, 1.083]])
    >>> ax = curves.plot()
    """

    time: Floats
    survival: Floats
    cumhaz: Floats
    labels: tuple[Hashable, ...]
    baseline: CoxBaseline

    def to_frame(self) -> pd.DataFrame:
        """Give a tidy table with columns ``curve``, ``time``, ``survival`` and ``cumhaz``."""
        curves = label_index(self.labels).repeat(len(self.time))
        values = {"survival": self.survival.ravel(), "cumhaz": self.cumhaz.ravel()}
        return pd.DataFrame({"curve": curves, "time": np.tile(self.time, len(self.labels)), **values})

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the curves, in `ax` or a new figure."""
        from nativepen._plotting import plot_survival

        order = np.argsort(self.time)
        return plot_survival(ax, self.time[order], self.survival[:, order], self.labels)

    def __repr__(self) -> str:
        table = pd.DataFrame(self.survival.T, pd.Index(self.time, name="time"), label_index(self.labels))
        return f"Survival at lambda {self.baseline.lambda_:.4g}\n\n{table.round(4)}"


def cox_baseline(operation: str, arguments: dict[str, Any]) -> CoxBaseline:
    """Run an operation that gives a fit's baseline at one lambda."""
    return CoxBaseline(**call_engine(operation, arguments))


def survival_curves(
    baseline: CoxBaseline,
    link: ArrayLike | None = None,
    *,
    newx: Data | None = None,
    newoffset: Data | None = None,
    newstrata: Data | None = None,
    times: ArrayLike | None = None,
) -> SurvivalCurves:
    """Give the curves of the rows `newx`, whose linear predictors are `link`; without them, those of the strata."""
    if newx is None and newoffset is not None:
        raise ValueError("newoffset: needs newx.")
    require_one_index({"newx": newx, "newstrata": newstrata})
    times = baseline.event_times if times is None else times
    curves = baseline._curves(link, times, newstrata)
    labels: Any = range(len(curves["surv"]))
    if link is None:
        labels = baseline.strata_names or labels
    elif isinstance(newx, pd.DataFrame):
        labels = newx.index
    return SurvivalCurves(
        time=np.array(as_value(times, "times"), dtype=np.float64).ravel(),
        survival=curves["surv"],
        cumhaz=curves["cumhaz"],
        labels=tuple(labels),
        baseline=baseline,
    )

"""Fitted discrete-time frailty models."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nativepen._discnet.model import FrailtyModel
from nativepen._discnet.options import Criterion, Tune
from nativepen._results import Floats, Integers, public


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DiscnetFit(FrailtyModel):
    """A tuned discrete-time frailty model, as `discnet` returns it.

    Attributes
    ----------
    refit : dict
        The model to report: ``a0``, ``beta``, ``baseline`` (gamma), ``calibrated`` (what stands in for gamma in
        predictions), ``frailty``, ``sigma2``, ``vcov``, ``loglik``, ``edf``, ``bic`` and ``converged``.
    columns, selected
        A label for each column, and the positions of those in the refit. One that is collinear with earlier ones is
        left out.
    alpha, nu_s, lambda_opt, nu : float
        The chosen penalties; `nu` is ``nobs * lambda_opt``.
    tuning : dict
        For each pair of ``alpha`` and ``nu_s``: its ``lambda_``, ``df``, ``sigma2``, ``bic`` and ``cvm``.
    index, cell : int
        The chosen positions on the path and in `tuning`.
    lambda_, a0, sigma2, df, converged : ndarray of shape (k,)
        The penalised fits at the chosen `alpha` and `nu_s`.
    beta, baseline, frailty : ndarray
        Their coefficients, gamma and frailties: columns, periods and ids by lambdas.
    ids : ndarray or None
        The ids, in order of first appearance. None if each row is its own.
    nobs, nspells, nids, nevents, nperiods : int
        The numbers of person-periods, rows, ids, events and periods.
    at_risk, events : ndarray
        Counts for each period.
    means, offset_mean
        Of the columns over person-periods, and of the offset.
    fixed_variance, weak_variance : bool
        Whether ``sigma2`` was given, and whether it was estimated although no id has two events.
    link, method, tune, criterion, group, penalty_factor, offset
        The settings used; `method` is the kind of refit.
    dropped, schema, format_version
        As in `PenGLMFit`.
    """

    refit: dict[str, Any]
    alpha: float
    lambda_opt: float
    nu: float
    tuning: dict[str, NDArray[Any]]
    index: int
    cell: int
    lambda_: Floats
    a0: Floats
    sigma2: Floats
    df: Integers
    converged: NDArray[np.bool_]
    beta: Floats
    baseline: Floats
    frailty: Floats
    tune: Tune
    criterion: Criterion
    group: Integers
    penalty_factor: Floats

    def _covariance(self) -> Floats:
        covariance: Floats = self.refit["vcov"]
        return covariance

    def _measures(self) -> dict[str, float]:
        return {name: self.refit[name] for name in ("sigma2", "loglik", "edf", "bic")}

    def _converged(self) -> bool:
        return bool(self.refit["converged"])

    def _choice(self) -> str:
        rule = " (by permutation)" if self.tune == "perm" else " (by BIC)" if len(self.lambda_) > 1 else ""
        cells = len(self.tuning["bic"])
        best = f" (best of {cells} by {self.criterion.upper()})" if cells > 1 else ""
        return f"lambda = {self.lambda_opt:.4g}{rule}, alpha = {self.alpha:g}, nu_s = {self.nu_s:g}{best}"


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DiscnetImputedFit(FrailtyModel):
    """A discrete-time frailty model pooled over imputed data sets, as `discnet_mi` returns it.

    Attributes
    ----------
    count, selected : ndarray
        How many sets selected each column, and the positions of the columns kept.
    pooled : dict
        For the intercept and each kept column: ``estimate``, ``se``, ``df``, ``p_value``, and the 95% interval from
        ``lower`` to ``upper``.
    covariance : ndarray
        Of those estimates, by Rubin's rules.
    nu_s, min_share, mean_sigma2 : float
        The refits' ridge (the lower median of the sets' choices), the share that keeps a column, and the refits' mean
        frailty variance.
    fits, refits : list
        Each set's own `DiscnetFit`, and its refit of the kept columns, laid out as ``DiscnetFit.refit`` is.
    columns, ids, nobs, nspells, nids, nevents, nperiods, at_risk, events, means, offset_mean
        As in `DiscnetFit`; the means are the first set's.
    fixed_variance, weak_variance, link, method, offset, dropped, schema, format_version
        As in `DiscnetFit`.
    """

    count: Integers
    pooled: dict[str, Floats]
    covariance: Floats
    min_share: float
    mean_sigma2: float
    fits: list[DiscnetFit]
    refits: list[dict[str, Any]]

    def _covariance(self) -> Floats:
        return self.covariance

    def _measures(self) -> dict[str, float]:
        return {"sigma2": self.mean_sigma2}

    def _converged(self) -> bool:
        return all(refit["converged"] for refit in self.refits)

    def _choice(self) -> str:
        return f"Pooled over {len(self.fits)} imputed sets at nu_s = {self.nu_s:g}, min_share = {self.min_share:g}"

    def _by_term(self) -> dict[str, Floats]:
        return {"count": np.insert(self.count.astype(np.float64), 0, np.nan)}

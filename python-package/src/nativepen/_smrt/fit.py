"""Several outcomes, fitted and resampled."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nativepen._engine import call_engine
from nativepen._inputs import Data, as_names, as_new_predictors, require_one_index
from nativepen._labels import label_index
from nativepen._printing import describe_dropped, format_table, significant
from nativepen._results import Floats, Integers, Result, public
from nativepen._smrt.options import Interval, Link, Penalty, Prediction
from nativepen._smrt.summary import SMRTSummary
from nativepen._smrt.testing import SMRTTest, effect_frame

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FOR_PREDICTION = ("format_version", "link", "beta", "gamma", "schema", "z_schema")
_FOR_TESTS = ("format_version", "beta", "stat", "beta_init", "se_init", "separated")
_PENALTIES = {"hlasso": "adaptive hierarchical lasso", "alasso": "marginal adaptive lassos", "none": "no penalty"}


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SMRTFit(Result):
    """The effects of p predictors on M outcomes, with their resamples, as `smrt` returns them.

    Attributes
    ----------
    columns, covariates, outcomes : tuple
        The labels of the predictors, the covariates and the outcomes.
    beta, odds_ratio, stat : ndarray of shape (p, M)
        The sparse estimates; their exponentials under the logit; and their sizes over the unpenalised standard errors,
        which are the test statistics.
    theta, gamma : dict, ndarray of shape (q, M)
        Each outcome's thresholds, and the covariates' coefficients, refitted beside `beta`.
    lambda_, path, bic : ndarray of shape (L,), (p, M, L) and (L, M)
        The grid, the estimates along it, and each outcome's share of the criterion.
    lambda_bic, bic_penalty : ndarray of shape (M,), float
        The lambda chosen for each outcome (all equal unless "alasso"), and the price of a non-zero effect.
    beta_init, se_init, info, gamma_init, theta_init, loglik
        The unpenalised fits. `info`, of shape (p, p, M), is their profile information.
    values : dict
        Each outcome's support points. An infinite one holds the censored rows beyond every exact value.
    separated : ndarray of shape (p, M)
        Whether each effect is infinite. Its estimates then mean nothing, and its errors are NaN.
    draws, se : ndarray of shape (p, M, B) and (p, M), or None
        The perturbations' estimates, and their standard deviations.
    perm, nfailed : ndarray of shape (p, M, B) or None, ndarray of shape (M,)
        The permutations' statistics, and each outcome's number of failed refits, whose statistics are infinite.
    n, nobs, dropped
        The number of rows used, the number in which each outcome is seen, and the positions of the rows dropped.
    penalty, link
        The settings used.
    schema, z_schema, format_version
        As in `PenGLMFit`.
    """

    columns: tuple[Hashable, ...]
    covariates: tuple[Hashable, ...]
    outcomes: tuple[Hashable, ...]
    link: tuple[Link, ...]
    penalty: Penalty
    beta: Floats
    odds_ratio: Floats
    stat: Floats
    gamma: Floats
    theta: dict[Hashable, Floats]
    lambda_: Floats
    path: Floats
    bic: Floats
    lambda_bic: Floats
    bic_penalty: float
    beta_init: Floats
    se_init: Floats
    info: Floats
    gamma_init: Floats
    theta_init: dict[Hashable, Floats]
    loglik: Floats
    nobs: Integers
    values: dict[Hashable, NDArray[Any]]
    separated: NDArray[np.bool_]
    draws: Floats | None
    se: Floats | None
    perm: Floats | None
    nfailed: Integers
    n: int
    dropped: Integers
    schema: dict[str, Any]
    z_schema: dict[str, Any] | None

    def coef(self) -> pd.DataFrame:
        """Give the sparse estimates, predictors by outcomes."""
        terms = label_index(self.columns, "term")
        return pd.DataFrame(self.beta.copy(), terms, label_index(self.outcomes, "outcome"))

    def confint(self, level: float = 0.95, *, type: Interval = "quantile") -> pd.DataFrame:
        """Give an interval for each effect, not adjusted for the others.

        Parameters
        ----------
        level : float, default 0.95
            The coverage.
        type : {"quantile", "normal", "asymptotic"}, default "quantile"
            From the perturbations' quantiles, which the paper recommends; from their standard deviation; or from the
            unpenalised standard error.

        Returns
        -------
        DataFrame
            ``conf_low`` and ``conf_high``, indexed by term and outcome. They are NaN for a separated effect.
        """
        return effect_frame(self.columns, self.outcomes, self._limits(level, type)[0]).set_index(["term", "outcome"])

    def predict(
        self, newx: Data, newz: Data | None = None, *, type: Prediction = "link", outcome: Hashable | None = None
    ) -> NDArray[Any]:
        """Predict the linear predictors of new rows, or one outcome's distribution.

        Parameters
        ----------
        newx : array_like or DataFrame of shape (m, p)
            Columns are matched by name if both it and `x` had names, else by position.
        newz : array_like or DataFrame of shape (m, q), optional
            Needed if the fit had covariates.
        type : {"link", "prob", "cdf", "median"}, default "link"
            ``x @ beta + z @ gamma``; the chance that `outcome` is at, or at or below, each of its `values`; or the
            first of them at which its distribution function reaches 1/2.
        outcome : label or int, optional
            An outcome's label, or else its position. By default the first.

        Returns
        -------
        ndarray
            Rows by outcomes, rows by support points, or a value for each row.

        Examples
        --------
        >>> from nativepen import smrt
        >>> fit = smrt([0, 0, 0, 0, 1, 1, 1, 1], [1, 1, 1, 2, 1, 2, 2, 2], penalty="none", nperturb=0, nperm=0)
        >>> fit.predict([0, 1], type="prob").round(6).tolist()
        [[0.75, 0.25], [0.25, 0.75]]
        """
        require_one_index({"newx": newx, "newz": newz})
        return self._predict(type, newx, newz, outcome, {})

    def to_frame(self, test: SMRTTest | None = None, *, conf_level: float = 0.95) -> pd.DataFrame:
        """Give a row for each effect.

        Parameters
        ----------
        test : SMRTTest, optional
            A result of `smrt_test` for this fit. By default, the test with its default settings.
        conf_level : float, default 0.95
            The coverage of the quantile intervals.

        Returns
        -------
        DataFrame
            ``term``, ``outcome``, ``estimate``, ``odds_ratio`` (under the logit), ``statistic``, and the unpenalised
            ``estimate_init`` and ``std_error_init``. With perturbations, ``std_error``, ``conf_low`` and
            ``conf_high``; with permutations or a test, ``p_adjusted`` and ``reject``.
        """
        return self.summary(test, conf_level).table

    def summary(self, test: SMRTTest | None = None, level: float = 0.95) -> SMRTSummary:
        """Describe each effect. `test` is as for `to_frame`, and `level` is the coverage of the intervals."""
        if test is None:
            test = None if self.perm is None else self._test({})
        elif not (isinstance(test, SMRTTest) and np.array_equal(test.stat, self.stat)):
            raise ValueError("test: must be a result of smrt_test for this fit.")
        limits, level = self._limits(level, "asymptotic" if self.se is None else "quantile")
        values = {
            "estimate": self.beta,
            **({} if self.se is None else {"std_error": self.se, **limits}),
            "odds_ratio": self.odds_ratio,
            "statistic": self.stat,
            **({} if test is None else {"p_adjusted": test.p_adjusted, "reject": test.reject}),
            "estimate_init": self.beta_init,
            "std_error_init": self.se_init,
        }
        return SMRTSummary(
            model=self._describe(),
            test=None if test is None else test._describe(),
            level=level,
            columns=self.columns,
            outcomes=self.outcomes,
            _values=values,
            separated=self.separated,
        )

    def plot(self, *, all: bool = True, ax: "Axes | None" = None) -> "Axes":
        """Draw a heat map of the effects, in which zeros are blank. Unless `all`, blank rows are left out."""
        from nativepen._smrt.plotting import plot_effects

        return plot_effects(ax, self, all)

    def __repr__(self) -> str:
        rows = np.flatnonzero((self.beta != 0).any(axis=1) | self.separated.any(axis=1))
        if not len(rows):
            return f"{self._describe()}\n\nNo effect is selected."
        texts = np.array([significant(column, 3) for column in self.beta[rows].T.tolist()])
        texts = np.where(self.separated[rows].T, "?", np.where(self.beta[rows].T == 0, ".", texts))
        cells = dict(zip(as_names(self.outcomes), texts.tolist(), strict=True))
        note = "\n? is a separated effect, whose estimate is infinite." if self.separated.any() else ""
        return f"{self._describe()}\n\n{format_table([str(self.columns[j]) for j in rows], cells)}{note}"

    def _describe(self) -> str:
        outcomes = [
            f"{outcome} ({link}{f', n = {seen}' if seen < self.n else ''})"
            for outcome, link, seen in zip(self.outcomes, self.link, self.nobs, strict=True)
        ]
        nperturb, nperm = (0 if draws is None else draws.shape[2] for draws in (self.draws, self.perm))
        lines = [
            f"Transformation models, {_PENALTIES[self.penalty]}",
            f"Outcomes: {', '.join(outcomes)}",
            f"n = {self.n}{describe_dropped(self.dropped)}, predictors = {len(self.columns)}, "
            f"covariates = {len(self.covariates)}, perturbations = {nperturb}, permutations = {nperm}",
        ]
        if self.penalty != "none":
            chosen = self.lambda_bic if len(set(self.lambda_bic)) > 1 else self.lambda_bic[:1]
            lines.append(
                f"At lambda = {', '.join(f'{value:.4g}' for value in chosen)}: {np.count_nonzero(self.beta)} "
                f"non-zero, in {self.beta.any(axis=1).sum()} of the predictors"
            )
        return "\n".join(lines)

    def _evidence(self) -> dict[str, object]:
        """Give what tests and intervals read. The engine takes draws as a matrix, effects by draws."""
        arrays = {"draws": self.draws, "perm": self.perm}
        flat = {name: a.reshape((-1, a.shape[-1]), order="F") for name, a in arrays.items() if a is not None}
        return {name: getattr(self, name) for name in _FOR_TESTS} | flat

    def _test(self, options: Mapping[str, object]) -> SMRTTest:
        result = call_engine("smrt_test", {"fit": self._evidence(), **options})
        return SMRTTest(**result, stat=self.stat, columns=self.columns, outcomes=self.outcomes)

    def _limits(self, level: float, type: Interval) -> tuple[dict[str, Floats], float]:
        """Give the limits, and the level as the engine read it."""
        result = call_engine("smrt_confint", {"fit": self._evidence(), "level": level, "type": type})
        low, high = (side.reshape(self.beta.shape, order="F") for side in result["limits"].T)
        return {"conf_low": low, "conf_high": high}, result["level"]

    def _predict(
        self, type: Prediction, newx: object, newz: object, outcome: Hashable | None, renamed: Mapping[str, str]
    ) -> NDArray[Any]:
        model = {name: getattr(self, name) for name in _FOR_PREDICTION}
        arguments = {
            "fit": model | {"outcomes": tuple(as_names(self.outcomes)), "theta": list(self.theta.values())},
            "type": type,
            "newx": as_new_predictors(newx, renamed.get("newx", "newx"), self.schema),
            "newz": None if newz is None else as_new_predictors(newz, "newz", self.z_schema or self.schema),
            "outcome": self.outcomes.index(outcome) if outcome in self.outcomes else outcome,
            "renamed": dict(renamed),
        }
        result = call_engine("smrt_predict", arguments)
        values: NDArray[Any] = result["values"]
        return self.values[self.outcomes[result["outcome"]]][values] if type == "median" else values

"""A fitted proportional-odds path."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, get_args

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from nativepen._engine import call_engine
from nativepen._inputs import Data, as_new_predictors, as_value, require_one_index
from nativepen._labels import label_index
from nativepen._odds.options import Criterion, Method, Penalty, Picture, Prediction
from nativepen._odds.summary import PenOddsSummary
from nativepen._options import require_choice
from nativepen._printing import counted, describe_dropped, format_table, significant
from nativepen._results import Floats, Integers, Result, public

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FIELDS_FOR_PREDICTION = ("format_version", "lambda_", "beta", "index", "baseline", "offset", "schema")


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PenOddsFit(Result):
    """A proportional-odds path and the fit chosen from it, as `penodds` returns them.

    Attributes
    ----------
    lambda_ : ndarray of shape (k,)
        The lambdas, falling. Without a penalty, just 0.
    beta : ndarray of shape (p, k)
        The coefficients, on the scale of `x`.
    columns : tuple
        A label for each row of `beta`.
    df, edf, loglik, gcv, bic, aic : ndarray of shape (k,)
        The number of non-zero coefficients, the effective degrees of freedom, the log-likelihood and the criteria.
    ess : ndarray of shape (k,) or None
        The sampler's effective number of draws.
    index, lambda_best : int, float
        The position and the lambda of the chosen fit.
    se, odds_ratio : ndarray of shape (p,)
        Its sandwich standard errors (NaN where the coefficient is 0), and its odds ratios.
    selected, covariance : ndarray
        The positions of its non-zero coefficients, and their covariance.
    baseline : dict
        Each event ``time`` and the ``logodds`` of an event by then, for `x` and offset 0. The last is infinite if no
        row outlives it.
    concordance : float
        Harrell's C on the rows that made the fit, which is optimistic.
    mmle : dict or None
        The unpenalised ``beta``, ``se``, ``p_value`` (Wald's) and ``loglik``, if that model was fitted.
    init, init_beta
        The source of the adaptive weights ("mmle", "lasso", "ridge" or "user") and the initial estimates, or None.
    nullloglik : float
        The log-likelihood with every coefficient 0.
    nobs, nevents, dropped
        The numbers of rows and of events, and the positions of rows dropped for missing values.
    penalty, criterion, method, standardize, penalty_factor, offset
        The settings used.
    schema, format_version
        As in `PenGLMFit`.
    """

    _former_names = (("active", "selected"),)

    penalty: Penalty
    criterion: Criterion
    method: Method
    standardize: bool
    lambda_: Floats
    beta: Floats
    columns: tuple[Hashable, ...]
    df: Integers
    edf: Floats
    loglik: Floats
    gcv: Floats
    bic: Floats
    aic: Floats
    ess: Floats | None
    index: int
    lambda_best: float
    se: Floats
    odds_ratio: Floats
    selected: Integers
    covariance: Floats
    baseline: dict[str, Floats]
    concordance: float
    mmle: dict[str, Any] | None
    init: str | None
    init_beta: Floats | None
    penalty_factor: Floats
    nullloglik: float
    nobs: int
    nevents: int
    offset: bool
    dropped: Integers
    schema: dict[str, Any]

    def coef(self, s: float | None = None) -> "pd.Series[float]":
        """Give the coefficients of the chosen fit, or those interpolated at the lambda `s`."""
        return pd.Series(self._predict("coefficients", s=as_value(s, "s")), index=self._terms(), name="estimate")

    def vcov(self) -> pd.DataFrame:
        """Give the chosen fit's sandwich covariance, with zeros for the columns that it leaves out."""
        values = np.zeros((len(self.columns), len(self.columns)))
        values[np.ix_(self.selected, self.selected)] = self.covariance
        return pd.DataFrame(values, index=self._terms(), columns=self._terms())

    def predict(
        self,
        newx: Data,
        s: float | None = None,
        *,
        type: Prediction = "link",
        times: ArrayLike | None = None,
        probs: ArrayLike | None = None,
        newoffset: Data | None = None,
    ) -> Floats:
        """Predict risks, survival curves or quantiles of new rows.

        Parameters
        ----------
        newx : array_like or DataFrame of shape (m, p)
            Columns are matched by name if both it and `x` had names, else by position.
        s : float, optional
            A lambda, in place of the chosen one. Curves and quantiles refuse it: refit with that ``lambda_``.
        type : {"link", "response", "survival", "quantile"}, default "link"
            The linear predictor; its exponential; the probability of outliving each of `times`; or the first event
            time by which an event has each probability in `probs`, which is NaN if there is none.
        times : array_like, optional
            By default, the event times. Curves are right-continuous steps, flat after the last event.
        probs : array_like, optional
            By default 0.5, for the median.
        newoffset : array_like of shape (m,), optional
            Needed if the fit had an offset.

        Returns
        -------
        ndarray
            A value for each row, or rows by `times` or `probs`.

        Examples
        --------
        >>> from nativepen import penodds
        >>> fit = penodds([[1], [3], [2], [4]], ([1, 2, 3, 4], [1, 1, 1, 0]), penalty="lasso", lambda_=9)
        >>> fit.predict([[2]], type="survival").round(6)
        array([[0.75, 0.5 , 0.25]])
        """
        require_choice("type", type, get_args(Prediction))
        require_one_index({"newx": newx, "newoffset": newoffset})
        return self._predict_rows(type, newx, {"s": s, "times": times, "probs": probs, "newoffset": newoffset})

    def summary(self) -> PenOddsSummary:
        """Show each estimate with its standard error, beside the unpenalised ones if they were fitted."""
        measures = {name: float(getattr(self, name)[self.index]) for name in ("edf", "loglik", "bic", "aic", "gcv")}
        measures |= {"nullloglik": self.nullloglik, "concordance": self.concordance}
        if self.mmle is not None:
            measures["mmle_loglik"] = self.mmle["loglik"]
        return PenOddsSummary(
            model=self._describe(),
            penalty=self.penalty,
            columns=self.columns,
            _values=self._table(),
            measures=measures,
        )

    def to_frame(self, *, return_zeros: bool = False) -> pd.DataFrame:
        """Give the chosen fit as a tidy table, with the columns that it leaves out if `return_zeros`.

        Returns
        -------
        DataFrame
            ``term``, ``estimate``, ``std_error`` and ``odds_ratio``; and ``mmle``, ``mmle_std_error`` and
            ``mmle_p_value``, which are NaN if the unpenalised model was not fitted.
        """
        table = pd.DataFrame({"term": self._terms(), **self._table()})
        return table if return_zeros else table.iloc[self.selected].reset_index(drop=True)

    def plot(
        self,
        type: Picture = "path",
        newx: Data | None = None,
        *,
        newoffset: Data | None = None,
        label: bool = True,
        ax: "Axes | None" = None,
    ) -> "Axes":
        """Draw the path, the criterion, the baseline or survival curves.

        Parameters
        ----------
        type : {"path", "criterion", "baseline", "survival"}, default "path"
            In the first two, a dashed line marks the chosen fit.
        newx, newoffset : array_like, optional
            For "survival", the rows to draw. A data frame's index names the curves.
        label : bool, default True
            Whether to name the lines of a path.
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, a new figure.

        Returns
        -------
        matplotlib.axes.Axes

        Examples
        --------
        >>> from nativepen import penodds, sim_penodds
        >>> data = sim_penodds(seed=1)
        >>> ax = penodds(data.x, data.y).plot("survival", data.x[:3])
        """
        from nativepen._odds.plotting import plot_odds

        return plot_odds(self, type, newx, newoffset, label, ax)

    def __repr__(self) -> str:
        names = [str(self.columns[column]) for column in self.selected]
        table = format_table(names, {"Estimate": significant(self.beta[self.selected, self.index].tolist())})
        return f"{self._describe()}\n\n{table if names else 'No column is selected.'}"

    def _describe(self) -> str:
        penalty = {"none": "no penalty", "lasso": "lasso"}.get(self.penalty, f"adaptive lasso ({self.init} weights)")
        lines = [
            f"Proportional odds, {penalty}; {self.method} likelihood",
            f"{counted(self.nobs, 'row')}{describe_dropped(self.dropped)}, {counted(self.nevents, 'event')}, "
            + counted(len(self.columns), "column"),
        ]
        if self.penalty != "none":
            rule = f" (least {self.criterion.upper()} of {len(self.lambda_)})" if len(self.lambda_) > 1 else ""
            lines.append(f"At lambda = {self.lambda_best:.4g}{rule}: {self.df[self.index]} non-zero")
        return "\n".join(lines)

    def _terms(self) -> "pd.Index[Any]":
        return label_index(self.columns, "term")

    def _table(self) -> dict[str, Floats]:
        mmle = self.mmle or dict.fromkeys(("beta", "se", "p_value"), np.full(len(self.columns), np.nan))
        return {
            "estimate": self.beta[:, self.index],
            "std_error": self.se,
            "odds_ratio": self.odds_ratio,
            "mmle": mmle["beta"],
            "mmle_std_error": mmle["se"],
            "mmle_p_value": mmle["p_value"],
        }

    def _predict(self, type: str, **arguments: object) -> Floats:
        fit = {name: getattr(self, name) for name in _FIELDS_FOR_PREDICTION}
        values: Floats = call_engine("penodds_predict", {"fit": fit, "type": type, **arguments})["values"]
        return values

    def _predict_rows(
        self, type: Prediction, newx: object, vectors: Mapping[str, object], renamed: Mapping[str, str] | None = None
    ) -> Floats:
        converted = {name: as_value(value, name) for name, value in vectors.items()}
        return self._predict(type, newx=as_new_predictors(newx, "newx", self.schema), renamed=renamed, **converted)

"""What a single fit and a pooled one share: their counts, estimates and predictions."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from nativepen._discnet.options import Baseline, Link, Method, Picture, Prediction
from nativepen._discnet.summary import DiscnetSummary
from nativepen._engine import call_engine
from nativepen._inputs import Data, as_new_predictors, as_value, require_one_index
from nativepen._labels import INTERCEPT, label_index
from nativepen._printing import counted, describe_dropped, format_table, significant
from nativepen._results import Floats, Integers, Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_FIELDS_FOR_ENGINE = {"format_version", "link", "schema", "offset", "offset_mean", "means", "nperiods", "selected"}
_FIELDS_FOR_ENGINE |= {"refit", "refits", "lambda_", "a0", "beta", "baseline", "sigma2"}
_TIDY_NAMES = {
    "estimate": "estimate",
    "se": "std_error",
    "statistic": "statistic",
    "df": "df",
    "p_value": "p_value",
    "lower": "conf_low",
    "upper": "conf_high",
    "ratio": "ratio",
    "ratio_lower": "ratio_low",
    "ratio_upper": "ratio_high",
}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FrailtyModel(Result):
    """Base of `DiscnetFit`, which describes these fields, and of `DiscnetImputedFit`."""

    columns: tuple[Hashable, ...]
    selected: Integers
    nu_s: float
    link: Link
    method: Method
    nobs: int
    nspells: int
    nids: int
    nevents: int
    nperiods: int
    at_risk: Integers
    events: Integers
    fixed_variance: bool
    weak_variance: bool
    means: Floats
    offset_mean: float
    offset: bool
    ids: NDArray[Any] | None
    dropped: Integers
    schema: dict[str, Any]

    def coef(self, s: float | None = None) -> "pd.Series[float]":
        """Give the refit's intercept and all its coefficients, or those of the path's nearest fit to the lambda `s`."""
        values = self._ask("discnet_predict", s=s)["coefficients"]
        return pd.Series(values, index=label_index([INTERCEPT, *self.columns], "term"), name="estimate")

    def vcov(self) -> pd.DataFrame:
        """Give the covariance of the intercept and the selected coefficients, which ignores the selection."""
        return pd.DataFrame(self._covariance(), index=self._terms(), columns=self._terms(), copy=True)

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Give the limits ``conf_low`` and ``conf_high`` for the intercept and the selected coefficients."""
        return pd.DataFrame(self._table(level), index=self._terms())[["conf_low", "conf_high"]]

    def predict(
        self,
        newx: Data,
        s: float | None = None,
        *,
        type: Prediction = "link",
        frailty: ArrayLike | None = None,
        varying: bool = False,
        newoffset: Data | None = None,
        baseline: Baseline = "calibrated",
        times: ArrayLike | None = None,
    ) -> Floats:
        """Predict risks, hazards or survival from the refit. A pooled fit gives the mean over its refits.

        Parameters
        ----------
        newx : array_like or DataFrame of shape (m, p)
            Columns are matched by name if both it and `x` had names, else by position.
        s : float, optional
            A lambda of the path, for that penalised fit with its own baseline. Another value takes the nearest, with
            a warning.
        type : {"link", "hazard", "survival", "pmf"}, default "link"
            The linear predictor without the baseline; or for each period the chance of the event among those who
            reach it, of outliving it, or that the event falls in it.
        frailty : float or array_like of shape (m,), optional
            Values to condition on. By default the frailty is integrated out, which gives a population's curves.
        varying : bool, default False
            Whether the rows of `newx` are one subject's periods, from the first to the last.
        newoffset : array_like of shape (m,), optional
            Needed if the fit had an offset.
        baseline : {"calibrated", "ridge"}, default "calibrated"
            The first maximises the marginal likelihood with almost no ridge. The second is the paper's, and can be far
            from the Kaplan-Meier curve.
        times : array_like, optional
            For "survival", times in place of every period. Curves are steps, and flat after the last period.

        Returns
        -------
        ndarray
            A value for each row for "link", else rows by periods or `times`.

        Examples
        --------
        >>> from nativepen import discnet
        >>> fit = discnet([[0], [0], [0], [0]], ([1, 1, 2, 2], [1, 1, 1, 0]), nu_s=0, sigma2=0)
        >>> fit.predict([[0]], type="survival").round(6)
        array([[0.5 , 0.25]])
        """
        require_one_index({"newx": newx, "newoffset": newoffset, "frailty": frailty})
        vectors = {"s": s, "frailty": frailty, "newoffset": newoffset, "times": times}
        return self._predict_rows(newx, vectors, type=type, varying=varying, baseline=baseline)

    def summary(self, level: float = 0.95) -> DiscnetSummary:
        """Show the refit's estimates with their standard errors, and odds or hazard ratios with intervals."""
        return DiscnetSummary(
            model=self._describe(),
            terms=tuple(self._terms()),
            _values=self._table(level),
            measures=self._measures(),
            level=level,
            ratio=self._ratio_name(),
            weak_variance=self.weak_variance,
        )

    def to_frame(self, *, conf_level: float = 0.95, return_zeros: bool = False) -> pd.DataFrame:
        """Give the intercept and the selected columns as a tidy table, with the other columns too if `return_zeros`.

        Returns
        -------
        DataFrame
            ``term``, ``estimate``, ``std_error``, ``statistic``, ``df`` (infinite unless pooled), ``p_value``,
            ``conf_low``, ``conf_high``, and the odds or hazard ``ratio`` with ``ratio_low`` and ``ratio_high``.
            A pooled fit adds the ``count`` of sets that selected the column.
        """
        rows = self._rows()
        table = pd.DataFrame(self._table(conf_level), index=rows).reindex(range(len(self.columns) + 1))
        estimates = self.coef()
        table = table.assign(estimate=estimates.to_numpy(), **self._by_term())
        table.insert(0, "term", estimates.index)
        return table if return_zeros else table.iloc[rows].reset_index(drop=True)

    def plot(
        self,
        type: Picture | None = None,
        newx: Data | None = None,
        *,
        newoffset: Data | None = None,
        level: float = 0.95,
        label: bool = True,
        ax: "Axes | None" = None,
    ) -> "Axes":
        """Draw the path, the tuning, the baseline, the effects or survival curves.

        Parameters
        ----------
        type : {"path", "tuning", "baseline", "forest", "survival"}, optional
            By default the path. A pooled fit has only the last two, and by default draws the forest.
        newx, newoffset : array_like, optional
            For "survival", the rows to draw, in place of one at the means. A data frame's index names the curves.
        level : float, default 0.95
            Of the forest's intervals.
        label : bool, default True
            Whether to name the lines of a path.
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, a new figure.

        Returns
        -------
        matplotlib.axes.Axes
        """
        from nativepen._discnet.plotting import plot_frailty

        return plot_frailty(self, type, newx, newoffset, level, label, ax)

    def __repr__(self) -> str:
        estimates = self.coef().iloc[self._rows()]
        table = format_table([str(term) for term in estimates.index], {"Estimate": significant(estimates.tolist())})
        return f"{self._describe()}\n\n{table}"

    def _covariance(self) -> Floats:
        raise NotImplementedError

    def _measures(self) -> dict[str, float]:
        raise NotImplementedError

    def _choice(self) -> str:
        raise NotImplementedError

    def _converged(self) -> bool:
        raise NotImplementedError

    def _by_term(self) -> dict[str, Floats]:
        """Give further columns of the tidy table, with a value for the intercept and each column."""
        return {}

    def _ratio_name(self) -> str:
        return "Odds ratio" if self.link == "logit" else "Hazard ratio"

    def _rows(self) -> Integers:
        return np.insert(self.selected + 1, 0, 0)

    def _terms(self) -> "pd.Index[Any]":
        return label_index([INTERCEPT, *(self.columns[column] for column in self.selected)], "term")

    def _table(self, level: float) -> dict[str, Floats]:
        terms = self._ask("discnet_terms", level=level)
        table = {tidy: terms[name] for name, tidy in _TIDY_NAMES.items()}
        return table | {name: values[self._rows()] for name, values in self._by_term().items()}

    def _describe(self) -> str:
        lines = [
            f"Discrete-time frailty model, {self.link} link",
            f"{counted(self.nspells, 'row')}{describe_dropped(self.dropped)}, "
            f"{counted(self.nids, 'id')}, {counted(self.nevents, 'event')}, "
            f"{counted(self.nobs, 'person-period')} in {counted(self.nperiods, 'period')}",
            self._choice(),
            f"{len(self.selected)} of {counted(len(self.columns), 'column')} refitted by {self.method.upper()}, "
            f"frailty variance {self._measures()['sigma2']:.3g}{' (fixed)' if self.fixed_variance else ''}",
        ]
        return "\n".join(lines if self._converged() else [*lines, "The refit did not converge."])

    def _ask(self, operation: str, **arguments: object) -> dict[str, Any]:
        fit = {name: value for name, value in vars(self).items() if name in _FIELDS_FOR_ENGINE}
        return call_engine(operation, {"fit": fit, **arguments})

    def _predict_rows(self, newx: object, vectors: Mapping[str, object], **options: object) -> Floats:
        if newx is None:
            raise ValueError("newx: is needed, since a fit does not keep its data.")
        options |= {name: as_value(value, name) for name, value in vectors.items()}
        values: Floats = self._ask("discnet_predict", newx=as_new_predictors(newx, "newx", self.schema), **options)[
            "values"
        ]
        return values

"""A fitted path of a group penalty."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, get_args

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csc_array

from nativepen._cox import CoxBaseline, SurvivalCurves, cox_baseline, survival_curves
from nativepen._engine import call_engine
from nativepen._group.options import Family, Penalty, Prediction
from nativepen._group.summary import PenGroupSummary
from nativepen._inputs import Data, as_new_predictors, as_value, require_one_index
from nativepen._labels import INTERCEPT, label_index
from nativepen._options import Ties, require_choice
from nativepen._paths import without_axis
from nativepen._printing import counted, describe_dropped, format_table, significant
from nativepen._results import Floats, Integers, Result, public

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_CRITERIA = ("BIC", "AIC", "GCV", "AICc", "EBIC")
_KEPT_ROWS = ("y", "time", "start", "strata", "strata_names", "cox_ties", "weights", "linear_predictors")


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PenGroupFit(Result):
    """A path of regressions with a group penalty, as `pengroup` returns it.

    Methods choose fits by `s` (lambdas) or by `which` (positions on the path), as those of `PenGLMFit` do.

    Attributes
    ----------
    lambda_, a0 : ndarray of shape (k,)
        The lambdas, falling, and the intercepts, which are 0 for "cox".
    lambda2 : float
        The strength of smoothing.
    beta : scipy.sparse.csc_array of shape (p, k)
        The other coefficients, on the scale of `x`.
    columns, groups : tuple
        A label for each row of `beta`, and for each group but 0.
    group, position : ndarray of shape (p,)
        Each column's group, as a position in `groups` or -1 for group 0, and its place along that group's curve.
    group_multiplier, structure
        For each of `groups`, the multiplier and the kind of structure in force.
    group_norm : ndarray of shape (len(groups), k)
        The standard deviation of each group's part of the linear predictor.
    df, deviance, dev_ratio, loglik, loglik_df, iter : ndarray of shape (k,)
        The effective degrees of freedom, the deviance, the share of `nulldev` explained, the log-likelihood, its
        number of parameters, and the solver's passes.
    aic, bic, aicc, gcv, ebic : ndarray of shape (k,)
        The criteria of `select`.
    nulldev : float
        The deviance of the intercept and offset alone.
    linear_predictors, y, weights
        For the rows used. `weights` is None if all are 1.
    time, start, strata, strata_names, cox_ties
        For "cox", the rest of the outcome, whose status is in `y`, with strata as positions among their names; and the
        rule for ties. Else None.
    n, dropped
        The number of rows used, and the positions of those dropped for missing values.
    classes, classnames, class_rows
        The labels of a binomial `y` with the event second, the same as text, and a row that holds each.
    family, penalty, alpha, gamma, tau, standardize, threshold, offset
        The settings used, and whether there was an offset.
    schema, format_version
        As for `PenGLMFit`.

    Examples
    --------
    >>> from nativepen import pengroup, sim_pengroup
    >>> data = sim_pengroup(n=400, seed=1)
    >>> fit = pengroup(data.x, data.y, data.group, structure="smooth", lambda2=1, penalty="grMCP")
    >>> fit.summary(which=fit.select("BIC")).table.index.tolist()
    [3, 4, 7, 8]
    >>> ax = fit.plot(norm=True, label=True)
    >>> figure = fit.plot_curves()
    """

    family: Family
    penalty: Penalty
    alpha: float
    gamma: float | None
    tau: float | None
    standardize: bool
    threshold: float
    lambda_: Floats
    lambda2: float
    a0: Floats
    beta: csc_array
    columns: tuple[Hashable, ...]
    groups: tuple[Hashable, ...]
    group: Integers
    position: Floats
    structure: tuple[str, ...]
    group_multiplier: Floats
    group_norm: Floats
    df: Floats
    deviance: Floats
    dev_ratio: Floats
    nulldev: float
    loglik: Floats
    loglik_df: Floats
    aic: Floats
    bic: Floats
    aicc: Floats
    gcv: Floats
    ebic: Floats
    iter: Integers
    n: int
    linear_predictors: Floats
    y: Floats
    weights: Floats | None
    offset: bool
    classes: NDArray[Any] | None
    classnames: tuple[str, ...] | None
    class_rows: Integers | None
    dropped: Integers
    schema: dict[str, Any]
    time: Floats | None = None
    start: Floats | None = None
    strata: Integers | None = None
    strata_names: tuple[str, ...] | None = None
    cox_ties: Ties | None = None

    @property
    def ngroups(self) -> Integers:
        """The number of penalised groups in each fit."""
        return np.array(np.count_nonzero(self.group_norm[self.group_multiplier > 0], axis=0), dtype=np.int32)

    def coef(self, s: ArrayLike | None = None, *, which: ArrayLike | None = None) -> pd.DataFrame:
        """Give a data frame with a row for any intercept and for each of `columns`, and a column for each lambda."""
        result = self._predict("coefficients", s, which)
        terms = label_index([INTERCEPT, *self.columns], "term")
        values = np.vstack([result["a0"], result["beta"].toarray()])
        table = pd.DataFrame(values, index=terms, columns=pd.Index(result["lambda_"], name="lambda_"))
        return table.iloc[1:] if self.family == "cox" else table

    def predict(
        self,
        newx: Data,
        s: ArrayLike | None = None,
        *,
        which: ArrayLike | None = None,
        type: Prediction = "link",
        newoffset: Data | None = None,
    ) -> NDArray[Any]:
        """Predict the linear predictor, the mean or the class of new rows. See `PenGLMFit.predict`."""
        require_choice("type", type, get_args(Prediction))
        require_one_index({"newx": newx, "newoffset": newoffset})
        return without_axis(self._predict_rows(newx, newoffset, type, s, which), s, which)

    def residuals(self, s: ArrayLike | None = None, *, which: ArrayLike | None = None) -> Floats:
        """Give the deviance residuals of the rows used, shaped as predictions are."""
        return without_axis(self._call("pengroup_residuals", _KEPT_ROWS, s, which)["values"], s, which)

    def survfit(
        self,
        s: float | None = None,
        newx: Data | None = None,
        *,
        which: int | None = None,
        newstrata: Data | None = None,
        newoffset: Data | None = None,
        times: ArrayLike | None = None,
    ) -> SurvivalCurves:
        """Give the survival curves of a Cox model at one lambda, by default that with the least BIC.

        Parameters
        ----------
        newx : array_like or DataFrame of shape (m, p), optional
            The rows to give curves for. Without them there is one for each stratum, at the mean linear predictor.
        newstrata, newoffset : array_like of shape (m,), optional
            Needed with `newx` if the fit had strata, or an offset.
        times : array_like, optional
            Where to read the curves. By default, the event times.
        """
        baseline = self._baseline(s, self.select() if s is None and which is None else which)
        chosen = max(baseline.lambda_, self.lambda_[-1])
        link = None if newx is None else self.predict(newx, chosen, newoffset=newoffset)
        return survival_curves(baseline, link, newx=newx, newoffset=newoffset, newstrata=newstrata, times=times)

    def select(self, criterion: Literal["BIC", "AIC", "GCV", "AICc", "EBIC"] = "BIC") -> int:
        """Give the position of the best fit by a criterion. With more columns than rows, prefer "EBIC"."""
        require_choice("criterion", criterion, _CRITERIA)
        return int(getattr(self, criterion.lower()).argmin())

    def summary(self, s: float | None = None, *, which: int | None = None) -> PenGroupSummary:
        """List the non-zero groups of one fit, by default that with the least BIC."""
        sets, result = self._sets(), self._one_fit(s, which)
        labels = (0, *self.groups)[-len(result["norm"]) :]
        counts = np.bincount(sets[result["beta"].indices])
        shown = np.flatnonzero(counts)
        values = {"columns": np.bincount(sets), "nonzero": counts, "norm": result["norm"][:, 0]}
        return PenGroupSummary(
            model=self._describe(),
            lambda_=float(result["lambda_"][0]),
            groups=tuple(labels[k] for k in shown),
            _values={name: by_group[shown] for name, by_group in values.items()},
        )

    def plot(self, *, norm: bool = False, label: bool = False, ax: "Axes | None" = None) -> "Axes":
        """Draw the coefficients along the path, coloured by group.

        Parameters
        ----------
        norm : bool, default False
            Whether to draw `group_norm` instead.
        label : bool, default False
            Whether to name the groups.
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, a new figure.
        """
        from nativepen._group.plotting import plot_group_paths

        return plot_group_paths(ax, self, norm=norm, label=label)

    def plot_curves(self, s: float | None = None, *, which: int | None = None) -> "Figure":
        """Draw each selected group's coefficients against their positions: the 36 largest, if there are more.

        By default the fit is that with the least BIC.
        """
        from nativepen._group.plotting import plot_group_curves

        result = self._one_fit(s, which)
        return plot_group_curves(self, result["beta"].toarray()[:, 0], result["norm"][int((self.group < 0).any()) :, 0])

    def to_frame(self, *, return_zeros: bool = False) -> pd.DataFrame:
        """Give the path as a tidy table, with the coefficients that are 0 if `return_zeros`.

        Returns
        -------
        DataFrame
            With columns ``term``, ``group``, ``position``, ``step``, ``estimate``, ``lambda_`` and ``dev_ratio``.
        """
        table = self.coef()
        terms, steps = np.nonzero((table.to_numpy() != 0) | bool(return_zeros))
        labels = [*self.groups, 0]
        groups = pd.Index([None, *(labels[group] for group in self.group)], dtype=object, tupleize_cols=False)
        first = len(groups) - len(table)
        positions = np.append(np.nan, self.position)
        by_term: dict[str, Any] = {"term": table.index, "group": groups[first:], "position": positions[first:]}
        by_step = {"lambda_": self.lambda_[steps], "dev_ratio": self.dev_ratio[steps]}
        entries = {"step": steps, "estimate": table.to_numpy()[terms, steps]}
        return pd.DataFrame({name: values[terms] for name, values in by_term.items()} | entries | by_step)

    def __repr__(self) -> str:
        columns = {
            "Groups": [str(count) for count in self.ngroups],
            "Df": [f"{df:.2f}" for df in self.df],
            "%Dev": [f"{100 * ratio:z.2f}" for ratio in self.dev_ratio],
            "Lambda": significant(self.lambda_.tolist()),
        }
        return f"{self._describe()}\n\n{format_table([str(step) for step in range(len(self.lambda_))], columns)}"

    def _describe(self) -> str:
        numbers = {"gamma": self.gamma, "tau": self.tau, "alpha": self.alpha < 1 and self.alpha}
        numbers |= {"lambda2": self.lambda2, "threshold": self.threshold}
        settings = [kind for kind in dict.fromkeys(self.structure) if self.lambda2 and kind != "none"]
        settings += [f"{name} = {value:.4g}" for name, value in numbers.items() if value]
        text = f"{self.family.capitalize()} {self.penalty}" + (f" ({', '.join(settings)})" if settings else "")
        event = "" if self.classnames is None else f" for y = {self.classnames[1]}"
        if self.family == "cox":
            event = f" for {counted(int(self.y.sum()), 'event')}"
        rows = counted(self.n, "row") + describe_dropped(self.dropped)
        return f"{text}{event}: {rows}, {counted(len(self.columns), 'column')}, {counted(len(self.groups), 'group')}"

    def _call(self, operation: str, fields: tuple[str, ...], s: object, which: object, **more: object) -> Any:
        return call_engine(operation, self._arguments(fields, s, which) | more)

    def _arguments(self, fields: tuple[str, ...], s: object, which: object) -> dict[str, object]:
        fit = {name: getattr(self, name) for name in ("format_version", "family", "lambda_", *fields)}
        return {"fit": fit, "s": as_value(s, "s"), "which": as_value(which, "which")}

    def _baseline(self, s: object, which: object = None) -> CoxBaseline:
        return cox_baseline("pengroup_baseline", self._arguments(_KEPT_ROWS, s, which))

    def _predict(self, type: str, s: object, which: object, **arguments: object) -> Any:
        return self._call("pengroup_predict", ("a0", "beta", "offset", "schema"), s, which, type=type, **arguments)

    def _sets(self) -> Integers:
        """Give each column's group as a number from 0, with group 0 first if there is one."""
        return self.group + int((self.group < 0).any())

    def _one_fit(self, s: object, which: object) -> Any:
        """Give its coefficients, and the ``norm`` of each of the sets."""
        which = self.select() if s is None and which is None else which
        result = self._predict("coefficients", s, which, group=self._sets())
        if len(result["lambda_"]) != 1:
            raise ValueError(f"{'which' if s is None else 's'} must choose one lambda, not {len(result['lambda_'])}.")
        return result

    def _predict_rows(
        self,
        newx: object,
        newoffset: object,
        type: Prediction,
        s: object,
        which: object,
        renamed: Mapping[str, str] | None = None,
    ) -> NDArray[Any]:
        new, offset = as_new_predictors(newx, "newx", self.schema), as_value(newoffset, "newoffset")
        values: NDArray[Any] = self._predict(type, s, which, newx=new, newoffset=offset, renamed=renamed)["values"]
        return values if type != "class" or self.classes is None else self.classes[values.astype(np.intp)]

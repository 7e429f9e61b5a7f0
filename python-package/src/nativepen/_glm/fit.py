"""A fitted path."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, get_args

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csc_array

from nativepen._engine import call_engine
from nativepen._glm.options import Convention, Family, PathAxis, Penalty, Prediction
from nativepen._glm.summary import PenGLMSummary
from nativepen._inputs import Data, as_new_predictors, as_predictors, as_value, require_one_index
from nativepen._printing import counted, format_table, significant
from nativepen._results import Floats, Integers, Result, public

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_INTERCEPT = "(Intercept)"
_FIELDS_FOR_PREDICTION = ("format_version", "family", "lambda_", "a0", "beta", "offset", "schema")
_FIELDS_ADDED_IN_PYTHON = ("columns", "classes")


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PenGLMFit(Result):
    """A path of penalised regressions, as `penglm` returns it. It holds no rows of the data.

    Methods choose fits by `s` or by `which`. `s` is one or more lambdas: between two on the path the coefficients are
    interpolated linearly, and below the last they are the last's, with a warning. `which` is one or more positions on
    the path, counted from 0.

    Attributes
    ----------
    lambda_ : ndarray of shape (k,)
        The lambdas, falling.
    a0 : ndarray of shape (k,)
        The intercepts.
    beta : scipy.sparse.csc_array of shape (p, k)
        The other coefficients, on the scale of `x`.
    columns : tuple
        A label for each row of `beta`: a data frame's own, ``variable_level`` for a dummy, or an array's positions.
    df : ndarray of shape (k,)
        The number of non-zero coefficients, without the intercept.
    dev_ratio, deviance : ndarray of shape (k,)
        The share of the null deviance that is explained, and the deviance.
    nulldev : float
        The deviance of the intercept and offset alone.
    loglik, loglik_df, aic, bic : ndarray of shape (k,)
        The log-likelihood, its number of parameters, and the criteria made from the two.
    classes : ndarray of shape (2,) or None
        The labels of a binomial `y`, with the event second.
    classnames, class_rows
        Those labels as text, and a row of `y` that holds each.
    convex_min : int or None
        The position of the first MCP or SCAD fit that is not locally convex. From there on, fits may not be unique.
    penalty_factor : ndarray of shape (p,)
        The factors in force, after adaptive weighting and scaling; infinite for an excluded column.
    nobs, npasses : int
        The rows used, and the solver's passes.
    dropped : ndarray
        The positions of rows dropped for missing values.
    offset, weighted : bool
        Whether there were an offset, and unequal weights.
    family, penalty, convention, alpha, gamma, rescale, standardize, intercept
        The settings used.
    schema : dict
        The variables and their levels, as prediction needs them.
    format_version : int
        The layout of these fields. Later releases open pickles of earlier layouts.

    Examples
    --------
    >>> from nativepen import penglm, sim_penglm
    >>> data = sim_penglm(n=200, p=10, seed=1)
    >>> fit = penglm(data.x, data.y, lambda_=[0.2, 0.1, 0.05])
    >>> fit.beta.shape
    (10, 3)
    >>> fit.coef(which=fit.bic.argmin()).shape
    (11, 1)
    """

    family: Family
    penalty: Penalty
    convention: Convention
    alpha: float
    gamma: float | None
    rescale: bool
    standardize: bool
    intercept: bool
    lambda_: Floats
    a0: Floats
    beta: csc_array
    columns: tuple[Hashable, ...]
    df: Integers
    dev_ratio: Floats
    deviance: Floats
    nulldev: float
    loglik: Floats
    loglik_df: Integers
    aic: Floats
    bic: Floats
    npasses: int
    nobs: int
    offset: bool
    weighted: bool
    penalty_factor: Floats
    classes: NDArray[Any] | None
    classnames: tuple[str, ...] | None
    class_rows: Integers | None
    convex_min: int | None
    dropped: Integers
    schema: dict[str, Any]

    @property
    def dim(self) -> tuple[int, int]:
        """The shape of `beta`."""
        return len(self.columns), len(self.lambda_)

    def coef(self, s: ArrayLike | None = None, *, which: ArrayLike | None = None) -> pd.DataFrame:
        """Give the intercept and the coefficients.

        Parameters
        ----------
        s, which : number or array_like, optional
            Lambdas, or positions on the path. By default, the whole path.

        Returns
        -------
        DataFrame
            A row for "(Intercept)" and for each of `columns`, and a column for each lambda.

        Examples
        --------
        >>> from nativepen import penglm
        >>> penglm([[0], [0], [2], [2]], [0, 2, 4, 6]).coef(s=[2, 1]).round(6)  # doctest: +NORMALIZE_WHITESPACE
        lambda_      2.0  1.0
        term
        (Intercept)  3.0  2.0
        0            0.0  1.0
        """
        result = self._predict("coefficients", s, which)
        values = np.vstack([result["a0"], result["beta"].toarray()])
        return pd.DataFrame(values, index=self._terms(), columns=pd.Index(result["lambda_"], name="lambda_"))

    def predict(
        self,
        newx: Data,
        s: ArrayLike | None = None,
        *,
        which: ArrayLike | None = None,
        type: Prediction = "link",
        newoffset: Data | None = None,
    ) -> NDArray[Any]:
        """Predict the outcome of new rows.

        Parameters
        ----------
        newx : array_like or DataFrame of shape (m, p)
            Columns are matched by name if both it and `x` had names, else by position; levels are matched by label.
        s, which : number or array_like, optional
            Lambdas, or positions on the path. By default, the whole path.
        type : {"link", "response", "class"}, default "link"
            The linear predictor, the mean (for "binomial", the probability of ``classes[1]``), or the likelier label.
        newoffset : array_like of shape (m,), optional
            Needed if the fit had an offset.

        Returns
        -------
        ndarray of shape (m, k) or (m,)
            A column for each lambda. As with `numpy.quantile`, a scalar `s` or `which` adds no axis.

        Examples
        --------
        >>> from nativepen import penglm
        >>> fit = penglm([[0], [0], [2], [2]], [0, 2, 4, 6])
        >>> fit.predict([[0], [1], [3]], s=1).round(6)
        array([2., 3., 5.])
        """
        if type not in get_args(Prediction):
            raise ValueError(
                f'type is {type!r}, but must be "link", "response" or "class". For coefficients, call coef().'
            )
        require_one_index({"newx": newx, "newoffset": newoffset})
        values = self._predict_rows(newx, newoffset, type, s, which)
        chosen = which if s is None else s
        return values[:, 0] if chosen is not None and np.ndim(chosen) == 0 else values

    def summary(
        self,
        s: float | None = None,
        *,
        which: int | None = None,
        x: Data | None = None,
        y: Data | None = None,
        offset: Data | None = None,
        number: int | None = None,
        cutoff: float | None = None,
    ) -> PenGLMSummary:
        """Describe one fit, with a local false discovery rate for each selected column (Miller and Breheny 2023).

        Parameters
        ----------
        s, which : number, optional
            One lambda, or one position on the path. By default, the fit with the least BIC.
        x, y, offset : array_like, optional
            The data that made the fit. Without them, or if the fit had weights, ``z`` and ``mfdr`` are missing.
        number : int, optional
            List this many columns with the lowest ``mfdr``, selected or not.
        cutoff : float, optional
            List the columns whose ``mfdr`` is at most this, selected or not.

        Returns
        -------
        PenGLMSummary

        Examples
        --------
        >>> from nativepen import penglm, sim_penglm
        >>> data = sim_penglm(n=1000, nonzero=2, seed=1)
        >>> summary = penglm(data.x, data.y).summary(0.05, x=data.x, y=data.y, number=2)
        >>> sorted(summary.table.index)
        [0, 1]
        """
        is_by_bic = s is None and which is None
        if is_by_bic:
            which = int(self.bic.argmin())
        choice = {"s": as_value(s, "s"), "which": as_value(which, "which"), "number": number, "cutoff": cutoff}
        result = call_engine("penglm_summary", self._with_data(x, y, offset) | choice)
        positions = result["column"]
        return PenGLMSummary(
            model=self._describe(),
            lambda_=result["lambda_"],
            chosen_as="least BIC" if is_by_bic else None,
            a0=result["a0"],
            df=result["df"],
            dev_ratio=result["dev_ratio"],
            columns=tuple(self.columns[position] for position in positions),
            estimate=result["estimate"],
            penalized=result["penalized"],
            z=np.full(len(positions), np.nan) if result["z"] is None else result["z"],
            mfdr=np.full(len(positions), np.nan) if result["mfdr"] is None else result["mfdr"],
            held_out={},
        )

    def mfdr(self, x: Data | None = None, y: Data | None = None, *, offset: Data | None = None) -> pd.DataFrame:
        """Estimate the marginal false discovery rate along the path (Breheny 2019; Miller and Breheny 2019).

        Parameters
        ----------
        x, y, offset : array_like, optional
            The data that made the fit, which must have had no weights. A gaussian fit of standardised columns
            needs none.

        Returns
        -------
        DataFrame
            For each ``lambda_``: ``EF``, how many columns chance alone would select; ``S``, how many penalised
            columns were selected; and their ratio ``mFDR``.

        Examples
        --------
        >>> from nativepen import penglm, sim_penglm
        >>> data = sim_penglm(n=500, seed=1)
        >>> fit = penglm(data.x, data.y)
        >>> rates = fit.mfdr()
        >>> chosen = rates.loc[rates["mFDR"] < 0.1, "lambda_"].min()
        >>> ax = rates.plot(x="lambda_", y="mFDR", logx=True)
        """
        result = call_engine("penglm_mfdr", self._with_data(x, y, offset))
        return pd.DataFrame({"lambda_": self.lambda_, "EF": result["EF"], "S": result["S"], "mFDR": result["mFDR"]})

    def plot(self, xvar: PathAxis = "lambda", *, label: bool = False, ax: "Axes | None" = None) -> "Axes":
        """Draw the coefficients along the path, shading the part that is not locally convex.

        Parameters
        ----------
        xvar : {"lambda", "norm", "dev"}, default "lambda"
            The horizontal axis: lambda, the sum of absolute coefficients, or the share of deviance explained.
        label : bool, default False
            Whether to name the lines; if there is not room for all, those that reach furthest from 0.
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, a new figure.

        Returns
        -------
        matplotlib.axes.Axes

        Examples
        --------
        >>> from nativepen import penglm, sim_penglm
        >>> data = sim_penglm(seed=1)
        >>> ax = penglm(data.x, data.y, penalty="MCP").plot(label=True)
        """
        from nativepen._plotting import plot_paths

        return plot_paths(
            ax,
            beta=self.beta,
            lambdas=self.lambda_,
            dev_ratio=self.dev_ratio,
            df=self.df,
            xvar=xvar,
            labels=self.columns if label else None,
            convex_min=self.convex_min,
        )

    def to_frame(self, *, zeros: bool = False) -> pd.DataFrame:
        """Give the path as a tidy table, with a row for each coefficient at each lambda.

        Parameters
        ----------
        zeros : bool, default False
            Whether to list coefficients that are 0.

        Returns
        -------
        DataFrame
            With columns ``term``, ``step`` (the position on the path), ``estimate``, ``lambda_`` and ``dev_ratio``.

        Examples
        --------
        >>> from nativepen import penglm
        >>> penglm([[0], [0], [2], [2]], [0, 2, 4, 6], lambda_=[3, 1]).to_frame().round(6)
                  term  step  estimate  lambda_  dev_ratio
        0  (Intercept)     0       3.0      3.0        0.0
        1  (Intercept)     1       2.0      1.0        0.6
        2            0     1       1.0      1.0        0.6
        """
        values = np.vstack([self.a0, self.beta.toarray()])
        terms, steps = np.nonzero((values != 0) | zeros)
        return pd.DataFrame(
            {
                "term": self._terms()[terms],
                "step": steps,
                "estimate": values[terms, steps],
                "lambda_": self.lambda_[steps],
                "dev_ratio": self.dev_ratio[steps],
            }
        )

    def __repr__(self) -> str:
        table = format_table(
            [str(step) for step in range(len(self.lambda_))],
            {
                "Df": [str(count) for count in self.df],
                "%Dev": [f"{100 * ratio:z.2f}" for ratio in self.dev_ratio],
                "Lambda": significant(self.lambda_.tolist()),
            },
        )
        note = "" if self.convex_min is None else f"\n\nFits from {self.convex_min} on may not be locally convex."
        return f"{self._describe()}\n\n{table}{note}"

    def _describe(self) -> str:
        penalty = {"adaptive": "adaptive lasso"}.get(self.penalty, self.penalty)
        if self.alpha < 1:
            penalty = penalty.replace("lasso", "elastic net" if self.alpha else "ridge")
        settings = [f"alpha = {self.alpha:g}"] if 0 < self.alpha < 1 else []
        settings += [] if self.gamma is None else [f"gamma = {self.gamma:g}"]
        text = f"{self.family.capitalize()} {penalty}" + (f" ({', '.join(settings)})" if settings else "")
        if self.classnames is not None:
            text += f" for y = {self.classnames[1]}"
        dropped = f" ({len(self.dropped)} dropped)" if len(self.dropped) else ""
        return f"{text}: {counted(self.nobs, 'row')}{dropped}, {counted(len(self.columns), 'column')}"

    def _terms(self) -> "pd.Index[Any]":
        return pd.Index([_INTERCEPT, *self.columns], name="term", tupleize_cols=False)

    def _predict(self, type: str, s: object, which: object, **arguments: object) -> dict[str, Any]:
        fit = {name: getattr(self, name) for name in _FIELDS_FOR_PREDICTION}
        choice = {"type": type, "s": as_value(s, "s"), "which": as_value(which, "which")}
        return call_engine("penglm_predict", {"fit": fit, **choice, **arguments})

    def _predict_rows(
        self,
        newx: object,
        newoffset: object,
        type: Prediction,
        s: object,
        which: object,
        renamed: Mapping[str, str] | None = None,
    ) -> NDArray[Any]:
        rows = {"newx": as_new_predictors(newx, "newx", self.schema), "newoffset": as_value(newoffset, "newoffset")}
        values: NDArray[Any] = self._predict(type, s, which, renamed=renamed, **rows)["values"]
        return self.classes[values.astype(np.intp)] if type == "class" and self.classes is not None else values

    def _with_data(self, x: object, y: object, offset: object) -> dict[str, object]:
        require_one_index({"x": x, "y": y, "offset": offset})
        return {
            "fit": {name: value for name, value in vars(self).items() if name not in _FIELDS_ADDED_IN_PYTHON},
            "x": None if x is None else as_value(as_predictors(x, "x"), "x"),
            "y": as_value(y, "y"),
            "offset": as_value(offset, "offset"),
        }

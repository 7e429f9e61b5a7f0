"""The coefficients of a path, and its predictions."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any, Self, get_args

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csc_array, vstack

from nativepen._arguments import require_paired_rows
from nativepen._engine import call_engine
from nativepen._glm.options import Convention, Family, Grouping, Link, Penalty, Prediction, as_outcome, parts_of
from nativepen._inputs import Data, as_identifiers, as_new_predictors, as_predictors, as_value, require_one_index
from nativepen._labels import INTERCEPT, label_index
from nativepen._options import Ties, require_choice
from nativepen._paths import without_axis
from nativepen._results import Floats, Integers, Result
from nativepen._survival import Outcome

_FIELDS_ADDED_IN_PYTHON = ("columns", "classes")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GlmModel(Result):
    """Base of `PenGLMFit`, which describes these fields."""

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
    beta: csc_array | tuple[csc_array, ...]
    columns: tuple[Hashable, ...]
    df: Integers
    dev_ratio: Floats
    deviance: Floats
    nulldev: float
    loglik: Floats | None
    loglik_df: Integers | None
    aic: Floats | None
    bic: Floats | None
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
    link: Link | None = None
    theta: float | None = None
    cox_ties: Ties | None = None
    type_multinomial: Grouping | None = None
    standardize_response: bool | None = None
    tau: float | None = None
    thresh: float | None = None
    maxit: int | None = None
    lower_limits: Floats | None = None
    upper_limits: Floats | None = None
    dfmat: Integers | None = None
    stratified: bool = False
    relaxed: "Self | None" = None

    @property
    def dim(self) -> tuple[int, int]:
        """The shape of `beta`, or of each of its matrices."""
        return len(self.columns), len(self.lambda_)

    @property
    def outputs(self) -> tuple[Hashable, ...] | None:
        """The labels of the K classes or responses, or None if `beta` is one matrix."""
        if not isinstance(self.beta, tuple):
            return None
        return self.classnames if self.classes is None else tuple(self.classes.tolist())

    def coef(self, s: ArrayLike | None = None, *, which: ArrayLike | None = None, **options: Any) -> pd.DataFrame:
        """Give the intercept and the coefficients.

        Parameters
        ----------
        s, which : number or array_like, optional
            Lambdas, or positions on the path. By default, the whole path.
        **options
            The ``gamma`` of `predict`, or its ``exact`` and the data that go with it.

        Returns
        -------
        DataFrame
            A row for "(Intercept)" (but not for "cox") and for each of `columns`, and a column for each lambda. With
            several `outputs` the rows are indexed by output and term.

        Examples
        --------
        >>> from nativepen import penglm
        >>> penglm([[0], [0], [2], [2]], [0, 2, 4, 6]).coef(s=[2, 1]).round(6)  # doctest: +NORMALIZE_WHITESPACE
        lambda_      2.0  1.0
        term
        (Intercept)  3.0  2.0
        0            0.0  1.0
        """
        coefficients: pd.DataFrame = self.predict(None, s, which=which, type="coefficients", **options)
        return coefficients

    def predict(
        self,
        newx: Data | None = None,
        s: ArrayLike | None = None,
        *,
        which: ArrayLike | None = None,
        type: Prediction = "link",
        newoffset: Data | None = None,
        gamma: float | None = None,
        exact: bool = False,
        x: Data | None = None,
        y: Outcome | None = None,
        weights: Data | None = None,
        offset: Data | None = None,
        strata: Data | None = None,
    ) -> Any:
        """Predict the outcome of new rows, or tell which columns are in the model.

        Parameters
        ----------
        newx : array_like, sparse matrix or DataFrame of shape (m, p)
            Columns are matched by name if both it and `x` had names, else by position; levels are matched by label.
        s, which : number or array_like, optional
            Lambdas, or positions on the path. By default, the whole path.
        type : {"link", "response", "class", "coefficients", "nonzero", "vars", "nvars"}, default "link"
            The linear predictor; the mean (for "binomial" the probability of ``classes[1]``, for "cox" the relative
            risk); or the likeliest label. The rest need no `newx`: `coef`; a list with the positions, or the labels,
            of the columns in the model at each lambda; or their number.
        newoffset : array_like of shape (m,) or (m, K), optional
            Needed if the fit had an offset.
        gamma : float, optional
            For a fit made with ``relax``, the blend: 1 (the default) is the penalised fit, 0 its unpenalised refit.
        exact : bool, default False
            Whether to refit the path with `s` among its lambdas, rather than interpolate.
        x, y, weights, offset, strata : optional
            For `exact`, the data that made the fit.

        Returns
        -------
        ndarray of shape (m, k) or (m,)
            A column for each lambda. As with `numpy.quantile`, a scalar `s` or `which` adds no axis. With several
            `outputs`, "link" and "response" have shape (m, K, k) or (m, K).

        Examples
        --------
        >>> from nativepen import penglm
        >>> fit = penglm([[0], [0], [2], [2]], [0, 2, 4, 6])
        >>> fit.predict([[0], [1], [3]], s=1).round(6)
        array([2., 3., 5.])
        """
        require_choice("type", type, get_args(Prediction))
        data = {"x": x, "y": y, "weights": weights, "offset": offset, "strata": strata}
        given = [name for name, value in data.items() if value is not None]
        if given and not exact:
            raise ValueError(f"{given[0]} goes with exact=True. New rows are newx, and their offset is newoffset.")
        choice: dict[str, object] = {"gamma": gamma}
        if exact and s is not None:
            choice["fit"] = call_engine("penglm_refit", self._with_data(**data) | {"s": as_value(s, "s")})
        if type not in ("link", "response", "class"):
            return self._about_columns(type, self._predict("coefficients", s, which, **choice))
        require_one_index({"newx": newx, "newoffset": newoffset})
        return without_axis(self._predict_rows(newx, newoffset, type, s, which, None, **choice), s, which)

    def __getstate__(self) -> dict[str, Any]:
        state = super().__getstate__()
        if "beta" in state["fields"]:
            state["outputs"] = [(b.data, b.indices, b.indptr, b.shape) for b in state["fields"].pop("beta")]
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        if "outputs" in state:
            vars(self)["beta"] = tuple(csc_array(parts[:3], shape=parts[3]) for parts in state["outputs"])

    def _terms(self) -> "pd.Index[Any]":
        labels = self.columns if self.family == "cox" else (INTERCEPT, *self.columns)
        terms = label_index(labels, "term")
        return (
            terms
            if self.outputs is None
            else pd.MultiIndex.from_product([self.outputs, terms], names=["output", "term"])
        )

    def _coefficients(self, a0: Floats, beta: Any) -> Any:
        """Stack the coefficients as a sparse matrix, with a row for each of the terms."""
        if self.family == "cox":
            return beta
        pairs = zip(np.atleast_2d(a0), by_output(beta), strict=True)
        return vstack([part for intercepts, matrix in pairs for part in (csc_array(intercepts[np.newaxis]), matrix)])

    def _about_columns(self, type: str, path: dict[str, Any]) -> Any:
        if type == "coefficients":
            values = self._coefficients(path["a0"], path["beta"]).toarray()
            return pd.DataFrame(values, index=self._terms(), columns=pd.Index(path["lambda_"], name="lambda_"))
        if type == "nvars":
            return path["df"]
        first, *others = map(abs, by_output(path["beta"]))
        selected = csc_array(sum(others, first) != 0).sorted_indices()
        positions = np.split(selected.indices, selected.indptr[1:-1])
        return positions if type == "nonzero" else [[self.columns[column] for column in step] for step in positions]

    def _predict(self, type: str, s: object, which: object, **arguments: object) -> dict[str, Any]:
        choice = {"type": type, "s": as_value(s, "s"), "which": as_value(which, "which")}
        return call_engine("penglm_predict", {"fit": self._for_engine(), **choice, **arguments})

    def _predict_rows(
        self,
        newx: object,
        newoffset: object,
        type: str,
        s: object,
        which: object,
        renamed: Mapping[str, str] | None = None,
        **arguments: object,
    ) -> NDArray[Any]:
        rows = None if newx is None else as_new_predictors(newx, "newx", self.schema)
        arguments |= {"newx": rows, "newoffset": as_value(newoffset, "newoffset"), "renamed": renamed}
        result = self._predict(type, s, which, **arguments)
        values: NDArray[Any] = result["values"]
        if type == "class":
            return values.astype(np.intp) if self.classes is None else self.classes[values.astype(np.intp)]
        if self.outputs is None:
            return values
        return values.reshape((len(values), len(self.outputs), len(result["lambda_"])), order="F")

    def _for_engine(self) -> dict[str, object]:
        fit = {name: value for name, value in vars(self).items() if name not in _FIELDS_ADDED_IN_PYTHON}
        beta = list(self.beta) if isinstance(self.beta, tuple) else self.beta
        return fit | {"beta": beta, "relaxed": self.relaxed and self.relaxed._for_engine()}

    def _with_data(
        self, x: object, y: object, weights: object = None, offset: object = None, strata: object = None
    ) -> dict[str, object]:
        data = {"x": x, "y": y, "weights": weights, "offset": offset, "strata": strata}
        require_paired_rows(data, parts_of(y, self.family))
        return {
            "fit": self._for_engine(),
            "x": None if x is None else as_value(as_predictors(x, "x"), "x"),
            "y": as_outcome(y, "y", self.family),
            "weights": as_value(weights, "weights"),
            "offset": as_value(offset, "offset"),
            "strata": as_identifiers(strata, "strata"),
        }


def by_output(beta: Any) -> list[Any]:
    """Give a matrix of coefficients for each class or response, or the only one."""
    return list(beta) if isinstance(beta, list | tuple) else [beta]

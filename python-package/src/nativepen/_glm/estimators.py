"""Penalised generalised linear and Cox models as scikit-learn estimators."""

import numbers
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from nativepen._cox import CoxBaseline
from nativepen._glm.calls import cross_validate, fit_path
from nativepen._glm.cv_fit import CVPenGLMFit
from nativepen._glm.exclusion import Exclusion
from nativepen._glm.fit import PenGLMFit
from nativepen._glm.options import Convention, Family, Grouping, Link, Measure, Penalty
from nativepen._inputs import Container, as_container
from nativepen._labels import ByColumn, Selection
from nativepen._options import Choice, Missing, Ties
from nativepen._results import public
from nativepen._sklearn.base import warn_of_indexes
from nativepen._sklearn.path import PathClassifier, PathEstimator, PathRegressor, PathSurvival

_NOT_FOR_REGRESSOR = {"multinomial": "PenGLMClassifier", "cox": "PenCox"}


@dataclass(kw_only=True, eq=False, repr=False)
class _PenGLM(PathEstimator):
    penalty: Penalty = "lasso"
    l1_ratio: float = 1.0
    strength: ArrayLike | None = None
    gamma: ArrayLike | None = None
    tau: float = 0.005
    relax: bool = False
    cv: Any = 10
    repeats: int = 1
    type_measure: Measure = "default"
    s: Choice | None = None
    nlambda: int = 100
    lambda_min_ratio: float | None = None
    penalty_factor: ByColumn | None = None
    unpenalized: Selection | None = None
    exclude: Exclusion | None = None
    lower_limits: ByColumn | None = None
    upper_limits: ByColumn | None = None
    init: ByColumn | None = None
    power: float = 1.0
    standardize: bool = True
    missing: Missing = "error"
    convention: Convention | None = None
    rescale: bool | None = None
    thresh: float = 1e-7
    maxit: int = 100_000
    dfmax: int | None = None
    random_state: int | np.random.RandomState | None = None
    threads: int | None = None

    def _is_tuned(self) -> bool:
        return not isinstance(self.strength, numbers.Real) or (self.relax and not isinstance(self.gamma, numbers.Real))

    def _fit_path(self, arguments: dict[str, Any]) -> PenGLMFit:
        return fit_path(arguments | ({"gamma": None} if self.relax else {}))

    def _cross_validate(self, arguments: dict[str, Any]) -> CVPenGLMFit:
        # Or a fold's grid would depend on its count of rows, and weights would differ from repeated rows.
        return cross_validate(arguments | {"share_ratio": True})

    def _blend(self) -> dict[str, Any]:
        return {"gamma": self.gamma_}

    def _record_fit(self, result: Any, chosen: float) -> None:
        super()._record_fit(result, chosen)
        if isinstance(result, CVPenGLMFit):
            self.gamma_ = result._chosen(self.s, None, {})["gamma"]
        else:
            self.gamma_ = self.gamma if self.relax else None


@public
@dataclass(kw_only=True, eq=False, repr=False)
class PenGLMRegressor(PathRegressor, _PenGLM):
    """A penalised generalised linear model, tuned by cross-validation: `cv_penglm` as a scikit-learn estimator.

    `X` may be sparse. A gaussian `y` of several columns is fitted as "mgaussian", whose responses share their columns.

    Parameters
    ----------
    family : str, default "gaussian"
        As for `penglm`, but not "multinomial" or "cox". Here "binomial" regresses proportions, and needs a `link`.
    penalty : {"lasso", "adaptive", "MCP", "SCAD", "SELO"}, default "lasso"
        As for `penglm`.
    l1_ratio : float, default 1
        The share of the penalty that is not ridge: `penglm`'s ``alpha``. There is no ``alpha`` here.
    strength : float or array_like, optional
        `penglm`'s ``lambda_``. One number is fitted as it is. Otherwise cross-validation chooses among those given,
        or on the default grid.
    relax : bool, default False
        Whether to blend the fit with its unpenalised refit.
    gamma : float or array_like, optional
        With `relax`, the blend, or those among which to choose. Otherwise the concavity of MCP or SCAD.
    cv : int, splitter or iterable of splits, default 10
        A number of random folds, or splits that hold out each row once and train on all the other rows.
    s : {"lambda_min", "lambda_1se"}, optional
        Which choice to keep. By default "lambda_1se", or "lambda_min" under ncvreg's convention (MCP and SCAD).
    fit_intercept : bool, default True
        `penglm`'s ``intercept``.
    random_state : int or RandomState, optional
        Fixes the folds. An integer gives those of `cv_penglm` with that ``seed``.
    repeats, type_measure
        As for `cv_penglm`.
    link, theta, standardize_response, tau, lower_limits, upper_limits
        As for `penglm`.
    nlambda, lambda_min_ratio, penalty_factor, unpenalized, exclude, init, power, standardize
        As for `penglm`.
    missing, convention, rescale, thresh, maxit, dfmax, threads
        As for `penglm`.

    Attributes
    ----------
    coef_ : ndarray of shape (p,) or (K, p)
        The coefficients. A categorical column has one for each dummy; ``fit_.coef()`` names them.
    intercept_ : float or ndarray of shape (K,)
        The intercept.
    lambda_ : float
        The strength used.
    gamma_ : float or None
        With `relax`, the blend used.
    fit_ : CVPenGLMFit or PenGLMFit
        What `cv_penglm` returned, or `penglm` if `strength` is one number.
    n_features_in_ : int
        The number of columns of `X`.
    feature_names_in_ : ndarray of str
        Their names, if all are strings. Prediction matches columns by name.

    Notes
    -----
    The result is `cv_penglm`'s, except where `X` has at least as many rows as columns and a training fold has fewer.
    There the function shortens that fold's default grid, as glmnet does, and the estimator does not.

    Examples
    --------
    >>> from sklearn.datasets import load_diabetes
    >>> from nativepen import PenGLMRegressor
    >>> X, y = load_diabetes(return_X_y=True, as_frame=True)
    >>> model = PenGLMRegressor(strength=20).fit(X, y)
    >>> model.feature_names_in_[model.coef_ != 0].tolist()
    ['bmi', 'bp', 's5']
    """

    family: Family = "gaussian"
    link: Link | None = None
    theta: float | None = None
    standardize_response: bool = False
    fit_intercept: bool = True

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.multi_output = self._takes_many_responses
        tags.target_tags.positive_only = self.family not in ("gaussian", "mgaussian")
        return tags

    def _more_tags(self) -> dict[str, bool]:  # The tags, before scikit-learn 1.6.
        is_gaussian = self.family in ("gaussian", "mgaussian")
        return {"multioutput": self._takes_many_responses, "requires_positive_y": not is_gaussian}

    @property
    def _takes_many_responses(self) -> bool:
        return self.family in ("gaussian", "mgaussian") and self.link is None

    def _checked_data(self, X: Any, y: Any, **by_row: Any) -> tuple[Container, Any]:
        self._require_outcome(y)
        responses = as_container(y, "y")
        if not (self._takes_many_responses and responses.ndim == 2 and responses.shape[-1] > 1):
            return super()._checked_data(X, y, **by_row)
        warn_of_indexes(X=X, y=y, **by_row)
        return self._checked_predictors(X, fewest_rows=2), responses

    def _family_options(self, y: Any) -> dict[str, Any]:
        if better := _NOT_FOR_REGRESSOR.get(str(self.family)):
            raise ValueError(f"family is {self.family!r}, which is not a regression of means. Use {better}.")
        return {"family": "mgaussian"} if y.ndim == 2 else {}


@public
@dataclass(kw_only=True, eq=False, repr=False)
class PenGLMClassifier(PathClassifier, _PenGLM):
    """Penalised logistic regression, binomial or multinomial, tuned by cross-validation.

    `X` may be sparse. Random folds spread each class evenly.

    Parameters
    ----------
    link : {"logit", "probit", "cloglog", "cauchit", "log"}, optional
        For two classes, as for `penglm`.
    type_multinomial : {"ungrouped", "grouped"}, default "ungrouped"
        For more classes, whether they share their columns. Two classes have one set of coefficients either way.
    penalty, l1_ratio, strength, gamma, tau, relax, cv, repeats, type_measure, s, nlambda, lambda_min_ratio
        As for `PenGLMRegressor`.
    penalty_factor, unpenalized, exclude, lower_limits, upper_limits, init, power, standardize, fit_intercept
        As for `PenGLMRegressor`.
    missing, convention, rescale, thresh, maxit, dfmax, random_state, threads
        As for `PenGLMRegressor`.

    Attributes
    ----------
    classes_ : ndarray of shape (K,)
        The labels, sorted. Of two, the coefficients describe the second.
    coef_ : ndarray of shape (1, p) for two classes, else (K, p)
        The coefficients. A categorical column has one for each dummy; ``fit_.coef()`` names them.
    intercept_ : ndarray of shape (1,) or (K,)
        The intercepts.
    lambda_, gamma_, fit_, n_features_in_, feature_names_in_
        As for `PenGLMRegressor`.

    Examples
    --------
    >>> from sklearn.datasets import load_breast_cancer
    >>> from nativepen import PenGLMClassifier
    >>> X, y = load_breast_cancer(return_X_y=True, as_frame=True)
    >>> model = PenGLMClassifier(l1_ratio=0.5, cv=5, lambda_min_ratio=0.001, random_state=1).fit(X, y)
    >>> model.score(X, y) > 0.95
    True
    """

    link: Link | None = None
    type_multinomial: Grouping = "ungrouped"
    fit_intercept: bool = True

    @property
    def _takes_many_classes(self) -> bool:
        return self.link is None

    def _family_options(self, y: NDArray[Any]) -> dict[str, Any]:
        if len(pd.unique(y[~pd.isna(y)])) > 2:
            return {"family": "multinomial"}
        return {"family": "binomial"} | (
            {"type_multinomial": "ungrouped"} if self.type_multinomial == "grouped" else {}
        )


@public
@dataclass(kw_only=True, eq=False, repr=False)
class PenCox(PathSurvival, _PenGLM):
    """Cox's penalised proportional-hazards model, tuned by cross-validation and scored by concordance.

    `X` may be sparse, and `y` is scikit-survival's structured array or any other outcome that `penglm` takes.

    Parameters
    ----------
    cox_ties : {"breslow", "efron", "order"}, default "breslow"
        As for `penglm`.
    penalty, l1_ratio, strength, gamma, tau, relax, cv, repeats, type_measure, s, nlambda, lambda_min_ratio
        As for `PenGLMRegressor`.
    penalty_factor, unpenalized, exclude, lower_limits, upper_limits, init, power, standardize
        As for `PenGLMRegressor`.
    missing, convention, rescale, thresh, maxit, dfmax, random_state, threads
        As for `PenGLMRegressor`.

    Attributes
    ----------
    coef_ : ndarray of shape (p,)
        The log hazard ratios. A categorical column has one for each dummy; ``fit_.coef()`` names them.
    intercept_ : float
        Always 0: the baseline takes its place.
    baseline_ : CoxBaseline
        The baseline hazard.
    unique_times_ : ndarray
        The event times, at which the survival curves step.
    lambda_, gamma_, fit_, n_features_in_, feature_names_in_
        As for `PenGLMRegressor`.

    Examples
    --------
    >>> from nativepen import PenCox, sim_penglm
    >>> data = sim_penglm(n=400, family="cox", seed=1)
    >>> model = PenCox(random_state=1).fit(data.x, data.y)
    >>> model.score(data.x, data.y) > 0.6
    True
    >>> model.predict_survival_function(data.x[:3], times=[0.5, 1]).shape
    (3, 2)
    """

    cox_ties: Ties = "breslow"

    def _baseline(self, data: dict[str, Any]) -> CoxBaseline:
        path: PenGLMFit = self._path
        return path._baseline(self.lambda_, self.gamma_, data)

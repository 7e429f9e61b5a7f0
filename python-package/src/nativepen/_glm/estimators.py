"""Penalised linear and logistic regression as scikit-learn estimators."""

import numbers
from typing import Any, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike

from nativepen._glm.cv_fit import CVPenGLMFit
from nativepen._glm.fit import PenGLMFit
from nativepen._glm.functions import cross_validate, fit_path
from nativepen._glm.options import Convention, Family, Measure, Missing, Penalty
from nativepen._labels import ByColumn, Selection
from nativepen._results import public
from nativepen._sklearn_path import PathClassifier, PathEstimator, PathRegressor


class _PenGLM(PathEstimator):
    _family: ClassVar[Family]

    def __init__(
        self,
        *,
        penalty: Penalty = "lasso",
        l1_ratio: float = 1.0,
        strength: ArrayLike | None = None,
        gamma: float | None = None,
        cv: Any = 10,
        repeats: int = 1,
        type_measure: Measure = "default",
        s: Literal["lambda_min", "lambda_1se"] | None = None,
        nlambda: int = 100,
        lambda_min_ratio: float | None = None,
        penalty_factor: ByColumn | None = None,
        unpenalized: Selection | None = None,
        exclude: Selection | None = None,
        init: ByColumn | None = None,
        power: float = 1.0,
        standardize: bool = True,
        fit_intercept: bool = True,
        missing: Missing = "error",
        convention: Convention | None = None,
        rescale: bool | None = None,
        thresh: float = 1e-7,
        maxit: int = 100_000,
        dfmax: int | None = None,
        random_state: int | np.random.RandomState | None = None,
        threads: int | None = None,
    ) -> None:
        self.penalty = penalty
        self.l1_ratio = l1_ratio
        self.strength = strength
        self.gamma = gamma
        self.cv = cv
        self.repeats = repeats
        self.type_measure = type_measure
        self.s = s
        self.nlambda = nlambda
        self.lambda_min_ratio = lambda_min_ratio
        self.penalty_factor = penalty_factor
        self.unpenalized = unpenalized
        self.exclude = exclude
        self.init = init
        self.power = power
        self.standardize = standardize
        self.fit_intercept = fit_intercept
        self.missing = missing
        self.convention = convention
        self.rescale = rescale
        self.thresh = thresh
        self.maxit = maxit
        self.dfmax = dfmax
        self.random_state = random_state
        self.threads = threads

    def _is_tuned(self) -> bool:
        return not isinstance(self.strength, numbers.Real)

    def _fit_path(self, arguments: dict[str, Any]) -> PenGLMFit:
        return fit_path(arguments)

    def _cross_validate(self, arguments: dict[str, Any]) -> CVPenGLMFit:
        # Or a fold's grid would depend on its count of rows, and weights would differ from repeated rows.
        return cross_validate(arguments | {"share_ratio": True})

    def _path_options(self) -> dict[str, Any]:
        return self._options_of(_PenGLM) | {"family": self._family}


@public
class PenGLMRegressor(PathRegressor, _PenGLM):
    """Penalised linear regression, tuned by cross-validation: `cv_penglm` as a scikit-learn estimator.

    Parameters
    ----------
    penalty : {"lasso", "adaptive", "MCP", "SCAD"}, default "lasso"
        As for `penglm`.
    l1_ratio : float, default 1
        The share of the penalty that is not ridge: `penglm`'s ``alpha``. There is no ``alpha`` here.
    strength : float or array_like, optional
        `penglm`'s ``lambda_``. One number is fitted as it is. Otherwise cross-validation chooses among those given,
        or on the default grid.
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
    gamma, nlambda, lambda_min_ratio, penalty_factor, unpenalized, exclude, init, power, standardize
        As for `penglm`.
    missing, convention, rescale, thresh, maxit, dfmax, threads
        As for `penglm`.

    Attributes
    ----------
    coef_ : ndarray of shape (p,)
        The coefficients. A categorical column has one for each dummy; ``fit_.coef()`` names them.
    intercept_ : float
        The intercept.
    lambda_ : float
        The strength used.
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

    _family = "gaussian"


@public
class PenGLMClassifier(PathClassifier, _PenGLM):
    """Penalised logistic regression for two classes, tuned by cross-validation.

    It takes the parameters of `PenGLMRegressor`. Random folds spread each class evenly.

    Attributes
    ----------
    classes_ : ndarray of shape (2,)
        The labels, sorted. The coefficients describe the log-odds of the second.
    coef_ : ndarray of shape (1, p)
        The coefficients. A categorical column has one for each dummy; ``fit_.coef()`` names them.
    intercept_ : ndarray of shape (1,)
        The intercept.
    lambda_, fit_, n_features_in_, feature_names_in_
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

    _family = "binomial"

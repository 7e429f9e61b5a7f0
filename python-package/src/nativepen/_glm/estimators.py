"""Penalised linear and logistic regression as scikit-learn estimators."""

import numbers
from typing import Any, ClassVar, Literal, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from sklearn.base import ClassifierMixin, RegressorMixin
from sklearn.metrics import accuracy_score, r2_score
from sklearn.utils.multiclass import check_classification_targets

from nativepen._glm.cv_fit import CVPenGLMFit
from nativepen._glm.fit import PenGLMFit
from nativepen._glm.functions import cross_validate, fit_path
from nativepen._glm.options import Convention, Family, Measure, Missing, Penalty, Prediction
from nativepen._inputs import Data
from nativepen._labels import ByColumn, Selection
from nativepen._results import Floats, public
from nativepen._sklearn import FIT_NAMES, FOLD_NAMES, PREDICT_NAMES, PenalizedEstimator

_PARAMETERS_FOR_TUNING = ("cv", "repeats", "type_measure", "s", "random_state")


class _PenGLM(PenalizedEstimator):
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

    def fit(
        self,
        X: Data,
        y: Data,
        sample_weight: Data | None = None,
        *,
        groups: Data | None = None,
        offset: Data | None = None,
        id: Data | None = None,
    ) -> Self:
        """Fit the model, choosing the strength by cross-validation unless it is one number.

        Parameters
        ----------
        X : array_like or DataFrame of shape (n, p)
            Predictors. Categorical and text columns of a data frame become dummies.
        y : array_like of shape (n,)
            Outcome.
        sample_weight : array_like of shape (n,), optional
            Non-negative weights of the rows.
        groups : array_like of shape (n,), optional
            Passed to the splitter `cv`. If `cv` is a number, it serves as `id`.
        offset : array_like of shape (n,), optional
            A known term of the linear predictor, which prediction then needs too.
        id : array_like of shape (n,), optional
            Rows with one id share a fold.

        Returns
        -------
        self
        """
        x, outcome = self._checked_data(X, y, sample_weight=sample_weight, groups=groups, offset=offset, id=id)
        self._check_outcome(outcome)
        arguments = self._path_options() | {"x": x, "y": outcome, "weights": sample_weight, "offset": offset}
        result: PenGLMFit | CVPenGLMFit
        if isinstance(self.strength, numbers.Real):
            result = fit_path(arguments | {"renamed": FIT_NAMES})
            chosen = result.lambda_[0]
        elif self.s not in (None, "lambda_min", "lambda_1se"):
            raise ValueError(f's is {self.s!r}, but must be "lambda_min" or "lambda_1se". A number goes in strength.')
        else:
            renamed = FIT_NAMES | FOLD_NAMES | ({"id": "groups"} if id is None and groups is not None else {})
            tuning = {"repeats": self.repeats, "type_measure": self.type_measure, "renamed": renamed}
            # Or a fold's grid would depend on its count of rows, and weights would differ from repeated rows.
            tuning["share_ratio"] = True
            result = cross_validate(arguments | self._folds(x, outcome, groups, id) | tuning)
            chosen = result._lambdas(self.s, None)
        self.fit_, self.lambda_ = result, float(chosen)
        self._record_features(x)
        coefficients = self._path._predict("coefficients", self.lambda_, None)
        self._record_coefficients(coefficients["a0"], coefficients["beta"].toarray().T)
        return self

    def _check_outcome(self, y: NDArray[Any]) -> None:
        """Raise the errors that scikit-learn expects in its own words."""

    def _record_coefficients(self, intercepts: Floats, coefficients: Floats) -> None:
        raise NotImplementedError

    def _path_options(self) -> dict[str, Any]:
        engine_names = {ours: theirs for theirs, ours in FIT_NAMES.items()}
        names = [name for name in _PenGLM._get_param_names() if name not in _PARAMETERS_FOR_TUNING]
        return {engine_names.get(name, name): getattr(self, name) for name in names} | {"family": self._family}

    @property
    def _path(self) -> PenGLMFit:
        return self.fit_.fit if isinstance(self.fit_, CVPenGLMFit) else self.fit_

    def _predict(self, X: Data, offset: Data | None, type: Prediction) -> NDArray[Any]:
        newx = self._checked_new_data(X, offset=offset)
        return self._path._predict_rows(newx, offset, type, self.lambda_, None, PREDICT_NAMES)[:, 0]


@public
class PenGLMRegressor(RegressorMixin, _PenGLM):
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

    def predict(self, X: Data, *, offset: Data | None = None) -> Floats:
        """Predict the mean of each row of `X`, given its `offset` if the fit had one."""
        return self._predict(X, offset, "response")

    def score(self, X: Data, y: Data, sample_weight: Data | None = None, *, offset: Data | None = None) -> float:
        """Give the R-squared of the predictions."""
        return float(r2_score(y, self.predict(X, offset=offset), sample_weight=sample_weight))

    def _record_coefficients(self, intercepts: Floats, coefficients: Floats) -> None:
        self.intercept_, self.coef_ = float(intercepts[0]), coefficients[0]


@public
class PenGLMClassifier(ClassifierMixin, _PenGLM):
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

    def decision_function(self, X: Data, *, offset: Data | None = None) -> Floats:
        """Give the log-odds of ``classes_[1]`` for each row of `X`, given its `offset` if the fit had one."""
        return self._predict(X, offset, "link")

    def predict(self, X: Data, *, offset: Data | None = None) -> NDArray[Any]:
        """Predict the likelier class of each row of `X`, given its `offset` if the fit had one."""
        return self._predict(X, offset, "class")

    def predict_proba(self, X: Data, *, offset: Data | None = None) -> Floats:
        """Give the probabilities of `classes_` for each row of `X`, given its `offset` if the fit had one."""
        probability = self._predict(X, offset, "response")
        return np.column_stack([1 - probability, probability])

    def score(self, X: Data, y: Data, sample_weight: Data | None = None, *, offset: Data | None = None) -> float:
        """Give the share of rows whose class is predicted correctly."""
        return float(accuracy_score(y, self.predict(X, offset=offset), sample_weight=sample_weight))

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.classifier_tags.multi_class = False
        return tags

    def _more_tags(self) -> dict[str, bool]:  # The tags, before scikit-learn 1.6.
        return {"binary_only": True}

    def _check_outcome(self, y: NDArray[Any]) -> None:
        labels = pd.unique(y[~pd.isna(y)])
        if len(labels) > 2:
            check_classification_targets(labels)
            raise ValueError(f"Only binary classification is supported. y has {len(labels)} classes.")

    def _record_coefficients(self, intercepts: Floats, coefficients: Floats) -> None:
        self.intercept_, self.coef_, self.classes_ = intercepts, coefficients, self._path.classes

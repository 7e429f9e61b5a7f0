"""Group penalties as scikit-learn estimators."""

import numbers
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from nativepen._cox import CoxBaseline
from nativepen._group.calls import cross_validate, fit_path
from nativepen._group.cv_fit import CVPenGroupFit
from nativepen._group.fit import PenGroupFit
from nativepen._group.options import Measure, Penalty, Structure
from nativepen._labels import ByColumn, Selection
from nativepen._options import Choice, Groups, Missing, Ties
from nativepen._results import public
from nativepen._sklearn.path import PathClassifier, PathEstimator, PathRegressor, PathSurvival


@dataclass(kw_only=True, eq=False, repr=False)
class _PenGroup(PathEstimator):
    _parameters_for_tuning = (*PathEstimator._parameters_for_tuning, "nlambda2")

    group: Groups | None = None
    penalty: Penalty = "grLasso"
    structure: Structure = "none"
    strength: ArrayLike | None = None
    lambda2: ArrayLike | None = None
    position: ByColumn | None = None
    l1_ratio: float = 1.0
    gamma: float | None = None
    tau: float = 1 / 3
    cv: Any = 10
    repeats: int = 1
    type_measure: Measure = "deviance"
    s: Choice = "lambda_min"
    nlambda: int = 100
    nlambda2: int = 7
    lambda_min_ratio: float | None = None
    group_multiplier: ByColumn | None = None
    unpenalized: Selection | None = None
    exclude: Selection | None = None
    standardize: bool = True
    threshold: float = 0.0
    dfmax: int | None = None
    gmax: int | None = None
    thresh: float = 1e-10
    maxit: int = 1000
    missing: Missing = "error"
    random_state: int | np.random.RandomState | None = None
    threads: int | None = None

    @property
    def lambda2_(self) -> float:
        """The strength of smoothing used."""
        return float(self._path.lambda2)

    def _is_tuned(self) -> bool:
        is_plain = self.lambda2 is None and isinstance(self.structure, str) and self.structure == "none"
        return not (isinstance(self.strength, numbers.Real) and (is_plain or isinstance(self.lambda2, numbers.Real)))

    def _fit_path(self, arguments: dict[str, Any]) -> PenGroupFit:
        return fit_path(arguments)

    def _cross_validate(self, arguments: dict[str, Any]) -> CVPenGroupFit:
        # Only the chosen fit is kept, so it is no news that the path beyond it saturates.
        return cross_validate(arguments | {"nlambda2": self.nlambda2, "warn": False})


@public
@dataclass(kw_only=True, eq=False, repr=False)
class PenGroupRegressor(PathRegressor, _PenGroup):
    """Linear or Poisson regression with a group penalty, tuned by cross-validation: `cv_pengroup` as an estimator.

    Parameters
    ----------
    family : {"gaussian", "poisson"}, default "gaussian"
        The distribution of `y`.
    strength, lambda2 : float or array_like, optional
        `pengroup`'s ``lambda_`` and ``lambda2``. If each that applies is one number, the model is fitted as it is.
        Otherwise cross-validation chooses among those given, or on the default grids.
    l1_ratio : float, default 1
        `pengroup`'s ``alpha``.
    s : {"lambda_min", "lambda_1se"}, default "lambda_min"
        Which choice to keep.
    cv, random_state
        As for `PenGLMRegressor`.
    repeats, type_measure, nlambda2
        As for `cv_pengroup`.
    group, penalty, structure, position, gamma, tau, nlambda, lambda_min_ratio, group_multiplier, standardize
        As for `pengroup`. `group` labels columns, unlike the ``groups`` of `fit`, which labels rows.
    unpenalized, exclude, threshold, dfmax, gmax, thresh, maxit, missing, threads
        As for `pengroup`.

    Attributes
    ----------
    lambda_, lambda2_ : float
        The strengths used.
    fit_ : CVPenGroupFit or PenGroupFit
        What `cv_pengroup` or `pengroup` returned.
    coef_, intercept_, n_features_in_, feature_names_in_
        As for `PenGLMRegressor`.

    Examples
    --------
    >>> from sklearn.datasets import load_diabetes
    >>> from nativepen import PenGroupRegressor
    >>> X, y = load_diabetes(return_X_y=True, as_frame=True)
    >>> model = PenGroupRegressor(group=[1, 1, 2, 2, 3, 3, 3, 3, 3, 3], strength=25).fit(X, y)
    >>> model.feature_names_in_[model.coef_ != 0].tolist()
    ['bmi', 'bp']
    """

    family: Literal["gaussian", "poisson"] = "gaussian"

    def _family_options(self, y: Any) -> dict[str, Any]:
        if self.family not in ("gaussian", "poisson"):
            raise ValueError(f'family is {self.family!r}, but must be "gaussian" or "poisson". See PenGroupClassifier.')
        return {}


@public
@dataclass(kw_only=True, eq=False, repr=False)
class PenGroupClassifier(PathClassifier, _PenGroup):
    """Logistic regression for two classes with a group penalty, tuned by cross-validation.

    It takes the parameters of `PenGroupRegressor`, but for ``family``. Its attributes are those of `PenGLMClassifier`,
    and ``lambda2_``.

    Examples
    --------
    >>> from nativepen import PenGroupClassifier, sim_pengroup
    >>> data = sim_pengroup(n=200, seed=1)
    >>> model = PenGroupClassifier(group=data.group, penalty="grMCP", structure="spline", lambda2=5, random_state=1)
    >>> model.fit(data.x, data.y).score(data.xtest, data.ytest) > 0.8
    True
    """

    def _family_options(self, y: Any) -> dict[str, Any]:
        return {"family": "binomial"}


@public
@dataclass(kw_only=True, eq=False, repr=False)
class PenGroupCox(PathSurvival, _PenGroup):
    """Cox's proportional-hazards model with a group penalty, tuned by cross-validation and scored by concordance.

    It takes the parameters of `PenGroupRegressor`, with `pengroup`'s ``cox_ties`` in place of ``family``. Its outcome,
    methods and attributes are those of `PenCox`, and it has ``lambda2_``.

    Examples
    --------
    >>> from nativepen import PenGroupCox, sim_penglm
    >>> data = sim_penglm(n=400, family="cox", seed=1)
    >>> model = PenGroupCox(group=[1 + j // 5 for j in range(20)], random_state=1).fit(data.x, data.y)
    >>> model.score(data.x, data.y) > 0.6
    True
    >>> model.predict_survival_function(data.x[:3], times=[0.5, 1]).shape
    (3, 2)
    """

    cox_ties: Ties = "breslow"

    def _baseline(self, data: dict[str, Any]) -> CoxBaseline:
        path: PenGroupFit = self._path
        return path._baseline(self.lambda_)

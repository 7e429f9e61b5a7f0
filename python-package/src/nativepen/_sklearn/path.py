"""Scikit-learn estimators that keep one fit of a path, at a strength that is given or cross-validated."""

from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import issparse
from sklearn.base import ClassifierMixin, RegressorMixin
from sklearn.metrics import accuracy_score, r2_score
from sklearn.utils.multiclass import check_classification_targets

from nativepen._cox import CoxBaseline
from nativepen._inputs import Container, Data, as_predictors
from nativepen._results import Floats
from nativepen._sklearn.base import FIT_NAMES, FOLD_NAMES, PREDICT_NAMES, PenalizedEstimator
from nativepen._sklearn.survival import SurvivalEstimator, events_of
from nativepen._survival import Outcome


class PathEstimator(PenalizedEstimator):
    """A subclass says whether it is tuned, and calls its own functions with the engine's arguments."""

    _parameters_for_tuning: ClassVar[tuple[str, ...]] = ("cv", "repeats", "type_measure", "s")
    repeats: int
    type_measure: str
    s: str | None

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
        return self._fit({"x": x, "y": outcome, "weights": sample_weight, "offset": offset}, outcome, groups, id)

    def _fit(self, data: dict[str, Any], target: Any, groups: Data | None, id: Data | None) -> Self:
        """Fit to the engine's `data`. A splitter sees `target` as y."""
        x, options = data["x"], self._engine_options(*self._parameters_for_tuning)
        arguments = options | self._family_options(data["y"]) | data
        if not self._is_tuned():
            result = self._fit_path(arguments | {"renamed": FIT_NAMES})
            chosen = result.lambda_[0]
        elif self.s not in (None, "lambda_min", "lambda_1se"):
            raise ValueError(f's is {self.s!r}, but must be "lambda_min" or "lambda_1se". A number goes in strength.')
        else:
            renamed = FIT_NAMES | FOLD_NAMES | ({"id": "groups"} if id is None and groups is not None else {})
            tuning = {"repeats": self.repeats, "type_measure": self.type_measure, "renamed": renamed}
            result = self._cross_validate(arguments | self._folds(x, target, groups, id) | tuning)
            chosen = result._lambdas(self.s, None)
        self._record_fit(result, float(chosen))
        self._record_features(x)
        path = self._path._predict("coefficients", self.lambda_, None, **self._blend())
        outputs = path["beta"] if isinstance(path["beta"], list) else [path["beta"]]
        self._record_coefficients(np.ravel(path["a0"]), np.vstack([beta.toarray().T for beta in outputs]))
        return self

    def _checked_predictors(self, X: Any, fewest_rows: int) -> Container:
        is_sparse_matrix = getattr(X, "ndim", None) == 2 and issparse(X)
        return as_predictors(X, "X") if is_sparse_matrix else super()._checked_predictors(X, fewest_rows)

    def _record_fit(self, result: Any, chosen: float) -> None:
        self.fit_, self.lambda_ = result, chosen

    def _is_tuned(self) -> bool:
        raise NotImplementedError

    def _fit_path(self, arguments: dict[str, Any]) -> Any:
        raise NotImplementedError

    def _cross_validate(self, arguments: dict[str, Any]) -> Any:
        raise NotImplementedError

    def _check_outcome(self, y: NDArray[Any]) -> None:
        """Raise the errors that scikit-learn expects in its own words."""

    def _family_options(self, y: Any) -> dict[str, Any]:
        """Give the options that depend on the outcome."""
        return {}

    def _blend(self) -> dict[str, Any]:
        """Give what, besides ``lambda_``, chooses the fit that is kept."""
        return {}

    def _record_coefficients(self, intercepts: Floats, coefficients: Floats) -> None:
        raise NotImplementedError

    @property
    def _path(self) -> Any:
        return getattr(self.fit_, "fit", self.fit_)

    def _predict(self, X: Data, offset: Data | None, type: str) -> NDArray[Any]:
        return self._predict_checked(self._checked_new_data(X, offset=offset), offset, type)

    def _predict_checked(self, X: Container, offset: Data | None, type: str) -> NDArray[Any]:
        values: NDArray[Any] = self._path._predict_rows(
            X, offset, type, self.lambda_, None, PREDICT_NAMES, **self._blend()
        )
        return values[..., 0]


class PathRegressor(RegressorMixin, PathEstimator):
    """Predicts means."""

    def predict(self, X: Data, *, offset: Data | None = None) -> Floats:
        """Predict the mean of each row of `X`, given its `offset` if the fit had one."""
        return self._predict(X, offset, "response")

    def score(self, X: Data, y: Data, sample_weight: Data | None = None, *, offset: Data | None = None) -> float:
        """Give the R-squared of the predictions."""
        return float(r2_score(y, self.predict(X, offset=offset), sample_weight=sample_weight))

    def _record_coefficients(self, intercepts: Floats, coefficients: Floats) -> None:
        self.intercept_ = float(intercepts[0]) if len(intercepts) == 1 else intercepts
        self.coef_ = coefficients[0] if len(coefficients) == 1 else coefficients


class PathClassifier(ClassifierMixin, PathEstimator):
    """Predicts classes."""

    @property
    def _takes_many_classes(self) -> bool:
        return False

    def decision_function(self, X: Data, *, offset: Data | None = None) -> Floats:
        """Give the linear predictor of each row of `X`: that of ``classes_[1]``, or with more classes one for each."""
        return self._predict(X, offset, "link")

    def predict(self, X: Data, *, offset: Data | None = None) -> NDArray[Any]:
        """Predict the likeliest class of each row of `X`, given its `offset` if the fit had one."""
        return self._predict(X, offset, "class")

    def predict_proba(self, X: Data, *, offset: Data | None = None) -> Floats:
        """Give the probabilities of `classes_` for each row of `X`, given its `offset` if the fit had one."""
        probability = self._predict(X, offset, "response")
        return probability if probability.ndim == 2 else np.column_stack([1 - probability, probability])

    def score(self, X: Data, y: Data, sample_weight: Data | None = None, *, offset: Data | None = None) -> float:
        """Give the share of rows whose class is predicted correctly."""
        return float(accuracy_score(y, self.predict(X, offset=offset), sample_weight=sample_weight))

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.classifier_tags.multi_class = self._takes_many_classes
        return tags

    def _more_tags(self) -> dict[str, bool]:  # The tags, before scikit-learn 1.6.
        return {"binary_only": not self._takes_many_classes}

    def _check_outcome(self, y: NDArray[Any]) -> None:
        labels = pd.unique(y[~pd.isna(y)])
        if len(labels) > 2:
            check_classification_targets(labels)
            if not self._takes_many_classes:
                raise ValueError(f"Only binary classification is supported. y has {len(labels)} classes.")

    def _record_coefficients(self, intercepts: Floats, coefficients: Floats) -> None:
        self.intercept_, self.coef_, self.classes_ = intercepts, coefficients, self._path.classes


class PathSurvival(SurvivalEstimator, PathEstimator):
    """Predicts Cox's risks and survival curves. A subclass gives the baseline hazard."""

    def fit(
        self,
        X: Data,
        y: Outcome,
        sample_weight: Data | None = None,
        *,
        groups: Data | None = None,
        offset: Data | None = None,
        id: Data | None = None,
        strata: Data | None = None,
    ) -> Self:
        """Fit the model, choosing the strength by cross-validation unless it is one number.

        Parameters
        ----------
        X : array_like, sparse matrix or DataFrame of shape (n, p)
            Predictors. Categorical and text columns of a data frame become dummies.
        y : structured array, DataFrame, (time, event) or (start, stop, event)
            Outcome. scikit-learn's searches cannot split a tuple.
        sample_weight : array_like of shape (n,), optional
            Non-negative weights of the rows.
        groups : array_like of shape (n,), optional
            Passed to the splitter `cv`. If `cv` is a number, it serves as `id`.
        offset : array_like of shape (n,), optional
            A known term of the linear predictor, which prediction then needs too.
        id : array_like of shape (n,), optional
            Rows with one id, such as a patient's spells, share a fold.
        strata : array_like of shape (n,), optional
            Each stratum has a baseline hazard of its own. Survival curves then need strata too.

        Returns
        -------
        self
        """
        x = self._checked_survival_data(
            X, y, sample_weight=sample_weight, groups=groups, offset=offset, id=id, strata=strata
        )
        data = {"x": x, "y": y, "weights": sample_weight, "offset": offset, "strata": strata}
        self._fit(data, events_of(y), groups, id)
        self.baseline_ = self._baseline(data)
        self.unique_times_ = self.baseline_.event_times
        return self

    def predict_survival_function(
        self, X: Data, times: ArrayLike | None = None, *, offset: Data | None = None, strata: Data | None = None
    ) -> Floats:
        """Give the probability that each row of `X` outlives each of `times` (by default ``unique_times_``)."""
        risks = self._risks(self._checked_new_data(X, offset=offset, strata=strata), offset)
        curves: Floats = self.baseline_._curves(risks, times, strata, {"newstrata": "strata"})["surv"]
        return curves

    def score(
        self,
        X: Data,
        y: Outcome,
        sample_weight: Data | None = None,
        *,
        offset: Data | None = None,
        strata: Data | None = None,
    ) -> float:
        """Give the concordance (Harrell's C) of the predicted risks with `y`: with `strata`, of pairs within one."""
        return self._concordance(X, y, sample_weight, offset, strata)

    def _family_options(self, y: Any) -> dict[str, Any]:
        return {"family": "cox"}

    def _baseline(self, data: dict[str, Any]) -> CoxBaseline:
        """Give the baseline of the fit that was kept, from the x, y, weights, offset and strata that made it."""
        raise NotImplementedError

    def _risks(self, X: Container, offset: Data | None) -> Floats:
        return self._predict_checked(X, offset, "link")

    def _record_coefficients(self, intercepts: Floats, coefficients: Floats) -> None:
        self.intercept_, self.coef_ = 0.0, coefficients[0]

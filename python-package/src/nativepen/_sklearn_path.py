"""Scikit-learn estimators that keep one fit of a path, at a strength that is given or cross-validated."""

from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import ClassifierMixin, RegressorMixin
from sklearn.metrics import accuracy_score, r2_score
from sklearn.utils.multiclass import check_classification_targets

from nativepen._inputs import Data
from nativepen._results import Floats
from nativepen._sklearn import FIT_NAMES, FOLD_NAMES, PREDICT_NAMES, PenalizedEstimator


class PathEstimator(PenalizedEstimator):
    """A subclass says whether it is tuned, and calls its own functions with the engine's arguments."""

    _parameters_for_tuning: ClassVar[tuple[str, ...]] = ("cv", "repeats", "type_measure", "s", "random_state")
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
        arguments = self._path_options() | {"x": x, "y": outcome, "weights": sample_weight, "offset": offset}
        if not self._is_tuned():
            result = self._fit_path(arguments | {"renamed": FIT_NAMES})
            chosen = result.lambda_[0]
        elif self.s not in (None, "lambda_min", "lambda_1se"):
            raise ValueError(f's is {self.s!r}, but must be "lambda_min" or "lambda_1se". A number goes in strength.')
        else:
            renamed = FIT_NAMES | FOLD_NAMES | ({"id": "groups"} if id is None and groups is not None else {})
            tuning = {"repeats": self.repeats, "type_measure": self.type_measure, "renamed": renamed}
            result = self._cross_validate(arguments | self._folds(x, outcome, groups, id) | tuning)
            chosen = result._lambdas(self.s, None)
        self.fit_, self.lambda_ = result, float(chosen)
        self._record_features(x)
        coefficients = self._path._predict("coefficients", self.lambda_, None)
        self._record_coefficients(coefficients["a0"], coefficients["beta"].toarray().T)
        return self

    def _is_tuned(self) -> bool:
        raise NotImplementedError

    def _fit_path(self, arguments: dict[str, Any]) -> Any:
        raise NotImplementedError

    def _cross_validate(self, arguments: dict[str, Any]) -> Any:
        raise NotImplementedError

    def _check_outcome(self, y: NDArray[Any]) -> None:
        """Raise the errors that scikit-learn expects in its own words."""

    def _record_coefficients(self, intercepts: Floats, coefficients: Floats) -> None:
        raise NotImplementedError

    def _options_of(self, base: type["PathEstimator"]) -> dict[str, Any]:
        """Give the parameters of `base` that are not for tuning, by the engine's names."""
        engine_names = {ours: theirs for theirs, ours in FIT_NAMES.items()}
        names = [name for name in base._get_param_names() if name not in self._parameters_for_tuning]
        return {engine_names.get(name, name): getattr(self, name) for name in names}

    def _path_options(self) -> dict[str, Any]:
        raise NotImplementedError

    @property
    def _path(self) -> Any:
        return getattr(self.fit_, "fit", self.fit_)

    def _predict(self, X: Data, offset: Data | None, type: str) -> NDArray[Any]:
        newx = self._checked_new_data(X, offset=offset)
        values: NDArray[Any] = self._path._predict_rows(newx, offset, type, self.lambda_, None, PREDICT_NAMES)
        return values[:, 0]


class PathRegressor(RegressorMixin, PathEstimator):
    """Predicts means."""

    def predict(self, X: Data, *, offset: Data | None = None) -> Floats:
        """Predict the mean of each row of `X`, given its `offset` if the fit had one."""
        return self._predict(X, offset, "response")

    def score(self, X: Data, y: Data, sample_weight: Data | None = None, *, offset: Data | None = None) -> float:
        """Give the R-squared of the predictions."""
        return float(r2_score(y, self.predict(X, offset=offset), sample_weight=sample_weight))

    def _record_coefficients(self, intercepts: Floats, coefficients: Floats) -> None:
        self.intercept_, self.coef_ = float(intercepts[0]), coefficients[0]


class PathClassifier(ClassifierMixin, PathEstimator):
    """Predicts one of two classes."""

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

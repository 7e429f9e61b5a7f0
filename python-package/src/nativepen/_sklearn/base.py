"""The base of every estimator: its names for things, its checks of X and y, and its folds."""

import inspect
import numbers
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, is_classifier
from sklearn.model_selection import check_cv
from sklearn.utils.validation import check_array, check_is_fitted, check_random_state, column_or_1d

from nativepen._inputs import Container, as_container, index_mismatch
from nativepen._marshal import as_float
from nativepen._warnings import warn

# The engine's name for an argument, and scikit-learn's.
FIT_NAMES = {
    "x": "X",
    "weights": "sample_weight",
    "alpha": "l1_ratio",
    "lambda_": "strength",
    "intercept": "fit_intercept",
}
FOLD_NAMES = {"nfolds": "cv", "foldid": "cv", "seed": "random_state"}
PREDICT_NAMES = {"newx": "X", "newoffset": "offset"}
_ENGINE_NAMES = {ours: theirs for theirs, ours in FIT_NAMES.items()}

# scikit-learn 1.6 renamed this option. The engine makes the check, since it can name the column.
_FINITE = next(name for name in inspect.signature(check_array).parameters if name.endswith("_all_finite"))


class PenalizedEstimator(BaseEstimator):
    """Base of the estimators, whose parameters include ``cv`` and ``random_state``."""

    cv: Any
    random_state: Any

    def __new__(cls, *_: Any, **params: Any) -> Self:
        _refuse_alpha(cls, params)
        estimator: Self = super().__new__(cls)
        return estimator

    def set_params(self, **params: Any) -> Self:
        """Set parameters by name, and return the estimator."""
        _refuse_alpha(type(self), params)
        super().set_params(**params)
        return self

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "fit_")

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True  # An estimator that needs dense columns makes a copy.
        return tags

    def _engine_options(self, *left_out: str) -> dict[str, Any]:
        """Give the parameters by the engine's names, without any that a user's subclass has added."""
        ours: Any = next(cls for cls in type(self).__mro__ if cls.__module__ == "nativepen")
        names = [name for name in ours._get_param_names() if name not in (*left_out, "random_state")]
        return {_ENGINE_NAMES.get(name, name): getattr(self, name) for name in names}

    def _require_outcome(self, y: Any) -> None:
        if y is None:
            raise ValueError(f"{type(self).__name__} requires y to be passed, but the target y is None.")

    def _checked_data(self, X: Any, y: Any, **by_row: Any) -> tuple[Container, NDArray[Any]]:
        self._require_outcome(y)
        warn_of_indexes(X=X, y=y, **by_row)
        return self._checked_predictors(X, fewest_rows=2), column_or_1d(as_container(y, "y"), warn=True)

    def _checked_new_data(self, X: Any, **by_row: Any) -> Container:
        check_is_fitted(self)
        warn_of_indexes(X=X, **by_row)
        checked = self._checked_predictors(X, fewest_rows=1)
        if not isinstance(checked, pd.DataFrame) and checked.shape[1] != self.n_features_in_:
            raise ValueError(
                f"X has {checked.shape[1]} features, but {type(self).__name__} is expecting "
                f"{self.n_features_in_} features as input."
            )
        return checked

    def _checked_predictors(self, X: Any, fewest_rows: int) -> Container:
        """Hold arrays to scikit-learn's rules. Data frames go to the engine as they are, categoricals and all."""
        container = as_container(X, "X")
        if isinstance(container, pd.DataFrame):
            return container
        if container.dtype == object:
            container = _with_floats(np.where(pd.isna(container), np.nan, container))
        options = {_FINITE: False, "ensure_min_samples": fewest_rows}
        array: NDArray[Any] = check_array(container, input_name="X", estimator=self, **options)
        return array

    def _record_features(self, X: Container) -> None:
        self.n_features_in_: int = X.shape[1]
        if isinstance(X, pd.DataFrame) and all(isinstance(label, str) for label in X.columns):
            self.feature_names_in_ = X.columns.to_numpy(dtype=object)
        elif hasattr(self, "feature_names_in_"):
            del self.feature_names_in_

    def _folds(self, X: Container, y: NDArray[Any], groups: Any, id: Any) -> dict[str, Any]:
        """Give the engine's arguments for the folds that ``cv`` asks for."""
        if not (self.cv is None or isinstance(self.cv, numbers.Number | str)):
            splits = check_cv(self.cv, y, classifier=is_classifier(self)).split(X, y, groups)
            return {"foldid": _partition(splits, len(y)), "id": id}
        if groups is not None and id is not None:
            raise ValueError("When cv is a number, groups and id both keep rows in one fold. Pass only one of them.")
        return {"nfolds": self.cv, "seed": self._seed(), "id": groups if id is None else id}

    def _seed(self) -> Any:
        if isinstance(self.random_state, numbers.Integral):
            return self.random_state
        return check_random_state(self.random_state).randint(np.iinfo(np.int32).max)


def _with_floats(objects: Any) -> Any:
    """Round the integers among objects, since scikit-learn fails on one that no float can hold."""
    return np.frompyfunc(lambda item: as_float(item) if isinstance(item, int) else item, 1, 1)(objects)


def _refuse_alpha(cls: type[PenalizedEstimator], params: dict[str, Any]) -> None:
    if "alpha" in params:
        has_mix = "l1_ratio" in inspect.signature(cls.__init__).parameters
        raise ValueError(
            f"{cls.__name__} has no alpha, since glmnet and scikit-learn mean different things by it. Use "
            + ("l1_ratio for the mix of lasso and ridge (glmnet's alpha), or " if has_mix else "")
            + "strength for the size of the penalty (scikit-learn's alpha)."
        )


def warn_of_indexes(**by_row: Any) -> None:
    """Warn of pandas arguments whose rows have different labels."""
    if mismatch := index_mismatch(by_row):
        warn(f"{mismatch} They were paired by position.")


def _partition(splits: Any, rows: int) -> NDArray[np.int32]:
    """Label each row with the split that holds it out."""
    foldid = np.zeros(rows, dtype=np.int32)
    times_held_out = np.zeros(rows, dtype=np.int32)
    positions = np.arange(rows)
    for fold, (train, test) in enumerate(splits):
        train, test = positions[train], positions[test]
        if not np.array_equal(np.sort(np.concatenate([train, test])), positions):
            raise ValueError(
                f"cv: the training set of split {fold} is not all the rows outside its test set. "
                "Use a splitter such as KFold or GroupKFold, or tune strength with GridSearchCV."
            )
        foldid[test] = fold
        times_held_out[test] += 1
    if (times_held_out != 1).any():
        row = np.flatnonzero(times_held_out != 1)[0]
        raise ValueError(
            f"cv: the test sets must hold each row once, but row {row} is in {times_held_out[row]} of them. "
            "Use a splitter such as KFold or GroupKFold, a number with repeats, or tune strength with GridSearchCV."
        )
    return foldid

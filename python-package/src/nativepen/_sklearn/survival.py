"""What the scikit-learn estimators of survival share."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from nativepen._inputs import Container, Data
from nativepen._results import Floats
from nativepen._sklearn.base import PenalizedEstimator, warn_of_indexes
from nativepen._survival import Outcome, concordance_by_position, outcome_parts


class SurvivalEstimator(PenalizedEstimator):
    """Base of the estimators whose outcome is a censored time. A subclass fits, and gives risks and curves."""

    def predict(self, X: Data, *, offset: Data | None = None) -> Floats:
        """Give a risk for each row of `X`: its linear predictor, which is higher for earlier events."""
        return self._risks(self._checked_new_data(X, offset=offset), offset)

    def predict_survival_function(
        self, X: Data, times: ArrayLike | None = None, *, offset: Data | None = None
    ) -> Floats:
        """Give the probability that each row of `X` outlives each of `times` (by default ``unique_times_``)."""
        return self._curves(self._checked_new_data(X, offset=offset), times, offset)

    def score(self, X: Data, y: Outcome, sample_weight: Data | None = None, *, offset: Data | None = None) -> float:
        """Give the concordance (Harrell's C) of the predicted risks with `y`."""
        return self._concordance(X, y, sample_weight, offset, None)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.required = True
        return tags

    def _more_tags(self) -> dict[str, bool]:  # The tags, before scikit-learn 1.6.
        return {"requires_y": True}

    def _checked_survival_data(self, X: Any, y: Any, **by_row: Any) -> Container:
        self._require_outcome(y)
        warn_of_indexes(X=X, **outcome_parts(y), **by_row)
        return self._checked_predictors(X, fewest_rows=2)

    def _concordance(
        self, X: Data, y: Outcome, weights: Data | None, offset: Data | None, strata: Data | None
    ) -> float:
        warn_of_indexes(X=X, **outcome_parts(y), sample_weight=weights, strata=strata)
        risks = self.predict(X, offset=offset)
        return concordance_by_position(y, risks, weights, strata, {"risk": "X", "weights": "sample_weight"})

    def _risks(self, X: Container, offset: Data | None) -> Floats:
        raise NotImplementedError

    def _curves(self, X: Container, times: ArrayLike | None, offset: Data | None) -> Floats:
        raise NotImplementedError


def events_of(y: Any) -> Any:
    """Give what a splitter sees as y: the status, on which it can stratify, if that is plain from names or types."""
    if isinstance(y, tuple):
        return y[-1]
    if isinstance(y, np.ndarray) and y.dtype.names is not None:
        y = pd.DataFrame(y)
    if not isinstance(y, pd.DataFrame):
        return y
    named = y.loc[:, [str(label).lower() in ("status", "event") for label in y.columns]]
    status = named if named.shape[1] == 1 else y.select_dtypes([bool, "boolean"])
    return status.iloc[:, 0].to_numpy() if status.shape[1] == 1 else y

"""Sparse multiple regulation testing as a scikit-learn estimator."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from sklearn.utils.validation import check_is_fitted

from nativepen._engine import call_engine
from nativepen._inputs import Container, Data, as_container
from nativepen._options import Missing
from nativepen._results import Floats, public
from nativepen._sklearn.base import PenalizedEstimator, warn_of_indexes
from nativepen._smrt.functions import fit_smrt
from nativepen._smrt.options import Penalty, Prediction
from nativepen._smrt.outcomes import Limits, Links, Outcomes, as_limits, indexed_parts, split_outcomes

_FIT_NAMES = {"x": "X", "z": "X", "lambda_": "strength", "seed": "random_state"}
_PREDICT_NAMES = {"newx": "X", "newz": "X"}


@public
@dataclass(kw_only=True, eq=False, repr=False)
class SMRT(PenalizedEstimator):
    """Sparse transformation models of several outcomes: `smrt` as a scikit-learn estimator, scored by concordance.

    Parameters
    ----------
    strength : float or array_like, optional
        `smrt`'s ``lambda_``. One number is fitted as it is; otherwise the modified BIC chooses.
    unpenalized : label or list of labels, optional
        The columns of X that are covariates, `smrt`'s ``z``. An array's labels are its positions.
    random_state : int or RandomState, optional
        Fixes the resamples. An integer gives those of `smrt` with that ``seed``.
    nperturb, nperm : int, default 1000
        As for `smrt`. They serve only errors and tests, so set them to 0 in a search.
    penalty, bic_penalty, link, loq, perm_retune, thresh, missing, threads
        As for `smrt`.

    Attributes
    ----------
    coef_ : ndarray of shape (M, n_columns)
        Each outcome's coefficients, covariates included, in the order of X. A categorical column has one for each
        dummy.
    intercept_ : ndarray of shape (M,)
        Always 0: the thresholds in ``fit_.theta`` take its place.
    lambda_ : ndarray of shape (M,)
        The strength used for each outcome. They differ only for "alasso".
    fit_ : SMRTFit
        What `smrt` returned. Give it to `smrt_test`.
    n_features_in_, feature_names_in_
        As for `PenGLMRegressor`.

    Examples
    --------
    >>> import pandas as pd
    >>> from sklearn.model_selection import cross_val_score
    >>> from nativepen import SMRT, sim_smrt
    >>> data = sim_smrt(n=1000, seed=1)
    >>> bool(cross_val_score(SMRT(nperturb=0, nperm=0), data.x, pd.DataFrame(data.y), cv=3).mean() > 0.65)
    True
    """

    penalty: Penalty = "hlasso"
    strength: ArrayLike | None = None
    bic_penalty: float | None = None
    link: Links = "logit"
    loq: Limits | None = None
    unpenalized: Hashable | Sequence[Hashable] | None = None
    nperturb: int = 1000
    nperm: int = 1000
    perm_retune: bool = False
    thresh: float = 1e-7
    missing: Missing = "error"
    random_state: int | np.random.RandomState | None = None
    threads: int | None = None

    def fit(self, X: Data, y: Outcomes) -> Self:
        """Fit the outcomes `y`, which are as for `smrt`. scikit-learn's splitters cannot take a dict or `Censored`."""
        self._require_outcome(y)
        outcomes = split_outcomes(y)
        warn_of_indexes(X=X, **indexed_parts(outcomes))
        x = self._checked_predictors(X, fewest_rows=2)
        labels = x.columns if isinstance(x, pd.DataFrame) else pd.RangeIndex(x.shape[1])
        is_covariate = self._find_covariates(labels)
        options = self._engine_options("unpenalized")
        options |= {"x": x, "y": y, "z": None, "seed": self._seed(), "renamed": _FIT_NAMES}
        if is_covariate.any():
            frame = _labelled(x, labels)
            options |= {"x": frame.loc[:, ~is_covariate], "z": frame.loc[:, is_covariate]}
        fit = self.fit_ = fit_smrt(options)

        widths = np.zeros(len(labels), dtype=int)
        widths[~is_covariate] = fit.schema["widths"]
        widths[is_covariate] = fit.z_schema["widths"] if fit.z_schema else 0
        in_gamma = np.repeat(is_covariate, widths)
        self.coef_ = np.empty((len(outcomes), len(in_gamma)))
        self.coef_[:, ~in_gamma], self.coef_[:, in_gamma] = fit.beta.T, fit.gamma.T
        self.intercept_, self.lambda_ = np.zeros(len(outcomes)), fit.lambda_bic.copy()
        self._labels, self._is_named = labels, isinstance(x, pd.DataFrame)
        is_table = isinstance(y, Mapping) or (
            outcomes[0].kind in ("plain", "ordered") and as_container(y, "y").ndim == 2
        )
        self._is_vector = not is_table
        self._record_features(x)
        return self

    def predict(self, X: Data) -> NDArray[Any]:
        """Predict each outcome's median: rows by outcomes, or a vector if `y` was one."""
        check_is_fitted(self)
        medians = [self._predict(X, "median", outcome) for outcome in self.fit_.outcomes]
        return medians[0] if self._is_vector else np.column_stack(medians)

    def predict_link(self, X: Data) -> Floats:
        """Give the linear predictors, rows by outcomes. They are higher for higher values."""
        return self._predict(X, "link")

    def predict_distribution(self, X: Data, outcome: Hashable | None = None, *, cumulative: bool = False) -> Floats:
        """Give the chance that `outcome` (by default the first) is at, or at or below, each of its ``fit_.values``."""
        return self._predict(X, "cdf" if cumulative else "prob", outcome)

    def score(self, X: Data, y: Outcomes, sample_weight: None = None) -> float:
        """Give the mean over outcomes of the concordance: how often two rows of known order are predicted in it.

        `sample_weight` must be None. It is there because a pipeline that routes metadata always passes it.
        """
        _refuse_weights(sample_weight)
        link, outcomes = self.predict_link(X), split_outcomes(y)
        warn_of_indexes(X=X, **indexed_parts(outcomes))
        by_label = {outcome.label: outcome for outcome in outcomes}
        if len(outcomes) == len(by_label) and by_label.keys() == set(self.fit_.outcomes):
            outcomes = [by_label[label] for label in self.fit_.outcomes]
        if len(outcomes) == len(self.fit_.outcomes):
            outcomes = [
                outcome._replace(label=label).ordered_as(self.fit_.values[label])
                for outcome, label in zip(outcomes, self.fit_.outcomes, strict=True)
            ]
        converted = [outcome.as_value() for outcome in outcomes]
        arguments = {"eta": link, "y": converted, "loq": as_limits(self.loq), "renamed": {"eta": "X"}}
        return float(call_engine("smrt_concordance", arguments)["mean"])

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.required = tags.target_tags.multi_output = True
        return tags

    def _more_tags(self) -> dict[str, bool]:  # The tags, before scikit-learn 1.6.
        return {"requires_y": True, "multioutput": True}

    def _find_covariates(self, labels: "pd.Index[Any]") -> NDArray[np.bool_]:
        given: Any = () if self.unpenalized is None else self.unpenalized
        wanted = list(given) if pd.api.types.is_list_like(given) else [given]
        for label in wanted:
            if isinstance(label, bool | np.bool_) or label not in labels:
                raise ValueError(f"unpenalized: {label!r} is not the label of a column of X.")
        return np.asarray(labels.isin(wanted))

    def _predict(self, X: Data, type: Prediction, outcome: Hashable | None = None) -> NDArray[Any]:
        x = self._checked_new_data(X)
        if self.fit_.z_schema is None:
            return self.fit_._predict(type, x, None, outcome, _PREDICT_NAMES)
        # Predictors and covariates each find their columns by name.
        frame = x if self._is_named and isinstance(x, pd.DataFrame) else _labelled(x, self._labels)
        return self.fit_._predict(type, frame, frame, outcome, _PREDICT_NAMES)


def _labelled(x: Container, labels: "pd.Index[Any]") -> pd.DataFrame:
    if x.shape[1] != len(labels):
        raise ValueError(f"X has {x.shape[1]} features, but SMRT is expecting {len(labels)} features as input.")
    return pd.DataFrame(as_container(x, "X")).set_axis(labels, axis="columns")


def _refuse_weights(sample_weight: object) -> None:
    if sample_weight is not None:
        raise ValueError("sample_weight: SMRT is fitted and scored without weights.")

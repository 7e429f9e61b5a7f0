"""The proportional-odds model as a scikit-learn estimator."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from nativepen._inputs import Container, Data
from nativepen._labels import ByColumn, Selection
from nativepen._odds.functions import fit_odds
from nativepen._odds.options import Criterion, Init, Method, Penalty
from nativepen._options import Missing
from nativepen._results import Floats, public
from nativepen._sklearn.base import PREDICT_NAMES
from nativepen._sklearn.survival import SurvivalEstimator
from nativepen._survival import Outcome

_RENAMED = {"x": "X", "lambda_": "strength", "seed": "random_state"}


@public
@dataclass(kw_only=True, eq=False, repr=False)
class PenOdds(SurvivalEstimator):
    """The penalised proportional-odds survival model: `penodds` as a scikit-learn estimator, scored by concordance.

    Parameters
    ----------
    strength : float or array_like, optional
        `penodds`'s ``lambda_``. One number is fitted as it is; otherwise `criterion` chooses.
    random_state : int or RandomState, optional
        Fixes the draws of ``method="sampling"``. An integer gives those of `penodds` with that ``seed``.
    penalty, criterion, init, nlambda, lambda_min_ratio, penalty_factor, unpenalized, exclude, standardize
        As for `penodds`.
    method, nsim, missing, thresh, maxit, threads
        As for `penodds`.

    Attributes
    ----------
    coef_ : ndarray of shape (p,)
        The coefficients. A categorical column has one for each dummy; ``fit_.coef()`` names them.
    intercept_ : float
        Always 0: the baseline takes its place.
    lambda_ : float
        The strength used.
    unique_times_ : ndarray
        The event times, at which the survival curves step.
    fit_ : PenOddsFit
        What `penodds` returned.
    n_features_in_, feature_names_in_
        As for `PenGLMRegressor`.

    Examples
    --------
    >>> from sklearn.model_selection import cross_val_score
    >>> from nativepen import PenOdds, sim_penodds
    >>> data = sim_penodds(n=1000, seed=1)
    >>> bool(cross_val_score(PenOdds(), data.x, data.y, cv=3).mean() > 0.65)
    True
    """

    penalty: Penalty = "adaptive"
    criterion: Criterion = "bic"
    init: Init = "auto"
    strength: ArrayLike | None = None
    nlambda: int = 100
    lambda_min_ratio: float | None = None
    penalty_factor: ByColumn | None = None
    unpenalized: Selection | None = None
    exclude: Selection | None = None
    standardize: bool = True
    method: Method = "auto"
    nsim: int = 2000
    missing: Missing = "error"
    thresh: float = 1e-7
    maxit: int = 50
    random_state: int | np.random.RandomState | None = None
    threads: int | None = None

    def fit(self, X: Data, y: Outcome, *, offset: Data | None = None) -> Self:
        """Fit the model, choosing the strength by `criterion` unless it is one number.

        Parameters
        ----------
        X : array_like or DataFrame of shape (n, p)
            Predictors. Categorical and text columns of a data frame become dummies.
        y : structured array, DataFrame or (time, event)
            As for `penodds`. scikit-learn's splitters cannot take the pair.
        offset : array_like of shape (n,), optional
            A known term of the linear predictor, which prediction then needs too.

        Returns
        -------
        self
        """
        x = self._checked_survival_data(X, y, offset=offset)
        options = self._engine_options() | {"seed": self._seed() if self.method == "sampling" else None}
        self.fit_ = fit_odds(options | {"x": x, "y": y, "offset": offset, "renamed": _RENAMED})
        self.coef_, self.intercept_ = self.fit_.beta[:, self.fit_.index].copy(), 0.0
        self.lambda_, self.unique_times_ = self.fit_.lambda_best, self.fit_.baseline["time"]
        self._record_features(x)
        return self

    def _risks(self, X: Container, offset: Data | None) -> Floats:
        return self.fit_._predict_rows("link", X, {"newoffset": offset}, PREDICT_NAMES)

    def _curves(self, X: Container, times: ArrayLike | None, offset: Data | None) -> Floats:
        return self.fit_._predict_rows("survival", X, {"times": times, "newoffset": offset}, PREDICT_NAMES)

"""The discrete-time frailty model as a scikit-learn estimator."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from nativepen._discnet.functions import fit_frailty
from nativepen._discnet.options import ALPHAS, RIDGES, Criterion, Link, Method, Tune
from nativepen._inputs import Container, Data
from nativepen._labels import ByColumn, Selection
from nativepen._options import Groups, Missing
from nativepen._results import Floats, public
from nativepen._sklearn.base import FOLD_NAMES, PREDICT_NAMES
from nativepen._sklearn.survival import SurvivalEstimator, events_of
from nativepen._survival import Outcome

_RENAMED = {"x": "X", "alpha": "l1_ratio", "lambda_": "strength", "fold_unit": "groups", **FOLD_NAMES}


@public
@dataclass(kw_only=True, eq=False, repr=False)
class Discnet(SurvivalEstimator):
    """Discrete-time frailty survival: `discnet` as a scikit-learn estimator, scored by concordance.

    Parameters
    ----------
    l1_ratio : float or array_like
        `discnet`'s ``alpha``.
    strength : float or array_like, optional
        `discnet`'s ``lambda_``. One number is fitted as it is; otherwise `tune` chooses, or BIC among those given.
    cv : int or cross-validation splitter, default 10
        The folds for ``criterion="cv"``. A splitter must keep each id whole, and hold each row out once.
    random_state : int or RandomState, optional
        Fixes the permutations and the folds. An integer gives those of `discnet` with that ``seed``.
    link, group, nu_s, tune, criterion, refit, penalty_factor, unpenalized, exclude, sigma2, nperm, perm_quantile
        As for `discnet`.
    nlambda, lambda_min_ratio, dfmax, repeats, standardize, thresh, missing, threads
        As for `discnet`.

    Attributes
    ----------
    coef_, intercept_ : ndarray of shape (p,), float
        The refit's. A categorical column has a coefficient for each dummy; ``fit_.coef()`` names them.
    lambda_, l1_ratio_, nu_s_, sigma2_ : float
        The chosen penalties, and the refit's frailty variance.
    unique_times_ : ndarray
        The periods, at whose ends the survival curves step.
    fit_ : DiscnetFit
        What `discnet` returned.
    n_features_in_, feature_names_in_
        As for `PenGLMRegressor`.

    Examples
    --------
    >>> from sklearn.model_selection import cross_val_score
    >>> from nativepen import Discnet, sim_discnet
    >>> data = sim_discnet(n=300, p=10, seed=1)
    >>> bool(cross_val_score(Discnet(l1_ratio=1, random_state=1), data.x, data.y, cv=3).mean() > 0.85)
    True
    """

    link: Link = "logit"
    l1_ratio: ArrayLike = ALPHAS
    strength: ArrayLike | None = None
    group: Groups | None = None
    nu_s: ArrayLike = RIDGES
    tune: Tune = "perm"
    criterion: Criterion = "bic"
    refit: Method = "pql"
    penalty_factor: ByColumn | None = None
    unpenalized: Selection | None = None
    exclude: Selection | None = None
    sigma2: float | None = None
    nperm: int = 500
    perm_quantile: float = 0.5
    nlambda: int = 50
    lambda_min_ratio: float = 0.05
    dfmax: int | None = None
    cv: Any = 10
    repeats: int = 1
    standardize: bool = True
    thresh: float = 1e-7
    missing: Missing = "error"
    random_state: int | np.random.RandomState | None = None
    threads: int | None = None

    def fit(
        self,
        X: Data,
        y: Outcome,
        *,
        id: Data | None = None,
        subject: Data | None = None,
        offset: Data | None = None,
        groups: Data | None = None,
        **unsupported: None,
    ) -> Self:
        """Tune the penalties, select columns and refit them.

        Parameters
        ----------
        X : array_like or DataFrame of shape (n, p)
            Predictors. Categorical and text columns of a data frame become dummies.
        y : structured array, DataFrame or tuple
            As for `discnet`. scikit-learn's splitters cannot take a tuple.
        id, subject : array_like of shape (n,), optional
            As for `discnet`: rows with one id share a frailty, and one subject's spells must not overlap.
        offset : array_like of shape (n,), optional
            A known term of the linear predictor, which prediction then needs too.
        groups : array_like of shape (n,), optional
            For ``criterion="cv"``, rows to keep in one fold: by default the ids. They do not share a frailty.
        **unsupported
            Refused. The model has no ``sample_weight``, and naming one here would tell scikit-learn that it had.

        Returns
        -------
        self
        """
        if unsupported.pop("sample_weight", None) is not None:
            raise TypeError("sample_weight: Discnet has no case weights. Leave it out.")
        if unsupported:
            raise TypeError(f"{next(iter(unsupported))}: there is no such argument.")
        x = self._checked_survival_data(X, y, id=id, subject=subject, offset=offset, groups=groups)
        options = self._engine_options("cv") | {"renamed": _RENAMED}
        if self.criterion == "cv":
            options |= self._fold_options(x, y, groups, subject if id is None else id)
        options["seed"] = self._seed()
        self.fit_ = fit_frailty(options | {"x": x, "y": y, "id": id, "subject": subject, "offset": offset})
        self.coef_, self.intercept_ = self.fit_.refit["beta"].copy(), self.fit_.refit["a0"]
        self.lambda_, self.l1_ratio_, self.nu_s_ = self.fit_.lambda_opt, self.fit_.alpha, self.fit_.nu_s
        self.sigma2_, self.unique_times_ = self.fit_.refit["sigma2"], np.arange(1.0, self.fit_.nperiods + 1)
        self._record_features(x)
        return self

    def _fold_options(self, X: Container, y: Any, groups: Data | None, id: Data | None) -> dict[str, Any]:
        folds = self._folds(X, events_of(y), id if groups is None else groups, None)
        return {"foldid": folds["foldid"]} if "foldid" in folds else {"nfolds": folds["nfolds"], "fold_unit": groups}

    def _risks(self, X: Container, offset: Data | None) -> Floats:
        return self.fit_._predict_rows(X, {"newoffset": offset}, renamed=PREDICT_NAMES)

    def _curves(self, X: Container, times: ArrayLike | None, offset: Data | None) -> Floats:
        return self.fit_._predict_rows(X, {"times": times, "newoffset": offset}, type="survival", renamed=PREDICT_NAMES)

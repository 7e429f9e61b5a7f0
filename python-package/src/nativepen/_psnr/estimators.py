"""The regression of outcomes in stages as a scikit-learn classifier."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import ClassifierMixin

from nativepen._inputs import Data
from nativepen._labels import ByColumn, Selection
from nativepen._options import Choice, Missing
from nativepen._psnr.fits import CVPSNRFit, PSNRFit
from nativepen._psnr.functions import cross_validate, fit_grid
from nativepen._psnr.options import Criterion, Link, Prediction
from nativepen._results import Floats, public
from nativepen._sklearn.base import FIT_NAMES, FOLD_NAMES, PREDICT_NAMES, PenalizedEstimator


@public
@dataclass(kw_only=True, eq=False, repr=False)
class PSNR(ClassifierMixin, PenalizedEstimator):
    """Penalised regression of the number of stages passed: `psnr` as a scikit-learn classifier.

    Parameters
    ----------
    strength : float or pair of float, optional
        The cell (lambda1, lambda2) to fit as it is, in the form of ``lambda_``. One number stands for both.
    lambda1, lambda2 : float or array_like, optional
        In place of `strength`, the grid to choose from, as for `psnr`.
    cv : int, splitter or iterable of splits, optional
        If given, cross-validation chooses the cell in place of `criterion`.
    s : {"lambda_1se", "lambda_min"}, default "lambda_1se"
        Which choice of the cross-validation to keep.
    random_state : int or RandomState, optional
        Fixes the folds. An integer gives those of `cv_psnr` with that ``seed``.
    repeats
        As for `cv_psnr`.
    nlambda2, a, tau, link, criterion, nested, treatment, modifiers, penalty_factor, unpenalized, exclude
        As for `psnr`.
    standardize, missing, thresh, maxit, threads
        As for `psnr`.

    Attributes
    ----------
    classes_ : ndarray of shape (M + 1,)
        The counts from 0 to M.
    coef_, intercept_ : ndarray of shape (M, p) and (M,)
        Each stage's coefficients, with dummies and interactions; ``fit_.coef()`` names them.
    lambda_ : tuple of float
        The lambda1 and lambda2 used.
    fit_ : PSNRFit or CVPSNRFit
        What `psnr` returned, or `cv_psnr` if `cv` is given.
    n_features_in_, feature_names_in_
        As for `PenGLMRegressor`.

    Examples
    --------
    >>> import numpy as np
    >>> from nativepen import PSNR, sim_psnr
    >>> data = sim_psnr(p=20, seed=1)
    >>> model = PSNR().fit(data.x, np.nansum(data.y, axis=1))
    >>> model.classes_.tolist(), model.predict_proba(data.x).shape
    ([0, 1, 2, 3], (500, 4))
    """

    strength: float | tuple[float, float] | None = None
    lambda1: ArrayLike | None = None
    lambda2: ArrayLike | None = None
    nlambda2: int = 40
    a: float = 1.1
    tau: float = 0.005
    link: Link = "logit"
    criterion: Criterion = "ebic"
    nested: bool = False
    cv: Any = None
    repeats: int = 1
    s: Choice = "lambda_1se"
    random_state: int | np.random.RandomState | None = None
    treatment: Hashable | None = None
    modifiers: Sequence[Hashable] | None = None
    penalty_factor: ByColumn | None = None
    unpenalized: Selection | None = None
    exclude: Selection | None = None
    standardize: bool = True
    missing: Missing = "error"
    thresh: float = 1e-7
    maxit: int = 500
    threads: int | None = None

    def fit(self, X: Data, y: Data, *, groups: Data | None = None, id: Data | None = None) -> Self:
        """Fit the model to `y`, the number of stages that each row passed.

        `groups` is passed to the splitter `cv`, and rows with one `id` share a fold. Both need `cv`.
        """
        x, passed = self._checked_data(X, y, groups=groups, id=id)
        if passed.dtype.kind == "f" and (passed[np.isfinite(passed)] % 1).any():
            # In scikit-learn's words.
            raise ValueError("Unknown label type: y is continuous, but must be the number of stages passed.")
        options = self._engine_options("strength", "cv", "repeats", "s")
        arguments = options | {"x": x, "y": passed, "renamed": FIT_NAMES | FOLD_NAMES}
        result: PSNRFit | CVPSNRFit
        if self.strength is not None:
            result = grid = fit_grid(arguments | self._given_cell())
            cell = grid.best
        elif self.cv is not None:
            result = cross_validate(arguments | self._folds(x, passed, groups, id) | {"repeats": self.repeats})
            grid, cell = result.fit, result._cell(self.s, None)
        elif groups is not None or id is not None:
            raise ValueError("groups and id only shape the folds, so they need cv.")
        else:
            result = grid = fit_grid(arguments)
            cell = grid.best
        self.fit_, self._cell, self.classes_ = result, cell, grid.classes
        self.lambda_ = (float(grid.cells["lambda1"][cell]), float(grid.cells["lambda2"][cell]))
        coefficients = grid.coef(which=cell).to_numpy()
        self.intercept_, self.coef_ = coefficients[0].copy(), coefficients[1:].T.copy()
        self._record_features(x)
        return self

    def predict(self, X: Data) -> NDArray[Any]:
        """Predict the likeliest number of stages passed."""
        return self._predict(X, "class")

    def predict_proba(self, X: Data) -> Floats:
        """Give the chances of passing exactly 0 to M stages."""
        return self._predict(X, "prob")

    def _given_cell(self) -> dict[str, Any]:
        if self.lambda1 is not None or self.lambda2 is not None:
            raise ValueError("strength sets both lambda1 and lambda2, so give either it or them.")
        pair = np.ravel(np.asarray(self.strength))
        if len(pair) not in (1, 2):
            raise ValueError(f"strength must be one number or two, but has {len(pair)}. A grid goes in lambda2.")
        renamed = FIT_NAMES | {"lambda1": "strength", "lambda2": "strength"}
        return {"lambda1": pair[:1], "lambda2": pair[-1:], "renamed": renamed}

    def _predict(self, X: Data, type: Prediction) -> NDArray[Any]:
        newx = self._checked_new_data(X)
        grid = self.fit_.fit if isinstance(self.fit_, CVPSNRFit) else self.fit_
        return grid._predict(newx, self._cell, type, PREDICT_NAMES)

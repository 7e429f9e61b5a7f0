"""A cross-validated path."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from nativepen._glm.fit import PenGLMFit
from nativepen._glm.options import Measure, Prediction
from nativepen._glm.summary import PenGLMSummary
from nativepen._inputs import Data
from nativepen._printing import format_table, significant
from nativepen._results import Floats, Integers, Result, public

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_HELD_OUT = ("r_squared", "snr", "sigma", "pe")


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CVPenGLMFit(Result):
    """A path and its cross-validation, as `cv_penglm` returns them.

    In methods, `s` may also be "lambda_min" or "lambda_1se". With neither `s` nor `which` they use "lambda_1se" under
    glmnet's convention, and "lambda_min" under ncvreg's (the default for MCP and SCAD).

    Attributes
    ----------
    fit : PenGLMFit
        The path fitted to all rows.
    lambda_ : ndarray of shape (k,)
        The lambdas that were scored.
    cvm, cvsd, cvlo, cvup : ndarray of shape (k,)
        The mean held-out measure, its standard error, and the mean less and plus that error.
    nzero : ndarray of shape (k,)
        The number of non-zero coefficients of `fit`.
    type_measure, name : str
        The measure, and its name in words.
    lambda_min, lambda_1se : float
        The largest lambda with the best `cvm`, and the largest within one standard error of that.
    index : ndarray of shape (2,)
        The positions of those two in `lambda_`.
    foldid : ndarray of shape (n,)
        Each row's fold in the first repeat, counted from 0, or -1 for a row that was not used.
    fit_preval, Y : ndarray of shape (n, k) or None
        Held-out linear predictors (if ``keep``) and means (if ``returnY``); NaN for a row that was not used.
    null_dev : float
        The mean loss of predicting the mean of `y`.
    r_squared, snr : ndarray of shape (k,)
        The held-out R-squared (for "binomial", Cox and Snell's) and signal-to-noise ratio.
    sigma, pe : ndarray of shape (k,) or None
        The held-out root mean squared error ("gaussian") and error rate ("binomial").
    format_version : int
        The layout of these fields. Later releases open pickles of earlier layouts.

    Examples
    --------
    >>> from nativepen import cv_penglm, sim_penglm
    >>> data = sim_penglm(n=200, p=10, seed=1)
    >>> cv = cv_penglm(data.x, data.y, seed=1)
    >>> cv.coef("lambda_min").shape
    (11, 1)
    >>> cv.predict(data.x).shape
    (200,)
    """

    fit: PenGLMFit
    lambda_: Floats
    cvm: Floats
    cvsd: Floats
    cvup: Floats
    cvlo: Floats
    nzero: Integers
    type_measure: Measure
    name: str
    lambda_min: float
    lambda_1se: float
    index: Integers
    foldid: Integers
    fit_preval: Floats | None
    Y: Floats | None
    null_dev: float
    r_squared: Floats
    snr: Floats
    sigma: Floats | None
    pe: Floats | None

    def coef(self, s: ArrayLike | None = None, *, which: ArrayLike | None = None) -> pd.DataFrame:
        """Give the intercept and the coefficients at the chosen lambda. See `PenGLMFit.coef`."""
        return self.fit.coef(self._lambdas(s, which), which=which)

    def predict(
        self,
        newx: Data,
        s: ArrayLike | None = None,
        *,
        which: ArrayLike | None = None,
        type: Prediction = "link",
        newoffset: Data | None = None,
    ) -> NDArray[Any]:
        """Predict the outcome of new rows at the chosen lambda. See `PenGLMFit.predict`."""
        return self.fit.predict(newx, self._lambdas(s, which), which=which, type=type, newoffset=newoffset)

    def summary(
        self,
        s: float | str | None = None,
        *,
        which: int | None = None,
        x: Data | None = None,
        y: Data | None = None,
        offset: Data | None = None,
        number: int | None = None,
        cutoff: float | None = None,
    ) -> PenGLMSummary:
        """Describe the fit at the chosen lambda, with its held-out performance. See `PenGLMFit.summary`."""
        summary = self.fit.summary(
            self._lambdas(s, which), which=which, x=x, y=y, offset=offset, number=number, cutoff=cutoff
        )
        steps = np.flatnonzero(self.lambda_ == summary.lambda_)
        curves = {name: getattr(self, name) for name in _HELD_OUT if steps.size and getattr(self, name) is not None}
        return replace(
            summary,
            chosen_as=next((name for name, chosen in self._choices().items() if chosen == summary.lambda_), None),
            held_out={name: float(curve[steps[0]]) for name, curve in curves.items()},
        )

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the held-out measure against lambda, with bars of one standard error.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, a new figure.

        Returns
        -------
        matplotlib.axes.Axes

        Examples
        --------
        >>> from nativepen import cv_penglm, sim_penglm
        >>> data = sim_penglm(seed=1)
        >>> ax = cv_penglm(data.x, data.y, seed=1).plot()
        """
        from nativepen._plotting import plot_cv

        return plot_cv(
            ax,
            lambdas=self.lambda_,
            mean=self.cvm,
            lower=self.cvlo,
            upper=self.cvup,
            df=self.nzero,
            measure=self.name,
            choices=self._choices(),
        )

    def to_frame(self) -> pd.DataFrame:
        """Give the cross-validation as a tidy table, with a row for each lambda.

        Returns
        -------
        DataFrame
            With columns ``lambda_``, ``cvm``, ``cvsd``, ``cvlo``, ``cvup``, ``nzero``, ``r_squared``, ``snr``,
            ``sigma`` and ``pe``. One that does not apply to the family is NaN.
        """
        curves = {name: getattr(self, name) for name in ("lambda_", "cvm", "cvsd", "cvlo", "cvup", "nzero", *_HELD_OUT)}
        return pd.DataFrame({name: np.nan if curve is None else curve for name, curve in curves.items()})

    def __repr__(self) -> str:
        table = format_table(
            list(self._choices()),
            {
                "Lambda": significant(self.lambda_[self.index].tolist()),
                "Index": [str(step) for step in self.index],
                "Measure": significant(self.cvm[self.index].tolist()),
                "SE": significant(self.cvsd[self.index].tolist()),
                "Nonzero": [str(count) for count in self.nzero[self.index]],
            },
        )
        return f"{self.fit._describe()}\nMeasure: {self.name}, over {self.foldid.max() + 1} folds\n\n{table}"

    def _choices(self) -> dict[str, float]:
        return {"lambda_min": self.lambda_min, "lambda_1se": self.lambda_1se}

    def _lambdas(self, s: Any, which: object) -> Any:
        """Put numbers in place of the names, or the absence, of lambdas."""
        if s is None and which is None:
            return self.lambda_min if self.fit.convention == "ncvreg" else self.lambda_1se
        if isinstance(s, list | tuple):
            return [self._lambdas(item, which) if isinstance(item, str) else item for item in s]
        if not isinstance(s, str):
            return s
        chosen = self._choices().get(s.replace(".", "_"))
        if chosen is None:
            raise ValueError(f's is {s!r}, but must be "lambda_min", "lambda_1se" or a number.')
        return chosen

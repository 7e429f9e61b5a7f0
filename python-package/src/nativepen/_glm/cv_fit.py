"""A cross-validated path."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from nativepen._cox import SurvivalCurves
from nativepen._glm.description import describe_model
from nativepen._glm.fit import PenGLMFit
from nativepen._glm.options import Measure
from nativepen._glm.summary import PenGLMSummary
from nativepen._inputs import Data
from nativepen._paths import named_lambdas
from nativepen._printing import format_table, significant
from nativepen._results import Floats, Integers, Result, public

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_CURVE = ("lambda_", "cvm", "cvsd", "cvlo", "cvup", "nzero")
_TIDY_NAMES = {"cvm": "estimate", "cvsd": "std_error", "cvlo": "conf_low", "cvup": "conf_high"}
_HELD_OUT = ("r_squared", "snr", "sigma", "pe")


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CVPenGLMBlends(Result):
    """The blends of a fit and its unpenalised refit that were cross-validated: the ``relaxed`` of a `CVPenGLMFit`.

    Attributes
    ----------
    gamma : ndarray
        The blends, rising from the refit (0) to the penalised fit (1).
    statlist : tuple of dict
        For each, its ``lambda_``, ``cvm``, ``cvsd``, ``cvlo``, ``cvup``, ``nzero`` and ``fit_preval``.
    lambda_min, gamma_min, nzero_min
        The best pair, and its number of columns.
    lambda_1se, gamma_1se, nzero_1se
        The largest lambda, and then the largest blend, within one standard error of the best.
    index, gamma_index : ndarray of shape (2,)
        The positions of those two pairs among the lambdas and among the blends.
    format_version : int
        The layout of these fields.
    """

    gamma: Floats
    statlist: tuple[dict[str, Any], ...]
    lambda_min: float
    gamma_min: float
    nzero_min: int
    lambda_1se: float
    gamma_1se: float
    nzero_1se: int
    index: Integers
    gamma_index: Integers

    def __repr__(self) -> str:
        return (
            f"Relaxed fits: lambda_min = {self.lambda_min:.4g} with gamma_min = {self.gamma_min:g}, "
            f"lambda_1se = {self.lambda_1se:.4g} with gamma_1se = {self.gamma_1se:g}"
        )


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CVPenGLMFit(Result):
    """A path and its cross-validation, as `cv_penglm` returns them.

    In methods, `s` may also be "lambda_min" or "lambda_1se". With neither `s` nor `which` they use "lambda_1se" under
    glmnet's convention, and "lambda_min" under ncvreg's (the default for MCP and SCAD). With ``relax`` these names
    mean the lambdas in `relaxed`, and ``gamma`` may also be "gamma_1se", its default, or "gamma_min", its default at
    "lambda_min".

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
    fit_preval, Y : ndarray of shape (n, k) or (n, K, k), or None
        Held-out linear predictors (if ``keep``) and means (if ``returnY``); NaN for a row that was not used.
    null_dev : float
        The mean loss of predicting the mean of `y`.
    r_squared, snr : ndarray of shape (k,)
        The held-out R-squared (unless "gaussian", Cox and Snell's) and signal-to-noise ratio.
    sigma, pe : ndarray of shape (k,) or None
        The held-out root mean squared error ("gaussian") and error rate (where there are classes).
    relaxed : CVPenGLMBlends or None
        With ``relax``, the blends. The other attributes then describe the penalised fit alone.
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
    relaxed: CVPenGLMBlends | None = None

    def coef(self, s: ArrayLike | None = None, *, which: ArrayLike | None = None, **options: Any) -> pd.DataFrame:
        """Give the intercept and the coefficients at the chosen lambda. See `PenGLMFit.coef`."""
        return self.fit.coef(**self._chosen(s, which, options))

    def predict(
        self, newx: Data | None = None, s: ArrayLike | None = None, *, which: ArrayLike | None = None, **options: Any
    ) -> Any:
        """Predict the outcome of new rows at the chosen lambda. See `PenGLMFit.predict`."""
        return self.fit.predict(newx, **self._chosen(s, which, options))

    def residuals(self, s: ArrayLike | None = None, *, which: ArrayLike | None = None, **options: Any) -> Floats:
        """Give the deviance residuals at the chosen lambda. See `PenGLMFit.residuals`."""
        return self.fit.residuals(**self._chosen(s, which, options))

    def survfit(self, s: float | str | None = None, newx: Data | None = None, **options: Any) -> SurvivalCurves:
        """Give a Cox model's survival curves at the chosen lambda. See `PenGLMFit.survfit`."""
        chosen = self._chosen(s, None, options)
        del chosen["which"]
        return self.fit.survfit(newx=newx, **chosen)

    def mfdr(self, x: Data | None = None, y: Any = None, **data: Any) -> pd.DataFrame:
        """Estimate the marginal false discovery rate along the path. See `PenGLMFit.mfdr`."""
        return self.fit.mfdr(x, y, **data)

    def summary(self, s: float | str | None = None, *, which: int | None = None, **options: Any) -> PenGLMSummary:
        """Describe the fit at the chosen lambda, with its held-out performance. See `PenGLMFit.summary`."""
        summary = self.fit.summary(**self._chosen(s, which, options))
        steps = np.flatnonzero((self.lambda_ == summary.lambda_) & (summary.gamma in (None, 1)))
        curves = {name: getattr(self, name) for name in _HELD_OUT if steps.size and getattr(self, name) is not None}
        names = [name for name, chosen in self._choices().items() if chosen == summary.lambda_]
        return replace(
            summary,
            chosen_as=next((name for name in names if summary.gamma in (None, self._blend_of(name))), None),
            held_out={name: float(curve[steps[0]]) for name, curve in curves.items()},
        )

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the held-out measure against lambda, with bars of one standard error; with ``relax``, for each blend.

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
        from nativepen._glm.plotting import plot_blends, plot_cv

        if self.relaxed is not None:
            curves = dict(zip(self.relaxed.gamma, self.relaxed.statlist, strict=True))
            return plot_blends(ax, curves, self.name, self._choices())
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
            With columns ``lambda_``, ``estimate`` (the measure), ``std_error``, ``conf_low`` and ``conf_high`` (one
            standard error either side), ``nzero``, ``r_squared``, ``snr``, ``sigma`` and ``pe``.
            One that does not apply to the family is NaN. `relaxed` has the curves of blends.
        """
        curves = {name: getattr(self, name) for name in (*_CURVE, *_HELD_OUT)}
        return pd.DataFrame(
            {_TIDY_NAMES.get(name, name): np.nan if curve is None else curve for name, curve in curves.items()}
        )

    def __repr__(self) -> str:
        relaxed = self.relaxed
        steps = (relaxed or self).index
        curves = [vars(self)] * 2 if relaxed is None else [relaxed.statlist[blend] for blend in relaxed.gamma_index]
        chosen = {name: [curve[name][step] for curve, step in zip(curves, steps, strict=True)] for name in _CURVE}
        cells = {} if relaxed is None else {"Gamma": [f"{blend:g}" for blend in relaxed.gamma[relaxed.gamma_index]]}
        cells |= {
            "Lambda": significant(chosen["lambda_"]),
            "Index": [str(step) for step in steps],
            "Measure": significant(chosen["cvm"]),
            "SE": significant(chosen["cvsd"]),
            "Nonzero": [str(count) for count in chosen["nzero"]],
        }
        table = format_table(list(self._choices()), cells)
        return f"{describe_model(self.fit)}\nMeasure: {self.name}, over {self.foldid.max() + 1} folds\n\n{table}"

    def _choices(self) -> dict[str, float]:
        chosen = self.relaxed or self
        return {"lambda_min": chosen.lambda_min, "lambda_1se": chosen.lambda_1se}

    def _chosen(self, s: Any, which: object, options: dict[str, Any]) -> dict[str, Any]:
        """Give a method's options with numbers in place of the names, or the absence, of lambda and the blend."""
        if s is None and which is None:
            s = self._usual_choice()
        lambdas, gamma = self._lambdas(s, which), options.get("gamma")
        items = s if isinstance(s, list | tuple) and s else [s]
        if isinstance(gamma, str):
            if self.relaxed is None or gamma.replace(".", "_") not in ("gamma_min", "gamma_1se"):
                raise ValueError(f'gamma is {gamma!r}, but must be a number, or with relax "gamma_min" or "gamma_1se".')
            gamma = self._blend_of(gamma)
        elif gamma is None and self.relaxed is not None:
            gamma, *others = {self._blend_of(item if isinstance(item, str) else "1se") for item in items}
            if others:
                raise ValueError("s: these lambdas go with different blends. Ask for one at a time, or give gamma.")
        return options | {"s": lambdas, "which": which, "gamma": gamma}

    def _blend_of(self, choice: str) -> float | None:
        if self.relaxed is None:
            return None
        return self.relaxed.gamma_min if choice.endswith("min") else self.relaxed.gamma_1se

    def _usual_choice(self) -> str:
        return "lambda_min" if self.fit.convention == "ncvreg" else "lambda_1se"

    def _lambdas(self, s: Any, which: object) -> Any:
        """Put numbers in place of the names, or the absence, of lambdas."""
        return named_lambdas(self._usual_choice() if s is None and which is None else s, self._choices())

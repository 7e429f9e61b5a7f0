"""A group penalty with its cross-validation."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from nativepen._cox import SurvivalCurves
from nativepen._group.fit import PenGroupFit
from nativepen._group.options import Measure, Prediction
from nativepen._group.summary import PenGroupSummary
from nativepen._inputs import Data
from nativepen._paths import named_lambdas
from nativepen._printing import format_table, significant
from nativepen._results import Floats, Integers, Result, public

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CVPenGroupFit(Result):
    """A group penalty tuned over lambda and lambda2, as `cv_pengroup` returns it.

    Its methods are those of `fit`, in which `s` may also be "lambda_min", the default, or "lambda_1se".

    Attributes
    ----------
    fit : PenGroupFit
        The path on all rows at `lambda2_min`.
    lambda2 : ndarray of shape (m,)
        The strengths of smoothing, falling.
    lambda_, cvm, cvsd : ndarray of shape (k, m)
        The grid of each, the mean held-out measure and its standard error over folds; NaN where a path had ended.
    lambda2_min, lambda_min, lambda_1se : float
        The best pair, and the largest lambda there that is within one standard error of it.
    index2, index
        The position of `lambda2_min`, and those of the two lambdas.
    type_measure, name : str
        The measure, and its name in words.
    cve, cvse : ndarray
        At `lambda2_min`, the mean held-out deviance and its standard error over rows.
    r_squared, snr, sigma, pe, Y
        At `lambda2_min`, as for `CVPenGLMFit`.
    null_dev : float
        The mean deviance of the unpenalised columns; for "cox", the first of `cve`.
    foldid, format_version
        As for `CVPenGLMFit`.

    Examples
    --------
    >>> from nativepen import cv_pengroup, sim_pengroup
    >>> data = sim_pengroup(seed=1)
    >>> cv = cv_pengroup(data.x, data.y, data.group, structure="spline", nlambda2=3, nlambda=20, nfolds=5, seed=1)
    >>> cv.cvm.shape
    (20, 3)
    >>> ax = cv.plot()
    """

    fit: PenGroupFit
    lambda2: Floats
    lambda_: Floats
    cvm: Floats
    cvsd: Floats
    type_measure: Measure
    name: str
    lambda2_min: float
    lambda_min: float
    lambda_1se: float
    index: Integers
    index2: int
    foldid: Integers
    Y: Floats | None
    cve: Floats
    cvse: Floats
    null_dev: float
    r_squared: Floats
    snr: Floats
    sigma: Floats | None
    pe: Floats | None

    def coef(self, s: ArrayLike | None = None, *, which: ArrayLike | None = None) -> pd.DataFrame:
        """Give the intercept and the coefficients at the chosen lambda."""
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
        """Predict the outcome of new rows at the chosen lambda."""
        return self.fit.predict(newx, self._lambdas(s, which), which=which, type=type, newoffset=newoffset)

    def residuals(self, s: ArrayLike | None = None, *, which: ArrayLike | None = None) -> Floats:
        """Give the deviance residuals at the chosen lambda."""
        return self.fit.residuals(self._lambdas(s, which), which=which)

    def survfit(
        self,
        s: float | str | None = None,
        newx: Data | None = None,
        *,
        which: int | None = None,
        newstrata: Data | None = None,
        newoffset: Data | None = None,
        times: ArrayLike | None = None,
    ) -> SurvivalCurves:
        """Give a Cox model's survival curves at the chosen lambda."""
        chosen = self._lambdas(s, which)
        return self.fit.survfit(chosen, newx, which=which, newstrata=newstrata, newoffset=newoffset, times=times)

    def summary(self, s: float | str | None = None, *, which: int | None = None) -> PenGroupSummary:
        """List the non-zero groups at the chosen lambda."""
        return self.fit.summary(self._lambdas(s, which), which=which)

    def plot_curves(self, s: float | str | None = None, *, which: int | None = None) -> "Figure":
        """Draw each selected group's coefficients at the chosen lambda."""
        return self.fit.plot_curves(self._lambdas(s, which), which=which)

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the held-out measure against lambda for each lambda2, in `ax` or a new figure."""
        from nativepen._group.plotting import plot_cv_curves

        return plot_cv_curves(ax, self)

    def to_frame(self) -> pd.DataFrame:
        """Give ``lambda2``, ``lambda_``, the measure's ``estimate`` and its ``std_error`` for each pair scored."""
        strengths, steps = np.nonzero(~np.isnan(self.cvm.T))
        cells = {"lambda_": self.lambda_, "estimate": self.cvm, "std_error": self.cvsd}
        return pd.DataFrame(
            {"lambda2": self.lambda2[strengths]} | {name: values[steps, strengths] for name, values in cells.items()}
        )

    def __repr__(self) -> str:
        cells = {"Lambda": self.lambda_, "Measure": self.cvm, "SE": self.cvsd}
        columns = {name: significant(values[self.index, self.index2].tolist()) for name, values in cells.items()}
        columns["Groups"] = [str(count) for count in self.fit.ngroups[self.index]]
        table = format_table(["lambda_min", "lambda_1se"], columns)
        return f"{self.fit._describe()}\nMeasure: {self.name}, over {self.foldid.max() + 1} folds\n\n{table}"

    def _lambdas(self, s: Any, which: object) -> Any:
        """Put numbers in place of the names, or the absence, of lambdas."""
        choices = {"lambda_min": self.lambda_min, "lambda_1se": self.lambda_1se}
        return named_lambdas("lambda_min" if s is None and which is None else s, choices)

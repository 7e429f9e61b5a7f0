"""The results of `psnr`, `cv_psnr` and `psnr_stagewise`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nativepen._inputs import Data
from nativepen._options import Choice, require_choice
from nativepen._printing import format_table, significant
from nativepen._psnr.model import StagedModel
from nativepen._psnr.options import Criterion, Method, Prediction
from nativepen._psnr.summary import PSNRSummary
from nativepen._results import Floats, Integers, Result, public

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PSNRFit(StagedModel):
    """A grid of fits and the cell that its criterion chose, as `psnr` returns them.

    Attributes
    ----------
    a0, beta : ndarray of shape (M,) and (p, M)
        The chosen cell's intercepts and other coefficients, on the scale of the data.
    lambda1, lambda2, best : float, float and int
        Its penalties, and its row in `grid`.
    stages, columns : tuple
        The labels of the columns and the rows of `beta`. Interactions come last.
    nobs, events : ndarray of shape (M,)
        The numbers who met and who passed each stage.
    classes, arms : ndarray
        The labels of passing 0 to M stages, and of the treatment's arms (or None), the reference first.
    dropped : ndarray
        The positions of the rows dropped for missing values.
    penalty_factor : ndarray of shape (p,)
        The factors in force, after scaling.
    link, criterion, a, tau, nested, standardize
        The settings used.
    cells, path_a0, path_beta, levels, treatment, schema, format_version
        What the methods read: the grid's columns, every cell's coefficients, and how the data were coded.

    Examples
    --------
    >>> from nativepen import psnr, sim_psnr
    >>> data = sim_psnr(p=20, seed=1)
    >>> fit = psnr(data.x, data.y)
    >>> fit.predict(data.x[:5], type="prob").shape
    (5, 4)
    >>> ax = fit.plot("criterion")
    """

    lambda1: float
    lambda2: float
    best: int
    cells: dict[str, NDArray[Any]]
    criterion: Criterion
    a: float
    tau: float
    nested: bool
    standardize: bool
    penalty_factor: Floats

    @property
    def grid(self) -> pd.DataFrame:
        """A row for each cell: lambda1, lambda2, df, nvar, loglik, objective, criterion, converged and nested."""
        return pd.DataFrame(self.cells)

    def plot(
        self,
        type: Literal["signs", "criterion", "path"] = "signs",
        *,
        which: int | None = None,
        ax: "Axes | None" = None,
    ) -> "Axes":
        """Draw the signs of the selected variables by stage, the tuning surface, or the coefficients along lambda2.

        The path has a panel for each stage, inset in the axes that are returned, at the lambda1 of the chosen cell or
        of the row `which` of the grid.
        """
        from nativepen._psnr import plotting

        require_choice("type", type, ("signs", "criterion", "path"))
        if type == "signs":
            return self._plot_signs(which, ax)
        self._ask("psnr_coef", which)
        cell = self.best if which is None else int(which)
        if type == "criterion":
            return plotting.plot_surface(
                ax, self.grid, self.cells["criterion"], self.criterion.upper(), {"chosen": cell}
            )
        return plotting.plot_stage_paths(ax, self.grid, self.path_beta, self.stages, cell)

    def _describe(self, which: int | None) -> str:
        cell = self.best if which is None else int(which)
        note = f", chosen by {self.criterion.upper()}" if cell == self.best else ""
        return (
            f"Model: sequentially nested, {self._describe_data()}\n"
            f"Cell {cell} of {len(self.cells['df'])}{note}: lambda1 = {self.cells['lambda1'][cell]:.4g}, "
            f"lambda2 = {self.cells['lambda2'][cell]:.4g}{'' if self.cells['converged'][cell] else ' (not converged)'}"
        )

    def _carries(self, which: int | None) -> bool:
        return bool(self.cells["lambda2"][self.best if which is None else int(which)] > 0)


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PSNRStagewiseFit(StagedModel):
    """Stages that were fitted one by one, as `psnr_stagewise` returns them.

    It has the fields and methods of `PSNRFit` that do not concern the grid.

    Attributes
    ----------
    method : str
        How each stage was fitted.
    lambda_, foldid : ndarray of shape (M,) and (n,), or None
        For a penalised method, each stage's ``lambda_min``, and each row's fold (-1 for a row that was not used).
    se, p_value, p_adjusted : ndarray of shape (p, M), or None
        For "mle", standard errors, Wald p-values and those with Bonferroni's adjustment within each stage; NaN for a
        column that was not fitted.
    """

    method: Method
    lambda_: Floats | None
    foldid: Integers | None
    se: Floats | None
    p_value: Floats | None
    p_adjusted: Floats | None

    def plot(self, type: Literal["signs", "pvalues"] = "signs", *, ax: "Axes | None" = None) -> "Axes":
        """Draw the signs by stage; or for "mle", the p-values with lines at 0.05 and at its Bonferroni bound."""
        from nativepen._psnr.plotting import plot_p_values

        if type == "signs":
            return self._plot_signs(None, ax)
        if type != "pvalues" or self.p_value is None:
            raise ValueError(f'type is {type!r}, but must be "signs", or "pvalues" for a fit with method="mle".')
        return plot_p_values(ax, self.p_value, self.columns, self.stages)

    def _describe(self, which: int | None) -> str:
        return f"Model: stagewise {self.method}, {self._describe_data()}"

    def _tests(self) -> dict[str, Floats]:
        tests = {"std_error": self.se, "p_value": self.p_value, "p_adjusted": self.p_adjusted}
        return {name: values for name, values in tests.items() if values is not None}


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CVPSNRFit(Result):
    """A grid and its cross-validation, as `cv_psnr` returns them.

    In methods, `s` is "lambda_1se" (the default) or "lambda_min", and `which` is any row of the grid in its place.

    Attributes
    ----------
    fit : PSNRFit
        The grid fitted to all rows.
    cvm, cvsd : ndarray
        For each row of ``fit.grid``, the held-out deviance of a subject and its standard error.
    index : ndarray of shape (2,)
        The row with the least `cvm`, and the one with the fewest coefficients within one standard error of that.
    foldid : ndarray of shape (n,)
        Each row's fold in the first repeat, counted from 0, or -1 for a row that was not used.
    """

    fit: PSNRFit
    cvm: Floats
    cvsd: Floats
    index: Integers
    foldid: Integers

    def coef(self, s: Choice | None = None, *, which: int | None = None) -> pd.DataFrame:
        """Give the chosen cell's coefficients. See `PSNRFit.coef`."""
        return self.fit.coef(which=self._cell(s, which))

    def predict(
        self, newx: Data, s: Choice | None = None, *, which: int | None = None, type: Prediction = "link"
    ) -> NDArray[Any]:
        """Predict the outcome of new rows by the chosen cell. See `PSNRFit.predict`."""
        return self.fit.predict(newx, which=self._cell(s, which), type=type)

    def summary(self, s: Choice | None = None, *, which: int | None = None) -> PSNRSummary:
        """List the stages and the variables that the chosen cell selects."""
        return self.fit.summary(which=self._cell(s, which))

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the held-out deviance along lambda2 for each lambda1, with one standard error at the two choices."""
        from nativepen._psnr.plotting import plot_surface

        return plot_surface(ax, self.fit.grid, self.cvm, "Held-out deviance", self._choices(), self.cvsd)

    def to_frame(self) -> pd.DataFrame:
        """Give the grid with the held-out deviance as ``estimate``, and its ``std_error``."""
        return self.fit.grid.assign(estimate=self.cvm, std_error=self.cvsd)

    def __repr__(self) -> str:
        chosen = self.fit.grid.assign(cvm=self.cvm, cvsd=self.cvsd).iloc[self.index].assign(cell=self.index)
        counts = {name: [str(count) for count in chosen[name]] for name in ("cell", "df", "nvar")}
        numbers = {name: significant(chosen[name].tolist()) for name in ("lambda1", "lambda2", "cvm", "cvsd")}
        columns = counts | numbers
        return (
            f"Model: sequentially nested, {self.fit._describe_data()}\n"
            f"Measure: held-out deviance of a subject, over {np.max(self.foldid) + 1} folds\n\n"
            f"{format_table(list(self._choices()), columns)}"
        )

    def _choices(self) -> dict[str, int]:
        return dict(zip(("lambda_min", "lambda_1se"), self.index.tolist(), strict=True))

    def _cell(self, s: object, which: int | None) -> int:
        if which is not None and s is not None:
            raise ValueError("which: cannot be given with s.")
        cell = self._choices().get(str("lambda_1se" if s is None else s).replace(".", "_"))
        if cell is None:
            raise ValueError(f's is {s!r}, but must be "lambda_1se" or "lambda_min". Give any other cell as which.')
        return cell if which is None else which

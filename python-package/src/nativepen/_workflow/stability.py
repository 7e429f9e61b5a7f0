"""How often each term is selected over resamples."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from nativepen._inputs import Data
from nativepen._options import require_choice
from nativepen._results import Floats, public
from nativepen._statistics import row_statistics
from nativepen._workflow import tables
from nativepen._workflow.calls import Estimator, run_resampling

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Stability(tables.Tabulated):
    """The stability of an estimator's selection, as `stability` returns it.

    Attributes
    ----------
    variables : dict
        For each ``variable``, the ``share`` of replicates that select any of its terms, for any outcome.
    size : ndarray of shape (replicates,)
        The number of variables in each replicate; NaN if it failed.
    problems : dict
        Each ``replicate`` that ``failed`` or warned, with the ``message``.
    seeds : ndarray of shape (replicates,)
        The seed of each replicate's tuning.
    draws, counts : ndarray or None
        With ``keep``, a column for each replicate: its coefficients, and how often it holds each row.
    estimator, resampling, level, seed
        The settings used.
    nobs, units
        The numbers of rows and of subjects.
    format_version
        As in `PenGLMFit`.
    """

    variables: dict[str, Any]
    size: Floats
    problems: dict[str, Any]
    seeds: Floats
    draws: Floats | None
    counts: Floats | None
    estimator: str
    resampling: str
    level: float
    nobs: int
    units: int
    seed: int

    def to_frame(self) -> pd.DataFrame:
        """Give a tidy table, with a row for each term.

        Returns
        -------
        DataFrame
            ``outcome`` (None if the model has one), ``term``, ``estimate`` (from all rows), ``share`` (of the
            replicates that select it), ``positive`` (the share in which it is above 0), ``mean``, ``conf_low`` and
            ``conf_high``.
        """
        return self.table

    def plot(
        self, type: Literal["share", "coefficients"] = "share", *, top: int = 20, ax: "Axes | None" = None
    ) -> "Axes":
        """Draw how often each of the `top` terms is selected, or its estimate and interval.

        A hollow point is a term that the fit to all rows leaves out.
        """
        from nativepen._workflow.plotting import plot_terms

        require_choice("type", type, ("share", "coefficients"))
        rows = tables.leading(self.to_frame(), top)
        is_selected = rows["estimate"] != 0
        if type == "coefficients":
            title = f"Coefficient, with {100 * self.level:g}% of replicates"
            return plot_terms(ax, rows, "estimate", (rows["conf_low"], rows["conf_high"]), is_selected, title)
        ax = plot_terms(ax, rows, "share", (0, rows["share"]), is_selected, "Share of replicates")
        ax.set_xlim(-0.03, 1.03)
        return ax

    def __repr__(self) -> str:
        count = len(self.size)
        fewest, median, most = row_statistics(self.size)["quartiles"][0, ::2]
        return (
            f"Stability of {self.estimator} over {count} {self.resampling} samples of "
            f"{tables.describe_sample(self.nobs, self.units)}\n"
            f"Variables selected: median {median:g}, from {fewest:g} to {most:g}\n"
            f"{tables.describe_problems(self.problems, count, 'replicates')}\n{tables.show_terms(self.to_frame())}"
        )


def stability(
    estimator: Estimator,
    /,
    *args: Any,
    replicates: int = 200,
    resampling: Literal["bootstrap", "half"] = "bootstrap",
    level: float = 0.95,
    s: str | float | None = None,
    id: Data | None = None,
    keep: bool = False,
    seed: int | None = None,
    trace_it: bool = False,
    threads: int | None = None,
    **kwargs: Any,
) -> Stability:
    """Fit an estimator again to bootstrap or half samples, tuning it each time, and see what it selects.

    Copies of a row, or of a subject, share a fold in the tuning. A replicate that cannot be fitted, such as a resample
    with one class, is left out, with a warning that counts them. Whatever was computed from the outcome beforehand,
    such as a screen of the columns, is not repeated, and flatters the result.

    The intervals are percentiles of the penalised estimates, zeros included. They show how much an estimate varies.
    They are not confidence intervals for the true coefficient, since they are shrunk with the estimate.

    Parameters
    ----------
    estimator : function
        One of `cv_penglm`, `penglm`, `cv_pengroup`, `pengroup`, `psnr`, `cv_psnr`, `psnr_stagewise`, `penodds`,
        `discnet` and `smrt`.
    args, kwargs
        Its arguments, as in a call of it.
    replicates : int, default 200
        The number of resamples.
    resampling : {"bootstrap", "half"}, default "bootstrap"
        Half samples are drawn without replacement.
    level : float, default 0.95
        The coverage of the intervals.
    s : str or float, optional
        Which fit of a path stands for it. After cross-validation, "lambda_1se" or "lambda_min"; the default is that of
        the estimator's ``coef``. For `penglm` and `pengroup`, a criterion such as "bic" or "aic", or one lambda.
    id : array_like of shape (n,), optional
        The subject of each row. Subjects are resampled whole, and the estimator is given `id` too if it takes one.
    keep : bool, default False
        Whether to keep each replicate's rows and coefficients.
    seed : int, optional
        Fixes the resamples and all tuning. The fit to all rows is the estimator's own with this `seed`.
    trace_it, threads
        As for `penglm`. Replicates run side by side.

    Returns
    -------
    Stability

    Examples
    --------
    >>> from nativepen import cv_penglm, sim_penglm, stability
    >>> data = sim_penglm(n=400, p=20, rho=0, seed=1)
    >>> table = stability(cv_penglm, data.x, data.y, replicates=20, seed=1).to_frame()
    >>> table.query("share == 1")["term"].tolist()
    [0, 1, 2, 3, 4]
    """
    result, x = run_resampling("stability", locals())
    shares = result.pop("variable_share")
    result["_table"]["term"] = tables.labels(result["_table"]["term"], result.pop("terms"), x)
    result["variables"] = {"variable": tables.labels(range(len(shares)), result["variables"], x), "share": shares}
    return Stability(**result)

"""How well an estimator predicts rows that it has not seen."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd
from numpy.typing import ArrayLike

from nativepen._inputs import Data
from nativepen._results import Floats, Integers, public
from nativepen._workflow import tables
from nativepen._workflow.calls import Estimator, run_resampling

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Validation(tables.Tabulated):
    """How well an estimator predicts, as `validate_fit` returns it.

    Attributes
    ----------
    calibration : dict
        The points of each curve: ``outcome``, ``time``, ``n``, ``predicted``, and ``observed`` (held out or corrected).
    scores : ndarray of shape (measures, replicates)
        Each fold's score, or each bootstrap sample's optimism.
    foldid, link, predicted : ndarray or None
        For the first draw of the folds, each row's fold, its held-out linear predictors, and its held-out mean or
        chance of the event for each calibration curve.
    problems, seeds, counts, nobs, units
        As in `Stability`.
    estimator, resampling, outer_folds, seed
        The settings used.
    format_version
        As in `PenGLMFit`.
    """

    calibration: dict[str, Any]
    scores: Floats
    foldid: Integers | None
    link: Floats | None
    predicted: Floats | None
    problems: dict[str, Any]
    seeds: Floats
    counts: Floats | None
    estimator: str
    resampling: str
    outer_folds: int | None
    nobs: int
    units: int
    seed: int

    def to_frame(self) -> pd.DataFrame:
        """Give a tidy table, with a row for each measure.

        Returns
        -------
        DataFrame
            ``outcome`` (None if the model has one), ``measure``, ``time``, ``apparent`` (on the rows that made the
            fit), ``estimate`` (held out, or corrected), ``std_error``, and the number of ``replicates`` behind it. The
            error is a jackknife over folds, and a rough guide only.
        """
        return self.table

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the calibration curves: mean outcomes against mean predictions."""
        from nativepen._workflow.plotting import plot_calibration

        title = "Observed, " + ("held out" if self.resampling == "cv" else "corrected for optimism")
        return plot_calibration(ax, tables.as_frame(self.calibration), title)

    def __repr__(self) -> str:
        count = self.scores.shape[1]
        if self.outer_folds is None:
            method = f"Corrected for optimism by {count} bootstrap samples"
        else:
            repeats = count // self.outer_folds
            method = f"Held out in {self.outer_folds} folds" + (f", repeated {repeats} times" if repeats > 1 else "")
        return (
            f"Validation of {self.estimator} on {tables.describe_sample(self.nobs, self.units)}\n"
            f"{method}, with all tuning inside\n"
            f"{tables.describe_problems(self.problems, count, 'replicates')}\n{tables.show(self.to_frame())}"
        )


def validate_fit(
    estimator: Estimator,
    /,
    *args: Any,
    resampling: Literal["cv", "bootstrap"] = "cv",
    outer_folds: int | None = None,
    outer_repeats: int | None = None,
    outer_foldid: Data | None = None,
    replicates: int | None = None,
    times: ArrayLike | None = None,
    bins: int = 10,
    s: str | float | None = None,
    id: Data | None = None,
    keep: bool = False,
    seed: int | None = None,
    trace_it: bool = False,
    threads: int | None = None,
    **kwargs: Any,
) -> Validation:
    """Estimate how well an estimator predicts new rows, repeating all of its tuning in each replicate.

    Numbers and counts get "mse"; classes and stages "auc" and "brier"; survival times and ordered outcomes
    "concordance", and at `times` (or at their median) "brier", weighted for censoring (Graf et al. 1999). Each also
    gets a calibration "slope", that of the outcome's linear, log-linear or logistic regression on its prediction: below
    1, predictions are too extreme. Start-stop rows get "concordance" alone.

    In cross-validation, "auc" and "concordance" compare only rows of one fold, since pooling the predictions of
    different fits biases them down. The other measures pool the rows.

    Parameters
    ----------
    estimator, args, kwargs
        As for `stability`.
    resampling : {"cv", "bootstrap"}, default "cv"
        Nested cross-validation, or the bootstrap's correction for optimism (Harrell, Lee and Mark 1996), which corrects
        too little when there are many more columns than rows.
    outer_folds, outer_repeats : int, optional
        The number of outer folds (10), and of draws of them to average over (1). Classes and events are spread evenly.
        The estimator's own ``nfolds`` sets the inner folds.
    outer_foldid : array_like of shape (n,), optional
        A label for each row's outer fold, in place of drawing them.
    replicates : int, optional
        The number of bootstrap samples (200).
    times : array_like, optional
        When survival is scored. By default, at the median time of the events.
    bins : int, default 10
        The most points on a calibration curve, which group the rows by quantiles of their predictions.
    keep : bool, default False
        Whether to keep each bootstrap sample's rows.
    s, id, seed, trace_it, threads
        As for `stability`.

    Returns
    -------
    Validation

    Examples
    --------
    >>> from nativepen import cv_penglm, sim_penglm, validate_fit
    >>> data = sim_penglm(n=200, family="binomial", seed=1)
    >>> checked = validate_fit(cv_penglm, data.x, data.y, family="binomial", outer_folds=5, seed=1)
    >>> checked.to_frame()["measure"].tolist()
    ['auc', 'brier', 'slope']
    """
    return Validation(**run_resampling("validate_fit", locals())[0])

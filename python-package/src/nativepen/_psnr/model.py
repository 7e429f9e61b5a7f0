"""What every fit of outcomes in stages can do."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.sparse import csc_array

from nativepen._engine import call_engine
from nativepen._inputs import Data, as_new_predictors
from nativepen._labels import INTERCEPT, label_index
from nativepen._printing import describe_dropped
from nativepen._psnr.options import Link, Prediction
from nativepen._psnr.summary import PSNRSummary, format_stages
from nativepen._results import Floats, Integers, Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ENGINE_FIELDS = ("format_version", "link", "stages", "levels", "schema", "treatment", "path_a0", "path_beta", "best")


def _refuse_lambda(s: object) -> None:
    if s is not None:
        raise ValueError("s: one lambda does not name a cell. Give a row of the grid as which.")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StagedModel(Result):
    """The fields and methods that `PSNRFit` and `PSNRStagewiseFit` share."""

    a0: Floats
    beta: Floats
    link: Link
    stages: tuple[str, ...]
    columns: tuple[Hashable, ...]
    classes: NDArray[Any]
    arms: NDArray[Any] | None
    nobs: Integers
    events: Integers
    dropped: Integers
    levels: tuple[str, ...] | None
    treatment: dict[str, Any] | None
    schema: dict[str, Any]
    path_a0: Floats
    path_beta: csc_array

    def coef(self, s: None = None, *, which: int | None = None) -> pd.DataFrame:
        """Give the coefficients, with a column for each stage and "(Intercept)" in the first row.

        `which` is a row of the grid, and by default the chosen one. Cells are never interpolated, so `s` is refused.
        """
        _refuse_lambda(s)
        cell = self._ask("psnr_coef", which)
        terms = label_index([INTERCEPT, *self.columns], "term")
        return pd.DataFrame(np.vstack([cell["a0"], cell["beta"]]), terms, pd.Index(self.stages, name="stage"))

    def predict(
        self, newx: Data, s: None = None, *, which: int | None = None, type: Prediction = "link"
    ) -> NDArray[Any]:
        """Predict the outcome of new rows.

        Parameters
        ----------
        newx : array_like or DataFrame
            Predictors, matched to the fit's by name if both have names.
        s : None
            Refused, since one lambda does not name a cell.
        which : int, optional
            A row of the grid. By default the chosen one.
        type : {"link", "response", "cumulative", "prob", "class", "treatment"}, default "link"
            Each stage's linear predictor; the chance of passing it once it is met; the chance of passing it and all
            before it; the chance of passing exactly 0 to M stages; the likeliest of those, as one of `classes`; or
            the arm with the highest chance of passing every stage, whatever arm `newx` holds.

        Returns
        -------
        ndarray
            Of shape (n, M); (n, M + 1) for "prob"; (n,) for "class" and "treatment".
        """
        _refuse_lambda(s)
        return self._predict(newx, which, type, {})

    def summary(self, *, which: int | None = None) -> PSNRSummary:
        """List the stages and the selected variables, for the chosen cell or the row `which` of the grid."""
        cell = self._ask("psnr_coef", which)
        return PSNRSummary(
            model=self._describe(which),
            stages=self.stages,
            nobs=self.nobs,
            events=self.events,
            columns=tuple(self.columns[j] for j in cell["selected"]),
            coefficients=cell["beta"][cell["selected"]],
            odds_ratio=cell["odds_ratio"],
            enters=tuple(self.stages[m] for m in cell["enters"]),
            drops=tuple(self.stages[m] if m >= 0 else None for m in cell["drops"]),
            carries=self._carries(which),
        )

    def to_frame(self, *, which: int | None = None, return_zeros: bool = False) -> pd.DataFrame:
        """Give a tidy table of the intercepts and the non-zero coefficients, with the others too if `return_zeros`.

        Returns
        -------
        DataFrame
            ``stage``, ``term`` and ``estimate``; for maximum likelihood also ``std_error``, ``p_value`` and
            ``p_adjusted``.
        """
        table = self.coef(which=which)
        stage, row = np.nonzero((table.to_numpy() != 0).T | (np.arange(len(table)) == 0) | bool(return_zeros))
        extras = {name: np.vstack([self.a0 * np.nan, values])[row, stage] for name, values in self._tests().items()}
        estimates = table.to_numpy()[row, stage]
        return pd.DataFrame({"stage": table.columns[stage], "term": table.index[row], "estimate": estimates} | extras)

    def __repr__(self) -> str:
        return f"{self._describe(None)}\n\n{format_stages(self.stages, self.nobs, self.events, self.beta)}"

    def _ask(self, operation: str, which: int | None, **arguments: object) -> dict[str, Any]:
        fit = {name: getattr(self, name, None) for name in _ENGINE_FIELDS}
        return call_engine(operation, {"fit": fit, "which": which, **arguments})

    def _predict(self, newx: Data, which: int | None, type: Prediction, renamed: dict[str, str]) -> NDArray[Any]:
        predictors = as_new_predictors(newx, renamed.get("newx", "newx"), self.schema)
        values: Floats = self._ask("psnr_predict", which, newx=predictors, type=type, renamed=renamed)["values"]
        labels = {"class": self.classes, "treatment": self.arms}.get(type)
        return values if labels is None else labels[values[:, 0].astype(np.intp)]

    def _plot_signs(self, which: int | None, ax: "Axes | None") -> "Axes":
        from nativepen._psnr.plotting import plot_signs

        summary = self.summary(which=which)
        return plot_signs(ax, summary.columns, self.stages, {"": summary.coefficients})

    def _describe_data(self) -> str:
        return f"{self.link} link; n = {self.nobs[0]}{describe_dropped(self.dropped)}, p = {len(self.columns)}"

    def _describe(self, which: int | None) -> str:
        raise NotImplementedError

    def _carries(self, which: int | None) -> bool:
        return False

    def _tests(self) -> dict[str, Floats]:
        return {}

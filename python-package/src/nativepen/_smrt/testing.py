"""The result of `smrt_test`."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nativepen._printing import format_table, significant
from nativepen._results import Floats, Integers, Result, public
from nativepen._smrt.options import Adjustment, Method, Reference, Scope

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ADJUSTMENTS = {"stepdown": "Stepdown", "sup": "Sup", "bonferroni": "Bonferroni", "none": "Unadjusted"}


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SMRTTest(Result):
    """Adjusted p-values and rejections, as `smrt_test` returns them.

    Attributes
    ----------
    p_adjusted, reject, stat : ndarray of shape (p, M)
        A separated effect has a p-value of NaN, and is not rejected.
    count : ndarray of shape (p,)
        Each predictor's number of rejections.
    columns, outcomes : tuple
        The labels of the predictors and of the outcomes.
    nfalse : ndarray
        The number of false rejections tolerated in each family.
    ndraws : int
        The size of the reference.
    k, fwer, scope, adjust, reference, fdp, method
        The settings used.
    """

    p_adjusted: Floats
    reject: NDArray[np.bool_]
    stat: Floats
    count: Integers
    columns: tuple[Hashable, ...]
    outcomes: tuple[Hashable, ...]
    nfalse: Integers
    ndraws: int
    k: int
    fwer: float
    scope: Scope
    adjust: Adjustment
    reference: Reference
    fdp: float | None
    method: Method

    def to_frame(self) -> pd.DataFrame:
        """Give a row for each effect: ``term``, ``outcome``, ``statistic``, ``p_adjusted`` and ``reject``."""
        values = {"statistic": self.stat, "p_adjusted": self.p_adjusted, "reject": self.reject}
        return effect_frame(self.columns, self.outcomes, values)

    def plot(self, *, all: bool = True, ax: "Axes | None" = None) -> "Axes":
        """Draw a heat map of the p-values, with a dot on each rejection. Unless `all`, blank rows are left out."""
        from nativepen._smrt.plotting import plot_p_values

        return plot_p_values(ax, self, all)

    def __repr__(self) -> str:
        rows = np.flatnonzero(self.count)
        if not len(rows):
            return f"{self._describe()}\n\nNothing is rejected."
        cells = {
            str(outcome): [
                text + ("*" if rejected else " ")
                for text, rejected in zip(significant(p.tolist(), 3), reject, strict=True)
            ]
            for outcome, p, reject in zip(self.outcomes, self.p_adjusted[rows].T, self.reject[rows].T, strict=True)
        }
        title = f"Adjusted p-values of the {len(rows)} predictors with a rejection (*), of {len(self.count)}:"
        return f"{self._describe()}\n\n{title}\n{format_table([str(self.columns[j]) for j in rows], cells)}"

    def _describe(self) -> str:
        error = f"over {self.nfalse[0]} false" if self.nfalse[0] else "a false rejection"
        family = "effect" if self.adjust == "none" else self.scope
        return (
            f"{_ADJUSTMENTS[self.adjust]} test ({self.method}), {self.reference} reference"
            f"{f' of {self.ndraws} draws' if self.ndraws else ''}{f', k = {self.k}' if self.k > 1 else ''}\n"
            f"Chance of {error if self.fdp is None else f'a false share over {self.fdp:g}'}: {self.fwer:g} "
            f"{'overall' if family == 'global' else f'for each {family}'}"
        )


def effect_frame(
    columns: Sequence[Hashable], outcomes: Sequence[Hashable], values: Mapping[str, NDArray[Any] | None]
) -> pd.DataFrame:
    """Make a row for each effect, one outcome after another, from matrices of predictors by outcomes."""
    labels = {"term": [*columns] * len(outcomes), "outcome": [outcome for outcome in outcomes for _ in columns]}
    flat = {name: matrix.flatten(order="F") for name, matrix in values.items() if matrix is not None}
    return pd.DataFrame({**labels, **flat})

"""The effects of a `smrt` fit, described."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nativepen._printing import format_table, significant
from nativepen._results import Result, public
from nativepen._smrt.testing import effect_frame

_TITLES = {
    "estimate": "Estimate",
    "std_error": "SE",
    "conf_low": "Lower",
    "conf_high": "Upper",
    "odds_ratio": "Odds ratio",
    "p_adjusted": "Adjusted p",
}


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SMRTSummary(Result):
    """Each effect with its error, interval and p-value, from `SMRTFit.summary`. Printing leaves out the zeros.

    Attributes
    ----------
    model, test : str
        The model and the test in words. `test` is None if there was none.
    level : float
        The coverage of the intervals.
    columns, outcomes : tuple
        The labels of the rows of `table`.
    separated : ndarray of shape (p, M)
        As in the fit.
    """

    model: str
    test: str | None
    level: float
    columns: tuple[Hashable, ...]
    outcomes: tuple[Hashable, ...]
    _values: dict[str, NDArray[Any]]
    separated: NDArray[np.bool_]

    @property
    def table(self) -> pd.DataFrame:
        """The data frame of `SMRTFit.to_frame`."""
        return effect_frame(self.columns, self.outcomes, self._values)

    def __repr__(self) -> str:
        rows = self.table.assign(separated=self.separated.ravel(order="F"))
        rows = rows[(rows["estimate"] != 0) | rows["separated"]]
        if rows.empty:
            return f"{self.model}\n\nNo effect is selected."
        cells = {"Outcome": [str(outcome) for outcome in rows["outcome"]]}
        for name, title in _TITLES.items():
            if name in rows:
                cells[title] = significant(rows[name].mask(rows["separated"]).tolist(), 3)
        cells["Estimate"] = [text or "separated" for text in cells["Estimate"]]
        if "reject" in rows:
            cells[""] = ["*" if rejected else "" for rejected in rows["reject"]]
        notes = [
            "A positive effect raises the outcome. Effects that are 0 are not shown.",
            "conf_low" in rows and f"Errors and {100 * self.level:g}% intervals are from the perturbations.",
            self.test,
        ]
        table = format_table([str(term) for term in rows["term"]], cells)
        return f"{self.model}\n\n{table}\n\n" + "\n".join(note for note in notes if isinstance(note, str))

"""The refit of a discrete-time frailty model, described."""

from collections.abc import Hashable
from dataclasses import dataclass

import pandas as pd

from nativepen._labels import label_index
from nativepen._printing import format_table, probability, significant
from nativepen._results import Floats, Result, public


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DiscnetSummary(Result):
    """Estimates, standard errors and ratios, from `DiscnetFit.summary` or `DiscnetImputedFit.summary`.

    Attributes
    ----------
    model, ratio : str
        The model, the data and the chosen penalties in words; and "Odds ratio" or "Hazard ratio".
    terms : tuple
        The labels of the rows of `table`.
    measures : dict
        The refit's ``sigma2`` and, unless it is pooled, ``loglik``, ``edf`` and ``bic``.
    level : float
        Of the intervals.
    weak_variance : bool
        Whether ``sigma2`` was estimated although no id has two events.
    """

    model: str
    ratio: str
    terms: tuple[Hashable, ...]
    _values: dict[str, Floats]
    measures: dict[str, float]
    level: float
    weak_variance: bool

    @property
    def table(self) -> pd.DataFrame:
        """The numbers of `DiscnetFit.to_frame`, with a row for each of `terms`."""
        return pd.DataFrame(self._values, index=label_index(self.terms, "term"))

    def __repr__(self) -> str:
        lines = [f"{self.model}\n\n{self._format_table()}\n"]
        if "bic" in self.measures:
            lines.append("Log-likelihood {loglik:.2f}, effective df {edf:.1f}, BIC {bic:.2f}".format_map(self.measures))
        lines.append("A ratio above 1 means earlier events. Standard errors ignore the selection.")
        if self.weak_variance:
            lines.append("No id has two events, so sigma2 is barely identified: it follows the ridge nu_s.")
        return "\n".join(lines)

    def _format_table(self) -> str:
        shown = {name: significant(values.tolist(), 3) for name, values in self._values.items()}
        intervals = [f"{low} to {high}" for low, high in zip(shown["ratio_low"], shown["ratio_high"], strict=True)]
        cells = {
            "Estimate": shown["estimate"],
            "SE": shown["std_error"],
            "p": [probability(p) for p in self._values["p_value"].tolist()],
            self.ratio: ["", *shown["ratio"][1:]],
            f"{100 * self.level:g}% interval": ["", *intervals[1:]],
        }
        if "count" in self._values:
            cells["Sets"] = ["", *(f"{count:.0f}" for count in self._values["count"][1:])]
        return format_table([str(term) for term in self.terms], cells)

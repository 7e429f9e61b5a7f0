"""The summary of one fit of outcomes in stages."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from nativepen._inputs import as_names
from nativepen._printing import format_table, significant
from nativepen._results import Floats, Integers, Result, public

_CAUTION = "The penalty carries variables into later stages: a carried coefficient is no evidence of an effect."


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PSNRSummary(Result):
    """The stages and the selected variables of one fit. It has no p-values: see `psnr_stagewise` for valid ones.

    Attributes
    ----------
    model : str
        The model and the cell, in words.
    stages, nobs, events
        Each stage's name, and the numbers who met and who passed it.
    columns : tuple
        The selected variables, in the order of the stages where they enter.
    coefficients, odds_ratio : ndarray of shape (k, M)
        Theirs in each stage. The odds ratios are None for the probit link.
    enters, drops : tuple
        The first stage with each, and the first later one without it, or None.
    carries : bool
        Whether the nesting penalty was in force.
    """

    model: str
    stages: tuple[str, ...]
    nobs: Integers
    events: Integers
    columns: tuple[Hashable, ...]
    coefficients: Floats
    odds_ratio: Floats | None
    enters: tuple[str, ...]
    drops: tuple[str | None, ...]
    carries: bool

    def __repr__(self) -> str:
        parts = [self.model, format_stages(self.stages, self.nobs, self.events, self.coefficients)]
        if not self.columns:
            return "\n\n".join([*parts, "No variable is selected."])
        # Padded, so that they cannot take the place of a stage with the same name.
        span = {" enters": list(self.enters), " drops": [stage or "" for stage in self.drops]}
        cells = self._by_stage(self.coefficients) | span
        parts.append(f"Coefficients:\n{format_table(as_names(self.columns), cells)}")
        if self.odds_ratio is not None:
            parts.append(f"Odds ratios:\n{format_table(as_names(self.columns), self._by_stage(self.odds_ratio))}")
        return "\n\n".join([*parts, _CAUTION] if self.carries else parts)

    def _by_stage(self, values: Floats) -> dict[str, list[str]]:
        shown = np.where(self.coefficients == 0, np.nan, values).T.tolist()
        return {stage: [text or "." for text in significant(shown[m], 3)] for m, stage in enumerate(self.stages)}


def format_stages(stages: Sequence[str], nobs: Integers, events: Integers, beta: Floats) -> str:
    """Tabulate each stage's subjects, passes and selected variables."""
    counts = {"Subjects": nobs, "Passed": events, "Selected": np.count_nonzero(beta, axis=0)}
    return format_table(stages, {name: as_names(values.tolist()) for name, values in counts.items()})

"""The chosen proportional-odds fit, described."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from nativepen._labels import label_index
from nativepen._odds.options import Penalty
from nativepen._printing import format_table, probability, significant
from nativepen._results import Floats, Result, public


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PenOddsSummary(Result):
    """Estimates and standard errors as in Table III of Lu and Zhang (2007), from `PenOddsFit.summary`.

    Attributes
    ----------
    model, penalty : str
        The model, the data and the chosen lambda in words, and the penalty.
    columns : tuple
        The labels of the rows of `table`.
    measures : dict
        ``edf``, ``loglik``, ``nullloglik``, ``bic``, ``aic``, ``gcv``, ``concordance`` and, if it was fitted,
        ``mmle_loglik``.
    """

    model: str
    penalty: Penalty
    columns: tuple[Hashable, ...]
    _values: dict[str, Floats]
    measures: dict[str, float]

    @property
    def table(self) -> pd.DataFrame:
        """The numbers of `PenOddsFit.to_frame`, with a row for each of `columns`."""
        return pd.DataFrame(self._values, index=label_index(self.columns, "term"))

    def __repr__(self) -> str:
        measures, is_penalised = self.measures, self.penalty != "none"
        mmle = f", MMLE {measures['mmle_loglik']:.2f}" if is_penalised and "mmle_loglik" in measures else ""
        lines = [
            f"{self.model}\n\n{self._format_table()}\n",
            f"Log-likelihood {measures['loglik']:.2f} (no columns {measures['nullloglik']:.2f}{mmle})",
            "BIC {bic:.2f}, AIC {aic:.2f}, GCV {gcv:.4f}, concordance {concordance:.3f}".format_map(measures),
            "An odds ratio above 1 means earlier events.",
        ]
        if is_penalised:
            lines.append("Penalised errors ignore selection and shrinkage: see stability() for how estimates vary.")
        return "\n".join(lines)

    def _format_table(self) -> str:
        rows, cells = self.table, {}
        if "mmle_loglik" in self.measures:
            cells["MMLE (SE)"] = _with_errors(rows["mmle"].tolist(), rows["mmle_std_error"].tolist())
            cells["p"] = [probability(p) for p in rows["mmle_p_value"]]
        else:  # There may be thousands of zeros, and nothing to say about them.
            rows = rows[rows["std_error"].notna()]
        if self.penalty != "none":
            title = f"{self.penalty.capitalize()} (SE)"
            cells[title] = _with_errors(rows["estimate"].tolist(), rows["std_error"].tolist())
        cells["Odds ratio"] = significant(rows["odds_ratio"].where(rows["std_error"].notna(), np.nan).tolist(), 3)
        return format_table([str(label) for label in rows.index], cells) if len(rows) else "No column is selected."


def _with_errors(estimates: list[float], errors: list[float]) -> list[str]:
    pairs = zip(significant(estimates, 3), significant(errors, 3), strict=True)
    return [f"{estimate} ({error})" if error else "0 (-)" for estimate, error in pairs]

"""The tables that the results share. They are kept as dicts of columns, which pickle as plain data."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from nativepen._labels import INTERCEPT
from nativepen._printing import counted
from nativepen._results import Result

Columns: TypeAlias = Mapping[str, Any]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Tabulated(Result):
    """A result whose main part is one table."""

    _table: dict[str, Any]

    @property
    def table(self) -> pd.DataFrame:
        """The data frame of ``to_frame``."""
        return as_frame(self._table)


def labels(positions: Iterable[int], names: Sequence[str] | None, x: object) -> list[Hashable]:
    """Label terms: a column keeps the user's own label, a dummy has the engine's, and an array's are numbers."""
    own = {str(label): label for label in x.columns} if isinstance(x, pd.DataFrame) else {}
    return [INTERCEPT if k < 0 else int(k) if names is None else own.get(names[k], names[k]) for k in positions]


def as_frame(columns: Columns) -> pd.DataFrame:
    """Give a copy of the columns as a data frame. One that does not apply is None throughout, or NaN."""
    rows = max(len(column) for column in columns.values() if column is not None)
    absent = {name: np.full(rows, None if name == "outcome" else np.nan) for name in columns}
    return pd.DataFrame({name: absent[name] if column is None else column for name, column in columns.items()})


def row_names(table: pd.DataFrame) -> list[str]:
    """Name each row of a table of terms."""
    return [
        str(term) if outcome is None else f"{outcome}: {term}"
        for outcome, term in zip(table["outcome"], table["term"], strict=True)
    ]


def leading(table: pd.DataFrame, top: int) -> pd.DataFrame:
    """Give the `top` terms that are selected most often, and at least once."""
    if top < 1:
        raise ValueError(f"top: must be at least 1, but is {top}.")
    ranked = table.iloc[np.lexsort((-table["estimate"].abs().to_numpy(), -table["share"].to_numpy()))]
    return ranked[ranked["share"] > 0].head(top)


def show(table: pd.DataFrame) -> str:
    """Write a table without the columns that do not apply."""
    return table.dropna(axis="columns", how="all").to_string(index=False, float_format="{:.3g}".format, na_rep="")


def show_terms(table: pd.DataFrame, top: int = 20) -> str:
    """Write the terms that are selected most often."""
    rows = leading(table, top)
    more = int((table["share"] > 0).sum()) - len(rows)
    note = f"\nand {more} more, selected less often: see to_frame()." if more else ""
    return show(rows) + note if len(rows) else "No term is ever selected."


def describe_sample(nobs: int, units: int) -> str:
    """Write "90 rows" or "90 rows of 30 subjects"."""
    return counted(nobs, "row") + (f" of {counted(units, 'subject')}" if units < nobs else "")


def describe_problems(problems: Columns, count: int, noun: str) -> str:
    """Write a line for the replicates that failed, and one for those that warned, if there are any."""
    lines = ""
    for failed, verb in ((True, "failed, and are left out"), (False, "warned")):
        rows = np.flatnonzero(problems["failed"] == failed)
        if len(rows):
            lines += f"{len(rows)} of {count} {noun} {verb}. The first: {problems['message'][rows[0]]}\n"
    return lines

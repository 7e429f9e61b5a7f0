"""One fit of a group penalty, described."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import pandas as pd
from numpy.typing import NDArray

from nativepen._labels import label_index
from nativepen._results import Result, public


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PenGroupSummary(Result):
    """The groups selected at one lambda, as `PenGroupFit.summary` returns them.

    Attributes
    ----------
    model : str
        The family, the penalty and the size of the data, in words.
    lambda_ : float
        The lambda.
    groups : tuple
        The labels of the non-zero groups, 0 included.
    """

    model: str
    lambda_: float
    groups: tuple[Hashable, ...]
    _values: dict[str, NDArray[Any]]

    @property
    def table(self) -> pd.DataFrame:
        """Each group's number of ``columns``, how many are ``nonzero``, and the Euclidean ``norm`` of those."""
        return pd.DataFrame(self._values, index=label_index(self.groups, "group"))

    def __repr__(self) -> str:
        title = f"groups at lambda {self.lambda_:.4g}"
        table = self.table.to_string(float_format="{:.4g}".format)
        return f"{self.model}\n\n" + (f"Non-zero {title}:\n{table}" if self.groups else f"No {title}.")

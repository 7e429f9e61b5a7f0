"""The outcomes of `smrt`, from the containers that users hold to what the engine reads."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from nativepen._inputs import Data, Dense, as_container, as_names, as_value
from nativepen._marshal import Named
from nativepen._results import public
from nativepen._smrt.options import Link


@public
@dataclass(frozen=True, eq=False)
class Censored:
    """An outcome of `smrt` that in some rows is known only to lie beyond a value. NaN marks a missing row.

    Make one with `right`, `left` or `between`.

    Attributes
    ----------
    kind : {"right", "left", "bounds"}
        Which of them made it.
    columns : tuple
        The two arguments given.

    Examples
    --------
    >>> import numpy as np
    >>> from nativepen import Censored, smrt
    >>> titre = Censored.left([3, 2, 2, 5, 4, 7], exact=[1, 0, 0, 1, 1, 1])
    >>> smrt([0, 1, 0, 0, 1, 1], {"titre": titre}, nperturb=0, nperm=0).values["titre"].tolist()
    [-inf, 3.0, 4.0, 5.0, 7.0]
    """

    kind: Literal["right", "left", "bounds"]
    columns: tuple[ArrayLike, ArrayLike]

    @classmethod
    def right(cls, values: ArrayLike, exact: ArrayLike) -> "Censored":
        """Describe an outcome that is above `values` in the rows where `exact` is false."""
        return cls("right", (values, exact))

    @classmethod
    def left(cls, values: ArrayLike, exact: ArrayLike) -> "Censored":
        """Describe an outcome that is at or below `values` in the rows where `exact` is false."""
        return cls("left", (values, exact))

    @classmethod
    def between(cls, lower: ArrayLike, upper: ArrayLike) -> "Censored":
        """Describe an outcome by its bounds, which in each row are equal, or have one that is NaN or infinite."""
        return cls("bounds", (lower, upper))


Outcomes: TypeAlias = Data | Censored | Mapping[Any, ArrayLike | Censored | tuple[ArrayLike, ArrayLike]]
Links: TypeAlias = Link | Sequence[Link] | Mapping[Any, Link]
Limits: TypeAlias = Mapping[Any, tuple[float, float]]


class Outcome(NamedTuple):
    """One outcome, with the user's label."""

    label: Hashable
    kind: str
    columns: list[Dense]

    def as_value(self) -> dict[str, object]:
        """Convert it for the engine."""
        return {"name": str(self.label), "kind": self.kind, "columns": [as_value(part, "y") for part in self.columns]}

    def support(self, points: Any) -> NDArray[Any]:
        """Give the engine's support points as the user's own values."""
        if not isinstance(points, tuple):
            return np.asarray(points)
        dtype: Any = getattr(self.columns[0], "dtype", None)
        if isinstance(dtype, pd.CategoricalDtype):
            positions = {name: position for position, name in enumerate(as_names(dtype.categories))}
            return dtype.categories.to_numpy()[[positions[point] for point in points]]
        return np.array(points, dtype=object)

    def ordered_as(self, support: NDArray[Any]) -> "Outcome":
        """Put categories or text in the order of a fit's support points, if those include them all."""
        column = self.columns[0]
        if len(self.columns) > 1 or column.ndim > 1 or pd.api.types.is_numeric_dtype(column.dtype):
            return self
        values = pd.Series(column, dtype=object)
        if not values.dropna().isin(support).all():
            return self
        return self._replace(kind="ordered", columns=[values.astype(pd.CategoricalDtype(pd.Index(support), True))])


def split_outcomes(y: object) -> list[Outcome]:
    """Take the outcomes apart. Those without names are numbered."""
    if y is None:
        raise ValueError("y: is needed.")
    if isinstance(y, Mapping):
        return [_outcome(label, values) for label, values in y.items()]
    if _censored(y, 0) is not None:
        return [_outcome(0, y)]
    container = as_container(y, "y")
    if isinstance(container, pd.DataFrame):
        return [_outcome(label, column) for label, column in container.items()]
    if isinstance(container, pd.Series):
        return [_outcome(0 if container.name is None else container.name, container)]
    return [_outcome(m, column) for m, column in enumerate(container.T if container.ndim == 2 else [container])]


def indexed_parts(outcomes: Sequence[Outcome]) -> dict[str, object]:
    """Name the parts that may each have an index."""
    return {
        f"y[{outcome.label!r}]" + (f".columns[{k}]" if len(outcome.columns) > 1 else ""): part
        for outcome in outcomes
        for k, part in enumerate(outcome.columns)
    }


def as_links(link: object) -> object:
    """Convert one link, one for each outcome, or a dict or labelled Series of them by outcome."""
    if isinstance(link, pd.Series) and not isinstance(link.index, pd.RangeIndex):
        return Named(tuple(link), as_names(link.index))
    if isinstance(link, Mapping):
        return Named(tuple(link.values()), as_names(link))
    if link is None or isinstance(link, str):
        return link
    return as_value(np.asarray(as_container(link, "link")), "link")  # A categorical's levels would pass for names.


def as_limits(loq: object) -> object:
    """Convert limits of quantification."""
    return {label: as_value(pair, "loq") for label, pair in loq.items()} if isinstance(loq, Mapping) else loq


def _outcome(label: Hashable, values: object) -> Outcome:
    if censored := _censored(values, label):
        return Outcome(label, censored.kind, [_vector(part) for part in censored.columns])
    column = _vector(values)
    return Outcome(label, "ordered" if _is_ordered(column) else "plain", [column])


def _censored(values: Any, label: Hashable) -> Censored | None:
    """Recognise the package's other spellings of right-censored times too: a pair, and a structured array."""
    if isinstance(values, Censored):
        return values
    if isinstance(values, tuple) and len(values) == 2:
        return Censored.right(*values)
    if not isinstance(values, np.ndarray) or values.dtype.names is None:
        return None
    names = values.dtype.names
    events = [name for name in names if name.lower() in ("event", "status")]
    events = events or [name for name in names if values.dtype[name].kind == "b"]
    if len(names) != 2 or len(events) != 1:
        raise ValueError(
            f'y: outcome "{label}" has the fields {list(names)}, but must have a time, and an event that is boolean '
            'or is named "event".'
        )
    return Censored.right(values[names[1 - names.index(events[0])]], values[events[0]])


def _vector(values: object) -> Dense:
    container = as_container(values, "y")
    if isinstance(container, pd.DataFrame):
        return container.iloc[:, 0] if container.shape[1] == 1 else container.to_numpy()
    return container


def _is_ordered(column: Any) -> bool:
    return bool(getattr(getattr(column.dtype, "pyarrow_dtype", column.dtype), "ordered", False))

"""Labels of columns and classes. The engine knows them as text; users give and get them as they are."""

from collections.abc import Hashable, Mapping, Sequence, Set
from itertools import compress
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from nativepen._inputs import Container, as_container, as_names, as_value
from nativepen._marshal import Named

ByColumn: TypeAlias = ArrayLike | Mapping[Any, float]
Selection: TypeAlias = ArrayLike | Sequence[Hashable] | Set[Hashable]

INTERCEPT = "(Intercept)"


def as_by_column(values: object, argument: str, x: Container) -> object:
    """Convert a number for each column, given in order or, in a dict or a series, by name."""
    if named := by_name(values, x):
        return Named(as_value(named.values, argument), as_names(named.labels))
    return as_value(values, argument)


def as_selection(columns: Any, argument: str, x: Container) -> object:
    """Convert a choice of columns, given as names, positions or a mask."""
    if columns is None:
        return None
    named = by_name(columns, x)
    items = named.values if named else list(columns) if pd.api.types.is_list_like(columns) else [columns]
    if all(isinstance(item, bool | np.bool_) for item in items):
        if named:
            return tuple(as_names(compress(named.labels, items))) or None
        return np.array(items) if items else None
    if not all(map(_is_integer, items)):
        return tuple(as_names(items))
    positions = _integer_labels(x)
    if not all(item in positions for item in items):
        return as_value(items, argument)
    if {positions[item] for item in items} != set(items) and all(0 <= item < x.shape[1] for item in items):
        raise ValueError(
            f"{argument}: {[int(item) for item in items]} could be labels or positions of columns, which differ here. "
            f"Give the labels as text, {as_names(items)}, or give a mask."
        )
    return tuple(as_names(items))


def column_labels(x: Container, schema: Mapping[str, Any]) -> tuple[Hashable, ...]:
    """Label a fit's columns: a variable keeps its own label, a dummy has the engine's, and an array's are numbers."""
    if not isinstance(x, pd.DataFrame):
        return tuple(range(schema["widths"].sum()))
    if schema["levels"] is None:
        return tuple(x.columns.tolist())
    labels = list(schema["columns"])
    for label, levels, end in zip(x.columns, schema["levels"], schema["widths"].cumsum(), strict=True):
        if levels is None:
            labels[end - 1] = label
    return tuple(labels)


def label_index(labels: Sequence[Hashable], name: str | None = None) -> "pd.Index[Any]":
    """Make an index in which a label that is a tuple stays one label."""
    return pd.Index(labels, name=name, tupleize_cols=False)


def class_labels(y: object, rows: NDArray[np.int32]) -> NDArray[Any]:
    """Take the user's own class labels from the rows of `y` that hold them."""
    container = as_container(y, "y")
    return np.asarray(container[rows] if isinstance(container, np.ndarray) else container.iloc[rows]).ravel()


def _is_integer(item: object) -> bool:
    return isinstance(item, int | np.integer) and not isinstance(item, bool)


def _integer_labels(x: Container) -> dict[Hashable, int]:
    labels = x.columns.tolist() if isinstance(x, pd.DataFrame) else []
    return {label: position for position, label in enumerate(labels) if _is_integer(label)}


class _ByName(NamedTuple):
    labels: list[Hashable]
    values: list[Any]


def by_name(values: object, x: Container) -> _ByName | None:
    """Take apart a dict, a series or a one-column frame, unless its labels are only pandas' default ones."""
    if isinstance(values, Mapping):
        return _ByName(list(values), list(values.values()))
    if isinstance(values, pd.DataFrame) and values.shape[1] == 1:
        values = values.iloc[:, 0]
    if isinstance(values, pd.Series) and (_integer_labels(x) or not values.index.equals(pd.RangeIndex(len(values)))):
        return _ByName(values.index.tolist(), values.tolist())
    return None

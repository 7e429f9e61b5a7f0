"""Labels of columns and classes. The engine knows them as text; users give and get them as they are."""

from collections.abc import Hashable, Mapping, Sequence, Set
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from nativepen._inputs import Container, as_container, as_names, as_value
from nativepen._marshal import Named

ByColumn: TypeAlias = ArrayLike | Mapping[Any, float]
Selection: TypeAlias = ArrayLike | Sequence[Hashable] | Set[Hashable]


def as_by_column(values: object, argument: str, x: Container) -> object:
    """Convert a number for each column, given in order or, in a dict or a series, by name."""
    if isinstance(values, Mapping):
        return Named(as_value(list(values.values()), argument), as_names(values))
    if isinstance(values, pd.Series):
        is_unlabelled = values.index.equals(pd.RangeIndex(len(values))) and not _integer_labels(x)
        if not is_unlabelled:
            return Named(as_value(values, argument), as_names(values.index))
    return as_value(values, argument)


def as_selection(columns: Any, argument: str, x: Container) -> object:
    """Convert a choice of columns, given as names, positions or a mask."""
    if columns is None:
        return None
    items = list(columns) if pd.api.types.is_list_like(columns) else [columns]
    if not items:
        return None
    if all(isinstance(item, bool | np.bool_) for item in items):
        return np.array(_in_column_order(columns, x) if isinstance(columns, pd.Series) else items, dtype=np.bool_)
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


def class_labels(y: object, rows: NDArray[np.int32]) -> NDArray[Any]:
    """Take the user's own class labels from the rows of `y` that hold them."""
    container = as_container(y, "y")
    return np.asarray(container[rows] if isinstance(container, np.ndarray) else container.iloc[rows]).ravel()


def _is_integer(item: object) -> bool:
    return isinstance(item, int | np.integer) and not isinstance(item, bool)


def _integer_labels(x: Container) -> dict[Hashable, int]:
    labels = x.columns.tolist() if isinstance(x, pd.DataFrame) else []
    return {label: position for position, label in enumerate(labels) if _is_integer(label)}


def _in_column_order(mask: "pd.Series[Any]", x: Container) -> "pd.Series[Any]":
    if isinstance(x, pd.DataFrame) and mask.index.is_unique and x.columns.isin(mask.index).all():
        return mask.loc[x.columns]
    return mask

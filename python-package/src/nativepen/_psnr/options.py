"""The values that options take, and the conversion of arguments."""

from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

import pandas as pd

from nativepen._inputs import Container, as_container, as_identifiers, as_names, as_value
from nativepen._labels import as_by_column, as_selection
from nativepen._marshal import Named

Link: TypeAlias = Literal["logit", "probit"]
Criterion: TypeAlias = Literal["ebic", "bic"]
Method: TypeAlias = Literal["lasso", "adaptive", "scad", "mle"]
Missing: TypeAlias = Literal["error", "drop"]
Prediction: TypeAlias = Literal["link", "response", "cumulative", "prob", "class", "treatment"]
Choice: TypeAlias = Literal["lambda_1se", "lambda_min"]


def convert_arguments(arguments: Mapping[str, Any], x: Container) -> dict[str, object]:
    """Convert the arguments that are containers, and pass the rest on as they are."""
    converters = {
        **dict.fromkeys(("x", "lambda1", "lambda2"), as_value),
        **dict.fromkeys(("foldid", "id"), as_identifiers),
        **dict.fromkeys(("treatment", "modifiers"), _as_labels),
        **dict.fromkeys(("exclude", "unpenalized"), lambda value, name: as_selection(value, name, x)),
        "penalty_factor": lambda value, name: as_by_column(value, name, x),
        "support": _as_support,
    }
    renamed = arguments.get("renamed", {})
    converted = {
        name: converters[name](value, renamed.get(name, name)) if name in converters else value
        for name, value in {**arguments, "x": x}.items()
        if value is not None
    }
    return converted | outcome_arguments(arguments["y"])


def outcome_arguments(y: object) -> dict[str, object]:
    """Convert an outcome. The engine sees a categorical's levels, but not whether they are ordered."""
    dtype = categorical_dtype(y)
    return {"y": as_value(y, "y"), "ordered": dtype is not None and bool(dtype.ordered)}


def categorical_dtype(y: object) -> pd.CategoricalDtype | None:
    """Give the categories of an outcome that is one categorical column."""
    container = as_container(y, "y")
    if isinstance(container, pd.DataFrame):
        dtype = container.dtypes.iloc[0] if container.shape[1] == 1 else None
    else:
        dtype = container.dtype
    return dtype if isinstance(dtype, pd.CategoricalDtype) else None


def _as_labels(labels: Any, _: str) -> object:
    return tuple(as_names(labels if pd.api.types.is_list_like(labels) else [labels]))


def _as_support(support: Any, argument: str) -> object:
    """Give a mask for each stage, named by a data frame's index unless that is pandas' default."""
    table = as_container(support, argument)
    if table.ndim != 2:
        raise ValueError(f"{argument}: must be a matrix of columns by stages, but has shape {table.shape}.")
    frame = pd.DataFrame(table)
    masks = [as_value(mask, argument) for _, mask in frame.items()]
    if frame.index.equals(pd.RangeIndex(len(frame))):
        return masks
    return [Named(mask, as_names(frame.index)) for mask in masks]

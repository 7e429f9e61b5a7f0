"""The values that options take, and the conversion of arguments."""

from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

import pandas as pd

from nativepen._inputs import as_container, as_names, as_value
from nativepen._marshal import Named

Link: TypeAlias = Literal["logit", "probit"]
Criterion: TypeAlias = Literal["ebic", "bic"]
Method: TypeAlias = Literal["lasso", "adaptive", "scad", "mle"]
Prediction: TypeAlias = Literal["link", "response", "cumulative", "prob", "class", "treatment"]


def own_arguments(arguments: Mapping[str, Any]) -> dict[str, object]:
    """Convert the arguments that only these estimators take."""
    converters = {"treatment": _as_labels, "modifiers": _as_labels, "support": _as_support}
    given = {
        name: convert(arguments[name], name) for name, convert in converters.items() if arguments.get(name) is not None
    }
    return given | outcome_arguments(arguments["y"])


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

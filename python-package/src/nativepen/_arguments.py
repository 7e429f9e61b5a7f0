"""From an estimator's arguments to the engine's. An argument is converted by its name, alike for every estimator."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from nativepen._engine import call_engine
from nativepen._inputs import Container, as_identifiers, as_names, as_value, require_one_index
from nativepen._labels import as_by_column, as_selection, by_name

_BY_ROW = ("z", "weights", "offset", "strata", "foldid", "id", "subject", "perturb_weights", "perm_index")
_VALUES = {"x", "y", "weights", "offset", "perturb_weights", "perm_index", "lambda_", "lambda1", "lambda2", "nu_s"}
_IDENTIFIERS = {"strata", "foldid", "id", "subject", "fold_unit"}
_BY_COLUMN = {"penalty_factor", "init", "lower_limits", "upper_limits", "position"}
_SELECTIONS = {"unpenalized", "exclude"}


def require_paired_rows(arguments: Mapping[str, Any], outcome: Mapping[str, object] | None = None) -> None:
    """Refuse pandas arguments whose rows have different labels. `outcome` names the parts of y, if it has several."""
    others = {name: arguments.get(name) for name in _BY_ROW}
    require_one_index({"x": arguments["x"], **(outcome or {"y": arguments["y"]}), **others})


def run_fit(operation: str, arguments: Mapping[str, Any], x: Container, /, **own: object) -> dict[str, Any]:
    """Run an operation on what `convert_arguments` gives. A row that is in no fold gets the fold -1."""
    result = call_engine(operation, convert_arguments(arguments, x, **own), trace=bool(arguments.get("trace_it")))
    if result.get("foldid") is not None:
        result["foldid"] = np.maximum(result["foldid"], -1)
    return result


def convert_arguments(arguments: Mapping[str, Any], x: Container, /, **own: object) -> dict[str, object]:
    """Convert all but those that the estimator has converted as its `own`. Unknown names are the engine's to judge."""
    renamed = arguments.get("renamed", {})
    return own | {
        name: _convert(name, value, renamed.get(name, name), x)
        for name, value in {**arguments, "x": x}.items()
        if value is not None and name not in own and name != "trace_it"
    }


def split_group(group: Any, x: Container) -> tuple[object, tuple[str, ...] | None]:
    """Give the labels in `group`, and the columns that they belong to if those are named."""
    if named := by_name(group, x):
        return group if isinstance(group, pd.Series) else named.values, tuple(as_names(named.labels))
    return group, None


def _convert(name: str, value: object, shown: str, x: Container) -> object:
    if name in _VALUES:
        return as_value(value, shown)
    if name in _IDENTIFIERS:
        return as_identifiers(value, shown)
    if name in _BY_COLUMN:
        return as_by_column(value, shown, x)
    return as_selection(value, shown, x) if name in _SELECTIONS else value

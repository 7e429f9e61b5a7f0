"""The values that options take, and the conversion of a fit's arguments."""

from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

from nativepen._inputs import Container, as_identifiers, as_value
from nativepen._labels import as_by_column, as_selection

Family: TypeAlias = Literal["gaussian", "binomial"]
Penalty: TypeAlias = Literal["lasso", "adaptive", "MCP", "SCAD"]
Convention: TypeAlias = Literal["glmnet", "ncvreg"]
Missing: TypeAlias = Literal["error", "drop"]
Measure: TypeAlias = Literal["default", "deviance", "mse", "mae", "class", "auc"]
Prediction: TypeAlias = Literal["link", "response", "class"]
PathAxis: TypeAlias = Literal["lambda", "norm", "dev"]

BY_ROW = ("x", "y", "weights", "offset", "foldid", "id")


def convert_arguments(arguments: Mapping[str, Any], x: Container) -> dict[str, object]:
    """Convert the arguments that are containers, `x` among them, and pass the rest on as they are."""
    converted = {name: value for name, value in arguments.items() if value is not None} | {"x": x}
    renamed = arguments.get("renamed", {})
    for name, value in converted.items():
        shown = renamed.get(name, name)
        if name in ("x", "y", "weights", "offset", "lambda_"):
            converted[name] = as_value(value, shown)
        elif name in ("foldid", "id"):
            converted[name] = as_identifiers(value, shown)
        elif name in ("penalty_factor", "init"):
            converted[name] = as_by_column(value, shown, x)
        elif name in ("exclude", "unpenalized"):
            converted[name] = as_selection(value, shown, x)
    return converted

"""The values that options take, and the conversion of a fit's arguments."""

from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

from nativepen._inputs import Container
from nativepen._labels import as_by_column, as_selection
from nativepen._rows import convert_rows

Family: TypeAlias = Literal["gaussian", "binomial"]
Penalty: TypeAlias = Literal["lasso", "adaptive", "MCP", "SCAD"]
Convention: TypeAlias = Literal["glmnet", "ncvreg"]
Missing: TypeAlias = Literal["error", "drop"]
Measure: TypeAlias = Literal["default", "deviance", "mse", "mae", "class", "auc"]
Prediction: TypeAlias = Literal["link", "response", "class"]
PathAxis: TypeAlias = Literal["lambda", "norm", "dev"]


def convert_arguments(arguments: Mapping[str, Any], x: Container) -> dict[str, object]:
    """Convert the arguments that are containers, `x` among them, and pass the rest on as they are."""
    converted = convert_rows(arguments, x)
    renamed = arguments.get("renamed", {})
    for name, value in converted.items():
        shown = renamed.get(name, name)
        if name in ("penalty_factor", "init"):
            converted[name] = as_by_column(value, shown, x)
        elif name in ("exclude", "unpenalized"):
            converted[name] = as_selection(value, shown, x)
    return converted

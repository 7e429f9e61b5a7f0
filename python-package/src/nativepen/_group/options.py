"""The values that options take."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias

from numpy.typing import ArrayLike

Family: TypeAlias = Literal["gaussian", "binomial", "poisson", "cox"]
Penalty: TypeAlias = Literal["grLasso", "grMCP", "grSCAD", "gel", "cMCP", "lasso", "MCP", "SCAD"]
Measure: TypeAlias = Literal["deviance", "mse", "mae", "class", "auc", "C"]
Prediction: TypeAlias = Literal["link", "response", "class"]
Structure: TypeAlias = str | Sequence[str | ArrayLike] | Mapping[Any, str | ArrayLike]

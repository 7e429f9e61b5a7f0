"""The values that options take, and the outcome of each family."""

from typing import Literal, TypeAlias

from nativepen._inputs import as_value
from nativepen._survival import as_survival, outcome_parts

Family: TypeAlias = Literal[
    "gaussian",
    "binomial",
    "poisson",
    "multinomial",
    "mgaussian",
    "cox",
    "quasibinomial",
    "quasipoisson",
    "Gamma",
    "inverse.gaussian",
    "negative.binomial",
]
Link: TypeAlias = Literal["identity", "log", "logit", "probit", "cloglog", "cauchit", "inverse", "sqrt", "1/mu^2"]
Grouping: TypeAlias = Literal["ungrouped", "grouped"]
Penalty: TypeAlias = Literal["lasso", "adaptive", "MCP", "SCAD", "SELO"]
Convention: TypeAlias = Literal["glmnet", "ncvreg"]
Measure: TypeAlias = Literal["default", "deviance", "mse", "mae", "class", "auc", "C"]
Prediction: TypeAlias = Literal["link", "response", "class", "coefficients", "nonzero", "vars", "nvars"]
PathAxis: TypeAlias = Literal["lambda", "norm", "dev"]


def parts_of(y: object, family: object) -> dict[str, object]:
    """Name the parts of a family's outcome that may each have an index."""
    return outcome_parts(y) if family == "cox" else {"y": y}


def as_outcome(y: object, argument: str, family: object) -> object:
    """Convert the outcome of a family."""
    if family == "cox":
        return as_survival(y, argument)
    if getattr(getattr(y, "dtype", None), "names", None):
        raise ValueError(f'{argument} is a structured array, as a survival outcome is. That needs family="cox".')
    return as_value(y, argument)

"""The values that options take."""

from typing import Literal, TypeAlias

from nativepen._labels import ByColumn

Penalty: TypeAlias = Literal["adaptive", "lasso", "none"]
Criterion: TypeAlias = Literal["bic", "gcv", "aic"]
Init: TypeAlias = Literal["auto", "mmle", "lasso", "ridge"] | ByColumn
Method: TypeAlias = Literal["auto", "exact", "laplace", "sampling"]
Prediction: TypeAlias = Literal["link", "response", "survival", "quantile"]
Picture: TypeAlias = Literal["path", "criterion", "baseline", "survival"]

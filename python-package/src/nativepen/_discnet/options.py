"""The values that options take."""

from typing import Literal, TypeAlias

Link: TypeAlias = Literal["logit", "cloglog"]
Tune: TypeAlias = Literal["perm", "bic"]
Criterion: TypeAlias = Literal["bic", "cv"]
Method: TypeAlias = Literal["pql", "aghq"]
Prediction: TypeAlias = Literal["link", "hazard", "survival", "pmf"]
Baseline: TypeAlias = Literal["calibrated", "ridge"]
Picture: TypeAlias = Literal["path", "tuning", "baseline", "forest", "survival"]
Design: TypeAlias = Literal["correlated", "independent", "cont", "cat", "mixed"]

ALPHAS = (1, 0.95, 0.8, 0.7, 0.6, 0.5)
RIDGES = (0.01, 0.1, 1, 15, 25, 50, 100)

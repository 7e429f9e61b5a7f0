"""Penalised regression with glmnet's interface, on NativePen's compiled engine.

`penglm` fits a path of lasso, elastic-net, adaptive-lasso, MCP or SCAD models, and `cv_penglm` chooses among them by
cross-validation. `PenGLMRegressor` and `PenGLMClassifier` offer the same models to scikit-learn.
`penodds` and `PenOdds` select variables in the proportional-odds survival model.
"""

import importlib
from typing import TYPE_CHECKING

from nativepen._glm.cv_fit import CVPenGLMFit
from nativepen._glm.fit import PenGLMFit
from nativepen._glm.functions import cv_penglm, penglm
from nativepen._glm.simulation import PenGLMData, sim_penglm
from nativepen._glm.summary import PenGLMSummary
from nativepen._info import nativepen_info
from nativepen._odds.fit import PenOddsFit
from nativepen._odds.functions import penodds
from nativepen._odds.simulation import PenOddsData, sim_penodds
from nativepen._odds.summary import PenOddsSummary
from nativepen._survival import concordance
from nativepen._warnings import NativePenWarning

__version__ = "0.1.0"
__all__ = [
    "CVPenGLMFit",
    "NativePenWarning",
    "PenGLMClassifier",
    "PenGLMData",
    "PenGLMFit",
    "PenGLMRegressor",
    "PenGLMSummary",
    "PenOdds",
    "PenOddsData",
    "PenOddsFit",
    "PenOddsSummary",
    "concordance",
    "cv_penglm",
    "nativepen_info",
    "penglm",
    "penodds",
    "sim_penglm",
    "sim_penodds",
]

# Importing scikit-learn takes longer than all the rest, so its estimators load on first use.
_ESTIMATOR_MODULES = {
    "PenGLMClassifier": "nativepen._glm.estimators",
    "PenGLMRegressor": "nativepen._glm.estimators",
    "PenOdds": "nativepen._odds.estimators",
}

if TYPE_CHECKING:
    from nativepen._glm.estimators import PenGLMClassifier, PenGLMRegressor
    from nativepen._odds.estimators import PenOdds
else:

    def __getattr__(name):
        if name not in _ESTIMATOR_MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(_ESTIMATOR_MODULES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

"""Penalised regression with glmnet's interface, on NativePen's compiled engine.

Six estimators, each with a scikit-learn class. Start with `cv_penglm`.

- `penglm`: generalised linear and Cox models under the elastic net, adaptive lasso, MCP, SCAD and SELO.
- `pengroup`: penalties that select groups of columns, and can smooth within them.
- `psnr`: binary outcomes that come in stages.
- `penodds`: the proportional-odds survival model.
- `discnet`: discrete-time survival with a frailty.
- `smrt`: sparse estimates and tests over several outcomes of mixed types.

`stability`, `validate_fit` and `imputed_fit` repeat any of them on resampled or imputed data, and `workers` sends such
repeats to other processes. Names that begin with an underscore, modules included, may change in any release.
"""

import importlib
from typing import TYPE_CHECKING

from nativepen._cox import CoxBaseline, SurvivalCurves
from nativepen._discnet.fits import DiscnetFit, DiscnetImputedFit
from nativepen._discnet.functions import discnet, discnet_mi
from nativepen._discnet.simulation import DiscnetData, sim_discnet
from nativepen._discnet.summary import DiscnetSummary
from nativepen._expo.functions import expo_lipid, expo_lod, expo_log, expo_screen
from nativepen._expo.steps import ExpoLipid, ExpoLod, ExpoLog, ExpoScreen
from nativepen._glm.assessment import assess_penglm, confusion_penglm, roc_penglm
from nativepen._glm.cv_fit import CVPenGLMBlends, CVPenGLMFit
from nativepen._glm.fit import PenGLMFit
from nativepen._glm.functions import cv_penglm, penglm
from nativepen._glm.simulation import PenGLMData, sim_penglm
from nativepen._glm.summary import PenGLMSummary
from nativepen._group.cv_fit import CVPenGroupFit
from nativepen._group.fit import PenGroupFit
from nativepen._group.functions import cv_pengroup, pengroup
from nativepen._group.simulation import PenGroupData, sim_pengroup
from nativepen._group.splits import PenGroupSplits, pengroup_splits
from nativepen._group.summary import PenGroupSummary
from nativepen._info import nativepen_info
from nativepen._odds.fit import PenOddsFit
from nativepen._odds.functions import penodds
from nativepen._odds.simulation import PenOddsData, sim_penodds
from nativepen._odds.summary import PenOddsSummary
from nativepen._psnr.assessment import PSNRComparison, PSNROdds, PSNRRoc, psnr_compare, psnr_odds, psnr_roc
from nativepen._psnr.fits import CVPSNRFit, PSNRFit, PSNRStagewiseFit
from nativepen._psnr.functions import cv_psnr, psnr, psnr_stagewise
from nativepen._psnr.simulation import PSNRData, sim_psnr
from nativepen._psnr.summary import PSNRSummary
from nativepen._smrt.fit import SMRTFit
from nativepen._smrt.functions import smrt, smrt_test
from nativepen._smrt.outcomes import Censored
from nativepen._smrt.simulation import SMRTData, sim_smrt
from nativepen._smrt.summary import SMRTSummary
from nativepen._smrt.testing import SMRTTest
from nativepen._survival import concordance
from nativepen._warnings import NativePenWarning
from nativepen._workers import workers
from nativepen._workflow.imputed import ImputedFit, imputed_fit
from nativepen._workflow.stability import Stability, stability
from nativepen._workflow.validation import Validation, validate_fit

__version__ = "0.1.0"
__all__ = [
    "PSNR",
    "SMRT",
    "CVPSNRFit",
    "CVPenGLMBlends",
    "CVPenGLMFit",
    "CVPenGroupFit",
    "Censored",
    "CoxBaseline",
    "Discnet",
    "DiscnetData",
    "DiscnetFit",
    "DiscnetImputedFit",
    "DiscnetSummary",
    "ExpoLipid",
    "ExpoLod",
    "ExpoLog",
    "ExpoScreen",
    "ImputedFit",
    "NativePenWarning",
    "PSNRComparison",
    "PSNRData",
    "PSNRFit",
    "PSNROdds",
    "PSNRRoc",
    "PSNRStagewiseFit",
    "PSNRSummary",
    "PenCox",
    "PenGLMClassifier",
    "PenGLMData",
    "PenGLMFit",
    "PenGLMRegressor",
    "PenGLMSummary",
    "PenGroupClassifier",
    "PenGroupCox",
    "PenGroupData",
    "PenGroupFit",
    "PenGroupRegressor",
    "PenGroupSplits",
    "PenGroupSummary",
    "PenOdds",
    "PenOddsData",
    "PenOddsFit",
    "PenOddsSummary",
    "SMRTData",
    "SMRTFit",
    "SMRTSummary",
    "SMRTTest",
    "Stability",
    "SurvivalCurves",
    "Validation",
    "assess_penglm",
    "concordance",
    "confusion_penglm",
    "cv_penglm",
    "cv_pengroup",
    "cv_psnr",
    "discnet",
    "discnet_mi",
    "expo_lipid",
    "expo_lod",
    "expo_log",
    "expo_screen",
    "imputed_fit",
    "nativepen_info",
    "penglm",
    "pengroup",
    "pengroup_splits",
    "penodds",
    "psnr",
    "psnr_compare",
    "psnr_odds",
    "psnr_roc",
    "psnr_stagewise",
    "roc_penglm",
    "sim_discnet",
    "sim_penglm",
    "sim_pengroup",
    "sim_penodds",
    "sim_psnr",
    "sim_smrt",
    "smrt",
    "smrt_test",
    "stability",
    "validate_fit",
    "workers",
]

# Importing scikit-learn takes longer than all the rest, so its estimators load on first use.
_ESTIMATOR_MODULES = {
    "Discnet": "nativepen._discnet.estimators",
    "PenGLMClassifier": "nativepen._glm.estimators",
    "PenGLMRegressor": "nativepen._glm.estimators",
    "PenCox": "nativepen._glm.estimators",
    "PenGroupCox": "nativepen._group.estimators",
    "PenGroupClassifier": "nativepen._group.estimators",
    "PenGroupRegressor": "nativepen._group.estimators",
    "PenOdds": "nativepen._odds.estimators",
    "PSNR": "nativepen._psnr.estimators",
    "SMRT": "nativepen._smrt.estimators",
}

if TYPE_CHECKING:
    from nativepen._discnet.estimators import Discnet
    from nativepen._glm.estimators import PenCox, PenGLMClassifier, PenGLMRegressor
    from nativepen._group.estimators import PenGroupClassifier, PenGroupCox, PenGroupRegressor
    from nativepen._odds.estimators import PenOdds
    from nativepen._psnr.estimators import PSNR
    from nativepen._smrt.estimators import SMRT
else:

    def __getattr__(name):
        if name not in _ESTIMATOR_MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(_ESTIMATOR_MODULES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

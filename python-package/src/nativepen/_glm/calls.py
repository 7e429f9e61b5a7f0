"""Running `penglm` and `cv_penglm`, and labelling their results."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nativepen._arguments import convert_arguments, run_fit
from nativepen._glm.cv_fit import CVPenGLMBlends, CVPenGLMFit
from nativepen._glm.exclusion import fold_exclusions, path_exclusions
from nativepen._glm.fit import PenGLMFit
from nativepen._glm.options import as_outcome
from nativepen._inputs import Container, as_predictors, as_value
from nativepen._labels import class_labels, column_labels


def fit_path(arguments: Mapping[str, Any]) -> PenGLMFit:
    """Run `penglm` on any arguments that the engine takes."""
    x = as_predictors(arguments["x"], "x")
    return _labelled_fit(_run("penglm", arguments, x), x, arguments["y"])


def cross_validate(arguments: Mapping[str, Any]) -> CVPenGLMFit:
    """Run `cv_penglm` on any arguments that the engine takes."""
    x = as_predictors(arguments["x"], "x")
    result = _run("cv_penglm", arguments, x)
    result["fit"] = _labelled_fit(result["fit"], x, arguments["y"])
    relaxed = result.get("relaxed")
    if outputs := result["fit"].outputs:
        for curve in (result, *(relaxed["statlist"] if relaxed else ())):
            for name in ("fit_preval", "Y"):
                if curve.get(name) is not None:
                    curve[name] = curve[name].reshape((len(curve[name]), len(outputs), -1), order="F")
    if relaxed:
        result["relaxed"] = CVPenGLMBlends(**relaxed | {"statlist": tuple(relaxed["statlist"])})
    return CVPenGLMFit(**result)


def _run(operation: str, arguments: Mapping[str, Any], x: Container) -> dict[str, Any]:
    own = {"y": as_outcome(arguments["y"], "y", arguments.get("family"))}
    if pd.api.types.is_list_like(arguments.get("gamma")):
        own["gamma"] = as_value(arguments["gamma"], "gamma")
    if not callable(arguments.get("exclude")):
        return run_fit(operation, arguments, x, **own)
    converted = convert_arguments(arguments, x, **own, exclude=None)
    answers = (path_exclusions if operation == "penglm" else fold_exclusions)(arguments, x, converted)
    return run_fit(operation, arguments, x, **converted | answers)


def _labelled_fit(result: dict[str, Any], x: Container, y: object) -> PenGLMFit:
    if isinstance(result["beta"], list):
        result["beta"] = tuple(result["beta"])
    if result.get("relaxed") is not None:
        result["relaxed"] = _labelled_fit(result["relaxed"], x, y)
    return PenGLMFit(**result, columns=column_labels(x, result["schema"]), classes=_classes(result, y))


def _classes(result: dict[str, Any], y: object) -> NDArray[Any] | None:
    if result["classnames"] is None or result["family"] == "mgaussian":
        return None
    if result["class_rows"] is not None:
        return class_labels(y, result["class_rows"])
    if result["family"] == "multinomial" and isinstance(y, pd.DataFrame):
        return np.asarray(y.columns)
    return np.arange(len(result["classnames"]))

"""Measures, ROC curves and confusion tables of predictions."""

from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from nativepen._engine import call_engine
from nativepen._glm.cv_fit import CVPenGLMFit
from nativepen._glm.fit import PenGLMFit
from nativepen._glm.options import Family, Link, as_outcome
from nativepen._inputs import Data, as_identifiers, as_value, require_one_index
from nativepen._options import Missing
from nativepen._results import Floats
from nativepen._survival import Outcome, outcome_parts

Assessed: TypeAlias = PenGLMFit | CVPenGLMFit | Data


def assess_penglm(
    object: Assessed,
    newx: Data | None = None,
    newy: Outcome | None = None,
    *,
    weights: Data | None = None,
    strata: Data | None = None,
    family: Family | None = None,
    link: Link | None = None,
    theta: float | None = None,
    missing: Missing = "error",
    **options: Any,
) -> pd.DataFrame:
    """Give every measure that `cv_penglm` has for the family.

    On the rows that made a fit the measures flatter it: give new rows, or a cross-validation's ``fit_preval``. Cox's
    held-out predictions have another level in each fold, so score those with ``type_measure`` instead.

    Parameters
    ----------
    object : PenGLMFit, CVPenGLMFit or array_like
        A fit, or predictions on the link scale, shaped as `PenGLMFit.predict` gives them.
    newx : array_like, sparse matrix or DataFrame, optional
        New predictors, if `object` is a fit.
    newy : array_like
        Their outcome. Classes are matched to a fit's by label.
    weights, strata : array_like, optional
        Of the new rows.
    family, link, theta : optional
        If `object` holds predictions, their family, as for `penglm`. By default "gaussian".
    missing : {"error", "drop"}, default "error"
        Whether to refuse missing predictions and outcomes, or to drop their rows with a warning.
    **options
        Arguments of `PenGLMFit.predict`, such as ``s``, ``gamma`` and ``newoffset``.

    Returns
    -------
    DataFrame
        A row for each lambda, with ``lambda_`` (NaN for bare predictions) and a column for each measure. Cox's
        deviance is Breslow's total, with the weights scaled to sum to the number of rows; the other losses are means.

    Examples
    --------
    >>> from nativepen import assess_penglm, cv_penglm, sim_penglm
    >>> data = sim_penglm(n=600, family="binomial", seed=1)
    >>> cv = cv_penglm(data.x[:400], data.y[:400], family="binomial", seed=1)
    >>> assess_penglm(cv, data.x[400:], data.y[400:]).columns.tolist()
    ['lambda_', 'deviance', 'class', 'auc', 'mse', 'mae']
    """
    model = {"family": family, "link": link, "theta": theta, "missing": missing}
    result, lambdas = _run("penglm_assess", object, newx, newy, weights, strata, model, options)
    table = pd.DataFrame(result["values"], columns=list(result["measures"])).rename_axis("step")
    table.insert(0, "lambda_", np.nan if lambdas is None else lambdas)
    return table


def roc_penglm(
    object: Assessed,
    newx: Data | None = None,
    newy: Data | None = None,
    *,
    weights: Data | None = None,
    missing: Missing = "error",
    **options: Any,
) -> pd.DataFrame:
    """Give the ROC curves of a model of two classes.

    Parameters
    ----------
    object, newx, newy, weights, missing, **options
        As for `assess_penglm`.

    Returns
    -------
    DataFrame
        For each ``step`` (counting the lambdas asked for), a row for each distinct score from the highest down:
        ``threshold``, on the link scale, and the ``FPR`` and ``TPR`` of calling an event at that score or above.

    Examples
    --------
    >>> from nativepen import roc_penglm
    >>> roc_penglm([2.0, 1.0, -1.0], newy=[1, 0, 1])
       step  threshold  FPR  TPR
    0     0        2.0  0.0  0.5
    1     0        1.0  1.0  0.5
    2     0       -1.0  1.0  1.0
    """
    result, _ = _run("penglm_roc", object, newx, newy, weights, None, {"missing": missing}, options)
    curves = [pd.DataFrame(curve).assign(step=step) for step, curve in enumerate(result["curves"])]
    return pd.concat(curves, ignore_index=True)[["step", "threshold", "FPR", "TPR"]]


def confusion_penglm(
    object: Assessed,
    newx: Data | None = None,
    newy: Data | None = None,
    *,
    weights: Data | None = None,
    family: Family | None = None,
    link: Link | None = None,
    missing: Missing = "error",
    **options: Any,
) -> pd.DataFrame:
    """Count the rows of each predicted and true class.

    Parameters
    ----------
    object, newx, newy, weights, link, missing, **options
        As for `assess_penglm`.
    family : {"binomial", "multinomial"}, optional
        If `object` holds predictions, their family. By default "binomial", or "multinomial" for three dimensions.

    Returns
    -------
    DataFrame
        Weighted counts, with a column for each true class, and rows indexed by ``step`` (counting the lambdas asked
        for) and the predicted class. Classes have a fit's labels, or else their text.

    Examples
    --------
    >>> from nativepen import confusion_penglm
    >>> confusion_penglm([2.0, 1.0, -1.0], newy=["yes", "no", "no"]).loc[0]  # doctest: +NORMALIZE_WHITESPACE
    true        no  yes
    predicted
    no         1.0  0.0
    yes        1.0  1.0
    """
    fit = _fit_of(object)
    if family is None and getattr(object, "ndim", None) == 3:
        family = "multinomial"
    model = {"family": family, "link": link, "missing": missing}
    result, _ = _run("penglm_confusion", object, newx, newy, weights, None, model, options)
    classes = list(result["classnames"] if fit is None or fit.classes is None else fit.classes)
    steps = range(len(result["accuracy"]))
    counts = result["counts"].reshape((len(classes), len(classes), len(steps)), order="F")
    return pd.DataFrame(
        np.vstack([counts[:, :, step] for step in steps]),
        index=pd.MultiIndex.from_product([steps, classes], names=["step", "predicted"]),
        columns=pd.Index(classes, name="true"),
    )


def _fit_of(assessed: object) -> PenGLMFit | None:
    return assessed.fit if isinstance(assessed, CVPenGLMFit) else assessed if isinstance(assessed, PenGLMFit) else None


def _run(
    operation: str,
    assessed: Any,
    newx: object,
    newy: object,
    weights: object,
    strata: object,
    model: dict[str, Any],
    options: dict[str, Any],
) -> tuple[dict[str, Any], Floats | None]:
    """Give the engine's result, and the lambdas if they are known."""
    if newy is None:
        raise ValueError("newy is missing. Give the outcome of the new rows.")
    fit, lambdas, predictions = _fit_of(assessed), None, assessed
    if fit is not None:
        predictions = assessed.predict(newx, type="link", **options)
        lambdas = _lambdas(assessed, fit, options.get("s"), options.get("which"))
        model = _model_of(fit, model)
    elif newx is not None or options:
        raise ValueError(f"{next(iter(options), 'newx')} goes with a fit, but object is not one.")
    outcome = outcome_parts(newy) if model.get("family") == "cox" else {"newy": newy}
    require_one_index({"newx": newx, "object": assessed, **outcome, "weights": weights, "strata": strata})
    if getattr(predictions, "ndim", None) == 3:
        predictions = predictions.reshape((len(predictions), -1), order="F")
    arguments = {
        "predictions": as_value(predictions, "object"),
        "y": as_outcome(newy, "newy", model.get("family")),
        "weights": as_value(weights, "weights"),
        "strata": as_identifiers(strata, "strata"),
        "renamed": {"predictions": "object", "y": "newy"},
    }
    return call_engine(operation, arguments | model), lambdas


def _lambdas(assessed: PenGLMFit | CVPenGLMFit, fit: PenGLMFit, s: Any, which: Any) -> Floats:
    if isinstance(assessed, CVPenGLMFit):
        s = assessed._lambdas(s, which)
    if s is None:
        s = fit.lambda_ if which is None else fit.lambda_[np.asarray(which, dtype=np.intp)]
    return np.ravel(s).astype(np.float64)


def _model_of(fit: PenGLMFit, given: dict[str, Any]) -> dict[str, Any]:
    own = {name: getattr(fit, name) for name in ("family", "link", "theta")}
    for name, value in own.items():
        if given.get(name) not in (None, value):
            raise ValueError(f"{name} is {given[name]!r}, but the fit's is {value!r}. Leave it out.")
    return given | own | {"classnames": fit.classnames}

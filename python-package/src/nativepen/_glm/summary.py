"""One fit of a path, described."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nativepen._labels import label_index
from nativepen._printing import counted, format_table, probability, significant
from nativepen._results import Floats, Result, public

_HELD_OUT_TITLES = {"r_squared": "R-squared", "snr": "signal-to-noise ratio", "sigma": "sigma", "pe": "error rate"}


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PenGLMSummary(Result):
    """The columns selected at one lambda, as `PenGLMFit.summary` returns them.

    Attributes
    ----------
    model : str
        The family, the penalty and the size of the data, in words.
    lambda_, dev_ratio : float
        The lambda and the share of deviance explained, which is NaN for a blend below 1.
    gamma : float or None
        The blend of a relaxed fit.
    a0 : float, ndarray or None
        The intercept, or one for each class or response. Cox's model has none.
    chosen_as : str or None
        "least BIC", "lambda_min" or "lambda_1se", if that is what the lambda is.
    df : int
        The number of columns in the model.
    columns, estimate, penalized : tuple, ndarray, ndarray
        The label and coefficient of each column listed, and whether it was penalised.
    outputs : tuple or None
        If there are several classes or responses, the one that each coefficient belongs to.
    z, mfdr : ndarray
        Each column's test statistic and local false discovery rate. NaN for an unpenalised column, and for all if
        the data were not given or the fit has no such rates.
    held_out : dict
        From a cross-validated fit, at a lambda of its grid: its ``r_squared``, ``snr``, and ``sigma`` or ``pe``.
    """

    model: str
    lambda_: float
    chosen_as: str | None
    a0: float | Floats | None
    df: int
    dev_ratio: float
    columns: tuple[Hashable, ...]
    estimate: Floats
    penalized: NDArray[np.bool_]
    z: Floats
    mfdr: Floats
    held_out: dict[str, float]
    gamma: float | None = None
    outputs: tuple[Hashable, ...] | None = None

    @property
    def table(self) -> pd.DataFrame:
        """``estimate``, ``z``, ``mfdr`` and ``penalized``, with a row for each of `columns` (and `outputs`)."""
        terms = label_index(self.columns, "term")
        if self.outputs is not None:
            terms = pd.MultiIndex.from_arrays([self.outputs, terms], names=["output", "term"])
        return pd.DataFrame(
            {"estimate": self.estimate, "z": self.z, "mfdr": self.mfdr, "penalized": self.penalized},
            index=terms,
        )

    def __repr__(self) -> str:
        rule = "" if self.chosen_as is None else f" ({self.chosen_as})"
        blend = "" if self.gamma is None else f" and gamma = {self.gamma:g}"
        facts = [counted(self.df, "non-zero coefficient" if self.outputs is None else "column")]
        if self.a0 is not None:
            facts.append("intercept " + " ".join(f"{a0:.4g}" for a0 in np.ravel(self.a0)))
        if not np.isnan(self.dev_ratio):
            facts.append(f"{self.dev_ratio:z.2%} of deviance explained")
        lines = [self.model, f"At lambda = {self.lambda_:.4g}{rule}{blend}: {', '.join(facts)}"]
        if self.held_out:
            measures = (f"{_HELD_OUT_TITLES[name]} {value:.3g}" for name, value in self.held_out.items())
            lines.append("Held out: " + ", ".join(measures))
        if self.columns:
            cells = {"Estimate": significant(self.estimate.tolist())}
            if not np.isnan(self.mfdr).all():
                cells["z"] = ["" if np.isnan(z) else f"{z:.2f}" for z in self.z]
                cells["mfdr"] = [probability(rate) for rate in self.mfdr]
            cells[""] = ["" if penalized else "(unpenalised)" for penalized in self.penalized]
            names = [str(label) for label in self.columns]
            if self.outputs is not None:
                names = [f"{output}: {name}" for output, name in zip(self.outputs, names, strict=True)]
            lines += ["", format_table(names, cells)]
        return "\n".join(lines)

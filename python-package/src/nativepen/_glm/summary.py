"""One fit of a path, described."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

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
    lambda_, a0, dev_ratio : float
        The lambda, the intercept and the share of deviance explained.
    chosen_as : str or None
        "least BIC", "lambda_min" or "lambda_1se", if that is what the lambda is.
    df : int
        The number of non-zero coefficients.
    columns, estimate, penalized : tuple, ndarray, ndarray
        The label and coefficient of each column listed, and whether it was penalised.
    z, mfdr : ndarray
        Each column's test statistic and local false discovery rate. NaN for an unpenalised column, and for all if
        the data were not given or the fit had weights.
    held_out : dict
        From a cross-validated fit, at a lambda of its grid: its ``r_squared``, ``snr``, and ``sigma`` or ``pe``.
    """

    model: str
    lambda_: float
    chosen_as: str | None
    a0: float
    df: int
    dev_ratio: float
    columns: tuple[Hashable, ...]
    estimate: Floats
    penalized: NDArray[np.bool_]
    z: Floats
    mfdr: Floats
    held_out: dict[str, float]

    @property
    def table(self) -> pd.DataFrame:
        """``estimate``, ``z``, ``mfdr`` and ``penalized``, with a row for each of `columns`."""
        return pd.DataFrame(
            {"estimate": self.estimate, "z": self.z, "mfdr": self.mfdr, "penalized": self.penalized},
            index=pd.Index(self.columns, name="term", tupleize_cols=False),
        )

    def __repr__(self) -> str:
        rule = "" if self.chosen_as is None else f" ({self.chosen_as})"
        lines = [
            self.model,
            f"At lambda = {self.lambda_:.4g}{rule}: {counted(self.df, 'non-zero coefficient')}, "
            f"intercept {self.a0:.4g}, {self.dev_ratio:z.2%} of deviance explained",
        ]
        if self.held_out:
            measures = (f"{_HELD_OUT_TITLES[name]} {value:.3g}" for name, value in self.held_out.items())
            lines.append("Held out: " + ", ".join(measures))
        if self.columns:
            cells = {"Estimate": significant(self.estimate.tolist())}
            if not np.isnan(self.mfdr).all():
                cells["z"] = ["" if np.isnan(z) else f"{z:.2f}" for z in self.z]
                cells["mfdr"] = [probability(rate) for rate in self.mfdr]
            cells[""] = ["" if penalized else "(unpenalised)" for penalized in self.penalized]
            lines += ["", format_table([str(label) for label in self.columns], cells)]
        return "\n".join(lines)

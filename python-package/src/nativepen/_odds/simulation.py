"""Simulated survival data."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nativepen._engine import call_engine
from nativepen._inputs import as_value
from nativepen._printing import counted
from nativepen._results import Floats, Result, public
from nativepen._survival import structured


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PenOddsData(Result):
    """Simulated survival data and the truth behind them, as `sim_penodds` returns them.

    Attributes
    ----------
    x : ndarray of shape (n, p)
        The predictors.
    y : structured array of shape (n,)
        The fields ``event`` and ``time``, as in scikit-survival.
    beta, sigma : ndarray of shape (p,) and (p, p)
        The true coefficients, and the covariance of the predictors.
    c0 : float
        Censoring times are uniform from 0 to this.
    """

    x: Floats
    y: NDArray[np.void]
    beta: Floats
    sigma: Floats
    c0: float

    def __repr__(self) -> str:
        return f"Simulated survival data: {counted(len(self.y), 'row')}, {counted(len(self.beta), 'column')}"


def sim_penodds(
    n: int = 100,
    *,
    censoring: float = 0.25,
    beta: ArrayLike = (-0.7, 0, 0, -0.7, 0, 0, -0.7, 0),
    rho: float = 0.2,
    seed: int | None = None,
    threads: int | None = None,
) -> PenOddsData:
    """Simulate the design of Lu and Zhang (2007): proportional odds with baseline odds ``t ** 3``.

    Parameters
    ----------
    n : int, default 100
        The number of rows.
    censoring : float, default 0.25
        The expected share of rows that are censored.
    beta : array_like
        The true coefficients, one for each column.
    rho, seed, threads
        As for `sim_penglm`.

    Returns
    -------
    PenOddsData

    Examples
    --------
    >>> from nativepen import sim_penodds
    >>> round(sim_penodds(censoring=0.4, seed=1).c0, 3)
    3.021
    """
    result = call_engine("sim_penodds", dict(locals()) | {"beta": as_value(beta, "beta")})
    y = structured(result.pop("time"), result.pop("status"))
    return PenOddsData(y=y, **result)

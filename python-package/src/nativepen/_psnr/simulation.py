"""Simulated outcomes in stages."""

from dataclasses import dataclass

from nativepen._engine import call_engine
from nativepen._results import Floats, Result, public


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PSNRData(Result):
    """Simulated outcomes in three stages, as `sim_psnr` returns them.

    Attributes
    ----------
    x, y : ndarray of shape (n, p) and (n, 3)
        The predictors, and each stage's result: 1 for a pass, 0 for a failure and NaN if it was not met.
    beta : ndarray of shape (p, 3)
        Each stage's true coefficients.
    """

    x: Floats
    y: Floats
    beta: Floats

    def __repr__(self) -> str:
        return f"Simulated x {self.x.shape}, y {self.y.shape} and beta {self.beta.shape}"


def sim_psnr(
    n: int = 500,
    p: int = 100,
    *,
    setting: int = 1,
    rho: float = 0.0,
    seed: int | None = None,
    threads: int | None = None,
) -> PSNRData:
    """Simulate the design of Bi, Feng, Li and Zhang (2022): three stages, each of which brings in three variables.

    Parameters
    ----------
    n, p : int, default 500 and 100
        The numbers of rows and of columns, at least 9.
    setting : int, default 1
        A variable's log odds ratio is 1 where it enters. In the next two stages it is (1, 1), (0.5, 0.5), (0.5, 0.1),
        (0.5, 0) or (0, 0), in settings 1 to 5. There are no intercepts.
    rho, seed, threads
        As for `sim_penglm`.

    Returns
    -------
    PSNRData

    Examples
    --------
    >>> from nativepen import sim_psnr
    >>> sim_psnr(p=9, setting=3, seed=1).beta[::3]
    array([[1. , 0.5, 0.1],
           [0. , 1. , 0.5],
           [0. , 0. , 1. ]])
    """
    return PSNRData(**call_engine("sim_psnr", dict(locals())))

"""Simulated data in groups."""

from dataclasses import dataclass

from nativepen._engine import call_engine
from nativepen._printing import counted
from nativepen._results import Floats, Integers, Result, public


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PenGroupData(Result):
    """Simulated data and the truth behind them, as `sim_pengroup` returns them.

    Attributes
    ----------
    x, y, xtest, ytest : ndarray
        The predictors and the outcome, 0 or 1, of the training rows and of the test rows.
    group, beta : ndarray of shape (p,)
        Each column's group, from 1, and its true coefficient.
    """

    x: Floats
    y: Floats
    xtest: Floats
    ytest: Floats
    group: Integers
    beta: Floats

    def __repr__(self) -> str:
        rows = f"{len(self.y)} training and {len(self.ytest)} test rows"
        return f"Simulated {rows}: {counted(len(self.beta), 'column')} in {self.group.max()} groups"


def sim_pengroup(
    n: int = 100,
    *,
    scenario: int = 1,
    rho: float = 0.0,
    ntest: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
) -> PenGroupData:
    """Simulate a logistic regression in which the coefficients of a few groups lie on a sine wave.

    Parameters
    ----------
    n, ntest : int
        The numbers of training and test rows; by default 100, and three times `n`.
    scenario : {1, 2, 3, 4, 5}, default 1
        1 and 2 have 20 groups of 20 columns and 4 has 50; groups 3, 4, 7 and 8 are active. 3 has groups of 10, 10,
        15, 15, 30 and 40, then 14 of 20; groups 1, 2 and 6 are active. 5 is 3 with ``40 + n`` columns in group 6.
    rho : float, default 0
        Columns are standard normal with correlation ``rho ** abs(j - k)``: within groups, and in scenario 2 across.
    seed : int, optional
        One seed gives the same data in R and Python.
    threads : int, optional
        The most threads to use, which changes no result.

    Returns
    -------
    PenGroupData

    Examples
    --------
    >>> from nativepen import sim_pengroup
    >>> sim_pengroup(n=50, scenario=5, seed=1)
    Simulated 50 training and 150 test rows: 450 columns in 20 groups
    """
    return PenGroupData(**call_engine("sim_pengroup", dict(locals())))

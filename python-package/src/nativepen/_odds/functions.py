"""Fitting a proportional-odds path."""

from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from nativepen._arguments import require_paired_rows, run_fit
from nativepen._inputs import Data, as_predictors
from nativepen._labels import ByColumn, Selection, as_by_column, column_labels
from nativepen._odds.fit import PenOddsFit
from nativepen._odds.options import Criterion, Init, Method, Penalty
from nativepen._options import Missing
from nativepen._survival import Outcome, as_survival, outcome_parts


def penodds(
    x: Data,
    y: Outcome,
    *,
    penalty: Penalty = "adaptive",
    criterion: Criterion = "bic",
    init: Init = "auto",
    lambda_: ArrayLike | None = None,
    nlambda: int = 100,
    lambda_min_ratio: float | None = None,
    penalty_factor: ByColumn | None = None,
    unpenalized: Selection | None = None,
    exclude: Selection | None = None,
    offset: Data | None = None,
    standardize: bool = True,
    method: Method = "auto",
    nsim: int = 2000,
    seed: int | None = None,
    missing: Missing = "error",
    thresh: float = 1e-7,
    maxit: int = 50,
    trace_it: bool = False,
    threads: int | None = None,
) -> PenOddsFit:
    """Select variables in the proportional-odds survival model (Lu and Zhang 2007).

    The log-odds of an event by time t are ``H(t) + x @ beta``, with H any rising function, so a positive coefficient
    means earlier events. For each lambda, minimises minus the log probability of the observed ranks, over n, plus
    lambda times a weighted sum of the sizes of the standardised coefficients; then chooses one lambda.

    Parameters
    ----------
    x : array_like or DataFrame of shape (n, p)
        Predictors. A categorical or text column becomes a dummy for each level but the first.
    y : structured array, DataFrame or (time, event)
        Right-censored times, and whether each is an event. Of two fields or columns, the event is the one named
        "event" or "status" (or not "time"), else the boolean one, else the only one that holds just 0 and 1.
    penalty : {"adaptive", "lasso", "none"}, default "adaptive"
        "none" gives the maximum marginal likelihood estimate (MMLE).
    criterion : {"bic", "gcv", "aic"}, default "bic"
        What chooses lambda. The paper's GCV shrinks more than its tables show.
    init : {"auto", "mmle", "lasso", "ridge"}, array_like, dict or Series, default "auto"
        The adaptive lasso's initial estimates; numbers are on the scale of `x`. "auto" is "mmle", or "lasso" if there
        are no fewer columns than events or (with a warning) the MMLE does not exist. A column given 0 stays 0.
    lambda_ : float or array_like, optional
        Strengths of the penalty. By default, a log-spaced grid from the smallest value that selects nothing.
    nlambda : int, default 100
        The length of the default grid. With no fewer columns than events, the path ends after the first fit with
        more non-zero coefficients than half the events.
    lambda_min_ratio : float, optional
        The last value of the default grid over its first. By default 0.01 if n < p, else 0.0001.
    penalty_factor, unpenalized, exclude, offset
        As for `penglm`.
    standardize : bool, default True
        Whether the lasso penalises the coefficients of standardised columns. Adaptive weights undo any scale.
    method : {"auto", "exact", "laplace", "sampling"}, default "auto"
        How the likelihood is computed: by quadrature, by Laplace's approximation in linear time, or by the paper's
        importance sampler, which pulls estimates towards 0. "auto" is "exact" up to 500 rows, else "laplace".
    nsim : int, default 2000
        The sampler's number of draws.
    seed : int, optional
        Fixes the sampler's draws. Other methods draw nothing.
    thresh : float, default 1e-7
        A fit has converged when a Newton step would move no linear predictor by this much.
    maxit : int, default 50
        The most Newton steps at one lambda.
    missing, trace_it, threads
        As for `penglm`.

    Returns
    -------
    PenOddsFit

    Raises
    ------
    ValueError
        If the data or an option cannot be used; without a penalty, also if the estimate is not finite and unique.

    Examples
    --------
    >>> from nativepen import penodds, sim_penodds
    >>> data = sim_penodds(n=1000, seed=1)
    >>> fit = penodds(data.x, data.y)
    >>> fit.selected.tolist()
    [0, 3, 6]
    >>> fit.predict(data.x[:2], type="survival", times=[0.5, 1, 2]).shape
    (2, 3)
    """
    arguments = dict(locals())
    require_paired_rows(arguments, outcome_parts(y))
    return fit_odds(arguments)


def fit_odds(arguments: Mapping[str, Any]) -> PenOddsFit:
    """Run `penodds` on all of its arguments, with any others that the engine takes."""
    x, init = as_predictors(arguments["x"], "x"), arguments["init"]
    init = init if isinstance(init, str) else as_by_column(init, "init", x)
    result = run_fit("penodds", arguments, x, y=as_survival(arguments["y"], "y"), init=init)
    return PenOddsFit(**result, columns=column_labels(x, result["schema"]))

"""Fitting and testing several outcomes."""

from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from nativepen._arguments import require_paired_rows, run_fit
from nativepen._inputs import Data, as_predictors, as_value
from nativepen._labels import column_labels
from nativepen._options import Missing
from nativepen._smrt.fit import SMRTFit
from nativepen._smrt.options import Adjustment, Method, Penalty, Reference, Scope
from nativepen._smrt.outcomes import Limits, Links, Outcomes, as_limits, as_links, indexed_parts, split_outcomes
from nativepen._smrt.testing import SMRTTest


def smrt(
    x: Data,
    y: Outcomes,
    z: Data | None = None,
    *,
    link: Links = "logit",
    loq: Limits | None = None,
    penalty: Penalty = "hlasso",
    lambda_: ArrayLike | None = None,
    bic_penalty: float | None = None,
    nperturb: int = 1000,
    nperm: int = 1000,
    perturb_weights: Data | None = None,
    perm_index: Data | None = None,
    perm_retune: bool = False,
    thresh: float = 1e-7,
    seed: int | None = None,
    missing: Missing = "error",
    trace_it: bool = False,
    threads: int | None = None,
) -> SMRTFit:
    """Find which predictors act on which of several outcomes (Agniel, Liao and Cai 2016).

    Each outcome follows ``P(y <= v) = F(theta_v - x @ beta - z @ gamma)``, so a positive effect raises it and only the
    order of its values matters. Each is fitted alone, which needs many more rows than columns. The effects are then
    shrunk together, lambda is chosen by a modified BIC, and resamples are drawn for `smrt_test` and for intervals.

    Parameters
    ----------
    x : array_like or DataFrame of shape (n, p)
        Predictors. A categorical or text column becomes a dummy for each level but the first.
    y : dict, DataFrame or array_like of shape (n, M)
        Outcomes. Each is numeric, boolean, two categories, an ordered categorical, or `Censored`. A structured array
        or a (time, event) pair is right-censored. A missing value drops its row from that outcome alone. The second of
        two categories is the higher, and text is sorted by code point.
    z : array_like or DataFrame of shape (n, q), optional
        Covariates, which are neither penalised nor tested.
    link : {"logit", "probit", "cloglog", "loglog"}, list or dict, default "logit"
        F: one for all, one for each outcome, or by outcome, the rest being "logit".
    loq : dict, optional
        Limits of quantification, as ``{outcome: (lower, upper)}``. Values at or beyond a limit tie. A limit may be
        infinite.
    penalty : {"hlasso", "alasso", "none"}, default "hlasso"
        The adaptive hierarchical lasso, an adaptive lasso for each outcome alone, or none (the paper's MRT).
    lambda_ : float or array_like, optional
        The grid, which is sorted upwards. By default 0, ``10 ** -1``, ``10 ** -0.9`` and so on, until a fit is all
        zero.
    bic_penalty : float, optional
        The criterion's price for a non-zero effect. By default ``min(n ** 0.1, log(n))``.
    nperturb : int, default 1000
        The number of perturbations, which give standard errors, intervals and the "resampling" reference.
    nperm : int, default 1000
        The number of permutations, which give tests their usual reference.
    perturb_weights, perm_index : array_like of shape (n, B), optional
        Your own draws, which override the counts: weights of mean and variance 1, and permutations of ``range(n)``.
    perm_retune : bool, default False
        Whether each permutation chooses its own lambda, and does not use the fit's.
    thresh : float, default 1e-7
        The tolerance of a resample's fits, in squared standard errors.
    seed : int, optional
        Fixes the resamples.
    missing : {"error", "drop"}, default "error"
        What to do about rows with a missing predictor or covariate.
    trace_it, threads
        As for `penglm`.

    Returns
    -------
    SMRTFit

    Raises
    ------
    ValueError
        If the data or an option cannot be used, or an outcome is completely separated. If only some of its effects
        are infinite there is a warning, and they have no error, interval or p-value.

    Examples
    --------
    >>> from nativepen import sim_smrt, smrt
    >>> data = sim_smrt(n=1000, beta=[[1, 1], [1, 0], [0, 0]], seed=1)
    >>> fit = smrt(data.x, data.y, nperturb=99, nperm=99, seed=1)
    >>> fit.coef().shape, fit.draws.shape
    ((3, 2), (3, 2, 99))
    """
    arguments = dict(locals())
    require_paired_rows(arguments, indexed_parts(split_outcomes(y)))
    return fit_smrt(arguments)


def fit_smrt(arguments: Mapping[str, Any]) -> SMRTFit:
    """Run `smrt` on its arguments, with any others that the engine takes."""
    x, outcomes = as_predictors(arguments["x"], "x"), split_outcomes(arguments["y"])
    z = None if arguments["z"] is None else as_predictors(arguments["z"], "z")
    result = run_fit(
        "smrt",
        arguments,
        x,
        y=[outcome.as_value() for outcome in outcomes],
        z=as_value(z, "z"),
        link=as_links(arguments["link"]),
        loq=as_limits(arguments["loq"]),
    )

    labels = result["outcomes"] = tuple(outcome.label for outcome in outcomes)
    result["values"] = [outcome.support(points) for outcome, points in zip(outcomes, result["values"], strict=True)]
    for name in ("theta", "theta_init", "values"):
        result[name] = dict(zip(labels, result[name], strict=True))
    shape = result["beta"].shape
    for name in ("path", "draws", "perm"):
        result[name] = None if result[name] is None else result[name].reshape((*shape, -1), order="F")
    result["info"] = result["info"].reshape((shape[0], *shape), order="F")
    covariates = () if z is None else column_labels(z, result["z_schema"])
    return SMRTFit(**result, columns=column_labels(x, result["schema"]), covariates=covariates)


def smrt_test(
    fit: SMRTFit,
    k: int = 1,
    *,
    fwer: float = 0.05,
    scope: Scope = "predictor",
    adjust: Adjustment = "stepdown",
    reference: Reference = "permutation",
    nfalse: int = 0,
    fdp: float | None = None,
    method: Method = "guarded",
    threads: int | None = None,
) -> SMRTTest:
    """Test which predictors act on which outcomes, from the draws that a fit holds. Nothing is refitted.

    Parameters
    ----------
    fit : SMRTFit
        From `smrt`.
    k : int, default 1
        Reject for a predictor only if it acts on at least `k` outcomes. Its ``k - 1`` largest statistics are set
        aside, and take the p-value of the next, without a guard of their own.
    fwer : float, default 0.05
        The chance of error that is allowed in a family.
    scope : {"predictor", "global"}, default "predictor"
        A family is each predictor's effects, or all effects.
    adjust : {"stepdown", "sup", "bonferroni", "none"}, default "stepdown"
        Compare each statistic with the largest draw among it and the smaller ones; with the largest of the family;
        with its own draws, multiplying by the family's size; or with its own draws.
    reference : {"permutation", "resampling", "normal"}, default "permutation"
        The null distribution. "resampling" is the perturbations' distances from the estimate, and is conservative.
        "normal" goes with "bonferroni" or "none" only.
    nfalse : int, default 0
        The number of false rejections in a family that do not yet count as an error.
    fdp : float, optional
        The share of false rejections that does not yet count as an error, in place of `nfalse`. Both need ``k=1`` and
        the stepdown. The p-values are then those for the `nfalse` that it chose at this `fwer`.
    method : {"guarded", "paper"}, default "guarded"
        The paper's test rejects too often for a null predictor that is correlated with an active one. The guard keeps
        each p-value at or above Holm's multiple of the unpenalised Wald p-value. Its price is power among strongly
        correlated predictors.
    threads
        As for `penglm`.

    Returns
    -------
    SMRTTest

    Examples
    --------
    >>> from nativepen import sim_smrt, smrt, smrt_test
    >>> data = sim_smrt(n=1000, beta=[[1, 1], [1, 0], [0, 0]], seed=1)
    >>> smrt_test(smrt(data.x, data.y, nperturb=0, nperm=199, seed=1), k=2, fwer=0.01).count.tolist()
    [2, 0, 0]
    """
    options = dict(locals())
    if not isinstance(options.pop("fit"), SMRTFit):
        raise TypeError(f"fit must be the result of smrt, or the fit_ of an SMRT, but is a {type(fit).__name__}.")
    return fit._test(options)

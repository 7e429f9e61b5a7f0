"""Fitting and cross-validating group penalties."""

from numpy.typing import ArrayLike

from nativepen._arguments import require_paired_rows
from nativepen._group.calls import cross_validate, fit_path
from nativepen._group.cv_fit import CVPenGroupFit
from nativepen._group.fit import PenGroupFit
from nativepen._group.options import Family, Measure, Penalty, Structure
from nativepen._inputs import Data
from nativepen._labels import ByColumn, Selection
from nativepen._options import Groups, Missing, Ties
from nativepen._survival import Outcome, outcome_parts


def pengroup(
    x: Data,
    y: Outcome,
    group: Groups | None = None,
    *,
    penalty: Penalty = "grLasso",
    family: Family = "gaussian",
    structure: Structure = "none",
    lambda2: ArrayLike | None = None,
    position: ByColumn | None = None,
    gamma: float | None = None,
    alpha: float = 1.0,
    tau: float = 1 / 3,
    lambda_: ArrayLike | None = None,
    nlambda: int = 100,
    lambda_min_ratio: float | None = None,
    log_lambda: bool = True,
    group_multiplier: ByColumn | None = None,
    unpenalized: Selection | None = None,
    exclude: Selection | None = None,
    weights: Data | None = None,
    offset: Data | None = None,
    strata: Data | None = None,
    cox_ties: Ties = "breslow",
    standardize: bool = True,
    threshold: float = 0.0,
    dfmax: int | None = None,
    gmax: int | None = None,
    thresh: float = 1e-10,
    maxit: int = 1000,
    warn: bool = True,
    missing: Missing = "error",
    trace_it: bool = False,
    threads: int | None = None,
) -> PenGroupFit:
    """Fit a path of regressions in which columns enter by group, and ordered groups can be smoothed.

    Parameters
    ----------
    x : array_like, sparse matrix or DataFrame of shape (n, p)
        Predictors. Categorical and text columns of a data frame become dummies. A sparse matrix stays sparse.
    y : array_like of shape (n,)
        Numbers, two classes (the second in sorted order is the event), or counts. For "cox", scikit-survival's
        structured array, two or three columns, or a tuple ``(time, event)`` or ``(start, stop, event)``.
    group : array_like or dict, optional
        A label for each column, or for each variable of a data frame; in a dict or a series, by name. Group 0 has no
        penalty. A group's columns need not be adjacent, and may be collinear or outnumber the rows; the limit is
        3,000. By default each variable is a group, and an array's columns are groups 1, 2 and so on.
    penalty : {"grLasso", "grMCP", "grSCAD", "gel", "cMCP"}, default "grLasso"
        The first three, also spelt "lasso", "MCP" and "SCAD", select whole groups (Yuan and Lin 2006; Breheny and
        Huang 2015). The others select columns within groups too (Breheny 2015; Breheny and Huang 2009).
    family : {"gaussian", "binomial", "poisson", "cox"}, default "gaussian"
        The distribution of `y`.
    structure : {"none", "smooth", "spline"}, list or dict, default "none"
        What to smooth: first or second differences of each group's coefficients. A list has an entry for each group
        but 0, in the order of their labels, and a dict by label: one of those words, or a matrix that takes the
        group's coefficients to what is penalised.
    lambda2 : float, optional
        The strength of smoothing, which a `structure` needs.
    position : array_like or dict, optional
        Where each column lies along its group's curve. By default a group's columns are evenly spaced, in order.
    gamma : float, optional
        The concavity: above 1 for MCP and cMCP (default 3), and above 2 for SCAD (default 4).
    alpha : float, default 1
        The share of the penalty that is not ridge: above 0 and at most 1.
    tau : float, default 1/3
        The rate at which the penalty of "gel" decays.
    lambda_, nlambda, lambda_min_ratio, log_lambda
        A grid of your own; or the default grid's length, its end over its start (if n > p, 1e-4, or 0.001 for "cox";
        else 0.05), and whether it is even in the logarithm.
    group_multiplier : array_like or dict, optional
        Multiplies the penalty of each group but 0: by default the square root of its rank, and 1 for gel and cMCP.
        With 0 a group is always in, though still smoothed, and with infinity it is left out.
    unpenalized, exclude : names, positions or a boolean mask, optional
        The columns of whole groups. They are short for a `group_multiplier` of 0 and of infinity.
    weights, offset, missing, trace_it, threads
        As for `penglm`.
    strata : array_like of shape (n,), optional
        For "cox", a label for each row. Each stratum has a baseline hazard of its own.
    cox_ties : {"breslow", "efron", "order"}, default "breslow"
        How "cox" treats tied events. The last breaks ties by row order, as grpreg does.
    standardize : bool, default True
        Whether roughness is multiplied by the mean variance of the group's columns, freeing `lambda2` of their units.
    threshold : float, default 0
        Each fit loses the penalised groups whose ``group_norm`` is below this share of the largest, with no refit.
    dfmax, gmax : int, optional
        End the path after the first fit with more penalised columns, or groups, than this.
    thresh, maxit
        The convergence tolerance, and the most steps for one lambda.
    warn : bool, default True
        Whether to warn when the path ends at saturation or separation. A fit that does not converge always warns.

    Returns
    -------
    PenGroupFit

    Examples
    --------
    >>> from sklearn.datasets import load_diabetes
    >>> from nativepen import pengroup
    >>> x, y = load_diabetes(return_X_y=True, as_frame=True)
    >>> fit = pengroup(x, y, [0, 0, "body", "body", *["serum"] * 6])
    >>> fit.summary(s=25).table.index.tolist()
    [0, 'body']
    """
    arguments = dict(locals())
    require_paired_rows(arguments, outcome_parts(y))
    return fit_path(arguments)


def cv_pengroup(
    x: Data,
    y: Outcome,
    group: Groups | None = None,
    *,
    nlambda2: int = 7,
    type_measure: Measure = "deviance",
    nfolds: int = 10,
    foldid: Data | None = None,
    id: Data | None = None,
    repeats: int = 1,
    returnY: bool = False,
    seed: int | None = None,
    penalty: Penalty = "grLasso",
    family: Family = "gaussian",
    structure: Structure = "none",
    lambda2: ArrayLike | None = None,
    position: ByColumn | None = None,
    gamma: float | None = None,
    alpha: float = 1.0,
    tau: float = 1 / 3,
    lambda_: ArrayLike | None = None,
    nlambda: int = 100,
    lambda_min_ratio: float | None = None,
    log_lambda: bool = True,
    group_multiplier: ByColumn | None = None,
    unpenalized: Selection | None = None,
    exclude: Selection | None = None,
    weights: Data | None = None,
    offset: Data | None = None,
    strata: Data | None = None,
    cox_ties: Ties = "breslow",
    standardize: bool = True,
    threshold: float = 0.0,
    dfmax: int | None = None,
    gmax: int | None = None,
    thresh: float = 1e-10,
    maxit: int = 1000,
    warn: bool = True,
    missing: Missing = "error",
    trace_it: bool = False,
    threads: int | None = None,
) -> CVPenGroupFit:
    """Choose the strengths of a group penalty and of its smoothing by cross-validation.

    Each lambda2 has its own grid of lambdas, made from all rows. A pair that some fold did not reach, because its path
    saturated, is not scored.

    Parameters
    ----------
    x, y, group
        As for `pengroup`.
    lambda2 : array_like, optional
        The strengths of smoothing to choose among, which may include 0. By default they run from one that halves the
        smoothest bend of a curve to one that barely touches the roughest.
    nlambda2 : int, default 7
        The length of that default grid.
    type_measure : {"deviance", "mse", "mae", "class", "auc", "C"}, default "deviance"
        The loss. "class" and "auc" are for "binomial". "cox" has the concordance "C" within each fold, and a deviance
        that pools all held-out linear predictors into one partial likelihood and is a mean over events.
    nfolds, foldid, id, repeats, returnY, seed
        As for `cv_penglm`.

    Returns
    -------
    CVPenGroupFit

    Other Parameters
    ----------------
    penalty, family, structure, position, gamma, alpha, tau, lambda_, nlambda, lambda_min_ratio, log_lambda
        As for `pengroup`.
    group_multiplier, weights, offset, standardize, threshold, dfmax, gmax, thresh, maxit, warn, missing
        As for `pengroup`.
    unpenalized, exclude, strata, cox_ties, trace_it, threads
        As for `pengroup`.

    Examples
    --------
    >>> from nativepen import cv_pengroup, sim_pengroup
    >>> data = sim_pengroup(n=200, seed=1)
    >>> model = {"family": "binomial", "penalty": "grMCP", "structure": "smooth", "lambda2": [1, 5]}
    >>> cv = cv_pengroup(data.x, data.y, data.group, nfolds=5, nlambda=30, seed=1, warn=False, **model)
    >>> cv.summary().table["norm"].nlargest(4).index.sort_values().tolist()
    [3, 4, 7, 8]
    """
    arguments = dict(locals())
    require_paired_rows(arguments, outcome_parts(y))
    return cross_validate(arguments)

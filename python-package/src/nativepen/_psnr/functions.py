"""Fitting outcomes that come in stages."""

import inspect
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from nativepen._arguments import require_paired_rows, run_fit
from nativepen._inputs import Data, as_predictors
from nativepen._labels import ByColumn, Selection, column_labels
from nativepen._options import Missing
from nativepen._psnr.fits import CVPSNRFit, PSNRFit, PSNRStagewiseFit
from nativepen._psnr.options import Criterion, Link, Method, categorical_dtype, own_arguments


def psnr(
    x: Data,
    y: Data,
    *,
    lambda1: ArrayLike | None = None,
    lambda2: ArrayLike | None = None,
    nlambda2: int = 40,
    a: float = 1.1,
    tau: float = 0.005,
    link: Link = "logit",
    criterion: Criterion = "ebic",
    nested: bool = False,
    treatment: Hashable | None = None,
    modifiers: Sequence[Hashable] | None = None,
    penalty_factor: ByColumn | None = None,
    unpenalized: Selection | None = None,
    exclude: Selection | None = None,
    standardize: bool = True,
    missing: Missing = "error",
    thresh: float = 1e-7,
    maxit: int = 500,
    trace_it: bool = False,
    threads: int | None = None,
) -> PSNRFit:
    """Fit a penalised regression of binary outcomes of which each is seen only if the one before was a success.

    Fits all stages at once, under the lasso and a penalty that favours keeping a selected variable in the later
    stages, where subjects are few (Bi, Feng, Li and Zhang 2022), and chooses both penalties by the extended BIC. The
    penalty carries a variable forward whether or not it acts there, so a carried coefficient is no evidence of an
    effect: for valid tests, see `psnr_stagewise`.

    Parameters
    ----------
    x : array_like or DataFrame of shape (n, p)
        Predictors, as for `penglm`.
    y : array_like of shape (n,) or (n, M)
        The number of stages passed; or an ordered categorical, from failing the first stage to passing the last, in
        which every category occurs; or a column of 0, 1 or NaN for each stage. After a 0, both 0 and NaN mean that
        the stage was not met. NaN after a 1 is a loss to follow-up: that subject counts in the earlier stages only.
    lambda1 : float or array_like, optional
        Strengths of the lasso. By default 2, 1, 1/2 and 1/4 times the least standard deviation of a null score.
    lambda2 : float or array_like, optional
        Strengths of the nesting penalty. Each fit is a local minimum, reached from the empty model along the default
        values. With 0 alone each stage is a lasso, and the default `lambda1` is a path of up to 50 values.
    nlambda2 : int, default 40
        The length of the default `lambda2`. A default chain ends once it is clearly past its best.
    a, tau : float, default 1.1 and 0.005
        The shape of the nesting penalty, which for standardised sizes u is the sum over stages of
        ``rho(u[m - 1] + a * u[m]) - rho(u[m])``, with ``rho(t) = log2(1 + t / (t + tau))``.
    link : {"logit", "probit"}, default "logit"
        That of every stage.
    criterion : {"ebic", "bic"}, default "ebic"
        The extended BIC (Chen and Chen 2008) is BIC unless there are more than ``sqrt(n)`` columns.
    nested : bool, default False
        Whether a selected variable must stay in every later stage.
    treatment : label, optional
        A categorical or 0/1 column of a data frame. It is not penalised.
    modifiers : sequence of labels, optional
        Columns whose interactions with the treatment are added. Each is an arm's dummy times the centred column, is
        penalised, and is built again at prediction.
    penalty_factor, unpenalized, exclude, standardize
        As for `penglm`. Interactions have a factor of 1.
    missing : {"error", "drop"}, default "error"
        Whether to refuse rows that lack a predictor or the result of the first stage, or to drop them with a warning.
    thresh : float, default 1e-7
        The largest miss of the stationarity conditions that is allowed.
    maxit : int, default 500
        The most Newton steps in one cell of the grid.
    trace_it, threads
        As for `penglm`.

    Returns
    -------
    PSNRFit

    Examples
    --------
    >>> from nativepen import psnr, sim_psnr
    >>> data = sim_psnr(n=1200, p=30, seed=1)
    >>> fit = psnr(data.x, data.y)
    >>> (fit.beta != 0).sum(axis=0).tolist()
    [3, 6, 9]
    """
    return fit_grid(_checked(locals()))


def cv_psnr(
    x: Data,
    y: Data,
    *,
    nfolds: int = 10,
    foldid: Data | None = None,
    id: Data | None = None,
    repeats: int = 1,
    seed: int | None = None,
    **options: Any,
) -> CVPSNRFit:
    """Fit `psnr`, and score every cell of its grid by the held-out deviance.

    Parameters
    ----------
    x, y
        As for `psnr`.
    nfolds : int, default 10
        The number of folds, at least 3. They spread each count of stages passed evenly.
    foldid : array_like of shape (n,), optional
        Each row's fold. To tune `a` or `tau`, compare runs with one `foldid`.
    id, repeats, seed
        As for `cv_penglm`.
    **options
        Other arguments of `psnr`.

    Returns
    -------
    CVPSNRFit

    Examples
    --------
    >>> from nativepen import cv_psnr, sim_psnr
    >>> data = sim_psnr(p=20, seed=1)
    >>> cv_psnr(data.x, data.y, nfolds=5, seed=1).coef("lambda_min").shape
    (21, 3)
    """
    arguments = {name: value for name, value in locals().items() if name != "options"}
    inspect.signature(psnr).bind(x, y, **options)
    return cross_validate(_checked(arguments | options))


def psnr_stagewise(
    x: Data,
    y: Data,
    *,
    method: Method = "lasso",
    support: Data | None = None,
    link: Link = "logit",
    treatment: Hashable | None = None,
    modifiers: Sequence[Hashable] | None = None,
    penalty_factor: ByColumn | None = None,
    unpenalized: Selection | None = None,
    exclude: Selection | None = None,
    nfolds: int = 10,
    foldid: Data | None = None,
    id: Data | None = None,
    repeats: int = 1,
    seed: int | None = None,
    missing: Missing = "error",
    trace_it: bool = False,
    threads: int | None = None,
) -> PSNRStagewiseFit:
    """Fit each stage alone: the comparators of `psnr`.

    A penalised stage is what `cv_penglm` gives at ``lambda_min`` on that stage's rows and folds.

    Parameters
    ----------
    x, y, link, treatment, modifiers, penalty_factor, unpenalized, exclude, missing, trace_it, threads
        As for `psnr`.
    method : {"lasso", "adaptive", "scad", "mle"}, default "lasso"
        The adaptive lasso's factors are 1 over the standardised maximum likelihood estimates, and SCAD has gamma 3.7.
        "adaptive" and "mle" need more subjects than coefficients in every stage, and no separation.
    support : array_like or DataFrame of bool, of shape (p, M), optional
        The columns and interactions that each stage may use; a data frame's index is matched to their names. For
        valid tests after selection, use "mle" on new data with ``support=fit.beta != 0``.
    nfolds, foldid, id, repeats, seed
        As for `cv_psnr`.

    Returns
    -------
    PSNRStagewiseFit

    Examples
    --------
    >>> from nativepen import psnr, psnr_stagewise, sim_psnr
    >>> first, second = sim_psnr(p=20, seed=1), sim_psnr(p=20, seed=2)
    >>> tests = psnr_stagewise(second.x, second.y, method="mle", support=psnr(first.x, first.y).beta != 0)
    >>> (tests.p_adjusted[:3, 0] < 0.05).tolist()
    [True, True, True]
    """
    return PSNRStagewiseFit(**_run("psnr_stagewise", _checked(locals())))


def fit_grid(arguments: Mapping[str, Any]) -> PSNRFit:
    """Run `psnr` on any arguments that the engine takes."""
    return _grid_fit(_run("psnr", arguments))


def cross_validate(arguments: Mapping[str, Any]) -> CVPSNRFit:
    """Run `cv_psnr` on any arguments that the engine takes."""
    result = _run("cv_psnr", arguments)
    result["fit"] = _grid_fit(result["fit"])
    return CVPSNRFit(**result)


def _checked(arguments: Mapping[str, Any]) -> Mapping[str, Any]:
    require_paired_rows(arguments)
    return arguments


def _run(operation: str, arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Call the engine, and give the fit in its result the user's own labels."""
    x = as_predictors(arguments["x"], "x")
    result = run_fit(operation, arguments, x, **own_arguments(arguments))
    fit = result.get("fit", result)
    columns = column_labels(x, fit["schema"])
    fit["columns"] = columns + (fit.pop("term_names") or ())[len(columns) :]
    dtype = categorical_dtype(arguments["y"])
    fit["classes"] = np.arange(len(fit["stages"]) + 1) if dtype is None else dtype.categories.to_numpy()
    fit["arms"] = None if fit["treatment"] is None else _arm_labels(x, arguments["treatment"], fit["treatment"]["arms"])
    return result


def _arm_labels(x: Any, treatment: Hashable, arms: Sequence[str]) -> Any:
    """Find the user's values that the engine knows as text. Numbers are 0 and 1, in that order."""
    column = next(values for label, values in x.items() if str(label) == str(treatment)).dropna().drop_duplicates()
    by_text = {str(value): value for value in column}
    return np.array([by_text[arm] for arm in arms] if by_text.keys() >= set(arms) else sorted(column)[:2])


def _grid_fit(fields: dict[str, Any]) -> PSNRFit:
    cells = fields.pop("grid")
    return PSNRFit(**fields, cells=cells)

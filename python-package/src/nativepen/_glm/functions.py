"""Fitting and cross-validating a path."""

from typing import Literal

from numpy.typing import ArrayLike

from nativepen._arguments import require_paired_rows
from nativepen._glm.calls import cross_validate, fit_path
from nativepen._glm.cv_fit import CVPenGLMFit
from nativepen._glm.exclusion import Exclusion
from nativepen._glm.fit import PenGLMFit
from nativepen._glm.options import Convention, Family, Grouping, Link, Measure, Penalty, parts_of
from nativepen._inputs import Data
from nativepen._labels import ByColumn, Selection
from nativepen._options import Missing, Ties
from nativepen._survival import Outcome


def penglm(
    x: Data,
    y: Outcome,
    *,
    family: Family = "gaussian",
    link: Link | None = None,
    theta: float | None = None,
    weights: Data | None = None,
    offset: Data | None = None,
    strata: Data | None = None,
    cox_ties: Ties = "breslow",
    type_multinomial: Grouping = "ungrouped",
    standardize_response: bool = False,
    penalty: Penalty = "lasso",
    alpha: float = 1.0,
    gamma: ArrayLike | None = None,
    tau: float = 0.005,
    relax: bool = False,
    lambda_: ArrayLike | None = None,
    nlambda: int = 100,
    lambda_min_ratio: float | None = None,
    penalty_factor: ByColumn | None = None,
    unpenalized: Selection | None = None,
    exclude: Exclusion | None = None,
    lower_limits: ByColumn | None = None,
    upper_limits: ByColumn | None = None,
    init: ByColumn | None = None,
    power: float = 1.0,
    standardize: bool = True,
    intercept: bool = True,
    missing: Missing = "error",
    convention: Convention | None = None,
    rescale: bool | None = None,
    convex: bool = True,
    thresh: float = 1e-7,
    maxit: int = 100_000,
    dfmax: int | None = None,
    pmax: int | None = None,
    fdev: float | None = None,
    devmax: float | None = None,
    mnlam: int | None = None,
    trace_it: bool = False,
    threads: int | None = None,
) -> PenGLMFit:
    """Fit a path of penalised generalised linear or Cox models.

    For each lambda, minimises half the mean deviance plus a penalty on the coefficients of the standardised
    columns. For Cox's model the first term is minus the log partial likelihood over the sum of the weights.
    Coefficients are reported on the scale of `x`.

    Parameters
    ----------
    x : array_like, sparse matrix or DataFrame of shape (n, p)
        Predictors. A sparse matrix stays sparse. A categorical or text column becomes a dummy for each level but the
        first, so what is selected depends on which level is first. Text levels are sorted by code point.
    y : array_like of shape (n,) or (n, K)
        Outcome. For "binomial", two labels of any type, of which the second (in sorted order, or a categorical's
        own) is the event; or two columns of counts, failures and then successes. For "multinomial", labels or a column
        of counts for each class. For "mgaussian", a column for each response. For "cox", scikit-survival's structured
        array, a frame, or the tuple ``(time, event)`` or ``(start, stop, event)``.
    family : str, default "gaussian"
        "gaussian", "binomial", "poisson", "multinomial", "mgaussian" or "cox"; or "quasibinomial", "quasipoisson",
        "Gamma", "inverse.gaussian" or "negative.binomial".
    link : str, optional
        "identity", "log", "logit", "probit", "cloglog", "cauchit", "inverse", "sqrt" or "1/mu^2". With a link, as for
        the last five families, the fit follows glmnet's rules for R's family objects: a binomial `y` may hold
        proportions, and two columns of counts have the successes first.
    theta : float, optional
        The negative binomial's known shape, with which its variance is ``mu + mu**2 / theta``.
    weights : array_like of shape (n,), optional
        Non-negative weights of the rows. A row of weight 0 is as if absent.
    offset : array_like of shape (n,) or (n, K), optional
        A known term of the linear predictor. Prediction then needs ``newoffset``.
    strata : array_like of shape (n,), optional
        For "cox", a label for each row. Each stratum has a baseline hazard of its own.
    cox_ties : {"breslow", "efron", "order"}, default "breslow"
        The treatment of tied event times. Under "order" the earlier row fails first, as in ncvreg.
    type_multinomial : {"ungrouped", "grouped"}, default "ungrouped"
        Whether to penalise each coefficient, or the norm of each column's, so that all classes share their columns.
    standardize_response : bool, default False
        For "mgaussian", whose columns are always shared, whether to scale each response to variance 1 for the fit.
    penalty : {"lasso", "adaptive", "MCP", "SCAD", "SELO"}, default "lasso"
        The lasso (Tibshirani 1996), the adaptive lasso (Zou 2006), the minimax concave penalty (Zhang 2010), the
        smoothly clipped absolute deviation (Fan and Li 2001) or the seamless L0 (Dicker, Huang and Lin 2013).
    alpha : float, default 1
        The share of lambda that goes to `penalty`; the rest goes to a ridge penalty. Below 1 the lasso becomes
        the elastic net (Zou and Hastie 2005). This is scikit-learn's ``l1_ratio``, not its ``alpha``.
    gamma : float, optional
        Concavity: above 1 for MCP (by default 3), above 2 for SCAD (3.7). Large values approach the lasso.
    tau : float, default 0.005
        The width of SELO: the smaller, the closer it comes to counting the non-zero coefficients.
    relax : bool, default False
        Whether also to refit each set of selected columns without a penalty (Meinshausen 2007). The ``gamma`` of
        `PenGLMFit.predict` then blends the two fits.
    lambda_ : float or array_like, optional
        Strengths of the penalty, which are fitted from the largest down. By default, a log-spaced grid from the
        smallest value that selects nothing, which ends early once the fit stops improving.
    nlambda : int, default 100
        The length of the default grid.
    lambda_min_ratio : float, optional
        The last value of the default grid over its first. By default 0.01 if n < p, else 0.0001; under ncvreg's
        convention, 0.001 if n > p, else 0.05.
    penalty_factor : array_like, dict or Series, optional
        A multiple of lambda for each column: 0 leaves it unpenalised and infinity excludes it. In a dict or a
        series, a variable's name covers its dummies, and those left out get 1.
    unpenalized, exclude : names, positions or a boolean mask, optional
        Columns that are always in the model, and that never are. `exclude` may also be a function of
        ``(x, y, weights)`` that returns such a choice. It gets the rows in use, with categoricals as dummies, and
        `cv_penglm` calls it again on each training set.
    lower_limits, upper_limits : float, array_like, dict or Series, optional
        Bounds on the coefficients, on the scale of `x`. They must allow 0, and need a convex penalty.
    init : array_like, dict or Series, optional
        The adaptive lasso's first estimates. By default a ridge fit, which cross-validation repeats in each fold.
    power : float, default 1
        The adaptive lasso divides each penalty by this power of the standardised `init`.
    standardize : bool, default True
        Whether to penalise the coefficients of columns scaled to unit variance (with divisor n).
    intercept : bool, default True
        Whether to fit an intercept, which is never penalised. Cox's model has none.
    missing : {"error", "drop"}, default "error"
        Whether to refuse missing values, or to drop their rows with a warning.
    convention : {"glmnet", "ncvreg"}, optional
        Whose grid, stopping rules and scaling of `penalty_factor` to follow. By default ncvreg's for MCP and SCAD
        with "gaussian", "binomial", "poisson" or "cox" and no `link`, else glmnet's.
    rescale : bool, optional
        Whether to measure the concavity against the loss's current curvature (Breheny and Huang 2011).
        By default, true under ncvreg's convention.
    convex : bool, default True
        Whether to find where an MCP or SCAD path stops being locally convex.
    thresh : float, default 1e-7
        Convergence threshold. At 1e-14 the optimality conditions hold to about 1e-6.
    maxit : int, default 100000
        The most passes over the data, for the whole path.
    dfmax, pmax : int, optional
        End the path once more than `dfmax` coefficients are non-zero, or more than `pmax` ever have been.
    fdev, devmax, mnlam : optional
        After `mnlam` fits (5), the default grid ends when the gain in deviance explained is below `fdev` (1e-5) or
        the share explained is above `devmax` (0.999). They need glmnet's convention, and `fdev` a convex penalty.
    trace_it : bool, default False
        Whether to draw a progress bar.
    threads : int, optional
        The most threads to use, which changes no result. `nativepen_info` gives the default.

    Returns
    -------
    PenGLMFit

    Raises
    ------
    ValueError
        If the data or an option cannot be used, or if pandas arguments have different indexes.

    Warns
    -----
    NativePenWarning
        If rows were dropped, or the path ended for want of convergence or of a finite optimum.

    See Also
    --------
    cv_penglm : Choose lambda by cross-validation.

    Notes
    -----
    The conventions are those of glmnet (Friedman, Hastie and Tibshirani 2010) and ncvreg (Breheny and Huang 2011).
    As in glmnet, the ridge part of the gaussian elastic net is divided by the standard deviation of `y`, so the fit
    equals scikit-learn's ``ElasticNet`` only if that is 1.

    Examples
    --------
    >>> from sklearn.datasets import load_diabetes
    >>> from nativepen import penglm
    >>> x, y = load_diabetes(return_X_y=True, as_frame=True)
    >>> fit = penglm(x, y)
    >>> fit.summary(s=20).table.index.tolist()
    ['bmi', 'bp', 's5']

    MCP, adjusted for age and sex:

    >>> fit = penglm(x, y, penalty="MCP", unpenalized=["age", "sex"])
    >>> fit.summary(which=0).table.index.tolist()
    ['age', 'sex']

    Three classes:

    >>> from sklearn.datasets import load_iris
    >>> x, y = load_iris(return_X_y=True)
    >>> penglm(x, y, family="multinomial", lambda_=0.05).predict(x[::50], 0.05, type="class").tolist()
    [0, 1, 2]
    """
    arguments = dict(locals())
    require_paired_rows(arguments, parts_of(y, family))
    return fit_path(arguments)


def cv_penglm(
    x: Data,
    y: Outcome,
    *,
    type_measure: Measure = "default",
    nfolds: int = 10,
    foldid: Data | None = None,
    id: Data | None = None,
    repeats: int = 1,
    seed: int | None = None,
    alignment: Literal["lambda", "fraction"] = "lambda",
    grouped: bool | None = None,
    keep: bool = False,
    returnY: bool = False,
    family: Family = "gaussian",
    link: Link | None = None,
    theta: float | None = None,
    weights: Data | None = None,
    offset: Data | None = None,
    strata: Data | None = None,
    cox_ties: Ties = "breslow",
    type_multinomial: Grouping = "ungrouped",
    standardize_response: bool = False,
    penalty: Penalty = "lasso",
    alpha: float = 1.0,
    gamma: ArrayLike | None = None,
    tau: float = 0.005,
    relax: bool = False,
    lambda_: ArrayLike | None = None,
    nlambda: int = 100,
    lambda_min_ratio: float | None = None,
    penalty_factor: ByColumn | None = None,
    unpenalized: Selection | None = None,
    exclude: Exclusion | None = None,
    lower_limits: ByColumn | None = None,
    upper_limits: ByColumn | None = None,
    init: ByColumn | None = None,
    power: float = 1.0,
    standardize: bool = True,
    intercept: bool = True,
    missing: Missing = "error",
    convention: Convention | None = None,
    rescale: bool | None = None,
    convex: bool = True,
    thresh: float = 1e-7,
    maxit: int = 100_000,
    dfmax: int | None = None,
    pmax: int | None = None,
    fdev: float | None = None,
    devmax: float | None = None,
    mnlam: int | None = None,
    trace_it: bool = False,
    threads: int | None = None,
) -> CVPenGLMFit:
    """Fit a path of penalised regressions, and choose lambda by cross-validation.

    Parameters
    ----------
    x, y : array_like or DataFrame
        As for `penglm`.
    type_measure : {"default", "deviance", "mse", "mae", "class", "auc", "C"}, default "default"
        What to measure on held-out rows: by default the deviance, which for "gaussian" is the squared error.
        As in glmnet, the binomial "mse" and "mae" add up both classes, and so are twice the usual ones.
        "cox" has "deviance" and "C", Harrell's concordance.
    nfolds : int, default 10
        The number of folds, at least 3. Each class, or the events, are spread evenly over them.
    foldid : array_like of shape (n,), optional
        A label for each row's fold, in place of random folds.
    id : array_like of shape (n,), optional
        Rows with one id, such as a patient's visits, share a fold.
    repeats : int, default 1
        How many draws of the folds to average over, so that the choice depends less on `seed`.
    seed : int, optional
        Fixes the folds. One seed gives the same numbers in R and Python, on any number of threads.
    alignment : {"lambda", "fraction"}, default "lambda"
        Whether to match the folds' fits to the full fit's by lambda, or by position on the path.
    grouped : bool, optional
        Whether the standard error is taken over folds (glmnet's convention) or over rows (ncvreg's).
    keep, returnY : bool, default False
        Whether to keep the held-out linear predictors as ``fit_preval``, and the held-out means as ``Y``.
    relax : bool, default False
        Whether to choose a blend of the fit and its unpenalised refit, as well as lambda.
    gamma : float or array_like, optional
        With `relax`, the blends to score, from 0 (the refit) to 1; by default 0, 0.25, 0.5, 0.75 and 1. Otherwise the
        concavity of MCP or SCAD.

    Returns
    -------
    CVPenGLMFit

    Other Parameters
    ----------------
    family, link, theta, weights, offset, strata, cox_ties, type_multinomial, standardize_response
        As for `penglm`.
    penalty, alpha, tau, lambda_, nlambda, lambda_min_ratio, lower_limits, upper_limits
        As for `penglm`.
    penalty_factor, unpenalized, exclude, init, power, standardize, intercept, missing, convention, rescale, convex
        As for `penglm`.
    thresh, maxit, dfmax, pmax, fdev, devmax, mnlam, trace_it, threads
        As for `penglm`.

    Notes
    -----
    The error at the chosen lambda was used to choose it, and so flatters the model. ``lambda_1se`` follows the
    one-standard-error rule (Breiman, Friedman, Olshen and Stone 1984).

    Examples
    --------
    >>> from sklearn.datasets import load_breast_cancer
    >>> from nativepen import cv_penglm
    >>> x, y = load_breast_cancer(return_X_y=True, as_frame=True)
    >>> y = y.map({0: "malignant", 1: "benign"})
    >>> cv = cv_penglm(x, y, family="binomial", nfolds=5, lambda_min_ratio=0.001, seed=1)
    >>> cv.lambda_min <= cv.lambda_1se
    True
    >>> cv.predict(x.tail(2), type="class").tolist()
    ['malignant', 'benign']
    """
    arguments = dict(locals())
    require_paired_rows(arguments, parts_of(y, family))
    return cross_validate(arguments)

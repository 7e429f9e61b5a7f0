"""Fitting discrete-time frailty models."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nativepen._arguments import require_paired_rows, run_fit, split_group
from nativepen._discnet.fits import DiscnetFit, DiscnetImputedFit
from nativepen._discnet.options import ALPHAS, RIDGES, Criterion, Link, Method, Tune
from nativepen._imputations import imputed_sets
from nativepen._inputs import Container, Data, as_container, as_identifiers, as_predictors, as_value
from nativepen._labels import ByColumn, Selection, column_labels
from nativepen._options import Groups, Missing
from nativepen._survival import Outcome, as_survival, outcome_parts


def discnet(
    x: Data,
    y: Outcome,
    *,
    id: Data | None = None,
    subject: Data | None = None,
    link: Link = "logit",
    alpha: ArrayLike = ALPHAS,
    lambda_: ArrayLike | None = None,
    group: Groups | None = None,
    nu_s: ArrayLike = RIDGES,
    tune: Tune = "perm",
    criterion: Criterion = "bic",
    refit: Method = "pql",
    penalty_factor: ByColumn | None = None,
    unpenalized: Selection | None = None,
    exclude: Selection | None = None,
    sigma2: float | None = None,
    nperm: int = 500,
    perm_quantile: float = 0.5,
    nlambda: int = 50,
    lambda_min_ratio: float = 0.05,
    dfmax: int | None = None,
    nfolds: int = 10,
    foldid: Data | None = None,
    repeats: int = 1,
    offset: Data | None = None,
    standardize: bool = True,
    thresh: float = 1e-7,
    seed: int | None = None,
    missing: Missing = "error",
    trace_it: bool = False,
    threads: int | None = None,
) -> DiscnetFit:
    """Select variables for survival counted in cycles or visits, with a Gaussian frailty (Saha and Sundaram 2021).

    Each row is a spell: the periods ``start + 1`` to ``stop``. In period s the chance of the event is the inverse link
    of ``a0 + gamma[s] + x @ beta + b[id]``, where b has variance ``sigma2``. The fit puts a ridge on gamma and a group
    elastic net on beta, chooses their strengths, and refits the selected columns without the elastic net.

    A large `nu_s` biases beta towards 0. If no id has two events, ``sigma2`` is barely identified. Standard errors
    ignore the selection.

    Parameters
    ----------
    x : array_like or DataFrame of shape (n, p)
        Predictors. A categorical or text column becomes a dummy for each level but the first.
    y : structured array, DataFrame, (time, event) or (start, stop, event)
        Whole periods, with ``0 <= start < stop``. Entry in period L is ``start = L - 1``.
    id : array_like of shape (n,), optional
        Rows with one label, of a subject or a cluster, share a frailty and a fold, and their spells may overlap, so
        `id` alone does not catch a subject's repeated rows. By default `subject`, else the row.
    subject : array_like of shape (n,), optional
        Labels for subjects with several rows, as for a time-varying covariate. Two spells of one subject must not
        overlap, and must have one `id`.
    link : {"logit", "cloglog"}, default "logit"
        For odds ratios, or hazard ratios.
    alpha : float or array_like
        The shares of the penalty that are not ridge, to choose from. Ties are usual and go to the first, so give one
        value to force it.
    lambda_ : float or array_like, optional
        Penalties for each person-period, among which BIC chooses. 0 selects every column.
    group : array_like, dict or Series, optional
        A label for each column, or for some by name. By default the dummies of a categorical are a group. No label is
        special.
    nu_s : float or array_like
        The ridges on the baseline, to choose from. 0 needs events and survivors in every period.
    tune : {"perm", "bic"}, default "perm"
        What chooses lambda: the value at which permuted data would first select a column, or BIC, which is better for
        groups.
    criterion : {"bic", "cv"}, default "bic"
        What chooses `alpha` and `nu_s`: the refit's BIC, or the deviance of held-out ids.
    refit : {"pql", "aghq"}, default "pql"
        The paper's penalised quasi-likelihood, which underestimates ``sigma2``, or maximum likelihood by adaptive
        quadrature.
    penalty_factor, unpenalized, exclude, offset
        As for `penglm`. Factors must be equal within a group.
    sigma2 : float, optional
        The frailty variance, up to 100; 0 for no frailty. By default it is estimated.
    nperm, perm_quantile : int, float, default 500 and 0.5
        The number of permutations, and the quantile of their lambdas to take. The median often selects something from
        noise; 0.95 seldom does.
    nlambda : int, default 50
        The length of the path.
    lambda_min_ratio, dfmax : float, int
        When BIC chooses: the last lambda over the first, and the most non-zero coefficients (by default half the
        events, or no limit for a given `lambda_`).
    nfolds, foldid, repeats
        For ``criterion="cv"``, as for `cv_penglm`.
    standardize : bool, default True
        Whether each group is made orthonormal over the person-periods, or only centred.
    thresh : float, default 1e-7
        A fit has converged when no standardised parameter moves by this much.
    seed : int, optional
        Fixes the permutations and the folds.
    missing, trace_it, threads
        As for `penglm`.

    Returns
    -------
    DiscnetFit

    Raises
    ------
    ValueError
        If the data or an option cannot be used.

    Examples
    --------
    >>> from nativepen import discnet, sim_discnet
    >>> data = sim_discnet(n=250, seed=1)
    >>> fit = discnet(data.x, data.y, seed=1)
    >>> fit.selected.tolist()
    [0, 1, 2, 3, 4]
    >>> fit.predict(data.x[:2], type="hazard").shape
    (2, 10)
    """
    arguments = dict(locals())
    require_paired_rows(arguments, outcome_parts(y))
    return fit_frailty(arguments)


def discnet_mi(
    x: Sequence[Data],
    y: Outcome,
    *,
    min_share: float = 0.6,
    seed: int | None = None,
    threads: int | None = None,
    **options: Any,
) -> DiscnetImputedFit:
    """Tune `discnet` on each imputed data set, refit the columns that enough select, and pool by Rubin's rules.

    Prepare exposures once and apply that to each set, or their cuts and scales differ and pooling means nothing.

    Parameters
    ----------
    x : list of array_like or DataFrame
        At least two completed sets of predictors, of one shape.
    y : structured array, DataFrame, (time, event) or (start, stop, event)
        As for `discnet`, and the same for every set.
    min_share : float, default 0.6
        The share of the sets that must select a column.
    seed, threads
        As for `discnet`. One seed serves every set.
    options
        Other arguments of `discnet`.

    Returns
    -------
    DiscnetImputedFit

    Examples
    --------
    >>> import numpy as np
    >>> from nativepen import discnet_mi, sim_discnet
    >>> data = sim_discnet(n=250, p=8, seed=1)
    >>> sets = [data.x + np.random.default_rng(k).normal(0, 0.01, data.x.shape) for k in range(3)]
    >>> discnet_mi(sets, data.y, alpha=1, seed=1).count[:5].tolist()
    [3, 3, 3, 3, 3]
    """
    sets = [as_predictors(one, "x") for one in imputed_sets(x, "x")]
    arguments = options | {"x": None, "y": y, "min_share": min_share, "seed": seed, "threads": threads}
    require_paired_rows(arguments, {f"x[{k}]": one for k, one in enumerate(sets)} | outcome_parts(y))
    result = _run("discnet_mi", [{"x": as_value(one, "x")} for one in sets], sets[0], arguments)
    columns = column_labels(sets[0], result["schema"])
    result["fits"] = [DiscnetFit(**_labelled(fit, columns, arguments)) for fit in result["fits"]]
    result["covariance"] = result.pop("vcov")
    return DiscnetImputedFit(**_labelled(result, columns, arguments))


def fit_frailty(arguments: Mapping[str, Any]) -> DiscnetFit:
    """Run `discnet` on its arguments, with any others that the engine takes."""
    x = as_predictors(arguments["x"], "x")
    result = _run("discnet", as_value(x, "x"), x, arguments)
    return DiscnetFit(**_labelled(result, column_labels(x, result["schema"]), arguments))


def _run(operation: str, predictors: object, x: Container, arguments: Mapping[str, Any]) -> dict[str, Any]:
    group, group_columns = split_group(arguments.get("group"), x)
    return run_fit(
        operation,
        arguments,
        x,
        x=predictors,
        y=as_survival(arguments["y"], "y"),
        alpha=as_value(arguments.get("alpha"), arguments.get("renamed", {}).get("alpha", "alpha")),
        group=as_identifiers(group, "group"),
        group_columns=group_columns,
    )


def _labelled(result: dict[str, Any], columns: tuple[Hashable, ...], arguments: Mapping[str, Any]) -> dict[str, Any]:
    fields = {name: value for name, value in result.items() if name != "id_rows"}
    return fields | {"columns": columns, "ids": _id_labels(arguments, result["id_rows"])}


def _id_labels(arguments: Mapping[str, Any], rows: NDArray[np.int32] | None) -> NDArray[Any] | None:
    """Take the user's own label for each frailty from the row that the engine names."""
    if rows is None:
        return None
    labels = arguments["subject"] if arguments.get("id") is None else arguments["id"]
    found: NDArray[Any] = np.asarray(as_container(labels, "id")).ravel()[rows]
    if found.dtype.kind == "f" and (np.abs(found) >= 2**53).any():  # numpy may have rounded integers to floats.
        found = np.asarray(labels.astype(object) if hasattr(labels, "astype") else labels, dtype=object).ravel()[rows]
    return found

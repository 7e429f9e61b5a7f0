"""Four steps that prepare exposures. Each takes the columns one by one, and ignores and passes on NaN."""

import math
from typing import Any

from numpy.typing import ArrayLike

from nativepen._engine import call_engine
from nativepen._expo.steps import ExpoLipid, ExpoLod, ExpoLog, ExpoScreen, shaped_like
from nativepen._inputs import Data, as_predictors, as_value, require_one_index
from nativepen._labels import ByColumn, as_by_column, column_labels, label_index
from nativepen._survival import Outcome, as_survival, outcome_parts

_USUAL_FILL = 1 / math.sqrt(2)


def expo_lod(x: Data, lod: ByColumn, *, fill: float | None = _USUAL_FILL, max_below: float = 1.0) -> ExpoLod:
    """Replace the values under a limit of detection, and drop the columns that have too many.

    Parameters
    ----------
    x : array_like or DataFrame of shape (n, p)
        Exposures. NaN is ignored and passed on.
    lod : float, array_like or dict
        The limit: one number, or one for each column, in order or by name. A column with no limit takes 0.
    fill : float or None, default 1 / sqrt(2)
        A value under the limit becomes ``fill * lod``. None keeps it.
    max_below : float, default 1
        A column is dropped if a larger share of its measured values is under the limit.

    Returns
    -------
    ExpoLod

    Examples
    --------
    >>> from nativepen import expo_lod
    >>> expo_lod([[1, 0.1], [3, 0.2], [5, 4]], lod=2, fill=0.25, max_below=0.5).x.ravel()
    array([0.5, 3. , 5. ])
    """
    limits = as_by_column(lod, "lod", as_predictors(x, "x"))
    return ExpoLod(**_learn("lod", x, lod=limits, fill=fill, max_below=max_below))


def expo_log(x: Data, *, shift: float = 1.0) -> ExpoLog:
    """Take ``log(shift + x)``, and give each column mean 0 and standard deviation 1, with divisor n - 1.

    With multiple imputations, fit this and every other step once, and ``predict`` on each set. Otherwise the sets get
    different scales, and pooling their coefficients means nothing.

    Parameters
    ----------
    x : array_like or DataFrame of shape (n, p)
        Exposures. NaN is ignored and passed on, and a constant column becomes 0.
    shift : float, default 1
        What is added before the logarithm.

    Returns
    -------
    ExpoLog

    Examples
    --------
    >>> from nativepen import expo_log
    >>> logged = expo_log([[1], [10], [100]], shift=0)
    >>> logged.predict([[1000]]).round(6)
    array([[2.]])
    """
    return ExpoLog(**_learn("log", x, shift=shift))


def expo_lipid(
    x: Data,
    lipid: Data,
    outcome: Data,
    *,
    kappa_range: ArrayLike = (-2.0, 2.0),
    prior_sd: ArrayLike = (10.0, 2.5),
    threads: int | None = None,
) -> ExpoLipid:
    """Adjust chemicals that bind to lipids.

    Each column becomes the Box-Cox transform, with power kappa, of ``log(k + x) / log(1 + lipid)``, centred and scaled.
    ``k`` is 1 if the column is positive; else it puts the least value half the gap to the next above 1. Kappa is the
    posterior median in a logistic regression of `outcome` on that transform, by Laplace's method at 81 powers. The step
    looks at the outcome, so the p-values of a later model on the same rows are too small.

    Parameters
    ----------
    x : array_like or DataFrame of shape (n, p)
        Exposures. NaN is ignored and passed on.
    lipid : array_like of shape (n,)
        Each row's lipid level, above 0. Where it is NaN, so is the result.
    outcome : array_like of shape (n,)
        0 or 1, or NaN if unknown. For time to pregnancy: 1 if there was no event by cycle 12, and NaN if the row was
        censored sooner.
    kappa_range : pair of float, default (-2, 2)
        The ends of kappa's flat prior, between -10 and 10.
    prior_sd : pair of float, default (10, 2.5)
        The standard deviations of the normal priors on the intercept and the slope.
    threads : int, optional
        As for `penglm`.

    Returns
    -------
    ExpoLipid

    Examples
    --------
    >>> from sklearn.datasets import load_diabetes
    >>> from nativepen import expo_lipid
    >>> x, y = load_diabetes(return_X_y=True, as_frame=True, scaled=False)
    >>> adjusted = expo_lipid(x[["s2", "s3"]], lipid=x["s1"], outcome=y > 150)
    >>> adjusted.x.std().round(6).tolist()
    [1.0, 1.0]
    >>> ax = adjusted.plot()
    """
    require_one_index({"x": x, "lipid": lipid, "outcome": outcome})
    given = {"lipid": lipid, "outcome": outcome, "kappa_range": kappa_range, "prior_sd": prior_sd}
    values = {name: as_value(value, name) for name, value in given.items()}
    return ExpoLipid(**_learn("lipid", x, threads=threads, **values))


def expo_screen(x: Data, y: Outcome, *, df: float = 4, level: float = 0.1, threads: int | None = None) -> ExpoScreen:
    """Turn each exposure whose effect on the hazard is not linear into an indicator.

    It fits a Cox model of a penalised cubic spline in each column, and tests the non-linear part. A column that fails
    becomes 1 above a cut and 0 at or below it. The cut is the quantile, of 0.10, 0.15, ..., 0.90, whose indicator
    follows the curve best. Columns with fewer than 10 distinct values are left alone. The step looks at the outcome, so
    the p-values of a later model on the same rows are too small.

    Parameters
    ----------
    x : array_like or DataFrame of shape (n, p)
        Exposures. NaN is ignored and passed on.
    y : structured array, DataFrame, (time, event) or (start, stop, event)
        The outcome. Ties follow Efron's rule.
    df : float, default 4
        The spline's degrees of freedom, from 2 to 12. It has ``round(2.5 * df)`` equal intervals.
    level : float, default 0.1
        A column is cut if its p-value is below this.
    threads : int, optional
        As for `penglm`.

    Returns
    -------
    ExpoScreen

    Examples
    --------
    >>> import numpy as np
    >>> from nativepen import expo_screen
    >>> random = np.random.default_rng(1)
    >>> x = random.uniform(size=(400, 1))
    >>> time = random.exponential(np.where(x[:, 0] > 0.5, 1, 5))
    >>> screen = expo_screen(x, (time, np.ones(400)))
    >>> screen.cut.round(1)
    array([0.5])
    >>> figure = screen.plot()
    """
    require_one_index({"x": x, **outcome_parts(y)})
    return ExpoScreen(**_learn("screen", x, y=as_survival(y, "y"), df=df, level=level, threads=threads))


def _learn(step: str, x: Data, **arguments: object) -> dict[str, Any]:
    given = as_predictors(x, "x")
    fields = call_engine(f"expo_{step}", {"x": as_value(given, "x"), **arguments})
    columns = column_labels(given, fields["schema"])
    kept = label_index(columns)[fields.get("kept", slice(None))]
    return fields | {"x": shaped_like(given, fields["x"], list(kept)), "columns": columns}

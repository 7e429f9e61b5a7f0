"""One estimator fitted to each of several imputed data sets."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from nativepen._engine import call_engine
from nativepen._imputations import imputed_sets, is_imputed
from nativepen._labels import INTERCEPT
from nativepen._results import Floats, public
from nativepen._statistics import row_statistics
from nativepen._workflow import tables
from nativepen._workflow.calls import Estimator, bind, engine_arguments, with_stand_in

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ImputedFit(tables.Tabulated):
    """The fits to several imputed data sets, combined, as `imputed_fit` returns them.

    Attributes
    ----------
    estimates : ndarray of shape (terms, sets)
        The coefficients of each set.
    fitted : ndarray of shape (n, outcomes)
        Each row's prediction from its own imputed values, averaged over the sets: the expected outcome, or for times
        and ordered outcomes the linear predictor.
    fits : tuple
        The estimator's own result for each set; None for one that failed.
    lambda_ : tuple
        For `penglm` and `pengroup`, the lambda at which each path is read; else None for each set.
    problems : dict
        Each set (``replicate``) that ``failed`` or warned, with the ``message``.
    estimator, s, level, seed
        The settings used.
    format_version
        As in `PenGLMFit`.
    """

    estimates: Floats
    fitted: Floats
    fits: tuple[Any, ...]
    lambda_: tuple[float | None, ...]
    problems: dict[str, Any]
    estimator: str
    s: str | float | None
    level: float
    seed: int

    def coef(self) -> "pd.Series[float]":
        """Give the mean coefficients: by term, or by outcome and term if the model has several outcomes."""
        return self.to_frame().set_index("term" if self._table["outcome"] is None else ["outcome", "term"])["estimate"]

    def predict(self, newx: Any, **options: Any) -> Floats:
        """Average the fits' predictions.

        Parameters
        ----------
        newx : array_like, DataFrame, or a list of them
            New rows; or their imputed sets, one for each fit.
        options
            Arguments of the estimator's own ``predict``, such as ``type``.

        Returns
        -------
        ndarray
        """
        if options.keys() & {"s", "which"}:
            raise ValueError("s: was settled by imputed_fit. Predict from each of its fits for another.")
        if options.get("type") in ("class", "treatment"):
            raise ValueError(f"type: {options['type']!r} gives nothing that can be averaged.")
        sets = imputed_sets(newx, "newx") if is_imputed(newx) else [newx] * len(self.fits)
        if len(sets) != len(self.fits):
            raise ValueError(f"newx: has {len(sets)} imputed sets, but there are {len(self.fits)} fits.")
        values = [
            np.asarray(fit.predict(rows, **self._chosen(lambda_), **options), dtype=np.float64)
            for fit, rows, lambda_ in zip(self.fits, sets, self.lambda_, strict=True)
            if fit is not None
        ]
        if len({value.shape for value in values}) > 1:
            raise ValueError("The fits predict at different times or values. Give the ones that you want.")
        mean: Floats = call_engine("imputed_mean", {"values": [value.ravel() for value in values]})["mean"]
        return mean.reshape(values[0].shape)

    def to_frame(self) -> pd.DataFrame:
        """Give a tidy table, with a row for each term.

        Returns
        -------
        DataFrame
            ``outcome`` (None if the model has one), ``term``, ``share`` (of the sets that select it) and ``estimate``
            (its mean). Then ``std_error``, ``df``, ``p_value``, ``conf_low``, ``conf_high`` and ``fmi`` (the fraction
            of missing information), which are NaN if the estimator gives no standard errors.
        """
        return self.table

    def plot(self, *, top: int = 20, ax: "Axes | None" = None) -> "Axes":
        """Draw each of the `top` terms with its pooled interval, or else with its range over the sets.

        A hollow point is a term that some set leaves out.
        """
        from nativepen._workflow.plotting import plot_terms

        table = self.to_frame()
        if self._table["conf_low"] is None:
            table["conf_low"], table["conf_high"] = row_statistics(self.estimates)["quartiles"].T[::4]
        rows = tables.leading(table[table["term"] != INTERCEPT], top)
        spread = "range over the sets" if self._table["conf_low"] is None else f"{100 * self.level:g}% interval"
        ends = (rows["conf_low"], rows["conf_high"])
        return plot_terms(ax, rows, "estimate", ends, rows["share"] == 1, f"Coefficient, with its {spread}")

    def __repr__(self) -> str:
        note = (
            "" if self._table["df"] is None else "\nRubin's rules, on errors that ignore any selection and shrinkage."
        )
        return (
            f"{self.estimator} on {len(self.fits)} imputed data sets of {len(self.fitted)} rows\n"
            f"{tables.describe_problems(self.problems, len(self.fits), 'sets')}\n"
            f"{tables.show_terms(self.to_frame())}{note}"
        )

    def _chosen(self, lambda_: float | None) -> dict[str, Any]:
        s = self.s if lambda_ is None else lambda_
        return {} if s is None else {"s": s}


def imputed_fit(
    estimator: Estimator,
    /,
    *args: Any,
    level: float = 0.95,
    s: str | float | None = None,
    seed: int | None = None,
    trace_it: bool = False,
    threads: int | None = None,
    **kwargs: Any,
) -> ImputedFit:
    """Tune and fit an estimator on each imputed data set, all under one seed, and combine the fits.

    Where the estimator gives standard errors (`penodds`, `discnet`, `smrt`, and `psnr_stagewise` by maximum
    likelihood), they are pooled by Rubin's (1987) rules, with large-sample degrees of freedom. A term counts as 0 in a
    set that leaves it out: with no variance, but for `smrt`, whose perturbations give it one. Pooled errors ignore
    selection and shrinkage, as those of each fit do.

    Parameters
    ----------
    estimator : function
        As for `stability`.
    args, kwargs
        Its arguments, in which ``x`` is a list of imputed data frames or matrices. If ``y`` or ``z`` was imputed too,
        it is a list with an item for each set.
    level : float, default 0.95
        The coverage of the intervals.
    s, trace_it, threads
        As for `stability`.
    seed : int, optional
        Fixes the tuning of every set.

    Returns
    -------
    ImputedFit

    Examples
    --------
    >>> import numpy as np
    >>> from sklearn.experimental import enable_iterative_imputer
    >>> from sklearn.impute import IterativeImputer
    >>> from nativepen import imputed_fit, penodds, sim_penodds
    >>> data = sim_penodds(n=1000, seed=1)
    >>> x = np.where(np.arange(8000).reshape(1000, 8) % 37 == 0, np.nan, data.x)
    >>> sets = [IterativeImputer(sample_posterior=True, max_iter=2, random_state=k).fit_transform(x) for k in range(3)]
    >>> pooled = imputed_fit(penodds, sets, data.y)
    >>> pooled.to_frame().query("p_value < 0.001")["term"].tolist()
    [0, 3, 6]
    """
    sets = _split(bind(estimator, args, kwargs))
    if "seed" in inspect.signature(estimator).parameters:
        sets = [arguments | {"seed": seed} for arguments in sets]
    options = {"estimator": estimator.__name__, "level": level, "s": s, "seed": seed, "threads": threads}
    sent = [engine_arguments(estimator, arguments) for arguments in sets]
    result = call_engine("imputed_fit", options | {"sets": sent}, trace=bool(trace_it))
    kept, result["_table"], result["seed"] = result.pop("fits"), result.pop("table"), int(result["seed"])
    result["_table"]["term"] = tables.labels(result["_table"]["term"], result.pop("terms"), sets[0]["x"])
    return ImputedFit(
        **result,
        fits=tuple(one and _replay(estimator, given, one["fit"]) for given, one in zip(sets, kept, strict=True)),
        lambda_=tuple(one and one["lambda_"] for one in kept),
        estimator=estimator.__name__,
        s=s,
    )


def _split(arguments: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Give the estimator's arguments for each set."""
    varying = {"x": imputed_sets(arguments["x"], "x")}
    count, rows = len(varying["x"]), varying["x"][0].shape[0]
    for name in ("y", "z"):
        value = arguments.get(name)
        if isinstance(value, list) and value and all(_holds_rows(item, rows) for item in value):
            if len(value) != count:
                raise ValueError(f"{name}: has {len(value)} imputed sets, but x has {count}.")
            varying[name] = value
    return [{**arguments, **{name: values[k] for name, values in varying.items()}} for k in range(count)]


def _holds_rows(item: Any, rows: int) -> bool:
    if isinstance(item, tuple):  # The columns of a survival outcome.
        return all(_holds_rows(column, rows) for column in item)
    return pd.api.types.is_list_like(item) and len(item) == rows


def _replay(estimator: Estimator, arguments: Mapping[str, Any], result: dict[str, Any]) -> Any:
    """Have the estimator make its own result from what the engine gave for one set."""
    return with_stand_in(estimator, arguments, lambda _: result)

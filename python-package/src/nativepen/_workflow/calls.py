"""Calls the user's estimator, and takes the arguments that it would have sent to the engine.

So containers, names and defaults are read in one place, by the estimator.
"""

import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from nativepen._engine import call_engine, intercept
from nativepen._inputs import as_identifiers, as_value, require_one_index

Estimator: TypeAlias = Callable[..., Any]

_ESTIMATORS = (
    *("penglm", "cv_penglm", "pengroup", "cv_pengroup", "psnr", "cv_psnr", "psnr_stagewise"),
    *("penodds", "discnet", "smrt"),
)


class _Taken(BaseException):
    """Leaves the estimator, with its arguments for the engine."""


def bind(estimator: Estimator, args: tuple[Any, ...], kwargs: Mapping[str, Any]) -> dict[str, Any]:
    """Name the estimator's arguments.

    A user's own function is refused: what it did to the data before fitting could not be repeated in each replicate.
    """
    is_ours = inspect.isfunction(estimator) and estimator.__module__.partition(".")[0] == "nativepen"
    if not is_ours or estimator.__name__ not in _ESTIMATORS:
        raise ValueError(
            f"estimator: must be one of the functions {', '.join(_ESTIMATORS)}, followed by its arguments, "
            f"not {getattr(estimator, '__name__', type(estimator).__name__)}."
        )
    signature = inspect.signature(estimator)
    try:
        signature.bind(*args, **kwargs)
    except TypeError as error:
        raise TypeError(f"{estimator.__name__}() {error}") from None
    arguments = dict(zip(signature.parameters, args, strict=False)) | dict(kwargs)
    for name in ("exclude", "penalty_factor"):
        if callable(arguments.get(name)):
            raise ValueError(f"{name}: a function of the data cannot be run in each replicate. Give fixed columns.")
    return arguments


def with_stand_in(
    estimator: Estimator, arguments: Mapping[str, Any], stand_in: Callable[[dict[str, object]], dict[str, Any]]
) -> Any:
    """Call the estimator with `stand_in` in the engine's place."""
    token = intercept.set({estimator.__name__: stand_in})
    try:
        return estimator(**arguments)
    finally:
        intercept.reset(token)


def engine_arguments(estimator: Estimator, arguments: Mapping[str, Any]) -> dict[str, object]:
    """Give what the estimator would send to the engine, but for the seed and the threads."""

    def leave(sent: dict[str, object]) -> dict[str, Any]:
        given = {name: value for name, value in sent.items() if value is not None}
        raise _Taken({name: value for name, value in given.items() if name not in ("seed", "threads")})

    try:
        with_stand_in(estimator, arguments, leave)
    except _Taken as taken:
        sent: dict[str, object] = taken.args[0]
        return sent
    raise RuntimeError(f"This is a defect in NativePen: {estimator.__name__} never called the engine.")


def run_resampling(operation: str, given: Mapping[str, Any]) -> tuple[dict[str, Any], object]:
    """Run `stability` or `validate_fit` on all of its arguments. Gives the result and the estimator's ``x``."""
    options = dict(given)
    estimator, trace = options.pop("estimator"), bool(options.pop("trace_it"))
    arguments = bind(estimator, options.pop("args"), options.pop("kwargs"))
    by_row = {name: options[name] for name in ("id", "outer_foldid") if options.get(name) is not None}
    require_one_index({"x": arguments["x"], **by_row})
    if "id" in by_row and "id" in inspect.signature(estimator).parameters:
        arguments["id"] = by_row["id"]
    options |= {name: as_identifiers(value, name) for name, value in by_row.items()}
    if "times" in options:
        options["times"] = as_value(options["times"], "times")
    sent = engine_arguments(estimator, arguments)
    sent |= {name: value for name, value in options.items() if value is not None}
    result = call_engine(operation, sent | {"estimator": estimator.__name__}, trace=trace)
    result["_table"] = result.pop("table")
    return result | {"estimator": estimator.__name__, "seed": int(result["seed"])}, arguments["x"]

"""``exclude`` as a function. The engine cannot call Python, so it is given the answer for each training set."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.sparse import csc_array

from nativepen._engine import call_engine
from nativepen._inputs import Container, as_container, as_value
from nativepen._labels import Selection, as_selection, column_labels, label_index
from nativepen._survival import outcome_parts

Exclusion: TypeAlias = Selection | Callable[[Any, Any, Any], Selection | None]
_Mask: TypeAlias = NDArray[np.bool_]


def path_exclusions(arguments: Mapping[str, Any], x: Container, converted: dict[str, object]) -> dict[str, object]:
    """Give the engine's ``exclude``: the function's answer for the rows in use."""
    used = call_engine("penglm_rows", converted)["used"]
    return {"exclude": _rule(arguments, x, used)(used[used])}


def fold_exclusions(arguments: Mapping[str, Any], x: Container, converted: dict[str, object]) -> dict[str, object]:
    """Give that, the answer for each training set, and the seed that makes those sets."""
    folds = call_engine("penglm_folds", converted)
    used = folds["foldid"][:, 0] >= 0
    choose = _rule(arguments, x, used)
    everything = choose(used[used])
    by_fold = [choose(draw != fold) for draw in folds["foldid"][used].T for fold in range(folds["nfolds"])]
    return {"exclude": everything, "fold_exclude": by_fold, "seed": folds["seed"]}


def _rule(arguments: Mapping[str, Any], x: Container, used: _Mask) -> Callable[[_Mask], object]:
    """Make the user's function one of a mask among the rows `used`."""
    weights = arguments.get("weights")
    data = (
        _with_dummies(_take(x, used)),
        _take(arguments["y"], used),
        np.ones(used.sum()) if weights is None else _take(weights, used),
    )
    return lambda rows: as_selection(arguments["exclude"](*(_take(part, rows) for part in data)), "exclude", x)


def _with_dummies(x: Any) -> Any:
    if not isinstance(x, pd.DataFrame):
        return x
    encoded = call_engine("encode", {"x": as_value(x, "x")})
    return pd.DataFrame(encoded["x"], x.index, label_index(column_labels(x, encoded["schema"])))


def _take(data: Any, rows: _Mask) -> Any:
    """Copy some rows, so that the function cannot change the data."""
    if isinstance(data, csc_array):
        return data[np.flatnonzero(rows), :]
    if isinstance(data, tuple) and len(data) != len(rows):
        return tuple(_take(part, rows) for part in outcome_parts(data).values())
    return as_container(data, "exclude")[rows]

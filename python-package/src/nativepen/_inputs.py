"""From the containers that users hold to values that can cross to the engine, which judges their contents."""

import numbers
from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import coo_array, csc_array, csr_array, spmatrix

from nativepen._abi import MISSING_INT64
from nativepen._marshal import Coded, Frame, Named, Other, Text, as_float
from nativepen._sparse import as_compressed, densified, is_sparse, is_sparse_frame

Data: TypeAlias = ArrayLike | pd.DataFrame | spmatrix | csc_array | csr_array | coo_array
Dense: TypeAlias = "NDArray[Any] | pd.Series[Any] | pd.DataFrame"
Container: TypeAlias = "Dense | csc_array[Any]"

_EXACT_INTEGERS = 2**53
_WIDEST_OUTCOME = 3  # A frame so narrow may be an outcome, whose columns must keep their types.


def as_container(data: Any, argument: str) -> Dense:
    """View anything array-like as an array, a series or a data frame."""
    if isinstance(data, pd.Series | pd.DataFrame):
        return data
    if isinstance(data, pd.Index | pd.api.extensions.ExtensionArray):
        return pd.Series(data)
    if is_sparse(data):
        data = densified(data, argument)
    if hasattr(data, "to_pandas"):  # Arrow and polars, whose names and categories numpy would lose.
        return as_container(data.to_pandas(), argument)
    try:
        array = _unmasked(data) if np.ma.isMaskedArray(data) else np.asarray(data)
    except ValueError as error:
        raise ValueError(f"{argument} is not a vector or a matrix: {error}") from None
    if array.ndim > 2:
        raise ValueError(f"{argument} has {array.ndim} dimensions, but must be a vector or a matrix.")
    if array.dtype.kind == "U" and not isinstance(data, np.ndarray):
        array = np.array(data, dtype=object)  # numpy spells a NaN among strings as "nan".
    return np.atleast_1d(array)


def _unmasked(array: Any) -> NDArray[Any]:
    if not np.ma.is_masked(array):
        return np.asarray(array)
    filled = np.array(array, dtype=np.float64 if array.dtype.kind in "biuf" else object, order="F")
    filled[array.mask] = np.nan
    return filled


def as_value(data: object, argument: str) -> object:
    """Convert a vector, a matrix or a data frame, copying only what is not float64 already."""
    if data is None:
        return None
    if isinstance(data, csc_array):
        return as_compressed(data, argument)
    container = as_container(data, argument)
    if isinstance(container, pd.DataFrame):
        return _from_frame(container, argument)
    return _from_series(container) if isinstance(container, pd.Series) else _from_array(container)


def as_predictors(x: Any, argument: str) -> Container:
    """View predictors as a container in which a named series is a frame of one column, and a sparse matrix stays so."""
    if is_sparse(x) and x.ndim == 2:
        return as_compressed(x, argument)
    container = as_container(x, argument)
    return container.to_frame() if isinstance(container, pd.Series) and container.name is not None else container


def as_new_predictors(newx: object, argument: str, schema: Mapping[str, Any]) -> object:
    """Convert predictors for a fit. If it has several variables, a series is one row, as ``frame.iloc[i]`` gives."""
    if newx is None:
        return None
    if isinstance(newx, pd.Series) and len(schema["widths"]) > 1:
        return as_value(newx.to_frame().T, argument)
    return as_value(as_predictors(newx, argument), argument)


def as_identifiers(data: object, argument: str) -> object:
    """Convert labels of rows, keeping apart integers that float64 would merge."""
    value = as_value(data, argument)
    if isinstance(value, np.ndarray) and (np.abs(value) >= _EXACT_INTEGERS).any():
        given = data if isinstance(data, list | tuple) else as_container(data, argument).astype(object)
        labels, present = np.asarray(given, dtype=object), ~np.isnan(value)
        if not all(isinstance(label, numbers.Integral) for label in labels[present]):
            return value
        if all(abs(int(label)) < 2**63 for label in labels[present]):
            return np.where(present, labels, MISSING_INT64).astype(np.int64)
        return Text(np.where(present, labels.astype(str).astype(object), np.array(None)))
    return value


def as_names(labels: Iterable[Hashable]) -> list[str]:
    """Spell labels as the engine knows them."""
    return [str(label) for label in labels]


def index_mismatch(arguments: Mapping[str, object]) -> str | None:
    """Describe two pandas arguments whose rows have different labels. Unequal lengths are the engine's to report."""
    indexes = [(name, data.index) for name, data in arguments.items() if isinstance(data, pd.Series | pd.DataFrame)]
    for name, index in indexes[1:]:
        first_name, first_index = indexes[0]
        if len(index) == len(first_index) and not index.equals(first_index):
            return (
                f"{first_name} and {name} have different indexes. Align them, as with "
                f"{name}.loc[{first_name}.index], or pass {name}.to_numpy() to pair their rows by position."
            )
    return None


def require_one_index(arguments: Mapping[str, object]) -> None:
    """Refuse pandas arguments whose rows have different labels."""
    if mismatch := index_mismatch(arguments):
        raise ValueError(mismatch)


def _from_frame(frame: pd.DataFrame, argument: str) -> object:
    names = as_names(frame.columns.tolist())
    if frame.shape[1] > _WIDEST_OUTCOME and is_sparse_frame(frame):
        accessor: Any = frame.astype(pd.SparseDtype(np.float64, 0.0)).sparse
        return Named(as_compressed(accessor.to_coo(), argument), names)
    if _is_one_numeric_array(frame):  # Far quicker for a wide frame than a visit to each column.
        return Named(_from_array(frame.to_numpy()), names)
    return Frame([_from_series(column) for _, column in frame.items()], names)


def _is_one_numeric_array(frame: pd.DataFrame) -> bool:
    if frame.empty:
        return False
    first = frame.iloc[:, 0]
    if not isinstance(first.dtype, np.dtype) or first.dtype.kind not in "biuf" or frame.dtypes.nunique() > 1:
        return False
    return np.may_share_memory(frame.iloc[:1].to_numpy(), first.to_numpy())


def _from_series(series: "pd.Series[Any]") -> object:
    dtype: Any = series.dtype
    if isinstance(dtype, np.dtype):
        return _from_array(series.to_numpy())
    if isinstance(dtype, pd.CategoricalDtype):
        return Coded(np.asarray(series.cat.codes, dtype=np.int32), as_names(dtype.categories))
    if dtype.type is pd.CategoricalDtype.type:  # An Arrow dictionary.
        arrow_backed: Any = series.array
        return _from_series(arrow_backed.__arrow_array__().to_pandas())
    if dtype.kind in "iuf":
        return series.to_numpy(np.float64, na_value=np.nan)
    return Other(str(dtype)) if dtype.kind in "cmM" else _from_objects(series.to_numpy(object))


def _from_array(array: NDArray[Any]) -> object:
    kind = array.dtype.kind
    if array.dtype == np.float64 or (kind == "b" and array.ndim == 1):
        return array
    if kind in "biuf":
        return array.astype(np.float64, order="F")
    return _from_objects(array.astype(object, copy=False)) if kind in "OUT" else Other(str(array.dtype))


def _from_objects(objects: NDArray[np.object_]) -> object:
    present = ~pd.isna(objects)
    types = dict.fromkeys(map(type, objects[present]))
    for found in types:
        if found is np.timedelta64 or not issubclass(found, str | numbers.Real | Decimal | np.bool_):
            return Other(found.__name__)
    if any(issubclass(found, str) for found in types):
        strings = np.full(objects.shape, None, dtype=object)
        strings[present] = np.array(as_names(objects[present]), dtype=object)
        return Text(strings)
    if types and types.keys() <= {bool, np.bool_} and present.all():
        return _from_array(objects.astype(np.bool_))
    values = np.full(objects.shape, np.nan, order="F")
    values[present] = _as_floats(objects[present])
    return values


def _as_floats(objects: NDArray[np.object_]) -> NDArray[np.float64]:
    try:
        return objects.astype(np.float64)
    except OverflowError:
        return np.array([as_float(number) for number in objects])

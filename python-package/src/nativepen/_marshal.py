"""Translation between Python objects and the engine's values.

======================================== ==========================================
Python                                   Engine
======================================== ==========================================
None                                     NULL
bool, int, float, str                    a scalar
array of bool, int32, int64 or float64   a vector or matrix, read in place if it can be
tuple of str                             STRINGS
`scipy.sparse.csc_array`                 SPARSE
dict, list                               LIST, with and without names
`Text`, `Coded`, `Named`, `Frame`        as each says; never in a reply
anything else                            OTHER, which the engine refuses by name
======================================== ==========================================

So whatever a reply held can be sent back as it is.
"""

import math
import numbers
from collections.abc import Iterable, Sequence
from ctypes import addressof, c_char_p, c_double, c_int32, c_int64, create_string_buffer, memmove
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array

from nativepen import _abi
from nativepen._abi import Value


@dataclass(frozen=True)
class Text:
    """A vector or matrix whose elements are str, or None where missing."""

    strings: NDArray[np.object_]


@dataclass(frozen=True)
class Coded:
    """A factor: positions in `levels`, negative where missing."""

    codes: NDArray[np.int32]
    levels: Sequence[str]


@dataclass(frozen=True)
class Named:
    """A vector with a name for each element, or a matrix with a name for each column."""

    values: object
    names: Sequence[str]


@dataclass(frozen=True)
class Frame:
    """Columns with names, which may repeat."""

    columns: Sequence[object]
    names: Sequence[str]


@dataclass(frozen=True)
class Other:
    """Stands for a value that the engine has no kind for."""

    type_name: str


_KINDS = {np.dtype(np.float64): _abi.FLOAT64, np.dtype(np.int32): _abi.INT32, np.dtype(np.int64): _abi.INT64}
_SCALARS: dict[int, Any] = {_abi.FLOAT64: c_double, _abi.INT32: c_int32, _abi.LOGICAL: c_int32}


class Request:
    """An operation's arguments as a C value, valid for as long as this object lives."""

    def __init__(self, arguments: dict[str, object]) -> None:
        self._memory: list[object] = []
        self.value = self._write({name: value for name, value in arguments.items() if value is not None})

    def _write(self, item: object) -> Value:
        match item:
            case None:
                return Value(None, _abi.NULL)
            case bool() | np.bool_():
                return self._scalar(_abi.LOGICAL, c_int32(bool(item)))
            case int() | np.integer() if _abi.MISSING_INT64 < item < 2**63:
                return self._scalar(_abi.INT64, c_int64(int(item)))
            case str():
                return self._scalar(_abi.STRINGS, c_char_p(_utf8(item)))
            case np.ndarray() if item.dtype == np.bool_:
                return self._array(_abi.LOGICAL, item.astype(np.int32))
            case np.ndarray() if item.dtype in _KINDS:
                return self._array(_KINDS[item.dtype], item)
            case float() | numbers.Real():
                return self._scalar(_abi.FLOAT64, c_double(as_float(item)))
            case dict():
                return self._list(item.values(), map(str, item))
            case list():
                return self._list(item)
            case tuple() if all(isinstance(element, str) for element in item):
                return self._strings(item)
            case Text(strings):
                value = self._strings(strings.ravel(order="F").tolist())
                if strings.ndim == 2:
                    value.rank, (value.rows, value.columns) = 2, strings.shape
                    value.column_stride = value.rows
                return value
            case Coded(codes, levels):
                return self._labelled(self._array(_abi.CODED, codes), levels)
            case Named(values, names):
                return self._labelled(self._write(values), names)
            case Frame(columns, names):
                return self._list(columns, names)
            case csc_array():
                parts = self._list([item.indptr, item.indices, item.data])
                return Value(None, _abi.SPARSE, 2, *item.shape, 1, 0, parts.data)
            case _:
                type_name = item.type_name if isinstance(item, Other) else type(item).__name__
                return self._scalar(_abi.OTHER, create_string_buffer(_utf8(type_name)))

    def _keep(self, memory: Any) -> int:
        self._memory.append(memory)
        return addressof(memory)

    def _scalar(self, kind: int, memory: object) -> Value:
        return Value(None, kind, 0, 1, 1, 1, 1, self._keep(memory))

    def _array(self, kind: int, array: NDArray[Any]) -> Value:
        if not array.flags.aligned:
            array = array.copy(order="F")
        self._memory.append(array)
        rows, columns = (*array.shape, 1, 1)[:2]
        row_stride, column_stride = (stride // array.itemsize for stride in (*array.strides, 0, 0)[:2])
        return Value(None, kind, array.ndim, rows, columns, row_stride, column_stride, array.ctypes.data)

    def _strings(self, strings: Sequence[str | None]) -> Value:
        pointers = (c_char_p * len(strings))(*(None if string is None else _utf8(string) for string in strings))
        return Value(None, _abi.STRINGS, 1, len(strings), 1, 1, len(strings), self._keep(pointers))

    def _labelled(self, value: Value, labels: Sequence[str]) -> Value:
        value.labels = self._keep(self._strings(labels))
        return value

    def _list(self, items: Iterable[object], names: Iterable[str] = ()) -> Value:
        values = [self._write(item) for item in items]
        for value, name in zip(values, names, strict=False):
            value.name = _utf8(name)
        return Value(None, _abi.LIST, 1, len(values), 1, 1, len(values), self._keep((Value * len(values))(*values)))


def as_float(number: Any) -> float:
    """Round a number, which is infinite beyond the range of a float, as the literal 1e400 is."""
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def _utf8(text: str) -> bytes:
    # A NUL would end the C string, and so make different labels equal.
    return text.replace("\0", "\\x00").encode(errors="backslashreplace")


def read_value(value: Value) -> Any:
    """Copy a value of a reply into Python's memory."""
    match value.kind:
        case _abi.NULL:
            return None
        case _abi.LIST:
            items = _elements(value, Value, value.rows)
            if items and items[0].name is not None:
                return {item.name.decode(): read_value(item) for item in items}
            return [read_value(item) for item in items]
        case _abi.STRINGS:
            strings = tuple(string.decode() for string in _elements(value, c_char_p, value.rows))
            return strings if value.rank else strings[0]
        case _abi.SPARSE:
            starts, rows, entries = map(read_value, _elements(value, Value, 3))
            return csc_array((entries, rows, starts), shape=(value.rows, value.columns))
        case _:
            return _read_numbers(value)


def _elements(value: Value, element: Any, count: int) -> list[Any]:
    return list((element * count).from_address(value.data)[:]) if count else []


def _read_numbers(value: Value) -> Any:
    element = _SCALARS[value.kind]
    if value.rank == 0:
        number = element.from_address(value.data).value
        return bool(number) if value.kind == _abi.LOGICAL else number
    shape = (value.rows, value.columns)[: value.rank]
    array = np.empty(shape, np.float64 if value.kind == _abi.FLOAT64 else np.int32, order="F")
    if array.size:
        memmove(array.ctypes.data, value.data, array.nbytes)
    return array.astype(np.bool_) if value.kind == _abi.LOGICAL else array

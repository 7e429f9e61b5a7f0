"""The declarations of ``nativepen.h``, for ctypes."""

from ctypes import CFUNCTYPE, POINTER, Structure, c_char_p, c_double, c_int32, c_int64, c_void_p, py_object

ABI_VERSION = 1

NULL, FLOAT64, INT32, INT64, LOGICAL, STRINGS, CODED, SPARSE, LIST, OTHER = range(10)
OK, BAD_INPUT, STOPPED, OUT_OF_MEMORY, FAULT = range(5)
SPELL_PYTHON = 2
MISSING_INT64 = -(2**63)


class Value(Structure):
    """``nativepen_value``."""

    _fields_ = (
        ("name", c_char_p),
        ("kind", c_int32),
        ("rank", c_int32),
        ("rows", c_int64),
        ("columns", c_int64),
        ("row_stride", c_int64),
        ("column_stride", c_int64),
        ("data", c_void_p),
        ("labels", c_void_p),
    )


Progress = CFUNCTYPE(c_int32, py_object, c_double)


class Caller(Structure):
    """``nativepen_caller``."""

    _fields_ = (("index_base", c_int32), ("spelling", c_int32), ("progress", Progress), ("state", py_object))


Operation = CFUNCTYPE(c_int32, POINTER(Caller), POINTER(Value), POINTER(c_void_p))
Free = CFUNCTYPE(None, c_void_p)
AbiVersion = CFUNCTYPE(c_int32)

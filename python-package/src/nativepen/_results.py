"""What results share: pickles that later releases can open."""

from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array

FORMAT_VERSION = 1

Floats = NDArray[np.float64]
Integers = NDArray[np.int32]

_Class = TypeVar("_Class", bound=type)


def public(cls: _Class) -> _Class:
    """Make pickles name a class as ``nativepen.<name>``, which leaves the private modules free to move."""
    cls.__module__ = "nativepen"
    return cls


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    """Plain data. Its pickle holds built-in types, numpy arrays, other results and the user's own labels."""

    format_version: int = FORMAT_VERSION

    def __getstate__(self) -> dict[str, Any]:
        # scipy's own pickles name private modules, which have moved between its releases.
        fields = vars(self)
        sparse = {
            name: (value.data, value.indices, value.indptr, value.shape)
            for name, value in fields.items()
            if isinstance(value, csc_array)
        }
        return {"fields": {name: value for name, value in fields.items() if name not in sparse}, "sparse": sparse}

    def __setstate__(self, state: dict[str, Any]) -> None:
        version = state["fields"]["format_version"]
        if version > FORMAT_VERSION:
            raise ValueError(
                f"This {type(self).__name__} was saved in format {version}, but this release of nativepen reads "
                f"formats up to {FORMAT_VERSION}. Upgrade nativepen."
            )
        vars(self).update(state["fields"])
        for name, (entries, rows, starts, shape) in state["sparse"].items():
            vars(self)[name] = csc_array((entries, rows, starts), shape=shape)

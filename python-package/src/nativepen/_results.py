"""What results share: pickles that later releases can open."""

from dataclasses import MISSING, dataclass, fields
from typing import Any, ClassVar, TypeVar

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

    # What some pickles call a field, and its name now.
    _former_names: ClassVar[tuple[tuple[str, str], ...]] = ()

    format_version: int = FORMAT_VERSION

    def __getstate__(self) -> dict[str, Any]:
        # scipy's own pickles name private modules, which have moved between its releases.
        held = vars(self)
        sparse = {
            name: (value.data, value.indices, value.indptr, value.shape)
            for name, value in held.items()
            if isinstance(value, csc_array)
        }
        return {"fields": {name: value for name, value in held.items() if name not in sparse}, "sparse": sparse}

    def __setstate__(self, state: dict[str, Any]) -> None:
        version = state["fields"]["format_version"]
        if version > FORMAT_VERSION:
            raise ValueError(
                f"This {type(self).__name__} was saved in format {version}, but this release of nativepen reads "
                f"formats up to {FORMAT_VERSION}. Upgrade nativepen."
            )
        vars(self).update({field.name: field.default for field in fields(self) if field.default is not MISSING})
        renamed = dict(self._former_names)
        vars(self).update({renamed.get(name, name): value for name, value in state["fields"].items()})
        for name, (entries, rows, starts, shape) in state["sparse"].items():
            vars(self)[name] = csc_array((entries, rows, starts), shape=shape)

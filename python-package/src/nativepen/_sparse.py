"""Sparse matrices of any format, in the one that the engine reads."""

import math
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import csc_array, issparse

_MOST_DENSIFIED = 10**9


def is_sparse(data: object) -> bool:
    """Tell a sparse matrix or array, without narrowing its type."""
    return issparse(data)


def as_compressed(x: Any, argument: str) -> "csc_array[Any]":
    """Compress by column, with entries of float64."""
    if x.dtype.kind not in "biuf":
        raise ValueError(f"{argument}: has type {x.dtype}, which cannot be used. Convert it to numbers.")
    _require_well_formed(x, argument)
    compressed = csc_array(x)
    # Not astype, which would sort and merge the caller's entries in place.
    compressed.data = np.asarray(compressed.data, dtype=np.float64)
    return compressed


def densified(data: Any, argument: str) -> Any:
    """Make an argument other than x dense."""
    if math.prod(data.shape) > _MOST_DENSIFIED:
        raise ValueError(f"{argument}: is too large to make dense. Only x can stay sparse.")
    _require_well_formed(data, argument)
    return data.toarray()


def _require_well_formed(x: Any, argument: str) -> None:
    """Check a view of the matrix, since scipy converts it without looking at its indices, and then crashes."""
    try:
        if x.format == "coo":
            type(x)((x.data, x.coords if hasattr(x, "coords") else (x.row, x.col)), shape=x.shape)
        elif x.format in ("csc", "csr", "bsr"):
            type(x)((x.data, x.indices, x.indptr), shape=x.shape).check_format()
    except ValueError as error:
        raise ValueError(f"{argument}: is a malformed sparse matrix: {error}.") from None
    if hasattr(x, "indptr") and (np.diff(x.indptr) < 0).any():  # scipy skips this check if the last one is 0.
        raise ValueError(f"{argument}: is a malformed sparse matrix: indptr must not fall.")


def is_sparse_frame(frame: pd.DataFrame) -> bool:
    """Tell whether every column is sparse, with 0 for what it leaves out."""
    return not frame.empty and all(
        isinstance(kind, pd.SparseDtype) and kind.kind in "biuf" and pd.notna(kind.fill_value) and kind.fill_value == 0
        for kind in set(frame.dtypes)
    )

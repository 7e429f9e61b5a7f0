"""How results vary over replicates."""

import numpy as np
from numpy.typing import ArrayLike

from nativepen._engine import call_engine
from nativepen._results import Floats


def row_statistics(values: ArrayLike) -> dict[str, Floats]:
    """Give each row's ``mean``, ``sd`` and five ``quartiles`` (from the least value to the greatest), without NaN."""
    return call_engine("row_statistics", {"values": np.atleast_2d(np.asarray(values, dtype=np.float64))})

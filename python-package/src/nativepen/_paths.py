"""Choosing fits from a path of lambdas."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray


def named_lambdas(s: Any, choices: Mapping[str, float]) -> Any:
    """Put cross-validation's `choices` in place of their names, which may be spelt as in R."""
    if isinstance(s, list | tuple):
        return [named_lambdas(item, choices) if isinstance(item, str) else item for item in s]
    if not isinstance(s, str):
        return s
    chosen = choices.get(s.replace(".", "_"))
    if chosen is None:
        raise ValueError(f's is {s!r}, but must be "lambda_min", "lambda_1se" or a number.')
    return chosen


def without_axis(values: NDArray[Any], s: Any, which: Any) -> NDArray[Any]:
    """Drop the axis of lambdas if the choice is a scalar, as `numpy.quantile` does."""
    chosen = which if s is None else s
    return values[..., 0] if chosen is not None and np.ndim(chosen) == 0 else values

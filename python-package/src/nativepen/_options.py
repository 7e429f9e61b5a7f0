"""The values of options that several estimators take, and the check of those that never reach the engine."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Literal, TypeAlias

from numpy.typing import ArrayLike

Missing: TypeAlias = Literal["error", "drop"]
Ties: TypeAlias = Literal["breslow", "efron", "order"]
Choice: TypeAlias = Literal["lambda_min", "lambda_1se"]
Groups: TypeAlias = ArrayLike | Mapping[Any, Hashable]


def require_choice(name: str, value: object, choices: Sequence[str]) -> None:
    """Refuse a value that is not one of the words in `choices`."""
    if not (isinstance(value, str) and value in choices):
        raise ValueError(f"{name} is {value!r}, but must be one of {', '.join(map(repr, choices))}.")

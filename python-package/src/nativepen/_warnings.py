"""The package's warning, and where it is reported."""

import inspect
import warnings

from nativepen._results import public


@public
class NativePenWarning(UserWarning):
    """A result was returned, but needs attention: a path ended early, say, or rows were dropped."""


def warn(message: str) -> None:
    """Warn at the line that called into this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("nativepen."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, NativePenWarning, stacklevel=level)

"""Makes random calls through the Python package, or through the C interface. See fuzz.py for what it prints."""

import signal
import sys
import traceback
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import through_c
from calls import Spoiled, draw_call
from matplotlib import pyplot
from odd_values import Estimator, Survival
from scipy.sparse import issparse

import nativepen

SECONDS_ALLOWED = 3
NEVER_NAN = ("a0", "beta", "lambda_", "cvm", "values")


class TooLongError(BaseException):
    """Stands for the user's Ctrl-C."""


def stop(*_):
    raise TooLongError


def has_nan(value):
    if issparse(value):
        value = value.data
    if isinstance(value, pd.DataFrame | pd.Series):
        value = value.to_numpy()
    return isinstance(value, np.ndarray | float) and np.asarray(value).dtype.kind == "f" and np.isnan(value).any()


def nan_fields(fields):
    # With a column for each of several paths, cvm is padded where one has ended.
    if np.ndim(fields.get("cvm")) == 2:
        fields = fields | {"cvm": np.fmin.reduce(fields["cvm"], axis=None)}
    return [name for name in NEVER_NAN if has_nan(fields.get(name))]


def as_python(value):
    if isinstance(value, Survival):
        return value.time, value.status
    return getattr(nativepen, value.name) if isinstance(value, Estimator) else value


def require_no_defect(message):
    """A resampling run outlives a defect in one replicate, and only tells of it."""
    if "a defect in NativePen" in str(message):
        raise RuntimeError(message)


def attempt(function, given):
    """The result, or None after a refusal, and whether there was a warning."""
    arguments = {name: as_python(value) for name, value in given.items()}
    leading = [arguments.pop(name) for name in ("estimator", "x", "y") if "estimator" in given]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = function(*leading, **arguments)
        except (ValueError, TypeError, MemoryError) as error:
            # A refusal is raised on purpose, by a line of the package. Python's own errors may meet a wrong type.
            last = traceback.extract_tb(error.__traceback__)[-1]
            is_own = Path(nativepen.__file__).parent in Path(last.filename).parents
            if not (isinstance(given, Spoiled) or (is_own and last.line.startswith("raise"))):
                raise
            require_no_defect(error)
            result = None
    for warning in caught:
        require_no_defect(warning.message)
    return result, any(warning.category is nativepen.NativePenWarning for warning in caught)


def through_python(seed):
    call = draw_call(seed)
    fit, warned = attempt(getattr(nativepen, call.function), call.arguments)
    if fit is None:
        return "refused"
    if not warned and (names := nan_fields(vars(fit))):
        return f"fault: NaN in {names}"
    repr(fit)
    for name, arguments in call.methods:
        result, warned_again = attempt(getattr(fit, name, None) or partial(getattr(nativepen, name), fit), arguments)
        repr(result)
        # A curve may never fall as far as a quantile, and the tools for exposures pass missing values on.
        may_be_missing = str(arguments.get("type")) == "quantile" or (call.function[:5] == "expo_" and has_nan(fit.x))
        if name in ("coef", "predict") and has_nan(result) and not (warned or warned_again or may_be_missing):
            return f"fault: NaN from {name}"
        if name == "plot":
            pyplot.close("all")
    return "ran"


def through_interface(seed):
    reply, had_fit = through_c.call_altered(seed, through_python)
    if reply is None or reply["status"] in through_c.REFUSALS:
        return "refused"
    if reply["status"] != 0:
        return f"fault: {reply['error']}"
    names = nan_fields(reply["result"])
    return f"fault: NaN in {names}" if names and not (had_fit or reply["warnings"]) else "ran"


if __name__ == "__main__":
    route = {"python": through_python, "c": through_interface}[sys.argv[1]]
    signal.signal(signal.SIGPROF, stop)
    for seed in range(int(sys.argv[2]), int(sys.argv[3])):
        try:
            signal.setitimer(signal.ITIMER_PROF, SECONDS_ALLOWED)
            outcome = route(seed)
            signal.setitimer(signal.ITIMER_PROF, 0)
        except TooLongError:
            outcome = "stopped"
        except Exception as error:
            signal.setitimer(signal.ITIMER_PROF, 0)
            frames = [frame for frame in traceback.extract_tb(error.__traceback__) if "nativepen" in frame.filename]
            place = f"{Path(frames[-1].filename).name}:{frames[-1].lineno}" if frames else "the call"
            outcome = f"fault: {type(error).__name__} at {place}: {error}"
        print("seed", seed, *outcome.split(), flush=True)

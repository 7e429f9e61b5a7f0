"""Loading the engine, and calling its operations by name."""

import os
import sys
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from ctypes import CDLL, c_void_p
from functools import partial
from pathlib import Path
from typing import Any

from nativepen import _abi
from nativepen._marshal import Request, read_value
from nativepen._progress import Monitor
from nativepen._warnings import warn
from nativepen._workers import Reply, call_with_workers

_ERRORS = {_abi.BAD_INPUT: ValueError, _abi.OUT_OF_MEMORY: MemoryError}

# By operation, functions that take its arguments in place of the engine. `stability` and its like set them.
intercept: ContextVar[Mapping[str, Callable[[dict[str, object]], dict[str, Any]]] | None] = ContextVar(
    "intercept", default=None
)


class Library:
    """The engine as compiled for one instruction set."""

    def __init__(self, instruction_set: str) -> None:
        self.path = path = _library_path(instruction_set)
        try:
            self._library = CDLL(str(path))
        except OSError as error:
            raise ImportError(
                f"NativePen's engine could not be loaded: {error}. "
                "Install nativepen again, or set NATIVEPEN_LIBRARY_DIR to the folder that holds its libraries."
            ) from error
        version = _abi.AbiVersion(("nativepen_abi_version", self._library))()
        if version != _abi.ABI_VERSION:
            raise ImportError(
                f"{path} has version {version} of the C interface, but this package needs version {_abi.ABI_VERSION}. "
                "Install the package and its libraries from one release."
            )
        self._free = _abi.Free(("nativepen_free", self._library))
        # The first call must come now: it is how the engine later knows that it is in a forked child.
        self.about = self.call("about", {})

    def call(self, operation: str, arguments: dict[str, object], *, trace: bool = False) -> dict[str, Any]:
        """Run an operation and return its result, raising its warnings and its error as Python's own."""
        if stand_in := (intercept.get() or {}).get(operation):
            return stand_in(arguments)
        with Monitor(operation if trace else None) as monitor:
            here, elsewhere = partial(self.call_once, operation, monitor), partial(_call_in_worker, operation)
            reply = call_with_workers(here, elsewhere, arguments)
            if reply["status"] == _abi.OK:
                monitor.show(1.0)
        for message in reply["warnings"]:
            warn(message)
        if reply["status"] != _abi.OK:
            raise _ERRORS.get(reply["status"], RuntimeError)(reply["error"])
        result: dict[str, Any] = reply["result"]
        return result

    def call_once(self, operation: str, monitor: Monitor, arguments: dict[str, object]) -> Reply:
        """Give the engine's reply, with its status."""
        function = _abi.Operation((f"nativepen_{operation}", self._library))
        request = Request(arguments)
        address = c_void_p()
        try:
            status = function(monitor.caller, request.value, address)
            monitor.raise_if_stopped()
            if address.value is None:
                raise MemoryError("NativePen ran out of memory.")
            return {"status": status, **read_value(_abi.Value.from_address(address.value))}
        finally:
            if address.value is not None:
                self._free(address)


def _library_path(instruction_set: str) -> Path:
    folder = Path(os.environ.get("NATIVEPEN_LIBRARY_DIR") or Path(__file__).parent / "lib")
    extension = {"darwin": "dylib", "win32": "dll"}.get(sys.platform, "so")
    return folder.absolute() / f"libnativepen-{instruction_set}.{extension}"


def _load_best() -> Library:
    portable = Library("portable")
    # An installation may hold only some of the levels.
    held = [level for level in portable.about["instruction_sets"] if _library_path(level).exists()]
    wanted = portable.about["instruction_set_wanted"] if os.environ.get("NATIVEPEN_ISA") else held[-1]
    return portable if wanted == "portable" else Library(wanted)


def _call_in_worker(operation: str, arguments: dict[str, object]) -> Reply:
    with Monitor(None) as monitor:
        return _library.call_once(operation, monitor, arguments)


_library = _load_best()
call_engine, library_in_use = _library.call, _library.path

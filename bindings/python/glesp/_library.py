"""Finds the shared library, and declares its functions."""

import ctypes
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any


def library_path() -> str:
    """The shared library in use.

    That is GLESP_LIBRARY if it is set, else the copy that came with this package, else whichever
    the system's loader finds.
    """
    return _PATH


def _find() -> str:
    name = "libglesp.1.dylib" if sys.platform == "darwin" else "libglesp.so.1"
    package = Path(__file__).resolve().parent
    copies = (package / name, package.parent / "../../target/release" / name)
    return os.environ.get("GLESP_LIBRARY") or next((str(c) for c in copies if c.is_file()), name)


_PATH = _find()
try:
    _RELEASING_GIL = ctypes.CDLL(_PATH)
    _HOLDING_GIL = ctypes.PyDLL(_PATH)
except OSError as failure:
    raise ImportError(f"glesp cannot load its library: {failure}") from failure


def declare(name: str, result: Any, *arguments: Any, instant: bool = False) -> Callable[..., Any]:
    """A C function. An instant one keeps the GIL, since getting it back can take milliseconds."""
    try:
        function = (_HOLDING_GIL if instant else _RELEASING_GIL)[name]
    except AttributeError:
        raise ImportError(f"{_PATH} lacks {name}, so it is older than this package") from None
    function.restype = result
    function.argtypes = arguments
    return function

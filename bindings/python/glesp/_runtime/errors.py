"""The library's failures as exceptions, and its notes as warnings."""

import inspect
import os
import re
import warnings

from .. import _c


class GlespError(Exception):
    """A failure of the library. `code` is one of the C interface's GLESP_ERROR_*."""

    code = _c.GLESP_ERROR_INTERNAL


class ArgumentError(GlespError, ValueError):
    """An argument is out of range, or does not fit the others."""

    code = _c.GLESP_ERROR_ARGUMENT


class OutOfMemoryError(GlespError, MemoryError):
    """The library could not allocate memory."""

    code = _c.GLESP_ERROR_MEMORY


class FileError(GlespError, OSError):
    """A file could not be opened, read or written."""

    code = _c.GLESP_ERROR_FILE


class FormatError(GlespError, ValueError):
    """A file's content is not what it should be."""

    code = _c.GLESP_ERROR_FORMAT


class UndeterminedError(GlespError, ValueError):
    """The data cannot determine the coefficients."""

    code = _c.GLESP_ERROR_UNDETERMINED


class BadValueError(GlespError, ValueError):
    """An input holds NaN, an infinity, a masked value or HEALPix's mark of an unseen pixel."""

    code = _c.GLESP_ERROR_BAD_VALUE


class GlespWarning(UserWarning):
    """Something that a call assumed, chose or dropped."""


_EXCEPTIONS = {kind.code: kind for kind in GlespError.__subclasses__()}


# C's words, and the caller's.
_WORDS = {"niter": "iterations", "nthreads": "threads", "NULL": "None"}
_COUNTED = {"npix": "pixels", "nl": "multipoles", "nbeam": "multipoles", "nspec": "spectra"}


def check(code: int, **arrays: str) -> None:
    """Raises the failure of the call that gave this code.

    Each keyword is a length that the library was told, with the array that it was measured on.
    """
    if not code:
        return
    message = os.fsdecode(_c.glesp_last_error())
    if code == ArgumentError.code:
        message = re.sub(rf"\b({'|'.join(_WORDS)})\b", lambda word: _WORDS[word[1]], message)
        if (start := re.match(r"(\w+) is (\d+)", message)) and start[1] in arrays:
            array, rest = arrays[start[1]], message[start.end() :]
            if things := _COUNTED.get(start[1]):
                message = f"{array} has {start[2]} {things}{rest}"
            else:
                message = f"{array} does not fit: {message}"
    raise _EXCEPTIONS.get(code, GlespError)(message)


def check_and_warn(code: int, **arrays: str) -> None:
    """Likewise, and gives a warning for each note of a call that succeeded."""
    if code:
        check(code, **arrays)
    if _c.glesp_note_count():
        for note in notes():
            warn(note)


def warn(note: str) -> None:
    warnings.warn(note, GlespWarning, stacklevel=_depth_of_caller())


def notes() -> list[str]:
    """What this thread's last operation assumed, chose or dropped."""
    return [os.fsdecode(_c.glesp_note(index)) for index in range(_c.glesp_note_count())]


def _depth_of_caller() -> int:
    """How many frames lie between the user's line and the warning, so that it names that line."""
    depth, frame = 0, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith("glesp."):
        depth, frame = depth + 1, frame.f_back
    return depth

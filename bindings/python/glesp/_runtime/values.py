"""Numbers, choices and text, from Python's form to C's, and the formulas for sizes."""

from __future__ import annotations

import numbers
import operator
import os
from collections.abc import Iterable
from typing import Any, Union

from .errors import ArgumentError

PathLike = Union[str, bytes, "os.PathLike[str]"]
Selection = Union[str, int, Iterable[Union[str, int]], None]

# As FITS headers and healpy write them.
_LETTERS = {"g": "galactic", "c": "equatorial", "e": "ecliptic", "nest": "nested"}


def as_integer(value: Any, name: str, bits: int) -> int:
    """ctypes would drop the high bits of a large number in silence."""
    try:
        number = operator.index(value)
    except TypeError:
        if not (isinstance(value, numbers.Real) and float(value).is_integer()):
            raise TypeError(f"{name} is {value!r}, but must be an integer") from None
        number = int(float(value))
    if number.bit_length() >= bits and number != -(1 << (bits - 1)):
        raise ArgumentError(f"{name} is {number}, which does not fit {bits} bits")
    return number


def as_seed(value: Any) -> int:
    """The library has 64 bits, which numpy gives without a sign."""
    seed = as_integer(value, "seed", 129)
    return as_integer(seed - (1 << 64) if 1 << 63 <= seed < 1 << 64 else seed, "seed", 64)


def as_real(value: Any, name: str) -> float:
    if not hasattr(value, "__float__"):
        raise TypeError(f"{name} is {value!r}, but must be a real number")
    return float(value)


def as_choice(value: object, name: str, words: tuple[str, ...], codes: tuple[int, ...]) -> int:
    """The code of one of some words, in upper or lower case."""
    if value in words:
        return codes[words.index(value)]
    given = str(value).lower()
    for word, code in zip(words, codes):
        if word.lower() in (given, _LETTERS.get(given)):
            return code
    raise ArgumentError(f"{name} is {value!r}, but must be one of {', '.join(map(repr, words))}")


def word_of(code: int, words: tuple[str, ...], codes: tuple[int, ...]) -> str:
    return dict(zip(codes, words)).get(code, "none")


def as_text(value: Any, name: str, optional: bool = False) -> bytes | None:
    if optional and value in (None, ""):
        return None
    try:
        text = os.fsencode(value)
    except TypeError:
        raise TypeError(f"{name} is {value!r}, but must be text") from None
    if b"\0" in text:
        raise ArgumentError(f"{name} holds a NUL, where the library would cut it")
    return text


def as_selection(value: Any, name: str) -> bytes | None:
    """A name or a number, or several."""
    if isinstance(value, numbers.Integral):
        value = str(value)
    elif isinstance(value, Iterable) and not isinstance(value, (str, bytes)):
        value = ",".join(map(str, value))
    return as_text(value, name, optional=True)


def coefficient_count(lmax: int) -> int:
    return (lmax + 1) * (lmax + 2) // 2


def fields_for(nspec: int) -> int:
    """One spectrum describes temperature alone."""
    return 1 if nspec == 1 else 3


def spectra_for(fields: int) -> int:
    return 1 if fields == 1 else 6

"""Numbers, choices and text, from Python's form to C's, and the formulas for sizes."""

from __future__ import annotations

import math
import operator
import os
from typing import Any, Union

from .errors import ArgumentError

PathLike = Union[str, bytes, "os.PathLike[str]"]


def as_integer(value: Any, name: str, bits: int) -> int:
    """ctypes would drop the high bits of a large number in silence."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} is {value!r}, but must be an integer") from None
    if number.bit_length() >= bits and number != -(1 << (bits - 1)):
        raise ArgumentError(f"{name} is {number}, which does not fit {bits} bits")
    return number


def as_real(value: Any, name: str) -> float:
    if not hasattr(value, "__float__"):
        raise TypeError(f"{name} is {value!r}, but must be a real number")
    return float(value)


def as_choice(value: object, name: str, words: tuple[str, ...], codes: tuple[int, ...]) -> int:
    """The code of one of some words, in upper or lower case."""
    if value in words:
        return codes[words.index(value)]
    for word, code in zip(words, codes):
        if str(value).lower() == word.lower():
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


def coefficient_count(lmax: int) -> int:
    return (lmax + 1) * (lmax + 2) // 2


def lmax_of(length: int) -> int:
    """If the length fits no lmax, the library says so."""
    return max((math.isqrt(8 * length + 1) - 3) // 2, 0)


def fields_for(nspec: int) -> int:
    """One spectrum describes temperature alone."""
    return 1 if nspec == 1 else 3


def spectra_for(fields: int) -> int:
    return 1 if fields == 1 else 6

"""The functions that need no call of the library."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _runtime as rt


def nalm(lmax: int) -> int:
    """The number of coefficients up to lmax."""
    return rt.coefficient_count(rt.as_integer(lmax, "lmax", 32))


def alm_index(l: ArrayLike, m: ArrayLike, lmax: int, *, order: str = "healpix") -> Any:  # noqa: E741
    """The place of (l, m) among the coefficients up to lmax. l and m may be arrays."""
    degree, mode = (np.asarray(n).astype(np.int64, casting="same_kind") for n in (l, m))
    if np.any((mode < 0) | (mode > degree) | (degree > lmax)):
        raise rt.ArgumentError("m must be from 0 to l, and l at most lmax")
    if rt.as_choice(order, "order", ("glesp", "healpix"), (0, 1)):
        return mode * (2 * lmax + 1 - mode) // 2 + degree
    return degree * (degree + 1) // 2 + mode

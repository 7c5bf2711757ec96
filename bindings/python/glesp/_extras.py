"""The functions that need no call of the library."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _runtime as rt


def nalm(lmax: int) -> int:
    """The number of coefficients up to lmax."""
    return rt.coefficient_count(rt.as_integer(lmax, "lmax", 32))


def alm_lmax(alm: ArrayLike) -> int:
    """The highest multipole of some coefficients."""
    return rt.lmax_of(rt.Buffer("alm", alm, np.shape(alm)[-1:] or (1,), False))


def alm_index(l: ArrayLike, m: ArrayLike, lmax: int, *, order: str = "healpix") -> Any:  # noqa: E741
    """The place of (l, m) among the coefficients up to lmax. l and m may be arrays."""
    degree = rt.converted(np.asarray(l), "l", rt.INT64)
    mode = rt.converted(np.asarray(m), "m", rt.INT64)
    lmax = rt.as_integer(lmax, "lmax", 32)
    if np.any((mode < 0) | (mode > degree) | (degree > lmax)):
        raise rt.ArgumentError("m must be from 0 to l, and l at most lmax")
    if _is_healpix(order):
        return mode * (2 * lmax + 1 - mode) // 2 + degree
    return degree * (degree + 1) // 2 + mode


def alm_lm(lmax: int, *, order: str = "healpix") -> tuple[rt.Array, rt.Array]:
    """The l and the m of each coefficient up to lmax."""
    count = rt.as_integer(lmax, "lmax", 32) + 1
    if count < 1:
        raise rt.ArgumentError(f"lmax is {lmax}, but must not be negative")
    if _is_healpix(order):
        mode, degree = np.triu_indices(count)
    else:
        degree, mode = np.tril_indices(count)
    return degree, mode


def bin_centres(edges: ArrayLike) -> rt.Array:
    """The mean l of each bin, from the edges that `bin_edges` gives and `Estimator` takes."""
    return rt.centres_of(edges)


def _is_healpix(order: str) -> bool:
    return bool(rt.as_choice(order, "order", ("glesp", "healpix"), (0, 1)))

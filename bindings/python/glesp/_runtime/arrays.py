"""Arrays of any layout as the library needs them: contiguous, native and of one type.

Shapes here are in numpy's order. `extent_of` alone counts from the fastest axis, as C's calls do.
"""

from __future__ import annotations

import math
from ctypes import addressof, c_char, c_int64
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .errors import ArgumentError, check
from .foreign import as_numpy, in_unit, unit_of
from .values import coefficient_count

Array = NDArray[Any]
INT32, INT64, FLOAT64, COMPLEX128 = map(np.dtype, ("i4", "i8", "f8", "c16"))


class Precision(NamedTuple):
    real: np.dtype[Any]
    complex: np.dtype[Any]
    is_single: bool


_DOUBLE = Precision(FLOAT64, COMPLEX128, False)
_SINGLE = Precision(np.dtype("f4"), np.dtype("c8"), True)


def precision_of(*values: object) -> Precision:
    """Single if all the values are."""
    for value in values:
        if not _is_single(value):
            return _DOUBLE
    return _SINGLE


def _is_single(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.dtype.char in "fF"
    if isinstance(value, (list, tuple)):
        return all(map(_is_single, value))
    return value is None or np.asarray(value).dtype.char in "fF"


def as_precision(dtype: DTypeLike) -> Precision:
    kind = np.dtype(dtype)
    if kind.char not in "fFdD":
        raise TypeError(f"dtype is {kind}, but must be of single or double precision")
    return _SINGLE if kind.char in "fF" else _DOUBLE


class Buffer:
    """One array, or the fields of a sky, during a call."""

    __slots__ = ("name", "value", "shape", "addresses", "copies", "is_written", "masked")

    def __init__(self, name: str, value: Any, shape: tuple[int, ...], is_written: bool) -> None:
        self.name = name
        # What the caller gets back.
        self.value = value
        # That of one field.
        self.shape = shape
        self.addresses: list[int] = []
        # Each array that the library could not take as it is, and what it got instead.
        self.copies: list[tuple[Array, Array]] = []
        self.is_written = is_written
        # A masked array that the caller gave, if any.
        self.masked: Any = None

    def add(self, given: Array, dtype: np.dtype[Any], fields: int = 1) -> None:
        """Takes one field, or several that lie along the first axis."""
        if self.is_written and not (given.flags.writeable and given.dtype.kind == dtype.kind):
            raise TypeError(f"{self.name} must be a writable array of {dtype} or the like")
        if isinstance(given, np.ma.MaskedArray):
            self.masked = given
        elif given.dtype == dtype and _has_dense_fields(given, fields):
            return self._point_at(given, fields)
        dense = converted(given, self.name, dtype)
        self.copies.append((given, dense))
        self._point_at(dense, fields)

    def _point_at(self, array: Array, fields: int) -> None:
        start = _address(array)
        if fields == 1:
            self.addresses.append(start)
        else:
            step = array.strides[0]
            self.addresses += (start, start + step, start + 2 * step)[:fields]

    @property
    def address(self) -> int | None:
        return self.addresses[0] if self.addresses else None

    @property
    def fields(self) -> list[Any]:
        """The addresses of T and of the polarization pair, with None for what is absent."""
        found = self.addresses
        return [None, *found] if len(found) == 2 else [*found, None, None, None][:3]


def _has_dense_fields(array: Array, fields: int) -> bool:
    return array.flags.c_contiguous or (fields > 1 and array[0].flags.c_contiguous)


def _address(array: Array) -> int:
    # The buffer protocol takes a third of the time, but serves only some arrays.
    if array.flags.carray and array.size:
        return addressof(c_char.from_buffer(array.data))
    return array.ctypes.data


def converted(given: Array, name: str, dtype: np.dtype[Any]) -> Array:
    """A copy, in which masked values are NaN: that is how the library knows them as missing."""
    if type(given) is np.ndarray and given.dtype == dtype:
        return given.copy()
    needed = {"i": "integers", "f": "real numbers", "c": "numbers"}[dtype.kind]
    # loadtxt gives whole numbers as floats.
    is_whole = dtype.kind == "i" and given.dtype.kind == "f" and (np.floor(given) == given).all()
    if given.size and not (is_whole or np.can_cast(given.dtype, dtype, "same_kind")):
        raise TypeError(f"{name} holds {given.dtype}, but must hold {needed}")
    with np.errstate(all="ignore"):
        dense = np.array(given, dtype, order="C")
    hidden = np.ma.getmask(given)
    if dtype.kind == "i" and (hidden.any() or not np.array_equal(dense, given)):
        raise ArgumentError(f"{name} holds values that are masked, or too large for {dtype}")
    if hidden.any():
        dense[hidden] = np.nan
    return dense


def _as_ndarray(value: Any, name: str, inplace: bool | None) -> Array:
    if type(value) is np.ndarray:
        return value
    if value is None or (inplace and not isinstance(value, np.ndarray)):
        raise TypeError(f"{name} is a {type(value).__name__}, but must be a numpy array")
    return as_numpy(value)  # type: ignore[no-any-return]


def _own_copy(given: Buffer, parts: list[Array], dtype: np.dtype[Any], stack: bool) -> Buffer:
    """A buffer that the library may change, with the values of one that it may not."""
    copies = [converted(part, given.name, dtype) for part in parts]
    value = np.stack(copies) if stack else copies[0]
    given.value, given.is_written = value, True
    for part in reversed(parts):
        if isinstance(part, np.ma.MaskedArray):
            given.masked = part
    given._point_at(value, len(value) if value.ndim > len(given.shape) else 1)
    return given


def as_array(
    value: Any,
    name: str,
    dtype: np.dtype[Any],
    rank: int,
    optional: bool = False,
    inplace: bool | None = None,
) -> Buffer:
    """An array to read, or with `inplace` one to change: if that is False, in a copy."""
    if optional and value is None:
        return Buffer(name, None, (0,) * rank, False)
    array = _as_ndarray(value, name, inplace)
    if array.ndim > rank:
        raise ArgumentError(f"{name} has shape {array.shape}, but must be {rank}-dimensional")
    shape = (1,) * (rank - array.ndim) + array.shape
    buffer = Buffer(name, value if inplace else array, shape, bool(inplace))
    if inplace is False:
        return _own_copy(buffer, [array], dtype, stack=False)
    buffer.add(array, dtype)
    return buffer


def as_sky(
    value: Any,
    name: str,
    dtype: np.dtype[Any],
    rank: int,
    optional: bool = False,
    inplace: bool | None = None,
) -> Buffer:
    """The same for T alone, or for 1 to 3 fields in a sequence or along a first axis."""
    if optional and value is None:
        return as_array(None, name, dtype, rank, optional)
    if isinstance(value, (list, tuple)) and value and np.ndim(value[0]) == rank:
        # The fields of a sky share the unit of the first.
        unit = unit_of(value)
        alike = value if unit is None else in_unit(value, name, unit, bool(inplace))
        parts = [_as_ndarray(part, name, inplace) for part in alike]
        if any(part.shape != parts[0].shape for part in parts):
            raise ArgumentError(f"the fields of {name} differ in shape")
        whole, stack = (len(parts), *parts[0].shape), True
    else:
        parts = [_as_ndarray(value, name, inplace)]
        whole, stack = parts[0].shape, False
    fields = whole[0] if len(whole) == rank + 1 else int(len(whole) == rank)
    if not 1 <= fields <= 3:
        raise ArgumentError(
            f"{name} has shape {whole}, but must be one {rank}-dimensional field, "
            "or 1 to 3 of them along a first axis. Many calls take more with pol=False"
        )
    buffer = Buffer(name, value if inplace else parts, whole[-rank:], bool(inplace))
    if inplace is False:
        return _own_copy(buffer, parts, dtype, stack)
    for part in parts:
        buffer.add(part, dtype, 1 if stack else fields)
    return buffer


def new_array(out: Any, name: str, dtype: np.dtype[Any], shape: tuple[int, ...]) -> Buffer:
    """Room for an output: the caller's `out`, or else new."""
    if out is None:
        out = np.zeros(_allowed(shape), dtype)
        shape = out.shape
    buffer = as_array(out, name, dtype, len(shape), inplace=True)
    check_shape(buffer, shape)
    return buffer


def listed(run: Any, *inputs: Any) -> Array:
    """The pixels that a call finds. The room of its last time mostly spares it a second call."""
    count, room = c_int64(), getattr(run, "room", 64)
    while True:
        pixels = np.empty(room, INT64)
        if code := run(*inputs, addressof(c_char.from_buffer(pixels.data)), -room, count):
            check(code)
        found = count.value
        run.room = found + found // 8 + 64
        if found <= room:
            return pixels[:found] if room <= 2 * found + 128 else pixels[:found].copy()
        room = found


def new_sky(
    out: Any, name: str, dtype: np.dtype[Any], shape: tuple[int, ...], fields: int
) -> Buffer:
    if not 1 <= fields <= 3:
        raise ArgumentError(f"fields is {fields}, but must be 1, 2 or 3")
    if out is None:
        out = np.empty(_allowed(shape if fields == 1 else (fields, *shape)), dtype)
        buffer = Buffer(name, out, shape, True)
        buffer._point_at(out, fields)
        return buffer
    buffer = as_sky(out, name, dtype, len(shape), inplace=True)
    check_shape(buffer, shape)
    if fields_of(buffer) != fields:
        raise ArgumentError(f"{name} has {fields_of(buffer)} fields, but needs {fields}")
    return buffer


def _allowed(shape: tuple[int, ...]) -> tuple[int, ...]:
    """A negative size is left for the library to refuse, since it can name the cause."""
    return shape if min(shape) >= 0 else (0,) * len(shape)


def extent_of(buffer: Buffer, axis: int) -> int:
    return buffer.shape[-1 - axis]


def shortest_of(*buffers: Buffer) -> int:
    return min((extent_of(buffer, 0) for buffer in buffers if buffer.addresses), default=0)


def name_of_shortest(*buffers: Buffer) -> str:
    return min(buffers, key=lambda buffer: (not buffer.addresses, extent_of(buffer, 0))).name


def lmax_of(buffer: Buffer) -> int:
    length = extent_of(buffer, 0)
    lmax = max((math.isqrt(8 * length + 1) - 3) // 2, 0)
    if coefficient_count(lmax) != length:
        raise ArgumentError(
            f"{buffer.name} has {length} values, but the coefficients up to lmax {lmax} are "
            f"{coefficient_count(lmax)}, and the next are {coefficient_count(lmax + 1)}. "
            "If it is a map, find its coefficients with polalm first"
        )
    return lmax


def fields_of(buffer: Buffer) -> int:
    return len(buffer.addresses)


def check_shape(buffer: Buffer, shape: tuple[int, ...]) -> None:
    if buffer.shape != shape and buffer.addresses:
        raise ArgumentError(f"{buffer.name} has shape {buffer.shape}, but needs {shape}")


def result_of(buffer: Buffer, source: Buffer | None = None) -> Array:
    """What the call wrote. It is masked where it is NaN, if it comes from a masked array."""
    for given, dense in buffer.copies:
        given[...] = _masked(dense, given) if isinstance(given, np.ma.MaskedArray) else dense
    masked = (source or buffer).masked
    if masked is None or type(buffer.value) is not np.ndarray:
        return buffer.value  # type: ignore[no-any-return]
    return _masked(buffer.value, masked)


def _masked(values: Array, like: Any) -> Array:
    fill = like.fill_value if like.dtype.kind == values.dtype.kind else None
    return np.ma.array(values, mask=np.isnan(values), fill_value=fill)


def narrowed(values: Array, wanted: Precision, is_new: bool) -> Array:
    return values.astype(wanted.real, copy=False) if is_new else values


def in_healpix_order(alm: Array, lmax: int) -> Array:
    mode, degree = np.triu_indices(lmax + 1)
    return np.take(alm, degree * (degree + 1) // 2 + mode, axis=-1)


def spectra_of(buffer: Buffer) -> Array:
    """A lone spectrum is a vector, as in healpy."""
    table = result_of(buffer)
    return table[0] if table.ndim == 2 and len(table) == 1 else table

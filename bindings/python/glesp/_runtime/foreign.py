"""astropy's quantities and masked arrays as numpy's. They are known by their attributes alone."""

from __future__ import annotations

from typing import Any

import numpy as np

from .errors import ArgumentError


def unit_of(value: Any) -> Any:
    """The unit of a quantity or a column, or that of the first of some in a list."""
    if isinstance(value, (list, tuple)) and value:
        return unit_of(value[0])
    unit = getattr(value, "unit", None)
    return None if unit is None or not str(unit) else unit


def in_unit(value: Any, name: str, unit: Any, inplace: bool = False) -> Any:
    """The numbers of a value that has a unit of its own, in this one."""
    own = unit_of(value)
    if own is None:
        return value
    if inplace and own != unit:
        raise ArgumentError(f"{name} is in {own}, but must be in {unit} to be changed in place")
    if isinstance(value, (list, tuple)):
        return [in_unit(part, name, unit) for part in value]
    try:
        return as_numpy(value) if own == unit else as_numpy(value) * own.to(unit)
    except (TypeError, ValueError):
        raise ArgumentError(f"{name} is in {own}, which cannot be converted to {unit}") from None


def unit_name(unit: Any, values: Any) -> str:
    """The unit to write. Values that have one of their own need none, and must not get another."""
    own, given = unit_of(values), "" if unit is None else str(unit)
    if own is not None and given and own != unit:
        raise ArgumentError(f"unit is '{unit}', but the values are in {own}: convert them first")
    return given or ("" if own is None else str(own))


def as_numpy(value: Any) -> Any:
    """A plain or a masked array that shares the memory of `value`, if that is an array."""
    if hasattr(value, "unmasked"):
        return np.ma.array(np.asarray(value.unmasked), mask=value.mask)
    if isinstance(value, np.ma.MaskedArray):
        is_plain = type(value) is np.ma.MaskedArray and value.baseclass is np.ndarray
        return value if is_plain else np.ma.array(np.asarray(value), mask=np.ma.getmask(value))
    if isinstance(value, (list, tuple)) and value and type(value[0]) not in (int, float, complex):
        parts = [as_numpy(part) for part in value]
        return (np.ma.array if any(map(np.ma.isMaskedArray, parts)) else np.array)(parts)
    return np.asarray(value)

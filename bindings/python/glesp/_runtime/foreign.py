"""astropy's quantities and masked arrays as numpy's. They are known by their attributes alone."""

from __future__ import annotations

from typing import Any

import numpy as np

from .errors import ArgumentError, warn

_FOR_COLUMNS = "pass its .quantity to have it converted, or its .value if it already is"


def unit_of(value: Any) -> Any:
    """The unit of a quantity, or that of the first of some in a list."""
    if isinstance(value, (list, tuple)) and value:
        return unit_of(value[0])
    return value.unit if hasattr(value, "to_value") and str(value.unit) else None


def in_unit(value: Any, name: str, unit: Any, inplace: bool = False) -> Any:
    """The numbers of a quantity in this unit. Other values are taken to be in it."""
    if isinstance(value, float):
        return value
    own = unit_of(value)
    if own is None:
        # Arithmetic leaves a column's unit as it was, so that of np.radians(column) is still deg.
        if (label := getattr(value, "unit", None)) is not None and str(label) and label != unit:
            warn(f"{name} is a column labelled {label}, but counts as {unit}: {_FOR_COLUMNS}")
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
    """The unit to write: the one that is given, or else that of a quantity."""
    own, given = unit_of(values), "" if unit is None else str(unit)
    if own is not None and given and own != unit:
        warn(f"the values are in {own}, but are written as they are with the unit {unit}")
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

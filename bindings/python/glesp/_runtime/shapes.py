"""Arrays with more axes than the library's: directions on a mesh, and several fields."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from .arrays import Array
from .errors import ArgumentError
from .foreign import as_numpy

Result = TypeVar("Result")


def broadcast(stay: bool, **lists: Any) -> list[Any]:
    """The common shape of some arrays if it has several axes, and then each of them as a list.

    With `stay` they are to be changed in place, and so are left as they are.
    """
    if stay:
        return [(), *lists.values()]
    given = {name: as_numpy(value) for name, value in lists.items() if value is not None}
    shapes = {array.shape for array in given.values()}
    try:
        mesh = shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes)
    except ValueError:
        each = ", ".join(f"{name} has shape {array.shape}" for name, array in given.items())
        raise ArgumentError(f"{each}: these cannot be broadcast together") from None
    flat = (_spread(given[name], mesh) if name in given else None for name in lists)
    return [mesh if len(mesh) > 1 else (), *flat]


def _spread(array: Any, mesh: tuple[int, ...]) -> Any:
    if array.shape == mesh:
        return array.ravel()
    # np.broadcast_to would drop a mask.
    return array.ravel()[np.broadcast_to(np.arange(array.size).reshape(array.shape), mesh).ravel()]


def on_mesh(values: Array, mesh: tuple[int, ...]) -> Array:
    """A result with a value for each direction, in the shape that those had."""
    is_array = isinstance(values, np.ndarray)
    return values.reshape(values.shape[:-1] + mesh) if mesh and is_array else values


def off_mesh(values: Any, mesh: tuple[int, ...]) -> Any:
    """The reverse, for an input."""
    if not mesh:
        return values
    array = as_numpy(values)
    if array.shape[-len(mesh) :] != mesh:
        raise ArgumentError(f"values has shape {array.shape}, but the directions have {mesh}")
    return array.reshape((*array.shape[: -len(mesh)], -1))


def has_fields(value: Any) -> bool:
    if isinstance(value, (list, tuple)):
        return bool(value) and np.ndim(value[0]) > 0
    return np.ndim(value) > 1


def field_by_field(function: Callable[..., Result], name: str, arguments: dict[str, Any]) -> Result:
    """Makes a call for each row of one argument. Each result gains a first axis."""
    common = {**arguments, "pol": True} if "pol" in arguments else arguments
    rows, out = common[name], common.get("out")
    if not has_fields(rows):
        return function(**common)
    if len(rows) == 0 or (out is not None and len(out) != len(rows)):
        raise ArgumentError(f"{name} has {len(rows)} rows, but needs some, and as many as out")
    results: list[Any] = []
    for at, row in enumerate(rows):
        own = {name: row} if out is None else {name: row, "out": out[at]}
        results.append(function(**{**common, **own}))
    written = rows if common.get("inplace") else out
    whole: Any
    if isinstance(results[0], tuple):
        first, *others = zip(*results)
        parts = [_stacked(first) if written is None else written, *map(_stacked, others)]
        whole = type(results[0])(*parts)
    else:
        whole = _stacked(results) if written is None else written
    return whole  # type: ignore[no-any-return]


def _stacked(parts: Any) -> Any:
    masked = next((part for part in parts if np.ma.isMaskedArray(part)), None)
    return np.array(parts) if masked is None else np.ma.array(parts, fill_value=masked.fill_value)


def centres_of(edges: Any) -> Array:
    ends = np.asarray(edges, float)
    return np.asarray((ends[:-1] + ends[1:] - 1) / 2)

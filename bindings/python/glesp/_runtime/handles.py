"""The library's objects: who frees them, and how they are copied to other processes."""

from __future__ import annotations

import copy
import ctypes
import importlib
import sys
from collections.abc import Callable
from typing import Any, ClassVar, TypeVar

import numpy as np

from .. import _c
from .errors import ArgumentError, check
from .shapes import Result, centres_of

Same = TypeVar("Same", bound="Handle")


class Owner(ctypes.c_void_p):
    """The address of an object. A call holds on to this, so no thread can free what it uses."""

    free: Callable[..., None]

    def __del__(self, is_exiting: Callable[[], bool] = sys.is_finalizing) -> None:
        # At exit, a daemon thread may still be in a call.
        if not is_exiting():
            self.free(self)


class Recipe:
    """The function and the arguments that made an object. Unpickled, it is that object again."""

    def __init__(self, function: str, **arguments: Any) -> None:
        self.function = function
        self.arguments = {name: _lasting(value) for name, value in arguments.items()}

    def __reduce__(self) -> tuple[Any, ...]:
        return _follow, (self.function, self.arguments)


def _lasting(value: Any) -> Any:
    """The caller may go on to close an object, or to change an array."""
    if isinstance(value, Handle):
        return value._recipe
    return copy.deepcopy(value) if isinstance(value, (np.ndarray, list, tuple)) else value


def _follow(function: str, arguments: dict[str, Any]) -> Any:
    return getattr(importlib.import_module("glesp._calls"), function)(**arguments)


class _Class(type):
    """`dir` and `help` leave out the methods that are only kept for released programs."""

    _hidden: tuple[str, ...] = ()

    def __dir__(cls) -> list[str]:
        return [name for name in super().__dir__() if name not in cls._hidden]


class Handle(metaclass=_Class):
    """An object of the library. It never changes, so threads may share it."""

    _kind: ClassVar[str]
    _properties: ClassVar[tuple[str, ...]]
    _owner: Owner | None = None
    _recipe: Recipe

    def close(self) -> None:
        """Frees the object's memory and threads, as soon as no call uses it."""
        self._owner = None

    def __dir__(self) -> list[str]:
        return dir(type(self))

    def __enter__(self: Same) -> Same:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Any, ...]:
        as_handle(self, self._kind, Handle)
        return self._recipe.__reduce__()

    def __repr__(self) -> str:
        if self._owner is None:
            return f"<glesp.{type(self).__name__}, closed>"
        short = (name for name in self._properties if name != "route")
        facts = "".join(f" {name}={getattr(self, name)!r}" for name in short)
        return f"<glesp.{type(self).__name__}{facts}>"

    def _become(self, made: Handle) -> None:
        self._owner, self._recipe = made._owner, made._recipe

    def _remember(self, recipe: Recipe) -> None:
        self._recipe = recipe


class OnGrid(Handle):
    """An object that was made for a grid."""

    @property
    def grid(self) -> Any:
        """The grid of the maps."""
        recipe = self._recipe
        while "grid" not in recipe.arguments:
            recipe = recipe.arguments["plan"]
        return _follow(recipe.arguments["grid"].function, recipe.arguments["grid"].arguments)


class InBins(OnGrid):
    """An object that was made for a grid, and for bins of multipoles."""

    @property
    def centres(self) -> Any:
        """The mean l of each bin."""
        return centres_of(self._recipe.arguments["edges"])


class Rings(Handle):
    """A grid is known by its rings, however it was made: the file that it came from may change."""

    def _remember(self, recipe: Recipe) -> None:
        if "path" in recipe.arguments or "reader" in recipe.arguments:
            recipe = self._described()
        self._recipe = recipe

    def _described(self) -> Recipe:
        grid = as_handle(self, "grid", Handle)
        if nside := _c.glesp_grid_nside(grid):
            is_nested = _c.glesp_grid_numbering(grid) == _c.GLESP_HEALPIX_NESTED
            return Recipe("grid_healpix", nside=nside, numbering="nested" if is_nested else "ring")
        nx = _c.glesp_grid_nx(grid)
        x, theta, phi0, area = np.zeros((4, nx))
        nphi, is_plain = np.zeros(nx, np.int32), ctypes.c_int32()
        addresses = (array.ctypes.data for array in (theta, nphi, phi0, area))
        check(_c.glesp_grid_colatitudes(grid, nx, *addresses, ctypes.byref(is_plain)))
        if not is_plain.value:
            return Recipe("grid_from_colatitudes", theta=theta, nphi=nphi, phi0=phi0, area=area)
        check(_c.glesp_grid_rings(grid, nx, x.ctypes.data, None, nphi.ctypes.data))
        return Recipe("grid_from_rings", x=x, nphi=nphi)

    def _key(self) -> tuple[bytes, ...]:
        return tuple(np.asarray(value).tobytes() for value in self._described().arguments.values())

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Rings) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())


def as_handle(value: object, name: str, kind: type[Handle]) -> Owner:
    if not isinstance(value, kind):
        raise TypeError(f"{name} is a {type(value).__name__}, but must be a {kind.__name__}")
    owner = value._owner
    if owner is None:
        raise ArgumentError(f"{name} is closed")
    return owner


def new_handle(kind: type[Handle]) -> Owner:
    owner = Owner()
    owner.free = getattr(_c, f"glesp_{kind._kind}_free")
    return owner


def handle_of(owner: Owner, kind: type[Same], recipe: Recipe) -> Same:
    made = kind.__new__(kind)
    made._owner = owner
    made._remember(recipe)
    return made


def labelled(result: Result, reader: Any) -> Result:
    """Adds a file's frame and unit to what was read from it."""
    frame = None if reader.frame == "none" else reader.frame
    vars(result).update(frame=frame, unit=reader.unit)
    return result

"""Our shared library, through its C and Fortran 77 interfaces."""

import ctypes
import importlib
import os
import sys
from ctypes import byref, c_double, c_int32, c_int64, c_void_p
from pathlib import Path
from typing import Any

import numpy as np
from work import Array, Call, Case, Contestant

LIBRARY = ctypes.CDLL(os.environ["GLESP_LIBRARY"])
LIBRARY.glesp_last_error.restype = ctypes.c_char_p
LIBRARY.glesp_plan_instruction_set.restype = ctypes.c_char_p
LIBRARY.glesp_grid_npix.restype = c_int64

GLESP_ORDER, HEALPIX_ORDER = 0, 1


def prepared(name: str, *arguments: object) -> Call:
    """A call whose arguments are converted beforehand. It keeps them alive."""
    function = getattr(LIBRARY, name)
    plain = [a.ctypes.data_as(c_void_p) if isinstance(a, np.ndarray) else a for a in arguments]

    def run() -> None:
        if function(*plain) != 0:
            raise SystemExit(f"{name}: {LIBRARY.glesp_last_error().decode()}")

    return run


def call(name: str, *arguments: object) -> None:
    prepared(name, *arguments)()


def fields(array: Array) -> list[object]:
    """The three array arguments of a call, and their length."""
    return [*array, None, None][:3] + [c_int64(array.shape[-1])]


def suffix(maps: Array) -> str:
    return "_f32" if maps.dtype == np.float32 else ""


class Plan:
    def __init__(self, case: Case, threads: int, order: int = HEALPIX_ORDER) -> None:
        # ctypes passes this attribute where it is given the object.
        grid, self._as_parameter_ = c_void_p(), c_void_p()
        if case.kind == "HEALPix":
            call("glesp_grid_healpix", case.np // 4, 0, byref(grid))
        elif case.kind in ("CC", "F1"):
            half = 0.5 * (case.kind == "F1")
            theta = np.pi * (np.arange(case.nx)[::-1] + half) / (case.nx - 1 + 2 * half)
            counts = np.full(case.nx, case.np, np.int32)
            call("glesp_grid_from_colatitudes", case.nx, theta, counts, None, None, byref(grid))
        else:
            call("glesp_grid_new", "NAS".index(case.kind), case.nx, case.np, 0, byref(grid))
        call("glesp_plan_new", grid, case.lmax, order, threads, byref(self._as_parameter_))
        self.x, self.counts = np.empty(case.nx), np.empty(case.nx, np.int32)
        call("glesp_grid_rings", grid, case.nx, self.x, np.empty(case.nx), self.counts)
        self.npix = LIBRARY.glesp_grid_npix(grid)
        LIBRARY.glesp_grid_free(grid)

    def __del__(self) -> None:
        LIBRARY.glesp_plan_free(self)

    def instruction_set(self) -> str:
        return str(LIBRARY.glesp_plan_instruction_set(self).decode())

    def synthesis(self, alm: Array, maps: Array) -> Call:
        return prepared("glesp_polmap" + suffix(maps), self, *fields(alm), *fields(maps))

    def analysis(self, maps: Array, alm: Array) -> Call:
        return prepared("glesp_polalm" + suffix(maps), self, *fields(maps), *fields(alm))

    def contestant(self, alm: Array) -> Contestant:
        maps, back = np.zeros((len(alm), self.npix), alm.real.dtype), np.zeros_like(alm)
        return Contestant(
            self.synthesis(alm, maps),
            self.analysis(maps, back),
            lambda: maps,
            lambda: back,
        )

    def batch(self, alm: Array, steps: int = -1) -> Contestant:
        """`alm` is indexed by field, sky and coefficient. -1 steps is the exact analysis."""
        maps, back = np.zeros((*alm.shape[:2], self.npix)), np.zeros_like(alm)
        given, options = (self, alm.shape[1]), (steps, c_double(0), None, None)
        return Contestant(
            prepared("glesp_polmap_batch", *given, *fields(alm), *fields(maps)),
            prepared("glesp_polalm_batch", *given, *fields(maps), *fields(back), *options),
            lambda: maps,
            lambda: back,
        )

    def fortran(self, lmax: int, alm: Array, threads: int) -> Contestant:
        """DPOLMAP and DPOLALM on this plan's grid. They make and keep a plan of their own."""
        os.environ["GLESP_NUM_THREADS"] = str(threads)
        maps, back = np.zeros((3, self.npix)), np.zeros_like(alm)
        degree, nx = np.array([lmax], np.int32), np.array([len(self.x)], np.int32)

        def subroutine(name: str, *arrays: Array) -> None:
            status = c_int32()
            getattr(LIBRARY, name)(*(c_void_p(a.ctypes.data) for a in arrays), byref(status))
            if status.value != 0:
                raise SystemExit(f"{name}: {LIBRARY.glesp_last_error().decode()}")

        return Contestant(
            lambda: subroutine("dpolmap_", degree, *alm, nx, self.x, self.counts, *maps),
            lambda: subroutine("dpolalm_", nx, self.x, self.counts, *maps, degree, *back),
            lambda: maps,
            lambda: back,
        )


def in_glesp_order(alm: Array, lmax: int) -> Array:
    degree, m = np.tril_indices(lmax + 1)
    return np.ascontiguousarray(alm[:, m * (2 * lmax + 1 - m) // 2 + degree])


def rotate(alm: Array, lmax: int, angles: tuple[float, ...], threads: int) -> None:
    call("glesp_rotate", lmax, HEALPIX_ORDER, *map(c_double, angles), threads, *fields(alm))


def simulation(spectra: Array, threads: int, alm: Array) -> Call:
    count, length = spectra.shape
    sky = (length - 1, HEALPIX_ORDER, spectra, length, count, c_int64(1))
    return prepared("glesp_simulate", *sky, threads, *fields(alm))


def package() -> Any:
    """The Python package of this checkout."""
    sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "bindings/python"))
    return importlib.import_module("glesp")

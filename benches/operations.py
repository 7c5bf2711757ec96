"""Operations on coefficients."""

import ctypes
import os
from collections.abc import Callable
from functools import partial
from typing import Any

import ducc0
import numpy as np
import ours
from work import (
    THREADS,
    best_times,
    heading,
    milliseconds,
    require,
    row,
    smallest,
)


def rotation() -> None:
    heading("Rotation of T at lmax 2047", "Threads", "ms", "ducc0 / glesp")
    lmax, angles = 2047, (0.3, 1.1, -0.7)
    alm = smallest(1, lmax).sky()
    for threads in THREADS:
        turned = alm.copy()
        calls: list[Callable[[], Any]] = [
            partial(ours.rotate, turned, lmax, angles, threads),
            partial(ducc0.sht.rotate_alm, alm[0], lmax, *angles, nthreads=threads),
        ]
        calls[0]()
        require("the rotation", turned[0], calls[1](), 1e-11)
        mine, theirs = best_times(calls, 3)
        row(threads, milliseconds(mine), f"{theirs / mine:.2f}")


def simulate() -> None:
    """GLESP_BASELINE may name another build of the library, which must draw the same sky."""
    import healpy

    columns = ("Threads", "ms", "Of a synthesis", "healpy / glesp", "Baseline / glesp")
    heading("A Gaussian sky of T, E, B at lmax 2047", *columns)
    case, baseline = smallest(3, 2047), os.environ.get("GLESP_BASELINE")
    spectra = np.outer([1, 1, 1, 0.3], np.ones(case.lmax + 1))
    libraries = [ours.LIBRARY, *([ctypes.CDLL(baseline)] if baseline else [])]
    for threads in THREADS:
        skies = [np.zeros_like(case.sky()) for _ in libraries]
        draws = [
            ours.simulation(library, spectra, threads, alm)
            for library, alm in zip(libraries, skies, strict=True)
        ]
        synthesis = ours.Plan(case, threads).contestant(skies[0]).synthesize
        peer = partial(healpy.synalm, list(spectra), new=True)
        mine, *before, transform, theirs = best_times([*draws, synthesis, peer], 3)
        require("the sky's power", np.mean(np.abs(skies[0]) ** 2, axis=1), np.ones(3), 1e-2)
        require("the baseline's sky", skies[-1], skies[0], 0)
        gains = [f"{mine / transform:.2f}", f"{theirs / mine:.2f}"]
        row(threads, milliseconds(mine), *gains, f"{before[0] / mine:.2f}" if before else "")


PARTS = (rotation, simulate)

"""Operations on coefficients."""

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
    import healpy

    columns = ("Threads", "ms", "Of a synthesis", "healpy / glesp")
    heading("A Gaussian sky of T, E, B at lmax 2047", *columns)
    case = smallest(3, 2047)
    spectra = np.outer([1, 1, 1, 0.3], np.ones(case.lmax + 1))
    for threads in THREADS:
        sky = np.zeros_like(case.sky())
        draw = ours.simulation(spectra, threads, sky)
        synthesis = ours.Plan(case, threads).contestant(sky).synthesize
        peer = partial(healpy.synalm, list(spectra), new=True)
        mine, transform, theirs = best_times([draw, synthesis, peer], 3)
        require("the sky's power", np.mean(np.abs(sky) ** 2, axis=1), np.ones(3), 1e-2)
        row(threads, milliseconds(mine), f"{mine / transform:.2f}", f"{theirs / mine:.2f}")


PARTS = (rotation, simulate)

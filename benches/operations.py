"""Operations on coefficients."""

import math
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


def topology() -> None:
    import healpy

    def each(call: Callable[..., Any], arguments: list[Any]) -> None:
        for given in arguments:
            call(*given)

    def from_angles(call: Callable[..., Any], theta: float, phi: float) -> None:
        call(healpy.ang2vec(theta, phi))

    columns = ("Work", "Numbering", "ms", "healpy / glesp", "With healpy's ang2vec")
    heading("Discs and extrema at nside 1024, from Python, on one thread", *columns)
    glesp, rng = ours.package(), np.random.default_rng(1)
    nside, count = 1024, 20
    centres = np.c_[np.arccos(rng.uniform(-1, 1, count)), rng.uniform(0, 6, count)].tolist()
    vectors = [healpy.ang2vec(*centre) for centre in centres]
    values = healpy.synfast(np.ones(1000), nside)
    for numbering in ("ring", "nested"):
        grid, nest = glesp.Grid.healpix(nside, numbering=numbering), numbering == "nested"
        for degrees in (0.1, 1, 3, 10, 60):
            radius = math.radians(degrees)
            disc = partial(healpy.query_disc, nside, radius=radius, nest=nest)
            require("a disc", grid.query_disc(*centres[0], radius), disc(vectors[0]), 0)
            calls: list[Callable[[], Any]] = [
                partial(each, partial(grid.query_disc, radius=radius), centres),
                partial(each, disc, [[vector] for vector in vectors]),
                partial(each, partial(from_angles, disc), centres),
            ]
            mine, *peers = best_times(calls)
            ratios = (f"{theirs / mine:.2f}" for theirs in peers)
            row(f"A disc of {degrees}°", numbering, milliseconds(mine / count), *ratios)
        # healpy's takes RING maps alone.
        own = healpy.reorder(values, r2n=True) if nest else values
        calls = [partial(grid.extrema, own, threads=1), partial(healpy.hotspots, values)]
        require("the maxima", np.sort(own[calls[0]().maxima]), np.sort(values[calls[1]()[2]]), 0)
        mine, theirs = best_times(calls, 2)
        row("Extrema", numbering, milliseconds(mine), f"{theirs / mine:.2f}", "")


PARTS = (rotation, simulate, topology)

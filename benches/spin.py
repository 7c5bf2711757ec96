"""Fields of other spins, and gradients, against ducc0."""

from ctypes import c_int64
from functools import partial

import ducc0
import numpy as np
import ours
from work import (
    BOTH,
    THREADS,
    Call,
    best_times,
    heading,
    milliseconds,
    ratios,
    require,
    row,
    smallest,
)


def spins() -> None:
    case = smallest(2, 2047)
    heading(f"Other spins at lmax {case.lmax}: {BOTH}", "Work", "Threads", "ms", "ducc0 / glesp")
    degrees = np.concatenate([np.arange(m, case.lmax + 1) for m in range(case.lmax + 1)])
    for threads in THREADS:
        plan = ours.Plan(case, threads)
        maps, their_maps = np.zeros((2, 2, case.nx, case.np))
        arrays = (*maps, c_int64(plan.npix))
        common = {"lmax": case.lmax, "geometry": "GL", "map": their_maps, "nthreads": threads}
        for spin in (1, 3, 5):
            alm = smallest(3, case.lmax).sky()[1:] * (degrees >= spin)
            back, their_back = np.zeros((2, *alm.shape), complex)
            size = c_int64(len(degrees))
            calls: list[Call] = [
                ours.prepared("glesp_spin_map", plan, spin, *alm, size, *arrays),
                ours.prepared("glesp_spin_alm", plan, spin, *arrays, *back, size),
                partial(ducc0.sht.synthesis_2d, alm=alm, spin=spin, **common),
                partial(ducc0.sht.analysis_2d, alm=their_back, spin=spin, **common),
            ]
            times = best_times(calls, 3)
            require("the maps", maps, their_maps[:, ::-1], 1e-11)
            require("the round trip", back, alm, 1e-11)
            row(f"Spin {spin}", threads, milliseconds(*times[:2]), ratios(times[2:], times[:2]))
        calls = [
            ours.prepared("glesp_gradient", plan, alm[0], size, *arrays),
            partial(ducc0.sht.synthesis_2d_deriv1, alm=alm[:1], **common),
        ]
        times = best_times(calls, 3)
        require("the gradient", maps, their_maps[:, ::-1], 1e-11)
        row("Gradient", threads, milliseconds(times[0]), ratios(times[1:], times[:1]))


PARTS = (spins,)

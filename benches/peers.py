"""ducc0 and SHTns, in each of their settings that could be the fastest."""

from collections.abc import Callable
from typing import Any

import ducc0
import numpy as np
from work import Array, Case, Contestant


def ducc0_by_spin(alm: Array, maps: Array, functions: tuple[Any, Any], **common: Any) -> Contestant:
    back = np.zeros_like(alm)
    parts = [(0, slice(0, 1)), (2, slice(1, 3))][: (len(alm) + 1) // 2]

    def run(function: Callable[..., object], values: Array) -> None:
        for spin, part in parts:
            function(alm=values[part], map=maps[part], spin=spin, **common)

    def from_the_south() -> Array:
        return maps[:, ::-1].reshape(len(alm), -1) if maps.ndim == 3 else maps

    return Contestant(
        lambda: run(functions[0], alm),
        lambda: run(functions[1], back),
        from_the_south,
        lambda: back,
    )


def ducc0_on_rings(
    case: Case, counts: Array, alm: Array, threads: int, interpolate: bool = False
) -> Contestant:
    """Its analysis is one pass, which is exact on grid N only."""
    counts = counts.astype(np.uint64)

    def analysis(**arguments: Any) -> None:
        weights = ducc0.misc.GL_weights(case.nx, 1) / counts
        ducc0.sht.adjoint_synthesis(ringfactor=weights, **arguments)

    return ducc0_by_spin(
        alm,
        np.zeros((len(alm), int(counts.sum()))),
        (ducc0.sht.synthesis, analysis),
        lmax=case.lmax,
        theta=ducc0.misc.GL_thetas(case.nx)[::-1].copy(),
        nphi=counts,
        phi0=np.zeros(case.nx),
        ringstart=np.cumsum(counts) - counts,
        nthreads=threads,
        theta_interpol=interpolate,
    )


def ducc0_settings(case: Case, alm: Array, threads: int) -> list[Contestant]:
    rectangle = ducc0_by_spin(
        alm,
        np.zeros((len(alm), case.nx, case.np), alm.real.dtype),
        (ducc0.sht.synthesis_2d, ducc0.sht.analysis_2d),
        lmax=case.lmax,
        geometry="GL" if case.kind == "N" else case.kind,
        nthreads=threads,
    )
    if case.kind != "N":
        return [rectangle]
    counts = np.full(case.nx, case.np)
    interpolations = [False, True] if case.nx > 1.5 * case.lmax else [False]
    return [rectangle] + [ducc0_on_rings(case, counts, alm, threads, i) for i in interpolations]


def shtns_settings(case: Case, alm: Array, threads: int) -> list[Contestant]:
    """Tuned by its own timing, in either layout, and leaving out only what is below 1e-14."""
    import shtns

    def tuned(layout: int) -> Contestant:
        plan = shtns.sht(case.lmax, nthreads=threads)
        flags = shtns.sht_gauss | shtns.SHT_SCALAR_ONLY | shtns.SHT_LOAD_SAVE_CFG | layout
        plan.set_grid(case.nx, case.np, flags, 1e-14)
        pixels, back = plan.spat_array(), plan.spec_array()
        by_ring = pixels if layout == shtns.SHT_PHI_CONTIGUOUS else pixels.T
        return Contestant(
            lambda: plan.SH_to_spat(alm[0], pixels),
            lambda: plan.spat_to_SH(pixels, back),
            lambda: by_ring[::-1].reshape(1, -1),
            lambda: back.reshape(1, -1),
        )

    return [tuned(shtns.SHT_PHI_CONTIGUOUS), tuned(shtns.SHT_THETA_CONTIGUOUS)]

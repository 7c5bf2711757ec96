"""Ways to call a transform: orders, interfaces, batches, and a first call."""

import subprocess
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import ours
from work import (
    BOTH,
    WAYS,
    Case,
    Contestant,
    checked,
    default,
    heading,
    milliseconds,
    race,
    ratios,
    require,
    row,
    smallest,
)


def interfaces() -> None:
    columns = ("GLESP order / HEALPix order", "Fortran 77 / C")
    heading(f"Orders and interfaces, one thread: {BOTH}", "Work", *columns)
    for case in (
        smallest(1, 1023),
        smallest(1, 2047),
        smallest(3, 1023),
        smallest(3, 2047),
        default(3, 1500),
    ):
        alm = case.sky()
        by_degree, plan = ours.in_glesp_order(alm, case.lmax), ours.Plan(case, 1, ours.GLESP_ORDER)
        entries = [ours.Plan(case, 1).contestant(alm), plan.contestant(by_degree)]
        entries += [plan.fortran(case.lmax, by_degree, 1)] if case.fields == 3 else []
        checked("glesp", entries[0], alm, None)
        for entry in entries[1:]:
            checked("glesp", entry, by_degree, entries[0])
        healpix, glesp, *fortran = race(entries)
        row(case, ratios(glesp, healpix), ratios(fortran[0], glesp) if fortran else "")


def alone(library: str, direction: str, case: Case, threads: int) -> tuple[float, float]:
    sizes = map(str, (case.fields, case.lmax, case.nx, case.np, threads))
    script = Path(__file__).with_name("alone.py")
    output = subprocess.check_output(
        [sys.executable, script, library, direction, case.kind, *sizes]
    )
    time, size = map(float, output.split())
    return time, size


def first_call() -> None:
    heading(f"Grid, plan and first transform, one thread: {BOTH}", "Work", "ms", "ducc0 / glesp")
    for fields in (1, 3):
        sizes = [smallest(fields, 1023), smallest(fields, 2047), default(fields, 1500)]
        for case in (*sizes, default(fields, 1023, "A")):
            turns = [(name, way) for way in WAYS for name in ("glesp", "ducc0")]
            times = [[alone(*turn, case, 1)[0] for turn in turns] for _ in range(5)]
            mine, theirs = np.min(times, axis=0).reshape(2, 2).T
            row(case, milliseconds(*mine), ratios(theirs, mine))


def one_after_another(entries: Sequence[Contestant]) -> Contestant:
    return replace(
        entries[0],
        synthesize=lambda: [entry.synthesize() for entry in entries],
        analyze=lambda: [entry.analyze() for entry in entries],
    )


def batches() -> None:
    heading(f"Batches of 12 skies, one thread: {BOTH}", "Work", "ms a sky", "Gain a sky")
    for case in (smallest(fields, lmax) for fields in (1, 3) for lmax in (255, 1023)):
        plan = ours.Plan(case, 1)
        alm = case.sky()[:, None] * np.arange(1, 13)[:, None]
        batch, singles = plan.batch(alm), [plan.contestant(alm[:, sky]) for sky in range(12)]
        checked("a batch", batch, alm, None)
        together, apart = race([batch, one_after_another(singles)], 3)
        require("a batch", batch.maps()[:, 11], singles[11].maps(), 0)
        row(case, milliseconds(*(time / 12 for time in together)), ratios(apart, together))


def scaling() -> None:
    columns = ("Work", "s", "ps / lmax³", "MB allocated", "Bytes / lmax²", "Of the caller's arrays")
    heading(f"Growth of a first call, two threads: {BOTH}", *columns)
    for case in (smallest(3, lmax) for lmax in (819, 2047, 4095, 8191)):
        runs = [alone("glesp", way, case, 2) for way in WAYS]
        size = max(size for _, size in runs)
        arrays = 3 * 8 * (case.nx * case.np + (case.lmax + 1) * (case.lmax + 2))
        row(
            case,
            " / ".join(f"{time:.2f}" for time, _ in runs),
            " / ".join(f"{1e12 * time / case.lmax**3:.0f}" for time, _ in runs),
            *(f"{size / 1e6:.0f}", f"{size / case.lmax**2:.0f}", f"{size / arrays:.2f}"),
        )


PARTS = (interfaces, first_call, batches, scaling)

"""Transforms beside those of ducc0 and SHTns."""

import ctypes
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import chart
import ducc0
import numpy as np
import ours
import peers
from work import (
    BOTH,
    PAUSE,
    THREADS,
    WAYS,
    Array,
    Call,
    Case,
    checked,
    default,
    heading,
    milliseconds,
    race,
    ratios,
    row,
    seconds,
    smallest,
)

POLARIZED = [smallest(3, 1023), smallest(3, 2047), default(3, 1500)]
SCALAR = [smallest(1, 1023), smallest(1, 2047), default(1, 1500)]
SMALL = [smallest(1, lmax) for lmax in (63, 127, 255)]
SMALL_POLARIZED = [smallest(3, lmax) for lmax in (63, 127)]
# Among them are rings with the prime factors 7, 13 and 17.
BETWEEN = [smallest(1, lmax) for lmax in (31, 69, 101, 129, 191, 223)]


def against_peers(cases: Sequence[Case], title: str) -> dict[tuple[str, int], Array]:
    peak = float(subprocess.check_output(["./fma_peak"]))
    heading(
        f"{title}: {BOTH}, FMA peak {peak / 1e9:.1f} G/s a core",
        *("Work", "Threads", "glesp, ms", "ducc0 / glesp", "SHTns / glesp", "% of peak"),
        "Round trip: glesp, ducc0",
    )
    leads = {}
    for case in cases:
        for threads in THREADS:
            alm = case.sky()
            own = ours.Plan(case, threads).contestant(alm)
            ducc = peers.ducc0_settings(case, alm, threads)
            has_shtns = case.fields == 1 and case.nx == case.lmax + 1
            shtns = peers.shtns_settings(case, alm, threads) if has_shtns else []
            own_error = checked("glesp", own, alm, None)
            ducc_error = min(checked("ducc0", setting, alm, own) for setting in ducc)
            for setting in shtns:
                checked("SHTns", setting, alm, own)
            # The turns of a small case are short, and a noisy spell may cover five of them.
            mine, *others = race([own, *ducc, *shtns], 25 if case.lmax < 300 else 5)
            shares = [100 * case.multiply_adds() / (peak * threads * time) for time in mine]
            row(
                *(case, threads, milliseconds(*mine)),
                ratios(np.min(others[: len(ducc)], axis=0), mine),
                ratios(np.min(others[len(ducc) :], axis=0), mine) if shtns else "",
                " / ".join(f"{share:.0f}" for share in shares),
                f"{own_error:.1e}, {ducc_error:.1e}",
            )
            leads[str(case), threads] = np.min(others, axis=0) / mine
    return leads


def transforms() -> None:
    cases = [*SMALL_POLARIZED, *POLARIZED, *SMALL, *SCALAR]
    chart.draw(against_peers(cases, "Transforms"), Path("performance.png"))


def small() -> None:
    against_peers([*SMALL_POLARIZED, *SMALL], "Small skies")


def other_small_sizes() -> None:
    against_peers(BETWEEN, "Other small sizes")


def avx2() -> None:
    best = ours.Plan(smallest(1, 1), 1).instruction_set()
    if "DUCC0_MAX_PSABI_LEVEL" in os.environ:
        assert (best, ducc0.misc.cpu_info()["active_profile"]) == ("avx2", "x86-64-v3")
        against_peers(POLARIZED, "Both libraries on AVX2")
    elif best == "avx512":
        limits = {"GLESP_SIMD": "avx2", "DUCC0_MAX_PSABI_LEVEL": "3"}
        subprocess.run([sys.executable, sys.argv[0], "avx2"], env=os.environ | limits, check=True)


def host_loop(threads: int) -> Call:
    """A short OpenMP loop, after which that runtime's threads spin."""
    source, library = Path(__file__).with_name("host_loop.c"), Path("host_loop.so").resolve()
    compiler = os.environ.get("CC", "cc").split()
    subprocess.run(
        [*compiler, "-O2", "-fopenmp", "-fPIC", "-shared", source, "-o", library], check=True
    )
    return partial(ctypes.CDLL(str(library)).host_loop, threads)


def typical_times(before: Call, calls: Sequence[Call]) -> list[float]:
    """The median time of each call after `before`. The least would hide a wait that is common."""
    times: list[list[float]] = [[] for _ in calls]
    # A noisy spell may cover five turns.
    for _ in range(40):
        for call, taken in zip(calls, times, strict=True):
            time.sleep(PAUSE)
            for _ in range(60):
                before()
                taken.append(seconds(call))
    return [float(np.median(taken)) for taken in times]


def after_openmp() -> None:
    columns = ("glesp, µs", "One thread / two", "SHTns / glesp")
    heading(f"Two threads, just after the host's OpenMP loop, medians: {BOTH}", "Work", *columns)
    loop = host_loop(2)
    for case in SMALL:
        alm = case.sky()
        entries = [ours.Plan(case, threads).contestant(alm) for threads in (2, 1)]
        entries += peers.shtns_settings(case, alm, 2)
        for entry in entries:
            checked("a contestant", entry, alm, entries[0])
        times = [typical_times(loop, [getattr(entry, way) for entry in entries]) for way in WAYS]
        two, one, *others = zip(*times, strict=True)
        row(case, microseconds(*two), ratios(one, two), ratios(np.min(others, axis=0), two))


def microseconds(*times: float) -> str:
    return " / ".join(f"{1e6 * t:.{1 if t < 1e-4 else 0}f}" for t in times)


PARTS = (transforms, small, other_small_sizes, avx2, after_openmp)

"""What each kind of grid costs."""

import ours
import peers
from work import (
    BOTH,
    THREADS,
    Case,
    Contestant,
    checked,
    default,
    heading,
    milliseconds,
    race,
    ratios,
    row,
    seconds,
)


def grids() -> None:
    columns = ("Work", "ms", "Time / grid N", "Round trip", "ducc0 on grid N")
    heading(f"Exact analysis on each grid, one thread: {BOTH}", *columns)
    for fields in (1, 3):
        cases = [default(fields, 1000, kind) for kind in "NAS"]
        alm = cases[0].sky()
        entries = [ours.Plan(case, 1).contestant(alm) for case in cases]
        errors = [checked("glesp", entry, alm, None) for entry in entries]
        theirs = checked("ducc0", peers.ducc0_settings(cases[0], alm, 1)[0], alm, entries[0])
        times = race(entries)
        for case, time, own in zip(cases, times, errors, strict=True):
            row(case, milliseconds(*time), ratios(time, times[0]), f"{own:.1e}", f"{theirs:.1e}")


def equiangular() -> None:
    columns = ("Work", "ms", "ducc0 / glesp", "Round trip: glesp, ducc0")
    heading(f"Equiangular grids, two threads, with an exact analysis: {BOTH}", *columns)
    for lmax, nx, kind in (
        (1023, 1025, "CC"),
        (1023, 1024, "F1"),
        (1023, 1536, "F1"),
        (1023, 2049, "CC"),
        (1023, 2048, "F1"),
        (2047, 2048, "F1"),
    ):
        case = Case(3, lmax, nx, 2 * (nx - (kind == "CC")), kind)
        alm, plan = case.sky(), ours.Plan(case, 2)
        own, ducc = plan.contestant(alm), peers.ducc0_settings(case, alm, 2)[0]
        errors = checked("glesp", own, alm, None), checked("ducc0", ducc, alm, own)
        found, theirs = race([own, ducc])
        row(
            case, milliseconds(*found), ratios(theirs, found), ", ".join(f"{e:.1e}" for e in errors)
        )


def default_grid() -> None:
    columns = ("Work", "Threads", "ms", "ms on 1501 x 3072", "Ratio", "Round trip")
    heading(f"The default grid over the smallest fast one: {BOTH}", *columns)
    cases = [default(3, 1500), Case(3, 1500, 1501, 3072)]
    alm = cases[0].sky()
    for threads in THREADS:
        entries = [ours.Plan(case, threads).contestant(alm) for case in cases]
        errors = [f"{checked('glesp', entry, alm, None):.1e}" for entry in entries]
        large, least = race(entries, 3)
        times = milliseconds(*large), milliseconds(*least), ratios(large, least)
        row(cases[0], threads, *times, ", ".join(errors))


def ring_lengths() -> None:
    columns = ("Work", "The FFT", "ms", "Over the first")
    heading(f"Neighbouring lengths of the rings, one thread: {BOTH}", *columns)
    for lmax, lengths, last in (
        (111, (225, 224, 232, 227), "Bluestein's method"),
        (220, (450, 448, 464, 446), "gridding"),
        (880, (1800, 1792, 1856, 1790), "gridding"),
    ):
        cases = [Case(1, lmax, lmax + 1, length) for length in lengths]
        alm = cases[0].sky()
        entries = [ours.Plan(case, 1).contestant(alm) for case in cases]
        for entry in entries:
            checked("glesp", entry, alm, None)
        times = race(entries, 15)
        ways = ("factors to 5", "a factor of 7", "a factor of 29", last)
        for case, way, time in zip(cases, ways, times, strict=True):
            row(case, way, milliseconds(*time), ratios(time, times[0]))


def healpix() -> None:
    import healpy

    heading(f"HEALPix, nside 512, one pass, two threads: {BOTH}", "Work", "ms", "healpy / glesp")
    case = Case(3, 1024, 2047, 2048, "HEALPix")
    alm = case.sky()
    own = ours.Plan(case, 2).batch(alm[:, None], steps=0)
    maps = healpy.alm2map(alm, 512)
    back = healpy.map2alm(maps, lmax=case.lmax, iter=0)
    theirs = Contestant(
        lambda: healpy.alm2map(alm, 512),
        lambda: healpy.map2alm(maps, lmax=case.lmax, iter=0),
        lambda: maps[:, None],
        lambda: back[:, None],
    )
    checked("glesp", own, theirs.back(), theirs)
    mine, other = race([own, theirs])
    row("T, Q, U, 1024", milliseconds(*mine), ratios(other, mine))


def healpix_exact() -> None:
    columns = ("nside", "Threads", "ms", "Analysis / synthesis", "First analysis, ms", "Round trip")
    heading(f"HEALPix, exact analysis of T, Q, U at lmax = 2 nside: {BOTH}", *columns)
    for nside in (16, 32, 64, 128, 256, 1024):
        case = Case(3, 2 * nside, 4 * nside - 1, 4 * nside, "HEALPix")
        for threads in THREADS:
            alm = case.sky()
            own = ours.Plan(case, threads).contestant(alm)
            own.synthesize()
            first = seconds(own.analyze)
            round_trip = checked("glesp", own, alm, None)
            ((synthesis, analysis),) = race([own], 3 if nside > 300 else 15)
            times = milliseconds(synthesis, analysis), f"{analysis / synthesis:.1f}"
            row(nside, threads, *times, milliseconds(first), f"{round_trip:.1e}")


PARTS = (grids, equiangular, default_grid, ring_lengths, healpix, healpix_exact)

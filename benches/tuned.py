"""Tuned plans, beside plain ones and the peers."""

from ctypes import byref, c_int64, c_void_p

import numpy as np
import ours
import peers
from work import (
    BOTH,
    Array,
    Case,
    checked,
    default,
    error,
    heading,
    milliseconds,
    race,
    ratios,
    row,
    seconds,
    smallest,
)

THREADS = 2

ours.LIBRARY.glesp_plan_bytes.restype = c_int64


class TunedPlan(ours.Plan):
    def __init__(self, case: Case, budget: int = 0, call: str = "glesp_plan_tune") -> None:
        super().__init__(case, THREADS)
        tuned = c_void_p()
        self.planning = seconds(ours.prepared(call, self, c_int64(budget), byref(tuned)))
        ours.LIBRARY.glesp_plan_free(self)
        self._as_parameter_ = tuned
        self.megabytes = ours.LIBRARY.glesp_plan_bytes(self) / 1e6

    def price(self) -> list[str]:
        return [f"{self.megabytes:.0f}", f"{self.planning:.1f}"]


PRICE = ("Tables, MB", "Planning, s")


def tuned() -> None:
    """The peer is the faster of SHTns and ducc0 for T, and ducc0 for T, Q, U."""
    heading(
        f"Tuned plans on two threads: {BOTH}",
        *("Work", "Tuned, ms", "Plain / tuned", "Best peer / tuned", *PRICE),
        *("Difference from plain", "Round trip: tuned, ducc0"),
    )
    for lmax in (2047, 4095):
        plan = TunedPlan(smallest(1, lmax))
        for case in (smallest(1, lmax), smallest(3, lmax)):
            alm = case.sky()
            own, plain = plan.contestant(alm), ours.Plan(case, THREADS).contestant(alm)
            ducc = peers.ducc0_settings(case, alm, THREADS)
            shtns = peers.shtns_settings(case, alm, THREADS) if case.fields == 1 else []
            own_error = checked("the tuned plan", own, alm, None)
            checked("the plain plan", plain, alm, own)
            ducc_error = min(checked("ducc0", setting, alm, own) for setting in ducc)
            for setting in shtns:
                checked("SHTns", setting, alm, own)
            mine, direct, *others = race([own, plain, *ducc, *shtns], 3 if lmax < 4000 else 2)
            row(
                *(case, milliseconds(*mine), ratios(direct, mine)),
                *(ratios(np.min(others, axis=0), mine), *plan.price()),
                f"{error(own.maps(), plain.maps()):.1e}",
                f"{own_error:.1e}, {ducc_error:.1e}",
            )


def single_plan(case: Case) -> TunedPlan:
    return TunedPlan(case, call="glesp_plan_tune_single")


def single() -> None:
    """All three have arrays in single precision."""
    columns = ("Work", "ms", "Tuned / single", "ducc0 / single", *PRICE)
    heading(f"Plans tuned for single precision, on two threads: {BOTH}", *columns)
    sizes = [smallest(3, lmax) for lmax in (1023, 2047, 4095)]
    for case in (*sizes, default(3, 1500), Case(3, 2048, 4095, 4096, "HEALPix")):
        alm, plan = case.sky().astype(np.complex64), single_plan(case)
        entries = [plan.contestant(alm), TunedPlan(case).contestant(alm)]
        entries += peers.ducc0_settings(case, alm, THREADS)[:1] if case in sizes else []
        for entry in entries:
            checked("a contestant", entry, alm, entries[0], 1e-6)
        mine, double, *ducc = race(entries, 5 if case.lmax < 4000 else 3)
        theirs = ratios(ducc[0], mine) if ducc else ""
        row(case, milliseconds(*mine), ratios(double, mine), theirs, *plan.price())


def like_the_cmb(case: Case) -> Array:
    """A sky whose T and E fall roughly as those of ΛCDM do. It has no B."""
    degrees = np.concatenate([np.arange(m, case.lmax + 1) for m in range(case.lmax + 1)])
    size = np.exp(-((degrees / 1400) ** 1.2)) / (degrees + 1)
    return case.sky() * [size, size * (np.minimum(degrees / 8000, 0.1) + 0.001), 0 * size]


def single_accuracy() -> None:
    """Against a plain plan in double precision. Of T and polarization, the worse counts."""
    columns = ("Work", "Sky", "Synthesis", "Worst ring", "Analysis", "Error of B / E")
    heading("Relative rms errors in single precision", *columns)
    grids = (default(3, 1500), default(3, 1500, "A"), Case(3, 2048, 4095, 4096, "HEALPix"))
    for case in (smallest(3, 2047), smallest(3, 4095), *grids):
        plan, plain = single_plan(case), ours.Plan(case, THREADS)
        for name, sky in (("white", case.sky()), ("red", like_the_cmb(case))):
            alm = sky.astype(np.complex64)
            own, exact = plan.contestant(alm), plain.contestant(alm.astype(complex))
            own.synthesize()
            exact.synthesize()
            maps, starts = exact.maps(), np.cumsum(plan.counts) - plan.counts
            wrong = (own.maps() - maps) ** 2 / np.mean(maps**2, axis=1, keepdims=True)
            rings = np.add.reduceat(wrong, starts, axis=1) / plan.counts
            own.maps()[:] = maps
            own.analyze()
            back = own.back().astype(complex)
            leak = np.linalg.norm(back[2] - alm[2]) / np.linalg.norm(alm[1])
            analysis = max(error(back[:1], alm[:1]), error(back[1:], alm[1:]))
            errors = (wrong.mean(axis=1).max() ** 0.5, rings.max() ** 0.5, analysis, leak)
            row(case, name, *(f"{value:.1e}" for value in errors))


def beside_plain(label: object, case: Case, budget: int = 0) -> None:
    alm, plan = case.sky(), TunedPlan(case, budget)
    own, plain = plan.contestant(alm), ours.Plan(case, THREADS).contestant(alm)
    checked("the plain plan", plain, alm, None)
    checked("the tuned plan", own, alm, plain)
    mine, direct = race([own, plain], 3)
    row(label, milliseconds(*mine), ratios(direct, mine), *plan.price())


def tuned_grids() -> None:
    title = f"Tuned plans at other sizes, on two threads: {BOTH}"
    heading(title, "Work", "Tuned, ms", "Plain / tuned", *PRICE)
    sizes = [smallest(fields, lmax) for lmax in (511, 767, 1023) for fields in (1, 3)]
    for case in (*sizes, default(3, 1500), default(3, 1500, "A")):
        beside_plain(case, case)
    beside_plain("T, 2047, HEALPix of nside 1024", Case(1, 2047, 4095, 4096, "HEALPix"))


def tuned_budgets() -> None:
    case = smallest(1, 2047)
    title = f"Budgets for {case}, on two threads: {BOTH}"
    heading(title, "Budget, MB", "Tuned, ms", "Plain / tuned", *PRICE)
    for megabytes in (5, 20, 50, 100, 200):
        beside_plain(megabytes, case, megabytes * 10**6)


PARTS = (tuned, single, single_accuracy, tuned_grids, tuned_budgets)

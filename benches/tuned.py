"""Tuned plans, beside plain ones and the peers."""

from ctypes import byref, c_int64, c_void_p

import numpy as np
import ours
import peers
from work import (
    BOTH,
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
    def __init__(self, case: Case, budget: int = 0) -> None:
        super().__init__(case, THREADS)
        tuned = c_void_p()
        self.planning = seconds(
            ours.prepared("glesp_plan_tune", self, c_int64(budget), byref(tuned))
        )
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


PARTS = (tuned, tuned_grids, tuned_budgets)

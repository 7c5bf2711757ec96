"""Values at any directions beside ducc0, and lensing beside lenspyx, at equal measured error."""

from collections.abc import Callable
from ctypes import c_double, c_int64
from dataclasses import replace
from functools import partial

import ducc0
import numpy as np
import ours
from work import Array, Call, Case, best_times, error, heading, milliseconds, row, seconds, smallest

THREADS = 2
SPINS = ((0, slice(0, 1)), (2, slice(1, 3)))
COLUMNS = ("glesp, ms", "Peer / glesp", "Error: glesp, peer", "The peer's epsilon")


def matching_epsilon(error_at: Callable[[float], float], own: float, tolerance: float) -> float:
    """The peer's tightest setting whose error is no smaller than ours, which favours the peer."""
    epsilon = 8 * tolerance
    while epsilon > tolerance / 100 and error_at(epsilon / 2) >= own:
        epsilon /= 2
    return epsilon


def report(work: str, times: list[float], errors: list[float], settings: tuple[float, ...]) -> None:
    tolerance, epsilon = settings
    if not (errors[0] <= tolerance and errors[1] <= 10 * epsilon):
        raise SystemExit(f"{work}: the errors are {errors[0]:.1e} and {errors[1]:.1e}")
    measured = f"{errors[0]:.1e}, {errors[1]:.1e}"
    row(work, milliseconds(times[0]), f"{times[1] / times[0]:.2f}", measured, f"{epsilon:.1e}")


def race_at_points(name: str, lmax: int, directions: Array, given: Array, found: Array) -> None:
    """The reference is ducc0 at its best."""
    tolerance, is_adjoint = 1e-10, name.endswith("adjoint")
    function = ducc0.sht.adjoint_synthesis_general if is_adjoint else ducc0.sht.synthesis_general
    alm, values = (found, given) if is_adjoint else (given, found)
    common = {"lmax": lmax, "loc": directions.T.copy(), "nthreads": THREADS}

    def peer(epsilon: float) -> Array:
        for spin, part in SPINS:
            function(alm=alm[part], map=values[part], spin=spin, epsilon=epsilon, **common)
        return found

    settings = (*directions, c_double(tolerance), THREADS)
    own = ours.prepared(
        name, lmax, ours.HEALPIX_ORDER, *ours.fields(given), *settings, *ours.fields(found)
    )
    expected = peer(3e-13).copy()
    own()
    errors = [error(found, expected)]
    epsilon = matching_epsilon(lambda e: error(peer(e), expected), errors[0], tolerance)
    errors.append(error(peer(epsilon), expected))
    report(name, best_times([own, partial(peer, epsilon)], 3), errors, (tolerance, epsilon))


def points() -> None:
    title = "T, Q, U at 2 million random directions, lmax 1023, 1e-10, two threads, beside ducc0"
    heading(title, "Call", *COLUMNS)
    case, count, random = smallest(3, 1023), 2_000_000, np.random.default_rng(2)
    theta, phi = np.arccos(random.uniform(-1, 1, count)), random.uniform(0, 2 * np.pi, count)
    directions, alm, values = np.array([theta, phi]), case.sky(), random.normal(size=(3, count))
    race_at_points("glesp_evaluate", case.lmax, directions, alm, np.zeros_like(values))
    race_at_points("glesp_evaluate_adjoint", case.lmax, directions, values, np.zeros_like(alm))


class Lensing:
    """A white sky and a potential of the standard model, on the smallest grid."""

    def __init__(self, lmax: int) -> None:
        self.case = smallest(3, lmax)
        self.alm, cl = self.case.sky(), np.zeros(lmax + 1)
        self.potential = np.zeros_like(self.alm[0])
        ours.call("glesp_lcdm_potential", cl, lmax + 1)
        drawn = (c_int64(1), THREADS, self.potential, c_int64(len(self.potential)))
        ours.call("glesp_simulate_potential", lmax, ours.HEALPIX_ORDER, cl, lmax + 1, *drawn)
        degree = np.concatenate([np.arange(m, lmax + 1) for m in range(lmax + 1)])
        self.deflection = self.potential * np.sqrt(degree * (degree + 1.0))
        # The errors are measured on eight meridians.
        reference, self.expected = self.own(replace(self.case, np=8), 1e-12)
        reference()
        self.theirs = self.expected

    def own(self, case: Case, tolerance: float) -> tuple[Call, Array]:
        plan, maps = ours.Plan(case, THREADS), np.zeros((3, case.nx * case.np))
        given = (*self.alm, self.potential, c_int64(len(self.potential)), c_double(tolerance))
        return ours.prepared("glesp_lens", plan, *given, *ours.fields(maps)), maps

    def peer(self, epsilon: float) -> None:
        import lenspyx

        geometry = ("gl", {"lmax": self.case.lmax, "nphi": self.case.np})
        self.theirs = lenspyx.alm2lenmap(
            self.alm, self.deflection, geometry=geometry, epsilon=epsilon, nthreads=THREADS
        )

    def error(self, maps: Array, ring_step: int) -> float:
        rings = [field.reshape(self.case.nx, -1)[::ring_step] for field in maps]
        meridians = np.array([field[:, :: self.case.np // 8] for field in rings])
        return error(meridians.reshape(3, -1), self.expected)

    def peer_error(self, epsilon: float) -> float:
        self.peer(epsilon)
        return self.error(self.theirs, -1)


def lensing() -> None:
    """lenspyx's epsilon is matched at the first size. At the second it runs only once."""
    heading("Lensing of T, Q, U, 1e-8, two threads, beside lenspyx", "Work", *COLUMNS)
    tolerance, epsilon = 1e-8, 0.0
    for lmax in (1023, 4095):
        work = Lensing(lmax)
        own, maps = work.own(work.case, tolerance)
        own()
        own_error = work.error(maps, 1)
        if epsilon:
            times = [seconds(own), seconds(partial(work.peer, epsilon))]
        else:
            epsilon = matching_epsilon(work.peer_error, own_error, tolerance)
            times = best_times([own, partial(work.peer, epsilon)], 3)
        errors = [own_error, work.error(work.theirs, -1)]
        report(str(work.case), times, errors, (tolerance, epsilon))


PARTS = (points, lensing)

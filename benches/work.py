"""What is timed, and how."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Call = Callable[[], object]

THREADS = (1, 2)
BOTH = "synthesis / analysis"
WAYS = ("synthesize", "analyze")

# A library's idle threads spin for some milliseconds, and would hold a core against the next.
PAUSE = 0.02


@dataclass(frozen=True)
class Case:
    fields: int
    lmax: int
    nx: int
    np: int
    kind: str = "N"

    def __str__(self) -> str:
        fields = "T" if self.fields == 1 else "T, Q, U"
        grid = "" if self.kind == "N" else f", grid {self.kind}"
        return f"{fields}, {self.lmax}, {self.nx} x {self.np}{grid}"

    def sky(self) -> Array:
        """White coefficients in HEALPix order."""
        count = (self.lmax + 1) * (self.lmax + 2) // 2
        alm = np.random.default_rng(1).standard_normal((self.fields, 2 * count)).view(complex)
        alm.imag[:, : self.lmax + 1] = 0
        alm[1:, [0, 1, self.lmax + 1]] = 0
        return alm

    def multiply_adds(self) -> float:
        """The least work of the sums: 3 or 7 for each (l, m, ring pair) with m < l sin(theta)."""
        return (1 + 2 * self.fields) * (self.lmax + 1) ** 2 / 2 * (self.nx / 2) * 2 / np.pi


def smallest(fields: int, lmax: int) -> Case:
    return Case(fields, lmax, lmax + 1, 2 * lmax + 2)


def default(fields: int, lmax: int, kind: str = "N") -> Case:
    return Case(fields, lmax, 2 * lmax + 1, 4 * lmax + 2, kind)


@dataclass
class Contestant:
    """One library's transforms of one sky, into arrays that exist beforehand."""

    synthesize: Call
    analyze: Call
    # The results, as our library lays them out.
    maps: Callable[[], Array]
    back: Callable[[], Array]


def seconds(call: Call) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def best_times(calls: Sequence[Call], rounds: int = 5) -> list[float]:
    """The least time of each call. They take turns, so that a noisy spell hits all alike."""
    best = [np.inf] * len(calls)
    for _ in range(rounds):
        for index, call in enumerate(calls):
            time.sleep(PAUSE)
            spent = 0.0
            while spent < 0.05:
                taken = seconds(call)
                best[index], spent = min(best[index], taken), spent + taken
    return best


def race(contestants: Sequence[Contestant], rounds: int = 5) -> list[tuple[float, float]]:
    times = [best_times([getattr(c, way) for c in contestants], rounds) for way in WAYS]
    return list(zip(times[0], times[1], strict=True))


def error(found: Array, expected: Array) -> float:
    """The relative rms difference."""
    return float(np.linalg.norm(found - expected) / np.linalg.norm(expected))


def require(what: str, found: Array, expected: Array, tolerance: float) -> None:
    if not error(found, expected) <= tolerance:
        raise SystemExit(f"{what} is wrong by {error(found, expected):.1e}")


def checked(
    name: str, contestant: Contestant, alm: Array, like: Contestant | None, tolerance: float = 1e-11
) -> float:
    """Runs both directions once, checks them, and returns the error of the round trip."""
    contestant.synthesize()
    if like:
        require(f"{name}'s map", contestant.maps(), like.maps(), tolerance)
    contestant.analyze()
    require(f"{name}'s round trip", contestant.back(), alm, tolerance)
    return error(contestant.back(), alm)


def heading(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    print("|---" * len(columns) + "|")


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def milliseconds(*times: float) -> str:
    return " / ".join(f"{1e3 * t:.{sum(t < 10**-k for k in (1, 2, 3))}f}" for t in times)


def ratios(above: Sequence[float], below: Sequence[float]) -> str:
    return " / ".join(f"{a / b:.2f}" for a, b in zip(above, below, strict=True))

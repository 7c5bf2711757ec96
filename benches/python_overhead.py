"""What the Python package adds to a call, on inputs so small that the call itself is short."""

import timeit
from ctypes import c_double, c_int64

import numpy as np
import ours
from work import Call, heading, row, smallest


def microseconds(call: Call) -> float:
    return 1e6 * min(timeit.repeat(call, number=200, repeat=25)) / 200


def as_from_c(name: str, *arguments: object) -> float:
    """The time through ctypes, less that of the same arguments to a function that does nothing."""
    whole = microseconds(ours.prepared(name, *arguments))
    return whole - microseconds(ours.prepared("glesp_note_count", *arguments))


def python_overhead() -> None:
    glesp, case = ours.package(), smallest(3, 4)
    grid = glesp.Grid("N", case.nx, case.np)
    plan, c_plan = glesp.Plan(grid, case.lmax, threads=1), ours.Plan(case, 1)
    alm = case.sky()
    maps, cl, t = plan.polmap(alm), np.empty((6, 5)), alm[0]
    c_alm, c_maps = ours.fields(alm), ours.fields(maps)
    c_t, c_map = ours.fields(alm[:1]), ours.fields(maps[:1])
    c_smooth = (4, ours.HEALPIX_ORDER, c_double(0), *c_alm)
    c_scale = (c_double(1), maps[0], c_int64(grid.npix))
    calls: list[tuple[str, Call, tuple[object, ...]]] = [
        ("polmap(T)", lambda: plan.polmap(t), (c_plan, *c_t, *c_map)),
        ("polmap(T, E, B)", lambda: plan.polmap(alm), (c_plan, *c_alm, *c_maps)),
        ("polmap(T, E, B, out)", lambda: plan.polmap(alm, out=maps), (c_plan, *c_alm, *c_maps)),
        ("polalm(T, Q, U)", lambda: plan.polalm(maps), (c_plan, *c_maps, *c_alm)),
        ("spectra(T, E, B)", lambda: glesp.spectra(alm), (4, ours.HEALPIX_ORDER, *c_alm, cl, 5, 6)),
        ("smooth(T, E, B)", lambda: glesp.smooth(alm, 0), c_smooth),
        ("scale_map(T)", lambda: glesp.scale_map(maps[0], 1), c_scale),
    ]
    heading("A call from Python at lmax 4, in µs", "Call", "Python", "C", "Added")
    for label, call, arguments in calls:
        python, c = microseconds(call), as_from_c("glesp_" + label.split("(")[0], *arguments)
        row(label, f"{python:.1f}", f"{c:.1f}", f"{python - c:.1f}")


PARTS = (python_overhead,)

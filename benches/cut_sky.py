"""The coupling against ducc0's sums of 3j symbols, its binned form, apodizing, and NaMaster."""

import os
import subprocess
import sys
import tempfile
from ctypes import byref, c_double, c_int64, c_void_p
from functools import partial
from pathlib import Path

import numpy as np
from alone import peak_bytes
from ours import LIBRARY, call, prepared
from work import Array, Call, best_times, heading, milliseconds, require, row, seconds

THREADS = 2


def mask_spectrum(lmax: int) -> Array:
    """That of a mask with sharp edges falls as l^-3."""
    degrees = np.arange(2 * lmax + 1)
    return np.asarray(np.random.default_rng(1).random(len(degrees)) / (1.0 + degrees) ** 3)


def coupling() -> None:
    import ducc0

    heading(
        "The four coupling matrices at lmax 1500, two threads",
        *("ducc0's function", "glesp, ms", "ducc0, ms", "ducc0 / glesp", "Largest difference"),
    )
    lmax, spectrum = 1500, mask_spectrum(1500)
    own, theirs = np.zeros((2, 4, lmax + 1, lmax + 1))
    arguments = (lmax, spectrum, len(spectrum), THREADS, *own, c_int64(own[0].size))
    for name in ("coupling_matrix_rect", "coupling_matrix_rect_new"):
        sums = getattr(ducc0.misc.experimental, name)
        calls: list[Call] = [
            prepared("glesp_coupling", *arguments),
            partial(sums, np.array([spectrum] * 3), (0, 1, 4), theirs, nthreads=THREADS),
        ]
        mine, other = best_times(calls, 3)
        expected = theirs * (2 * np.arange(lmax + 1) + 1)
        worst = np.max(np.abs(own - expected).max((1, 2)) / np.abs(expected).max((1, 2)))
        if not worst <= 1e-9:
            raise SystemExit(f"the coupling differs from {name} by {worst:.1e}")
        row(name, milliseconds(mine), milliseconds(other), f"{other / mine:.1f}", f"{worst:.0e}")


def binned_alone(lmax: int, width: int) -> None:
    """Prints the seconds, and the most memory that this whole process has held."""
    spectrum, edges = mask_spectrum(lmax), np.arange(2, lmax + 2, width, dtype=np.int32)
    rows = np.zeros((4, len(edges) - 1, lmax + 1))
    given = (lmax, spectrum, len(spectrum), edges, len(edges), THREADS)
    taken = seconds(prepared("glesp_binned_coupling", *given, *rows, c_int64(rows[0].size)))
    # A row of m00, or of mpp + mmm, sums to the mean square of the mask.
    mean_square = np.sum((2 * np.arange(len(spectrum)) + 1) * spectrum) / (4 * np.pi)
    middle = rows[:, len(edges) // 2].sum(1)
    if not np.allclose([middle[0], middle[2] + middle[3]], mean_square, rtol=1e-3, atol=0):
        raise SystemExit("the binned coupling is wrong")
    print(taken, peak_bytes())


def binned_coupling() -> None:
    heading("The binned coupling at lmax 6000, two threads", "Bin width", "Seconds", "Process, MB")
    for width in (10, 50):
        command = [sys.executable, "-B", __file__, "6000", str(width)]
        taken, held = map(float, subprocess.check_output(command).split())
        row(width, f"{taken:.2f}", f"{held / 1e6:.0f}")


def galaxy_and_sources(nside: int) -> Array:
    import healpy

    mask, random = np.ones(12 * nside**2), np.random.default_rng(1)
    for longitude in np.arange(0, 360, 5):
        centre = healpy.ang2vec(longitude, 0, lonlat=True)
        mask[healpy.query_disc(nside, centre, np.radians(random.uniform(8, 20)))] = 0
    for centre in random.standard_normal((5000, 3)):
        mask[healpy.query_disc(nside, centre / np.linalg.norm(centre), np.radians(0.2))] = 0
    return mask


def apodizing() -> None:
    heading("Apodizing at nside 2048, two threads", "Mask", "Radius, degrees", "Seconds", "Tapered")
    nside, grid = 2048, c_void_p()
    call("glesp_grid_healpix", nside, 0, byref(grid))
    usual = galaxy_and_sources(nside)
    speckled = (np.random.default_rng(2).random(len(usual)) > 0.1).astype(float)
    cases = [("The Galaxy and 5000 holes", usual, radius) for radius in (0.5, 10)]
    for name, sharp, radius in [*cases, ("A random tenth of the pixels", speckled, 1)]:
        mask = sharp.copy()
        given = (grid, 2, c_double(np.radians(radius)), THREADS, mask, c_int64(len(mask)))
        taken = seconds(prepared("glesp_apodize", *given))
        row(name, radius, f"{taken:.2f}", f"{np.mean(mask != sharp):.0%}")
    LIBRARY.glesp_grid_free(grid)


NAMASTER = """
import time, numpy as np, pymaster as nmt
mask, maps = np.load("mask.npy"), np.load("maps.npy")
start, bins = time.perf_counter(), nmt.NmtBin.from_lmax_linear(1024, 31)
t, p = (nmt.NmtField(mask, part, lmax=1024, lmax_mask=1535) for part in (maps[:1], maps[1:]))
(tt,), (te, tb), (ee, eb, _, bb) = (
    nmt.NmtWorkspace.from_fields(a, b, bins).decouple_cell(nmt.compute_coupled_cell(a, b))
    for a, b in [(t, t), (t, p), (p, p)]
)
print(time.perf_counter() - start)
np.save("bands.npy", [tt, ee, bb, te, tb, eb])
"""


def masked_spectra() -> None:
    """The coupling and the six spectra, with our checks, and without error bars."""
    heading("Masked spectra at nside 512, two threads", "glesp, s", "NaMaster, s", "Ratio")
    python = Path(__file__).resolve().parents[1] / "build/conda/namaster/bin/python"
    if not python.exists():
        print("Skipped: `make test-all` installs NaMaster, if you have micromamba.")
        return
    mask, grid, bands = galaxy_and_sources(512), c_void_p(), np.zeros((6, 33))
    maps = np.random.default_rng(1).standard_normal((3, len(mask)))
    call("glesp_grid_healpix", 512, 0, byref(grid))
    given = (grid, 1024, 31, 0, THREADS, *maps, mask, c_int64(len(mask)), bands, None, 33)
    (mine,) = best_times([prepared("glesp_masked_spectra", *given)], 3)
    with tempfile.TemporaryDirectory() as folder:
        np.save(f"{folder}/mask.npy", mask)
        np.save(f"{folder}/maps.npy", maps)
        settings = {**os.environ, "OMP_NUM_THREADS": str(THREADS)}
        run = partial(subprocess.check_output, [python, "-c", NAMASTER], cwd=folder, env=settings)
        theirs = min(float(run()) for _ in range(2))
        require("the band powers", bands, np.load(f"{folder}/bands.npy"), 1e-9)
    row(f"{mine:.2f}", f"{theirs:.1f}", f"{theirs / mine:.1f}")
    LIBRARY.glesp_grid_free(grid)


PARTS = (coupling, binned_coupling, masked_spectra, apodizing)

if __name__ == "__main__":
    binned_alone(*map(int, sys.argv[1:]))

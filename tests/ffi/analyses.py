"""Runs the programs of the page that is its argument, and checks what the page says of each.

The pictures are left in the current folder, so in docs/images this renews them.
"""

import sys
import warnings
from pathlib import Path
from types import SimpleNamespace

import glesp
import healpy as hp
import matplotlib
import numpy as np


def near(found, expected, tolerance):
    error = np.abs(np.subtract(found, expected)).max() / np.abs(expected).max()
    assert error <= tolerance, error


def ilc(run):
    least = 1 / np.linalg.inv(run.others.T).sum(axis=(1, 2))
    near((hp.alm2cl(run.clean - run.cmb) / least)[200:].mean(), 1, 0.03)


def minkowski(run):
    for found, expected in zip(run.found, run.gaussian, strict=True):
        near(found, expected, 0.05)
    near(len(run.peaks), run.expected_peaks, 0.05)


def wiener(run):
    grid = glesp.Grid("N", 33, 66)
    plan, area = glesp.Plan(grid, 32), np.repeat(grid.rings().weight, 66) * 2 * np.pi / 66
    alm, cl = glesp.simulate(np.ones(33), 2), run.cl[:33]
    near(run.wiener(plan, plan.polmap(alm), area / 20, cl), hp.almxfl(alm, cl / (cl + 20)), 1e-5)
    # With the mask, the sky's own posterior has no slope there.
    alm = hp.map2alm(run.filtered, run.lmax, iter=20)
    misfit = run.seen * (run.data - run.filtered) / 80**2
    pull = hp.map2alm(misfit, run.lmax, iter=0) / hp.nside2pixarea(64)
    near(hp.almxfl(pull, run.cl), alm, 1e-3)
    assert np.corrcoef(run.sky[~run.seen], run.filtered[~run.seen])[0, 1] > 0.4


def lensing(run):
    own, cross = hp.alm2cl(run.truth)[2:], hp.alm2cl(run.truth, run.estimate)[2:]
    for part in (slice(0, 200), slice(200, None)):
        near((cross / own)[part].mean(), 1, 0.03)
        near((hp.alm2cl(run.estimate - run.truth)[2:] / run.noise[2:])[part].mean(), 1, 0.15)


matplotlib.use("agg")
warnings.simplefilter("error", glesp.GlespWarning)
programs = Path(sys.argv[1]).read_text("utf-8").split("```python\n")[1:]
for program, check in zip(programs, [ilc, minkowski, wiener, lensing], strict=True):
    names = {}
    exec(program.split("```")[0], names)
    check(SimpleNamespace(**names))
    assert Path(f"{check.__name__}.png").stat().st_size > 10_000
print("ok")

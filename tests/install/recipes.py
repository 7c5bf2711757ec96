"""Makes the inputs of docs/recipes.md, and checks what its commands wrote."""

import re
import sys
from pathlib import Path

import healpy as hp
import numpy as np
from astropy.io import fits
from pixell import curvedsky, enmap

NSIDE, LMAX = 32, 64
DEGREES = np.arange(LMAX + 1)
POWER = 1e-9 * (DEGREES >= 2) / (DEGREES + 1.0) ** 2


def sky():
    np.random.seed(1)
    return hp.synalm([POWER, POWER / 10, 0 * POWER, 0 * POWER], lmax=LMAX, new=True)


def prepare():
    """A map and a mask with the columns, unit and order of Planck's."""
    cards = {"nest": True, "coord": "G", "dtype": np.float32}
    maps = hp.reorder(hp.alm2map(sky(), NSIDE), r2n=True)
    names = ["I_STOKES", "Q_STOKES", "U_STOKES"]
    hp.write_map("planck.fits", maps, column_names=names, column_units="K_CMB", **cards)
    latitude = hp.pix2ang(NSIDE, np.arange(12 * NSIDE**2), nest=True, lonlat=True)[1]
    hp.write_map("mask.fits", 1.0 * (abs(latitude) > 10), column_names=["TMASK"], **cards)
    enmap.write_map("band.fits", on_band(sky()))
    table = np.c_[np.arange(2, 201), np.tile([1e3, 1, 0, 1, 1e-7, 5e-3, 0], (199, 1))]
    np.savetxt("lenspotentialCls.dat", table, header="L TT EE BB TE PP TP EP")


def on_band(alm):
    shape, wcs = enmap.band_geometry(np.radians([-60, 50]), res=np.radians(2))
    return curvedsky.alm2map(alm, enmap.zeros((3, *shape), wcs), spin=[0, 2])


def assert_close(found, expected, tolerance=1e-5):
    np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance * np.abs(expected).max())


def binned_tt(alm):
    return hp.alm2cl(alm[0])[12:52].reshape(4, 10).mean(1)


def values(name):
    return fits.getdata(name)[0][2]


def check():
    alm = sky()
    smooth = hp.smoothalm(alm.copy(), fwhm=np.radians(5))
    assert_close(hp.read_map("smooth.fits", field=None), hp.alm2map(smooth, NSIDE))
    turned = hp.Rotator(coord="GC").rotate_alm(smooth[0])
    assert_close(hp.read_alm("equatorial-alm.fits"), turned, 1e-4)
    assert_close(np.loadtxt("cl.txt")[:, 1:5].T, hp.alm2cl(alm)[:4])

    # The mask leaves a scatter of some 10% in a bin.
    bands, pure = np.loadtxt("bands.txt"), np.loadtxt("pure.txt")
    dl = hp.alm2cl(alm[0]) * DEGREES * (DEGREES + 1) / (2 * np.pi)
    np.testing.assert_allclose(bands[1:5, 2], dl[12:52].reshape(4, 10).mean(1), rtol=0.25)
    np.testing.assert_allclose(np.loadtxt("band-cl.txt")[1:5, 2], binned_tt(alm), rtol=0.25)
    assert (abs(pure[:4, 4]) < 0.01 * pure[:4, 3]).all()

    positions = np.radians([[95.7844, 184.5575], [147, 209]])
    found = np.loadtxt("values.txt", usecols=2)
    assert_close(found, [direct_sum(alm[0], *position) for position in positions])

    highest = hp.read_map("smooth.fits")[hp.hotspots(hp.read_map("smooth.fits"))[2]]
    assert_close(np.loadtxt("peaks.txt", usecols=2), np.sort(highest)[::-1])

    coarse = hp.ud_grade(hp.read_map("planck.fits"), 8)
    assert_close(hp.read_map("coarse.fits"), coarse, 0.02)
    assert_close(hp.read_alm("g.fits"), alm[1] * (hp.Alm.getlm(LMAX)[0] >= 3))
    assert 0.5 < values("another.fit").std() / values("turned.fit").std() < 2
    for name in ("wide.txt", "tuned.txt"):
        np.testing.assert_allclose(np.loadtxt(name), np.loadtxt("plain.txt"), rtol=1e-4)
    check_python()


def check_python():
    """The recipes in Python give what the commands beside them did."""
    page = (Path(__file__).parents[2] / "docs/recipes.md").read_text("utf-8")
    made = {}
    exec("".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), made)
    assert_close(*(hp.read_map(name, field=None) for name in ("smooth-too.fits", "smooth.fits")))
    assert_close(made["equatorial"], hp.read_alm("equatorial-alm.fits", (1, 2, 3)))
    assert_close([made[name] for name in ("tt", "ee", "bb", "te")], np.loadtxt("cl.txt").T[1:5])
    assert_close(np.vstack([made["bands"], made["errors"]]), np.loadtxt("bands.txt").T[2:])
    assert_close(made["values"], np.loadtxt("values.txt", usecols=(2, 3, 4)).T)
    assert_close(made["sky_alm"], hp.read_alm("sky-alm.fits", (1, 2, 3)))
    assert_close(made["lensed"], made["glesp"].read_maps("lensed-again.fit").maps)
    # Five widths of the beam inside the band, its edges do not show.
    blurred = on_band(hp.smoothalm(sky(), fwhm=np.radians(5)))
    assert_close(enmap.read_map("smooth-band.fits")[:, 13:-13], blurred[:, 13:-13], 1e-2)
    assert_close(made["image"][30, 10], direct_sum(sky()[0], *np.radians([60, 20])))
    assert_close(made["again"], made["alm"][0])
    tt, pp, tp = (hp.alm2cl(*made["four"][pair])[2:] for pair in ([0, 0], [3, 3], [0, 3]))
    assert_close(np.mean(tp / np.sqrt(tt * pp)), 0.5, 0.05)
    assert fits.getdata("slices.fits").names[-1] == "SLICE4"
    assert_close(made["between"], hp.bl2beam(hp.alm2cl(*made["slices"][:2]), np.radians(range(11))))


def direct_sum(alm, theta, phi):
    """The value at the pole, once the direction has been turned there."""
    turned = alm.copy()
    hp.rotate_alm(turned, -phi, -theta, 0)
    return (turned[: LMAX + 1].real * np.sqrt((2 * DEGREES + 1) / (4 * np.pi))).sum()


if __name__ == "__main__":
    {"prepare": prepare, "check": check}[sys.argv[1]]()

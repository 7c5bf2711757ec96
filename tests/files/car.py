"""CAR files by pixell, and what it makes of ours. The argument names a function."""

import sys
import warnings

import healpy
import numpy as np
from astropy.io import fits
from pixell import curvedsky, enmap

LMAX = 40


def sky():
    np.random.seed(1)
    return healpy.synalm(np.outer([1, 1, 1, 0], np.arange(LMAX + 1) > 1), new=True)


def on(geometry):
    return curvedsky.alm2map(sky(), enmap.zeros((3, *geometry[0]), geometry[1]), spin=[0, 2])


def whole(variant, degrees=4.0):
    return on(enmap.fullsky_geometry(res=np.radians(degrees), variant=variant))


def maps():
    fejer, fine = whole("fejer1"), whole("cc", 2.0)
    shifted = fejer.wcs.deepcopy()
    shifted.wcs.crval[0] += 1.3
    offset = fine[:, 30:, 100:].wcs.deepcopy()
    offset.wcs.crpix[1] += 0.3
    return {
        "fejer": fejer,
        "cc": whole("cc"),
        "fine": fine,
        "flipped": fejer[:, ::-1, ::-1],
        "eastwards": whole("cc")[:, :, ::-1],
        "shifted": on((fejer.shape[1:], shifted)),
        "band": fine[:, 14:57],
        "patch": fine[:, 60:30:-1, 70:120],
        "seam": on(enmap.geometry(np.radians([[-20, 200], [10, 150]]), res=np.radians(2))),
        "offset": on(((20, 30), offset)),
    }


def make():
    """Beside each file: theta, phi, T, Q and U of every pixel."""
    healpy.write_alm("alm.fits", sky(), out_dtype=np.float64)
    for name, values in maps().items():
        enmap.write_map(f"{name}.fits", values)
        dec, ra = values.posmap()
        np.stack([np.pi / 2 - dec, ra, *values], axis=-1).tofile(f"{name}.bin")
    values = whole("fejer1")
    header, iau = values.wcs.to_header(), values * np.array([1, 1, -1])[:, None, None]
    stokes = {"CTYPE3": "STOKES", "CRPIX3": 1.0, "CRVAL3": 1.0, "CDELT3": 1.0}
    enmap.write_map("t.fits", values[0], extra={"BUNIT": "uK"})
    enmap.write_map("qu.fits", values[1:])
    enmap.write_map("splits.fits", enmap.enmap([values, 2 * values], values.wcs))
    enmap.write_map("iau.fits", iau, extra={**stokes, "POLCCONV": "IAU"})
    enmap.write_map("stokes.fits", iau, extra=stokes)
    enmap.write_map("mask.fits", (abs(values.posmap()[0]) > 0.3) * enmap.ones(*values[0].geometry))
    packed = fits.CompImageHDU(
        np.array(values), header, compression_type="GZIP_2", quantize_level=0
    )
    packed.writeto("packed.fits")
    for name, cards in {
        "cea": {"CTYPE1": "RA---CEA", "CTYPE2": "DEC--CEA"},
        "oblique": {"CRVAL2": 30.0},
        "uneven": {"CDELT1": -3.7},
        "beyond": {"CRPIX2": 3.0},
        "swapped": {"CTYPE1": "DEC--CAR", "CTYPE2": "RA---CAR"},
    }.items():
        fits.writeto(f"{name}.fits", np.array(values[0]), fits.Header({**header, **cards}))


def assert_close(found, expected, tolerance):
    np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance * np.abs(expected).max())


def check_written():
    warnings.simplefilter("error")
    for name, values in maps().items():
        for convention in ("cosmo", "iau"):
            ours = enmap.read_map(f"{name}-{convention}.fits")
            assert ours.shape == values.shape, name
            pixels = ours.sky2pix(values.posmap(), safe=False)
            assert_close(pixels, np.rint(pixels), 1e-11)
            rows, columns = np.rint(pixels).astype(int)
            assert_close(
                ours[:, rows, columns % round(360 / abs(ours.wcs.wcs.cdelt[0]))], values, 0
            )
            if name in ("fejer", "cc"):
                assert_close(curvedsky.map2alm(ours, lmax=LMAX), sky(), 1e-12)


def check_tools():
    def read_alm(name):
        return healpy.read_alm(name, hdu=(1, 2, 3))

    for name in ("fejer", "cc", "fine", "flipped", "eastwards", "shifted", "iau", "packed"):
        assert_close(read_alm(f"{name}-alm.fits"), sky(), 1e-12)
    # pixell takes the outside as 0 too, and has the same weights on so many rings.
    for name in ("band", "patch"):
        padded = maps()["fine"] * 0
        part = (slice(14, 57), slice(None)) if name == "band" else (slice(31, 61), slice(70, 120))
        padded[:, part[0], part[1]] = maps()["fine"][:, part[0], part[1]]
        assert_close(read_alm(f"{name}-alm.fits"), curvedsky.map2alm(padded, lmax=LMAX), 1e-12)
    assert_close(healpy.read_map("healpix.fits", field=None), healpy.alm2map(sky(), 16), 1e-12)
    assert_close(read_alm("gauss-alm.fits"), sky(), 1e-12)
    assert_close(np.loadtxt("cl.txt")[:, 2:5].T, healpy.alm2cl(sky())[:3, 2:], 1e-10)
    ratio = np.loadtxt("masked.txt")[:, 2:5].mean(0) / healpy.alm2cl(sky())[:3, 2:].mean(1)
    assert_close(ratio, np.ones(3), 0.1)


if __name__ == "__main__":
    globals()[sys.argv[1]]()

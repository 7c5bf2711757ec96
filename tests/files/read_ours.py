"""Reads our files with healpy and astropy, and checks every value."""

import healpy as hp
import numpy as np
from astropy.io import fits
from numpy.testing import assert_array_equal

FIELDS = np.arange(3)[:, None]


def pixels(count: int) -> np.ndarray:
    return 100_000.0 * FIELDS + np.arange(count) + 1


ell, m = hp.Alm.getlm(9)
alm = 1000 * FIELDS + ell + 0.5 - 0.25j * m
assert_array_equal(hp.read_alm("alm_t.fits"), alm[0])
for name in ("alm_teb.fits", "alm_double.fits.gz"):
    assert_array_equal(hp.read_alm(name, hdu=(1, 2, 3)), alm)
    assert fits.getval(name, "MAX-MPOL", 3) == ell.max()

assert_array_equal(hp.read_map("ring.fits", field=None), pixels(12 * 16**2))
assert_array_equal(hp.read_map("nside3.fits"), pixels(108)[0])
assert_array_equal(hp.read_map("nested.fits", field=None, nest=True), pixels(12 * 16**2))
assert_array_equal(hp.read_map("iau.fits", field=None), pixels(12 * 16**2) * [[1], [1], [-1]])
assert fits.getval("ring.fits", "POLCCONV", 1) == "COSMO"
assert fits.getval("iau.fits", "POLCCONV", 1) == "IAU"

for name, signs, width in [("glesp.fits", [1, 1, 1], 4), ("glesp_iau.fits", [1, 1, -1], 8)]:
    with fits.open(name) as file:
        for hdu, sign, expected in zip(file[1:], signs, pixels(62), strict=True):
            x, counts, values = hdu.data[0]
            assert abs(x - np.polynomial.legendre.leggauss(5)[0]).max() <= np.finfo(x.dtype).eps
            assert_array_equal(counts, [10, 14, 14, 14, 10])
            assert_array_equal(values, sign * expected)
            assert values.itemsize == width
            assert hdu.header["POLCCONV"] == ("IAU" if -1 in signs else "COSMO")
assert fits.getval("glesp_iau.fits", "TUNIT3", 1) == "uK 'CMB' END"

assert_array_equal(hp.read_cl("cl.fits"), 100 * np.arange(1, 7)[:, None] + np.arange(7))
assert_array_equal(np.loadtxt("cl.txt").T[1:], hp.read_cl("cl.fits"))
assert fits.getval("cl.fits", "POLNORM", 1) == "CMBFAST"

image, header = fits.getdata("image.fits", header=True)
assert_array_equal(image, np.arange(12).reshape(2, 2, 3))
assert (header["CDELT1"], header["CRVAL1"], header["OBJECT"]) == (-1e-7, 1 / 3, "'" * 34)

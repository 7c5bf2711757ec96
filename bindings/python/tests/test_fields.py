"""Any number of scalar fields, their files, and correlation functions."""

import warnings

import glesp
import healpy as hp
import mpmath
import numpy as np
from astropy.io import fits
from pixell import enmap
from support import Case, sky


def matrix(count, rank, lmax=40):
    """The powers of the fields are many orders apart."""
    mixing = np.random.default_rng(count).normal(size=(count, rank, lmax + 1))
    mixing *= 100.0 ** np.arange(count)[:, None, None]
    return np.einsum("ikl,jkl->ijl", mixing, mixing), mixing


def wigner(ell, a, b, theta):
    """Wigner's own sum."""
    with mpmath.workdps(40 + ell):
        f, half = mpmath.factorial, mpmath.mpf(theta) / 2
        terms = (
            (-1) ** (a - b + s)
            * mpmath.cos(half) ** (2 * ell + b - a - 2 * s)
            * mpmath.sin(half) ** (a - b + 2 * s)
            / (f(ell + b - s) * f(s) * f(a - b + s) * f(ell - a - s))
            for s in range(max(0, b - a), min(ell + b, ell - a) + 1)
        )
        return float(mpmath.sqrt(f(ell + a) * f(ell - a) * f(ell + b) * f(ell - b)) * sum(terms))


class Simulations(Case):
    def test_spectra_scatter_about_the_matrix_as_wisharts_law_says(self):
        cl, _ = matrix(5, 5, 400)
        found = glesp.field_spectra(glesp.simulate_fields(cl, 1))
        power = np.einsum("iil->il", cl)
        variance = (cl**2 + power[:, None] * power) / (2 * np.arange(401) + 1)
        pulls = (found - cl) / np.sqrt(variance)
        self.assertLess(np.abs(pulls.mean(axis=2)).max(), 4 / 20)
        self.assertLess(np.abs(pulls.std(axis=2) - 1).max(), 0.2)

    def test_a_singular_matrix_gives_fields_that_depend_on_one_another(self):
        cl, mixing = matrix(6, 2)
        ell, _ = glesp.alm_lm(40)
        for dtype, tolerance in [(np.float64, 1e-9), (np.float32, 1e-2)]:
            alm = glesp.simulate_fields(cl.astype(dtype), 2)
            sources = np.linalg.solve(mixing[:2, :, ell].transpose(2, 0, 1), alm[:2].T[..., None])
            for field in range(2, 6):
                self.close(
                    alm[field], (mixing[field][:, ell] * sources[..., 0].T).sum(0), tolerance
                )

    def test_a_faint_part_of_its_own_is_kept(self):
        alm = glesp.simulate_fields(np.array([[1, 1], [1, 1 + 1e-12]])[..., None] * np.ones(99), 3)
        self.close(glesp.field_spectra(alm[1:] - alm[:1]).mean(), 1e-12, 0.1)

    def test_fields_may_be_equal_or_without_power(self):
        alm = glesp.simulate_fields(
            np.outer([0, 1, 0, -2], [0, 1, 0, -2])[..., None] * np.ones(9), 3
        )
        self.assertTrue(alm[1].all())
        self.close(alm, np.outer([0, 1, 0, -2], alm[1]))

    def test_one_seed_is_one_sky(self):
        cl, _ = matrix(4, 4, 90)
        alm = glesp.simulate_fields(cl, 5, threads=1)
        same = np.testing.assert_array_equal
        same(glesp.simulate_fields(cl, 5, threads=3), alm)
        same(glesp.simulate_fields(cl[:2, :2], 5), alm[:2])
        same(glesp.simulate_fields(cl, 5, lmax=30), hp.resize_alm(alm, 90, 90, 30, 30))
        ell, m = glesp.alm_lm(90)
        same(glesp.simulate_fields(cl, 5, order="glesp")[:, ell * (ell + 1) // 2 + m], alm)
        self.assertFalse((glesp.simulate_fields(cl, 6) == alm).any())
        self.assertFalse(alm[:, m == 0].imag.any())

    def test_three_fields_are_the_sky_of_simulate(self):
        tt, ee, bb, te = glesp.lcdm(50)[:4]
        cl = np.array([[tt, te, 0 * tt], [te, ee, 0 * tt], [0 * tt, 0 * tt, bb]])
        self.close(glesp.simulate_fields(cl, 7), glesp.simulate(glesp.lcdm(50), 7))

    def test_an_impossible_matrix_is_refused_with_its_l(self):
        for words, square in {
            "not positive": [[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]],
            "powers allow": [[1, 2, 0], [2, 1, 0], [0, 0, 1]],
            "not symmetric": [[1, 0.5, 0], [0, 1, 0], [0, 0, 1]],
            "not negative": np.diag([1, -1, 1]),
            "finite": np.diag([1, np.nan, 1]),
        }.items():
            cl = np.eye(3)[..., None] * np.ones(20)
            cl[..., 17] = square
            self.assertRaisesRegex(
                glesp.GlespError, f"l = 17.*{words}", glesp.simulate_fields, cl, 1
            )


class Products(Case):
    def test_spectra_are_healpys(self):
        alm = np.concatenate([sky(seed=1), sky(seed=2)])
        self.close(glesp.field_spectra(alm), [[hp.alm2cl(a, b) for b in alm] for a in alm])

    def test_the_scalar_product_is_the_integral_over_the_sky(self):
        x, y, grid = sky(seed=1), sky(seed=2), glesp.Grid("N", 17, 34)
        plan, area = glesp.Plan(grid, 16), np.repeat(grid.rings().weight * np.pi / 17, 34)
        each = plan.polmap(x, pol=False) * plan.polmap(y, pol=False) @ area
        self.close(glesp.scalar_product(x, y), each.sum())
        self.close(glesp.scalar_product(x[0], y[0]), each[0])


class Files(Case):
    def test_healpy_and_glesp_read_each_others_columns(self):
        maps = np.random.default_rng(1).normal(size=(7, 192))
        names, path = [f"f{30 * k:03}" for k in range(7)], self.path("a.fits")
        grid = glesp.Grid.healpix(4, numbering="nested")
        glesp.write_fields(path, grid, maps, names, double=True, unit="K", frame="galactic")
        theirs, header = hp.read_map(path, field=None, nest=True, h=True)
        self.close(theirs, maps, 0)
        keys = [dict(header)[key] for key in ("TTYPE7", "TUNIT7", "ORDERING", "COORDSYS")]
        self.assertEqual(keys, ["f180", "K", "RING", "G"])
        hp.write_map(path, maps, column_names=names, dtype=float, overwrite=True)
        read = glesp.Reader(path, "fields").fields()
        self.close(read.maps, maps, 0)
        self.assertEqual(read.names, names)
        read = glesp.Reader(path, "fields", columns=["f090", "F000"]).fields()
        self.close(read.maps, maps[[3, 0]], 0)
        self.close(glesp.read_maps(path, columns="F060").maps, maps[2], 0)

    def test_on_every_kind_of_grid(self):
        shape, wcs = enmap.fullsky_geometry(res=np.pi / 6)
        enmap.write_map(str(car := self.path("car.fits")), enmap.zeros(shape, wcs))
        free = glesp.Grid.from_rings([-0.4, 0.1, 0.5], [3, 4, 5])
        for grid in [glesp.Grid("A", 9, 18), free, glesp.read_maps(car).grid]:
            for names in [["only"], ["Q", "U"], [f"band of {k} GHz" for k in range(400)]]:
                maps = np.random.default_rng(2).normal(size=(len(names), grid.npix))
                glesp.write_fields(path := self.path("b.fits"), grid, maps, names, double=True)
                reader = glesp.Reader(path, "fields")
                self.assertEqual(reader.fields().names, names)
                self.close(reader.fields().maps, maps, 0)
                self.assertEqual(reader.grid(), grid)
        self.assertEqual(enmap.read_map(str(path)).shape, (400, *shape))

    def test_a_file_of_t_q_and_u_gives_the_same_as_fields(self):
        maps, path = np.random.default_rng(3).normal(size=(3, 48)), self.path("c.fits")
        hp.write_map(path, maps, dtype=float)
        fits.setval(path, "POLCCONV", value="IAU", ext=1)
        with warnings.catch_warnings(action="ignore"):
            self.close(glesp.Reader(path, "fields").fields().maps, maps * [[1], [1], [-1]], 0)

    def test_bad_names_are_refused(self):
        grid, path = glesp.Grid.healpix(1), self.path("d.fits")
        for words, names in {"twice": "a,A", "letters": "a,b'", "1 name": "a"}.items():
            with self.assertRaisesRegex(glesp.GlespError, words):
                glesp.write_fields(path, grid, np.ones((2, 12)), names)
        self.assertFalse(path.exists())


class Correlations(Case):
    def test_one_multipole_gives_wigners_function(self):
        theta = np.array([0, 1e-3, 0.4, np.pi / 2, 2.5, np.pi])
        pairs = [
            (0, 0),
            (2, 0),
            (0, 2),
            (2, 2),
            (2, -2),
            (1, 0),
            (0, 1),
            (-1, 2),
            (3, -3),
            (-5, -2),
        ]
        for a, b in [*pairs, (32, 31), (33, -8), (-70, 71), (150, 150)]:
            for ell in (max(abs(a), abs(b)), 190):
                cl = 4 * np.pi / (2 * ell + 1) * (np.arange(200) == ell)
                found = glesp.cl_to_correlation(cl, theta, spin1=a, spin2=b)
                self.close(found, [wigner(ell, a, b, angle) for angle in theta], 1e-11)

    def test_the_generating_function_of_legendres_polynomials(self):
        ell, theta = np.arange(5000), np.linspace(0, np.pi, 101)
        found = glesp.cl_to_correlation(4 * np.pi * 0.99**ell / (2 * ell + 1), theta)
        self.close(found, (0.01**2 + 4 * 0.99 * np.sin(theta / 2) ** 2) ** -0.5)

    def test_polarization_around_a_pole(self):
        """The mean of T at the pole times Q on a ring comes from m = 0 alone."""
        te, theta, ell = glesp.lcdm(30)[3], np.array([0.2, 1.0]), np.arange(31)
        alm = np.zeros((3, 496), complex)
        alm[1, :31] = te * np.sqrt((2 * ell + 1) / (4 * np.pi))
        q = glesp.evaluate(alm, theta, 0 * theta, tolerance=1e-13)[1]
        self.close(-glesp.cl_to_correlation(te, theta, spin1=2), q, 1e-10)

    def test_back_to_the_spectrum(self):
        cl = np.random.default_rng(4).normal(size=61) * (np.arange(61) >= 40)
        gauss = np.arccos(np.polynomial.legendre.leggauss(61)[0])
        for theta in (gauss, np.linspace(0, np.pi, 121), np.pi * (np.arange(122) + 0.5) / 122):
            for spins in ({}, {"spin1": 2, "spin2": -2}, {"spin1": 40, "spin2": 1}):
                xi = glesp.cl_to_correlation(cl, theta, **spins)
                with warnings.catch_warnings(action="error"):
                    self.close(glesp.correlation_to_cl(xi, theta, 60, **spins), cl, 1e-11)
        with self.assertWarnsRegex(glesp.GlespWarning, "approximate"):
            glesp.correlation_to_cl(np.ones(30), np.linspace(0.1, 3, 30), 60)

    def test_degrees_are_refused(self):
        self.assertRaisesRegex(glesp.GlespError, "60", glesp.cl_to_correlation, [1, 1], [0, 60])

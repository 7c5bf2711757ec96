"""Each group of operations, against healpy, astropy or a closed form."""

import pickle

import glesp
import healpy
import numpy as np
from astropy.io import fits
from PIL import Image
from support import Case, directions, sky


class Transforms(Case):
    def test_closed_forms(self):
        grid = glesp.Grid("N", 9, 18)
        theta, phi = directions(grid)
        q = -np.sqrt(15 / (32 * np.pi)) * np.sin(theta) ** 2
        t = -np.sqrt(1.5 / np.pi) * np.sin(theta) * (np.cos(phi) - 2 * np.sin(phi))
        for order in ("healpix", "glesp"):
            alm = np.zeros((3, glesp.nalm(4)), complex)
            alm[0, glesp.alm_index(1, 1, 4, order=order)] = 1 + 2j
            alm[1:, glesp.alm_index(2, 0, 4, order=order)] = 1, 3
            plan = glesp.Plan(grid, 4, order=order)
            self.assertEqual((plan.order, plan.lmax, plan.nalm), (order, 4, 15))
            self.close(plan.polmap(alm), [t, q, 3 * q])
            self.close(plan.polmap(alm[0]), t)
            self.close(plan.polalm([t, q, 3 * q]), alm)
            self.close(glesp.Plan(grid, 4, order=order, iau=True).polmap(alm[1:]), [q, -3 * q])

    def test_healpy_takes_results_as_they_are(self):
        alm, plan = sky(), glesp.Plan(glesp.Grid.healpix(16), 16)
        maps = healpy.alm2map(alm, 16)
        self.close(plan.polmap(alm), maps)
        self.close(plan.polalm(maps), alm, 1e-10)
        self.close(plan.polalm(maps, iterations=2), healpy.map2alm(maps, lmax=16, iter=2))
        nested = glesp.Plan(glesp.Grid.healpix(16, numbering="nested"), 16)
        self.close(nested.polmap(alm), healpy.reorder(maps, r2n=True))
        self.close(glesp.spectra(alm), healpy.alm2cl(alm)[[0, 1, 2, 3, 5, 4]])
        self.close(glesp.spectra(alm[0]), healpy.alm2cl(alm[0]))

    def test_a_plan_for_single_precision_stays_one_in_a_pickle(self):
        plain = glesp.Plan(glesp.Grid("N", 701, 1440), 700)
        tuned = pickle.loads(pickle.dumps(plain.tune_single()))
        alm = np.exp(1j * np.arange(plain.nalm) ** 2.0).astype(np.complex64)
        found, expected = tuned.polmap(alm), plain.polmap(alm.astype(complex))
        self.assertEqual(found.dtype, np.float32)
        self.assertTrue(1e-7 < np.linalg.norm(found - expected) / np.linalg.norm(expected) < 1e-6)

    def test_a_tuned_plan_outlives_the_first(self):
        with glesp.Plan(glesp.Grid.healpix(8), 16) as plan:
            tuned = pickle.dumps(plan.tune())
        self.close(pickle.loads(tuned).polmap(sky()), healpy.alm2map(sky(), 8))

    def test_batches(self):
        plan = glesp.Plan(glesp.Grid("A", 33, 66), 16)
        skies = np.stack([sky(seed=1), sky(seed=2)], axis=1)
        maps = plan.polmap_batch(skies)
        self.close(maps[:, 1], plan.polmap(skies[:, 1]))
        self.close(plan.polalm_batch(maps[0]).alm, skies[0])


class Points(Case):
    def test_spin_and_gradients(self):
        alm, plan = sky(8), glesp.Plan(glesp.Grid.healpix(4), 8)
        self.close(plan.spin_map(1, alm[1], alm[2]), healpy.alm2map_spin(alm[1:], 4, 1, 8))
        self.close(plan.gradient(alm[0]), healpy.alm2map_der1(alm[0], 4)[1:])

    def test_values_at_points_and_lensing(self):
        alm, grid = sky(8), glesp.Grid.healpix(4)
        theta, phi = directions(grid)
        self.close(glesp.evaluate(alm, theta, phi, tolerance=1e-12), healpy.alm2map(alm, 4), 1e-11)
        z = np.array([0, np.sqrt(4 * np.pi / 3), 0])
        self.close(glesp.Plan(grid, 1).lens(z, 0.1 * z), np.cos(theta - 0.1 * np.sin(theta)), 1e-7)


class CutSky(Case):
    def test_coupling(self):
        m00 = glesp.coupling(2, [0, 1]).m00
        self.close([m00[0, 1], m00[1, 0]], [3 / (4 * np.pi), 1 / (4 * np.pi)])
        self.assertRaisesRegex(glesp.ArgumentError, "width", glesp.bin_edges, 9, 0)

    def test_a_fit_is_in_healpys_order(self):
        alm = sky(3)[0]
        self.close(glesp.Grid.healpix(4).remove_multipoles(healpy.alm2map(alm, 4), 3).alm, alm)

    def test_an_estimator_keeps_its_mask(self):
        alm, grid = sky(9), glesp.Grid("N", 19, 38)
        mask = np.ones(grid.npix)
        estimator = glesp.Estimator(grid, 9, glesp.bin_edges(9, 4), mask, beam2_t=np.ones(10))
        mask[:100] = 0
        found = pickle.loads(pickle.dumps(estimator)).estimate(glesp.Plan(grid, 9).polmap(alm))
        self.close(found.bands, glesp.spectra(alm)[:, 2:].reshape(6, 2, 4).mean(axis=2))


class Coefficients(Case):
    def test_rotation(self):
        alm = sky()
        turned = glesp.rotate(alm, 0.1, 0.7, -0.4)
        healpy.rotate_alm(alm, 0.1, 0.7, -0.4)
        self.close(turned, alm)
        by_angles = glesp.rotate(alm, *glesp.frame_angles("galactic", "ecliptic"))
        self.close(glesp.change_frame(alm, "galactic", "ecliptic"), by_angles)

    def test_beams(self):
        alm, beam = sky(), healpy.gauss_beam(np.radians(5), 16, pol=True)
        self.close(glesp.gaussian_beam(300, 16), beam.T[:2])
        expected = [healpy.almxfl(field, beam[:, k]) for k, field in enumerate(alm)]
        self.close(glesp.smooth(alm, 300), expected)
        self.close(glesp.convolve(alm, beam[:, 0], beam_p=beam[:, 1]), expected)
        self.close(glesp.copy_alm(alm[0], new_lmax=4), healpy.resize_alm(alm[0], 16, 16, 4, 4))


class Pixels(Case):
    def test_look_up(self):
        grid, theta, phi = glesp.Grid.healpix(8), [0.1, 1.3, 3.0], [6.0, 0.2, 2.5]
        pixels = grid.angles_to_pixels(theta, phi)
        self.assertEqual(list(pixels), list(healpy.ang2pix(8, theta, phi)))
        self.close(grid.pixels_to_angles(pixels), healpy.pix2ang(8, pixels))
        self.close(grid.pixel_areas(5), [healpy.nside2pixarea(8)])

    def test_statistics_zones_and_masks(self):
        grid = glesp.Grid("N", 8, 16)
        z = np.cos(directions(grid).theta)
        found = grid.map_statistics(z + 2)
        sigma = np.sqrt(np.average(z**2, weights=grid.pixel_areas(np.arange(128))))
        self.close([found.mean, found.sigma, found.area], [2, sigma, 4 * np.pi])
        self.assertEqual((z[found.argmax], found.nkept), (z.max(), 128))
        north, inside = grid.fill_circle(np.ones(128), np.pi / 2, 0, np.pi / 2, outside=True)
        self.assertEqual((list(north), inside), (list(z > 0), 64))
        self.close(glesp.apply_mask(z, z > 0, fill=-1).map, np.where(z > 0, z, -1))
        self.close(grid.remove_mean(z + 2).map, z)

    def test_images_have_rows_first(self):
        grid = glesp.Grid("N", 180, 360)
        patch = grid.cut_patch(np.cos(directions(grid).theta), 0, 0, 0.3, 3)
        self.close(patch[:, 1], np.array([-0.1, 0, 0.1]) / np.hypot(1, 0.1), 1e-3)


class Files(Case):
    def test_healpix_maps(self):
        path, maps = self.path("maps.fits"), healpy.alm2map(sky(), 8)
        healpy.write_map(path, maps, dtype=float, column_units="K")
        grid, found = glesp.read_maps(path)
        self.assertEqual((grid, glesp.file_unit(path)), (glesp.Grid.healpix(8), "K"))
        self.close(found, maps, 0)
        glesp.write_maps(path, grid, 2 * maps, double=True)
        self.close(healpy.read_map(path, None), 2 * maps, 0)
        self.assertEqual(glesp.read_maps(path, dtype="f4").maps.dtype, np.float32)
        self.close(glesp.read_chosen_maps(path, columns="2,3").maps, 2 * maps[1:], 0)
        # astropy gives big-endian columns that are strided.
        columns = fits.getdata(path, memmap=False)
        self.close(grid.map_statistics(columns.field(0).ravel()).max, 2 * maps[0].max(), 0)

    def test_coefficients_and_spectra(self):
        path, alm = self.path("alm.fits"), sky()
        glesp.write_alm(path, alm, double=True)
        self.close(healpy.read_alm(path, (1, 2, 3)), alm, 0)
        self.close(glesp.read_alm(path), alm, 0)
        table = self.path("cl.txt")
        table.write_text("2 6 12\n")
        with self.assertWarnsRegex(glesp.GlespWarning, "no header"):
            cl = glesp.read_spectra(table, form="dl", columns="l,EE,TT")
        self.close(cl[:, 2], [4 * np.pi, 2 * np.pi])

    def test_pictures(self):
        path, grid = self.path("sky.png"), glesp.Grid("N", 8, 16)
        glesp.draw_maps(path, grid, np.arange(128), width=320, palette="grey", graticule=True)
        with Image.open(path) as picture:
            red, _, blue = np.asarray(picture.convert("RGB")).T
        self.assertEqual(len(red), 320)
        self.assertTrue((red == blue).all())

"""Projections, and the views in matplotlib."""

import sys
import warnings
from unittest import mock

import astropy.units as u
import glesp
import healpy as hp
import numpy as np
from matplotlib.figure import Figure
from support import Case

GRID = glesp.Grid.healpix(8)
NUMBERS = np.arange(GRID.npix, dtype=float)


class Projections(Case):
    def test_each_pixel_shows_the_direction_that_healpy_gives_it(self):
        turned = {"lon": 1.0, "lat": -0.4}
        rot = np.degrees([1.0, -0.4])
        theirs = hp.projector
        for name, projector, view, half in [
            ("mollweide", theirs.MollweideProj(), {}, 2),
            ("mollweide", theirs.MollweideProj(rot=rot), turned, 2),
            ("gnomonic", theirs.GnomonicProj(rot=rot), {**turned, "side": 1.0}, 0.5),
            ("orthographic", theirs.OrthographicProj(rot=rot, half_sky=True), turned, 2),
            ("cartesian", theirs.CartesianProj(rot=rot), turned, 180),
        ]:
            found = GRID.project(NUMBERS, projection=name, ncolumn=40, **view)
            x, y = np.meshgrid(
                (np.arange(40) - 19.5) * half / 20, (np.arange(20) - 9.5) * half / 20
            )
            seen = np.isfinite(found.image)
            self.assertEqual(seen.sum(), {"mollweide": 632, "orthographic": 316}.get(name, 800))
            expected = np.array(projector.xy2vec(x[seen], y[seen]))
            self.close(hp.ang2vec(found.theta[seen], found.phi[seen]).T, expected, 1e-9)
            self.close(found.image[seen], hp.ang2pix(8, found.theta[seen], found.phi[seen]), 0)


class Views(Case):
    def setUp(self):
        self.figure = Figure()
        self.ax = self.figure.subplots()

    def colour(self, x, y):
        """Of the drawn figure, at a point of the axes."""
        from matplotlib.backends.backend_agg import FigureCanvasAgg

        canvas = FigureCanvasAgg(self.figure)
        canvas.draw()
        column, row = self.ax.transData.transform((x, y)).astype(int)
        return list(np.asarray(canvas.buffer_rgba())[-row, column, :3])

    def test_east_is_left_and_missing_pixels_are_grey(self):
        values = np.zeros(GRID.npix)
        values[GRID.query_disc(1.0, 1.0, 0.4)] = 1
        values[GRID.query_disc(2.0, -1.0, 0.4)] = hp.UNSEEN
        image = glesp.mollview(GRID, values * u.uK, self.ax, cmap="gray_r", graticule=False)
        self.assertEqual(image.get_clim(), (0, 1))
        self.assertEqual(image.colorbar.ax.get_xlabel(), "uK")
        self.assertTrue(image.get_array().mask[0, 0])
        self.assertEqual(image.get_array()[290, 290], 1)
        self.assertEqual([self.colour(52, 39), self.colour(-52, -30)], [[0] * 3, [153] * 3])
        self.assertTrue(self.ax.xaxis_inverted() and not self.ax.collections)

    def test_a_masked_array_and_a_graticule(self):
        image = glesp.mollview(GRID, np.ma.masked_greater(NUMBERS, 100), self.ax, title="North")
        self.assertEqual((image.get_array().max(), self.ax.get_title()), (100, "North"))
        self.assertEqual(len(self.ax.collections), 1 + 6)

    def test_a_patch_has_axes_in_degrees(self):
        for lat in (0.3, np.pi / 2):
            with warnings.catch_warnings(action="error"):
                image = glesp.gnomview(GRID, NUMBERS, 2.0, lat, 10 * u.deg, self.ax, size=51)
            self.close(image.get_extent(), [5, -5, -5, 5])
            # The lower left corner is to the south-east.
            corner = hp.projector.GnomonicProj(rot=np.degrees([2.0, lat])).xy2vec(-0.0855, -0.0855)
            self.assertEqual(image.get_array()[0, 0], hp.vec2pix(8, *corner))

    def test_refusals(self):
        self.assertRaisesRegex(glesp.GlespError, "several", glesp.mollview, GRID, [NUMBERS] * 3)
        self.assertRaisesRegex(
            glesp.GlespError, "latitude", glesp.gnomview, GRID, NUMBERS, 0, 30, 1
        )
        with mock.patch.dict(sys.modules, matplotlib=None):
            self.assertRaisesRegex(ImportError, "pip install", glesp.mollview, GRID, NUMBERS)

"""Neighbours, discs, polygons and extrema: healpy's on HEALPix, and by brute force elsewhere."""

import itertools

import glesp
import healpy as hp
import numpy as np
from support import Case, directions

HEALPIX = [(1, False), (1, True), (2, True), (3, False), (6, False), (16, False), (16, True)]


def healpix(nside, nest):
    return glesp.Grid.healpix(nside, numbering="nested" if nest else "ring")


def other_grids():
    """With rings of many lengths, on the poles, out of order, turned, and short of the poles."""
    poles = np.pi * np.arange(7) / 6
    return [
        glesp.Grid("N", 6, 12),
        glesp.Grid("A", 13, 26, nmin=1),
        glesp.Grid.from_colatitudes(poles, [8] * 7),
        glesp.Grid.from_colatitudes(poles, [1, 2, 7, 12, 5, 3, 1], phi0=np.linspace(-7, 7, 7)),
        glesp.Grid.from_colatitudes([1.0, 1.4, 1.2, 0.8], [9, 6, 12, 9], phi0=[0.3, 0, 0.1, 6]),
    ]


def vectors(grid):
    return hp.ang2vec(*directions(grid))


def random_directions(rng, count):
    return np.arccos(rng.uniform(-1, 1, count)), rng.uniform(-7, 7, count)


def random_polygon(rng):
    """Vertices on a circle are convex."""
    (theta,), (phi,) = random_directions(rng, 1)
    turns = np.sort(rng.permutation(24)[: rng.integers(3, 8)]) * np.pi / 12 + rng.uniform()
    about_pole = hp.ang2vec(np.full(len(turns), rng.uniform(0.05, 1.4)), turns)
    return (about_pole @ hp.Rotator(rot=[phi, theta, 0], deg=False).mat)[:: rng.choice([1, -1])]


class OnHealpix(Case):
    def test_neighbours(self):
        for nside, nest in HEALPIX:
            grid = healpix(nside, nest)
            for pixel in range(grid.npix):
                theirs = hp.get_all_neighbours(nside, pixel, nest=nest)
                self.assertEqual(list(grid.neighbours(pixel)), list(theirs[theirs >= 0]))

    def test_numbers_beyond_32_bits(self):
        nside, rng = 2**14, np.random.default_rng(1)
        for nest in (False, True):
            grid = healpix(nside, nest)
            for pixel in [0, grid.npix - 1, *rng.integers(grid.npix, size=50)]:
                theirs = hp.get_all_neighbours(nside, pixel, nest=nest)
                self.assertEqual(list(grid.neighbours(pixel)), list(theirs[theirs >= 0]))
            theirs = hp.query_disc(nside, hp.ang2vec(3.0, 0.0), 0.002, nest=nest)
            self.assertEqual(list(grid.query_disc(3.0, 0.0, 0.002)), list(theirs))

    def test_discs(self):
        rng = np.random.default_rng(2)
        for nside, nest in [*HEALPIX, (128, True)]:
            grid = healpix(nside, nest)
            centres = [*zip(*random_directions(rng, 12), strict=True), (0, 0), (np.pi, 1), (1, 0)]
            for (theta, phi), radius in itertools.product(centres, [0.01, 0.3, 1.5, 2.9, np.pi]):
                theirs = hp.query_disc(nside, hp.ang2vec(theta, phi), radius, nest=nest)
                self.assertEqual(list(grid.query_disc(theta, phi, radius)), list(theirs))

    def test_polygons(self):
        rng = np.random.default_rng(3)
        for (nside, nest), _ in itertools.product(HEALPIX, range(40)):
            vertices = random_polygon(rng)
            found = healpix(nside, nest).query_polygon(*hp.vec2ang(vertices))
            self.assertEqual(list(found), list(hp.query_polygon(nside, vertices, nest=nest)))

    def test_extrema(self):
        rng = np.random.default_rng(4)
        for nside, gaps in itertools.product([1, 4, 32], [0, 0.2]):
            values = rng.normal(size=12 * nside**2)
            values[rng.uniform(size=values.size) < gaps] = hp.UNSEEN
            _, minima, maxima = hp.hotspots(values)
            found = healpix(nside, False).extrema(values)
            self.assertEqual([list(found.maxima), list(found.minima)], [list(maxima), list(minima)])
            found = healpix(nside, True).extrema(hp.reorder(values, r2n=True).astype(np.float32))
            self.assertEqual(list(found.maxima), sorted(hp.ring2nest(nside, maxima)))
            self.assertEqual(list(found.minima), sorted(hp.ring2nest(nside, minima)))


class OnOtherGrids(Case):
    def test_neighbours_are_mutual_and_no_pixel_is_its_own(self):
        for grid in other_grids():
            lists = [list(grid.neighbours(pixel)) for pixel in range(grid.npix)]
            pairs = {(a, b) for a, found in enumerate(lists) for b in found}
            self.assertEqual(pairs, {(b, a) for a, b in pairs if a != b})
            self.assertEqual(lists, [sorted(set(found)) for found in lists])

    def test_a_small_step_stays_among_the_neighbours(self):
        rng = np.random.default_rng(5)
        for grid in other_grids()[:4]:
            start = hp.ang2vec(*random_directions(rng, 20000))
            start[:2000] = [0, 0, 1] * rng.choice([1, -1], (2000, 1))
            ends = [start + 0.002 * rng.uniform(-1, 1, start.shape) for _ in range(2)]
            steps = zip(*(grid.angles_to_pixels(*hp.vec2ang(end)) for end in ends), strict=True)
            for a, b in set(steps):
                self.assertTrue(a == b or b in grid.neighbours(a), (grid, a, b))

    def test_neighbours_across_longitude_0_and_at_a_pole(self):
        grid = glesp.Grid("N", 6, 12)
        self.assertEqual(list(grid.neighbours(24)), [12, 13, 23, 25, 35, 36, 37, 47])
        self.assertEqual(list(grid.neighbours(0)), [*range(1, 14), 23])

    def test_discs_and_polygons_hold_the_centres_within_them(self):
        rng = np.random.default_rng(6)
        for grid, _ in itertools.product(other_grids(), range(60)):
            (theta,), (phi,), radius = *random_directions(rng, 1), rng.uniform(0, np.pi)
            within = vectors(grid) @ hp.ang2vec(theta, phi) > np.cos(radius)
            self.assertEqual(list(grid.query_disc(theta, phi, radius)), list(*np.nonzero(within)))
            vertices = random_polygon(rng)
            normals = np.cross(vertices, np.roll(vertices, -1, axis=0))
            within = (vectors(grid) @ normals.T * (normals @ vertices.sum(axis=0)) > 0).all(axis=1)
            found = grid.query_polygon(*hp.vec2ang(vertices))
            self.assertEqual(list(found), list(*np.nonzero(within)))

    def test_a_disc_without_radius_has_the_pixel_at_its_centre(self):
        grid = glesp.Grid("A", 13, 26)
        for pixel, (theta, phi) in enumerate(zip(*directions(grid), strict=True)):
            self.assertEqual(list(grid.query_disc(theta, phi, 0)), [pixel])

    def test_extrema_stand_out_from_the_neighbours(self):
        rng = np.random.default_rng(7)
        for grid in [*other_grids(), healpix(4, False), healpix(4, True)]:
            # Rounding makes ties.
            values = rng.normal(size=grid.npix).round(1)
            values[rng.uniform(size=grid.npix) < 0.1] = np.nan
            known = np.flatnonzero(np.isfinite(values))
            for sign, found in zip((1, -1), grid.extrema(values), strict=True):
                beaten = [
                    (sign * (values[grid.neighbours(p)] - values[p]) >= 0).any() for p in known
                ]
                self.assertEqual(list(found), list(known[~np.array(beaten)]))

    def test_a_peak_on_a_pole_counts_once(self):
        grid = other_grids()[2]
        found = grid.extrema(np.cos(directions(grid)[0]))
        self.assertEqual([list(found.maxima), list(found.minima)], [[0], [48]])


class Refusals(Case):
    def test_each_names_its_cause(self):
        grid = glesp.Grid.healpix(2)
        for words, call in {
            "pixel is 48": lambda: grid.neighbours(48),
            "pixel is -1": lambda: grid.neighbours(-1),
            "45": lambda: grid.query_disc(45, 0, 0.1),
            "radius is 5": lambda: grid.query_disc(1, 0, 5),
            "vertex 2 of 3": lambda: grid.query_polygon([1, -1, 2], [0, 1, 2]),
            "not convex": lambda: grid.query_polygon([1, 1, 2, 2], [0, 1, 0, 1]),
            "one great circle": lambda: grid.query_polygon([1, 1.5, 2], [1, 1, 1]),
        }.items():
            self.assertRaisesRegex(glesp.GlespError, words, call)

"""Masked spectra of skies that healpy and numpy draw: noise, covariance, and the checks."""

import pickle
import warnings

import glesp
import healpy
import numpy as np
from PIL import Image
from support import Case

NSIDE, LMAX = 16, 31
GRID, EDGES = glesp.Grid.healpix(NSIDE), [2, 12, 22, 32]
X, Y, Z = healpy.pix2vec(NSIDE, np.arange(GRID.npix))
AREA, ELL = 4 * np.pi / GRID.npix, np.arange(LMAX + 1)
ROUGH = (abs(Z) > 0.25) * (np.random.default_rng(0).random(GRID.npix) > 0.1) * 1.0
SMOOTH = GRID.apodize(1.0 * (abs(Z + 0.2 * X) > 0.3), np.radians(25), shape="c1")
LEVELS = np.array([4, 1, 0.3, 1.2, 0, 0])
FLAT = np.outer(LEVELS, ELL >= 2)
VARIANCES = np.array([2 + 30 * X**4, 0.2 + 3 * Y**2, 0.5 + 2 * Z**2]) / AREA


def draw(cl, seed, **options):
    np.random.seed(seed)
    return healpy.synfast(list(cl[:4]), NSIDE, lmax=cl.shape[1] - 1, new=True, **options)


def white(seed, variances=1 / AREA):
    return np.random.default_rng(seed).normal(size=(3, GRID.npix)) * np.sqrt(variances)


def said(call):
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        call()
    return " ".join(str(note.message) for note in notes)


def quietly(call):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return call()


def estimator(mask, **options):
    return quietly(lambda: glesp.Estimator(GRID, LMAX, EDGES, mask, iterations=0, **options))


def trials(measure, count):
    return quietly(lambda: np.array([measure(seed).bands for seed in range(count)]))


def bars(covariance):
    return np.sqrt(np.einsum("aiai->ai", covariance))


class Noise(Case):
    def assert_mean(self, found, expected):
        sigmas = (found.mean(0) - expected) / found.std(0) * np.sqrt(len(found))
        self.assertLess(abs(sigmas).max(), 4, sigmas)

    def test_white_noise_goes_whatever_the_length_of_its_array(self):
        cases = [(ROUGH, {}), (SMOOTH, {"pure_b": True})]
        for mask, options in [*cases, (SMOOTH, {"pure_b": True, "beyond_edge": True})]:
            short, long = (estimator(mask, noise=np.ones((3, n)), **options) for n in (32, 200))
            self.assert_mean(trials(lambda seed, e=short: e.estimate(white(seed)), 300), 0)
            self.close(*(quietly(lambda e=e: e.estimate(white(1)).bands) for e in (short, long)))

    def test_noise_that_ends_with_a_zero_has_no_tail(self):
        ended = estimator(ROUGH, noise=np.pad(FLAT, [(0, 0), (0, 1)]))
        plain, sky = estimator(ROUGH), draw(FLAT, 1)
        taken = plain.estimate(sky).bands - ended.estimate(sky).bands
        self.close(taken, np.outer(LEVELS, [1, 1, 1]), 1e-10)

    def test_uneven_noise_and_two_masks_leave_the_sky(self):
        variances = {"variance_t": VARIANCES[0], "variance_p": VARIANCES[1:].mean(0)}
        for pure_b in (False, True):
            both = estimator(ROUGH, mask_p=SMOOTH, pure_b=pure_b, **variances)
            found = trials(lambda s, e=both: e.estimate(draw(FLAT, s) + white(s, VARIANCES)), 300)
            self.assert_mean(found, LEVELS[:, None])

    def test_pixels_of_unequal_area_count_by_their_variance(self):
        grid = glesp.Grid("N", 33, 66)
        mask = 1.0 * (np.random.default_rng(1).random(grid.npix) > 0.3)
        even = glesp.Estimator(grid, 16, [2, 9, 17], mask, variance_t=np.ones(grid.npix))
        noise = np.random.default_rng(2).normal(size=(500, grid.npix))
        self.assert_mean(trials(lambda seed: even.estimate(noise[seed]), 500)[:, 0], 0)

    def test_a_variance_must_be_valid_where_the_mask_keeps_it(self):
        estimator(ROUGH, variance_t=np.where(ROUGH, 1, np.inf))
        for bad in (-1, np.nan):
            with self.assertRaisesRegex(ValueError, "variance of Q and U is .* in pixel"):
                estimator(ROUGH, variance_p=np.where(Z > 0.9, bad, 1))

    def test_the_old_name_of_noise_stays(self):
        old, sky = estimator(ROUGH, cl=FLAT), draw(FLAT, 1)
        new = pickle.loads(pickle.dumps(estimator(ROUGH, noise=FLAT)))
        self.close(old.estimate(sky).bands, new.estimate(sky).bands, 0)


class Masks(Case):
    def test_each_field_is_seen_through_its_own_mask(self):
        sky = draw(FLAT, 1)
        found = estimator(ROUGH, mask_p=SMOOTH).estimate(sky).bands
        self.close(found[0], estimator(ROUGH).estimate(sky).bands[0])
        self.close(found[[1, 2, 5]], estimator(SMOOTH).estimate(sky).bands[[1, 2, 5]])
        self.close(found[3:5], estimator(ROUGH, mask2=SMOOTH).estimate(sky).bands[3:5])
        with self.assertRaisesRegex(ValueError, "mask of Q and U keep no pixel in common"):
            estimator(1.0 * (Z > 0), mask_p=1.0 * (Z < 0))

    def test_own_pseudo_spectra_give_the_same_bands(self):
        sky, masked = draw(FLAT, 1), estimator(ROUGH, mask_p=SMOOTH, noise=FLAT / 9)
        pseudo = healpy.anafast(sky * [ROUGH, SMOOTH, SMOOTH], lmax=LMAX, iter=0)
        self.close(masked.decouple(pseudo[[0, 1, 2, 3, 5, 4]]), masked.estimate(sky).bands, 1e-10)
        with self.assertRaisesRegex(ValueError, "both"):
            masked.decouple(pseudo[:2])

    def test_rounding_is_no_weight(self):
        sharp = 1.0 * (abs(Z) > 0.3)
        for low in (-7e-15, 6e-8, -6e-8):
            rounded = np.where(sharp, 1, low)
            self.close(GRID.apodize(rounded, 0.3), GRID.apodize(sharp, 0.3), 0)
            holed = np.where(sharp, draw(FLAT, 1), np.nan)
            self.close(*(estimator(mask).estimate(holed).bands for mask in (rounded, sharp)), 0)
        self.close(GRID.apodize(1e-20 * sharp, 0.3), 1e-20 * GRID.apodize(sharp, 0.3))
        self.assertIn("narrower than a pixel", said(lambda: GRID.apodize(sharp, 0.02)))
        self.assertEqual(said(lambda: GRID.apodize(sharp, 0.3)), "")

    def test_pure_b_is_judged_by_its_leakage_and_gains_from_beyond_the_edge(self):
        grid = glesp.Grid.healpix(32)
        band = 1.0 * (abs(healpy.pix2vec(32, np.arange(grid.npix))[2]) > 0.34)
        cl = glesp.lcdm(60) * np.array([0, 1, 0, 0])[:, None]
        sky = glesp.Plan(grid, 60).polmap(glesp.simulate(cl, 5))

        def judged(mask, **options):
            made = []
            given = (grid, 64, glesp.bin_edges(64, 10), mask)
            note = said(lambda: made.append(glesp.Estimator(*given, pure_b=True, **options)))
            return note, abs(quietly(lambda: made[0].estimate(sky).bands[2])).max() / 2e-6

        tapered = grid.apodize(band, np.radians(20))
        for mask in (tapered, band * np.random.default_rng(2).uniform(0.3, 1, grid.npix)):
            note, leakage = judged(mask)
            self.assertRegex(note, "leaks .* times its lensing BB.*C1")
            self.assertGreater(leakage, 1)
        note, leakage = judged(tapered, beyond_edge=True)
        self.assertLess(leakage, judged(tapered)[1] / 10)
        note, leakage = judged(grid.apodize(band, np.radians(30), shape="c1"))
        self.assertEqual((note, leakage < 1), ("", True))
        with self.assertRaisesRegex(ValueError, "only pure B"):
            estimator(ROUGH, beyond_edge=True)


class Covariance(Case):
    def assert_chi_square(self, covariance, found, skies):
        """The inverse of a sampled covariance is too large by Hartlap's factor."""
        size, residuals = found[0].size, (found - found.mean(0)).reshape(len(found), -1)
        inverse = np.linalg.inv(covariance.reshape(size, size)) * (skies - size - 2) / (skies - 1)
        each = np.einsum("si,ij,sj", residuals, inverse, residuals) / residuals.size
        self.assertAlmostEqual(each, 1, delta=0.07)

    def test_the_whole_sky_has_the_covariance_of_wick(self):
        grid = glesp.Grid("N", 21, 42)
        whole = glesp.Estimator(grid, 10, [2, 6, 11], np.ones(grid.npix))
        sky = np.array([[4, 1.2, 0.2], [1.2, 1, 0.1], [0.2, 0.1, 0.3]])
        pairs = [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)]
        wick = [[sky[a, c] * sky[b, d] + sky[a, d] * sky[b, c] for c, d in pairs] for a, b in pairs]
        modes = [np.mean(1 / (2 * ell + 1)) / len(ell) for ell in (ELL[2:6], ELL[6:11])]
        cl = np.outer([sky[pair] for pair in pairs], ELL[:11] >= 2)
        self.close(whole.covariance(cl), np.einsum("ab,ij->aibj", wick, np.diag(modes)), 1e-10)
        self.assertLess(bars(whole.covariance(cl[:2]))[2].max(), 1e-12)

    def test_simulated_skies_give_a_chi_square_of_one(self):
        beam, red = healpy.gauss_beam(0.05, LMAX), FLAT * 20 / (1 + ELL) ** 2
        pure = estimator(
            ROUGH,
            mask_p=SMOOTH,
            pure_b=True,
            beam_t=beam,
            noise=np.pad(red, [(0, 0), (0, 1)]),
            variance_t=VARIANCES[0],
            variance_p=VARIANCES[1],
        )

        def measure(seed):
            noise = draw(red, 9999 - seed) + white(seed, VARIANCES[[0, 1, 1]])
            return pure.estimate(draw(FLAT * beam**2, seed) + noise)

        self.assert_chi_square(
            pure.covariance(FLAT, skies=1000, seed=3), trials(measure, 400), 1000
        )

    def test_two_maps_have_noise_of_their_own(self):
        cross, ones = estimator(SMOOTH), np.outer([1, 1, 1, 0, 0, 0], np.ones(LMAX + 1))

        def measure(seed):
            sky = draw(FLAT, seed)
            return cross.estimate_cross(sky + white(seed), sky + 2 * white(9999 - seed))

        found, noise = trials(measure, 400), {"own_noise1": ones, "own_noise2": 4 * ones}
        self.assert_chi_square(cross.covariance(FLAT, skies=1000, **noise), found, 1000)
        self.assertLess(abs(bars(cross.covariance(FLAT, **noise)) / found.std(0) - 1).max(), 0.2)

    def test_the_formula_follows_uneven_noise(self):
        variance = (0.1 + 200 * X**16) / AREA
        uneven = estimator(SMOOTH, mask_p=ROUGH, variance_t=variance, variance_p=variance)
        ratios = bars(uneven.covariance(FLAT)) / bars(uneven.covariance(FLAT, skies=1500))
        self.assertLess(abs(ratios - 1).max(), 0.2, ratios)

    def test_a_seed_gives_the_same_bits_on_any_number_of_threads(self):
        one, three = (estimator(ROUGH, noise=FLAT, threads=count) for count in (1, 3))
        self.close(one.covariance(FLAT, skies=20), three.covariance(FLAT, skies=20), 0)
        self.assertTrue(
            (one.covariance(FLAT, skies=20, seed=2) != one.covariance(FLAT, skies=20)).all()
        )
        self.assertIn("no inverse", said(lambda: one.covariance(FLAT, skies=18)))

    def test_what_has_no_covariance_is_refused(self):
        for cl, skies, cause in [
            (-FLAT, 0, "not negative"),
            (FLAT, 1, "at least 2"),
            (1e200 * FLAT, 0, "variance of TT"),
            (1e200 * FLAT, 20, "variance of TT"),
        ]:
            with self.assertRaisesRegex(ValueError, cause):
                estimator(ROUGH).covariance(cl, skies=skies)


class Checks(Case):
    def test_clean_skies_get_no_note(self):
        for mask in (ROUGH, SMOOTH, np.ones(GRID.npix), 1.0 * (X > 0.7)):
            plain, noisy = estimator(mask), estimator(mask, variance_t=VARIANCES[0])
            for seed in range(20):
                sky = draw(FLAT / (1 + ELL) ** (seed % 3), seed)
                self.assertEqual(said(lambda e=plain, s=sky: e.estimate(s)), "")
                sky = sky[0] + white(seed, VARIANCES)[0]
                self.assertEqual(said(lambda e=noisy, s=sky: e.estimate(s)), "")

    def test_a_monopole_or_a_dipole_is_named_with_its_cure(self):
        sky = draw(FLAT, 1)[0]
        for mask in (ROUGH, SMOOTH):
            for low in (1e5, 50 * X, 50 * Y, 20 - 50 * Z):
                masked, t = estimator(mask), sky + low
                note = said(lambda e=masked, t=t: e.estimate_cross(t, t))
                self.assertRegex(note, "TT is biased at l = 2 to .*dipole.*remove_multipoles")
                rest = GRID.remove_multipoles(t, 1, mask=mask).map
                self.assertEqual(said(lambda e=masked, t=rest: e.estimate(t)), "")
        self.assertEqual(said(lambda: estimator(np.ones(GRID.npix)).estimate(sky + 9 * Z)), "")

    def test_power_above_the_bins_is_named_unless_it_is_given_as_noise(self):
        noise = white(1)
        self.assertRegex(said(lambda: estimator(ROUGH).estimate(noise)), "TT .*above.*EE .*BB ")
        self.assertEqual(said(lambda: estimator(ROUGH, noise=np.ones((3, 32))).estimate(noise)), "")
        self.assertEqual(said(lambda: estimator(np.ones(GRID.npix)).estimate(noise)), "")

    def test_a_dead_beam_is_named_from_where_it_has_died(self):
        for fwhm, mask, expected in [
            (0.35, ROUGH, "^TT is biased at l = 22 to 31: the beam has died"),
            (0.45, np.ones(GRID.npix), "^TT is biased at l = 22 to 31: the beam has died"),
            (0.1, SMOOTH, "^$"),
        ]:
            smoothed = estimator(mask, beam_t=healpy.gauss_beam(fwhm, LMAX))
            sky = draw(FLAT, 1, fwhm=fwhm)[0]
            self.assertRegex(said(lambda e=smoothed, s=sky: e.estimate(s)), expected)


class Plot(Case):
    def test_the_panels_are_chosen(self):
        masked, path, sizes = estimator(ROUGH), self.path("bands.png"), []
        for panels in ("", "ee", "TT, TE"):
            masked.draw(path, *masked.estimate(draw(FLAT, 1)), cl=FLAT, panels=panels)
            with Image.open(path) as picture:
                sizes.append(picture.size)
        self.assertEqual(sizes, [(1000, 930), (800, 490), (1000, 330)])
        with self.assertRaisesRegex(ValueError, '"PP" is none of'):
            masked.draw(path, np.ones((6, 3)), panels="TT,PP")

"""What users of numpy, astropy and healpy pass."""

import gzip
import inspect
import os
import pickle
import pydoc
import re
import threading
import warnings

import glesp
import healpy
import numpy as np
from astropy import table, units
from astropy.io import fits
from astropy.utils.masked import Masked
from support import Case, sky

GRID = glesp.Grid.healpix(8)
PLAN = glesp.Plan(GRID, 16)
ALM = sky()
MAPS = healpy.alm2map(ALM, 8)
MESH = np.arange(12).reshape(3, 4) * 50
THETA, PHI = healpy.pix2ang(8, MESH)


class Quiet(Case):
    """A warning that a test does not expect is a failure."""

    def setUp(self):
        guard = warnings.catch_warnings()
        guard.__enter__()
        self.addCleanup(guard.__exit__)
        warnings.simplefilter("error", glesp.GlespWarning)


class Directions(Quiet):
    def test_they_keep_their_shape(self):
        self.close(glesp.evaluate(ALM, THETA, PHI), MAPS[:, MESH], 1e-9)
        self.close(GRID.interpolate(MAPS[0], THETA, PHI), MAPS[0][MESH])
        self.close(GRID.angles_to_pixels(THETA, PHI), MESH, 0)
        self.close(GRID.pixels_to_angles(MESH), [THETA, PHI])
        flat = glesp.evaluate_adjoint(4, MAPS[:, MESH.ravel()], THETA.ravel(), PHI.ravel())
        self.close(glesp.evaluate_adjoint(4, MAPS[:, MESH], THETA, PHI), flat, 0)

    def test_they_are_broadcast(self):
        theta, phi = np.array([[0.3], [2.0]]), [0.1, 1.0, 4.0]
        self.close(GRID.angles_to_pixels(theta, phi), healpy.ang2pix(8, theta, phi), 0)
        added = GRID.add_sources(np.zeros(768), THETA, PHI, 2.0)
        self.close(added, 2.0 * np.isin(np.arange(768), MESH), 0)
        turned = glesp.rotate_directions(theta, phi, 0, 0, 0.5)
        self.close(turned.longitude, np.broadcast_to(np.add(phi, 0.5), (2, 3)))
        with self.assertRaisesRegex(ValueError, r"theta has shape \(2,\), phi has shape \(3,\)"):
            glesp.evaluate(ALM, [1, 2], phi)

    def test_they_keep_their_precision(self):
        alm = sky(400)[0].astype("c8")
        found = glesp.evaluate(alm, THETA, PHI, tolerance=1e-7)
        self.assertEqual(found.dtype, "f4")
        self.close(found, healpy.alm2map(alm.astype(complex), 8)[MESH], 5e-7)
        # In single precision this direction lies in the next pixel.
        grid, values = glesp.Grid("N", 1, 4), np.zeros(4, "f4")
        grid.add_sources(values, 1.0, np.pi / 4 - 1e-10, 1.0, inplace=True)
        self.close(values, [1, 0, 0, 0], 0)


class Numbers(Quiet):
    def test_whole_numbers_may_be_floats(self):
        estimator = glesp.Estimator(GRID, 10.0, np.array([2.0, 6.0, 11.0]), np.ones(768))
        self.close(estimator.centres, [3.5, 8], 0)
        self.close(glesp.bin_centres(glesp.bin_edges(9, np.float32(4))), [3.5, 7.5], 0)
        self.assertRaises(glesp.ArgumentError, GRID.pixel_areas, [1e30])
        self.assertRaises(TypeError, GRID.pixel_areas, [np.nan])

    def test_seeds_may_be_unsigned(self):
        unsigned = glesp.simulate(np.ones(5), np.uint64(2**64 - 5))
        self.close(unsigned, glesp.simulate(np.ones(5), -5), 0)
        self.assertRaisesRegex(ValueError, "64 bits", glesp.simulate, np.ones(5), 2**64)

    def test_the_places_of_coefficients(self):
        self.close(glesp.alm_lm(9), healpy.Alm.getlm(9), 0)
        places = glesp.alm_index(*glesp.alm_lm(9, order="glesp"), 9, order="glesp")
        self.close(places, np.arange(55), 0)
        self.assertEqual(glesp.alm_index(*np.int16([20000, 20000, 20000])), glesp.nalm(20000) - 1)
        self.assertEqual(glesp.alm_lmax(ALM), 16)
        self.assertEqual((PLAN.grid, PLAN.tune().grid), (GRID, GRID))


class Astropy(Quiet):
    def test_angles_are_converted(self):
        degrees = table.Column(np.degrees(PHI.ravel()), unit="deg")
        found = glesp.evaluate(ALM[0], THETA.ravel() * units.rad, degrees.quantity)
        self.close(found, MAPS[0][MESH.ravel()], 1e-9)
        with self.assertWarnsRegex(glesp.GlespWarning, "phi is a column labelled deg"):
            self.close(glesp.evaluate(ALM[0], THETA.ravel(), np.radians(degrees)), found)
        self.close(glesp.smooth(ALM, 5 * units.deg), glesp.smooth(ALM, 300))
        self.close(glesp.rotate(ALM, 0, 90 * units.deg, 0), glesp.rotate(ALM, 0, np.pi / 2, 0))
        self.assertRaisesRegex(ValueError, "fwhm is in K", glesp.smooth, ALM, 5 * units.K)
        with self.assertRaisesRegex(ValueError, "in place"):
            glesp.rotate_directions([9.0] * units.deg, np.ones(1), 0, 1, 0, inplace=True)

    def test_the_fields_of_a_sky_share_a_unit(self):
        mixed = [MAPS[0] * units.mK, 1e3 * MAPS[1] * units.uK, 1e-3 * MAPS[2] * units.K]
        self.close(PLAN.polalm(mixed), ALM, 1e-10)
        path = self.path("map.fits")
        glesp.write_maps(path, GRID, mixed)
        self.assertEqual(fits.getheader(path, 1)["TUNIT3"], "mK")
        with self.assertWarnsRegex(glesp.GlespWarning, "in mK"):
            glesp.write_maps(path, GRID, mixed, unit="K")

    def test_masks_count(self):
        t, hidden = MAPS[0], MAPS[0] > 0
        column = table.MaskedColumn(t, mask=hidden, unit="K")
        for values in (Masked(t, hidden), Masked(t * units.K, hidden), column):
            with self.subTest(type(values).__name__):
                self.assertEqual(GRID.map_statistics(values).nmissing, hidden.sum())
                self.assertRaises(glesp.BadValueError, PLAN.polalm, [values, values])
        changed = Masked(t.copy(), hidden)
        glesp.scale_map(changed, 2, inplace=True)
        self.close(changed.unmasked[~hidden], 2 * t[~hidden], 0)


class Healpy(Quiet):
    def test_values_that_show_another_habit_get_a_warning(self):
        mask, holed = 1.0 * (MAPS[0] > 0), np.where(MAPS[0] > 9, healpy.UNSEEN, MAPS[0])
        for words, call in [
            ("give 120.0", lambda: glesp.smooth(ALM, np.radians(2))),
            ("arcminutes", lambda: glesp.gaussian_beam(np.radians(0.1), 3000)),
            ("give 0.03491", lambda: GRID.apodize(mask, 2)),
            ("radians", lambda: GRID.fill_circle(mask, 0, 0, 10)),
            ("missing", lambda: GRID.masked_spectra(10, 4, holed * 1e3)),
            ("missing", lambda: PLAN.polalm(holed * -1e-6 / 2.7255 * 3)),
            ("start at l = 2", lambda: glesp.simulate(glesp.lcdm(30)[:, 2:], 1)),
            ("only to 16", lambda: PLAN.polmap(sky(17))),
        ]:
            with self.subTest(words), self.assertWarnsRegex(glesp.GlespWarning, words):
                call()
        glesp.smooth(ALM, 0.5)
        PLAN.polalm(1e25 * (2 + MAPS[0]))

    def test_coefficients_of_another_lmax(self):
        self.close(PLAN.polmap(sky(9)), healpy.alm2map(sky(9), 8))
        self.close(PLAN.polmap(glesp.copy_alm(ALM, new_lmax=30)), MAPS)
        self.close(PLAN.gradient(sky(9)[0]), healpy.alm2map_der1(sky(9)[0], 8)[1:])

    def test_spins(self):
        self.close(PLAN.spin_map(0, ALM[0], ALM[1]), healpy.alm2map_spin(ALM[:2], 8, 0, 16))
        self.close(PLAN.spin_alm(0, MAPS[0]).alm_g, -ALM[0], 1e-10)
        self.close(PLAN.spin_map_adjoint(0, *MAPS[:2]).alm_c, -PLAN.polmap_adjoint(MAPS[1]))
        self.close(PLAN.spin_map(3, ALM[1]), healpy.alm2map_spin([ALM[1], 0 * ALM[1]], 8, 3, 16))
        widest, noise = glesp.Plan(GRID, 23), np.random.default_rng(1).normal(size=(3, 768))
        self.close(widest.spin_alm(2, *noise[1:], iterations=3), healpy.map2alm(noise, iter=3)[1:])
        self.close(widest.spin_alm(1, *noise[1:], iterations=0), healpy.map2alm_spin(noise[1:], 1))
        self.assertRaisesRegex(ValueError, "im is None", PLAN.spin_alm, 1, MAPS[0])

    def test_numberings_and_frames(self):
        nested = healpy.reorder(MAPS, r2n=True)
        self.close(glesp.reorder(MAPS, "ring", "nest"), nested, 0)
        self.close(glesp.reorder(nested[0], "NESTED", "RING"), MAPS[0], 0)
        self.assertRaisesRegex(ValueError, "12 nside", glesp.reorder, np.ones(50), "ring", "nested")
        self.close(glesp.frame_angles("G", "C"), glesp.frame_angles("galactic", "equatorial"), 0)

    def test_rows_may_be_scalar_fields(self):
        rows = np.r_[MAPS, MAPS[:1]]
        expected = healpy.map2alm(rows, 16, iter=1, pol=False)
        self.close(PLAN.polalm(rows, iterations=1, pol=False), expected)
        out = np.zeros((3, 768))
        self.assertIs(PLAN.polmap(ALM, pol=False, out=out), out)
        self.close(out, healpy.alm2map(ALM, 8, pol=False))
        self.close(glesp.smooth(ALM, 600, pol=False)[1], glesp.smooth(ALM[1], 600), 0)

    def test_masks_and_cuts_take_all_fields(self):
        mask, maps = MAPS[0] > 0, MAPS.copy()
        found = glesp.apply_mask(maps, mask, inplace=True)
        self.assertIs(found.map, maps)
        self.close(maps, MAPS * mask, 0)
        self.close(found.nkept, [mask.sum()] * 3, 0)
        self.close(
            glesp.keep_multipoles(list(ALM), 3, 9),
            ALM * np.isin(healpy.Alm.getlm(16)[0], range(3, 10)),
            0,
        )

    def test_beams_may_differ_in_length(self):
        beam = healpy.gauss_beam(0.1, 40)
        self.close(glesp.convolve(ALM, beam, beam_p=beam[:17]), glesp.convolve(ALM, beam), 0)
        for short in (beam[:16], beam[:0]):
            with self.assertRaisesRegex(ValueError, f"^beam_p has {len(short)} multipoles"):
                glesp.convolve(ALM, beam, beam_p=short)
            with self.assertRaisesRegex(ValueError, f"^beam2_t has {len(short)} multipoles"):
                glesp.Estimator(GRID, 16, [2, 17], np.ones(768), beam_t=beam, beam2_t=short)


class Files(Quiet):
    def setUp(self):
        super().setUp()
        self.file = self.path("maps.fits")
        names = ["I_STOKES", "Q_STOKES", "U_STOKES", "II_COV", "QU_COV", "UU_COV"]
        healpy.write_map(
            self.file, [*MAPS, *MAPS**2], dtype=float, coord="C", column_names=names,
            column_units="uK", extra_header=[("POLCCONV", "IAU")],
        )  # fmt: skip

    def test_columns_by_name_or_number(self):
        self.close(glesp.read_maps(self.file, extension=1, columns=4).maps, MAPS[0] ** 2, 0)
        self.close(glesp.read_maps(self.file, columns=["q_stokes", 3]).maps[1], -MAPS[2], 0)

    def test_a_variance_has_no_sign_to_change(self):
        self.close(glesp.read_maps(self.file, columns=range(4, 7)).maps, MAPS**2, 0)
        self.close(glesp.read_maps(self.file, columns=(4, 5)).maps[1], -(MAPS[1] ** 2), 0)

    def test_frame_and_unit_survive(self):
        read, path = (
            pickle.loads(pickle.dumps(glesp.read_maps(self.file, columns=1))),
            self.path("a"),
        )
        self.assertEqual((len(read), read.frame, read.unit), (2, "equatorial", "uK"))
        for grid in (read.grid, glesp.Grid("N", 24, 32)):
            glesp.write_maps(path, grid, read.maps, frame=read.frame, unit=read.unit)
            self.assertEqual(fits.getheader(path, 1)["COORDSYS"], "C")
            self.assertEqual(glesp.read_maps(path).unit, "uK")
        glesp.write_maps(path, *read, frame=None)
        self.assertEqual((glesp.read_maps(path).frame, glesp.read_maps(path).unit), (None, ""))
        glesp.write_alm(path, ALM, frame="E", unit=units.mK)
        with glesp.Reader(path, "alm") as reader:
            self.assertEqual((reader.frame, reader.unit, reader.lmax), ("ecliptic", "mK", 16))
            self.close(reader.alm(lmax=2), glesp.copy_alm(ALM, new_lmax=2), 1e-6)

    def test_notes_of_the_opening_come_with_the_maps(self):
        with self.assertWarnsRegex(glesp.GlespWarning, "II_COV"):
            glesp.read_maps(self.file)
        self.assertIn("II_COV", glesp.notes()[0])

    def test_every_reader_takes_a_pipe(self):
        def piped(read, content, **choices):
            pipe = self.path("pipe")
            os.mkfifo(pipe)
            threading.Thread(target=pipe.write_bytes, args=(content,), daemon=True).start()
            return read(pipe, **choices)

        packed, path = gzip.compress(self.file.read_bytes()), self.path("alm.fits")
        self.close(piped(glesp.read_maps, packed, columns=1).maps, MAPS[0], 0)
        self.close(piped(glesp.read_mask, packed, columns=4).mask, MAPS[0] ** 2, 0)
        glesp.write_alm(path, ALM, double=True)
        self.close(piped(glesp.read_alm, path.read_bytes()), ALM, 0)
        text = b"# l TT EE\n2 5 7\n"
        self.close(piped(glesp.read_spectra, text, form="cl", select="EE")[1], [0, 0, 7], 0)
        self.close(piped(glesp.read_beam, b"0 1\n1 0.5\n").beam_p, [1, 0.5], 0)
        self.close(piped(glesp.read_potential, b"# l Cl_pp\n2 1e-8\n"), [0, 0, 1e-8])


class Front(Quiet):
    def test_it_is_small_and_has_no_plumbing(self):
        self.assertLessEqual(len(dir(glesp)), 110)
        shown = [*dir(glesp), *dir(PLAN), *dir(glesp.Plan), *glesp.__all__]
        plumbing = re.compile(
            "part_|stage_|chosen|_sizes?$|[a-z]_new|combine_|^(grid|plan|reader)_"
        )
        self.assertEqual([name for name in shown if plumbing.search(name)], [])

    def test_released_names_keep_working(self):
        names = {}
        exec("from glesp import *", names)
        self.close(names["combine_maps"]([1.0], 2, 3, [4.0]), [14], 0)
        self.assertEqual(names["plan_new"](GRID, 3).lmax, glesp.plan_lmax(glesp.Plan(GRID, 3)))
        self.assertEqual(glesp.Plan(glesp.Grid("N", 5, 10), 4).stage_aliased_rings().mmax, -1)

    def test_the_help_speaks_of_python(self):
        text = "".join(inspect.getdoc(getattr(glesp, name)) for name in glesp.__all__)
        text += "".join(map(pydoc.render_doc, (glesp.Plan, glesp.Grid, glesp.Estimator)))
        words = r"\b(?:NULL|freed|niter|nthreads|glesp_\w+|plan_new\w*|GLESP_(?!NUM|EB|ERROR)\w+)\b"
        self.assertEqual(re.findall(words, text), [])

    def test_messages_speak_of_the_callers_arguments(self):
        for cause, call in [
            ("alm has 768 values.* map", lambda: glesp.smooth(MAPS[0], 120)),
            ("maps has 767 pixels, but", lambda: PLAN.polalm(MAPS[:, 1:])),
            ("cl has 51 spectra.*transposed", lambda: glesp.simulate(np.ones((51, 4)), 1)),
            ("cl has 5 multipoles", lambda: glesp.simulate(np.ones(5), 1, lmax=9)),
            ("^iterations is -5", lambda: PLAN.polalm(MAPS, iterations=-5)),
            ("^threads is -1", lambda: glesp.Plan(GRID, 4, threads=-1)),
        ]:
            with self.subTest(cause), self.assertRaisesRegex(glesp.ArgumentError, cause):
                call()

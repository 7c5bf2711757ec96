"""Layouts, types and masks, and what is refused."""

import tracemalloc

import glesp
import numpy as np
from support import Case, sky

GRID = glesp.Grid("N", 17, 34)
PLAN = glesp.Plan(GRID, 16)
ALM = sky()
MAPS = PLAN.polmap(ALM)


def unaligned(array):
    return np.frombuffer(b"x" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


LAYOUTS = {
    "Fortran order": np.asfortranarray,
    "big-endian": lambda a: a.astype(a.dtype.newbyteorder(">")),
    "strided": lambda a: np.repeat(a, 2, axis=1)[:, ::2],
    "rows reversed": lambda a: a[::-1].copy()[::-1],
    "columns reversed": lambda a: a[:, ::-1].copy()[:, ::-1],
    "rows apart": lambda a: np.pad(a, ((0, 0), (0, 5)))[:, :-5],
    "separate fields": lambda a: tuple(field.copy() for field in a),
    "nothing masked": lambda a: np.ma.array(a.copy()),
}


class Layouts(Case):
    def test_inputs(self):
        for name, layout in {**LAYOUTS, "read-only": unaligned, "lists": np.ndarray.tolist}.items():
            with self.subTest(name):
                self.close(PLAN.polmap(layout(ALM)), MAPS, 0)
                self.close(PLAN.polalm(layout(MAPS)), ALM)
                self.close(glesp.smooth(layout(ALM), 600), glesp.smooth(ALM, 600), 0)

    def test_outputs_and_changes_in_place(self):
        for name, layout in LAYOUTS.items():
            with self.subTest(name):
                out, alm = layout(np.zeros_like(MAPS)), layout(ALM)
                self.assertIs(PLAN.polmap(ALM, out=out), out)
                self.close(np.array(out), MAPS, 0)
                self.assertIs(glesp.smooth(alm, 600, inplace=True), alm)
                self.close(np.array(alm), glesp.smooth(ALM, 600), 0)

    def test_a_copy_leaves_its_input_alone(self):
        ones = np.ones(5)
        self.close(glesp.scale_map(ones, 3), 3 * ones)
        self.close(ones, np.ones(5), 0)

    def test_nothing_is_copied_that_need_not_be(self):
        plan, alm = glesp.Plan(glesp.Grid("N", 128, 256), 127), sky(127)
        maps = np.empty((3, plan.npix))
        tracemalloc.start()
        plan.polalm(plan.polmap(alm, out=maps), out=alm)
        plan.polmap(list(alm), out=tuple(maps))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        self.assertLess(peak, alm[0].nbytes / 4)

    def test_precision_is_kept(self):
        maps = PLAN.polmap(ALM.astype("c8"))
        self.assertEqual((maps.dtype, PLAN.polalm(maps.astype(">f4")).dtype), ("f4", "c8"))
        self.close(maps, MAPS, 1e-6)
        self.assertEqual(glesp.apply_mask(maps[0], np.ones(GRID.npix)).map.dtype, "f4")
        self.assertEqual(PLAN.polalm([maps[1], MAPS[2]]).dtype, "c16")
        self.close(PLAN.polalm(np.ones(GRID.npix, int))[0], np.sqrt(4 * np.pi))


class Masked(Case):
    def setUp(self):
        self.hidden = MAPS[0] > 0
        self.map = np.ma.array(np.where(self.hidden, 1e9, 2.0), mask=self.hidden, fill_value=-7)

    def test_masked_pixels_are_missing(self):
        found = GRID.map_statistics(self.map)
        self.assertEqual((found.max, found.nmissing), (2, self.hidden.sum()))
        self.close(glesp.replace_missing(self.map, fill=5).map, np.where(self.hidden, 5, 2))
        for maps in (self.map, [self.map, self.map], np.ma.array([self.map] * 3)):
            self.assertRaises(glesp.BadValueError, PLAN.polalm, maps)

    def test_results_keep_the_mask(self):
        self.close(glesp.scale_map(self.map, 3).filled(), np.where(self.hidden, -7, 6))
        mirrored = GRID.reflect_maps(self.map, "north_south").mask.reshape(17, 34)
        self.assertTrue((mirrored[::-1].ravel() == self.hidden).all())
        glesp.scale_map(self.map, 3, inplace=True)
        self.close(self.map.filled(), np.where(self.hidden, -7, 6))


class Refusals(Case):
    def test_each_names_its_cause(self):
        for kind, cause, call in [
            (ValueError, "np is -1", lambda: glesp.Grid("N", 5, -1)),
            (ValueError, "kind is 'X'", lambda: glesp.Grid("X", 5, 10)),
            (ValueError, "32 bits", lambda: glesp.Grid("N", 5, 2**32 + 10)),
            (TypeError, "nx is 5.5", lambda: glesp.Grid("N", 5.5, 10)),
            (TypeError, "must be a Grid", lambda: glesp.Plan(PLAN, 4)),
            (ValueError, "nalm is 152", lambda: PLAN.polmap(ALM[:, 1:])),
            (ValueError, "first axis", lambda: PLAN.polalm(MAPS.T)),
            (ValueError, "differ in shape", lambda: PLAN.polalm([MAPS[0], MAPS[1, 1:]])),
            (TypeError, "real numbers", lambda: PLAN.polalm(MAPS + 0j)),
            (ValueError, "needs", lambda: PLAN.polmap(ALM, out=MAPS[:2].copy())),
            (ValueError, "needs", lambda: PLAN.polmap(ALM, out=MAPS[:, 1:].copy())),
            (ValueError, "mask has shape", lambda: GRID.map_statistics(MAPS[0], mask=[1])),
            (TypeError, "writable", lambda: glesp.smooth(unaligned(ALM), 1, inplace=True)),
            (TypeError, "writable", lambda: glesp.scale_map(np.arange(3), 0.5, inplace=True)),
            (TypeError, "numpy array", lambda: glesp.scale_map([1.0], 2, inplace=True)),
            (TypeError, "integers", lambda: GRID.pixel_areas([1.5])),
            (ValueError, "too large", lambda: glesp.Grid.from_rings([0.0], [2**32 + 4])),
            (ValueError, "negative", lambda: glesp.lcdm(-5)),
            (ValueError, "NUL", lambda: glesp.read_alm("a\0b")),
            (OSError, "absent.fit", lambda: glesp.read_maps("absent.fit")),
            (glesp.UndeterminedError, "nx", lambda: glesp.Plan(GRID, 40).polalm(MAPS)),
        ]:
            with self.subTest(cause), self.assertRaisesRegex(kind, cause):
                call()

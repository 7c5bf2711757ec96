"""Grids and plans among threads and processes, and the package as a whole."""

import multiprocessing
import os
import pickle
import threading
import warnings
from pathlib import Path

import glesp
import numpy as np
from support import Case, sky


class Objects(Case):
    def test_grids_are_known_by_their_rings(self):
        grid = glesp.Grid("A", 9, 18)
        rings = grid.rings()
        self.close([rings.x, rings.weight], np.polynomial.legendre.leggauss(9))
        self.assertEqual(len({grid, glesp.Grid.from_rings(rings.x, rings.nphi)}), 1)
        self.assertNotEqual(glesp.Grid.healpix(2), glesp.Grid.healpix(2, numbering="nested"))
        self.assertIn(f"npix={rings.nphi.sum()}", repr(grid))

    def test_rings_from_colatitudes_keep_their_order_and_longitudes(self):
        theta, nphi = np.linspace(0, np.pi, 6), [10] * 6
        grid = glesp.Grid.from_colatitudes(theta, nphi, phi0=np.full(6, 0.1))
        self.assertNotEqual(grid, glesp.Grid.from_colatitudes(theta, nphi))
        self.assertNotEqual(grid, glesp.Grid.from_colatitudes(theta[::-1], nphi, phi0=[0.1] * 6))
        dipole = np.outer(np.sin(theta), np.cos(0.1 + np.arange(10) * np.pi / 5)).ravel()
        plan = glesp.Plan(grid, 4)
        self.close(plan.polalm(dipole)[5], -np.sqrt(2 * np.pi / 3))
        self.assertIn("reweighed", plan.route)

        path = self.path("car.fits")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            glesp.write_maps(path, grid, dipole, double=True)
        read, values = glesp.read_maps(path)
        self.assertEqual(pickle.loads(pickle.dumps(read)), read)
        self.close(
            glesp.Plan(pickle.loads(pickle.dumps(read)), 4).polalm(values), plan.polalm(dipole)
        )

    def test_closing(self):
        with glesp.Grid("N", 5, 10) as grid:
            plan = glesp.Plan(grid, 2)
        self.assertRaisesRegex(glesp.ArgumentError, "grid is closed", grid.rings)
        self.close(pickle.loads(pickle.dumps(plan)).polalm(np.ones(50))[0], np.sqrt(4 * np.pi))

    def test_a_pickled_grid_outlives_its_file(self):
        path, grid = self.path("map.fit"), glesp.Grid("S", 9, 18)
        glesp.write_maps(path, grid, np.ones(grid.npix))
        read = glesp.read_maps(path).grid
        path.unlink()
        self.assertEqual(pickle.loads(pickle.dumps(read)), grid)

    def test_processes(self):
        plan = glesp.Plan(glesp.Grid("A", 129, 258), 64, threads=2, iau=True)
        skies = [sky(64, seed) for seed in (1, 2)]
        expected = [plan.polmap(alm) for alm in skies]
        for method in ("fork", "spawn"):
            with self.subTest(method), multiprocessing.get_context(method).Pool(1) as pool:
                self.close(np.array(pool.map(plan.polmap, skies)), expected, 0)
                self.assertRaises(glesp.ArgumentError, pool.apply, plan.polmap, ([1j],))

    def test_other_threads_run_during_a_call_and_may_close_its_grid(self):
        # The call writes more than a pipe holds, so it cannot end before this thread has read.
        pipe, copy, grid = self.path("pipe"), self.path("copy.fit"), glesp.Grid("N", 256, 512)
        os.mkfifo(pipe)
        worker = threading.Thread(target=glesp.write_maps, args=(pipe, grid, np.ones(grid.npix)))
        worker.start()
        with pipe.open("rb") as source:
            grid.close()
            copy.write_bytes(source.read())
        worker.join()
        self.assertEqual(glesp.read_maps(copy).maps.sum(), 256 * 512)


class Package(Case):
    def test_notes_are_warnings_at_the_callers_line(self):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            glesp.Grid("N", 32, 64).resample(np.ones(2048), glesp.Grid.healpix(1))
        self.assertIn("coarser", str(caught[0].message))
        self.assertEqual([str(each.message) for each in caught], glesp.notes())
        self.assertEqual((caught[0].category, caught[0].filename), (glesp.GlespWarning, __file__))
        glesp.lcdm(2)
        self.assertEqual(glesp.notes(), [])

    def test_it_is_documented_and_typed(self):
        self.assertTrue(Path(glesp.__file__).with_name("py.typed").exists())
        self.assertEqual([name for name in glesp.__all__ if not getattr(glesp, name).__doc__], [])

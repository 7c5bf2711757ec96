"""What the tests share."""

import tempfile
import unittest
from pathlib import Path

import glesp
import numpy as np


def sky(lmax=16, seed=1):
    """T, E and B with equal power at each l from 2."""
    cl = np.ones((3, lmax + 1))
    cl[:, :2] = 0
    return glesp.simulate(cl, seed)


def directions(grid):
    return grid.pixels_to_angles(np.arange(grid.npix))


class Case(unittest.TestCase):
    def close(self, found, expected, tolerance=1e-12):
        """To a fraction of the largest expected value."""
        expected = np.asarray(expected)
        self.assertEqual(np.shape(found), expected.shape)
        self.assertLessEqual(np.abs(found - expected).max(), tolerance * np.abs(expected).max())

    def path(self, name):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        return Path(folder.name) / name

"""Times healpy's alm2map and one pass of its map2alm for T, Q, U, as healpix_caller.f90 does."""

import sys
from time import perf_counter

import healpy as hp
import numpy as np
from work import smallest

if __name__ == "__main__":
    nside, calls = map(int, sys.argv[1:])
    alm = smallest(3, 2 * nside).sky()
    for _ in range(calls):
        start = perf_counter()
        maps = hp.alm2map(alm, nside)
        middle = perf_counter()
        back = hp.map2alm(maps, lmax=2 * nside, iter=0)
        print(middle - start, perf_counter() - middle, np.sum(np.abs(back) ** 2))

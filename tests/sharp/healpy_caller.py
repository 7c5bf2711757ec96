"""Uses healpy as its users do, and prints each result as a row of numbers."""

import multiprocessing

import healpy as hp
import numpy as np

NSIDE, LMAX = 32, 80


def show(values):
    print("=", *np.ravel(values).view(np.ravel(values).real.dtype).astype(float).tolist())


def spectrum_of(seed):
    return hp.anafast(np.random.default_rng(seed).standard_normal(12 * NSIDE**2))


np.random.seed(1)
cl = 1 / (1.0 + np.arange(LMAX + 1)) ** 2
alm = np.array(hp.synalm([cl, cl / 10, cl / 20, cl / 5], new=True))
maps = hp.alm2map(alm, NSIDE)
show(maps)
show(hp.map2alm(maps, lmax=LMAX))
show(hp.map2alm(maps, lmax=4 * NSIDE, mmax=20, iter=0, use_weights=False))
show(hp.anafast(maps))
show(hp.smoothing(maps, fwhm=0.1))
show(hp.alm2map_der1(alm[0], NSIDE))
for spin in (1, 3):
    pair = hp.alm2map_spin(list(alm[1:]), NSIDE, spin, LMAX)
    show(pair)
    show(hp.map2alm_spin(pair, spin, lmax=LMAX))
maps[:, 1000:3000] = hp.UNSEEN
show(hp.map2alm(maps, lmax=LMAX))
show(hp.alm2map(alm[0], 5))
# libsharp's OpenMP threads do not survive a fork, so the test runs it on one.
with multiprocessing.get_context("fork").Pool(2) as pool:
    show(pool.map(spectrum_of, range(4)))

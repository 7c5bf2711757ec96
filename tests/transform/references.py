"""Independent values for the transform's tests: doubles on standard input and output."""

import sys

import mpmath
import numpy as np


def ducc0_synthesis(values):
    import ducc0

    lmax, nx = map(int, values[:2])
    counts = values[2 : 2 + nx].astype(np.uint64)
    alm = values[2 + nx :].view(complex).reshape(3, -1)
    rings = {
        "theta": ducc0.misc.GL_thetas(nx)[::-1].copy(),
        "nphi": counts,
        "phi0": np.zeros(nx),
        "ringstart": np.cumsum(counts) - counts,
    }
    parts = [(alm[:1], 0), (alm[1:], 2)]
    return [ducc0.sht.synthesis(alm=a, lmax=lmax, spin=spin, **rings) for a, spin in parts]


def ducc0_on_any_rings(values):
    """The maps of a pair of fields, and one pass of quadrature over them."""
    import ducc0

    lmax, spin, nx = map(int, values[:3])
    theta, counts, phi0, area = values[3 : 3 + 4 * nx].reshape(4, nx).copy()
    alm, counts = values[3 + 4 * nx :].view(complex).reshape(3, -1), counts.astype(np.uint64)
    rings = {"theta": theta, "nphi": counts, "phi0": phi0, "ringstart": np.cumsum(counts) - counts}
    maps, back = [], []
    for part, spin_of_part in [(alm[:1], 0), (alm[1:], spin)]:
        common = {"lmax": lmax, "spin": spin_of_part, **rings}
        maps.append(ducc0.sht.synthesis(alm=part, **common))
        weighted = maps[-1] * np.repeat(area, counts.astype(int))
        back.append(ducc0.sht.adjoint_synthesis(map=weighted, **common).view(float))
    return maps + back


def ducc0_equiangular_analysis(values):
    import ducc0

    lmax, spin, has_poles, nx = map(int, values[:4])
    maps = values[4:].reshape(3, nx, -1)
    common = {"lmax": lmax, "geometry": "CC" if has_poles else "F1"}
    parts = [(maps[:1], 0), (maps[1:], spin)]
    return [ducc0.sht.analysis_2d(map=m.copy(), spin=s, **common).view(float) for m, s in parts]


def healpy_round_trip(values):
    import healpy

    lmax, nside, nested = map(int, values[:3])
    maps = healpy.alm2map(values[3:].view(complex).reshape(3, -1).copy(), nside, lmax=lmax)
    back = healpy.map2alm(maps, lmax=lmax, iter=3)
    return [healpy.reorder(maps, r2n=True) if nested else maps, back.view(float)]


def legendre(degree, order, x):
    """The orthonormal functions of the last two degrees, over sqrt(2 pi)."""
    value, before = mpmath.sqrt(1 / (4 * mpmath.pi)), 0
    for k in range(1, order + 1):
        value *= -mpmath.sqrt((1 - x * x) * (2 * k + 1) / (2 * k))
    lower = 0
    for n in range(order + 1, degree + 1):
        upper = mpmath.sqrt(mpmath.mpf(n * n - order * order) / (4 * n * n - 1))
        before, value, lower = value, (x * value - lower * before) / upper, upper
    return value, (2 * degree + 1) * lower * before


def gauss_nodes(values):
    n, nodes = int(values[0]), []
    for x in map(mpmath.mpf, values[1:]):
        for _ in range(3):
            before, value = 1, x
            for k in range(2, n + 1):
                before, value = value, ((2 * k - 1) * x * value - (k - 1) * before) / k
            slope = n * (before - x * value) / (1 - x * x)
            x -= value / slope
        nodes.append([x, mpmath.sqrt(1 - x * x), 2 / ((1 - x * x) * slope**2)])
    return nodes


def harmonics(values):
    """The paper's f, F and Phi."""
    n, m = map(int, values[:2])
    norm, rows = 2 / mpmath.sqrt((n * n - 1) * n * (n + 2)), []
    for x in map(mpmath.mpf, values[2:]):
        f, lower = legendre(n, m, x)
        even = (x * lower + (m * m - n) * f) / (1 - x * x) - n * (n - 1) * f / 2
        rows.append([f, norm * even, norm * m * (lower - (n - 1) * x * f) / (1 - x * x)])
    return list(zip(*rows, strict=True))


if __name__ == "__main__":
    mpmath.mp.dps = 50
    for part in globals()[sys.argv[1]](np.frombuffer(sys.stdin.buffer.read())):
        sys.stdout.buffer.write(np.array(part, dtype=float).tobytes())

"""Independent values for these tests: doubles on standard input and output."""

import sys

import ducc0
import numpy as np

SPINS = [(slice(0, 1), 0), (slice(1, 3), 2)]


def unpack(values, fields):
    """lmax, the directions, and what follows them in so many rows."""
    lmax, count = map(int, values[:2])
    directions = values[2 : 2 + 2 * count].reshape(2, -1).T.copy()
    return lmax, directions, values[2 + 2 * count :].reshape(fields, -1)


def general(alm, lmax, directions, spin):
    directions[:, 1] %= 2 * np.pi
    return ducc0.sht.synthesis_general(alm=alm, spin=spin, lmax=lmax, loc=directions, epsilon=3e-13)


def evaluate(values):
    lmax, directions, alm = unpack(values, 3)
    return [general(alm.view(complex)[part], lmax, directions, spin) for part, spin in SPINS]


def adjoint(values):
    lmax, directions, maps = unpack(values, 3)
    common = {"lmax": lmax, "loc": directions, "epsilon": 3e-13}
    return [
        ducc0.sht.adjoint_synthesis_general(map=maps[part], spin=spin, **common).view(float)
        for part, spin in SPINS
    ]


def axes(theta, phi):
    """The unit vectors along r, theta and phi."""
    return [
        np.array([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)]),
        np.array([np.cos(theta) * np.cos(phi), np.cos(theta) * np.sin(phi), -np.sin(theta)]),
        np.array([-np.sin(phi), np.cos(phi), 0 * phi]),
    ]


def lens(values):
    """A rotation about n x grad takes the pixel along its geodesic, and its axes with it."""
    lmax, directions, alm = unpack(values, 4)
    alm = alm.view(complex)
    degree = np.concatenate([np.arange(m, lmax + 1) for m in range(lmax + 1)])
    gradient = np.array([np.sqrt(degree * (degree + 1.0)) * alm[3], 0 * alm[3]])
    gradient = general(gradient, lmax, directions, 1)
    outward, south, east = axes(*directions.T)
    angle = np.hypot(*gradient)
    axis = np.cross(outward, gradient[0] * south + gradient[1] * east, axis=0) / angle

    def rotated(vector):
        along = axis * (axis * vector).sum(0)
        across = np.cross(axis, vector, axis=0)
        return along + (vector - along) * np.cos(angle) + across * np.sin(angle)

    x, y, z = rotated(outward)
    moved = np.array([np.arctan2(np.hypot(x, y), z), np.arctan2(y, x)])
    (t,), (q, u) = (general(alm[part], lmax, moved.T.copy(), spin) for part, spin in SPINS)
    _, new_south, new_east = axes(*moved)
    turn = (rotated(south) * (new_south - 1j * new_east)).sum(0)
    polarization = (q + 1j * u) * turn**2
    return [t, polarization.real, polarization.imag]


if __name__ == "__main__":
    for result in globals()[sys.argv[1]](np.frombuffer(sys.stdin.buffer.read())):
        sys.stdout.buffer.write(np.array(result, dtype=float).tobytes())

"""Makes seeded calls of libglesp_sharp and of a libsharp, and compares all that a host can see.

Usage: black_box.py OURS THEIRS SEEDS. It prints how often each kind of call came up.
"""

import collections
import ctypes as c
import sys

import numpy as np

DOUBLE, ADD, REAL_HARMONICS, NO_FFT, PACKED = 16, 32, 64, 128, 1
RING = np.dtype(
    [(name, "f8") for name in ("theta", "phi", "weight", "cos", "sin")]
    + [("offset", "i8"), ("pixels", "i4"), ("stride", "i4")]
)
REGULAR = ("gauss", "fejer1", "fejer2", "cc", "mw")


class Geometry(c.Structure):
    _fields_ = [("pairs", c.c_void_p), ("count", c.c_int), ("longest", c.c_int)]


class Layout(c.Structure):
    _fields_ = [
        ("lmax", c.c_int),
        ("count", c.c_int),
        ("ms", c.POINTER(c.c_int)),
        ("flags", c.c_int),
        ("places", c.POINTER(c.c_ssize_t)),
        ("stride", c.c_ssize_t),
    ]


def make(library, kind, name, arguments):
    def converted(value):
        if isinstance(value, np.ndarray):
            return c.c_void_p(value.ctypes.data)
        return c.c_double(value) if isinstance(value, float) else value

    handle = c.POINTER(kind)()
    getattr(library, f"sharp_make_{name}_info")(*map(converted, arguments), c.byref(handle))
    return handle


def ints(values):
    return np.array(values, np.int32)


def scattered(random, counts, strides):
    """Starts for runs that lie in any order, with gaps, and some before the array's pointer."""
    starts, end = np.zeros(len(counts), np.int64), -int(random.integers(30))
    for run in random.permutation(len(counts)):
        span = max(counts[run] - 1, 0) * strides[run]
        starts[run] = end - min(span, 0)
        end += abs(span) + 2 + random.integers(3)
    return starts


def any_geometry(random, modes, least_pixels):
    """A maker and its arguments. With `modes`, each ring has that length."""
    lengths = (modes, modes + 1) if modes else (least_pixels, 70)
    kinds = ["list", *REGULAR] + ([] if modes else ["weighted_healpix", "subset_healpix"] * 2)
    kind, n = str(random.choice(kinds)), int(random.integers(1, 40))
    if kind in REGULAR:
        # libsharp crashes on fewer Clenshaw-Curtis rings. A lone McEwen-Wiaux ring is a pole,
        # where a result can be 0 and so has no relative error.
        n, pixels = max(n, {"cc": 3, "mw": 2}.get(kind, 1)), int(random.integers(*lengths))
        strides = [(1, pixels), (2, 2 * pixels + 3), (n, 1), (-1, -pixels)]
        along, between = strides[random.integers(4)]
        return f"{kind}_geom", (n, pixels, random.uniform(-7, 7), along, between)
    if kind == "list":
        theta = np.arccos(random.uniform(-1, 1, n))
        theta[0] = random.choice([theta[0], 0, np.pi / 2])
        pixels, phi = ints(random.integers(*lengths, n)), random.uniform(-7, 7, n)
        # Mirror images, of which only some have the same pixels.
        for j in range(1, n - 1, 3):
            theta[j + 1] = np.pi - theta[j]
            if random.random() < 0.7:
                pixels[j + 1], phi[j + 1] = pixels[j], phi[j]
        strides = ints(random.choice([1, 1, 1, 2, -1, -3], n))
        offsets = scattered(random, pixels, strides)
        weights = random.uniform(-1, 2, n) if random.random() < 0.8 else None
        return "geom", (n, pixels, offsets, strides, phi, theta, weights)
    # libsharp's HEALPix rings overlap with a stride above 1, so ctests/sharp/host.c tests that.
    nside = int(random.choice([1, 2, 3, 4, 5, 8, 16]))
    weights = random.uniform(0.5, 1.5, 2 * nside) if random.random() < 0.5 else None
    if kind == "weighted_healpix":
        return "weighted_healpix_geom", (nside, 1, weights)
    n = int(random.integers(1, 4 * nside))
    numbers = ints(1 + random.permutation(4 * nside - 1)[:n]) if random.random() < 0.8 else None
    return "subset_healpix_geom", (nside, 1, n, numbers, weights)


def any_layout(random, lmax, mmax):
    """A maker, and its arguments for each library: libsharp needs the m to increase."""
    kind = str(random.choice(["triangular", "rectangular", "list", "general", "packed"]))
    stride, ms = int(random.integers(1, 4)), ints(range(mmax + 1))
    if kind in ("triangular", "rectangular"):
        return f"{kind}_alm", [(lmax, mmax, stride)] * 2
    if kind == "packed":
        given = ms if random.random() < 0.5 else None
        return "mmajor_real_packed_alm", [(lmax, stride, mmax + 1, given)] * 2
    flags = int(random.choice([0, PACKED, REAL_HARMONICS, 65])) if kind == "general" else 0
    stride *= int(random.choice([1, 1, -1]))
    steps = stride * np.where((ms > 0) & bool(flags & PACKED), 2, 1)
    places = scattered(random, lmax + 1 - ms, steps) - ms * steps
    if kind == "list":
        return "alm", [(lmax, mmax, stride, places)] * 2
    orders = [random.permutation(ms), ms]
    return "general_alm", [(lmax, mmax + 1, stride, ms[o], places[o], flags) for o in orders]


def rings_of(geometry):
    pairs = c.string_at(geometry.contents.pairs, 112 * geometry.contents.count)
    return np.frombuffer(pairs, RING)


def compare_geometries(libraries, handles):
    ours, theirs = map(rings_of, handles)
    assert len(ours) == len(theirs) and all(ours["pixels"] == theirs["pixels"])
    there = theirs["pixels"] > 0
    for name in RING.names:
        assert np.allclose(ours[name][there], theirs[name][there], rtol=1e-13, atol=1e-14), name
    assert handles[0].contents.longest == handles[1].contents.longest
    assert len({library.sharp_map_size(h) for library, h in zip(libraries, handles)}) == 1


def compare_layouts(libraries, handles):
    def described(library, handle):
        at, numbers = handle.contents, range(handle.contents.count)
        places = {at.ms[k]: at.places[k] for k in numbers}
        # libsharp has no index for a packed layout.
        numbers = [] if at.flags & PACKED else numbers
        last = {at.ms[k]: library.sharp_alm_index(handle, at.lmax, k) for k in numbers}
        return at.lmax, at.flags, at.stride, places, last, library.sharp_alm_count(handle)

    ours, theirs = map(described, libraries, handles)
    assert ours == theirs, (ours, theirs)


def pixel_places(geometry, modes):
    rings = [ring for ring in rings_of(geometry) if ring["pixels"] > 0]
    runs = [ring["offset"] + ring["stride"] * np.arange(ring["pixels"]) for ring in rings]
    places = np.concatenate(runs)
    return np.concatenate([2 * places, 2 * places + 1]) if modes else places


def coefficient_places(layout, spin):
    """The places of all real numbers, and of those that a synthesis ignores."""
    at, every, unused = layout.contents, [], [np.zeros(0, int)]
    for m, place in ((at.ms[k], at.places[k]) for k in range(at.count)):
        degrees, is_packed = np.arange(m, at.lmax + 1), at.flags & PACKED
        if is_packed:
            re = place + degrees * at.stride * (2 if m else 1)
        else:
            re = 2 * (place + degrees * at.stride)
        parts = [re] if is_packed and m == 0 else [re, re + 1]
        every += parts
        unused += [part[degrees < spin] for part in parts] + (parts[1:] if m == 0 else [])
    return np.concatenate(every), np.concatenate(unused)


class Arrays:
    """Random numbers at `places` and all around them, for each field."""

    def __init__(self, random, fields, places, dtype):
        self.origin = 8 - min(places.min(), 0)
        self.places = places + self.origin
        shape = (fields, max(self.places.max(), self.origin) + 8)
        self.before = random.standard_normal(shape).astype(dtype)
        self.after = []

    def fresh(self):
        self.after.append(self.before.copy())
        starts = [row.ctypes.data + int(self.origin) * row.itemsize for row in self.after[-1]]
        return (c.c_void_p * len(starts))(*starts)


def check(libraries, seed, tally):
    random = np.random.default_rng(seed)
    lmax = int(random.integers(0, 50) if seed % 40 else random.integers(192, 260))
    mmax = int(random.choice([lmax, random.integers(lmax + 1)]))
    job, spin = int(random.integers(5)), min(int(random.choice([0, 0, 1, 2, 2, 3, 4, 7])), lmax)
    if job == 4:
        lmax, spin = max(lmax, 1), 1
    chances = {DOUBLE: 0.7, ADD: 0.3, REAL_HARMONICS: 0.2, NO_FFT: 0.15}
    flags = sum(flag for flag, chance in chances.items() if random.random() < chance)
    modes, is_analysis = mmax + 1 if flags & NO_FFT else 0, job in (0, 2)
    # libsharp's synthesis on a ring of one pixel is wrong above m = 0.
    geometry, arguments = any_geometry(random, modes, 1 if is_analysis or mmax == 0 else 2)
    geometries = [make(library, Geometry, geometry, arguments) for library in libraries]
    layout, arguments = any_layout(random, lmax, mmax)
    layouts = [make(library, Layout, layout, own) for library, own in zip(libraries, arguments)]
    tally.update([geometry, layout, f"job_{job}", f"spin_{spin}", f"flags_{flags}"])
    tally["last"] = (seed, geometry, layout, lmax, mmax, job, spin, flags, layouts[0][0].flags)
    compare_geometries(libraries, geometries)
    compare_layouts(libraries, layouts)

    dtype, fields = np.float64 if flags & DOUBLE else np.float32, 2 if spin else 1
    places, unused = coefficient_places(layouts[1], spin)
    alm = Arrays(random, 1 if job == 4 else fields, places, dtype)
    maps = Arrays(random, fields, pixel_places(geometries[1], modes), dtype)
    source, target = (maps, alm) if is_analysis else (alm, maps)
    for library, *handles in zip(libraries, geometries, layouts):
        arrays = alm.fresh(), maps.fresh()
        if not is_analysis:
            # Only we get NaN there, and must ignore it. libsharp would multiply some by 0.
            alm.after[-1][:, unused + alm.origin] = np.nan if library is libraries[0] else 0
        given = source.after[-1].copy()
        library.sharp_execute(job, spin, *arrays, *handles, flags, None, None)
        assert np.array_equal(source.after[-1], given, equal_nan=True), "the input was changed"
        library.sharp_destroy_geom_info(handles[0])
        library.sharp_destroy_alm_info(handles[1])

    ours, theirs = (np.delete(values, target.places, 1) for values in target.after)
    assert np.array_equal(ours, np.delete(target.before, target.places, 1)), "a gap was written"
    assert np.array_equal(ours, theirs), "libsharp writes more places"
    ours, theirs = (values[:, target.places].astype(float) for values in target.after)
    error = np.linalg.norm(ours - theirs)
    assert error <= (1e-12 if flags & DOUBLE else 2e-6) * np.linalg.norm(theirs), error


def main(ours, theirs, seeds):
    libraries, tally = [c.CDLL(ours), c.CDLL(theirs)], collections.Counter()
    for library in libraries:
        for name in ("alm_index", "alm_count", "map_size"):
            getattr(library, f"sharp_{name}").restype = c.c_ssize_t
    for seed in range(int(seeds)):
        try:
            check(libraries, seed, tally)
        except AssertionError as failure:
            raise AssertionError(tally["last"]) from failure
    del tally["last"]
    for kind, count in sorted(tally.items()):
        print(kind, count)


if __name__ == "__main__":
    main(*sys.argv[1:])

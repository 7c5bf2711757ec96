"""Writes, with astropy and healpy, the forms of file that people bring."""

import healpy as hp
import numpy as np
from astropy.io import fits

LMAX = 6
NSIDE = 4


def pixels(field: int, count: int) -> np.ndarray:
    return 100_000.0 * field + np.arange(count) + 1


def coefficients(field: int, ell: np.ndarray, m: np.ndarray) -> np.ndarray:
    return 1000 * field + ell + 0.5 - 0.25j * m


def table(columns: list[tuple], text: bool = False, **cards: object) -> fits.BinTableHDU:
    """A table from (name, format, values) for each column."""
    kind = fits.TableHDU if text else fits.BinTableHDU
    hdu = kind.from_columns([fits.Column(name, form, array=data) for name, form, data in columns])
    hdu.header.update(cards)
    return hdu


def save(name: str, *tables: fits.BinTableHDU) -> None:
    fits.HDUList([fits.PrimaryHDU(), *tables]).writeto(name)


def edit(name: str, old: str, new: str) -> None:
    """Makes what astropy would refuse to write."""
    with open(name, "r+b") as file:
        content = file.read()
        assert len(old) == len(new) and old.encode() in content
        file.seek(0)
        file.write(content.replace(old.encode(), new.encode()))


def glesp_table(
    x: np.ndarray, counts: list[int], values: np.ndarray, forms: str = "EJE", **cards: object
) -> fits.BinTableHDU:
    parts = zip(["mu", "DIM", "sky"], forms, [x, counts, values])
    return table([(name, f"{len(data)}{form}", [data]) for name, form, data in parts], **cards)


def glesp_maps() -> None:
    x, counts = np.polynomial.legendre.leggauss(5)[0], [10, 14, 14, 14, 10]
    t, q, u = (pixels(field, sum(counts)) for field in range(3))
    save("glesp_renamed.fits", glesp_table(x, counts, t))
    save("glesp_double.fits", glesp_table(x, counts, t, "DKD"))
    save("glesp_integers.fits", glesp_table(x, counts, t, "EIJ"))
    save("glesp_real_counts.fits", glesp_table(x, counts, t, "EEE"))
    save("glesp_packed.fits.gz", *(glesp_table(x, counts, field) for field in (t, q, u)))
    save("glesp_iau.fits", *(glesp_table(x, counts, f, POLCCONV="IAU") for f in (t, q, -u)))
    save("glesp_iau_u.fits", glesp_table(x, counts, -u, POLCCONV="IAU"))
    rings = np.split(t, np.cumsum(counts)[:-1])
    save("glesp_north.fits", glesp_table(x[::-1], counts[::-1], np.concatenate(rings[::-1])))
    save("glesp_even.fits", glesp_table(np.linspace(-1, 1, 5), [0, 3, 4, 3, 1], t[:11]))
    save("glesp_short.fits", glesp_table(x, counts, t[:-1]))
    save("glesp_unsorted.fits", glesp_table(x[[0, 2, 1, 3, 4]], counts, t))
    other = glesp_table(x, counts[1:] + [10], u)
    save("glesp_mixed.fits", glesp_table(x, counts, t), glesp_table(x, counts, q), other)


def healpix_maps() -> None:
    npix = 12 * NSIDE**2
    sky = [pixels(field, npix) for field in range(3)]
    t, q, u = sky
    marks = {"PIXTYPE": "HEALPIX", "ORDERING": "RING", "NSIDE": NSIDE}
    hp.write_map("healpix_ring.fits", sky, dtype=np.float32)
    hp.write_map("healpix_packed.fits.gz", sky, dtype=np.float64)
    hp.write_map("healpix_integers.fits", sky, dtype=np.int32)
    hp.write_map("healpix_iau.fits", [t, q, -u], extra_header=[("POLCCONV", "IAU")])
    hp.write_map("healpix_other_sign.fits", sky, extra_header=[("POLCCONV", "WMAP")])
    hp.write_map("healpix_nside6.fits", pixels(0, 432))
    for nside in (1, 2, 64):
        nested = [hp.reorder(pixels(field, 12 * nside**2), r2n=True) for field in range(3)]
        hp.write_map(f"healpix_nested{nside}.fits", nested, nest=True, dtype=np.float32)
    large = [pixels(field, 12 * 64**2) for field in range(3)]
    hp.write_map("healpix_long_rows.fits.gz", large)
    hp.write_map("healpix_short_rows.fits.gz", large, fits_IDL=False)
    cut = [np.where(np.arange(npix) % 3 == 0, field, hp.UNSEEN) for field in sky]
    hp.write_map("healpix_partial.fits", cut, partial=True)
    hp.write_map("healpix_partial_nested.fits", hp.reorder(cut, r2n=True), partial=True, nest=True)
    kept = np.arange(0, npix, 3)
    parts = [[("PIXEL", "J", kept), ("SIGNAL", "E", f[kept]), ("N_OBS", "J", kept)] for f in sky]
    save("healpix_cut_sky.fits", *(table(part, OBJECT="PARTIAL", **marks) for part in parts))
    save("healpix_outside.fits", table([("PIXEL", "J", [npix]), ("T", "E", [1])], **marks))
    save("healpix_no_nside.fits", table([("T", "E", t)], ORDERING="RING"))
    save("healpix_one_row.fits", table([("T", f"{npix}D", [t])], **marks))
    save("healpix_hits.fits", table([("I", "E", t), ("HITS", "J", q), ("II_COV", "E", u)], **marks))
    shuffled = [("U_STOKES", "E", u), ("I_STOKES", "E", t), ("N", "J", t), ("Q_STOKES", "E", q)]
    save("healpix_shuffled.fits", table(shuffled, **marks))
    labelled = [("NOTE", "5A", ["a"] * npix), ("FLAGS", "11X", np.ones((npix, 11), bool))]
    save("healpix_other_types.fits", table([*labelled, ("T", "E", t)], **marks))
    scaled = table([("T", "I", np.where(t == 5, -7, 2 * (t - 100)))], TNULL1=-7, **marks)
    scaled.header.update(XSCAL1=0.5, XZERO1=100.0)
    save("healpix_scaled.fits", scaled)
    edit("healpix_scaled.fits", "XSCAL1", "TSCAL1")
    edit("healpix_scaled.fits", "XZERO1", "TZERO1")
    for bits, form in [(16, "I"), (32, "J"), (64, "K")]:
        column = fits.Column("T", form, bzero=2 ** (bits - 1), array=t.astype(f"uint{bits}"))
        unsigned = fits.BinTableHDU.from_columns([column])
        unsigned.header.update(marks)
        save(f"healpix_unsigned{bits}.fits", unsigned)
    save("healpix_bad_data.fits", table([("T", "E", t)], BAD_DATA=5.0, **marks))


def coefficient_files() -> None:
    ell, m = hp.Alm.getlm(LMAX)
    fields = [coefficients(field, ell, m) for field in range(3)]
    index = ell * ell + ell + m + 1
    hp.write_alm("alm_healpy.fits", fields)
    hp.write_alm("alm_mmax2.fits", fields[0], mmax=2)

    def plain(rows: np.ndarray, forms: str = "JEE", names: str = "INDEX REAL IMAG") -> list[tuple]:
        values = [index, fields[0].real, fields[0].imag, m + 0.1, m + 0.2]
        return [(name, form, data[rows]) for name, form, data in zip(names.split(), forms, values)]

    shuffled = np.random.default_rng(1).permutation(len(index))
    for forms in ("IEE", "JDD", "KED", "DDD"):
        save(f"alm_{forms}.fits", table(plain(shuffled, forms)))
    save("alm_renamed.fits.gz", table(plain(shuffled, names="i x y")))
    save("alm_errors.fits", table(plain(shuffled, "JEEEE", "INDEX REAL IMAG ERRREAL ERRIMAG")))
    save("alm_reversed.fits", table(plain(shuffled)[::-1]))
    save("alm_ascii.fits", table(plain(shuffled, ["I6", "E15.7", "F9.3"]), text=True))
    save("alm_l_m.fits", table([("L", "I", ell), ("M", "I", m), *plain(ell >= 0)[1:]]))
    save("alm_wrong_lmax.fits", table(plain(shuffled), LMAX=60000))
    save("alm_missing.fits", table(plain(ell % 2 == 0)))
    save("alm_twice.fits", table(plain(np.array([0, 3, 3]))))
    save("alm_negative_m.fits", table([("INDEX", "J", [1, 2]), *plain(np.arange(2))[1:]]))
    save("alm_two.fits", table(plain(shuffled)), table(plain(shuffled)))
    stray = np.where(index == 3, 100, index)
    save("alm_stray.fits", table([("INDEX", "J", stray), *plain(ell >= 0)[1:]], LMAX=LMAX))


def spectrum_files() -> None:
    ell = np.arange(LMAX + 1)
    order = ["TT", "EE", "BB", "TE", "TB", "EB"]
    cl = {name: 100.0 * (kind + 1) + ell for kind, name in enumerate(order)}
    hp.write_cl("cl_healpy.fits", list(cl.values()))
    rows = np.array([6, 2, 4, 3, 5])
    named = [("ELL", "I4", ell[rows]), *((name, "E15.7", cl[name][rows]) for name in order[::-1])]
    save("cl_named_ascii.fits", table(named, text=True))
    save("cl_named.fits", table([(name, "D", values) for name, _, values in named]))
    save("cl_repeated.fits", table([(f"POWER{name}", "E", cl[name]) for name in order]))
    for name in order:
        edit("cl_repeated.fits", f"POWER{name}", "POWER  ")
    lensing = [("TT", "E", cl["TT"]), ("EE", "E", cl["EE"]), ("PP", "E", ell), ("TP", "E", ell)]
    save("cl_lensing.fits", table(lensing))
    save("cl_unnamed.fits", table([("a", "J", ell), ("b", "E", cl["EE"]), ("c", "E", cl["TT"])]))
    dl = cl["EE"] * ell * (ell + 1) / (2 * np.pi)
    measured = [("ELL", "J", ell), ("D_ELL", "D", dl), ("ERRUP", "E", ell), ("ERRDOWN", "E", ell)]
    save("cl_measured.fits", table(measured, EXTNAME="EELOLUNB"))


def images() -> None:
    image = fits.PrimaryHDU(np.array([[1, 2, 3], [4, -9, 6]], np.int16))
    image.header.update(BLANK=-9, XSCALE=0.5, XZERO=10, CTYPE1="GLON-TAN", CDELT1=-0.25)
    image.writeto("image_scaled.fits")
    edit("image_scaled.fits", "XSCALE", "BSCALE")
    edit("image_scaled.fits", "XZERO", "BZERO")


if __name__ == "__main__":
    glesp_maps()
    healpix_maps()
    coefficient_files()
    spectrum_files()
    images()

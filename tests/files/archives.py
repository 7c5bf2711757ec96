"""Writes files shaped after the products of Planck, WMAP and Fermi, and catalogues as published."""

import gzip
from pathlib import Path

import healpy as hp
import numpy as np
from astropy.io import fits
from astropy.table import Table
from foreign import LMAX, NSIDE, coefficients, pixels, save, table

NPIX = 12 * NSIDE**2
T, Q, U = (pixels(field, NPIX) for field in range(3))
OTHER = -T
MARKS = {"PIXTYPE": "HEALPIX", "ORDERING": "RING", "NSIDE": NSIDE}


def sky(columns: dict[str, np.ndarray], **cards: object) -> fits.BinTableHDU:
    """A HEALPix table. A card that is None is left out."""
    stated = {key: value for key, value in {**MARKS, **cards}.items() if value is not None}
    return table([(name, "D", values) for name, values in columns.items()], **stated)


def columns() -> None:
    inpainted = {f"{field}_STOKES_INP": OTHER for field in "IQU"}
    for name, named in {
        "smica": {**inpainted, "TMASK": T > 9, "I_STOKES": T, "Q_STOKES": Q, "U_STOKES": U},
        "wmap": {"TEMPERATURE": T, "Q_POLARISATION": Q, "U_POLARISATION": U, "N_OBS": OTHER},
        "commander": {"Q_RMS": OTHER, "ML_FULL_U": U, "Q_FULL_ML": Q, "I_ML_FULL": T},
        "joined": {"StokesU": U, "Qpol": Q, "intensity": T},
        "numbered": {"COLUMN_1": T, "COLUMN_2": Q, "COLUMN_3": U},
        "dust": {"TAU353": T, "ERR_TAU": OTHER, "TEMP": OTHER},
        "grains": {"SIGNAL": T, "Q_PAH": OTHER, "U_MIN": OTHER},
        "bands": {"F100": T, "F143": OTHER, "F217": OTHER},
        "modes": {"TEMPERATURE": T, "E_MODE": OTHER, "B_MODE": OTHER},
        "hits_first": {"HITS": OTHER, "CMB": T},
        "empty_mask": {"TEMPERATURE": 0 * T, "N_OBS": T > 9},
    }.items():
        save(f"columns_{name}.fits", sky(named))
    for name, lengths in {"even": [48, 96, 144], "uneven": [5, 100]}.items():
        heaped = [(f, "PD()", np.split(v, lengths)) for f, v in zip("IQU", [T, Q, U])]
        save(f"heap_{name}.fits", table(heaped, **MARKS))
    save("complex.fits", table([("TEMPERATURE", "M", T), ("N_OBS", "D", T)], **MARKS))


def extensions() -> None:
    bands = table([("CHANNEL", "I", [0, 1]), ("E_MIN", "E", [1, 2]), ("E_MAX", "E", [2, 3])])
    beam = np.linspace(1, 0.4, LMAX + 1)
    beams = table([("INT_BEAM", "D", beam), ("POL_BEAM", "D", beam / 2)], EXTNAME="BEAMTF")
    bare = sky({"TEMPERATURE": T}, PIXTYPE=None, ORDERING=None, NSIDE=None)
    preview = fits.PrimaryHDU(np.zeros((4, 8), np.float32))
    preview.header.update(MARKS)
    fits.HDUList([preview, bands, bare, beams]).writeto("among_others.fits")
    halves = [sky({"TEMPERATURE": v}, EXTNAME=f"HALF{n}") for n, v in [(1, OTHER), (2, T)]]
    save("halves.fits", *halves)
    apart = [sky({"SIGNAL": v}, EXTNAME=name) for name, v in zip("UQT", [U, Q, T])]
    save("apart.fits", *apart)
    image = fits.PrimaryHDU(np.array([T, Q, U]))
    image.header.update(MARKS)
    image.writeto("as_image.fits")
    Path("padded.gz").write_bytes(gzip.compress(Path("apart.fits").read_bytes()) + bytes(70_000))


def cards() -> None:
    nested = hp.reorder(T, r2n=True)
    for name, card in enumerate([{"HIERARCH Ordering": "nested"}, {"NEST": True}]):
        save(f"nested_{name}.fits", sky({"T": nested}, ORDERING=None, **card))
    save("unordered.fits", sky({"T": T}, ORDERING=None))
    for name, card in enumerate([{"POL_CONV": "iau"}, {"HIERARCH POL CONVENTION": "IAU/IEEE"}]):
        save(f"iau_{name}.fits", sky({"I": T, "Q": Q, "U": -U}, **card))
    for name, card in {
        "wmap": {"SKYCOORD": "Galactic"},
        "fermi": {"COORDSYS": "CEL"},
        "radesys": {"RADESYS": "ICRS"},
        "both": {"COORDSYS": "GAL", "RADESYS": "FK5"},
        "long": {"HIERARCH coordinate system": "barycentric mean ecliptic"},
        "old": {"COORDSYS": "FK4"},
    }.items():
        save(f"frame_{name}.fits", sky({"T": T}, **card))
    for name, factor in {"negated": -1, "scaled": 1e-6, "calibrated": 0.37}.items():
        save(f"mark_{name}.fits", sky({"T": np.where(T == 5, hp.UNSEEN * factor, T)}))
    save("column_density.fits", sky({"NHI": np.where(T == 5, 1.6375e21, T * 1e19)}))


def multipole_tables() -> None:
    ell = np.arange(LMAX + 1)
    save("cl_julia.fits", table([("Index", "I", ell + 1), ("C_l", "D", 100.0 + ell)]))
    beam = np.linspace(1, 0.4, LMAX + 1)
    form = f"{len(beam)}D"
    rimo = [("NOMINAL", form, [beam]), ("EIGEN_1", form, [beam / 1e3]), ("BEAM_ERR", form, [beam])]
    save("rimo.fits", *(table(rimo[::step], EXTNAME=f"BEAMWF_{step}") for step in (1, -1)))
    ell, m = hp.Alm.getlm(LMAX)
    alm = coefficients(0, ell, m)
    polar = [("PHASE", "D", np.angle(alm)), ("M", "J", m), ("L", "J", ell), ("AMP", "D", abs(alm))]
    save("alm_polar.fits", table(polar))


def catalogues() -> None:
    rows = [("NGC 224", 10.5, 41.25, 5.0), ("Crab", 5.5, -22.0, 7.0)]
    sources = Table(rows=rows, names=["name", "ra", "dec", "flux"], units=["", "deg", "deg", "Jy"])
    sources["ra"].description = "A description so long, with a unit: in it, that it is folded " * 2
    for form in ("ecsv", "ipac", "mrt"):
        sources.write(f"list.{form}", format=f"ascii.{form}")
    sources.write("list.commas", format="ascii.ecsv", delimiter=",")
    Path("list.printed").write_text("\n".join(sources.pformat()))


columns()
extensions()
cards()
multipole_tables()
catalogues()

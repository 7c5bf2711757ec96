"""Computes the spectra that the library embeds, with CAMB (Lewis, Challinor and Lasenby 2000).

Usage: python scripts/lcdm_spectrum.py src/ops/harmonic

It writes lcdm.txt and lcdm_unlensed.txt into that folder.
"""

import sys
from collections.abc import Iterable
from pathlib import Path

import camb

LMAX = 10_000

# Planck 2018 (TT,TE,EE+lowE+lensing), flat, with no tensor modes.
PARAMETERS: dict[str, float] = {
    "H0": 67.36,
    "ombh2": 0.02237,
    "omch2": 0.1200,
    "tau": 0.0544,
    "As": 2.100e-9,
    "ns": 0.9649,
    "mnu": 0.06,
    "TCMB": 2.7255,
}


def table(title: str, columns: str, rows: Iterable[Iterable[float]]) -> str:
    """`rows` start at l = 2."""
    settings = " ".join(f"{name}={value}" for name, value in PARAMETERS.items())
    lines = [
        f"# {title} from CAMB {camb.__version__}, written by scripts/lcdm_spectrum.py",
        f"# {settings}",
        f"# L {columns}",
    ]
    for multipole, row in enumerate(rows, 2):
        lines.append(f"{multipole} " + " ".join(f"{value:.5g}" for value in row))
    return "\n".join(lines) + "\n"


def tables() -> dict[str, str]:
    """The content of each file."""
    parameters = camb.set_params(lmax=LMAX + 200, lens_potential_accuracy=2, **PARAMETERS)
    results = camb.get_results(parameters)
    lensed = results.get_lensed_scalar_cls(lmax=LMAX, CMB_unit="muK")[2:]
    unlensed = results.get_unlensed_scalar_cls(lmax=LMAX, CMB_unit="muK")[2:]
    potential = results.get_lens_potential_cls(lmax=LMAX)[2:, 0]
    return {
        "lcdm.txt": table("Lensed D_l in uK^2", "TT EE BB TE", lensed),
        "lcdm_unlensed.txt": table(
            "Unlensed D_l in uK^2 and [l(l+1)]^2 C_l / 2pi of the potential",
            "TT EE BB TE PP",
            ([*row, power] for row, power in zip(unlensed, potential, strict=True)),
        ),
    }


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for name, text in tables().items():
        Path(sys.argv[1], name).write_text(text, encoding="ascii")

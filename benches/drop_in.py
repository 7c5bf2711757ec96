"""Unchanged callers of libsharp, each in a process of its own, with `glesp run` and without."""

import glob
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
from work import BOTH, THREADS, Array, heading, milliseconds, ratios, require, row

HERE = Path(__file__).resolve().parent
TUNED = {"GLESP_TUNE_MB": "2000"}


def fortran_caller() -> list[str]:
    modules = glob.glob("/usr/lib/*/fortran/*/healpix")
    if not modules:
        raise SystemExit("this part needs HEALPix's Fortran: Debian's libhealpix-dev")
    source, flags = HERE / "healpix_caller.f90", ["-O2", "-Wall", "-Wextra", "-Werror"]
    command = ["gfortran", *flags, f"-I{modules[0]}", str(source), "-lhealpix"]
    subprocess.run([*command, "-o", "healpix_caller"], check=True)
    return ["./healpix_caller"]


def calls_of(command: list[str], threads: int, tuning: dict[str, str]) -> Array:
    """For each call: the seconds of synthesis and of analysis, and a checksum."""
    settings = {"OMP_NUM_THREADS": str(threads)} | tuning
    done = subprocess.run(command, env=os.environ | settings, check=True, stdout=subprocess.PIPE)
    return np.loadtxt(done.stdout.decode().splitlines(), ndmin=2)


def drop_in() -> None:
    run = [str(Path(os.environ["GLESP_LIBRARY"]).with_name("glesp")), "run"]
    fortran, healpy = fortran_caller(), [sys.executable, "-B", str(HERE / "healpy_caller.py")]
    heading(
        f"Unchanged callers, T, Q, U at lmax = 2 nside, {BOTH}",
        *("Caller", "nside", "Calls", "Threads", "With glesp, ms", "Without / with"),
    )
    # With one call the first is timed, and otherwise the best of the later ones.
    for name, caller, nside, calls, rounds, tuning in [
        ("Fortran", fortran, 16, 1, 15, {}),
        ("Fortran", fortran, 16, 300, 5, {}),
        ("Fortran", fortran, 512, 1, 7, {}),
        ("Fortran", fortran, 512, 4, 3, {}),
        ("Fortran", fortran, 2048, 3, 1, TUNED),
        ("Fortran", fortran, 2048, 3, 1, TUNED | {"GLESP_TUNE_SINGLE": "1"}),
        ("healpy", healpy, 16, 300, 3, {}),
        ("healpy", healpy, 512, 4, 2, {}),
    ]:
        for threads in THREADS:
            command = [*caller, str(nside), str(calls)]
            sides = [command, run + command] * rounds
            found = np.array([calls_of(side, threads, tuning) for side in sides])
            require(f"{name}'s result", found[1::2, :, 2], found[0::2, :, 2], 1e-6)
            times = found[:, min(1, calls - 1) :, :2]
            without, ours = (times[side::2].min(axis=(0, 1)) for side in (0, 1))
            which = "first" if calls == 1 else ", ".join(["later", *tuning])
            row(name, nside, which, threads, milliseconds(*ours), ratios(without, ours))


PARTS = (drop_in,)

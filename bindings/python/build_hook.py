"""Puts the libraries and the `glesp` command into a wheel, and tags it for the systems they run on.

They come from `cargo build --release`, or from the folder GLESP_BINARIES if that is set.
"""

from __future__ import annotations

import json
import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

IS_MAC = sys.platform == "darwin"
BUILT_NAME = "libglesp.dylib" if IS_MAC else "libglesp.so"
LOADED_NAME = "libglesp.1.dylib" if IS_MAC else "libglesp.so.1"
SHARP_NAME = "libglesp_sharp.so"


def build(root: str) -> Path:
    """Runs cargo, and gives the folder of what it built."""
    cargo = shutil.which(os.environ.get("CARGO", "cargo"))
    if cargo is None:
        raise RuntimeError("to build glesp, install Rust (https://rustup.rs), or else use a wheel")
    command = [cargo, "build", "--release", "--locked", "--message-format=json-render-diagnostics"]
    output = subprocess.run(command, cwd=root, check=True, stdout=subprocess.PIPE).stdout
    programs = (json.loads(line).get("executable") for line in output.splitlines())
    return next(Path(path) for path in programs if path and Path(path).name == "glesp").parent


def platform_tag(binaries: list[Path]) -> str:
    """On Linux it names the newest version of glibc from which the binaries take a symbol."""
    if IS_MAC:
        oldest = os.environ.get("MACOSX_DEPLOYMENT_TARGET", "11.0").split(".")
        major, minor = int(oldest[0]), (oldest + ["0"])[1]
        return f"macosx_{major}_{minor if major == 10 else 0}_{platform.machine()}"
    own = re.sub(r"[-.]", "_", sysconfig.get_platform())
    needed = (re.findall(rb"\0GLIBC_2\.(\d+)", path.read_bytes()) for path in binaries)
    minors = [int(minor) for found in needed for minor in found]
    return own.replace("linux", f"manylinux_2_{max(minors)}", 1) if minors else own


def sharp_files(links: Path, scratch: Path) -> dict[str, str]:
    """A wheel cannot hold links, so libsharp's names become small files that lead to ours."""
    shutil.copy(links / SHARP_NAME, scratch)
    for name in {link.name for link in links.iterdir()} - {SHARP_NAME}:
        if name.endswith(".so"):
            (scratch / name).write_text(f"INPUT({SHARP_NAME})\n")
        else:
            empty = [*os.environ.get("CC", "cc").split(), "-shared", "-nostdlib", "-o", name]
            needs = ["-Wl,--no-as-needed,-rpath,$ORIGIN", SHARP_NAME]
            subprocess.run(empty + needs, cwd=scratch, check=True)
    return {str(file): f"share/glesp/sharp/{file.name}" for file in scratch.iterdir()}


class Binaries(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        folder = Path(os.environ.get("GLESP_BINARIES") or build(self.root)).resolve()
        library, program = folder / BUILT_NAME, folder / "glesp"
        # An editable install finds the library where cargo left it.
        if version != "editable":
            build_data["force_include"][str(library)] = f"glesp/{LOADED_NAME}"
        build_data["shared_scripts"][str(program)] = "glesp"
        binaries = [library, program]
        if (folder / "sharp" / SHARP_NAME).exists():
            self.scratch = tempfile.TemporaryDirectory()
            build_data["shared_data"].update(sharp_files(folder / "sharp", Path(self.scratch.name)))
            binaries.append(folder / "sharp" / SHARP_NAME)
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{platform_tag(binaries)}"

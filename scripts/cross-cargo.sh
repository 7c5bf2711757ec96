#!/bin/sh
# Usage: cross-cargo.sh BUILD CARGO_ARGUMENT...
#
# Runs the cargo of BUILD/conda/rust, which knows ARM's Linux and macOS, in a target folder of its
# own. Programs for ARM's Linux run under qemu.
set -eu
build=$1
shift
cross=$build/cross

# fitsio-sys compiles CFITSIO among its sources and reuses the objects for any processor, so this
# build gets its own copy of the sources.
if ! cmp -s Cargo.lock "$cross/Cargo.lock"; then
    mkdir -p "$cross"
    ${CARGO:-cargo} vendor --locked "$cross/vendor" >"$cross/vendor.toml" 2>"$cross/vendor.log" ||
        { cat "$cross/vendor.log" >&2 && exit 1; }
    cp Cargo.lock "$cross"
fi

export PATH="$build/conda/rust/bin:$PATH" CARGO_TARGET_DIR="$cross/target" PKG_CONFIG_ALLOW_CROSS=1
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=qemu-aarch64 QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
# The tests spend their time in glesp alone.
exec cargo --offline --config "$cross/vendor.toml" --config 'profile.dev.package."*".opt-level=0' "$@"

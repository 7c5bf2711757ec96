#!/bin/sh
# usage: fuzz/run.sh SECONDS [TARGET...]
# Runs each target (by default all) for that long. Needs stable Rust and a C++ compiler.
# An input that fails is saved in fuzz/target/findings.
set -eu
cd "$(dirname "$0")"
seconds=${1:?usage: fuzz/run.sh SECONDS [text angles zones flags fits]}
shift
[ $# -gt 0 ] || set -- text angles zones flags fits

RUSTC_WRAPPER=$PWD/instrument.sh cargo build --locked --features linked --target-dir target \
    --config profile.dev.package.glesp.debug-assertions=true
mkdir -p target/findings
if [ -w /dev/shm ]; then export TMPDIR=/dev/shm; fi
for name; do
    corpus=target/corpus/$name
    mkdir -p "$corpus"
    # `make test` leaves a FITS file of each form there.
    seeds=../target/tmp/foreign-files
    if [ "$name" = fits ] && [ -d "$seeds" ]; then
        find "$seeds" -name '*.fits' -size -24k -exec cp {} "$corpus" \;
    fi
    "target/debug/fuzz_$name" "$corpus" -dict=words.dict -max_total_time="$seconds" -timeout=20 \
        -len_control=0 -artifact_prefix="target/findings/$name-" -print_final_stats=1
done

#!/bin/sh
# Usage: test-arm.sh BUILD quick|all
#
# Builds for aarch64, and runs tests under qemu. Emulated arithmetic is slow, so `quick` keeps to
# the tests of the vector code and to one caller in each language.
set -eu
build=$1 extent=$2
target=aarch64-unknown-linux-gnu
library=$build/cross/target/$target/debug/deps

# A program under qemu cannot start itself again, as this test does.
cross_test() {
    sh scripts/cross-cargo.sh "$build" test --locked --target $target "$@" --skip every_instruction_set
}

if [ "$extent" = all ]; then
    # `from_c` uses this machine's compiler, and the `high_` tests take many minutes each.
    cross_test --lib --test engine -- --skip from_c --skip values::high_
    GLESP_SIMD=portable cross_test --test engine -- vector_
    c_callers="transforms options harmonics files stages pixels" f77_callers="transforms harmonics files"
else
    cross_test --test engine -- vector_ closed_forms --skip tuned:: --skip spin:: \
        --skip peers:: --skip every_small_lmax --skip bits_do_not \
        --skip healpix_comes_back --skip later_transforms --skip many_rings_agree
    c_callers=transforms f77_callers=transforms
fi

source=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# caller NAME COMPILER ARGUMENT...: a program passes if it prints "ok" and nothing else.
caller() {
    name=$1 compiler=$2
    shift 2
    "aarch64-linux-gnu-$compiler" -I"$source/include" -I"$source/fortran" -I"$source/ctests" "$@" \
        -L"$library" -Wl,-rpath,"$library" -lglesp -lm -o program
    output=$(qemu-aarch64 -L /usr/aarch64-linux-gnu ./program 2>&1) || true
    [ "$(echo "$output" | tr -d ' ')" = ok ] || { echo "FAILED on ARM: $name: $output" >&2 && exit 1; }
    echo "$name: ok on ARM"
}

for name in $c_callers; do caller "$name.c" gcc -O1 "$source/ctests/$name.c"; done
for name in $f77_callers; do caller "$name.f" gfortran "$source/ctests/$name.f" "$source/ctests/checks.f"; done
caller module.f90 gfortran "$source/fortran/glesp.f90" "$source/ctests/checks.f90" "$source/ctests/module.f90"

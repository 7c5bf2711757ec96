#!/bin/sh
# Usage: run.sh BUILD GLESP_LIBDIR PROGRAM...   with LAUNCH, RANKS, MPICC and MAKE from the Makefile.
set -eu
build=$1 glesp=$2
shift 2
source=$PWD
work=$(mktemp -d "$build/tests/work.XXXXXX")
trap 'rm -rf "$work"' EXIT
unset GLESP_NUM_THREADS OMP_NUM_THREADS GLESP_EB_SIGN

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# launch RANKS PROGRAM: in an empty folder. A hang is a failure.
launch() {
    folder=$(mktemp -d "$work/run.XXXXXX")
    cd "$folder"
    # shellcheck disable=SC2086
    timeout 600 $LAUNCH -n "$1" "$2" 2>&1 </dev/null || echo "exit status $?"
    ls -A | grep '^\.' || true
}

# A program prints "ok" and nothing else, and leaves no draft behind.
for program; do
    for ranks in $RANKS; do
        output=$(launch "$ranks" "$program")
        [ "$output" = ok ] || fail "${program##*/} on $ranks ranks: $output"
    done
    echo "${program##*/}: ok on $RANKS ranks"
done

# Each check there compares with the subroutines of one process, which follow the setting.
for program; do
    [ "${program##*/}" = fortran77 ] || continue
    output=$(export GLESP_EB_SIGN=appendix && launch 2 "$program")
    [ "$output" = ok ] || fail "fortran77 with GLESP_EB_SIGN=appendix: $output"
done

names=$(nm -g --defined-only "$build/libglesp_mpi.a" | awk 'NF == 3 { print $3 }' | LC_ALL=C sort)
echo "$names" | diff "$source/symbols.txt" - || fail "the exported names differ from symbols.txt"
if readelf -d "$glesp/libglesp.so" | grep -i 'NEEDED.*mpi'; then fail "libglesp needs MPI"; fi

sed -n '/^```c$/,/^```$/p' ../docs/mpi.md | sed '1d;$d' | diff - example.c ||
    fail "docs/mpi.md does not show example.c"
alone=$(launch 1 "$build/tests/example")
case $alone in "C_100 = "*) ;; *) fail "the example printed: $alone" ;; esac
[ "$(launch 3 "$build/tests/example")" = "$alone" ] || fail "the example depends on the ranks"
echo "example: ok"

layer() {
    MAKEFLAGS='' $MAKE -s "$1" PREFIX=/opt DESTDIR="$work/staged" BUILD="$build" GLESP_LIBDIR="$glesp"
}
layer install
$MPICC example.c -I../include -I"$work/staged/opt/include" -L"$work/staged/opt/lib" -L"$glesp" \
    -lglesp_mpi -lglesp -o "$work/installed"
output=$(export LD_LIBRARY_PATH="$work/staged/opt/lib:$glesp" && launch 1 "$work/installed")
[ "$output" = "$alone" ] || fail "the installed layer: $output"
layer uninstall
[ -z "$(find "$work/staged" ! -type d)" ] || fail "uninstall leaves files"
echo "install: ok"

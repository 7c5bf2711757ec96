#!/bin/sh
# Usage: test-packages.sh tests|lint|wider|bench
#
# Installs the Debian packages that one of these needs, or prints the command that does.
set -eu

missing=
# need PACKAGE COMMAND...: the package is missing if the command fails.
need() {
    package=$1
    shift
    "$@" >/dev/null 2>&1 || missing="$missing $package"
}

# It brings libsharp too.
need_healpix() {
    need libhealpix-dev ls /usr/lib/*/fortran/*/healpix/alm_tools.mod
}

need python3-venv python3 -c 'import ensurepip'
need g++ command -v c++
case $1 in
tests)
    need gfortran command -v gfortran
    need valgrind command -v valgrind
    need fitsverify command -v fitsverify
    need man-db command -v mandb
    need_healpix
    need libhealpix-cxx-dev test -d /usr/include/healpix_cxx
    ;;
lint)
    need pkg-config command -v pkg-config
    need libcfitsio-dev pkg-config --exists cfitsio
    ;;
wider)
    need flang-19 command -v flang-new-19
    need fort77 command -v fort77
    need mpich command -v mpiexec
    need libmpich-dev command -v mpicc
    need gnudatalanguage command -v gdl
    need qemu-user command -v qemu-x86_64
    need gfortran-aarch64-linux-gnu command -v aarch64-linux-gnu-gfortran
    need libc6-dev-arm64-cross test -f /usr/aarch64-linux-gnu/include/stdio.h
    need cmake command -v cmake
    ;;
bench)
    need pkg-config command -v pkg-config
    need libfftw3-dev pkg-config --exists fftw3
    need gfortran command -v gfortran
    need_healpix
    ;;
esac

[ -n "$missing" ] || exit 0

install="apt-get install -y --no-install-recommends$missing"
if [ "$(id -u)" = 0 ]; then
    as_root=
elif sudo -n true 2>/dev/null; then
    as_root="sudo -n"
else
    as_root=none
fi
if [ "$as_root" = none ] || ! command -v apt-get >/dev/null; then
    echo "The tests that need a missing package will say that they are skipped. To run all:" >&2
    echo "    sudo $install" >&2
    exit 0
fi
$as_root apt-get update -qq
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive $install -qq >/dev/null

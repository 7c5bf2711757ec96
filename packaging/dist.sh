#!/bin/sh
# Usage: dist.sh FOLDER, with the variables of install.mk.
#
# Writes a tarball that works wherever it is unpacked, and prints its path.
set -eu
umask 022
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

name=$("$RELEASE/glesp" --version | tr ' ' -)-$(uname -m)-$(uname -s | tr '[:upper:]' '[:lower:]')
# The MPI layer is left out: it works only with the MPI that it was built for.
# shellcheck disable=SC2016
MPI_BUILD=$work/none sh packaging/stage.sh "$work/$name" lib '${pcfiledir}/../..'

tar -C "$work" --owner=0 --group=0 --numeric-owner -czf "$work/$name.tar.gz" "$name"
mkdir -p "$1"
mv -f "$work/$name.tar.gz" "$1"
echo "$1/$name.tar.gz"

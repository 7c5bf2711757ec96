#!/bin/sh
# Usage: conda-env.sh FOLDER PACKAGE...
#
# Installs packages of conda-forge in FOLDER, unless they are there. Without micromamba it says what
# is skipped and makes no folder, which is an error only under GLESP_TEST_NO_SKIP.
set -eu
folder=$1
shift

[ "$(cat "$folder/.packages" 2>/dev/null)" != "$*" ] || exit 0
if ! command -v micromamba >/dev/null; then
    echo "The steps that need conda-forge's $* will be skipped. Install micromamba to run them." >&2
    [ -z "${GLESP_TEST_NO_SKIP:-}" ]
    exit
fi
rm -rf "$folder"
micromamba create --quiet --yes --prefix "$folder" --override-channels --channel conda-forge "$@" >&2 ||
    { rm -rf "$folder" && exit 1; }
echo "$*" >"$folder/.packages"

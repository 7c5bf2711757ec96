#!/bin/sh
# Usage: build.sh FOLDER
#
# Makes in FOLDER the four small libraries that a Fortran 77 program built with unusual flags links
# before libglesp. Each serves with and without -fno-underscoring.
set -eu
source=$(dirname "$0")/adapter.c
folder=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$folder"

# add LIBRARY OBJECT FLAGS...
add() {
    library=$1 object=$work/$2.o
    shift 2
    ${CC:-cc} -fPIC "$@" -c "$source" -o "$object"
    ${AR:-ar} rcs "$work/libglesp_$library.a" "$object"
}

add nounderscore bare -DNO_UNDERSCORE
for name in r8 i8 r8i8; do
    set --
    case $name in r8*) set -- -DREAL8 ;; esac
    case $name in *i8) set -- "$@" -DINTEGER8 ;; esac
    add "$name" usual "$@"
    add "$name" bare "$@" -DNO_UNDERSCORE
done
mv -f "$work"/libglesp_*.a "$folder"

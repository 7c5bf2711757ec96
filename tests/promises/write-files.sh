#!/bin/sh
# Usage: write-files.sh PROGRAM FOLDER
#
# Has a released glesp write one small file of each kind, all of the sky of files.rs. It is run once
# for each version of the formats, and the folder is committed.
set -eu
glesp=$1
mkdir -p "$2"
cd "$2"

sky="-as 2,1,1.5,-0.5 -es 2,0,2,0 -bs 3,2,0.25,1 -lmax 3"
# shellcheck disable=SC2086
{
    "$glesp" polmap $sky -o tqu.fit -ao teb.fit
    "$glesp" polmap $sky -t t.fit -q q.fit -u u.fit
    "$glesp" polmap $sky -gr a -nx 9 -np 18 -double -iau -o tqu-a-double-iau.fit.gz
}
"$glesp" f2map tqu.fit -nside 2 -o healpix.fits
"$glesp" mappat -pr tqu.fit -o tqu.txt
"$glesp" mapcut t.fit -saq 0d,0d,90d -o square.fts
"$glesp" alm2dl teb.fit -t -o alm-t.fit
"$glesp" alm2dl teb.fit -list -o alm-t.txt
"$glesp" polalm -map tqu.fit -o cl.txt
"$glesp" polalm -map tqu.fit -o cl.fits
"$glesp" alm2dl teb.fit -o dl.txt
"$glesp" polmap -Cl lcdm -lmax 3 -seed 1 -nopol -ao unit.fit
"$glesp" difalm unit.fit -eq -o unit-frame.fit
rm unit.fit

#!/bin/sh
# Usage: tally.sh COMMAND...
#
# Runs a command that runs `cargo test`, and ends with one line that counts all its tests. Cargo
# takes a test that says SKIPPED for one that passed. Here it is counted apart, under its reason.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

{ "$@" 2>&1 && echo 0 >"$work/status" || echo $? >"$work/status"; } | tee "$work/log"
awk -v status="$(cat "$work/status")" '
    match($0, /SKIPPED [A-Za-z0-9_:]+: /) {
        name = substr($0, RSTART + 8, RLENGTH - 10)
        if (!(name in lacks)) lacks[name] = substr($0, RSTART + RLENGTH)
    }
    /^---- .* stdout ----$/ { delete lacks[$2]; names = names "FAILED: " $2 "\n" }
    /^test result: / {
        passed += $4; failed += $6; skipped += $8
        if ($8 > 0) reasons["Cargo was told to ignore them"] += $8
        for (name in lacks) { passed--; skipped++; reasons[lacks[name]]++ }
        split("", lacks)
    }
    END {
        printf "\n%s", names
        if (failed == 0 && (status != 0 || passed + skipped == 0)) {
            print "FAILED: the tests could not be built, or did not run to their end"
            failed = 1
        }
        for (reason in reasons) printf "Skipped %d, since %s\n", reasons[reason], reason
        printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped
        exit failed > 0
    }' "$work/log"

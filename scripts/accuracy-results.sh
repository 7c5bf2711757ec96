#!/bin/sh
# Renews the tables and figures of docs/accuracy.md.
# Usage: accuracy-results.sh [PROGRAM]
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
program=${1:-$root/target/release/glesp}
page=$root/docs/accuracy.md
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$program" accuracy -threads 1 -quiet -o "$work" >"$work/double"
"$program" accuracy -threads 1 -quiet -single -nofig >"$work/single"

# Prints the rows as Markdown, with the given columns.
table() {
    awk -v columns="$2" -v fields="$3" '
        function row(  text, i) {
            for (i = 1; i <= count; i++) text = text "| " $column[i] " "
            print text "|"
        }
        BEGIN { count = split(columns, column) }
        /^# lmax/ && !seen++ {
            sub(/^# /, ""); row()
            for (i = 1; i <= count; i++) printf "|---"
            print "|"
            next
        }
        !/^#/ && $4 ~ fields { row() }' "$work/$1"
}

# Puts standard input between the page's marks of this name.
replace() {
    cat >"$work/new"
    awk -v name="$1" -v new="$work/new" '
        $0 == "<!-- /" name " -->" { skipping = 0 }
        !skipping { print }
        $0 == "<!-- " name " -->" { while ((getline line <new) > 0) print line; print ""; skipping = 1 }' \
        "$page" >"$work/page"
    cp "$work/page" "$page"
}

table double "1 2 3 4 5 6 7 8 9 10 11 12 13" . | replace errors
table single "1 2 3 4 5 6 7 9 10" '[TE]' | replace float32
for figure in grids maps-32 amplitudes-1500 spectra-1500 profiles-1500; do
    cp "$work/$figure.png" "$root/docs/images/accuracy-$figure.png"
done

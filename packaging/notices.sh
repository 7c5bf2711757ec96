#!/bin/sh
# Prints LICENSE-dependencies: the notices of CFITSIO and of the crates that Cargo.lock links in.
# Runs at the top of the project. `make generate` keeps the file current.
set -eu
export LC_ALL=C
cargo=${CARGO:-cargo}
# Every system that the library builds on links the same crates.
target=x86_64-unknown-linux-gnu

cat <<'END'
The library and the program of glesp hold code by others, under the notices below.
Written by packaging/notices.sh. Do not edit.

They also hold Rust's standard library, copyright The Rust Project Developers, under
MIT OR Apache-2.0. Where a crate leaves the choice, the MIT text is given if it has one;
the text of Apache-2.0 is in LICENSE-APACHE. The font has a licence file of its own.
END

sources=$($cargo metadata --locked --format-version 1 --filter-platform $target |
    grep -o '"manifest_path":"[^"]*' | sed 's/.*":"//; s|/Cargo.toml$||')
$cargo tree --locked --package glesp --edges normal,no-proc-macro --target $target --prefix none \
    --format '{p} {l}' |
    sed '1d; s/ (\*)$//' | sort -u | while read -r name version terms; do
    crate=$name-${version#v}
    source=$(printf '%s\n' "$sources" | grep "/$crate\$")
    printf '\n==== %s: %s ====\n' "$crate" "$terms"
    find "$source" -type f \( -iname 'licen[sc]e*' -o -iname 'copying*' -o -iname 'notice*' \) \
        ! -iname '*-apache*' ! -iname '*-zlib*' ! -iname '*-0bsd*' | sort | while IFS= read -r file; do
        printf '\n---- %s ----\n\n' "$crate${file#"$source"}"
        tr -d '\r' <"$file"
    done
done

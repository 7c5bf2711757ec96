#!/bin/sh
# Usage: install.sh install|uninstall, with the variables of install.mk.
#
# An installation lists its files in a manifest, so that uninstalling removes those and no others.
set -eu
umask 022

fail() {
    echo "glesp: $*" >&2
    exit 1
}

# make leaves the ~ of PREFIX=~/x to the shell, and not every shell expands it there.
case $PREFIX in
"~" | "~/"*) PREFIX=$HOME${PREFIX#"~"} ;;
/* | "") ;;
*) PREFIX=$PWD/$PREFIX ;;
esac
PREFIX=${PREFIX%/}
lib=${LIBDIR#"$PREFIX"/}
lib=${lib%/}
case /$lib/ in
//* | */../* | */./*) fail "LIBDIR is $LIBDIR, but must be a folder in PREFIX, such as lib64" ;;
esac
root=$DESTDIR$PREFIX
manifest=share/glesp/manifest

# Whether this place holds another package's file. Only the tools' short names and idl can clash.
is_foreign() {
    case $1 in
    bin/glesp | share/man/man1/glesp*) return 1 ;;
    bin/*) { [ -e "$root/$1" ] || [ -h "$root/$1" ]; } && [ "$(readlink "$root/$1")" != glesp ] ;;
    idl) { [ -e "$root/$1" ] || [ -h "$root/$1" ]; } && [ "$(readlink "$root/$1")" != share/glesp/idl ] ;;
    share/man/man1/*) [ -e "$root/$1" ] && ! grep -q '^\.TH .*glesp' "$root/$1" ;;
    *) return 1 ;;
    esac
}

# Removes the files that standard input lists, and then those of our own folders that are empty.
remove() {
    while IFS= read -r file; do
        is_foreign "$file" || rm -f "$root/$file"
        folder=${file%/*}
        while case $folder in */glesp | */glesp/*) true ;; *) false ;; esac; do
            rmdir "$root/$folder" 2>/dev/null || break
            folder=${folder%/*}
        done
    done
}

# Renaming leaves the old library whole for the jobs that are running from it.
place() {
    mkdir -p "$(dirname "$root/$1")"
    # mv would follow our link to a folder.
    [ ! -d "$root/$1" ] || rm -f "$root/$1"
    cp -P "$work/tree/$1" "$root/$1.new$$" || { rm -f "$root/$1.new$$" && return 1; }
    mv -f "$root/$1.new$$" "$root/$1"
}

update_loader_cache() {
    if [ -z "$DESTDIR" ] && [ "$(id -u)" = 0 ] && [ "$(uname -s)" = Linux ]; then
        PATH=$PATH:/sbin $LDCONFIG || echo "glesp: $LDCONFIG failed; run it yourself" >&2
    fi
}

do_install() {
    mkdir -p "$root/share/glesp" 2>/dev/null && [ -w "$root/share/glesp" ] ||
        fail "cannot write to $root. Use sudo, or another place: make install PREFIX=\$HOME/.local"
    sh packaging/stage.sh "$work/tree" "$lib" "$(echo "$PREFIX" | sed 's/[ #]/\\&/g')" ||
        { rmdir "$root/share/glesp" 2>/dev/null; exit 1; }
    for file in "$work"/tree/bin/*; do
        tool=${file##*/}
        if is_foreign "bin/$tool"; then
            echo "glesp: $root/bin/$tool is another program, and stays. Ours is \`glesp $tool\`." >&2
            rm -f "$file" "$work/tree/share/man/man1/$tool.1"
        elif is_foreign "share/man/man1/$tool.1"; then
            rm -f "$work/tree/share/man/man1/$tool.1"
        fi
    done
    if is_foreign idl; then
        echo "glesp: $root/idl is not ours, and stays. For iSAP, set GLESP=$PREFIX/share/glesp." >&2
        rm "$work/tree/idl"
    fi
    (cd "$work/tree" && find . ! -type d) | sed 's|^\./||' | sort >"$work/new"
    echo "$manifest" >>"$work/new"

    # Programs may still need the shared library of an earlier major version, so that stays.
    major=$("$RELEASE/glesp" --version | sed 's/^glesp \([0-9]*\).*/\1/')
    cat "$root/$manifest" >"$work/old" 2>/dev/null || true
    grep -E '/libglesp[a-z_]*\.so\.[0-9]' "$work/old" | grep -Ev "\.so\.$major(\.|$)" >"$work/kept" || true
    cat "$work/new" "$work/kept" >"$work/tree/$manifest"

    while IFS= read -r file; do place "$file"; done <"$work/new"
    grep -Fvx -f "$root/$manifest" "$work/old" | remove
    update_loader_cache
    echo "Installed glesp in ${root:-/}. Link with:"
    echo "    -I$PREFIX/include -L$PREFIX/$lib -Wl,-rpath,$PREFIX/$lib -lglesp"
}

do_uninstall() {
    [ -f "$root/$manifest" ] || fail "nothing is installed in ${root:-/}: it has no $manifest"
    cp "$root/$manifest" "$work/old"
    remove <"$work/old"
    update_loader_cache
    echo "Removed glesp from ${root:-/}."
}

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
"do_$1"

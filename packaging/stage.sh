#!/bin/sh
# Usage: stage.sh TREE LIB PC_PREFIX
#
# Lays out in the empty folder TREE all that goes under a prefix. LIB is the libraries' folder
# within it, and PC_PREFIX what pkg-config takes for the prefix; nothing else holds an absolute path.
# Runs at the top of the project, with the variables of install.mk.
set -eu
umask 022
tree=$1
lib=$2
pc_prefix=$3

fail() {
    echo "glesp: $*" >&2
    exit 1
}

[ -x "$RELEASE/glesp" ] && [ -f "$RELEASE/libglesp.a" ] ||
    fail "nothing is built in $RELEASE. Run \`make\` first; it needs Rust (https://rustup.rs)"
version=$("$RELEASE/glesp" --version)
version=${version#glesp }
major=${version%%.*}

if [ -f "$RELEASE/libglesp.dylib" ]; then
    link_name=libglesp.dylib soname=libglesp.$major.dylib real_name=libglesp.$version.dylib
    system_libraries="-liconv"
else
    link_name=libglesp.so soname=libglesp.so.$major real_name=libglesp.so.$version
    system_libraries="-lpthread -ldl -lm"
fi

# put MODE FOLDER FILE...
put() {
    mode=$1 folder=$tree/$2
    shift 2
    mkdir -p "$folder"
    install -m "$mode" "$@" "$folder"
}

# The text as the right side of sed's s|||.
literal() {
    printf '%s\n' "$1" | sed 's/[\\&|]/\\&/g'
}

# fill TEMPLATE FOLDER
fill() {
    mkdir -p "$tree/$2"
    sed -e "s|@PREFIX@|$(literal "$pc_prefix")|" -e "s|@LIB@|$(literal "$lib")|" \
        -e "s|@UP_FROM_LIB@|$(echo "$lib" | sed 's|[^/][^/]*|..|g')|" \
        -e "s|@VERSION@|$version|" -e "s|@MAJOR@|$major|" -e "s|@SONAME@|$soname|" \
        -e "s|@SYSTEM_LIBRARIES@|$system_libraries|" \
        "packaging/$1.in" >"$tree/$2/$1"
}

libraries() {
    mkdir -p "$tree/$lib"
    install -m 755 "$RELEASE/$link_name" "$tree/$lib/$real_name"
    ln -s "$real_name" "$tree/$lib/$soname"
    ln -s "$soname" "$tree/$lib/$link_name"
    sh packaging/seal-archive.sh "$RELEASE" "$tree/$lib/libglesp.a"
    sh fortran/adapters/build.sh "$tree/$lib"
    # A build without the bundled CFITSIO leaves its calls to the system's.
    if ${NM:-nm} -u "$tree/$lib/libglesp.a" | grep -q 'ffclos$'; then
        system_libraries="-lcfitsio $system_libraries"
    fi
    put 644 include include/glesp.h fortran/glesp.inc fortran/glesp.f90
    fill glesp.pc "$lib/pkgconfig"
    fill glespConfig.cmake "$lib/cmake/glesp"
    fill glespConfigVersion.cmake "$lib/cmake/glesp"
}

# Other libraries are called libsharp too, so those names get a folder of their own. Only Linux has
# this library, and a build from the crate alone lacks it.
sharp_layer() {
    [ -f "$RELEASE/sharp/libglesp_sharp.so" ] || return 0
    put 755 "$lib" "$RELEASE/sharp/libglesp_sharp.so"
    mkdir -p "$tree/share/glesp/sharp"
    for name in "$RELEASE"/sharp/*; do
        ln -s "../../../$lib/libglesp_sharp.so" "$tree/share/glesp/sharp/${name##*/}"
    done
}

program() {
    put 755 bin "$RELEASE/glesp"
    "$RELEASE/glesp" man "$tree/share/man/man1"
    tools=$("$RELEASE/glesp" tools | tr '\n' ' ')
    case $TOOL_LINKS in
    all) wanted=$tools ;;
    none) wanted= ;;
    *) wanted=$TOOL_LINKS ;;
    esac
    for tool in $wanted; do
        case " $tools" in
        *" $tool "*) ln -sf glesp "$tree/bin/$tool" ;;
        *) fail "TOOL_LINKS names $tool, but must be all, none, or some of: $tools" ;;
        esac
    done
    for tool in $tools; do
        [ -h "$tree/bin/$tool" ] || rm "$tree/share/man/man1/$tool.1"
    done
}

# Each binding names the library by its path from the binding's own folder.
bindings() {
    put 644 share/glesp/idl bindings/idl/*.pro
    # The links serve a !path that names this folder alone, without a + before it.
    for folder in bindings/idl/*/; do
        job=$(basename "$folder")
        [ "$job" != tests ] || continue
        put 644 "share/glesp/idl/$job" "$folder"*.pro
        (cd "$tree/share/glesp/idl" && ln -s "$job"/*.pro .)
    done
    # iSAP looks in $GLESP/idl.
    ln -s share/glesp/idl "$tree/idl"
    put 644 share/glesp/julia bindings/julia/Project.toml
    put 644 share/glesp/julia/src bindings/julia/src/*.jl
    put 644 share/glesp/julia/test bindings/julia/test/*.jl
    for file in idl/glesp_library.pro julia/src/library.jl; do
        sed "s|\.\./\.\./target/release|../../../$(literal "$lib")|" "bindings/$file" \
            >"$tree/share/glesp/$file"
    done
}

documents() {
    put 644 share/doc/glesp README.md LICENSE-MIT LICENSE-APACHE LICENSE-dependencies
    install -m 644 src/plot/font/LICENSE "$tree/share/doc/glesp/LICENSE-font"
    cp -R docs examples "$tree/share/doc/glesp"
}

mpi_layer() {
    ls "$MPI_BUILD"/libglesp_mpi.* >/dev/null 2>&1 || return 0
    MAKEFLAGS='' ${MAKE:-make} -s -C mpi install PREFIX="$tree" DESTDIR= LIBDIR="$tree/$lib" \
        GLESP_LIBDIR="$RELEASE" BUILD="$MPI_BUILD"
}

libraries
sharp_layer
program
bindings
documents
mpi_layer
chmod -R u+w,go-w,a+rX "$tree"

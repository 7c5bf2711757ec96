#!/bin/sh
# Cargo runs rustc through this (.cargo/config.toml), for two things that a profile cannot say.

# The unit tests have debug assertions, and the library that all other tests link has none.
case " $* " in
*" src/lib.rs "*" --test "*) exec "$@" -C debug-assertions=on ;;
esac

# The libglesp.a of a plain `cargo build --release` is sealed just as the installed one is.
folder= previous= makes_archive= links=
for word; do
    case "$previous $word" in
    "--out-dir "*) folder=$word ;;
    "--crate-type staticlib") makes_archive=yes ;;
    *" --emit="*link*) links=yes ;;
    esac
    previous=$word
done
# Sealing takes a second or two, which the edit-and-test cycle is spared.
case "$makes_archive $links $folder" in
*/debug/deps) exec "$@" ;;
"yes yes "?*) "$@" || exit ;;
*) exec "$@" ;;
esac

[ -f "$folder/libglesp.a" ] || exit 0
sh "$(dirname "$0")/seal-archive.sh" "$folder" "$folder/libglesp.a" ||
    echo "warning: libglesp.a keeps CFITSIO's symbols global; link it after your own -lcfitsio" >&2

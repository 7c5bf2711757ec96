//! How the shared libraries are linked: their SONAMEs, and the C library that they ask for. The
//! package in sharp/ has this script too.

use std::env;
use std::path::PathBuf;

/// The files under which programs look for libsharp.
const SHARP_NAMES: [&str; 5] =
    ["libsharp.so", "libsharp.so.0", "libsharp.so.1", "libsharp.so.2", "libsharp2.so.0"];

fn main() {
    // Without such a line, Cargo would run this again after every edit.
    println!("cargo::rerun-if-env-changed=GLESP_SYSROOT");
    // The tests ask the crate cc for this target's C compiler.
    println!("cargo::rustc-env=GLESP_TARGET={}", env::var("TARGET").unwrap_or_default());
    let major = env!("CARGO_PKG_VERSION_MAJOR");
    match (env!("CARGO_PKG_NAME"), env::var("CARGO_CFG_TARGET_OS").as_deref()) {
        ("glesp", Ok("linux" | "freebsd")) => {
            let soname = format!("libglesp.so.{major}");
            // Cargo would pass a `cdylib-link-arg` on to every library that depends on this one.
            println!("cargo::rustc-link-arg=-Wl,-soname,{soname}");
            println!("cargo::rustc-link-arg-bins=-Wl,-soname,glesp");
            // Cached plans keep threads, which must not outlive their code after a dlclose.
            println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
            link_beside_library(&soname, "libglesp.so");
            link_against_sysroot();
        }
        ("glesp", Ok("macos")) => {
            let name = format!("libglesp.{major}.dylib");
            println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/{name}");
            link_beside_library(&name, "libglesp.dylib");
        }
        ("glesp-sharp", Ok("linux")) => {
            let soname = "libglesp_sharp.so";
            // A preloaded library must not also stand in for the host's libglesp.
            println!("cargo::rustc-link-arg=-Wl,-soname,{soname},--exclude-libs,ALL");
            for name in SHARP_NAMES.into_iter().chain([soname]) {
                link_in_profile(&format!("sharp/{name}"), &format!("../deps/{soname}"));
            }
            link_against_sysroot();
        }
        _ => {}
    }
}

/// With `GLESP_SYSROOT`, a release build asks for no newer C library than the one in that folder.
fn link_against_sysroot() {
    if env::var("PROFILE").as_deref() != Ok("release") {
        return;
    }
    let Some(root) = env::var("GLESP_SYSROOT").ok().filter(|root| !root.is_empty()) else { return };
    // The compiler would look in the system's folders first.
    for flag in ["--sysroot=@", "-B@/usr/lib64", "-L@/usr/lib64", "-L@/lib64"] {
        println!("cargo::rustc-link-arg={}", flag.replace('@', &root));
    }
    // Every symbol of ours must be in that library, but the compiler's libgcc_s may need newer ones.
    println!("cargo::rustc-link-arg=-Wl,-z,defs,--allow-shlib-undefined");
}

/// A program linked with `-lglesp` asks the loader for the versioned name, which Cargo never makes.
fn link_beside_library(name: &str, library: &str) {
    link_in_profile(name, library);
    link_in_profile(&format!("deps/{name}"), library);
}

fn link_in_profile(name: &str, target: &str) {
    // OUT_DIR is <profile>/build/<package>/out.
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    let Some(link) = out.ancestors().nth(3).map(|profile| profile.join(name)) else { return };
    // The link may be there already, and the library is complete without it.
    let _ = link.parent().map(std::fs::create_dir_all);
    #[cfg(unix)]
    let _ = std::os::unix::fs::symlink(target, link);
}

//! How the shared library is linked: its SONAME, and the C library that it asks for.

use std::env;
use std::path::PathBuf;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // The tests ask the crate cc for this target's C compiler.
    println!("cargo::rustc-env=GLESP_TARGET={}", env::var("TARGET").unwrap_or_default());
    let major = env!("CARGO_PKG_VERSION_MAJOR");
    match env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("linux" | "freebsd") => {
            let soname = format!("libglesp.so.{major}");
            println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{soname}");
            // Cached plans keep threads, which must not outlive their code after a dlclose.
            println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
            link_beside_library(&soname, "libglesp.so");
            link_against_sysroot();
        }
        Ok("macos") => {
            let name = format!("libglesp.{major}.dylib");
            println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/{name}");
            link_beside_library(&name, "libglesp.dylib");
        }
        _ => {}
    }
}

/// With `GLESP_SYSROOT`, a release build asks for no newer C library than the one in that folder.
fn link_against_sysroot() {
    if env::var("PROFILE").as_deref() != Ok("release") {
        return;
    }
    println!("cargo::rerun-if-env-changed=GLESP_SYSROOT");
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
    // OUT_DIR is <profile>/build/<package>/out.
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    let Some(profile) = out.ancestors().nth(3) else { return };
    #[cfg(unix)]
    for folder in [profile, &profile.join("deps")] {
        // The link may be there already, and the library is complete without it.
        let _ = std::os::unix::fs::symlink(library, folder.join(name));
    }
}

//! `glesp run`: an unchanged program, with libglesp_sharp in the place of its libsharp.

use crate::cli::complain;
use std::env;
use std::ffi::{OsStr, OsString};
use std::io::ErrorKind;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, ExitCode};
use std::sync::atomic::{AtomicUsize, Ordering};

const LIBRARY: &str = "libglesp_sharp.so";

pub const HELP: &str = "\
glesp run: run a program with glesp in the place of libsharp

Usage:
  glesp run COMMAND [ARG...]

HEALPix's Fortran, C++ and IDL programs and healpy then make their transforms
on glesp's engine, and so do the programs that they start. The command keeps
its arguments, streams, signals and exit status. If it cannot be started, the
status is 127 (not found), 126 (cannot be run) or 125 (glesp lacks its library).

Examples:
  # Smooth maps with healpy, and have glesp say that it is in use
  GLESP_REPORT=print glesp run python3 smooth.py
  # Let a long Monte Carlo job make 2 GB of tables, for more speed
  GLESP_TUNE_MB=2000 glesp run ./simulate parameters.txt
";

/// What SIGPIPE did when this process began. Rust changes that before `main`, and again in `exec`.
static ON_BROKEN_PIPE: AtomicUsize = AtomicUsize::new(libc::SIG_DFL);

#[cfg(target_os = "linux")]
#[used]
#[unsafe(link_section = ".init_array")]
static BEFORE_MAIN: extern "C" fn() = {
    extern "C" fn remember() {
        // SAFETY: a new process has no handlers, and Rust is about to ignore this signal anyway.
        let action = unsafe { libc::signal(libc::SIGPIPE, libc::SIG_IGN) };
        ON_BROKEN_PIPE.store(action, Ordering::Relaxed);
    }
    remember
};

/// Becomes the program, and so returns only if that cannot be started.
pub fn become_program(program: &OsStr, arguments: &[OsString]) -> ExitCode {
    let (cause, status) = match loader_settings() {
        Err(cause) => (cause, 125),
        Ok(settings) => {
            let mut command = Command::new(program);
            // SAFETY: the action is to ignore or the default, and `exec` makes no child.
            unsafe {
                command.pre_exec(|| {
                    libc::signal(libc::SIGPIPE, ON_BROKEN_PIPE.load(Ordering::Relaxed));
                    Ok(())
                })
            };
            let error = command.args(arguments).envs(settings).exec();
            let status = if error.kind() == ErrorKind::NotFound { 127 } else { 126 };
            (format!("{}: {error}", program.display()), status)
        }
    };
    complain(format_args!("glesp run: {cause}"));
    ExitCode::from(status)
}

/// The preload reaches a libsharp of any name, and the path serves where there is none.
fn loader_settings() -> Result<[(&'static str, OsString); 2], String> {
    let folder = library_folder()?;
    let has = |byte| folder.as_os_str().as_encoded_bytes().contains(&byte);
    if has(b':') || has(b';') {
        return Err(format!("the loader takes no : or ; in a path, as in {}", folder.display()));
    }
    // The loader splits its list of preloads at blanks too, but finds a bare name on its path.
    let library = if has(b' ') { LIBRARY.into() } else { folder.join(LIBRARY) };
    Ok([("LD_PRELOAD", library), ("LD_LIBRARY_PATH", folder)].map(|(name, ours)| {
        let earlier = env::var_os(name).filter(|list| !list.is_empty());
        let list: Vec<_> = earlier.into_iter().chain([ours.into()]).collect();
        (name, list.join(OsStr::new(":")))
    }))
}

/// Its place is fixed in relation to this program: in a build, and in an installation or a wheel.
fn library_folder() -> Result<PathBuf, String> {
    if !cfg!(target_os = "linux") {
        return Err("this works on Linux only".into());
    }
    let program = env::current_exe().map_err(|error| format!("cannot find itself: {error}"))?;
    let folders = ["sharp", "../share/glesp/sharp"].map(|place| program.with_file_name(place));
    let found = folders.iter().find(|folder| folder.join(LIBRARY).is_file());
    found.and_then(|folder| folder.canonicalize().ok()).ok_or_else(|| {
        let [first, second] = folders.each_ref().map(|folder| folder.display());
        format!(
            "{LIBRARY} is neither in {first} nor in {second}. \
             `make install`, the tarball and the wheel have it, but `cargo install` does not"
        )
    })
}

//! Where the name of an output leads.

use super::replacement::{check, folder};
use crate::io::path::{file_error, unpadded};
use crate::{Error, Result};
use std::ffi::OsStr;
use std::fs::{self, File, OpenOptions};
use std::io;
use std::os::fd::{FromRawFd, RawFd};
use std::os::unix::ffi::OsStrExt;
use std::path::{Component, Path, PathBuf};

pub(super) fn output_name(path: &Path) -> Result<&Path> {
    let name = path.as_os_str().as_bytes();
    unpadded(Path::new(OsStr::from_bytes(name.strip_prefix(b"!").unwrap_or(name))))
}

/// The output in `folder`, or else in the working one, for a name that comes from someone else's
/// data. A name that leads elsewhere is an error, and a leading `!` stays a part of it.
pub fn output_within(folder: Option<&Path>, name: impl AsRef<Path>) -> Result<PathBuf> {
    let (folder, name) = (folder.unwrap_or(Path::new("")), name.as_ref());
    let parts = name.components().filter(|part| *part != Component::CurDir);
    let mut path = folder.join(parts.collect::<PathBuf>());
    let mut start = folder.to_owned();
    if path.as_os_str().as_bytes().starts_with(b"!") {
        (path, start) = (Path::new(".").join(path), Path::new(".").join(start));
    }
    // What counts is the name as a writer will take it.
    let is_plain = |rest: &Path| rest.components().all(|part| matches!(part, Component::Normal(_)));
    match output_name(&path)?.strip_prefix(start) {
        Ok(rest) if is_plain(rest) && name.is_relative() => Ok(path),
        _ => Err(Error::argument(format!("{} leads out of the folder", name.display()))),
    }
}

pub(super) fn is_compressed(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "gz")
}

pub(super) fn write_error(cause: io::Error, path: &Path) -> Error {
    let error = cause.downcast::<Error>().unwrap_or_else(|cause| file_error("write", &cause));
    error.about(path.display())
}

pub(super) enum Destination {
    Stream(File),
    Regular(PathBuf),
}

/// Follows links one at a time, since the last may dangle or stand for an open descriptor.
pub(super) fn destination(path: &Path) -> io::Result<Destination> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        if let Some(descriptor) = own_descriptor(&path) {
            return duplicate(descriptor).map(Destination::Stream);
        }
        match fs::symlink_metadata(&path) {
            Ok(entry) if entry.is_symlink() => path = folder(&path).join(fs::read_link(&path)?),
            Ok(entry) if !entry.is_file() => {
                return OpenOptions::new().write(true).open(&path).map(Destination::Stream);
            }
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => return Err(cause),
            _ => return Ok(Destination::Regular(path)),
        }
    }
    Err(io::Error::from_raw_os_error(libc::ELOOP))
}

fn own_descriptor(path: &Path) -> Option<RawFd> {
    let descriptor = path.file_name()?.to_str()?.parse().ok()?;
    let folder = folder(path).canonicalize().ok()?;
    let is_folder = |name| Path::new(name).canonicalize().is_ok_and(|known| known == folder);
    ["/dev/fd", "/proc/self/fd"].into_iter().any(is_folder).then_some(descriptor)
}

/// Opening the name again would lose the position, and the `>>`, that the shell gave it.
fn duplicate(descriptor: RawFd) -> io::Result<File> {
    // SAFETY: fcntl takes any number, and fails on one that is not an open descriptor.
    let copy = check(unsafe { libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, 0) })?;
    // SAFETY: the copy is open, and nothing else owns it.
    Ok(unsafe { File::from_raw_fd(copy) })
}

//! A temporary file that takes the place of another.

use super::leftovers;
use crate::io::path::file_error;
use crate::signals;
use std::fs::{self, File, OpenOptions};
use std::io;
use std::os::fd::IntoRawFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

/// A complete file that has not yet replaced its target. Dropping it leaves no trace.
pub(super) struct Replacement {
    temporary: Temporary,
    file: Option<File>,
    target: PathBuf,
}

impl Replacement {
    pub fn write(target: PathBuf, fill: impl FnOnce(&File) -> io::Result<()>) -> io::Result<Self> {
        let mut temporary = Temporary::beside(&target);
        let file = start_replacement(&target, |mode| temporary.create(mode))?;
        fill(&file)?;
        Ok(Self { temporary, file: Some(file), target })
    }

    /// Does all that can fail for lack of room, and frees the descriptor.
    pub fn close(&mut self) -> io::Result<()> {
        self.file.take().map_or(Ok(()), |file| self.temporary.close(file))
    }

    pub fn commit(mut self) -> io::Result<()> {
        let _held = signals::Held::new();
        self.close()?;
        self.temporary.rename(&self.target)
    }
}

pub(super) fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The file that `create(mode)` makes, with the owner and the permissions of `target`.
pub(super) fn start_replacement(
    target: &Path,
    create: impl FnOnce(u32) -> io::Result<File>,
) -> io::Result<File> {
    // A rename would get past the write protection of the old file.
    let old = match OpenOptions::new().write(true).open(target) {
        Ok(file) => Some(file.metadata()?),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
        Err(cause) => return Err(cause),
    };
    let created = create(old.as_ref().map_or(0o666, |old| old.mode() & 0o777));
    let file = created.map_err(|cause| {
        let action = format!("create a file in {}", folder(target).display());
        io::Error::other(file_error(&action, &cause))
    })?;
    if let Some(old) = old {
        // Only root may give a file away, and some file systems have no modes.
        let _ = fchown(&file, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(&file, None, Some(old.gid())));
        let _ = file.set_permissions(old.permissions());
    }
    Ok(file)
}

/// A file that is removed unless it is renamed.
pub(super) struct Temporary {
    folder: PathBuf,
    name: Option<PathBuf>,
}

impl Temporary {
    pub fn beside(target: &Path) -> Self {
        Self { folder: folder(target).to_owned(), name: None }
    }

    /// Where the system allows it the file has no name yet, so that a kill leaves nothing behind.
    fn create(&mut self, mode: u32) -> io::Result<File> {
        #[cfg(target_os = "linux")]
        if Path::new("/proc/self/fd").exists()
            && let Ok(file) = OpenOptions::new()
                .write(true)
                .mode(mode)
                .custom_flags(libc::O_TMPFILE)
                .open(&self.folder)
        {
            return Ok(file);
        }
        self.create_named(mode)
    }

    pub fn create_named(&mut self, mode: u32) -> io::Result<File> {
        self.take_name(|name| OpenOptions::new().write(true).mode(mode).create_new(true).open(name))
    }

    fn take_name<T>(&mut self, mut make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<T> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let _held = signals::Held::new();
        loop {
            let count = COUNT.fetch_add(1, Ordering::Relaxed);
            let name = self.folder.join(format!(".glesp-{}-{count}.tmp", std::process::id()));
            match make(&name) {
                Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
                made => {
                    let made = made?;
                    leftovers::record(self.name.insert(name), true);
                    return Ok(made);
                }
            }
        }
    }

    /// Gives the file a name if it has none, and closes it.
    fn close(&mut self, file: File) -> io::Result<()> {
        if self.name.is_none() {
            self.take_name(|name| link(&file, name))?;
        }
        // NFS reports a full disk only here, and dropping a `File` would hide that.
        // SAFETY: the descriptor is ours, and is not used again.
        check(unsafe { libc::close(file.into_raw_fd()) }).map(drop)
    }

    fn rename(mut self, target: &Path) -> io::Result<()> {
        self.name.as_ref().map_or(Ok(()), |name| fs::rename(name, target))?;
        self.release();
        Ok(())
    }

    /// Gives up the name, and leaves the file.
    pub fn release(&mut self) -> Option<PathBuf> {
        self.name.take().inspect(|name| leftovers::record(name, false))
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        if let Some(name) = &self.name {
            let _ = fs::remove_file(name);
        }
        self.release();
    }
}

/// Names a file that was opened with `O_TMPFILE`.
fn link(file: &File, name: &Path) -> io::Result<()> {
    use std::{ffi::CString, os::fd::AsRawFd};
    let from = CString::new(format!("/proc/self/fd/{}", file.as_raw_fd()))?;
    let to = CString::new(name.as_os_str().as_bytes())?;
    let (here, follow) = (libc::AT_FDCWD, libc::AT_SYMLINK_FOLLOW);
    // SAFETY: both names are NUL-terminated and outlive the call.
    check(unsafe { libc::linkat(here, from.as_ptr(), here, to.as_ptr(), follow) }).map(drop)
}

pub(super) fn check(returned: libc::c_int) -> io::Result<libc::c_int> {
    if returned < 0 { Err(io::Error::last_os_error()) } else { Ok(returned) }
}

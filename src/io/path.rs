//! Names of files, and failures of the system.

use crate::{Error, ErrorKind, Result};
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

/// The path without the blanks that Fortran pads it with, unless a file really has that name.
pub(super) fn unpadded(path: &Path) -> Result<&Path> {
    let name = path.as_os_str().as_bytes();
    let trimmed = name.trim_ascii_end();
    if trimmed.len() < name.len() && path.exists() {
        return Ok(path);
    }
    if trimmed.is_empty() {
        return Err(Error::argument("the file name is empty"));
    }
    Ok(Path::new(OsStr::from_bytes(trimmed)))
}

/// A failure of the operating system, as "cannot `action`: cause".
pub(super) fn file_error(action: &str, cause: &std::io::Error) -> Error {
    Error::new(ErrorKind::File, format!("cannot {action}: {cause}"))
}

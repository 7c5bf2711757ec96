//! What the bytes of a file that is not FITS show before they are decoded.

use crate::{Error, Result};

/// The longest line of text.
pub const MAX_LINE_BYTES: usize = 1 << 16;

/// Bytes in a code unit, and whether the high one comes first.
pub(super) fn code_unit(bytes: &[u8]) -> (usize, bool) {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, 1..=0x7f, 0, 0, 0, ..] => (4, false),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, 0, 0, 0, 1..=0x7f, ..] => (4, true),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..] => (2, false),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => (2, true),
        _ => (1, false),
    }
}

/// Refuses what cannot be a table while it is still being read, however much more would come.
pub(super) fn check_start_and_last_line(bytes: &[u8]) -> Result<()> {
    let packed: [(&[u8], &str); 7] = [
        (b"PK\x03\x04", "a zip archive or a spreadsheet: unpack it, or save it as CSV"),
        (b"\xd0\xcf\x11\xe0", "a spreadsheet: save it as CSV"),
        (b"<?xml", "XML, such as a VOTable: save it as CSV, ECSV or tab-separated values"),
        (b"\x89HDF", "HDF5: save it as FITS or as text"),
        (b"BZh9", "compressed with bzip2: unpack it, or use gzip"),
        (b"\xfd7zXZ", "compressed with xz: unpack it, or use gzip"),
        (b"\x1f\x9d", "packed with compress: unpack it, or use gzip"),
    ];
    if let Some((_, what)) = packed.iter().find(|(mark, _)| bytes.starts_with(mark)) {
        return Err(Error::format(format!("is {what}")));
    }
    let (width, _) = code_unit(bytes);
    if width == 1 && bytes.iter().take(4096).any(|&byte| byte == 0) {
        return Err(Error::format("is neither FITS nor text"));
    }
    let longest = width * MAX_LINE_BYTES;
    let is_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    if bytes.len() > longest && !bytes.iter().rev().take(longest + 1).any(is_end) {
        return Err(too_long(1 + bytes.iter().filter(|&&byte| byte == b'\n').count()));
    }
    Ok(())
}

pub(super) fn too_long(line: usize) -> Error {
    Error::format(format!("line {line}: longer than {MAX_LINE_BYTES} bytes"))
}

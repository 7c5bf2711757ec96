//! The bytes of a file, a pipe or a gzip stream, seen through a window that fits the cache.

use super::checked::reserve;
use super::gzip::Members;
use super::path::{file_error, unpadded};
use super::sniff::check_start_and_last_line;
use crate::{Error, Result, memory, notes};
use std::fmt::Display;
use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::path::Path;

/// How much is read or written at a time: small enough to be converted while still in L2.
pub(super) const WINDOW: usize = 256 << 10;

const GZIP_MARK: &[u8] = b"\x1f\x8b";
const FITS_MARK: &[u8] = b"SIMPLE  =";

trait Seekable: Read + Seek + Send {}
impl<T: Read + Seek + Send> Seekable for T {}

enum Stream {
    Plain(Box<dyn Seekable>),
    /// Going back means inflating again from the start, so memory stays bounded.
    Gzip {
        decoder: Box<Members<Box<dyn Seekable>>>,
        position: u64,
    },
}

/// Runs `work`, and puts a file's name before its error and its notes.
pub(super) fn about<T>(name: impl Display, work: impl FnOnce() -> Result<T>) -> Result<T> {
    notes::about(&name, work).map_err(|error| error.about(name))
}

/// An open input.
pub(super) struct Source {
    /// The name, for messages.
    pub name: String,
    stream: Stream,
    window: Vec<u8>,
    window_start: u64,
    window_length: usize,
}

impl Source {
    /// Runs `read` on the file, and puts the file's name before any error or note.
    pub fn with<T>(path: &Path, read: impl FnOnce(Self) -> Result<T>) -> Result<T> {
        let path = unpadded(path)?;
        about(path.display(), || Self::open(path).and_then(read))
    }

    fn open(path: &Path) -> Result<Self> {
        let file = File::open(path).map_err(|cause| file_error("open", &cause))?;
        let is_regular = file.metadata().is_ok_and(|entry| entry.is_file());
        let bytes: Box<dyn Seekable> =
            if is_regular { Box::new(file) } else { Box::new(Cursor::new(drain(file)?)) };
        let mut source = Self {
            name: path.display().to_string(),
            stream: Stream::Plain(bytes),
            window: memory::zeroed(WINDOW, "a file's buffer")?,
            window_start: 0,
            window_length: 0,
        };
        if source.up_to(0, GZIP_MARK.len())? == GZIP_MARK
            && let Stream::Plain(bytes) = source.stream
        {
            (source.stream, source.window_length) = (inflate(bytes).map_err(read_error)?, 0);
        }
        Ok(source)
    }

    pub fn is_fits(&mut self) -> Result<bool> {
        Ok(self.up_to(0, FITS_MARK.len())? == FITS_MARK)
    }

    /// `length <= WINDOW` bytes from `start`, or fewer at the end of the file.
    pub fn up_to(&mut self, start: u64, length: usize) -> Result<&[u8]> {
        let held = self.window_start..self.window_start + self.window_length as u64;
        if !held.contains(&start) || start + length as u64 > held.end {
            // Keeping the overlap spares a gzip stream from going back.
            let kept = if held.contains(&start) { (held.end - start) as usize } else { 0 };
            self.window.copy_within(self.window_length - kept..self.window_length, 0);
            (self.window_start, self.window_length) = (start, 0);
            let read = self.stream.read_at(start + kept as u64, &mut self.window[kept..length]);
            self.window_length = kept + read.map_err(read_error)?;
        }
        let rest = &self.window[(start - self.window_start) as usize..self.window_length];
        Ok(&rest[..length.min(rest.len())])
    }

    /// Exactly `length <= WINDOW` bytes from `start`.
    pub fn exactly(&mut self, start: u64, length: usize) -> Result<&[u8]> {
        let bytes = self.up_to(start, length)?;
        if bytes.len() < length {
            return Err(Error::format("is truncated: it became shorter while it was read"));
        }
        Ok(bytes)
    }

    /// The whole of a file that should be text.
    pub fn into_text_bytes(mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        while append(&mut bytes, |start| self.up_to(start, WINDOW), true)? {}
        Ok(bytes)
    }
}

/// Adds the next block, and tells whether there was one. What is not text is refused at once.
fn append<'a>(
    bytes: &mut Vec<u8>,
    next: impl FnOnce(u64) -> Result<&'a [u8]>,
    is_text: bool,
) -> Result<bool> {
    let block = next(bytes.len() as u64)?;
    reserve(bytes, block.len())?;
    bytes.extend_from_slice(block);
    if is_text {
        check_start_and_last_line(bytes)?;
    }
    Ok(!block.is_empty())
}

/// A pipe cannot go back, so it is held in memory.
fn drain(mut pipe: File) -> Result<Vec<u8>> {
    let mut block = memory::zeroed(WINDOW, "a file's buffer")?;
    let mut bytes = Vec::new();
    loop {
        let length = fill(&mut pipe, &mut block).map_err(read_error)?;
        let start = if bytes.is_empty() { &block } else { &bytes };
        let is_text = !start.starts_with(FITS_MARK) && !start.starts_with(GZIP_MARK);
        if !append(&mut bytes, |_| Ok(&block[..length]), is_text)? || length < WINDOW {
            return Ok(bytes);
        }
    }
}

fn inflate(mut bytes: Box<dyn Seekable>) -> io::Result<Stream> {
    bytes.rewind()?;
    Ok(Stream::Gzip { decoder: Box::new(Members::new(bytes)), position: 0 })
}

impl Stream {
    fn read_at(&mut self, start: u64, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Plain(bytes) => match bytes.seek(SeekFrom::Start(start)) {
                // Beyond the largest file that the file system can hold.
                Err(cause) if cause.kind() == io::ErrorKind::InvalidInput => Ok(0),
                sought => sought.and_then(|_| fill(bytes, buffer)),
            },
            Self::Gzip { decoder, position } if start < *position => {
                let bytes = decoder.release().unwrap_or(Box::new(io::empty()));
                *self = inflate(bytes)?;
                self.read_at(start, buffer)
            }
            Self::Gzip { decoder, position } => {
                // After a failure the position is unknown, so the next read starts again.
                let from = std::mem::replace(position, u64::MAX);
                let skipped = io::copy(&mut decoder.take(start - from), &mut io::sink())?;
                let length = fill(decoder, buffer)?;
                *position = from + skipped + length as u64;
                Ok(length)
            }
        }
    }
}

/// Reads until the buffer is full or the input ends.
fn fill(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    let mut length = 0;
    while length < buffer.len() {
        match reader.read(&mut buffer[length..]) {
            Ok(0) => break,
            Ok(more) => length += more,
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            Err(cause) => return Err(cause),
        }
    }
    Ok(length)
}

fn read_error(cause: io::Error) -> Error {
    match cause.raw_os_error() {
        Some(_) => file_error("read", &cause),
        None => Error::format(format!("the gzip data are truncated or corrupt: {cause}")),
    }
}

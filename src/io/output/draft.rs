//! A FITS file that several processes write together: each fills its parts of a temporary file,
//! which one of them then renames.

use super::replacement::{Temporary, start_replacement};
use super::target::{Destination, destination, is_compressed, output_name, write_error};
use crate::io::fits::FitsWriter;
use crate::io::precision::Precision;
use crate::{Error, ErrorKind, Result, memory};
use std::fs::{self, OpenOptions};
use std::io::{self, Seek, SeekFrom, Write};
use std::ops::Range;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

/// Each write to a draft waits for the disk, so neighbouring pieces are joined up to this size.
const LONGEST_WRITE: u64 = 8 << 20;

/// Makes an empty file beside `path`, and gives its absolute name.
pub(crate) fn create_draft(path: &Path) -> Result<PathBuf> {
    with_target(path, |target| {
        let mut temporary = Temporary::beside(target);
        start_replacement(target, |mode| temporary.create_named(mode))?;
        Ok(temporary.release().unwrap_or_default())
    })
}

/// Puts a finished draft in the place of `path`.
pub(crate) fn commit_draft(draft: &Path, path: &Path) -> Result<()> {
    check_draft(draft)?;
    with_target(path, |target| fs::rename(draft, target))
}

fn check_draft(draft: &Path) -> Result<()> {
    if draft.is_file() {
        return Ok(());
    }
    Err(Error::new(ErrorKind::File, format!("there is no draft '{}'", draft.display())))
}

fn with_target<T>(path: &Path, act: impl FnOnce(&Path) -> io::Result<T>) -> Result<T> {
    let path = output_name(path)?;
    let refuse = |cause: &str| Err(io::Error::other(Error::argument(cause)));
    let is_special = fs::metadata(path).is_ok_and(|entry| !entry.is_file() && !entry.is_dir());
    let not_regular = "several processes can write only a regular file";
    let outcome = if is_compressed(path) {
        refuse("several processes cannot write a compressed file")
    } else if is_special {
        // Opening a pipe to find that out would wait for its reader.
        refuse(not_regular)
    } else {
        destination(path).and_then(|destination| match destination {
            Destination::Stream(_) => refuse(not_regular),
            Destination::Regular(target) => act(&std::path::absolute(target)?),
        })
    };
    outcome.map_err(|cause| write_error(cause, path))
}

/// A file of equal extensions, one for each field, and one process's share of it.
pub(in crate::io) struct DraftShare<'a> {
    pub comment: &'a str,
    pub precision: Precision,
    pub fields: usize,
    /// The bytes at the end of each extension that the processes share out.
    pub shared_bytes: u64,
    /// Where each of this process's pieces lies within those bytes.
    pub pieces: &'a [Range<u64>],
}

impl DraftShare<'_> {
    /// `start(writer, field)` writes what comes before an extension's shared bytes, and
    /// `piece(writer, field, number)` one piece. The former reaches the file if `with_headers`.
    pub fn write(
        &self,
        draft: &Path,
        with_headers: bool,
        start: impl Fn(&mut FitsWriter, usize) -> io::Result<()>,
        mut piece: impl FnMut(&mut FitsWriter, usize, usize) -> io::Result<()>,
    ) -> Result<()> {
        let mut in_order = memory::collect(self.pieces.iter().enumerate(), "the parts of a file")?;
        in_order.sort_unstable_by_key(|(_, bytes)| bytes.start);
        let own_bytes: u64 = self.pieces.iter().map(|bytes| bytes.end - bytes.start).sum();
        let mut write = || {
            // Without O_DSYNC, Linux's NFS client pads a write beyond the end of the file to whole
            // pages, and so puts zeros over what other machines have written.
            let file = OpenOptions::new().write(true).custom_flags(libc::O_DSYNC).open(draft)?;
            let go_to = |position| (&file).seek(SeekFrom::Start(position));
            let (mut sink, mut nowhere) = (&file, io::sink());
            let frame: &mut dyn Write = if with_headers { &mut sink } else { &mut nowhere };
            let mut writer = FitsWriter::new(frame, self.precision)?;
            let mut origins = Vec::new();
            writer.primary(self.comment)?;
            for field in 0..self.fields {
                start(&mut writer, field)?;
                origins.push(go_to(writer.skip(self.shared_bytes)?)? - self.shared_bytes);
            }
            writer.finish()?;

            let block = own_bytes.min(LONGEST_WRITE) as usize;
            let mut writer = FitsWriter::with_block(&mut sink, self.precision, block)?;
            for (field, origin) in origins.into_iter().enumerate() {
                for run in in_order.chunk_by(|(_, one), (_, next)| one.end == next.start) {
                    go_to(origin + run[0].1.start)?;
                    run.iter().try_for_each(|&(number, _)| piece(&mut writer, field, number))?;
                    writer.skip(0)?;
                }
            }
            Ok(())
        };
        write().or_else(|cause| check_draft(draft).and(Err(write_error(cause, draft))))
    }
}

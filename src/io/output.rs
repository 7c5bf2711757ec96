//! Writing a file so that a failure leaves the old one whole.

mod draft;
mod leftovers;
mod replacement;
mod target;
mod together;

pub(super) use draft::DraftShare;
pub(crate) use draft::{commit_draft, create_draft};
pub use leftovers::remove_temporaries_on_signal;
pub use target::output_within;
pub use together::write_together;

use crate::Result;
use flate2::{Compression, write::GzEncoder};
use replacement::Replacement;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use target::{Destination, destination, is_compressed, output_name, write_error};

/// Gives `content` a buffered writer, and puts what it wrote at `path` only if all went well.
///
/// The data go to a temporary file beside the target, which is then renamed. A symbolic link is
/// followed and stays a link. A device, a pipe or a descriptor such as `/dev/stdout` is written
/// directly. A leading `!` is dropped, and a name that ends in `.gz` is compressed.
///
/// To fail with an [`Error`](crate::Error) of its own, `content` wraps it in [`io::Error::other`].
pub fn write_atomically(
    path: impl AsRef<Path>,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let path = output_name(path.as_ref())?;
    let fill = |file: &File| {
        if !is_compressed(path) {
            return buffered(file, content);
        }
        let mut encoder = GzEncoder::new(file, Compression::fast());
        buffered(&mut encoder, content)?;
        encoder.try_finish()
    };
    let written = destination(path).and_then(|destination| match destination {
        Destination::Stream(file) => fill(&file),
        Destination::Regular(target) => {
            together::commit_or_hold(path, Replacement::write(target, fill)?)
        }
    });
    written.map_err(|cause| write_error(cause, path))
}

fn buffered(
    sink: impl Write,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut writer = BufWriter::with_capacity(1 << 16, sink);
    content(&mut writer)?;
    writer.flush()
}

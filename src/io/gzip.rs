//! Inflating gzip as the program of that name does.

use flate2::bufread::GzDecoder;
use std::io::{self, BufRead, BufReader, Read};

/// The members of a gzip file, one after another. Zeros may follow them, as on a tape.
pub(super) struct Members<R> {
    /// `None` once the bytes are released.
    decoder: Option<GzDecoder<BufReader<R>>>,
}

impl<R: Read> Members<R> {
    pub fn new(bytes: R) -> Self {
        Self { decoder: Some(GzDecoder::new(BufReader::with_capacity(32 << 10, bytes))) }
    }

    /// Gives up the compressed bytes, after which nothing more is read.
    pub fn release(&mut self) -> Option<R> {
        Some(self.decoder.take()?.into_inner().into_inner())
    }
}

impl<R: Read> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder {
            let length = decoder.read(buffer)?;
            if length > 0 || buffer.is_empty() || !skip_zeros(decoder.get_mut())? {
                return Ok(length);
            }
            self.decoder = self.decoder.take().map(|ended| GzDecoder::new(ended.into_inner()));
        }
        Err(io::Error::other("the stream could not be started again"))
    }
}

/// Tells whether anything follows the zeros.
fn skip_zeros(bytes: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let block = bytes.fill_buf()?;
        let (length, zeros) = (block.len(), block.iter().take_while(|&&byte| byte == 0).count());
        bytes.consume(zeros);
        if zeros < length || length == 0 {
            return Ok(length > 0);
        }
    }
}

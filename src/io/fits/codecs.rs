//! The bytes of one tile of a compressed image, and the numbers that they stand for.
//!
//! CFITSIO's decoders trust their input. So each gets a stream whose header was checked, with enough
//! after its end that no content can lead the decoder outside it.

use super::cfitsio::Lock;
use crate::io::checked::reserve;
use crate::{Error, Result, memory};
use fitsio::sys;
use flate2::read::GzDecoder;
use std::ffi::c_int;
use std::io::Read;

const WHAT: &str = "a tile of an image";

unsafe extern "C" {
    fn fits_rdecomp(
        bytes: *const u8,
        length: c_int,
        to: *mut i32,
        count: c_int,
        block: c_int,
    ) -> c_int;
    fn fits_rdecomp_short(
        bytes: *const u8,
        length: c_int,
        to: *mut i16,
        count: c_int,
        block: c_int,
    ) -> c_int;
    fn fits_rdecomp_byte(
        bytes: *const u8,
        length: c_int,
        to: *mut u8,
        count: c_int,
        block: c_int,
    ) -> c_int;
    fn pl_l2pi(words: *const i16, first: c_int, to: *mut i32, count: c_int) -> c_int;
}

/// A ZCMPTYPE, with its parameters.
#[derive(Clone, Copy, Debug)]
pub(super) enum Codec {
    Rice { block: usize, width: usize },
    Gzip { is_shuffled: bool },
    Hcompress { smooths: bool },
    Plio,
    None,
}

pub(super) fn corrupt() -> Error {
    Error::format("the compressed data are corrupt")
}

impl Codec {
    /// The `count` numbers of a tile, big-endian and all of one width. `row` of them are a row.
    pub fn decode(self, bytes: Vec<u8>, count: usize, row: usize) -> Result<Vec<u8>> {
        let numbers = match self {
            Self::Rice { block, width: 1 } => rice(bytes, count, block, fits_rdecomp_byte)?,
            Self::Rice { block, width: 2 } => {
                big_endian(rice(bytes, count, block, fits_rdecomp_short)?, i16::to_be)?
            }
            Self::Rice { block, .. } => {
                big_endian(rice(bytes, count, block, fits_rdecomp)?, i32::to_be)?
            }
            Self::Gzip { is_shuffled } => gunzip(&bytes, count, is_shuffled)?,
            Self::Hcompress { smooths } => {
                big_endian(hcompress(bytes, count, row, smooths)?, i32::to_be)?
            }
            Self::Plio => big_endian(plio(&bytes, count)?, i32::to_be)?,
            Self::None => bytes,
        };
        [1, 2, 4, 8]
            .map(|width| width * count)
            .contains(&numbers.len())
            .then_some(numbers)
            .ok_or_else(corrupt)
    }
}

fn big_endian<T: bytemuck::Pod>(mut numbers: Vec<T>, turn: fn(T) -> T) -> Result<Vec<u8>> {
    numbers.iter_mut().for_each(|number| *number = turn(*number));
    memory::collect(bytemuck::cast_slice(&numbers).iter().copied(), WHAT)
}

fn pad(bytes: &mut Vec<u8>, more: usize, byte: u8) -> Result<()> {
    reserve(bytes, more).map(|()| bytes.resize(bytes.len() + more, byte))
}

fn rice<T: bytemuck::Zeroable>(
    mut bytes: Vec<u8>,
    count: usize,
    block: usize,
    decoder: unsafe extern "C" fn(*const u8, c_int, *mut T, c_int, c_int) -> c_int,
) -> Result<Vec<T>> {
    let (length, mut numbers) = (bytes.len() as c_int, memory::zeroed(count, WHAT)?);
    // The decoder looks for the end after each block, and among ones a number takes 32 bits at most.
    pad(&mut bytes, 4 * block + 16, u8::MAX)?;
    let _lock = Lock::take();
    // SAFETY: it writes `count` numbers, and reads no further than one block beyond `length`.
    let status = unsafe {
        decoder(bytes.as_ptr(), length, numbers.as_mut_ptr(), count as c_int, block as c_int)
    };
    if status == 0 { Ok(numbers) } else { Err(corrupt()) }
}

/// Shuffled data have the first bytes of all numbers first.
fn gunzip(bytes: &[u8], count: usize, is_shuffled: bool) -> Result<Vec<u8>> {
    let mut plain = memory::with_capacity(8 * count + 1, WHAT)?;
    GzDecoder::new(bytes)
        .take(8 * count as u64 + 1)
        .read_to_end(&mut plain)
        .map_err(|_| corrupt())?;
    let width = plain.len() / count;
    if !is_shuffled || plain.len() != width * count || width == 0 {
        return Ok(plain);
    }
    memory::collect((0..plain.len()).map(|at| plain[at % width * count + at / width]), WHAT)
}

fn hcompress(mut bytes: Vec<u8>, count: usize, row: usize, smooths: bool) -> Result<Vec<i32>> {
    // The mark, the two sizes, a scale, a sum and three counts of bit planes.
    let head: &[u8; 25] = bytes.first_chunk().ok_or_else(corrupt)?;
    let sizes = [count / row, row].map(|size| (size as u32).to_be_bytes());
    let planes = head[22..].iter().copied().max().unwrap_or(0) as usize;
    if head[2..10] != *sizes.as_flattened() || row.min(count / row) < 4 || planes > 63 {
        return Err(corrupt());
    }
    // No bit plane takes a byte for each number.
    pad(&mut bytes, (planes + 1) * (count + 64), 0)?;
    let mut numbers: Vec<i64> = memory::zeroed(count, WHAT)?;
    let ([mut rows, mut columns, mut scale, mut status], _lock) = ([0; 4], Lock::take());
    // SAFETY: the stream has the sizes of `numbers`, and is longer than any content can ask for.
    unsafe {
        let (bytes, numbers) = (bytes.as_mut_ptr(), numbers.as_mut_ptr().cast());
        sys::fits_hdecompress64(
            bytes,
            smooths.into(),
            numbers,
            &mut rows,
            &mut columns,
            &mut scale,
            &mut status,
        )
    };
    // The results are packed at the start.
    let numbers = bytemuck::cast_slice::<_, i32>(&numbers)[..count].iter().copied();
    if status == 0 { memory::collect(numbers, WHAT) } else { Err(corrupt()) }
}

fn plio(bytes: &[u8], count: usize) -> Result<Vec<i32>> {
    let mut words = memory::with_capacity(bytes.len() / 2 + 1, WHAT)?;
    words.extend(bytes.as_chunks().0.iter().map(|&word| i16::from_be_bytes(word)).chain([0]));
    let (first, length) = match words[..] {
        [_, _, length, ..] if length > 0 => (3, i32::from(length)),
        [_, first, _, low, high, ..] => (first, (i32::from(high) << 15) + i32::from(low)),
        _ => return Err(corrupt()),
    };
    if first < 0 || !(1..words.len() as i32).contains(&length) {
        return Err(corrupt());
    }
    let mut numbers = memory::zeroed(count, WHAT)?;
    // SAFETY: it writes `count` numbers, and reads from the word `first` to one beyond `length`.
    unsafe { pl_l2pi(words.as_ptr(), 1, numbers.as_mut_ptr(), count as c_int) };
    Ok(numbers)
}

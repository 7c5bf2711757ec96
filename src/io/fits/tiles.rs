//! Images that are compressed tile by tile, as `fpack` and astropy write them (FITS 4.0, section 10).
//!
//! Each row of a table is a tile. Floats are stored as they are, or as integers with a scale, a zero
//! and a dither. The tiles are decoded when their pixels are asked for.

use super::cfitsio::Form;
use super::codecs::{Codec, corrupt};
use super::column::{Cell, Column, NO_NULL};
use super::hdu::Hdu;
use super::header::Header;
use super::heap::Descriptors;
use super::table::{descriptors, heap_of, image, size};
use crate::io::source::{Source, WINDOW};
use crate::{Error, Real, Result, memory};
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

const WHAT: &str = "a tile of an image";

/// The decoders count pixels and bytes in an `int`.
const MOST_IN_TILE: usize = 1 << 28;

/// The integer that stands for an exact 0 under SUBTRACTIVE_DITHER_2.
const EXACT_ZERO: f64 = -2_147_483_646.0;

#[derive(Debug)]
pub(super) struct Tiles {
    /// Along each axis, the pixels of the image and of a whole tile.
    axes: Vec<[usize; 2]>,
    /// The columns of compressed bytes, with the bytes of an item. A tile is in the first that has any.
    streams: Vec<(Descriptors, usize, Codec)>,
    heap: Range<u64>,
    /// ZSCALE, ZZERO and ZBLANK: a column, or else a card.
    quantization: [(Option<Column>, Option<f64>); 3],
    /// The numbers of the dither, the first tile's place among them, and whether 0 is kept.
    dither: Option<(Vec<f32>, usize, bool)>,
    /// The latest row of tiles, by their numbers.
    decoded: Mutex<BTreeMap<usize, Vec<f64>>>,
}

/// The axes and pixels of the image in the table `part`, with `length` bytes of data from `start`.
pub(super) fn tiled_image(
    part: &Hdu,
    forms: &[Form],
    start: u64,
    length: u64,
) -> Result<(Vec<usize>, Column)> {
    let header = &part.header;
    let (axes, mut pixels) = image(header, "Z", 0)?;
    let mut tiled = Vec::new();
    for (&pixels, axis) in axes.iter().zip(1..) {
        let key = format!("ZTILE{axis}");
        let default = if axis == 1 { pixels } else { 1 };
        tiled.push([
            pixels,
            if header.get(&key).is_some() { size(header, &key)?.min(pixels) } else { default },
        ]);
    }
    let product =
        |factor: fn(&[usize; 2]) -> usize| tiled.iter().map(factor).fold(1, usize::saturating_mul);
    let (in_tile, count) = (product(|&[_, tile]| tile), size(header, "NAXIS2")?);
    if tiled.is_empty()
        || !(1..=MOST_IN_TILE).contains(&in_tile)
        || product(|&[pixels, tile]| pixels.div_ceil(tile)) != count
    {
        return Err(Error::format("corrupt header: the tiles do not make up the image"));
    }
    let fallbacks = [
        ("GZIP_COMPRESSED_DATA", Codec::Gzip { is_shuffled: false }),
        ("UNCOMPRESSED_DATA", Codec::None),
    ];
    let mut streams = Vec::new();
    for (name, codec) in [("COMPRESSED_DATA", codec(header)?)].into_iter().chain(fallbacks) {
        streams.extend(
            descriptors(header, forms, start, name)?.map(|(column, item)| (column, item, codec)),
        );
    }
    let number = |name: &str| {
        let column = part.columns.iter().find(|column| column.name == name && column.repeat == 1);
        Ok((column.filter(|column| column.rows == count).cloned(), header.number(name)?))
    };
    let dither = match header.text("ZQUANTIZ") {
        Some(way @ ("SUBTRACTIVE_DITHER_1" | "SUBTRACTIVE_DITHER_2")) => {
            let seed = header.number("ZDITHER0")?.unwrap_or(1.0).rem_euclid(1e4) as usize;
            Some((dither()?, seed + 9999, way.ends_with('2')))
        }
        _ => None,
    };
    let heap = start + (heap_of(header)? as u64).min(length)..start + length;
    let quantization = [number("ZSCALE")?, number("ZZERO")?, number("ZBLANK")?];
    pixels.tiles = Some(Arc::new(Tiles {
        axes: tiled,
        streams,
        heap,
        quantization,
        dither,
        decoded: Mutex::default(),
    }));
    Ok((axes, pixels))
}

fn codec(header: &Header) -> Result<Codec> {
    let parameter = |name: &str, default: f64| {
        let number = (1..10).find(|number| header.text(&format!("ZNAME{number}")) == Some(name));
        Ok(number
            .map_or(Ok(None), |number| header.number(&format!("ZVAL{number}")))?
            .unwrap_or(default))
    };
    // These two decoders have other arguments in later versions of CFITSIO.
    let is_bundled = cfg!(feature = "bundled-cfitsio");
    match header.text("ZCMPTYPE").unwrap_or("") {
        "RICE_1" | "RICE_ONE" => {
            match (parameter("BLOCKSIZE", 32.0)?, parameter("BYTEPIX", 4.0)?) {
                (block @ 1.0..=1024.0, width @ (1.0 | 2.0 | 4.0)) => {
                    Ok(Codec::Rice { block: block as usize, width: width as usize })
                }
                (block, width) => Err(Error::format(format!(
                    "RICE_1 with blocks of {block} and {width} bytes is not supported"
                ))),
            }
        }
        name @ ("GZIP_1" | "GZIP_2") => Ok(Codec::Gzip { is_shuffled: name == "GZIP_2" }),
        "HCOMPRESS_1" if is_bundled => {
            Ok(Codec::Hcompress { smooths: parameter("SMOOTH", 0.0)? != 0.0 })
        }
        "PLIO_1" if is_bundled => Ok(Codec::Plio),
        "NOCOMPRESS" => Ok(Codec::None),
        other => Err(Error::format(format!(
            "the compression '{other}' is not supported: run funpack on the file"
        ))),
    }
}

/// The standard's 10,000 numbers from 0 to 1.
fn dither() -> Result<Vec<f32>> {
    let (modulus, mut seed) = (i32::MAX as u64, 1);
    let next = |_| {
        seed = 16_807 * seed % modulus;
        (seed as f64 / modulus as f64) as f32
    };
    memory::collect((0..10_000).map(next), WHAT)
}

impl Tiles {
    /// Fills `values` from the pixel `first` on. `pixels` is the column of the image.
    pub fn read<R: Real>(
        &self,
        source: &mut Source,
        pixels: &Column,
        mut first: usize,
        mut values: &mut [R],
    ) -> Result<()> {
        let mut decoded = self.decoded.lock().unwrap_or_else(PoisonError::into_inner);
        while !values.is_empty() {
            let place = self.locate(first);
            if !decoded.contains_key(&place.tile) {
                let in_row = self.axes[0][0].div_ceil(self.axes[0][1]);
                decoded.retain(|&tile, _| tile / in_row == place.tile / in_row);
                let tile = self.decode(source, pixels, &place);
                decoded.insert(
                    place.tile,
                    tile.map_err(|error| error.about(format_args!("tile {}", place.tile + 1)))?,
                );
            }
            let count = values.len().min(place.row - place.within % place.row);
            let (now, found) =
                (values.split_off_mut(..count).unwrap_or_default(), &decoded[&place.tile]);
            now.iter_mut()
                .zip(&found[place.within..])
                .for_each(|(to, &from)| *to = R::from_f64(from));
            first += count;
        }
        Ok(())
    }

    fn locate(&self, mut pixel: usize) -> Place {
        let (mut place, mut tiles) = (Place { tile: 0, within: 0, count: 1, row: 0 }, 1);
        for &[length, whole] in &self.axes {
            let (at, start) = (pixel % length, pixel % length / whole * whole);
            place.tile += tiles * (at / whole);
            place.within += place.count * (at - start);
            place.count *= whole.min(length - start);
            place.row = if place.row == 0 { place.count } else { place.row };
            (pixel, tiles) = (pixel / length, tiles * length.div_ceil(whole));
        }
        place
    }

    fn decode(&self, source: &mut Source, pixels: &Column, place: &Place) -> Result<Vec<f64>> {
        let mut numbers = [None; 3];
        for (number, (column, card)) in numbers.iter_mut().zip(&self.quantization) {
            let mut cell = [0.0];
            let own = column
                .as_ref()
                .map(|column| column.read::<f64>(source, place.tile, &mut cell))
                .transpose()?;
            *number = own.map(|()| cell[0]).or(*card);
        }
        let (stream, bytes) = self.stream_of(source, place.tile)?;
        let bytes = self.streams[stream].2.decode(bytes, place.count, place.row)?;
        let ([scale, zero, blank], width) = (numbers, bytes.len() / place.count);
        // A tile that could not be quantized is in another column.
        let scale = scale.filter(|_| stream == 0);
        let cell = match (&pixels.cell, scale, blank) {
            (Cell::Float, None, _) if width >= 4 => Cell::Float,
            (Cell::Float, None, _) => return Err(corrupt()),
            (_, _, Some(null)) => Cell::Integer { null: null as i128 },
            (Cell::Float, ..) => Cell::Integer { null: NO_NULL },
            (cell, ..) => cell.clone(),
        };
        let mut values = memory::zeroed(place.count, WHAT)?;
        Column { cell, width, scale: 1.0, zero: 0.0, ..pixels.clone() }.decode(
            &bytes,
            width,
            &mut values,
        )?;
        if let Some(scale) = scale {
            self.dequantize(place.tile, scale, zero.unwrap_or(0.0), &mut values);
        }
        let is_single = pixels.cell == Cell::Float && pixels.width == 4;
        for value in &mut values {
            *value = if is_single { f64::from(*value as f32) } else { *value } * pixels.scale
                + pixels.zero;
        }
        Ok(values)
    }

    /// Which stream has a tile, and its bytes.
    fn stream_of(&self, source: &mut Source, tile: usize) -> Result<(usize, Vec<u8>)> {
        for (stream, (descriptors, item, _)) in self.streams.iter().enumerate() {
            let (count, offset) = descriptors.of_row(source, tile)?;
            let (length, start) =
                (count.saturating_mul(*item as u64), offset.saturating_add(self.heap.start));
            if count > 0
                && (start.saturating_add(length) > self.heap.end || length > i32::MAX as u64)
            {
                return Err(corrupt());
            } else if count > 0 {
                let mut bytes: Vec<u8> = memory::zeroed(length as usize, WHAT)?;
                for (part, at) in bytes.chunks_mut(WINDOW).zip((start..).step_by(WINDOW)) {
                    part.copy_from_slice(source.exactly(at, part.len())?);
                }
                return Ok((stream, bytes));
            }
        }
        Err(corrupt())
    }

    fn dequantize(&self, tile: usize, scale: f64, zero: f64, values: &mut [f64]) {
        let Some((numbers, first, keeps_zero)) = &self.dither else {
            return values.iter_mut().for_each(|value| *value = *value * scale + zero);
        };
        let run = |seed: usize| &numbers[(numbers[seed % numbers.len()] * 500.0) as usize..];
        for (value, &shift) in values.iter_mut().zip((first + tile..).flat_map(run)) {
            let is_zero = *keeps_zero && *value == EXACT_ZERO;
            *value = if is_zero { 0.0 } else { (*value - f64::from(shift) + 0.5) * scale + zero };
        }
    }
}

/// Where a pixel lies: its tile and its place there, and the pixels of that tile and of its rows.
struct Place {
    tile: usize,
    within: usize,
    count: usize,
    row: usize,
}

//! Writes FITS front to back, so that a pipe will do, with cards as the original formats them.

use super::card::{BLOCK_BYTES, CARD_BYTES, Card};
use crate::io::precision::Precision;
use crate::io::source::WINDOW;
use crate::{Error, Real, memory};
use std::io::{self, Write};

pub(super) fn empty_primary() -> [Card; 4] {
    let (simple, extend) = (Card::new("SIMPLE", true), Card::new("EXTEND", true));
    [simple, Card::count("BITPIX", 8), Card::count("NAXIS", 0), extend]
}

/// The TFORM letter of real numbers.
pub(in crate::io) fn float_code(precision: Precision) -> char {
    if precision == Precision::Single { 'E' } else { 'D' }
}

/// The cards of a binary table whose columns are (repeat, J, K, E or D, name, unit).
pub(in crate::io) fn table_cards(
    name: Option<&str>,
    rows: usize,
    columns: &[(usize, char, &str, &str)],
) -> Vec<Card> {
    let width = |code| if matches!(code, 'J' | 'E') { 4 } else { 8 };
    let row_bytes = columns.iter().map(|&(repeat, code, ..)| repeat * width(code)).sum();
    let mut cards = vec![
        Card::new("XTENSION", "BINTABLE"),
        Card::count("BITPIX", 8),
        Card::count("NAXIS", 2),
        Card::count("NAXIS1", row_bytes),
        Card::count("NAXIS2", rows),
        Card::count("PCOUNT", 0),
        Card::count("GCOUNT", 1),
        Card::count("TFIELDS", columns.len()),
    ];
    cards.extend(name.map(|name| Card::new("EXTNAME", name)));
    for (&(repeat, code, name, unit), number) in columns.iter().zip(1..) {
        cards.push(Card::new(&format!("TFORM{number}"), format!("{repeat}{code}").as_str()));
        cards.push(Card::new(&format!("TTYPE{number}"), name));
        cards.extend((!unit.is_empty()).then(|| Card::new(&format!("TUNIT{number}"), unit)));
    }
    cards
}

/// Encodes into a block that fits the cache, and passes each full block on.
pub(in crate::io) struct FitsWriter<'a> {
    sink: &'a mut dyn Write,
    block: Vec<u8>,
    filled: usize,
    passed_on: u64,
    precision: Precision,
}

impl<'a> FitsWriter<'a> {
    pub fn new(sink: &'a mut dyn Write, precision: Precision) -> io::Result<Self> {
        Self::with_block(sink, precision, WINDOW)
    }

    /// For a sink that wants to be given at least `bytes` at a time.
    pub fn with_block(
        sink: &'a mut dyn Write,
        precision: Precision,
        bytes: usize,
    ) -> io::Result<Self> {
        let block =
            memory::zeroed(bytes.max(WINDOW), "a file's buffer").map_err(io::Error::other)?;
        Ok(Self { sink, block, filled: 0, passed_on: 0, precision })
    }

    /// A primary header without data.
    pub fn primary(&mut self, comment: &str) -> io::Result<()> {
        self.cards(&empty_primary())?;
        self.bytes(format!("{:<CARD_BYTES$}", format!("COMMENT  '{comment}'")).as_bytes())?;
        self.header(&[])
    }

    /// Pads the data before it, and writes a header.
    pub fn extension(&mut self, cards: &[Card]) -> io::Result<()> {
        self.pad(0)?;
        self.header(cards)
    }

    fn header(&mut self, cards: &[Card]) -> io::Result<()> {
        self.cards(cards)?;
        self.bytes(b"END")?;
        self.pad(b' ')
    }

    fn cards(&mut self, cards: &[Card]) -> io::Result<()> {
        cards
            .iter()
            .try_for_each(|card| self.bytes(card.image().map_err(io::Error::other)?.as_ref()))
    }

    fn pad(&mut self, byte: u8) -> io::Result<()> {
        let position = self.passed_on + self.filled as u64;
        let missing = position.next_multiple_of(BLOCK_BYTES as u64) - position;
        self.bytes(&[byte; BLOCK_BYTES][..missing as usize])
    }

    pub fn bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.records(bytes, |byte| [byte])
    }

    /// Real numbers in the file's precision.
    pub fn reals<R: Real>(&mut self, values: &[R]) -> io::Result<()> {
        if self.precision == Precision::Double {
            return self.records(values, |value| value.into().to_be_bytes());
        }
        values.chunks(WINDOW / 16).try_for_each(|part| {
            self.check_range(part)?;
            self.records(part, |value| (value.into() as f32).to_be_bytes())
        })
    }

    /// Refuses a finite value that the file's precision would turn into an infinity.
    pub fn check_range<R: Real>(&self, values: &[R]) -> io::Result<()> {
        let overflows = |value: f64| value.is_finite() & (value as f32).is_infinite();
        let narrows = self.precision == Precision::Single && size_of::<R>() > 4;
        if narrows && values.iter().fold(false, |any, &value| any | overflows(value.into())) {
            let message = "a value is too large for float32: write float64 (-double)";
            return Err(io::Error::other(Error::argument(message)));
        }
        Ok(())
    }

    /// `N` bytes for each item.
    pub fn records<T: Copy, const N: usize>(
        &mut self,
        mut items: &[T],
        mut encode: impl FnMut(T) -> [u8; N],
    ) -> io::Result<()> {
        while !items.is_empty() {
            if self.filled + N > self.block.len() {
                self.pass_on()?;
            }
            let room = self.block[self.filled..].as_chunks_mut().0;
            let (now, later) = items.split_at(items.len().min(room.len()));
            for (bytes, &item) in room.iter_mut().zip(now) {
                *bytes = encode(item);
            }
            self.filled += now.len() * N;
            items = later;
        }
        Ok(())
    }

    /// Passes on all that is written, counts `bytes` that others write, and gives the position.
    pub fn skip(&mut self, bytes: u64) -> io::Result<u64> {
        self.pass_on()?;
        self.passed_on += bytes;
        Ok(self.passed_on)
    }

    fn pass_on(&mut self) -> io::Result<()> {
        let filled = std::mem::take(&mut self.filled);
        self.passed_on += filled as u64;
        self.sink.write_all(&self.block[..filled])
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.pad(0)?;
        self.pass_on()
    }
}

//! Finds the headers of a file, and checks what they claim before anything relies on it.

use super::card::{BLOCK_BYTES, CARD_BYTES, COMMENTARY, Card, Value, is_keyword};
use super::hdu::Hdu;
use super::{cfitsio, table, tiles};
use crate::io::checked::{push, reserve};
use crate::io::source::Source;
use crate::{Error, ErrorKind, Result};
use std::sync::Arc;

/// The most header blocks in a file, all extensions together: 147,456 cards.
const MAX_HEADER_BLOCKS: usize = 4096;
/// The standard's limit on NAXIS and TFIELDS.
const MAX_INDEX: u64 = 999;

/// All parts of a FITS file, as far as they can be found. Each lies wholly inside the file, or has a
/// fault.
pub(in crate::io) fn scan(source: &mut Source) -> Result<Vec<Hdu>> {
    let (mut parts, mut next, mut blocks_left) = (Vec::new(), Some(0), MAX_HEADER_BLOCKS);
    let is_padding = |byte: &u8| *byte == 0 || byte.is_ascii_whitespace();
    while let Some(position) = next.take()
        && !source.up_to(position, BLOCK_BYTES)?.iter().all(is_padding)
    {
        let number = parts.len();
        let mut part = Hdu { number, ..Hdu::default() };
        match read_part(source, &mut part, position, &mut next, &mut blocks_left) {
            Ok(()) => {}
            Err(error) if number == 0 => return Err(error.about("primary HDU")),
            Err(error) => {
                let error = error.about(format_args!("extension {number}"));
                if error.kind() != ErrorKind::Format {
                    return Err(error);
                }
                part = Hdu { number, header: part.header, fault: Some(error), ..Hdu::default() };
            }
        }
        push(&mut parts, part)?;
    }
    inherit(&mut parts);
    Ok(parts)
}

/// The cards of a primary image, such as its axes and its unit, are that image's own.
fn inherit(parts: &mut [Hdu]) {
    const OF_IMAGE: [&str; 5] = ["BUNIT", "CTYPE1", "RADESYS", "RADECSYS", "EQUINOX"];
    let Some((primary, extensions)) = parts.split_first_mut() else { return };
    let cards = primary.header.cards.iter().chain(&primary.header.loose);
    let shared = cards.filter(|card| primary.image.is_none() || !OF_IMAGE.contains(&&*card.key));
    let shared = Arc::new(shared.cloned().collect());
    extensions.iter_mut().for_each(|part| part.header.inherited = Arc::clone(&shared));
}

/// Fills `part` from the header at `start`, and sets `next` as soon as the end of its data is sure.
fn read_part(
    source: &mut Source,
    part: &mut Hdu,
    mut start: u64,
    next: &mut Option<u64>,
    blocks_left: &mut usize,
) -> Result<()> {
    let mut fault = Ok(());
    let cards = read_cards(source, &mut start, blocks_left, &mut part.header.loose, &mut fault)?;
    let outcome = interpret_part(source, part, &cards, fault, start, next);
    if outcome.is_err() && part.header.cards.is_empty() {
        // Enough to tell what the extension is, though CFITSIO has not read it.
        let mut plain = cards.as_chunks().0.iter().filter_map(loose_card);
        plain.try_for_each(|card| push(&mut part.header.cards, card))?;
    }
    outcome
}

/// The rest of that, once the cards are read. The data begin at `start`.
fn interpret_part(
    source: &mut Source,
    part: &mut Hdu,
    cards: &[u8],
    fault: Result<()>,
    start: u64,
    next: &mut Option<u64>,
) -> Result<()> {
    let is_primary = part.number == 0;
    let length = data_length(cards).or_else(|error| fault.clone().and(Err(error)))?;
    let end = start + length.next_multiple_of(BLOCK_BYTES as u64);
    if length > 0 && source.up_to(end - 1, 1)?.is_empty() {
        return fault.and(Err(Error::format(format!(
            "truncated: the header claims {length} bytes of data, which with their padding are \
             more than the file holds"
        ))));
    }
    *next = Some(end);
    fault?;
    let (header, forms) = cfitsio::interpret(cards, is_primary)?;
    part.header.cards = header.cards;
    table::add_columns(source, part, &forms, start, length)?;
    let is_image = length > 0 && (is_primary || part.header.says("XTENSION", "IMAGE"));
    part.image = is_image.then(|| table::image(&part.header, "", start)).transpose()?;
    if part.image.as_ref().is_some_and(|(_, pixels)| pixels.row_bytes as u64 != length) {
        return Err(Error::format("random groups are not supported"));
    }
    if !forms.is_empty() && part.header.flag("ZIMAGE") == Some(true) {
        part.image = Some(tiles::tiled_image(part, &forms, start, length)?);
        (part.columns, part.texts, part.unreadable) = Default::default();
    }
    Ok(())
}

/// The well-formed cards with values, then END and padding. CFITSIO is shown no others: those
/// that have a value all the same go to `loose`. `fault` gets the first that forbids reading on.
fn read_cards(
    source: &mut Source,
    position: &mut u64,
    blocks_left: &mut usize,
    loose: &mut Vec<Card>,
    fault: &mut Result<()>,
) -> Result<Vec<u8>> {
    let first = source.up_to(*position, BLOCK_BYTES)?;
    if *position > 0 && first.len() == BLOCK_BYTES && !first.starts_with(b"XTENSION=") {
        return Err(Error::format("corrupt header: it does not start with XTENSION"));
    }
    let mut cards = Vec::new();
    while *blocks_left > 0 {
        let block = source.up_to(*position, BLOCK_BYTES)?;
        if block.len() < BLOCK_BYTES {
            return Err(Error::format("truncated: the file ends before the header does"));
        }
        *position += BLOCK_BYTES as u64;
        *blocks_left -= 1;
        reserve(&mut cards, 2 * BLOCK_BYTES)?;
        for card in block.as_chunks::<CARD_BYTES>().0 {
            let card = card.map(|byte| if byte.is_ascii_graphic() { byte } else { b' ' });
            if key(&card) == b"END" {
                cards.extend(b"END");
                cards.resize(cards.len().next_multiple_of(BLOCK_BYTES), b' ');
                return Ok(cards);
            }
            let verdict = has_value(&card);
            if verdict == Ok(true) {
                cards.extend(card);
            } else if let Some(card) = loose_card(&card) {
                push(loose, card)?;
            }
            if fault.is_ok() {
                *fault = verdict.map(drop);
            }
        }
    }
    Err(Error::format(format!("no END card within {MAX_HEADER_BLOCKS} header blocks")))
}

fn key(card: &[u8]) -> &[u8] {
    card[..8].trim_ascii_end()
}

fn has_value(card: &[u8; CARD_BYTES]) -> Result<bool> {
    let name = String::from_utf8_lossy(key(card));
    if card[8] != b'=' || !is_keyword(key(card)) || COMMENTARY.contains(&&*name) {
        return Ok(false);
    }
    let value = card[9..].trim_ascii();
    if name == "ZTABLE" && !value.starts_with(b"F") {
        return Err(Error::format("compressed tables are not supported: run funpack on the file"));
    }
    let is_sound = match value {
        [b'\'', inside @ ..] => closing_quote(inside).is_some_and(|length| length <= 68),
        [b'(', ..] => false,
        _ => value.iter().take_while(|byte| !b" /".contains(byte)).count() <= 68,
    };
    // Dropping one of these would change the numbers without a word.
    let matters = ["POLCCONV", "ORDERING", "TSCAL", "TZERO", "TNULL", "BSCALE", "BZERO", "BLANK"];
    if !is_sound && matters.iter().any(|start| name.starts_with(start)) {
        return Err(Error::format(format!("corrupt header: the value of {name} is malformed")));
    }
    // CFITSIO would take the table for an image, and believe its sizes.
    Ok(is_sound && name != "ZIMAGE")
}

/// Reads `HIERARCH ordering = 'NESTED'`, `nside   = 8` and the like.
fn loose_card(card: &[u8; CARD_BYTES]) -> Option<Card> {
    let (name, value) = str::from_utf8(card).ok()?.split_once('=')?;
    let (name, value) = (name.trim_end().to_uppercase(), value.trim());
    let is_plain = is_keyword(name.as_bytes()) && !COMMENTARY.contains(&&*name);
    let name = name.strip_prefix("HIERARCH ").or(is_plain.then_some(&name))?;
    let length = match value.as_bytes() {
        [b'\'', inside @ ..] => closing_quote(inside)? + 2,
        _ => value.find('/').unwrap_or(value.len()),
    };
    Some(Card::new(name.trim(), Value::parse(value[..length].trim())?))
}

fn closing_quote(inside: &[u8]) -> Option<usize> {
    let mut position = 0;
    loop {
        position += inside[position..].iter().position(|&byte| byte == b'\'')?;
        if inside.get(position + 1) != Some(&b'\'') {
            return Some(position);
        }
        position += 2;
    }
}

/// |BITPIX| / 8 × GCOUNT × (PCOUNT + NAXIS1 × NAXIS2 × ...), in arithmetic that cannot overflow.
fn data_length(cards: &[u8]) -> Result<u64> {
    const MAX_BYTES: u64 = 1 << 56;
    let value = |name: &str| {
        let card = cards.chunks(CARD_BYTES).find(|card| key(card) == name.as_bytes())?;
        Some(str::from_utf8(&card[9..]).ok()?.split('/').next()?.trim())
    };
    let count = |name: &str, default: Option<u64>, most: u64| {
        let number = value(name).map_or(default, |text| text.parse().ok());
        number.filter(|&number| number <= most).ok_or_else(|| {
            let found = value(name).unwrap_or("missing");
            Error::format(format!("corrupt header: {name} is {found}, not from 0 to {most}"))
        })
    };
    let bits = value("BITPIX").and_then(|text| text.parse::<i64>().ok());
    let Some(bits @ (8 | 16 | 32 | 64 | -32 | -64)) = bits else {
        return Err(Error::format("corrupt header: BITPIX is not 8, 16, 32, 64, -32 or -64"));
    };
    count("TFIELDS", Some(0), MAX_INDEX)?;
    // CFITSIO 3.49 holds the axes of an image in an array of 99.
    let axes = count("NAXIS", None, 99)?;
    let mut elements = u64::from(axes > 0);
    for axis in 1..=axes {
        elements = elements.saturating_mul(count(&format!("NAXIS{axis}"), None, MAX_BYTES)?);
    }
    let length = (elements.saturating_add(count("PCOUNT", Some(0), MAX_BYTES)?))
        .saturating_mul(count("GCOUNT", Some(1), MAX_BYTES)?)
        .saturating_mul(bits.unsigned_abs() / 8);
    if length > MAX_BYTES {
        return Err(Error::format("the header claims more data than the file holds"));
    }
    Ok(length)
}

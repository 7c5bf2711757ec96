//! From the bytes of any usual encoding to lines that end in `\n`.

use crate::io::sniff::{check_start_and_last_line, code_unit};
use crate::{Result, memory};

/// Whether the bytes are in a code page, so that letters beyond ASCII cannot be known.
pub(super) fn is_code_page(bytes: &[u8]) -> bool {
    code_unit(bytes).0 == 1 && str::from_utf8(bytes).is_err()
}

pub(super) fn decode(bytes: Vec<u8>) -> Result<String> {
    check_start_and_last_line(&bytes)?;
    let (width, big_endian) = code_unit(&bytes);
    let unit = |bytes: &[u8]| {
        let add = |value: u32, &byte: &u8| value << 8 | u32::from(byte);
        if big_endian { bytes.iter().fold(0, add) } else { bytes.iter().rfold(0, add) }
    };
    let units = || bytes.chunks_exact(width).map(unit);
    let known = |character: Option<char>| character.unwrap_or(char::REPLACEMENT_CHARACTER);
    let is_plain = |byte: &u8| matches!(byte, b' '..=b'~' | b'\n' | b'\t');
    match width {
        4 => normalise(|| units().map(char::from_u32).map(known)),
        2 => normalise(|| char::decode_utf16(units().map(|u| u as u16)).map(|c| known(c.ok()))),
        _ if bytes.iter().all(is_plain) => Ok(String::from_utf8(bytes).unwrap_or_default()),
        // Bytes that are not UTF-8 are taken as Latin-1. Numbers are the same in any code page.
        _ => normalise(|| {
            bytes.utf8_chunks().flat_map(|chunk| {
                chunk.valid().chars().chain(chunk.invalid().iter().map(|&byte| char::from(byte)))
            })
        }),
    }
}

fn normalise<I: Iterator<Item = char>>(characters: impl Fn() -> I) -> Result<String> {
    let room = memory::with_capacity(characters().map(char::len_utf8).sum(), "a text file")?;
    let mut text = String::from_utf8(room).unwrap_or_default();
    let mut characters = characters().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\r' if matches!(characters.peek(), Some('\n')) => {}
            '\r' => text.push('\n'),
            // Byte-order marks, which joined files have inside too, and DOS's end of file.
            '\u{feff}' | '\u{200b}' | '\u{1a}' => {}
            '\u{2212}' | '\u{2013}' => text.push('-'),
            '\u{201c}' | '\u{201d}' => text.push('"'),
            '\n' | '\t' => text.push(character),
            _ if character.is_whitespace() => text.push(' '),
            _ => text.push(character),
        }
    }
    Ok(text)
}

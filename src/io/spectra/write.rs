//! Writing spectra.

use crate::io::fits::{Card, FitsWriter, table_cards};
use crate::io::output::write_atomically;
use crate::io::precision::Precision;
use crate::io::text::one_line;
use crate::{Error, Result, Spectra, SpectrumKind};
use std::io::{self, Write};
use std::path::Path;

/// Writes C_l with all their digits: as a HEALPix table if the name ends in `.fits`, `.fit` or
/// `.fts`, and otherwise as [`print_spectra`] does. `unit` is that of the spectra, such as `uK^2`.
pub fn write_spectra(path: impl AsRef<Path>, spectra: &Spectra, unit: Option<&str>) -> Result<()> {
    if spectra.iter().next().is_none() {
        return Err(Error::argument("no spectrum is given"));
    }
    let name = path.as_ref().to_string_lossy().to_lowercase();
    let name = name.trim_end().trim_end_matches(".gz");
    if [".fits", ".fit", ".fts"].iter().any(|extension| name.ends_with(extension)) {
        return write_atomically(path, |sink| write_table(sink, spectra, unit.unwrap_or("")));
    }
    write_atomically(path, |sink| print_spectra(sink, spectra, unit))
}

/// Writes `l` and the spectra that are known, under a header by which they are read back.
pub fn print_spectra(
    sink: &mut dyn Write,
    spectra: &Spectra,
    unit: Option<&str>,
) -> io::Result<()> {
    let unit = unit.map_or(String::new(), |unit| format!(" in {}", one_line(unit)));
    write!(sink, "# C_l{unit}\n# l")?;
    spectra.iter().try_for_each(|(kind, _)| write!(sink, " {kind:?}"))?;
    for l in 0..=spectra.lmax() {
        write!(sink, "\n{l}")?;
        spectra.iter().try_for_each(|(_, values)| write!(sink, " {:e}", values[l]))?;
    }
    writeln!(sink)
}

/// HEALPix reads 1, 4 or 6 columns by position, so those that are not known are zeros.
fn write_table(sink: &mut dyn Write, spectra: &Spectra, unit: &str) -> io::Result<()> {
    const NAMES: [&str; 6] = ["TEMPERATURE", "GRADIENT", "CURL", "TG", "TC", "GC"];
    let count = match spectra.iter().last() {
        Some((SpectrumKind::TT, _)) => 1,
        Some((SpectrumKind::TB | SpectrumKind::EB, _)) => 6,
        _ => 4,
    };
    let columns = NAMES.map(|name| (1, 'D', name, unit));
    let mut cards = table_cards(Some("POWER SPECTRUM"), spectra.lmax() + 1, &columns[..count]);
    cards.push(Card::count("MAX-LPOL", spectra.lmax()));
    cards.extend([Card::new("POLAR", count > 1), Card::new("BCROSS", count > 4)]);
    // HEALPix's name for spectra of E and B, and not of G and C.
    cards.extend((count > 1).then(|| Card::new("POLNORM", "CMBFAST")));
    let mut writer = FitsWriter::new(sink, Precision::Double)?;
    writer.primary("C_l")?;
    writer.extension(&cards)?;
    for l in 0..=spectra.lmax() {
        let row = SpectrumKind::ALL.map(|kind| spectra.get(kind).map_or(0.0, |values| values[l]));
        writer.reals(&row[..count])?;
    }
    writer.finish()
}

//! `glesp info`: what a file is.

use crate::cli::{CommandLine, Context, Job, Tool, print, start};
use crate::options::input;
use glesp::io::{self, Choice, Content, Convention, Metadata, Part, Precision, Taken};
use glesp::io::{SpectrumForm, SpectrumOptions};
use glesp::ops::harmonic::regrid::well_determined_lmax;
use glesp::{Error, ErrorKind, Fields, Grid, Result, notes};
use std::fmt::Display;
use std::path::{Path, PathBuf};

pub const TOOL: Tool = Tool {
    name: "info",
    original: false,
    summary: "say what a file is",
    usage: &["FILE ..."],
    description: "Prints a `name: value` line for each fact about a file of maps, coefficients or \
        spectra, an image or a table: its kind, grid, lmax, fields, unit and convention. The \
        pixels of a map are not read, so its lmax is what its grid allows. Then \
        come the extensions and columns of the file, and those that a tool would take. With -ext \
        and -col the facts are those of that choice.\n\n\
        The original GLESP labels every map K and all coefficients mK, whatever they hold. The \
        unit of such a file is given as unknown.",
    inputs: 1..=usize::MAX,
    flags: &[input::FLAGS],
    examples: &[("Describe a map", "map.fit"), ("Describe several files", "alm.fit cl.dat")],
    run: start::<Options>,
};

#[derive(Default)]
struct Facts(String);

impl Facts {
    fn add(&mut self, name: &str, value: impl Display) {
        // A file's own text must not break a line or steer the terminal.
        self.0 += &format!("{name}: {}\n", io::one_line(&value.to_string()));
    }

    fn add_unit(&mut self, unit: Option<&str>) {
        self.add("unit", unit.unwrap_or("unknown"));
    }

    fn add_taken(&mut self, name: &str, taken: &[Taken]) {
        taken.iter().for_each(|column| self.add(name, column));
    }

    fn add_part(&mut self, part: &Part) {
        if let Some(number) = part.extension {
            let name =
                if part.name.is_empty() { String::new() } else { format!("{}, ", part.name) };
            self.add(&format!("extension {number}"), format_args!("{name}{}", part.content));
        }
        // The columns of a text without a header have nothing to list.
        for column in part.columns.iter().filter(|c| part.extension.is_some() || !c.name.is_empty())
        {
            let is_shown = column.name.contains(&column.unit) && part.extension.is_none();
            let unit = if column.unit.is_empty() || is_shown {
                String::new()
            } else {
                format!(" [{}]", column.unit)
            };
            self.add(&format!("  column {}", column.number), format_args!("{}{unit}", column.name));
        }
    }
}

struct Options {
    files: Vec<PathBuf>,
    choice: Choice,
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        let choice = Choice::new(line.text("-ext"), line.text("-col"));
        Ok(Self { files: line.inputs().to_vec(), choice })
    }

    fn run(self, _: &Context) -> Result<()> {
        let described = self.files.iter().map(|path| Ok(describe(path, &self.choice)?.0));
        let described: Vec<String> = described.collect::<Result<_>>()?;
        print(|output| output.write_all(described.join("\n").as_bytes()))
    }
}

fn describe(path: &Path, choice: &Choice) -> Result<Facts> {
    let mut facts = Facts::default();
    facts.add("file", path.display());
    // A pipe can be read only once.
    let parts = if path.is_file() { io::list_parts(path)? } else { Vec::new() };
    let described = add_content(&mut facts, path, choice);
    parts.iter().for_each(|part| facts.add_part(part));
    if described.is_err() && parts.iter().any(|part| part.extension.is_some()) {
        // The list shows what to choose in place of what could not be read.
        print(|output| output.write_all(facts.0.as_bytes()))?;
    }
    described.map(|()| facts)
}

fn add_content(facts: &mut Facts, path: &Path, choice: &Choice) -> Result<()> {
    let (content, taken) = io::probe_with(path, choice)?;
    match content {
        Content::Maps { grid, fields, metadata } => {
            add_grid(facts, &grid);
            add_fields(facts, fields, ["T", "Q", "U"], &metadata);
        }
        Content::Coefficients { lmax, fields, metadata } => {
            facts.add("kind", "coefficients");
            facts.add("lmax", lmax);
            add_fields(facts, fields, ["T", "E", "B"], &metadata);
        }
        Content::Image { width, height, planes } => {
            facts.add("kind", "image");
            facts.add("size", format_args!("{width} x {height}"));
            facts.add("planes", planes);
            add_image_cards(facts, &io::read_image_with(path, choice)?);
        }
        Content::Text { rows, columns, names } => {
            if let Some(cause) = add_spectra(facts, path, choice)? {
                facts.add("kind", "text table");
                facts.add("rows", rows);
                facts.add("columns", columns);
                if !names.is_empty() {
                    facts.add("names", names.join(" "));
                }
                facts.add("as spectra", cause);
                add_beam(facts, path, choice);
            }
        }
        _ => {
            if let Some(cause) = add_spectra(facts, path, choice)? {
                facts.add("kind", "FITS table");
                facts.add("as spectra", cause);
                add_beam(facts, path, choice);
            }
        }
    }
    facts.add_taken("taken", &taken);
    Ok(())
}

fn add_grid(facts: &mut Facts, grid: &Grid) {
    let kind = if grid.is_from_colatitudes() { "CAR map" } else { "GLESP map" };
    facts.add("kind", if grid.healpix_layout().is_some() { "HEALPix map" } else { kind });
    facts.add("grid", grid.to_string().trim_start_matches("grid "));
    facts.add("pixels", grid.npix());
    let (sure, most) = (well_determined_lmax(grid), grid.band_limit());
    let beyond = if sure < most { format!(", and up to {most} with -iter") } else { String::new() };
    facts.add("lmax", format_args!("{sure} for an exact analysis{beyond}"));
}

fn add_fields(facts: &mut Facts, fields: Fields<()>, names: [&str; 3], metadata: &Metadata) {
    let names: Vec<&str> = fields.named(names).map(|(name, ())| name).collect();
    facts.add("fields", metadata.field.map_or(names.join(" "), |lone| format!("{lone:?}")));
    facts.add_unit(metadata.unit.as_deref());
    let convention = match metadata.convention {
        Some(Convention::Cosmo) => "COSMO",
        Some(Convention::Iau) => "IAU",
        None if fields.pol.is_some() => "not stated, taken as COSMO",
        None => "not stated",
    };
    facts.add("convention", convention);
    facts.add("frame", metadata.frame.as_deref().unwrap_or("not stated"));
    let is_single = metadata.precision == Precision::Single;
    facts.add("precision", if is_single { "float32" } else { "float64" });
}

fn add_image_cards(facts: &mut Facts, image: &io::Image) {
    let text = |key: &str| image.card(key)?.as_text();
    let number = |key: &str| image.card(key)?.as_number();
    if let [Some(first), Some(second)] = ["CTYPE1", "CTYPE2"].map(text) {
        facts.add("axes", format_args!("{first} {second}"));
    }
    if let [Some(longitude), Some(latitude)] = ["CRVAL1", "CRVAL2"].map(number) {
        facts.add("reference point", format_args!("{longitude:.7} {latitude:.7}"));
    }
    let fields: Vec<&str> = ["PLANE1", "PLANE2", "PLANE3"].into_iter().filter_map(text).collect();
    if !fields.is_empty() {
        facts.add("fields", fields.join(" "));
    }
    facts.add_unit(text("BUNIT"));
    facts.add("convention", text("POLCCONV").unwrap_or("not stated"));
}

fn add_beam(facts: &mut Facts, path: &Path, choice: &Choice) {
    // The table need not be a beam at all, so what its reader would say is left out.
    let (taken, _) = notes::collect(|| io::probe_window(path, choice));
    facts.add_taken("taken as a beam", &taken.unwrap_or_default());
}

/// Gives the cause, if the file does not read as spectra.
fn add_spectra(facts: &mut Facts, path: &Path, choice: &Choice) -> Result<Option<Error>> {
    let mut options = SpectrumOptions::default();
    options.choice = choice.clone();
    let (read, said) = notes::collect(|| io::read_spectra(path, &options));
    let (spectra, info) = match read {
        Ok(found) => found,
        Err(cause) if cause.kind() == ErrorKind::Format => return Ok(Some(cause)),
        Err(error) => return Err(error),
    };
    said.iter().for_each(notes::record);
    let kinds: Vec<String> = spectra.iter().map(|(kind, _)| format!("{kind:?}")).collect();
    facts.add("kind", "spectra");
    facts.add("format", info.format);
    facts.add("form", if info.form == SpectrumForm::Cl { "C_l" } else { "D_l" });
    facts.add("lmax", spectra.lmax());
    facts.add("fields", kinds.join(" "));
    facts.add("unit", info.unit.map_or("unknown".into(), |unit| format!("{unit}, once read")));
    if info.gaps > 0 {
        facts.add("missing multipoles", info.gaps);
    }
    facts.add_taken("taken", &info.taken);
    Ok(None)
}

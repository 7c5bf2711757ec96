//! The command line of one tool, as its options are parsed from it.

use super::flags::Arguments;
use glesp::geometry::angle::{AngleUnit, parse_angle};
use glesp::{Error, ErrorKind, Result, notes};
use std::ffi::OsStr;
use std::ops::Deref;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

/// The [`Arguments`], to which it dereferences, with values and checks that can fail.
pub struct CommandLine(pub Arguments);

impl Deref for CommandLine {
    type Target = Arguments;
    fn deref(&self) -> &Arguments {
        &self.0
    }
}

impl CommandLine {
    /// The value of a text flag, through `parse`. An error or a note gets the flag's name.
    pub fn parsed<T>(
        &self,
        name: &str,
        parse: impl FnOnce(&str) -> Result<T>,
    ) -> Result<Option<T>> {
        let parsed = notes::about(name, || self.text(name).map(parse).transpose());
        parsed.map_err(|error| error.about(name))
    }

    /// What the value of a text flag stands for, out of a list of words. Case does not matter.
    pub fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
        self.parsed(name, |given| {
            let found = choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(given.trim()));
            found.map(|&(_, meaning)| meaning).ok_or_else(|| {
                let words: Vec<&str> = choices.iter().map(|&(word, _)| word).collect();
                Error::argument(format!("{given:?} is not one of {}", words.join(", ")))
            })
        })
    }

    /// An angle in radians. A number without a unit is in `bare`, with a note if that is unlikely.
    pub fn angle(&self, name: &str, bare: AngleUnit) -> Result<Option<f64>> {
        self.parsed(name, |text| {
            if let Some(doubt) = text.trim().parse().ok().and_then(|value| doubt(value, bare)) {
                notes::record(doubt);
            }
            parse_angle(text, bare)
        })
    }

    /// The value of a file flag.
    pub fn path(&self, name: &str) -> Option<PathBuf> {
        self.file(name).map(Path::to_owned)
    }

    /// The value of a file flag that must be given.
    pub fn required_path(&self, name: &str) -> Result<PathBuf> {
        self.path(name).ok_or_else(|| {
            let row = self.row(name);
            Error::argument(format!("{name} {} is missing. {}", row.placeholder, row.help))
        })
    }

    /// Two file flags that go together.
    pub fn both_paths(&self, [first, second]: [&str; 2]) -> Result<Option<[PathBuf; 2]>> {
        match (self.path(first), self.path(second)) {
            (Some(first), Some(second)) => Ok(Some([first, second])),
            (None, None) => Ok(None),
            _ => Err(Error::argument(format!("{first} and {second} must be given together"))),
        }
    }

    /// Whether any of these flags was given.
    pub fn has_any(&self, names: &[&str]) -> bool {
        self.last_of(names).is_some()
    }

    /// Refuses more than one of these flags.
    pub fn at_most_one_of(&self, names: &[&str]) -> Result<()> {
        match names.iter().filter(|name| self.has(name)).collect::<Vec<_>>()[..] {
            [first, second, ..] => {
                Err(Error::argument(format!("{first} and {second} cannot be used together")))
            }
            _ => Ok(()),
        }
    }

    /// Refuses any of `flags` unless one of `needed` is given too.
    pub fn only_with(&self, flags: &[&str], needed: &[&str]) -> Result<()> {
        if self.has_any(needed) {
            return Ok(());
        }
        self.refuse(flags, &format!("needs {}", needed.join(" or ")))
    }

    /// Refuses any of `flags`. `reason` follows the flag's name.
    pub fn refuse(&self, flags: &[&str], reason: &str) -> Result<()> {
        self.last_of(flags).map_or(Ok(()), |flag| Err(Error::argument(format!("{flag} {reason}"))))
    }

    /// Finds a mistyped folder among the outputs, or one name given twice, before the work.
    pub fn check_outputs(&self, flags: &[&str]) -> Result<()> {
        let mut taken = Vec::new();
        for (flag, path) in flags.iter().filter_map(|&flag| Some((flag, self.file(flag)?))) {
            let name = path.as_os_str().as_bytes();
            let path = Path::new(OsStr::from_bytes(name.strip_prefix(b"!").unwrap_or(name)));
            let refusal = |cause: String| {
                Error::new(ErrorKind::File, format!("{}: cannot write: {cause}", path.display()))
            };
            if path.is_dir() {
                return Err(refusal("it is a folder".into()));
            }
            if path.exists() && !path.is_file() {
                continue;
            }
            let folder = path.parent().filter(|folder| *folder != Path::new(""));
            let folder = folder.unwrap_or(Path::new(".")).canonicalize();
            let folder = folder.map_err(|cause| refusal(cause.to_string()))?;
            let place =
                path.canonicalize().unwrap_or(folder.join(path.file_name().unwrap_or_default()));
            if let Some((other, _)) = taken.iter().find(|(_, known)| *known == place) {
                return Err(refusal(format!("{other} and {flag} both name it")));
            }
            taken.push((flag, place));
        }
        Ok(())
    }
}

/// What to say of a bare number that was probably meant in another unit.
fn doubt(value: f64, bare: AngleUnit) -> Option<String> {
    let size = value.abs();
    match bare {
        AngleUnit::Radians if size > 6.3 || size > 3.0 && size.fract() == 0.0 => Some(format!(
            "{value} is taken as radians, which is {:.0} degrees; for degrees write {value}d",
            value.to_degrees()
        )),
        // A tenth of an arcminute is below the pixels of any map that fits in memory.
        AngleUnit::Arcminutes if 0.0 < size && size < 0.1 => Some(format!(
            "{value} is taken as arcminutes; for radians write {value}rad, and for degrees {value}d"
        )),
        _ => None,
    }
}

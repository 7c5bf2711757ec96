//! The open files of one sky, for the tools on pixels.

use super::mask::MaskFile;
use super::metadata::merged;
use super::sky::Sky;
use crate::options::input::InputFile;
use crate::options::sky::SkyInput;
use glesp::geometry::pixels::check_same_grid;
use glesp::io::{Convention, Field, MapFile, Metadata, Precision};
use glesp::{Error, Fields, Grid, Map, Real, Result};

pub struct SkyFiles {
    pub name: String,
    main: Option<MapFile>,
    pair: Option<[MapFile; 2]>,
    metadata: Metadata,
    convention: Option<Convention>,
}

impl SkyFiles {
    pub fn open(input: &SkyInput) -> Result<Self> {
        let names: Vec<String> = input
            .main
            .iter()
            .chain(input.pair.iter().flatten())
            .map(InputFile::to_string)
            .collect();
        let name = names.first().ok_or_else(|| Error::argument("an input map is missing"))?.clone();
        let pair = match &input.pair {
            Some([q, u]) => Some([open_lone(q, Field::Q)?, open_lone(u, Field::U)?]),
            None => None,
        };
        let main = input.main.as_ref().map(InputFile::open_maps).transpose()?;
        if pair.is_some() && main.as_ref().is_some_and(|main| main.fields().pol.is_some()) {
            return Err(Error::argument("holds Q and U already").about(name));
        }
        let files: Vec<&MapFile> = main.iter().chain(pair.iter().flatten()).collect();
        for (other, file) in names.iter().zip(&files).skip(1) {
            check_same_grid(files[0].grid(), file.grid())
                .map_err(|error| error.about(format_args!("{name} and {other}")))?;
        }
        let mut metadata =
            merged(names.iter().zip(files).map(|(name, file)| (&**name, file.metadata())));
        if let Some([_, u]) = &pair {
            (metadata.field, metadata.convention) = (None, u.metadata().convention);
        }
        Ok(Self { name, main, pair, metadata, convention: input.convention })
    }

    fn files(&self) -> impl Iterator<Item = &MapFile> {
        self.main.iter().chain(self.pair.iter().flatten())
    }

    fn file(&self) -> &MapFile {
        self.files().next().expect("an input has a file")
    }

    pub fn grid(&self) -> &Grid {
        self.file().grid()
    }

    /// Whether this is a CAR image of so little of the sky that a picture of all would not show it.
    pub fn is_cutout(&self) -> bool {
        self.file().share_of_image().is_some_and(|share| share < 1e-3)
    }

    pub fn is_polarized(&self) -> bool {
        self.pair.is_some() || self.file().fields().pol.is_some()
    }

    /// Whether a file needs a float64 to be held without loss.
    pub fn is_double(&self) -> bool {
        self.files().any(|file| file.metadata().precision == Precision::Double)
    }

    pub fn check_same_grid(&self, other: &Self) -> Result<()> {
        check_same_grid(self.grid(), other.grid())
            .map_err(|error| error.about(format_args!("{} and {}", self.name, other.name)))
    }

    /// Opens a mask for this sky.
    pub fn open_mask(&self, mask: &InputFile) -> Result<MaskFile> {
        MaskFile::open(mask, &self.name, self.grid(), &self.metadata, false)
    }

    /// Opens a file that may have a mask for each of this sky's fields.
    pub fn open_masks(&self, masks: &InputFile) -> Result<MaskFile> {
        MaskFile::open(masks, &self.name, self.grid(), &self.metadata, true)
    }

    /// The maps, with U in the COSMO convention.
    pub fn read<R: Real>(mut self) -> Result<Sky<R>> {
        let grid = self.grid().clone();
        let values = |file: &mut MapFile| file.read().map(|maps| maps.map(Map::into_values));
        let mut maps = self.main.as_mut().map_or(Ok(Fields { t: None, pol: None }), values)?;
        if let Some([q, u]) = &mut self.pair {
            maps.pol = values(q)?.t.zip(values(u)?.t).map(Into::into);
        }
        Ok(Sky::as_read(grid, maps, self.metadata, self.convention))
    }
}

fn open_lone(input: &InputFile, field: Field) -> Result<MapFile> {
    let file = input.open_maps()?;
    let held = match file.metadata().field {
        _ if file.fields().pol.is_some() => "several fields".into(),
        Some(other) if other != field => format!("{other:?}"),
        _ => return Ok(file.holding(field)),
    };
    Err(Error::argument(format!("holds {held}, not {field:?} alone")).about(input))
}

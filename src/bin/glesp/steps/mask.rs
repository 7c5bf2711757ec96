//! Masks, and zones that act as masks.

use crate::options::input::{InputFile, naming_flag};
use glesp::geometry::pixels::check_same_grid;
use glesp::geometry::zone::{Edges, Zone};
use glesp::io::{MapFile, Metadata, note_differences};
use glesp::sky::is_missing;
use glesp::{Error, Fields, Grid, Map, Real, Result, notes};

/// The open file of a mask.
pub struct MaskFile {
    name: String,
    file: MapFile,
}

impl MaskFile {
    /// Opens the mask of a map, whose grid it must have.
    pub fn open(mask: &InputFile, map: &str, grid: &Grid, metadata: &Metadata) -> Result<Self> {
        let name = mask.to_string();
        let file =
            naming_flag("-mcol", || mask.open(|path, choice| MapFile::open_mask(path, choice)))?;
        check_same_grid(grid, file.grid())
            .map_err(|error| error.about(format_args!("{map} and {name}")))?;
        note_differences([(map, metadata), (&name, file.metadata())]);
        Ok(Self { name, file })
    }

    /// The weights, some of which keep a pixel.
    pub fn read<R: Real>(mut self) -> Result<Vec<R>> {
        let mut mask = Map::<R>::zeros(self.file.grid())?;
        naming_flag("-mcol", || self.file.read_into(Fields::temperature(mask.values_mut())))?;
        let present = mask.values().iter().map(|&weight| weight.into()).filter(|&w| !is_missing(w));
        let (least, most) = present.fold((0.0, 0.0), |(a, b), w: f64| (w.min(a), w.max(b)));
        if least == most {
            return Err(Error::format("the mask keeps no pixel").about(&self.name));
        }
        // Smoothing a mask leaves it ringing a little beyond 0 and 1.
        if least < -0.25 || most > 1.25 {
            notes::record(format_args!(
                "{}: the mask has values from {} to {}, not 0 to 1, and the map is multiplied by them",
                self.name, least as f32, most as f32
            ));
        }
        Ok(mask.into_values())
    }
}

/// Notes a zone that is too small to hold the centre of a pixel. `flag` gave it.
pub fn check_zone(flag: &str, zone: &Zone, grid: &Grid, edges: Edges) {
    if zone.for_each_pixel(grid, edges, |_| {}) == 0 {
        notes::record(format_args!(
            "{flag}: the zone holds no pixel of this map; its bare numbers are taken as degrees"
        ));
    }
}

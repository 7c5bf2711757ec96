//! Masks, and zones that act as masks.

use crate::options::input::{InputFile, naming_flag};
use glesp::geometry::pixels::check_same_grid;
use glesp::geometry::zone::{Edges, Zone};
use glesp::io::{Choice, MapFile, Metadata, note_differences};
use glesp::ops::pixel::mask::clear_rounding;
use glesp::sky::is_missing;
use glesp::{Error, Fields, Grid, Map, Real, Result, notes};
use std::path::Path;

/// The open file of a mask.
pub struct MaskFile {
    name: String,
    file: MapFile,
}

impl MaskFile {
    /// Opens the mask of a map, whose grid it must have. With `for_each_field`, those of Q and U too.
    pub fn open(
        mask: &InputFile,
        map: &str,
        grid: &Grid,
        metadata: &Metadata,
        for_each_field: bool,
    ) -> Result<Self> {
        let name = mask.to_string();
        let open = |path: &Path, choice: &Choice| match for_each_field {
            true => MapFile::open_masks(path, choice),
            false => MapFile::open_mask(path, choice),
        };
        let file = naming_flag("-mcol", || mask.open(open))?;
        check_same_grid(grid, file.grid())
            .map_err(|error| error.about(format_args!("{map} and {name}")))?;
        note_differences([(map, metadata), (&name, file.metadata())]);
        Ok(Self { name, file })
    }

    /// The weights, some of which keep a pixel.
    pub fn read<R: Real>(self) -> Result<Vec<R>> {
        Ok(self.read_each()?.0)
    }

    /// The weights of T, and those of Q and U if they differ. A pair has the lesser of its two.
    pub fn read_each<R: Real>(mut self) -> Result<(Vec<R>, Option<Vec<R>>)> {
        let Fields { t, pol } =
            naming_flag("-mcol", || self.file.read::<R>())?.map(Map::into_values);
        let pol = pol.map(|[mut q, u]| {
            let lesser = |(q, u): (&mut R, R)| {
                if is_missing(u.into()) || u.into() < (*q).into() {
                    *q = u
                }
            };
            q.iter_mut().zip(u).for_each(lesser);
            q
        });
        let (Some(t), pol) = (if t.is_some() { (t, pol) } else { (pol, None) }) else {
            return Err(Error::format("holds no mask").about(&self.name));
        };
        let pol = pol.filter(|pol| *pol != t).and_then(|pol| {
            let unused = |_: &Error| {
                notes::record(format_args!(
                    "{}: its masks of Q and U keep no pixel, so that of T serves them",
                    self.name
                ))
            };
            self.checked(pol).inspect_err(unused).ok()
        });
        Ok((self.checked(t)?, pol))
    }

    fn checked<R: Real>(&self, mut mask: Vec<R>) -> Result<Vec<R>> {
        clear_rounding(&mut mask);
        let present = mask.iter().map(|&weight| weight.into()).filter(|&w| !is_missing(w));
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
        Ok(mask)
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

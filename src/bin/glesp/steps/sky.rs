//! The maps that a tool on pixels works on, and their way into files.

use super::output;
use crate::cli::Context;
use crate::options::sky::SkyOutput;
use glesp::io::{Convention, Field, Metadata};
use glesp::ops::harmonic::conventions::flip_u;
use glesp::{Error, Fields, Grid, Map, Real, Result};

/// Maps in memory, with what their file said. A lone field is `maps.t`.
pub struct Sky<R> {
    pub grid: Grid,
    pub maps: Fields<Vec<R>>,
    pub metadata: Metadata,
    /// Whether U in `maps` has the IAU's sign at present.
    holds_iau: bool,
}

impl<R: Real> Sky<R> {
    /// Maps as the library reads them. `chosen` settles the sign of U in a file that does not state
    /// it, and is that of the results.
    pub fn as_read(
        grid: Grid,
        maps: Fields<Vec<R>>,
        metadata: Metadata,
        chosen: Option<Convention>,
    ) -> Self {
        let mut sky = Self { grid, maps, metadata, holds_iau: false };
        if let Some(chosen) = chosen.filter(|_| sky.u().is_some()) {
            sky.holds_iau = sky.metadata.convention.is_none() && chosen == Convention::Iau;
            sky.metadata.convention = Some(chosen);
            sky.hold(Convention::Cosmo);
        }
        sky
    }

    /// Maps of zeros.
    pub fn zeros(grid: Grid, fields: Fields<()>) -> Result<Self> {
        let maps = fields.try_map(|()| Map::zeros(&grid).map(Map::into_values))?;
        Ok(Self { grid, maps, metadata: Metadata::default(), holds_iau: false })
    }

    /// Other arrays of the same fields, such as patches.
    pub fn with_maps(&self, maps: Fields<Vec<R>>) -> Self {
        Self { maps, grid: self.grid.clone(), metadata: self.metadata.clone(), ..*self }
    }

    pub fn slices(&self) -> Fields<&[R]> {
        self.maps.as_ref().map(Vec::as_slice)
    }

    /// Each map with what it is.
    pub fn fields(&self) -> impl Iterator<Item = (Field, &[R])> {
        self.slices().named([self.lone_field().unwrap_or(Field::T), Field::Q, Field::U])
    }

    /// The fields' names, for a message.
    pub fn describe(&self) -> String {
        self.fields().map(|(field, _)| format!("{field:?}")).collect::<Vec<_>>().join(", ")
    }

    /// Q or U, if the sky is only that.
    pub fn lone_field(&self) -> Option<Field> {
        self.metadata.field.filter(|&field| self.maps.pol.is_none() && field != Field::T)
    }

    /// Whether there is a U, and results are to give it the IAU's sign.
    pub fn has_iau_u(&self) -> bool {
        let has_u = self.fields().any(|(field, _)| field == Field::U);
        has_u && self.metadata.convention == Some(Convention::Iau)
    }

    fn u(&mut self) -> Option<&mut Vec<R>> {
        let has_u = self.fields().any(|(field, _)| field == Field::U);
        self.maps.iter_mut().last().filter(|_| has_u)
    }

    /// Gives U the sign that the library's sampling and writing need, COSMO, or the other.
    pub fn hold(&mut self, convention: Convention) {
        let as_iau = convention == Convention::Iau;
        if std::mem::replace(&mut self.holds_iau, as_iau) != as_iau {
            self.u().into_iter().for_each(|u| flip_u(u));
        }
    }

    /// Gives U the sign of the results, so that what is filled in or printed is what a file holds.
    pub fn express(&mut self) {
        self.hold(self.metadata.convention.unwrap_or_default());
    }

    /// One map that is no Stokes parameter, in the place of these.
    pub fn become_scalar(&mut self, map: Vec<R>) {
        self.maps = Fields::temperature(map);
        (self.metadata.field, self.metadata.convention) = (None, None);
    }

    /// The place of a field among those that there are.
    pub fn place_of(&self, wanted: Field) -> Result<usize> {
        self.fields().position(|(field, _)| field == wanted).ok_or_else(|| {
            Error::argument(format!("-field {wanted:?}: the map holds only {}", self.describe()))
        })
    }

    /// Drops all fields but one, if one is wanted.
    pub fn select(&mut self, wanted: Option<Field>) -> Result<()> {
        let Some(wanted) = wanted else { return Ok(()) };
        let place = self.place_of(wanted)?;
        let map = self.maps.iter_mut().nth(place).map(std::mem::take);
        self.maps = Fields { t: map, pol: None };
        self.metadata.field = Some(wanted);
        Ok(())
    }

    /// Writes the files of `-o`, `-qo` and `-uo`, as far as they are given.
    pub fn write(mut self, files: &SkyOutput, context: &Context) -> Result<()> {
        self.hold(Convention::Cosmo);
        let mut maps = self.slices();
        let mut outputs = Vec::new();
        if let Some(paths) = &files.pair {
            let lacking = || format!("-qo and -uo need Q and U, but there is {}", self.describe());
            let pair = maps.pol.take().ok_or_else(|| Error::argument(lacking()))?;
            let lone = paths.iter().zip(pair).zip([Field::Q, Field::U]);
            outputs.extend(lone.map(|((path, map), f)| (path, Fields::temperature(map), Some(f))));
        }
        if let Some(path) = &files.main {
            if maps.iter().next().is_none() {
                return Err(Error::argument("-qo and -uo leave no field for -o"));
            }
            outputs.insert(0, (path, maps, self.lone_field()));
        }
        outputs.into_iter().try_for_each(|(path, maps, field)| {
            let mut metadata = self.metadata.clone();
            metadata.field = field;
            output::maps(path, &self.grid, maps, &metadata, context)
        })
    }
}

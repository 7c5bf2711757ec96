//! polcl's masks, and the maps that they go with.

use crate::cli::{CommandLine, Context};
use crate::options::cut::{Apodization, LowMultipoles};
use crate::options::input::InputFile;
use crate::options::mask;
use crate::steps::sky::Sky;
use crate::steps::sky_files::SkyFiles;
use glesp::ops::cut_sky::{Masks, mask_missing};
use glesp::{Error, Fields, Real, Result, memory};

pub struct Masking {
    /// For each map: the file of its masks, and one for Q and U alone.
    files: [[Option<InputFile>; 2]; 2],
    apodization: Option<Apodization>,
    low_multipoles: Option<LowMultipoles>,
}

/// One map, ready for its analysis.
pub struct Masked<R> {
    pub name: String,
    pub sky: Sky<R>,
    mask: Vec<R>,
    polarization_mask: Option<Vec<R>>,
}

impl<R> Masked<R> {
    pub fn masks(&self) -> Masks<'_, R> {
        Masks { t: &self.mask, p: self.polarization_mask.as_deref() }
    }
}

impl Masking {
    pub fn parse(line: &CommandLine) -> Result<Self> {
        line.at_most_one_of(&["-mfp", "-nopol"])?;
        let chosen = |flag, choice: [&str; 2]| {
            line.only_with(&choice, &[flag])?;
            Result::Ok(line.file(flag).map(|path| InputFile::chosen_by(line, path, choice)))
        };
        let first = [mask::file(line)?, chosen("-mfp", ["-mextp", "-mcolp"])?];
        let own = line.file("-mfp2").map(InputFile::whole);
        let second = match chosen("-mf2", ["-mext2", "-mcol2"])? {
            None => [first[0].clone(), own.or(first[1].clone())],
            file => [file, own],
        };
        let (apodization, low_multipoles) = (Apodization::parse(line)?, LowMultipoles::parse(line));
        Ok(Self { files: [first, second], apodization, low_multipoles })
    }

    /// Missing pixels join a mask before it is tapered, so that their edges are tapered too.
    pub fn prepare<R: Real>(
        &self,
        side: usize,
        files: SkyFiles,
        with_polarization: bool,
        context: &Context,
    ) -> Result<Masked<R>> {
        let name = files.name.clone();
        let (mut mask, mut polarization_mask) =
            self.read(side, &files, with_polarization && files.is_polarized(), context)?;
        let mut sky = files.read::<R>()?;
        sky.maps.pol.take_if(|_| !with_polarization);
        if let Some(field) = sky.lone_field() {
            context.warn(format_args!("{name} holds {field:?} alone, which is analysed as T"));
        }
        let Fields { t, pol } = sky.slices();
        let of_first = Fields { t, pol: pol.filter(|_| polarization_mask.is_none()) };
        for (maps, mask) in [of_first, Fields { t: None, pol }]
            .into_iter()
            .zip([&mut mask].into_iter().chain(&mut polarization_mask))
        {
            if let dropped @ 1.. = mask_missing(maps, mask)? {
                context
                    .warn(format_args!("{name}: {dropped} pixel(s) without data count as masked"));
            }
            self.apodization.map_or(Ok(()), |taper| taper.apply(&sky.grid, mask, context))?;
        }
        if let Some(low) = self.low_multipoles {
            low.remove(&sky.grid, sky.maps.t.as_deref_mut(), Some(&mask), context)?;
        }
        Ok(Masked { name, sky, mask, polarization_mask })
    }

    fn read<R: Real>(
        &self,
        side: usize,
        files: &SkyFiles,
        is_polarized: bool,
        context: &Context,
    ) -> Result<(Vec<R>, Option<Vec<R>>)> {
        let lone = |file| files.open_mask(file).map_err(with_regridding)?.read();
        let [main, own] = &self.files[side];
        let mask = match main {
            Some(file) if is_polarized && own.is_none() => {
                let masks = files.open_masks(file).map_err(with_regridding)?.read_each()?;
                if masks.1.is_some() {
                    context.note(format_args!(
                        "{file} has a mask for T and another for Q and U, and each is used"
                    ));
                }
                return Ok(masks);
            }
            Some(file) => lone(file)?,
            None => memory::collect((0..files.grid().npix()).map(|_| R::from_f64(1.0)), "a mask")?,
        };
        let of_pair = |file| {
            let (first, second) = files.open_masks(file).map_err(with_regridding)?.read_each()?;
            Ok(second.unwrap_or(first))
        };
        Ok((mask, own.as_ref().filter(|_| is_polarized).map(of_pair).transpose()?))
    }
}

/// Adds what to do about two grids that differ.
pub fn with_regridding(error: Error) -> Error {
    if !error.to_string().contains("different grids") {
        return error;
    }
    Error::new(
        error.kind(),
        format!("{error}. Put one on the grid of the other, with cmap or f2map"),
    )
}

//! The names of the columns of lists of sources and positions.

use super::units::{angle_unit, split_unit};
use super::words::{is_among, is_uncertainty, squeezed, words};
use crate::geometry::angle::AngleUnit;
use crate::geometry::frames::Frame;

pub const NAME: &str = "name id source object label target designation sourcename sourceid mainid \
    objname objectname objid srcname iauname";

/// What follows a source's position, in the order of a list without a header.
pub const QUANTITIES: [&str; 4] = [
    "amplitude amp flux value t temperature",
    "minor minoraxis bmin size minaxis min minax",
    "major majoraxis bmaj majaxis maj majax",
    "angle pa positionangle bpa posang",
];

/// A longitude and a latitude that do not tell their frame.
pub const NEUTRAL_AXES: [&str; 2] = ["lon long longitude", "lat latitude"];
pub const POLAR_AXES: [&str; 2] = ["theta θ colatitude colat", "phi φ"];

pub fn axes_of(frame: Frame) -> [&'static str; 2] {
    match frame {
        Frame::Equatorial => ["ra alpha rightascension α", "dec de decl delta declination δ"],
        Frame::Galactic => [
            "glon l gl lii glong gallon gall galacticlongitude",
            "glat b gb bii gallat galb galacticlatitude",
        ],
        Frame::Ecliptic => {
            ["elon lambda ecllon eclipticlongitude", "elat beta ecllat eclipticlatitude"]
        }
    }
}

/// Whether a name is that of the second axis of any frame. It may go on, as `GLAT_PEAK` does.
pub fn is_second_axis(name: &str) -> bool {
    let frames = [Frame::Equatorial, Frame::Galactic, Frame::Ecliptic].map(axes_of);
    let spellings = [stem_and_unit(name).0, words(name).into_iter().next().unwrap_or_default()];
    let mut latitudes =
        frames.into_iter().chain([NEUTRAL_AXES, POLAR_AXES]).map(|[_, second]| second);
    latitudes.any(|names| spellings.iter().any(|name| is_among(name, names)))
}

/// A column's name without punctuation, epoch or unit, and the unit of angles that ends it:
/// `_RAJ2000`, `RAdeg` and astropy's `coord.ra` are `ra`.
pub fn stem_and_unit(name: &str) -> (String, Option<AngleUnit>) {
    const ENDS: &str = "degrees degree deg radians rad hours hour hrs hr arcmin arcsec hms dms";
    let name = split_unit(name).0;
    let member = name.rsplit_once('.').filter(|(_, last)| last.starts_with(char::is_alphabetic));
    let name = member.map_or(name, |(_, last)| last).replace('°', "deg");
    let epochs = ["j2000", "2000", "icrs", "fk5"];
    let letters = epochs.iter().fold(squeezed(&name), |name, epoch| name.replace(epoch, ""));
    let stated =
        ENDS.split(' ').find_map(|end| Some((letters.strip_suffix(end)?, angle_unit(end))));
    stated.map_or((letters.clone(), None), |(stem, unit)| (stem.into(), unit))
}

/// Whether a name is in the style of VizieR, whose decimal right ascensions are in degrees.
pub fn is_catalogue_style(name: &str) -> bool {
    is_among(&squeezed(name), "raj2000 raicrs")
}

/// Whether a name such as `DETFLUX`, `Flux_Jy` or VizieR's `S1.4` may be that of an amplitude.
pub fn may_be_amplitude(name: &str) -> bool {
    let whole = squeezed(split_unit(name).0);
    let is_flux = ["flux", "amp"].iter().any(|part| whole.contains(part))
        || whole.strip_prefix('s').is_some_and(|frequency| frequency.parse::<u32>().is_ok());
    is_flux && !is_uncertainty(name)
}

//! The cards and spellings of coordinate frames.

use super::words::{is_among, squeezed, words};
use crate::geometry::frames::Frame;

/// The cards that name a map's frame, squeezed, with HEALPix's own first. WMAP writes SKYCOORD.
pub const FRAME_CARDS: &str = "coordsys coord coords skycoord coordtyp coordtype coordsystem \
    coordsyst coordinates coordinatesystem coordframe coordfrm csys coosys frame skyframe refframe \
    skysys hipsframe";

/// Cards that tell the frame where none of those does. A Galactic map may have a RADESYS too.
pub const IMPLYING_FRAME_CARDS: &str = "ctype1 radesys radecsys";

/// The frame of a name such as `G`, `Galactic coordinates`, `ICRS` or `RA---TAN`. Frames that
/// glesp lacks, such as FK4 and the supergalactic one, give `None`.
pub fn frame_named(name: &str) -> Option<Frame> {
    let (whole, words) = (squeezed(name), words(name));
    let is =
        |list| is_among(&whole, list) || words.iter().any(|w| w.len() > 1 && is_among(w, list));
    if is_old_equinox(name) || whole.contains("super") {
        None
    } else if is("g gal galactic galactical glon") {
        Some(Frame::Galactic)
    } else if is("e ecl eclip elon") || whole.contains("ecliptic") {
        Some(Frame::Ecliptic)
    } else {
        is("c q cel celestial eq equ equat equatorial icrs icrf fk5 j2000 eq2000 radec ra")
            .then_some(Frame::Equatorial)
    }
}

/// Whether a text speaks of the equinox of 1950, which is 0.7° from that of 2000.
pub fn is_old_equinox(text: &str) -> bool {
    words(text).iter().any(|word| is_among(word, "fk4 b1950 eq1950 ra1950 rab1950"))
}

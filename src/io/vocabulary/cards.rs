//! The cards and spellings of polarization conventions and of HEALPix's numbering.
//!
//! Lists of cards are [squeezed](super::words::squeezed), with the usual card first.

use super::words::{has_word, squeezed};
use crate::HealpixOrder;

pub const CONVENTION_CARDS: &str = "polcconv polconv polccon polcon polcnv polarconv polconve \
    polconvention polcconvention polarizationconvention polarisationconvention";

pub const ORDERING_CARDS: &str = "ordering order scheme pixorder pixelorder pixelordering \
    orderingscheme ordertyp";

/// Logical cards that are true for NESTED, after healpy's argument.
pub const NESTED_CARDS: &str = "nest nested";

/// The sign of U in a file: the value of its POLCCONV card.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Convention {
    /// HEALPix's, and that of all maps in memory.
    #[default]
    Cosmo,
    /// The IAU's: U has the other sign.
    Iau,
}

impl Convention {
    pub(in crate::io) fn name(self) -> &'static str {
        if self == Self::Iau { "IAU" } else { "COSMO" }
    }

    pub(in crate::io) fn named(name: &str) -> Option<Self> {
        let is_cosmo = has_word(name, "cosmo cosmology cosmological healpix healpy cmb");
        match (is_cosmo, has_word(name, "iau ieee")) {
            _ if has_word(name, "not non anti") => None,
            (true, false) => Some(Self::Cosmo),
            (false, true) => Some(Self::Iau),
            _ => None,
        }
    }
}

pub fn ordering_named(name: &str) -> Option<HealpixOrder> {
    let starts = [("ring", HealpixOrder::Ring), ("nest", HealpixOrder::Nested)];
    starts.into_iter().find(|(start, _)| squeezed(name).starts_with(start)).map(|(_, order)| order)
}

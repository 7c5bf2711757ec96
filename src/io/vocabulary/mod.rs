//! What names mean: those of columns, cards, frames, units and conventions. Every reader asks here.

pub mod beams;
pub mod cards;
pub mod catalogues;
pub mod coefficients;
pub mod fields;
pub mod formulas;
pub mod frames;
pub mod spectra;
pub mod units;
pub mod words;

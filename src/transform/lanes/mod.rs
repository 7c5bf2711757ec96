//! Rings in the lanes of vectors, and their modes between the two stages.

pub(super) mod folding;
pub(super) mod layout;
pub(super) mod modes;

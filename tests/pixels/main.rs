//! Operations on pixels, and the tools difmap, mapcut and mappat.

#[path = "../common/mod.rs"]
mod common;
#[path = "../ffi/program.rs"]
mod program;

mod angles;
mod averaging;
mod callers;
mod difmap;
mod files;
mod geometry;
mod lists;
mod mapcut;
mod mappat;
mod measures;
mod sampling;
mod skies;
mod zones;

//! Operations on pixels, and the tools difmap, mapcut and mappat.

mod angles;
mod any_rings;
mod averaging;
mod callers;
mod difmap;
mod extrema;
mod files;
mod geometry;
mod lists;
mod mapcut;
mod mappat;
mod measures;
mod sampling;
mod skies;
mod zones;

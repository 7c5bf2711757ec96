//! Operations on coefficients, the tools that use them, and the program around the tools.

mod alm2dl;
mod analysis;
mod conversion;
mod difalm;
mod healpix;
mod inputs;
mod operations;
mod program;
mod real_files;
mod refusals;
mod rsalm;
mod signs;
mod simulation;
mod support;
mod synthesis;
mod warnings;

//! Frames, and the rotation of coefficients.

mod coefficients;
mod frames;

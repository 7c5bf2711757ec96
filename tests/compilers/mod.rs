//! Other compilers than gfortran, and other flags than its usual ones.

mod f2c;
mod flags;

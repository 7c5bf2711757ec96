//! Tuning from C, and from unchanged Fortran 77 calls.

use crate::program::Program;

#[test]
fn c_and_fortran_77_tune_and_survive_a_lack_of_memory() {
    Program::c("host/tuned.c").passes();
}

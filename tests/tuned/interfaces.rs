//! Tuning from C, and from unchanged Fortran 77 calls.

use crate::common::callers::Program;

#[test]
fn from_c_and_fortran_77_even_when_memory_is_short() {
    Program::c("host/tuned.c").passes();
}

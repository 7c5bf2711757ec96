//! Bad arguments for every call of the library.

use crate::program::{Program, passes};

#[test]
fn no_bad_argument_ends_the_host() {
    passes(&mut Program::c("host/every_call.c").command(&["timeout", "600"]));
}

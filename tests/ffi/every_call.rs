//! Bad arguments for every call of the library.

use crate::common::callers::{Program, passes};

#[test]
fn each_call_works_and_refuses_each_bad_argument_by_name() {
    passes(&mut Program::c("host/every_call.c").command(&["timeout", "600"]));
}

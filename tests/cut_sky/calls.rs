use crate::common::callers::Program;

#[test]
fn the_c_calls_work() {
    Program::c("cut_sky.c").passes();
}

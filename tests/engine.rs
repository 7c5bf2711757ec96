//! The grids and the transforms. These tests also run on ARM.

mod common;
mod spin;
mod transform;
mod tuned;

#[test]
fn every_instruction_set_passes() {
    common::rerun_on_slower_instruction_sets("vector_path_is_the_one_asked_for");
}

//! scripts/demo.sh, at a small size.

use super::support::Decoded;
use crate::common::program::{Folder, Outcome, PROGRAM};
use std::process::Command;

#[test]
fn the_demo_prints_its_error_and_times_and_ends_with_pictures() {
    let folder = Folder::new();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/demo.sh");
    let mut command = Command::new("sh");
    command.args([script, PROGRAM, "a folder", "40"]).current_dir(folder.root());
    let said = Outcome::of(&mut command).succeeded().stdout;
    let errors = said.lines().find_map(|line| line.split_once("relative rms error:")).unwrap().1;
    let errors: Vec<f64> = errors.split([' ', ',']).filter_map(|word| word.parse().ok()).collect();
    assert!(
        errors.len() == 3 && errors.iter().all(|error| (1e-17..1e-12).contains(error)),
        "{said}"
    );
    assert_eq!(said.matches("time: ").count(), 2);
    for name in ["sky", "polarization", "spectra"] {
        assert!(Decoded::read(&folder, &format!("a folder/{name}.png")).size[0] >= 700);
    }
}

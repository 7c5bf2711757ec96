//! The programs in the manual run.

use crate::common::callers::{Program, succeed};
use crate::common::fortran::Module;
use crate::common::root;
use std::fs;
use std::path::Path;

/// Saves code block `number` of a page as `name`, and gives its path.
fn block(page: &str, language: &str, number: usize, folder: &Path, name: &str) -> String {
    let text = fs::read_to_string(root(page)).unwrap();
    let rest = text.split(&format!("```{language}\n")).nth(number).unwrap();
    fs::write(folder.join(name), rest.split("```").next().unwrap()).unwrap();
    folder.join(name).to_str().unwrap().to_owned()
}

fn writes_a_sky(program: &Program) {
    succeed(&mut program.command(&[]));
    let (maps, metadata) = glesp::io::read_maps::<f64>(program.file("sky.fit")).unwrap();
    let t = maps.t.unwrap().into_values();
    let rms = (t.iter().map(|value| value * value).sum::<f64>() / t.len() as f64).sqrt();
    assert!((40.0..90.0).contains(&rms) && maps.pol.is_some(), "rms {rms}");
    assert_eq!(metadata.unit.as_deref(), Some("uK"));
}

#[test]
fn the_c_example() {
    let folder = tempfile::tempdir().unwrap();
    writes_a_sky(&Program::c(&block("docs/c.md", "c", 1, folder.path(), "sky.c")));
}

#[test]
fn the_fortran_examples() {
    let folder = tempfile::tempdir().unwrap();
    let [old, adapter, modern] = [(1, "spectra.f"), (2, "adapter.f"), (3, "sky.f90")]
        .map(|(number, name)| block("docs/fortran.md", "fortran", number, folder.path(), name));
    // The tests of Fortran 77 run the pipeline.
    assert!(fs::read(&old).unwrap() == fs::read(root("examples/spectra.f")).unwrap());
    let Some(_) = Program::fortran(&[&old, &adapter], &[]) else { return };
    writes_a_sky(&Module::checked().unwrap().program(&[&modern]));
}

//! Types every command of docs/recipes.md into a shell, and has healpy judge the results.

use super::prefix::Prefix;
use crate::common::callers::{python_with_package, succeed};
use crate::common::program::Folder;
use crate::common::root;
use std::fs;

#[test]
fn every_recipe_does_its_job() {
    let (prefix, folder) = (Prefix::installed(), Folder::new());
    let judge = |step: &str| {
        let mut python = python_with_package(&root(""))?;
        python.arg(root("tests/install/recipes.py")).arg(step).current_dir(folder.root());
        Some(succeed(&mut python))
    };
    let page = fs::read_to_string(root("docs/recipes.md")).unwrap();
    let blocks = page.split("```sh\n").skip(1).filter_map(|rest| rest.split("```").next());
    let commands: String = blocks.collect();
    let Some(mut shell) = prefix.shell(&folder, &["gfortran"], &commands) else { return };
    let Some(_) = judge("prepare") else { return };
    fs::copy(root("examples/sky.f"), folder.path("sky.f")).unwrap();
    succeed(&mut shell);
    judge("check");
}

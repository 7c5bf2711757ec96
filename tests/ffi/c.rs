//! The C callers.

use crate::common;
use crate::common::callers::{Program, passes, succeed};
use crate::common::root;
use std::fs;

fn passes_and_is_clean(source: &str) {
    let program = Program::c(source);
    program.passes();
    program.passes_valgrind();
}

#[test]
fn transforms() {
    passes_and_is_clean("transforms.c");
}

#[test]
fn options() {
    passes_and_is_clean("options.c");
}

#[test]
fn harmonics() {
    passes_and_is_clean("harmonics.c");
}

#[test]
fn files() {
    passes_and_is_clean("files.c");
}

#[test]
fn real_files() {
    let Some(original) = common::data("glesp/map.gif") else { return };
    let program = Program::c("real_files.c");
    passes(program.command(&[]).arg(original.ancestors().nth(2).unwrap()));
    let [ours, theirs] = [program.file("map.gif"), original].map(|path| {
        let mut options = gif::DecodeOptions::new();
        options.set_color_output(gif::ColorOutput::RGBA);
        let mut decoder = options.read_info(fs::File::open(path).unwrap()).unwrap();
        decoder.read_next_frame().unwrap().unwrap().buffer.to_vec()
    });
    let map_bytes = 4 * 800 * 400;
    assert_eq!(ours.len(), theirs.len());
    assert!(ours[..map_bytes] == theirs[..map_bytes], "the picture is not the original's");
}

#[test]
fn stages() {
    Program::c("stages.c").passes();
}

#[test]
fn the_header_is_c89_and_cpp() {
    for (compiler, language, standard) in [("cc", "c", "-std=c89"), ("c++", "c++", "-std=c++98")] {
        let strict = ["-pedantic", "-Wall", "-Wextra", "-Werror", "-fsyntax-only"];
        let Some(mut command) = common::tool(compiler) else { return };
        succeed(command.args(["-x", language, standard]).args(strict).arg(root("include/glesp.h")));
    }
}

#[test]
fn results_that_overflow_single_precision() {
    Program::c("overflow.c").passes();
}

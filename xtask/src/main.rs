//! `cargo run -p xtask -- generate` writes every generated file, and `check` fails if one is stale.

use std::process::ExitCode;

const USAGE: &str = "usage: cargo run -p xtask -- generate [calls] | check
  generate        writes every generated file
  generate calls  leaves out the tools' tables of flags, which need the library to be built
  check           fails if a file that follows from the calls is stale";

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let outcome = match words.join(" ").as_str() {
        "generate" => xtask::generate().and_then(|()| xtask::flag_tables::generate()),
        "generate calls" => xtask::generate(),
        "check" => xtask::check(),
        _ => Err(USAGE.into()),
    };
    outcome.inspect_err(|message| eprintln!("{message}")).map_or(ExitCode::FAILURE, |()| 0.into())
}

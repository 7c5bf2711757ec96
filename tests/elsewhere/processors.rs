//! ARM and an old x86-64, under qemu.

use crate::common::callers::{Program, passes, succeed};
use crate::common::{build_folder, conda, root, tool};
use std::process::Command;

#[test]
fn arm() {
    let programs = ["aarch64-linux-gnu-gfortran", "qemu-aarch64"];
    if conda("rust").is_some() && programs.into_iter().all(|name| tool(name).is_some()) {
        let mut script = Command::new("sh");
        script.arg("scripts/test-arm.sh").arg(build_folder()).arg("quick");
        succeed(script.current_dir(root("")).env_remove("LD_LIBRARY_PATH"));
    }
}

#[test]
#[cfg(target_arch = "x86_64")]
fn x86_without_avx() {
    let Some(_) = tool("qemu-x86_64") else { return };
    let program = Program::c("host/instruction_set.c");
    let mut old = program.command(&["qemu-x86_64", "-cpu", "Nehalem"]);
    passes(old.env_remove("GLESP_SIMD").arg("portable"));
}

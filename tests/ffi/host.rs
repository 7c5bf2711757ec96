//! The library does no harm to the process that it runs in.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

use crate::common::callers::{Program, passes, succeed};

#[test]
fn bad_arguments_and_sizes_beyond_32_bits() {
    Program::c("host/arguments.c").passes();
}

#[test]
fn allocation_failure() {
    let program = Program::c("host/memory.c");
    program.passes();
    passes(program.command(&[]).arg("data"));
}

#[test]
fn workers_leave_the_cpu_that_openmp_binds_the_caller_to() {
    let program = Program::c_with("host/affinity.c", &["-fopenmp"]);
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let allowed = status.lines().find_map(|line| line.strip_prefix("Cpus_allowed_list:")).unwrap();
    let last = allowed.trim().rsplit([',', '-']).next().unwrap();
    let mut nproc = std::process::Command::new("nproc");
    let all = succeed(nproc.env_remove("OMP_NUM_THREADS")).0;
    for (launcher, cpus) in [(&[][..], all.trim()), (&["taskset", "-c", last], "1")] {
        let mut command = program.command(launcher);
        passes(command.env("OMP_PROC_BIND", "true").env("OMP_PLACES", "threads").arg(cpus));
    }
}

#[test]
fn concurrent_callers() {
    Program::c("host/threads.c").passes();
}

#[test]
fn fork() {
    Program::c("host/fork.c").passes();
}

#[test]
fn floating_point_environment() {
    Program::c("host/traps.c").passes();
}

#[test]
fn ten_thousand_calls() {
    // glibc counts the freed blocks in its cache as in use.
    let program = Program::c("host/growth.c");
    passes(program.command(&[]).env("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0"));
}

#[test]
#[cfg(target_arch = "x86_64")]
fn each_instruction_set() {
    let program = Program::c("host/instruction_set.c");
    let offered = [
        ("portable", true),
        ("avx2", is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")),
        ("avx512", is_x86_feature_detected!("avx512dq")),
    ];
    for (name, _) in offered.into_iter().filter(|&(_, is_offered)| is_offered) {
        passes(program.command(&[]).env("GLESP_SIMD", name).arg(name));
    }
}

//! The library does no harm to the process that it runs in.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

use crate::common::callers::{Program, WARNINGS, c_compiler, passes, succeed};
use crate::common::program::{Folder, Outcome};
use crate::common::{root, say_skipped, tool};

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

/// The quota is a mock, in a mount namespace that only this program sees.
#[test]
fn a_cpu_quota_counts_under_openmps_binding() {
    let Some(mut unshare) = tool("unshare") else { return };
    if !unshare.args(["-rm", "true"]).output().is_ok_and(|output| output.status.success()) {
        return say_skipped("this system allows no user namespaces");
    }
    let script = r#"mount -t tmpfs none /sys/fs/cgroup && cd /sys/fs/cgroup && mkdir cpu &&
        touch cgroup.controllers && echo 100000 100000 >cpu.max &&
        echo 100000 | tee cpu/cpu.cfs_quota_us >cpu/cpu.cfs_period_us &&
        for group in $(cut -d: -f3 /proc/self/cgroup); do mkdir -p ./$group cpu/$group
            touch ./$group/cgroup.controllers; done && cd "$OLDPWD" && "$0" 1"#;
    let program = Program::c_with("host/default_threads.c", &["-fopenmp"]);
    let mut command = program.command(&["unshare", "-rm", "sh", "-c", script]);
    command.env_remove("GLESP_NUM_THREADS").env_remove("OMP_NUM_THREADS");
    passes(command.env("OMP_PROC_BIND", "true").env("OMP_PLACES", "threads"));
}

#[test]
fn first_calls_under_threads_forks_and_limits() {
    let program = Program::c("host/first_calls.c");
    passes(program.command(&[]).env("MALLOC_ARENA_MAX", "512"));
}

#[test]
fn shared_files_are_written_synchronously() {
    Program::c("host/drafts.c").passes();
}

#[test]
fn a_signal_leaves_all_outputs_old_or_all_new_and_nothing_else() {
    let folder = Folder::new();
    let mut compiler = c_compiler();
    compiler.args(WARNINGS).args(["-shared", "-fPIC", "-o"]).arg(folder.path("interrupt.so"));
    succeed(compiler.arg(root("ctests/host/interrupt.c")));
    folder.run("polmap -Cl lcdm -lmax 8 -seed 1 -o sky");
    folder.write("list", (0..30).map(|k| format!("s{k} 100 {k}\n")).collect::<String>());
    let count = || std::fs::read_dir(folder.root()).unwrap().count();
    let interrupted = |line: &str, named: &str| {
        let mut command = folder.command(line);
        command.env("LD_PRELOAD", folder.path("interrupt.so")).env("NAMED", named);
        assert_eq!(Outcome::of(&mut command).code, None, "{line}");
    };
    // Beyond 16 outputs, each needs a hidden name while it waits.
    interrupted("mapcut sky -fzg1 list -zd 5d", "5");
    assert_eq!(count(), 3);
    for named in ["0", "2"] {
        ["t", "q", "u"].iter().for_each(|name| folder.write(name, "old"));
        interrupted("polmap -Cl lcdm -lmax 200 -seed 1 -t t -q q -u u", named);
        assert!(["t", "q", "u"].iter().all(|name| folder.bytes(name).starts_with(b"SIMPLE")));
        assert_eq!(count(), 6);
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

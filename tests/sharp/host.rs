//! Threads, forks, the cache, missing values and refusals: see ctests/sharp/host.c.

use crate::common::callers::{WARNINGS, c_compiler, passes, sharp_folder, succeed};
use crate::common::program::Folder;
use crate::common::root;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

struct Host(Folder);

impl Host {
    fn new() -> Self {
        let (folder, mut compiler) = (Folder::new(), c_compiler());
        compiler.current_dir(folder.root()).args(WARNINGS).arg("-fopenmp");
        compiler.arg(root("ctests/sharp/host.c")).arg("-L").arg(sharp_folder());
        succeed(compiler.args(["-lsharp", "-lm"]));
        Self(folder)
    }

    fn command(&self, check: &str, threads: usize) -> Command {
        let mut command = Command::new(self.0.path("a.out"));
        command.arg(check).env_clear().env("LD_LIBRARY_PATH", sharp_folder());
        command.env("OMP_NUM_THREADS", threads.to_string());
        command
    }
}

#[test]
fn values_are_right_where_libsharp_is_no_reference() {
    passes(&mut Host::new().command("values", 2));
}

#[test]
fn threads_follow_openmp_and_survive_a_fork() {
    let host = Host::new();
    passes(&mut host.command("threads", 3));
    let mut command = host.command("values", 3);
    let (_, report) = succeed(command.env("GLESP_NUM_THREADS", "5").env("GLESP_REPORT", "print"));
    assert!(report.lines().count() == 1 && report.contains("threads: 5)"), "{report}");
}

#[test]
fn the_cache_is_bounded_and_tunes_within_its_budget() {
    let host = Host::new();
    passes(&mut host.command("plans", 2));
    let [plain, tuned] = ["", "20"].map(|budget| {
        let (printed, _) = succeed(host.command("megabytes", 1).env("GLESP_TUNE_MB", budget));
        printed.trim().parse::<f64>().unwrap()
    });
    assert!((5.0..25.0).contains(&(tuned - plain)), "{plain} and {tuned} MB");
}

#[test]
fn a_request_that_cannot_be_met_names_its_cause_and_aborts() {
    let host = Host::new();
    passes(&mut host.command("nothing", 1));
    for (mistake, cause) in [
        ("job", "sharp_execute: the job is 5"),
        ("spin", "spin is -2"),
        ("flags", "the flags are 1"),
        ("modes", "a ring has the length 6, but without FFT each holds mmax + 1 = 3"),
        ("null", "alm[1] is NULL"),
        ("same", "map[0] and map[1] are one array"),
        ("handle", "the layout is NULL"),
        ("overlap", "two pixels share the place"),
        ("mmax", "sharp_make_triangular_alm_info: mmax is 3"),
        ("orders", "the layout lacks m = 1"),
        ("ring", "nside 1 has the rings 1 to 3, not 4"),
        ("poles", "sharp_make_cc_geom_info: the number of rings is 1"),
        ("theta", "theta is 45.0, but must be from 0 to pi"),
        ("index", "no m with the number 3"),
        ("own", "main (host.c, line 7): no sky"),
        ("budget", "GLESP_TUNE_MB is 'much'"),
    ] {
        let budget = if mistake == "budget" { "much" } else { "" };
        let output = host.command(mistake, 1).env("GLESP_TUNE_MB", budget).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.signal(), Some(libc::SIGABRT), "{mistake}: {message}");
        assert!(message.starts_with("glesp: ") && message.contains(cause), "{mistake}: {message}");
    }
}

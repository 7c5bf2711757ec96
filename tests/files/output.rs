//! Where output goes, and what a failure leaves behind.

use super::support::*;
use crate::common::program::{Folder, Outcome};
use glesp::io::*;
use glesp::{ErrorKind, Result};
use std::fs::{self, File, Permissions};
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::path::Path;
use std::process::Command;

fn write_new(path: impl AsRef<Path>) -> Result<()> {
    write_atomically(path, |sink| sink.write_all(b"new"))
}

fn folder_with_old_file() -> Folder {
    let folder = Folder::new();
    folder.write("out", "old");
    folder
}

#[track_caller]
fn assert_only_the_old_file_is_left(folder: &Folder) {
    assert_eq!(folder.text("out"), "old");
    assert_eq!(fs::read_dir(folder.root()).unwrap().count(), 1);
}

#[test]
fn an_error_leaves_the_old_file() {
    let folder = folder_with_old_file();
    let result = write_atomically(folder.path("out"), |sink| {
        sink.write_all(&vec![0; 1 << 20])?;
        Err(std::io::Error::other("no more data"))
    });
    refusal(result, "out: cannot write: no more data");
    assert_only_the_old_file_is_left(&folder);
}

#[test]
fn a_full_disk_leaves_the_old_file() {
    let Some(folder) = child_folder() else {
        let folder = folder_with_old_file();
        passes_in_child(folder.root());
        return assert_only_the_old_file_is_left(&folder);
    };
    // SAFETY: ignoring a signal has no precondition.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
    cap!(RLIMIT_FSIZE, 100);
    for name in ["out", "out.gz"] {
        let result = write_maps(folder.join(name), &sample_maps(&small_grid()), &double());
        assert_eq!(refusal(result, "too large").kind(), ErrorKind::File);
    }
}

#[test]
fn a_kill_leaves_the_old_file() {
    let Some(folder) = child_folder() else {
        let folder = folder_with_old_file();
        let outcome = Outcome::of(&mut child(folder.root()));
        assert_eq!((outcome.code, folder.text("out")), (None, "old".into()));
        return;
    };
    let _ = write_atomically(folder.join("out"), |sink| {
        sink.write_all(&vec![0; 1 << 20])?;
        // SAFETY: the signal ends only this process, which exists for it.
        unsafe { libc::raise(libc::SIGKILL) };
        Ok(())
    });
}

#[test]
fn the_output_may_be_the_open_input() {
    let (folder, maps) = (Folder::new(), sample_maps(&small_grid()));
    write_maps(folder.path("map"), &maps, &double()).unwrap();
    let mut input = MapFile::open(folder.path("map")).unwrap();
    write_new(folder.path("map")).unwrap();
    assert_eq!((input.read().unwrap(), folder.text("map")), (maps, "new".into()));
}

#[test]
fn a_link_stays_a_link_and_a_file_keeps_its_mode() {
    let folder = folder_with_old_file();
    fs::set_permissions(folder.path("out"), Permissions::from_mode(0o640)).unwrap();
    fs::create_dir(folder.path("links")).unwrap();
    for (link, target) in [("first", "second"), ("second", "../out"), ("dangling", "../later")] {
        symlink(target, folder.path("links").join(link)).unwrap();
    }
    for (link, target) in [("links/first", "out"), ("links/dangling", "later")] {
        write_new(folder.path(link)).unwrap();
        assert!(folder.path(link).is_symlink());
        assert_eq!(folder.text(target), "new");
    }
    assert_eq!(fs::metadata(folder.path("out")).unwrap().permissions().mode() & 0o777, 0o640);
    symlink("loop", folder.path("loop")).unwrap();
    refusal(write_new(folder.path("loop")), "symbolic links");
}

#[test]
fn devices_are_written_and_not_replaced() {
    write_new("/dev/null").unwrap();
    assert!(fs::metadata("/dev/null").unwrap().file_type().is_char_device());
    #[cfg(target_os = "linux")]
    refusal(write_new("/dev/full"), "No space left");
}

#[test]
fn standard_output_keeps_the_shells_redirection() {
    if child_folder().is_some() {
        return ["/dev/stdout", "/dev/fd/1"].iter().for_each(|name| write_new(name).unwrap());
    }
    let folder = folder_with_old_file();
    assert!(Outcome::of(&mut child(folder.root())).succeeded().stdout.contains("newnew"));
    let appended = File::options().append(true).open(folder.path("out")).unwrap();
    assert!(child(folder.root()).stdout(appended).status().unwrap().success());
    let text = folder.text("out");
    assert!(text.starts_with("old") && text.contains("newnew"), "{text}");
}

#[test]
fn fits_goes_through_a_pipe() {
    let (folder, fields) = (Folder::new(), sample_coefficients(200));
    Outcome::of(Command::new("mkfifo").arg(folder.path("pipe"))).succeeded();
    std::thread::scope(|scope| {
        scope.spawn(|| write_coefficients(folder.path("pipe"), &fields, &double()).unwrap());
        assert!(read_coefficients(folder.path("pipe")).unwrap().0 == fields);
    });
}

#[test]
fn a_name_is_only_ever_a_local_path() {
    let Some(folder) = child_folder() else {
        return passes_in_child(Folder::new().root());
    };
    std::env::set_current_dir(folder).unwrap();
    ["run(2)", "mem:", "file:"].iter().for_each(|name| fs::create_dir(name).unwrap());
    let (fields, long) = (sample_coefficients(2), "x".repeat(255));
    let names = ["a[1].fits", "run(2)/x.fits", "name+434", " a b", "-", "stdout", "é*?", &long];
    for name in names.into_iter().chain(["mem://x", "file://x"]) {
        write_coefficients(name, &fields, &double()).unwrap();
        assert!(Path::new(name).is_file(), "{name}");
        assert_eq!(read_coefficients(name).unwrap().0, fields);
    }
    write_coefficients("!padded.fits     ", &fields, &double()).unwrap();
    assert!(Path::new("padded.fits").is_file());
    assert_eq!(read_coefficients("padded.fits   ").unwrap().0, fields);

    write_coefficients("packed.gz", &fields, &double()).unwrap();
    for absent in ["packed", "padded.fits[1]", "padded.fits+1"] {
        assert_eq!(refusal(read_coefficients(absent), "No such file").kind(), ErrorKind::File);
    }
    refusal(write_new("absent/x"), "cannot create a file in absent");
    refusal(write_new("run(2)"), "directory");
    refusal(probe("run(2)"), "directory");
    refusal(write_new("!  "), "the file name is empty");
}

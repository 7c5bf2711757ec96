//! Reading from several threads, and after `fork`.

use super::damage::read_any;
use super::support::*;
use crate::common::program::Folder;
use glesp::io::*;
use std::sync::atomic::{AtomicBool, Ordering};

#[test]
fn eight_threads_may_start_with_fits() {
    let Some(folder) = child_folder() else {
        return passes_in_child(Folder::new().root());
    };
    let (maps, barrier) = (sample_maps(&small_grid()), std::sync::Barrier::new(8));
    let work = |number: usize| {
        let path = folder.join(format!("map{number}"));
        write_maps(&path, &maps, &double()).unwrap();
        barrier.wait();
        (0..20).for_each(|_| assert_eq!(read_maps(&path).unwrap().0, maps));
        refusal(read_coefficients(&path), &format!("map{number}: "));
    };
    std::thread::scope(|scope| (0..8).for_each(|number| drop(scope.spawn(move || work(number)))));
}

#[test]
fn a_child_reads_though_it_was_forked_while_others_read() {
    let Some(folder) = child_folder() else { return passes_in_child(Folder::new().root()) };
    let (path, is_done) = (folder.join("map"), AtomicBool::new(false));
    write_maps(&path, &sample_maps(&small_grid()), &double()).unwrap();
    let read_in_child = || {
        let mut status = -1;
        // SAFETY: the child reads one file under an alarm, and leaves without unwinding.
        unsafe {
            let child = libc::fork();
            if child == 0 {
                libc::alarm(60);
                libc::_exit(i32::from(read_any(&path).is_err()));
            }
            libc::waitpid(child, &mut status, 0);
        }
        status == 0
    };
    let all_read = std::thread::scope(|scope| {
        scope.spawn(|| {
            while !is_done.load(Ordering::Relaxed) {
                read_any(&path).unwrap();
            }
        });
        let all_read = (0..100).all(|_| read_in_child());
        is_done.store(true, Ordering::Relaxed);
        all_read
    });
    assert!(all_read);
}

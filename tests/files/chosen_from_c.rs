//! The choice of extension and columns through the C interface.

use super::support::*;
use crate::common::program::Folder;
use std::ffi::{CString, c_char};
use std::path::Path;
use std::ptr::{null, null_mut};

type Text = *const c_char;
type Array = *mut f64;

unsafe extern "C" {
    fn glesp_chosen_map_sizes(path: Text, ext: Text, col: Text, nf: *mut i32, n: *mut i64) -> i32;
    fn glesp_read_chosen_maps(
        path: Text,
        ext: Text,
        col: Text,
        t: Array,
        q: Array,
        u: Array,
        npix: i64,
    ) -> i32;
    fn glesp_read_mask(path: Text, ext: Text, col: Text, mask: Array, npix: i64) -> i32;
    fn glesp_read_chosen_alm(
        path: Text,
        ext: Text,
        col: Text,
        lmax: i32,
        order: i32,
        t: Array,
        e: Array,
        b: Array,
        nalm: i64,
    ) -> i32;
    fn glesp_read_chosen_spectra(
        path: Text,
        ext: Text,
        col: Text,
        form: i32,
        t0: f64,
        cl: Array,
        nl: i32,
        nspec: i32,
    ) -> i32;
    fn glesp_read_chosen_beam(path: Text, ext: Text, col: Text, t: Array, p: Array, nl: i32)
    -> i32;
    fn glesp_read_potential(path: Text, ext: Text, col: Text, form: i32, cl: Array, nl: i32)
    -> i32;
}

fn name(path: &Path) -> CString {
    CString::new(path.to_str().unwrap()).unwrap()
}

#[test]
fn maps_masks_and_coefficients() {
    let files =
        [foreign!("halves.fits"), foreign!("columns_smica.fits"), foreign!("alm_healpy.fits")];
    let [halves, smica, alm] = files.map(|path| name(&path));
    let ([mut map, mut mask], mut monopole) = ([[0.0; 192]; 2], [0.0; 2]);
    let (mut fields, mut npix, none) = (0, 0, null_mut());
    // SAFETY: the texts end in NUL, and each array has the length that is given.
    let codes = unsafe {
        [
            glesp_chosen_map_sizes(smica.as_ptr(), null(), c"6,7".as_ptr(), &mut fields, &mut npix),
            glesp_read_chosen_maps(
                halves.as_ptr(),
                c"HALF2".as_ptr(),
                null(),
                map.as_mut_ptr(),
                none,
                none,
                192,
            ),
            glesp_read_mask(smica.as_ptr(), null(), c"6".as_ptr(), mask.as_mut_ptr(), 192),
            glesp_read_chosen_alm(
                alm.as_ptr(),
                c"3".as_ptr(),
                null(),
                0,
                0,
                monopole.as_mut_ptr(),
                none,
                none,
                1,
            ),
            glesp_chosen_map_sizes(smica.as_ptr(), null(), c"TAU".as_ptr(), null_mut(), null_mut()),
        ]
    };
    assert_eq!((codes, fields, npix), ([0, 0, 0, 0, glesp::ErrorKind::Argument as i32], 2, 192));
    assert_eq!([map[7], mask[7], monopole[0]], [pixel(0, 7), pixel(1, 7), coefficient(2, 0, 0).re]);
}

#[test]
fn spectra_and_beams() {
    let folder = Folder::new();
    folder.write("table", "# l first second Cl_pp\n0 1 1 0\n1 0.25 0.5 1e-7\n");
    let (path, second) = (name(&folder.path("table")), c"second".as_ptr());
    let [mut cl, mut beam, mut potential] = [[0.0; 2]; 3];
    // SAFETY: the texts end in NUL, and each array has the length that is given.
    let codes = unsafe {
        [
            glesp_read_chosen_spectra(path.as_ptr(), null(), second, 0, 2.0, cl.as_mut_ptr(), 2, 1),
            glesp_read_chosen_beam(path.as_ptr(), null(), second, null_mut(), beam.as_mut_ptr(), 2),
            glesp_read_potential(path.as_ptr(), null(), null(), 0, potential.as_mut_ptr(), 2),
        ]
    };
    assert_eq!(
        (codes, [cl[1], beam[1], potential[1]]),
        ([0; 3], [std::f64::consts::TAU, 0.5, 1e-7])
    );
}

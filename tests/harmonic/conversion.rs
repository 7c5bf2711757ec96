//! cmap and f2map.

use super::support::{pixels, sky, with_sky};
use crate::common::program::Folder;
use glesp::io::Convention;
use glesp::{Fields, Grid, HealpixOrder, Order, Plan};

/// `teb` and its map `healpix`.
fn with_healpix(lmax: usize, nside: usize) -> Folder {
    let (folder, grid) = (with_sky(lmax), Grid::healpix(nside, HealpixOrder::Ring).unwrap());
    let plan = Plan::new(&grid, lmax, Order::Glesp, 1).unwrap();
    folder.put_maps("healpix", &plan.to_maps(&sky(lmax, 1)).unwrap());
    folder
}

#[test]
fn harmonics_convert_exactly_both_ways() {
    let folder = with_healpix(16, 8);
    for grid in ["", "-gr a", "-gr s -nmin 12", "-nx 40 -np 77"] {
        folder.run(&format!("polmap -a teb -o glesp -double {grid}"));
        folder.run(&format!("cmap healpix -o converted -double {grid}"));
        folder.assert_same_maps("converted", "glesp", 1e-12);
        folder.run("f2map glesp -o back -nside 8 -double");
        folder.assert_same_maps("back", "healpix", 1e-12);
    }
    folder.run("cmap healpix -o converted -nx 6 -np 12 -lmax 16 -double");
    folder.run("polmap -a teb -o glesp -nx 6 -np 12 -double");
    folder.assert_same_maps("converted", "glesp", 1e-12);
}

#[test]
fn the_default_sizes_undo_each_other() {
    let folder = with_healpix(8, 4);
    assert!(folder.run("cmap healpix -o m").stderr.contains("nx = 17, np = 34"));
    folder.run("f2map m -o m");
    folder.assert_same_maps("m", "healpix", 2e-7);
}

#[test]
fn sampling_converts_smooth_maps_closely() {
    let folder = with_healpix(4, 64);
    folder.run("polmap -a teb -o glesp -nx 257");
    // The phase that l = 4 gains across a pixel. Nearest errs in its first order, and linear in its
    // second, except on the polar rings of four pixels.
    let step = 4.0 * 0.016;
    for (line, expected, bounds) in [
        ("cmap -sp healpix -nx 257 -np 514", "glesp", 0.0..step * step / 4.0),
        ("cmap healpix -by nearest", "glesp", step * step..step / 2.0),
        ("f2map glesp -rp", "healpix", step * step..step / 2.0),
        ("f2map glesp -by linear", "healpix", 0.0..step * step / 4.0),
    ] {
        folder.run(&format!("{line} -o out"));
        folder.assert_same_maps("out", expected, step);
        let [found, expected] = ["out", expected].map(|name| pixels(&folder.maps(name)));
        let error: f64 = found.iter().zip(&expected).map(|(a, b)| (a - b).powi(2)).sum();
        let relative = (error / expected.iter().map(|value| value * value).sum::<f64>()).sqrt();
        assert!(bounds.contains(&relative), "{line}: {relative}");
    }
}

#[test]
fn nearest_keeps_a_mask_and_its_holes() {
    let folder = with_healpix(4, 8);
    let mut mask = folder.maps("healpix").t.unwrap();
    mask.values_mut().iter_mut().for_each(|value| *value = f64::from(*value > 0.0));
    mask.values_mut()[300..340].fill(f64::NAN);
    folder.put_maps("mask", &Fields::temperature(mask));
    folder.run("cmap mask -by nearest -o out");
    let values = pixels(&folder.maps("out"));
    let kinds: [fn(f64) -> bool; 3] = [|v| v == 0.0, |v| v == 1.0, glesp::sky::is_missing];
    let counts = kinds.map(|is_kind| values.iter().filter(|&&value| is_kind(value)).count());
    assert!(!counts.contains(&0) && counts.iter().sum::<usize>() == values.len(), "{counts:?}");
}

#[test]
fn the_convention_and_unit_pass_through() {
    let folder = Folder::new();
    folder.run("polmap -Cl lcdm -lmax 8 -seed 1 -o iau -iau -double");
    for (flag, convention) in [("", Convention::Iau), ("-cosmo", Convention::Cosmo)] {
        folder.run(&format!("f2map iau -o healpix -double {flag}"));
        folder.run("cmap healpix -o back -double");
        folder.assert_same_maps("back", "iau", 1e-12);
        let metadata = folder.metadata("back");
        assert_eq!((metadata.convention, metadata.unit.as_deref()), (Some(convention), Some("uK")));
    }
}

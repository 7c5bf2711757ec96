//! Pairs of fields with a spin, kept in the place of polarization.

use crate::transform::support::*;
use glesp::{Complex64, Fields, Order, Plan};

pub const PAIR: Fields<()> = Fields { t: None, pol: Some([(); 2]) };

pub fn both<T>(fields: &Fields<Vec<T>>) -> [&[T]; 2] {
    slices(fields).pol.unwrap()
}

pub fn both_mut<T>(fields: &mut Fields<Vec<T>>) -> [&mut [T]; 2] {
    slices_mut(fields).pol.unwrap()
}

/// White G and C from l = `lowest`.
pub fn random_pair(lmax: usize, order: Order, lowest: usize) -> Sky {
    let pol = [7, 8].map(|seed| {
        let mut values = random_sky(lmax, order, seed).t.unwrap();
        for (l, m) in (0..lowest).flat_map(|l| (0..=l).map(move |m| (l, m))) {
            values[order.position(lmax, l, m)] = Complex64::ZERO;
        }
        values
    });
    Fields { t: None, pol: Some(pol) }
}

pub fn spin_maps(plan: &Plan, spin: usize, sky: &Sky) -> Maps {
    let mut maps = blank_maps(plan, PAIR);
    plan.synthesize_spin(spin, both(sky), both_mut(&mut maps)).unwrap();
    maps
}

pub fn spin_coefficients(plan: &Plan, spin: usize, maps: &Maps) -> Sky {
    let mut sky = blank_sky(plan, PAIR);
    plan.analyze_spin(spin, both(maps), both_mut(&mut sky)).unwrap();
    sky
}

pub fn gradient(plan: &Plan, alm: &[Complex64]) -> Maps {
    let mut maps = blank_maps(plan, PAIR);
    plan.gradient(alm, both_mut(&mut maps)).unwrap();
    maps
}

//! Tuned plans, against plain ones. src/transform/butterfly/tests.rs forces tables at every size.

mod agreement;
mod budget;
mod interfaces;
mod single;

use glesp::{Analysis, Grid, Method, Plan};

const ONE_PASS: Analysis = Analysis { method: Method::Steps(0), nyquist: None };

/// Tables pay at this small lmax on the many rings of [`crowded_grid`].
const SMALL_LMAX: usize = 150;

/// Evenly spaced rings that are no Gauss nodes, one of them on the equator.
fn crowded_grid() -> Grid {
    let latitude = |ring: i32| std::f64::consts::PI * f64::from(ring) / 1001.0;
    let x: Vec<f64> = (-500..=500).map(|ring| latitude(ring).sin()).collect();
    Grid::from_rings(&x, &vec![16; x.len()]).unwrap()
}

/// A tuned plan that does have tables.
fn tuned(plain: &Plan) -> Plan {
    let tuned = plain.tune(0).unwrap();
    assert!(tuned.table_bytes() > 0, "{plain:?} got no tables");
    tuned
}

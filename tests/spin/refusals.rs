//! Bad arguments are named.

use super::pairs::*;
use crate::transform::support::*;
use glesp::{ErrorKind, Grid, GridKind, Order};

#[test]
fn a_bad_spin_or_length_leaves_the_outputs_untouched() {
    let plan = plan(&default_grid(GridKind::N, 6), 6);
    let (mut sky, mut maps) =
        (random_pair(6, Order::Glesp, 0), PAIR.map(|()| vec![5.0; plan.grid().npix()]));
    for spin in [7, usize::MAX] {
        let error = plan.synthesize_spin(spin, both(&sky), both_mut(&mut maps)).unwrap_err();
        assert_eq!(error.to_string(), format!("spin is {spin}, but must be from 0 to lmax = 6"));
        assert!(plan.analyze_spin(spin, both(&maps), both_mut(&mut sky)).is_err());
    }
    let [g, c] = both(&sky);
    let error = plan.synthesize_spin(3, [g, &c[1..]], both_mut(&mut maps)).unwrap_err();
    assert_eq!(error.to_string(), "alm_c has 27 coefficients, but the plan needs 28");
    assert!(
        maps.iter().flatten().all(|&value| value == 5.0) && sky == random_pair(6, Order::Glesp, 0)
    );
}

#[test]
fn a_missing_value_is_named_with_its_array() {
    let plan = plan(&default_grid(GridKind::N, 6), 6);
    let (mut sky, mut maps) =
        (random_pair(6, Order::Glesp, 0), PAIR.map(|()| vec![1.0; plan.grid().npix()]));
    both_mut(&mut maps)[1][9] = f64::NAN;
    let error = plan.analyze_spin(1, both(&maps), both_mut(&mut sky)).unwrap_err();
    assert_eq!(
        (error.kind(), error.to_string()),
        (ErrorKind::BadValue, "pixel 9 of im is NaN".into())
    );
    let error = plan.gradient_adjoint(both(&maps), both_mut(&mut sky)[0]).unwrap_err();
    assert_eq!(error.to_string(), "pixel 9 of d_phi is NaN");
    both_mut(&mut sky)[0][20].re = f64::INFINITY;
    let error = plan.synthesize_spin(5, both(&sky), both_mut(&mut maps)).unwrap_err();
    assert!(error.to_string().starts_with("coefficient 20 of alm_g is (inf"), "{error}");
}

#[test]
fn a_grid_that_is_too_small_is_refused_for_every_spin() {
    let plan = plan(&Grid::gauss(GridKind::N, 5, 20, 0).unwrap(), 8);
    let (maps, mut sky) = (PAIR.map(|()| vec![1.0; 100]), blank_sky(&plan, PAIR));
    let error = plan.analyze_spin(3, both(&maps), both_mut(&mut sky)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Undetermined);
}

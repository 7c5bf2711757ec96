//! Bad input is an error that names the array and the place, and the outputs stay as they were.

use super::support::*;
use glesp::ops::points;
use glesp::sky::UNSEEN;
use glesp::threads::Threads;
use glesp::{Complex64, ErrorKind, Fields, Result};
use std::f64::consts::PI;

/// The arguments of all three calls.
struct Given {
    tolerance: f64,
    sky: Sky,
    potential: Vec<Complex64>,
    directions: Directions,
    values: Maps,
}

const LMAX: usize = 8;

impl Given {
    fn new() -> Self {
        let (call, count) = (Call::new(LMAX, 1e-9), default_grid(KINDS[0], LMAX).npix());
        Self {
            tolerance: call.tolerance,
            sky: call.sky(1),
            potential: call.sky(2).t.unwrap(),
            directions: random_directions(count, 3),
            values: random_values(count, 4),
        }
    }

    fn evaluate(&mut self) -> Result<()> {
        let (layout, [theta, phi]) = (Call::new(LMAX, 0.0).layout(), &self.directions);
        let (sky, values) = (slices(&self.sky), slices_mut(&mut self.values));
        points::evaluate(layout, sky, [theta, phi], self.tolerance, values, &Threads::new(2))
    }

    fn adjoint(&mut self) -> Result<()> {
        let (layout, [theta, phi]) = (Call::new(LMAX, 0.0).layout(), &self.directions);
        let (sky, values) = (slices_mut(&mut self.sky), slices(&self.values));
        points::evaluate_adjoint(
            layout,
            values,
            [theta, phi],
            self.tolerance,
            sky,
            &Threads::new(2),
        )
    }

    fn lens(&mut self) -> Result<()> {
        let (plan, maps) =
            (plan(&default_grid(KINDS[0], LMAX), LMAX), slices_mut(&mut self.values));
        points::lens(&plan, slices(&self.sky), &self.potential, self.tolerance, maps)
    }

    fn bits(&self) -> Vec<u64> {
        doubles(&self.sky).chain(doubles(&self.values)).flatten().map(|x| x.to_bits()).collect()
    }
}

type Run = fn(&mut Given) -> Result<()>;

#[track_caller]
fn refused(calls: &[Run], spoil: impl Fn(&mut Given), kind: ErrorKind, words: &str) {
    for call in calls {
        let mut given = Given::new();
        spoil(&mut given);
        let (before, error) = (given.bits(), call(&mut given).unwrap_err());
        assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
        assert!(given.bits() == before, "{error}: an output was changed");
    }
}

#[test]
fn bad_directions_are_named() {
    let calls = [Given::evaluate, Given::adjoint];
    for bad in [f64::NAN, f64::INFINITY, -1e-300, PI.next_up(), 90.0] {
        let spoil =
            |given: &mut Given| [41, 300].iter().for_each(|&at| given.directions[0][at] = bad);
        refused(&calls, spoil, ErrorKind::Argument, "theta at index 41 is");
    }
    for bad in [f64::NAN, f64::NEG_INFINITY] {
        refused(
            &calls,
            |given| given.directions[1][7] = bad,
            ErrorKind::Argument,
            "phi at index 7",
        );
    }
    refused(&calls, |given| given.directions[1].truncate(3), ErrorKind::Argument, "phi has 3");
}

#[test]
fn bad_tolerances_and_shapes_are_named() {
    let (calls, kind) = ([Given::evaluate, Given::adjoint, Given::lens], ErrorKind::Argument);
    for bad in [0.0, -1e-6, 9e-14, 1.0, f64::NAN, f64::INFINITY] {
        refused(&calls, |given| given.tolerance = bad, kind, "tolerance is");
    }
    refused(&calls, |given| given.sky.t = None, kind, "different fields");
    refused(&calls, |given| given.sky.t = Some(vec![]), kind, "alm_t has 0 values");
    refused(&calls, |given| given.values.pol.as_mut().unwrap()[1].push(0.0), kind, "u has");
    refused(&[Given::lens], |given| given.potential.truncate(4), kind, "alm_phi has 4");
}

#[test]
fn missing_values_are_named() {
    for bad in [f64::NAN, f64::INFINITY, UNSEEN] {
        let kind = ErrorKind::BadValue;
        let spoil = |given: &mut Given| given.sky.pol.as_mut().unwrap()[1][30].im = bad;
        refused(&[Given::evaluate, Given::lens], spoil, kind, "alm_b at index 30");
        let spoil = |given: &mut Given| given.values.pol.as_mut().unwrap()[0][99] = bad;
        refused(&[Given::adjoint], spoil, kind, "q at index 99");
        refused(&[Given::lens], |given| given.potential[5].re = bad, kind, "alm_phi at index 5");
    }
}

#[test]
fn no_directions_give_no_values_and_coefficients_of_zero() {
    let (call, none) = (Call::new(LMAX, 1e-9), random_directions(0, 1));
    assert_eq!(call.evaluate(&call.sky(1), &none), Fields::all(vec![], vec![], vec![]));
    let sky = call.adjoint(&random_values(0, 1), &none);
    assert!(sky.iter().flatten().all(|&value| value == Complex64::ZERO));
}

#[test]
fn a_tolerance_below_rounding_gets_a_note() {
    let sky = Fields::temperature(vec![Complex64::ONE; glesp::sky::coefficient_count(3000)]);
    for (tolerance, count) in [(1e-13, 1), (1e-12, 0)] {
        let evaluate = || Call::new(3000, tolerance).evaluate(&sky, &random_directions(1, 1));
        let notes = glesp::notes::collect(evaluate).1;
        assert_eq!(notes.iter().filter(|note| note.contains("rounding may leave")).count(), count);
    }
}

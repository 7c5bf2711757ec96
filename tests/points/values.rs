//! Values at any directions and their adjoint, against sums, closed forms and ducc0.

use super::support::*;
use glesp::ops::points;
use glesp::threads::Threads;
use glesp::{Complex32, Complex64, Fields, Order};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// Few enough for the direct sum, and enough for the torus, at any lmax here.
const COUNTS: [usize; 2] = [20, 600];

fn awkward_directions(count: usize) -> Directions {
    let [mut theta, mut phi] = random_directions(count, 3);
    let thetas = [0.0, 0.0, PI, PI, 1e-300, 1e-9, 1e-5, PI - 1e-7, FRAC_PI_2, FRAC_PI_2 + 1e-9];
    let phis = [0.0, 1.0, TAU, -2.0, -1e-300, 7.0, -63.9, 64.1, 1e9, -1e300, TAU - 1e-15, 63.9];
    theta[..thetas.len()].copy_from_slice(&thetas);
    phi[..phis.len()].copy_from_slice(&phis);
    [theta, phi]
}

fn first<T: Clone>(fields: &Fields<Vec<T>>, count: usize) -> Fields<Vec<T>> {
    fields.as_ref().map(|values| values[..count].to_vec())
}

#[test]
fn vector_every_small_lmax_agrees_with_the_sum_at_awkward_directions() {
    for (lmax, count) in (0..=34).chain([47, 48]).flat_map(|lmax| COUNTS.map(|n| (lmax, n))) {
        let order = if lmax % 3 == 0 { Order::Healpix } else { Order::Glesp };
        let call = Call { order, ..Call::new(lmax, 1e-13) };
        let (sky, directions) = (call.sky(1), awkward_directions(count));
        let expected = call.direct_sum(&sky, &awkward_directions(count).map(|a| a[..20].to_vec()));
        let error = error(&first(&call.evaluate(&sky, &directions), 20), &expected);
        assert!(error < 1e-13, "lmax {lmax}, {count} directions: {error:e}");
    }
}

#[test]
fn e20_and_b20_have_the_signs_of_the_convention() {
    for count in COUNTS {
        let (call, directions) = (Call::new(2, 1e-12), awkward_directions(count));
        let mut unit = vec![Complex64::ZERO; 6];
        unit[2] = Complex64::ONE;
        let shape =
            directions[0].iter().map(|theta| -(15.0 / (32.0 * PI)).sqrt() * theta.sin().powi(2));
        let (shape, zeros) = (shape.collect::<Vec<_>>(), vec![0.0; count]);
        let e = call
            .evaluate(&Fields::polarization(unit.clone(), vec![Complex64::ZERO; 6]), &directions);
        assert!(error(&e, &Fields::polarization(shape.clone(), zeros.clone())) < 1e-12);
        let b = call.evaluate(&Fields::polarization(vec![Complex64::ZERO; 6], unit), &directions);
        assert!(error(&b, &Fields::polarization(zeros, shape)) < 1e-12);
    }
}

/// The modes with the highest frequency along θ or along φ are the hardest.
#[test]
fn vector_each_tolerance_is_met_by_white_skies_and_by_the_hardest_modes() {
    let (lmax, directions) = (63, random_directions(20_000, 4));
    let single = |m: usize| {
        Call::new(lmax, 0.1).sky(2).map(|mut alm| {
            let kept = Order::Healpix.position(lmax, lmax, m);
            (0..alm.len()).filter(|&at| at != kept).for_each(|at| alm[at] = Complex64::ZERO);
            alm
        })
    };
    for sky in [Call::new(lmax, 0.1).sky(2), single(0), single(lmax)] {
        let some = |count: usize| directions.clone().map(|angles| angles[..count].to_vec());
        let expected = Call::new(lmax, 0.1).direct_sum(&sky, &some(100));
        for (digits, count) in (1..=13).flat_map(|digits| [(digits, 100), (digits, 20_000)]) {
            let call = Call::new(lmax, 1.0 / 10f64.powi(digits));
            let error = error(&first(&call.evaluate(&sky, &some(count)), 100), &expected);
            assert!(error < call.tolerance, "{call:?}, {count} directions: {error:e}");
        }
    }
}

#[test]
fn both_ways_agree_with_ducc0() {
    for (lmax, count) in [(500, 200), (500, 40_000)] {
        let (call, directions) = (Call::new(lmax, 1e-12), random_directions(count, 5));
        let (sky, values) = (call.sky(3), random_values(count, 6));
        let Some(expected) = call.reference("evaluate", &directions, doubles(&sky)) else { return };
        let forward = error(&call.evaluate(&sky, &directions), &expected);
        let expected = call.reference("adjoint", &directions, doubles(&values)).unwrap();
        let adjoint = error(&call.adjoint(&values, &directions), &expected);
        assert!(forward < 1e-12 && adjoint < 1e-12, "{count}: {forward:e}, {adjoint:e}");
    }
}

/// Σ over all m, of either sign.
fn product_of_skies(call: Call, x: &Sky, y: &Sky) -> f64 {
    let modes = || (0..=call.lmax).flat_map(|l| (0..=l).map(move |m| (l, m)));
    let term = |x: &[Complex64], y: &[Complex64], (l, m)| {
        let at = call.order.position(call.lmax, l, m);
        (x[at] * y[at].conj()).re * if m == 0 { 1.0 } else { 2.0 }
    };
    x.iter().zip(y.iter()).flat_map(|(x, y)| modes().map(|mode| term(x, y, mode))).sum()
}

/// To rounding, whatever the tolerance: conjugate gradients need that.
#[test]
fn vector_the_adjoint_is_the_transpose() {
    let sizes = [0, 1, 2, 15, 16, 17, 40, 130].into_iter().flat_map(|l| COUNTS.map(|n| (l, n)));
    for (case, (lmax, count)) in sizes.enumerate() {
        let order = if case % 3 == 0 { Order::Glesp } else { Order::Healpix };
        let call = Call { order, ..Call::new(lmax, [1e-2, 1e-5, 1e-9, 1e-13, 1e-7][case % 5]) };
        let (sky, values, directions) =
            (call.sky(4), random_values(count, 7), awkward_directions(count));
        let (forward, back) =
            (call.evaluate(&sky, &directions), call.adjoint(&values, &directions));
        let terms = || forward.iter().flatten().zip(values.iter().flatten()).map(|(a, b)| a * b);
        let (left, size) = (terms().sum::<f64>(), terms().map(|x| x * x).sum::<f64>().sqrt());
        let right = product_of_skies(call, &sky, &back);
        assert!((left - right).abs() < 1e-12 * size, "{call:?}, {count}: {left} and {right}");
        let unused = (0..=lmax).map(|l| order.position(lmax, l, 0));
        assert!(unused.flat_map(|at| back.iter().map(move |alm| alm[at].im)).all(|im| im == 0.0));
    }
}

#[test]
fn each_part_comes_out_as_it_does_in_a_whole_sky() {
    for count in COUNTS {
        let (call, directions) = (Call::new(40, 1e-9), random_directions(count, 8));
        let (sky, values) = (call.sky(5), random_values(count, 9));
        let (forward, back) =
            (call.evaluate(&sky, &directions), call.adjoint(&values, &directions));
        fn parts<T: Clone>(whole: &Fields<T>) -> [Fields<T>; 2] {
            [Fields { pol: None, ..whole.clone() }, Fields { t: None, ..whole.clone() }]
        }
        for part in 0..2 {
            let alone = call.evaluate(&parts(&sky)[part], &directions);
            assert!(error(&alone, &parts(&forward)[part]) < 1e-14);
            let alone = call.adjoint(&parts(&values)[part], &directions);
            assert!(error(&alone, &parts(&back)[part]) < 1e-14);
        }
    }
}

/// The crowd in one small patch is shared between several tasks.
#[test]
fn results_do_not_depend_on_the_threads() {
    let crowd = random_directions(150_000, 1).map(|a| a.iter().map(|x| 2.0 + x / 50.0).collect());
    for directions in [random_directions(20, 1), random_directions(70_000, 1), crowd] {
        let call = Call::new(100, 1e-6);
        let (sky, values) = (call.sky(6), random_values(directions[0].len(), 2));
        let on = |threads| {
            let call = Call { threads, ..call };
            (call.evaluate(&sky, &directions), call.adjoint(&values, &directions))
        };
        let (forward, back) = on(1);
        assert!([2, 7].into_iter().all(|threads| on(threads) == (forward.clone(), back.clone())));
        let last = directions.clone().map(|angles| angles[angles.len() - 5..].to_vec());
        let found = forward.as_ref().map(|values| values[values.len() - 5..].to_vec());
        assert!(error(&found, &call.direct_sum(&sky, &last)) < 2e-6);
        let left: f64 =
            forward.iter().flatten().zip(values.iter().flatten()).map(|(a, b)| a * b).sum();
        assert!((left / product_of_skies(call, &sky, &back) - 1.0).abs() < 1e-10);
    }
}

#[test]
fn single_precision_is_right_to_its_rounding() {
    for count in COUNTS {
        let (call, threads) =
            (Call { order: Order::Glesp, ..Call::new(50, 1e-13) }, Threads::new(2));
        let narrow = |values: Vec<f64>| values.into_iter().map(|x| x as f32).collect::<Vec<_>>();
        let widen = |values: &[f32]| values.iter().map(|&x| f64::from(x)).collect::<Vec<_>>();
        let [mut theta, phi] = random_directions(count, 2).map(narrow);
        theta[0] = std::f32::consts::PI;
        let mut directions = [widen(&theta), widen(&phi)];
        directions[0][0] = PI;
        let sky = call.sky(7);
        let mut alm = sky.as_ref().map(|alm| {
            alm.iter().map(|a| Complex32::new(a.re as f32, a.im as f32)).collect::<Vec<_>>()
        });
        let mut values = random_values(count, 1).map(narrow);
        let (layout, at) = (call.layout(), [&theta[..], &phi]);
        points::evaluate(layout, slices(&alm), at, 1e-13, slices_mut(&mut values), &threads)
            .unwrap();
        let found = values.as_ref().map(|values| widen(values));
        assert!(error(&found, &call.evaluate(&sky, &directions)) < 1e-7);
        points::evaluate_adjoint(
            layout,
            slices(&values),
            at,
            1e-13,
            slices_mut(&mut alm),
            &threads,
        )
        .unwrap();
        let back = alm.map(|alm| bytemuck::pod_collect_to_vec(&widen(bytemuck::cast_slice(&alm))));
        assert!(error(&back, &call.adjoint(&found, &directions)) < 1e-7);
    }
}

/// Within 1e-8 of a pole the cosines round to 1, and which directions share a vector is chance.
#[test]
fn vector_directions_on_and_beside_the_poles_do_not_depend_on_their_company() {
    let call = Call::new(200, 1e-13);
    let (sky, mut random) = (call.sky(1), random_directions(400, 5)[1].clone().into_iter());
    let near = [0.0, 1e-200, 1e-17, 1e-12, 1e-9, 9e-9, 2e-8, 1e-3, 0.3];
    let choices: Vec<_> = near.iter().flat_map(|&theta| [theta, PI - theta]).collect();
    let alone: Vec<_> =
        choices.iter().map(|&theta| call.direct_sum(&sky, &[vec![theta], vec![1.0]])).collect();
    for count in [9, 23, 40, 51, 77, 130] {
        let picks: Vec<_> =
            random.by_ref().take(count).map(|phi| (phi * 1e6) as usize % choices.len()).collect();
        let theta = picks.iter().map(|&pick| choices[pick]).collect();
        let expected = Fields::all(0, 1, 2).map(|field| {
            picks.iter().map(|&pick| alone[pick].iter().nth(field).unwrap()[0]).collect()
        });
        let error = error(&call.evaluate(&sky, &[theta, vec![1.0; count]]), &expected);
        assert!(error < 1e-12, "{count} directions: {error:e}");
    }
    let [widened, exact] =
        [f64::from(PI as f32), PI].map(|south| call.evaluate(&sky, &[vec![south], vec![1.0]]));
    assert_eq!(widened, exact);
}

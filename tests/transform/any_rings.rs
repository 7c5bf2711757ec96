//! Grids from colatitudes: any order, longitudes and weights, and bands of the sky.

use super::peers::{flattened, reference};
use super::support::*;
use glesp::{Complex64, Equiangular, ErrorKind, Fields, Grid, GridKind, Order, Plan};
use std::f64::consts::{PI, TAU};

/// θ, the count, φ₀ and the area of each ring.
type Rings = Vec<[f64; 4]>;

fn grid_of(rings: &Rings) -> Grid {
    let [theta, counts, phi, area] =
        [0, 1, 2, 3].map(|at| rings.iter().map(|ring| ring[at]).collect::<Vec<_>>());
    let counts: Vec<_> = counts.iter().map(|&count| count as usize).collect();
    Grid::from_colatitudes(&theta, &counts, Some(&phi), Some(&area)).unwrap()
}

/// Shuffled rings with both poles and a repeated one. Most have a mirror image, with another weight.
fn scattered_rings(count: usize, longest: f64, seed: u64) -> Rings {
    let mut next = noise(seed);
    let mut rings = vec![
        [0.0, 3.0, 0.4, 0.1],
        [PI, 1.0, -2.0, 0.2],
        [1.0, 7.0, 0.0, 0.1],
        [1.0, 5.0, 9.0, 0.3],
    ];
    while rings.len() < count {
        let (theta, phi) = (PI / 2.0 * next().abs(), 7.0 * next());
        let count = if next() > 0.0 { longest } else { (longest * next().abs()).ceil() };
        rings.push([theta, count, phi, next().abs()]);
        rings.push([PI - theta, count, if next() > 0.8 { 0.0 } else { phi }, next().abs()]);
    }
    (1..rings.len()).for_each(|at| rings.swap(at, (next().abs() * at as f64) as usize));
    rings
}

fn assert_agrees_with_ducc0(plan: &Plan, rings: &Rings, spin: usize, tolerance: f64) {
    let (lmax, sky) = (plan.lmax(), random_sky_of_spin(plan.lmax(), spin, 1));
    let mut input = vec![lmax as f64, spin as f64, rings.len() as f64];
    input.extend(
        (0..4).flat_map(|at| rings.iter().map(move |ring| ring[at])).chain(flattened(&sky)),
    );
    let Some(expected) = reference("ducc0_on_any_rings", &input) else { return };
    let (maps, back) = expected.split_at(3 * plan.grid().npix());
    let (maps, back) = (in_thirds(maps), in_thirds(bytemuck::cast_slice::<f64, Complex64>(back)));
    let errors = [
        error(&synthesize_with_spin(plan, spin, &sky), &maps),
        error(&analyze_with_spin(plan, spin, &maps, ONE_PASS).0, &back),
    ];
    assert!(errors.iter().all(|&error| error < tolerance), "lmax {lmax}, spin {spin}: {errors:?}");
}

#[test]
fn vector_scattered_rings_agree_with_ducc0_at_every_kind_of_spin() {
    let rings = scattered_rings(70, 60.0, 1);
    let plan = Plan::new(&grid_of(&rings), 40, Order::Healpix, 2).unwrap();
    [1, 2, 3, 7].into_iter().for_each(|spin| assert_agrees_with_ducc0(&plan, &rings, spin, 1e-13));
}

#[test]
fn many_scattered_rings_are_interpolated_and_can_be_tuned() {
    let rings = scattered_rings(3000, 40.0, 2);
    let plan = Plan::new(&grid_of(&rings), 600, Order::Healpix, 2).unwrap();
    let tuned = plan.tune(0).unwrap();
    assert!(plan.route().to_string().contains("interpolated") && tuned.table_bytes() > 0);
    assert_agrees_with_ducc0(&plan, &rings, 3, 2e-12);
    assert_agrees_with_ducc0(&tuned, &rings, 2, 2e-12);
}

/// The steps work on modes, where a short ring's aliases depend on its first longitude.
#[test]
fn a_step_of_correction_is_a_synthesis_and_a_pass() {
    let rings: Rings =
        scattered_rings(60, 25.0, 3).iter().map(|&[a, n, b, w]| [a, n, b, w / n / 9.0]).collect();
    let plan = plan(&grid_of(&rings), 20);
    let maps = random_maps(plan.grid(), 1);
    let mut expected = analyze_in_steps(&plan, &maps, 0);
    let again = analyze_in_steps(&plan, &synthesize(&plan, &expected), 0);
    for (value, again) in expected.iter_mut().flatten().zip(again.iter().flatten()) {
        *value += *value - again;
    }
    assert!(error(&analyze_in_steps(&plan, &maps, 1), &expected) < 1e-14);
}

#[test]
fn rules_are_recognised_in_any_order_and_to_the_precision_given() {
    let gauss = Grid::gauss(GridKind::N, 300, 1, 0).unwrap();
    let of_gauss = gauss.rings().iter().map(|ring| ring.cos_theta.acos()).collect();
    let rules = [
        (of_gauss, None),
        (even_colatitudes(true, 301), Some(Equiangular::ClenshawCurtis)),
        (even_colatitudes(false, 300), Some(Equiangular::Fejer)),
    ];
    for (mut theta, rule) in rules {
        theta.rotate_left(77);
        let make = |theta: &[f64]| {
            Grid::from_colatitudes(theta, &vec![4; theta.len()], None, None).unwrap()
        };
        let is_known =
            |grid: &Grid| grid.equiangular() == rule && grid.is_gauss() == rule.is_none();
        let (grid, single) = (make(&theta), theta.iter().map(|&theta| f64::from(theta as f32)));
        assert!(is_known(&grid) && make(&single.collect::<Vec<_>>()) == grid, "{grid}");
        for degree in [0, 2, 10, 298] {
            let sum: f64 =
                grid.rings().iter().map(|ring| ring.weight * ring.cos_theta.powi(degree)).sum();
            assert!((sum * f64::from(degree + 1) / 2.0 - 1.0).abs() < 3e-14, "{grid}, x^{degree}");
        }
        let x: Vec<f64> = grid.rings().iter().map(|ring| ring.cos_theta).collect();
        assert!(is_known(&Grid::from_rings(&x, &vec![4; x.len()]).unwrap()));

        theta[5] += 1e-10;
        let moved = make(&theta);
        assert!(!moved.is_gauss() && moved.equiangular().is_none());
        assert!(
            moved
                .rings()
                .iter()
                .any(|ring| ring.offset == 20 && (ring.theta() - theta[5]).abs() < 1e-15)
        );
    }
}

#[test]
fn gauss_rings_from_the_north_with_short_shifted_rings_are_analysed_exactly() {
    let (lmax, usual) = (30, default_grid(GridKind::A, 30));
    let rings = usual.rings().iter().rev().zip(0..).map(|(ring, j)| {
        [ring.theta(), ring.count as f64, 0.3 * f64::from(j), TAU * ring.weight / ring.count as f64]
    });
    let plan = plan(&grid_of(&rings.collect()), lmax);
    let sky = random_sky(lmax, Order::Glesp, 2);
    assert!(
        plan.grid().is_gauss() && error(&analyze(&plan, &synthesize(&plan, &sky)), &sky) < 5e-15
    );
}

#[test]
fn a_band_ends_half_a_step_beyond_its_last_rings() {
    let step = 0.5f64.to_radians();
    for (first, count) in [(1.2, 55), (0.5 * step, 100), (PI - 30.0 * step, 31)] {
        let theta: Vec<f64> = (0..count).map(|j| first + f64::from(j) * step).collect();
        let x: Vec<f64> = theta.iter().rev().map(|theta| theta.cos()).collect();
        let edges = [first - step / 2.0, (first + (f64::from(count) - 0.5) * step).min(PI)];
        let (area, counts) = (TAU * (edges[0].cos() - edges[1].cos()), vec![9; x.len()]);
        for grid in
            [Grid::from_colatitudes(&theta, &counts, None, None), Grid::from_rings(&x, &counts)]
        {
            let plan = plan(&grid.unwrap(), 4);
            let ones = Fields::temperature(vec![1.0; plan.grid().npix()]);
            let found = analyze_in_steps(&plan, &ones, 0).t.unwrap()[0].re * (4.0 * PI).sqrt();
            assert!((found / area - 1.0).abs() < 1e-12, "{found} for {area}");
        }
    }
    let theta: Vec<f64> = (0..55).map(|j| 1.2 + f64::from(j) * step).collect();
    let plan = plan(&Grid::from_colatitudes(&theta, &[99; 55], None, None).unwrap(), 40);
    let refusal = try_analyze(&plan, &random_maps(plan.grid(), 1), Default::default()).unwrap_err();
    assert!(refusal.kind() == ErrorKind::Undetermined && refusal.to_string().contains("a band"));
}

#[test]
fn bad_rings_are_named() {
    let (good, counts) = ([0.5, 1.5], [4, 4]);
    for (outcome, cause) in [
        (Grid::from_colatitudes(&[30.0, 60.0], &counts, None, None), "ring 1 of 2: theta is 30.0"),
        (Grid::from_colatitudes(&[0.5, -0.1], &counts, None, None), "ring 2 of 2: theta is -0.1"),
        (Grid::from_colatitudes(&[0.5, f64::NAN], &counts, None, None), "theta is NaN"),
        (Grid::from_colatitudes(&good, &counts, Some(&[0.0, f64::INFINITY]), None), "phi0 is inf"),
        (Grid::from_colatitudes(&good, &counts, None, Some(&[1.0, -1.0])), "area is -1.0"),
        (Grid::from_colatitudes(&good, &counts, None, Some(&[1.0])), "1 values of area"),
        (Grid::from_colatitudes(&good, &[4], None, None), "1 pixel counts"),
        (Grid::from_colatitudes(&good, &[0, 0], None, None), "nphi is 0 for every ring"),
    ] {
        let refusal = outcome.unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

//! The caller's own layout of coefficients and rings, against the plan's.

use super::support::*;
use glesp::transform::arrays::{Access, Input, Numbers, Output, Places, Run};
use glesp::{Analysis, Complex64, ErrorKind, Fields, Grid, GridKind, HealpixOrder, Order};
use glesp::{Plan, PlanOptions};

/// What a call must leave alone.
const UNTOUCHED: f64 = 7.25;

fn inputs<T: bytemuck::Pod>(fields: &Fields<Vec<T>>) -> [Fields<Input<'_>>; 1] {
    [fields.as_ref().map(|values| Input::new::<f64>(values))]
}

fn outputs<T: bytemuck::Pod>(fields: &mut Fields<Vec<T>>) -> [Fields<Output<'_>>; 1] {
    [fields.as_mut().map(|values| Output::new::<f64>(values))]
}

fn up_to(grid: &Grid, lmax: usize, mmax: usize) -> Plan {
    let options = PlanOptions { order: Order::Healpix, threads: 2, ..Default::default() };
    Plan::with_mmax(grid, lmax, mmax, options).unwrap()
}

/// Runs of these lengths in the opposite order, with gaps, and every third one backwards.
fn spread(counts: impl DoubleEndedIterator<Item = usize>, stride: usize) -> (Vec<Run>, usize) {
    let (mut runs, mut end) = (Vec::new(), 3);
    for count in counts.rev() {
        let (span, stride) = (count.saturating_sub(1) * stride, stride as isize);
        let (start, stride) =
            if runs.len() % 3 == 2 { (end + span, -stride) } else { (end, stride) };
        runs.insert(0, Run { start, stride, count });
        end += span + 2;
    }
    (runs, end)
}

/// `dense` has the runs one after another, in the order of `starts`.
fn placed<T: Copy>(
    dense: &Fields<Vec<T>>,
    starts: &[usize],
    (runs, length): &(Vec<Run>, usize),
    gap: T,
) -> Fields<Vec<T>> {
    dense.as_ref().map(|dense| {
        let mut values = vec![gap; *length];
        for (run, start) in runs.iter().zip(starts) {
            for k in 0..run.count {
                values[(run.start as isize + k as isize * run.stride) as usize] = dense[start + k];
            }
        }
        values
    })
}

fn doubled<T: Copy + std::ops::Add<Output = T>>(fields: &Fields<Vec<T>>) -> Fields<Vec<T>> {
    fields.as_ref().map(|values| values.iter().map(|&value| value + value).collect())
}

/// Each flow and each kind of exact analysis, in a later call too.
#[test]
fn vector_any_layout_gives_what_the_plans_own_does_and_leaves_the_gaps_alone() {
    let cases = [
        (Grid::gauss(GridKind::N, 22, 48, 0).unwrap(), 21),
        (default_grid(GridKind::A, 20), 20),
        (Grid::healpix(8, HealpixOrder::Ring).unwrap(), 16),
        (equiangular(true, 23, 45), 21),
        (Grid::gauss(GridKind::N, 1500, 401, 0).unwrap(), 199),
    ];
    for ((grid, lmax), stride) in cases.iter().flat_map(|case| [(case, 1), (case, 3)]) {
        let (plan, all) = (up_to(grid, *lmax, *lmax), random_sky(*lmax, Order::Healpix, 1));
        let of_orders = spread((0..=*lmax).map(|m| lmax + 1 - m), stride);
        let of_rings = spread(grid.rings().iter().map(|ring| ring.count), stride);
        let orders: Vec<_> = (0..=*lmax).map(|m| Order::Healpix.position(*lmax, m, m)).collect();
        let rings: Vec<_> = grid.rings().iter().map(|ring| ring.offset).collect();
        let in_reals = |run: &Run| Run { start: 2 * run.start, stride: 2 * run.stride, ..*run };
        let places = [
            Places::new(of_orders.0.iter().map(in_reals).collect(), Numbers::Complex).unwrap(),
            Places::new(of_rings.0.clone(), Numbers::Real).unwrap(),
        ];
        let access = Access {
            coefficients: Some(&places[0]),
            rings: Some(&places[1]),
            ..Default::default()
        };
        for sky in [all.clone(), Fields { pol: None, ..all }] {
            let maps = synthesize(&plan, &sky);
            let back = analyze(&plan, &maps);
            let (alm_in, maps_in) = (
                placed(&sky, &orders, &of_orders, f64::NAN.into()),
                placed(&maps, &rings, &of_rings, f64::NAN),
            );
            let mut maps_out = sky.shape().map(|()| vec![UNTOUCHED; of_rings.1]);
            let mut alm_out = sky.shape().map(|()| vec![Complex64::from(UNTOUCHED); of_orders.1]);
            for (adds, maps, back) in
                [(false, maps.clone(), back.clone()), (true, doubled(&maps), doubled(&back))]
            {
                let (access, exact) = (Access { adds, ..access }, Some(Analysis::default()));
                plan.synthesize_in(access, &inputs(&alm_in), &mut outputs(&mut maps_out)).unwrap();
                plan.analyze_in(access, &inputs(&maps_in), &mut outputs(&mut alm_out), exact)
                    .unwrap();
                assert!(maps_out == placed(&maps, &rings, &of_rings, UNTOUCHED), "{grid}, {adds}");
                assert!(
                    alm_out == placed(&back, &orders, &of_orders, UNTOUCHED.into()),
                    "{grid}, {adds}"
                );
            }
        }
    }
}

#[test]
fn vector_a_lower_mmax_is_the_sky_without_the_higher_orders() {
    for (grid, lmax, mmax, is_tuned) in [
        (Grid::gauss(GridKind::N, 31, 64, 0).unwrap(), 30, 0, false),
        (default_grid(GridKind::S, 40), 40, 13, false),
        (Grid::healpix(96, HealpixOrder::Ring).unwrap(), 192, 50, false),
        (Grid::gauss(GridKind::N, 1500, 75, 0).unwrap(), 200, 37, false),
        (equiangular(false, 301, 400), 300, 170, false),
        (Grid::gauss(GridKind::N, 1024, 200, 0).unwrap(), 1023, 90, true),
    ] {
        let mut sky = random_sky(lmax, Order::Healpix, 2);
        let kept = Order::Healpix.position(lmax, lmax, mmax) + 1;
        sky.iter_mut().for_each(|values| values[kept..].fill(Complex64::ZERO));
        let (expected, mut plan) =
            (synthesize(&up_to(&grid, lmax, lmax), &sky), up_to(&grid, lmax, mmax));
        if is_tuned {
            plan = plan.tune(0).unwrap();
            assert!(plan.table_bytes() > 0);
        }
        sky.iter_mut().for_each(|values| values.truncate(kept));
        let t = Fields { pol: None, ..sky.clone() };
        for sky in [&sky, &t, &t] {
            let (maps, mut back) = (synthesize(&plan, sky), doubled(sky));
            plan.analyze(slices(&maps), slices_mut(&mut back)).unwrap();
            let expected =
                Fields { pol: sky.pol.as_ref().and(expected.pol.clone()), t: expected.t.clone() };
            let errors = [error(&maps, &expected), error(&back, sky)];
            assert!(errors.iter().all(|&error| error < 1e-13), "{grid}, mmax {mmax}: {errors:?}");
        }
    }
}

/// As in HEALPix's Fortran, where the field is the first index, with a map in columns.
#[test]
fn fields_may_be_interleaved_and_rings_left_out() {
    let (lmax, nx, np) = (10, 11, 24);
    let plan = up_to(&Grid::gauss(GridKind::N, nx, np, 0).unwrap(), lmax, lmax);
    let sky = random_sky(lmax, Order::Healpix, 3);
    let ring = |j: usize| Run {
        start: 3 * j,
        stride: 3 * nx as isize,
        count: if j == 2 { 0 } else { np },
    };
    let places = Places::new((0..nx).map(ring).collect(), Numbers::Real).unwrap();
    let mut all = vec![UNTOUCHED; 3 * nx * np];
    let first = all.as_mut_ptr();
    // SAFETY: each field has every third place.
    let maps =
        Fields::all(0, 1, 2).map(|at| unsafe { Output::from_raw(first.add(at), places.length()) });
    let access = Access { rings: Some(&places), is_unchecked: true, ..Default::default() };
    plan.synthesize_in(access, &inputs(&sky), &mut [maps]).unwrap();
    for (field, map) in synthesize(&plan, &sky).iter().enumerate() {
        for (j, k) in (0..nx).flat_map(|j| (0..np).map(move |k| (j, k))) {
            assert_eq!(
                all[field + 3 * (j + nx * k)],
                if j == 2 { UNTOUCHED } else { map[j * np + k] }
            );
        }
    }
}

#[test]
fn vector_unchecked_values_are_computed_with_and_spoil_no_later_call() {
    let small = up_to(&Grid::gauss(GridKind::N, 22, 48, 0).unwrap(), 21, 21);
    let tuned = up_to(&equiangular(true, 1025, 64), 1023, 31).tune(0).unwrap();
    let many = up_to(&Grid::gauss(GridKind::A, 1500, 401, 0).unwrap(), 199, 199);
    let (access, one_pass) = (Access { is_unchecked: true, ..Default::default() }, Some(ONE_PASS));
    for (plan, mmax, is_polarized) in
        [(&small, 21, false), (&small, 21, true), (&tuned, 31, true), (&many, 199, true)]
    {
        let mut sky = random_sky(plan.lmax(), Order::Healpix, 4);
        sky.iter_mut().for_each(|values| {
            values.truncate(Order::Healpix.position(plan.lmax(), plan.lmax(), mmax) + 1)
        });
        sky.pol = sky.pol.filter(|_| is_polarized);
        let round_trip = |sky: &Sky| {
            let (mut maps, mut back) = (blank_maps(plan, sky.shape()), sky.clone());
            plan.synthesize_in(access, &inputs(sky), &mut outputs(&mut maps)).unwrap();
            plan.analyze_in(access, &inputs(&maps), &mut outputs(&mut back), one_pass).unwrap();
            (maps, back)
        };
        let before = round_trip(&sky);
        let (maps, _) = round_trip(
            &sky.as_ref().map(|values| values.iter().map(|value| value * -1.6375e30).collect()),
        );
        assert!(
            error(&maps.map(|map| map.iter().map(|value| value / -1.6375e30).collect()), &before.0)
                < 1e-13
        );
        let (maps, back) = round_trip(
            &sky.as_ref().map(|values| vec![Complex64::new(f64::NAN, f64::NAN); values.len()]),
        );
        assert!(maps.iter().flatten().all(|value| value.is_nan()) && back.t.unwrap()[5].is_nan());
        assert!(round_trip(&sky) == before, "{plan:?}");
    }
}

#[test]
fn layouts_that_do_not_fit_are_refused() {
    let run = |start, stride, count| Run { start, stride, count };
    for outside in [run(3, -1, 5), run(usize::MAX, isize::MAX, 3)] {
        let refusal = Places::new(vec![outside], Numbers::Real).unwrap_err();
        assert!(refusal.to_string().contains("fits no array"), "{refusal}");
    }
    let plan = up_to(&Grid::gauss(GridKind::N, 2, 4, 0).unwrap(), 1, 1);
    let mut sky = Fields::temperature(vec![Complex64::ZERO; 3]);
    let mut maps = Fields::temperature(vec![0.0; 16]);
    for (runs, cause) in [
        (vec![run(0, 1, 4), run(3, 1, 4)], "two pixels share the place 3"),
        (vec![run(0, 2, 4), run(9, -3, 4)], "two pixels share the place 6"),
        (vec![run(0, 1, 4), run(7, 0, 4)], "two pixels share the place 7"),
    ] {
        let places = Places::new(runs, Numbers::Real).unwrap();
        let access = Access { rings: Some(&places), ..Default::default() };
        let refusal = plan.synthesize_in(access, &inputs(&sky), &mut outputs(&mut maps));
        assert_eq!(refusal.unwrap_err().to_string(), cause);
        plan.analyze_in(access, &inputs(&maps), &mut outputs(&mut sky), None).unwrap();
    }
    maps.t.as_mut().unwrap()[10] = f64::NAN;
    for (runs, kind, cause) in [
        (vec![run(0, 1, 4)], ErrorKind::Argument, "do not fit the plan"),
        (vec![run(0, 1, 4), run(4, 1, 3)], ErrorKind::Argument, "do not fit the plan"),
        (
            vec![run(0, 1, 4), run(4, 4, 4)],
            ErrorKind::Argument,
            "T has 16 pixels, but the plan needs 17",
        ),
        (vec![run(0, 1, 4), run(4, 3, 4)], ErrorKind::BadValue, "pixel 10 of T is NaN"),
    ] {
        let places = Places::new(runs, Numbers::Real).unwrap();
        let (access, how) =
            (Access { rings: Some(&places), ..Default::default() }, Analysis::default());
        let refusal =
            plan.analyze_in(access, &inputs(&maps), &mut outputs(&mut sky), Some(how)).unwrap_err();
        assert!(refusal.kind() == kind && refusal.to_string().contains(cause), "{refusal}");
    }
}

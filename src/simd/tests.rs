//! Each instruction set against plain arithmetic, and the widest loops against the narrowest.

use super::{InstructionSet, Kernel, MAX_LANES, Vector};
use crate::{Alm, Complex64, Fields, Grid, GridKind, HealpixOrder, Plan, PlanOptions};

struct Shuffles;

impl Kernel for Shuffles {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let n = V::LANES;
        let values: Vec<f64> = (0..64).map(|k| f64::from(k * k)).collect();
        let mut rows: [V; MAX_LANES] = std::array::from_fn(|row| V::load(&values[8 * row..]));
        let mut totals = [0.5; 4];
        V::add_sums([rows[0], rows[1], rows[2], rows[3]], &mut totals);
        assert_eq!(totals, [0, 1, 2, 3].map(|row| 0.5 + rows[row].lanes().iter().sum::<f64>()));
        for lane in 0..n {
            assert_eq!(rows[0].swap_pairs().lanes()[lane], values[lane ^ 1]);
            assert_eq!(V::load_doubled(&values[1..]).lanes()[lane], values[1 + lane / 2]);
        }
        let singles: Vec<f32> = values.iter().map(|&value| value as f32).collect();
        let [a, b] = [0, 16]
            .map(|at| bytemuck::pod_read_unaligned(bytemuck::cast_slice(&singles[at..at + 2 * n])));
        let sums = V::splat_singles(3.0).mul_add_singles(a, b);
        for (lane, &sum) in bytemuck::cast_slice::<_, f32>(sums.lanes()).iter().enumerate() {
            assert_eq!(sum, 3.0 * singles[lane] + singles[16 + lane]);
        }
        V::transpose(&mut rows);
        for (row, lane) in (0..n).flat_map(|row| (0..n).map(move |lane| (row, lane))) {
            assert_eq!(rows[row].lanes()[lane], values[8 * lane + row]);
        }
    }
}

#[test]
fn shuffles_move_the_right_lanes() {
    InstructionSet::available().chain([InstructionSet::WIDE]).for_each(|set| set.run(Shuffles));
}

#[test]
fn eight_lanes_transform_as_two_do() {
    let gauss = |kind, nx, np| Grid::gauss(kind, nx, np, 0).unwrap();
    let small = (0..20).map(|lmax| (lmax, gauss(GridKind::N, lmax + 1, 2 * lmax + 1)));
    for (lmax, grid) in small.chain([
        (127, gauss(GridKind::N, 128, 256)),
        (100, gauss(GridKind::A, 201, 402)),
        (45, gauss(GridKind::S, 5001, 94)),
        (32, Grid::healpix(16, HealpixOrder::Nested).unwrap()),
    ]) {
        let sky = Fields::all(0, 1, 2).map(|field| {
            let mut alm = Alm::zeros(lmax).unwrap();
            for (k, value) in alm.values_mut().iter_mut().enumerate() {
                *value = Complex64::cis((k * k + field) as f64);
            }
            alm
        });
        let narrow = InstructionSet::available().last().unwrap();
        for sky in [Fields { pol: None, ..sky.clone() }, sky] {
            let [wide, narrow] = [InstructionSet::WIDE, narrow].map(|set| {
                let plan = Plan::on(set, &grid, [lmax; 2], PlanOptions::default()).unwrap();
                let maps = plan.to_maps::<f64>(&sky).unwrap();
                let back = plan.to_coefficients(&maps).unwrap();
                // A small plan now has its tables.
                assert!(plan.to_maps::<f64>(&sky).unwrap() == maps);
                assert!(plan.to_coefficients(&maps).unwrap() == back);
                let back = back.iter().flat_map(|alm| bytemuck::cast_slice(alm.values()));
                maps.iter().flat_map(|map| map.values()).chain(back).copied().collect::<Vec<f64>>()
            });
            let tolerance = 1e-14 * (lmax as f64 + 1.0).powi(2);
            assert!(wide.iter().zip(narrow).all(|(a, b)| (a - b).abs() < tolerance), "{grid}");
        }
    }
}

/// Interpolation, gridding, reweighing and the tables of a small plan, in the loops of AVX-512.
#[test]
fn eight_lanes_take_the_shortcuts_as_this_cpu_does() {
    let gauss = |nx, np| Grid::gauss(GridKind::N, nx, np, 0).unwrap();
    let theta: Vec<f64> = (0..=120).map(|j| std::f64::consts::PI * f64::from(j) / 120.0).collect();
    let even = Grid::from_colatitudes(&theta, &[240; 121], Some(&[0.3; 121]), None).unwrap();
    for (lmax, grid) in
        [(199, gauss(1501, 401)), (40, gauss(41, 81)), (200, gauss(201, 402)), (119, even)]
    {
        let mut sky = Fields::temperature(Alm::zeros(lmax).unwrap());
        for (k, value) in sky.iter_mut().flat_map(Alm::values_mut).enumerate() {
            *value = Complex64::cis((k * k) as f64);
        }
        let [wide, own] = [InstructionSet::WIDE, InstructionSet::select().unwrap()].map(|set| {
            let plan = Plan::on(set, &grid, [lmax; 2], PlanOptions::default()).unwrap();
            assert_eq!(plan.route().to_string().contains("interpolated"), grid.nx() > 1000);
            let run = || {
                let maps = plan.to_maps::<f64>(&sky).unwrap();
                let back = plan.to_coefficients(&maps).unwrap().t.unwrap();
                [maps.t.unwrap().values(), bytemuck::cast_slice(back.values())].concat()
            };
            let first = run();
            assert!(run() == first);
            first
        });
        assert!(wide.iter().zip(own).all(|(a, b)| (a - b).abs() < 1e-10), "{grid}");
    }
}

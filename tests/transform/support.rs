//! Random skies, and transforms into arrays that start as NaN.

use glesp::sky::coefficient_count;
use glesp::{Analysis, Complex, Complex64, Fields, Grid, GridKind, Order, Plan, Report};

pub type Sky = Fields<Vec<Complex64>>;
pub type Maps = Fields<Vec<f64>>;

pub const KINDS: [GridKind; 3] = [GridKind::N, GridKind::A, GridKind::S];

/// Uniform numbers from -1 to 1.
pub fn noise(seed: u64) -> impl FnMut() -> f64 {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
    move || {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        (state >> 11) as f64 / (1u64 << 52) as f64 - 1.0
    }
}

/// White T, E and B, the same in either order.
pub fn random_sky(lmax: usize, order: Order, seed: u64) -> Sky {
    let mut next = noise(seed);
    Fields::all(0, 2, 2).map(|lowest| {
        let mut values = vec![Complex64::ZERO; coefficient_count(lmax)];
        for (l, m) in (lowest..=lmax).flat_map(|l| (0..=l).map(move |m| (l, m))) {
            values[order.position(lmax, l, m)] =
                Complex64::new(next(), if m == 0 { 0.0 } else { next() });
        }
        values
    })
}

pub fn random_maps(grid: &Grid, seed: u64) -> Maps {
    let mut next = noise(seed);
    Fields::all((), (), ()).map(|()| (0..grid.npix()).map(|_| next()).collect())
}

pub fn default_grid(kind: GridKind, lmax: usize) -> Grid {
    let (nx, np) = Grid::default_size(lmax);
    Grid::gauss(kind, nx, np, 0).unwrap()
}

pub fn plan(grid: &Grid, lmax: usize) -> Plan {
    Plan::new(grid, lmax, Order::Glesp, 2).unwrap()
}

pub fn slices<T>(fields: &Fields<Vec<T>>) -> Fields<&[T]> {
    fields.as_ref().map(Vec::as_slice)
}

pub fn slices_mut<T>(fields: &mut Fields<Vec<T>>) -> Fields<&mut [T]> {
    fields.as_mut().map(Vec::as_mut_slice)
}

pub fn blank_maps(plan: &Plan, fields: Fields<()>) -> Maps {
    fields.map(|()| vec![f64::NAN; plan.grid().npix()])
}

pub fn blank_sky(plan: &Plan, fields: Fields<()>) -> Sky {
    fields.map(|()| vec![Complex64::new(f64::NAN, f64::NAN); coefficient_count(plan.lmax())])
}

pub fn synthesize(plan: &Plan, sky: &Sky) -> Maps {
    let mut maps = blank_maps(plan, sky.shape());
    plan.synthesize(slices(sky), slices_mut(&mut maps)).unwrap();
    maps
}

pub fn try_analyze(plan: &Plan, maps: &Maps, analysis: Analysis) -> glesp::Result<(Sky, Report)> {
    let mut sky = blank_sky(plan, maps.shape());
    let report = plan.analyze_with(slices(maps), slices_mut(&mut sky), analysis)?;
    Ok((sky, report))
}

pub fn analyze(plan: &Plan, maps: &Maps) -> Sky {
    try_analyze(plan, maps, Analysis::default()).unwrap().0
}

pub fn analyze_in_steps(plan: &Plan, maps: &Maps, steps: usize) -> Sky {
    let analysis = Analysis { method: glesp::Method::Steps(steps), nyquist: None };
    try_analyze(plan, maps, analysis).unwrap().0
}

type SingleSky = Fields<Vec<Complex<f32>>>;

pub fn narrowed(sky: &Sky) -> SingleSky {
    sky.as_ref().map(|alm| alm.iter().map(|a| Complex::new(a.re as f32, a.im as f32)).collect())
}

pub fn widened(sky: &SingleSky) -> Sky {
    sky.as_ref().map(|alm| alm.iter().map(|a| Complex::new(a.re.into(), a.im.into())).collect())
}

/// A synthesis in single precision.
pub fn synthesize_single(plan: &Plan, sky: &Sky) -> Maps {
    let mut maps = sky.shape().map(|()| vec![f32::NAN; plan.grid().npix()]);
    plan.synthesize(slices(&narrowed(sky)), slices_mut(&mut maps)).unwrap();
    maps.map(|map| map.into_iter().map(f64::from).collect())
}

pub fn analyze_single(plan: &Plan, maps: &Maps, analysis: Analysis) -> Sky {
    let maps = maps.as_ref().map(|map| map.iter().map(|&value| value as f32).collect());
    let mut sky = narrowed(&blank_sky(plan, maps.shape()));
    plan.analyze_with(slices(&maps), slices_mut(&mut sky), analysis).unwrap();
    widened(&sky)
}

/// The largest relative rms error of any field. NaN anywhere gives infinity.
pub fn error<T: bytemuck::Pod>(found: &Fields<Vec<T>>, expected: &Fields<Vec<T>>) -> f64 {
    assert_eq!(found.shape(), expected.shape());
    let errors = found.iter().zip(expected.iter()).map(|(found, expected)| {
        assert_eq!(found.len(), expected.len());
        let (found, expected): (&[f64], &[f64]) =
            (bytemuck::cast_slice(found), bytemuck::cast_slice(expected));
        let wrong: f64 = found.iter().zip(expected).map(|(a, b)| (a - b).powi(2)).sum();
        let size: f64 = expected.iter().map(|value| value * value).sum();
        if wrong.is_nan() {
            f64::INFINITY
        } else {
            (wrong / if size > 0.0 { size } else { 1.0 }).sqrt()
        }
    });
    errors.fold(0.0, f64::max)
}

/// White T, and a pair of fields that starts at l = `spin`.
pub fn random_sky_of_spin(lmax: usize, spin: usize, seed: u64) -> Sky {
    let mut sky = random_sky(lmax, Order::Healpix, seed);
    for (l, m) in (0..spin).flat_map(|l| (0..=l).map(move |m| (l, m))) {
        let at = Order::Healpix.position(lmax, l, m);
        sky.pol.iter_mut().flatten().for_each(|values| values[at] = Complex64::ZERO);
    }
    sky
}

/// T as it is, and the other two fields as a pair of any spin.
pub fn synthesize_with_spin(plan: &Plan, spin: usize, sky: &Sky) -> Maps {
    let (mut maps, sky) = (blank_maps(plan, sky.shape()), slices(sky));
    let Fields { t, pol } = slices_mut(&mut maps);
    plan.synthesize(Fields { pol: None, ..sky }, Fields { t, pol: None }).unwrap();
    plan.synthesize_spin(spin, sky.pol.unwrap(), pol.unwrap()).unwrap();
    maps
}

/// The same for an analysis, with the report of the pair.
pub fn analyze_with_spin(plan: &Plan, spin: usize, maps: &Maps, how: Analysis) -> (Sky, Report) {
    let (mut sky, maps) = (blank_sky(plan, maps.shape()), slices(maps));
    let Fields { t, pol } = slices_mut(&mut sky);
    plan.analyze_with(Fields { pol: None, ..maps }, Fields { t, pol: None }, how).unwrap();
    let report = plan.analyze_spin_with(spin, maps.pol.unwrap(), pol.unwrap(), how).unwrap();
    (sky, report)
}

pub const ONE_PASS: Analysis = Analysis { method: glesp::Method::Steps(0), nyquist: None };

pub fn in_thirds<T: Clone>(values: &[T]) -> Fields<Vec<T>> {
    Fields::all(0, 1, 2).map(|third| values.chunks(values.len() / 3).nth(third).unwrap().to_vec())
}

/// The colatitudes of an equiangular rule, from the north.
pub fn even_colatitudes(has_poles: bool, nx: usize) -> Vec<f64> {
    let (shift, steps) = if has_poles { (0.0, nx - 1) } else { (0.5, nx) };
    (0..nx).map(|j| std::f64::consts::PI * (j as f64 + shift) / steps as f64).collect()
}

pub fn equiangular(has_poles: bool, nx: usize, np: usize) -> Grid {
    Grid::from_colatitudes(&even_colatitudes(has_poles, nx), &vec![np; nx], None, None).unwrap()
}

//! Our Fourier stage beside one built on RustFFT.
//!
//! Our side always does more than its FFTs, and the other does nothing else: within a transform it
//! would also have to take each ring's modes out of the lanes of the Legendre stage.

use glesp::{Complex64, Fields, Grid, GridKind, Order, Plan, Result};
use rustfft::{Fft, FftPlanner};
use std::sync::Arc;
use std::time::Instant;

fn milliseconds<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), 1e3 * start.elapsed().as_secs_f64())
}

/// A pair of rings in each complex FFT, as in ours.
struct Rival {
    ffts: Vec<Arc<dyn Fft<f64>>>,
    buffer: Vec<Complex64>,
    scratch: Vec<Complex64>,
}

impl Rival {
    fn new(grid: &Grid) -> Self {
        let (mut planner, southern) = (FftPlanner::new(), &grid.rings()[..grid.nx().div_ceil(2)]);
        let ffts: Vec<_> =
            southern.iter().map(|ring| planner.plan_fft_inverse(ring.count)).collect();
        let most = ffts.iter().map(|fft| fft.get_inplace_scratch_len()).max().unwrap_or(0);
        let [buffer, scratch] = [grid.np(), most].map(|length| vec![Complex64::ZERO; length]);
        Self { ffts, buffer, scratch }
    }

    fn run(&mut self, grid: &Grid, modes: &[Complex64], pixels: &mut [f64]) {
        let (nx, orders) = (grid.nx(), modes.len() / grid.nx());
        for (j, fft) in self.ffts.iter().enumerate() {
            let (n, mirror, points) = (fft.len(), nx - 1 - j, &mut self.buffer[..fft.len()]);
            points.fill(Complex64::ZERO);
            let pairs = modes[j * orders..][..orders].iter().zip(&modes[mirror * orders..]);
            for (m, (south, north)) in pairs.enumerate().take(n / 2) {
                let turned = Complex64::new(-north.im, north.re);
                points[if m == 0 { 0 } else { n - m }] = (south - turned).conj();
                points[m] = south + turned;
            }
            fft.process_with_scratch(points, &mut self.scratch);
            let [south, north] = [j, mirror].map(|ring| grid.rings()[ring].pixels());
            pixels[south].iter_mut().zip(&*points).for_each(|(to, z)| *to = z.re);
            pixels[north].iter_mut().zip(points).for_each(|(to, z)| *to = z.im);
        }
    }
}

/// Prints a row. `ours` makes the pixels that `modes` give.
fn race(
    grid: &Grid,
    modes: &[Complex64],
    mut ours: impl FnMut(&mut [f64]) -> Result<()>,
) -> Result<()> {
    let (mut rival, planning) = milliseconds(|| Rival::new(grid));
    let (mut found, mut expected) = (vec![1.0; grid.npix()], vec![1.0; grid.npix()]);
    let (mut mine, mut theirs) = (f64::INFINITY, f64::INFINITY);
    for _ in 0..15 {
        let (outcome, time) = milliseconds(|| ours(&mut found));
        mine = outcome.map(|()| mine.min(time))?;
        theirs = theirs.min(milliseconds(|| rival.run(grid, modes, &mut expected)).1);
    }
    let tolerance = 1e-13 * modes.len() as f64;
    assert!(found.iter().zip(&expected).all(|(a, b)| (a - b).abs() < tolerance));
    println!("| {grid} | {mine:.2} | {theirs:.2} | {:.2} | {planning:.1} |", theirs / mine);
    Ok(())
}

fn heading(title: &str) {
    println!("\n### Ring FFTs of T, one thread: {title}\n");
    println!("| Grid | glesp, ms | RustFFT, ms | RustFFT / glesp | RustFFT's planning, ms |");
    println!("|---|---|---|---|---|");
}

fn main() -> Result<()> {
    // These FFTs take the same time at any lmax, so lmax 1 leaves a synthesis little else to do.
    heading("a whole synthesis at lmax 1, on lengths with small factors");
    for np in [128, 448, 512, 1792, 2002, 2048, 3072, 4096, 6000, 8192, 16384, 32768] {
        let grid = Grid::gauss(GridKind::N, (np / 2).min(1024), np, 0)?;
        let (plan, nx) = (Plan::new(&grid, 1, Order::Healpix, 1)?, grid.nx());
        let alm = [1.0.into(), 2.0.into(), Complex64::new(3.0, 4.0)];
        let (rings, mut modes): (Vec<_>, _) = ((0..nx).collect(), vec![Complex64::ZERO; 2 * nx]);
        plan.coefficients_to_modes(
            &[0, 1],
            &rings,
            Fields::temperature(&alm),
            Fields::temperature(&mut modes),
        )?;
        race(&grid, &modes, |map| {
            plan.synthesize(Fields::temperature(&alm), Fields::temperature(map))
        })?;
    }
    // RustFFT takes Rader's method for 6002 = 2 · 3001.
    heading("from modes to pixels, on other lengths");
    for (kind, lmax, np) in [
        (GridKind::N, 1500, 6002),
        (GridKind::N, 2047, 8190),
        (GridKind::N, 2046, 4094),
        (GridKind::A, 1500, 6002),
    ] {
        let grid = Grid::gauss(kind, np / 2, np, 0)?;
        let (plan, rings): (_, Vec<_>) =
            (Plan::new(&grid, lmax, Order::Glesp, 1)?, (0..grid.nx()).collect());
        let mode = |k: usize| Complex64::from(f64::from(k % (lmax + 1) < 3) * k as f64);
        let modes: Vec<Complex64> = (0..grid.nx() * (lmax + 1)).map(mode).collect();
        race(&grid, &modes, |map| {
            plan.modes_to_pixels(&rings, Fields::temperature(&modes), Fields::temperature(map))
        })?;
    }
    Ok(())
}

//! What the recursions need to know of each ring, as vectors.

use super::powers::Powers;
use crate::Result;
use crate::double_double::DoubleDouble;
use crate::simd::Aligned;
use crate::transform::lanes::layout::{Layout, TILE};

#[derive(Debug)]
pub(super) struct Latitudes {
    /// The tiles before this one recur in x², and the others in x² - 1, which keeps more digits.
    pub first_high_tile: usize,
    /// x² or x² - 1.
    pub squares: Aligned,
    /// x = |cos θ|.
    pub cosines: Aligned,
    /// x - 1.
    pub depths: Aligned,
    /// 1 / sin^s θ, up to the first polar tile. It is 0 beyond, and at a pole.
    pub inverse_sine_powers: Aligned,
    /// The sine that belongs to the rounded square: its m-th power would magnify a mismatch.
    pub sines: Powers,
    /// In polar tiles, the sine that belongs to the rounded depth.
    pub polar_sines: Powers,
    /// In polar tiles, 1 - x and 1 + x.
    pub brackets: [Powers; 2],
}

impl Latitudes {
    pub fn new(layout: &Layout, lmax: usize, first_polar_tile: usize) -> Result<Self> {
        let (width, tiles, spin) = (TILE * layout.lanes, layout.tile_count(), layout.spin);
        let is_high = |tile| layout.tile(tile)[width / 2].ring.cos_theta.powi(2) > 0.5;
        let first_high_tile = (0..tiles).find(|&tile| is_high(tile)).unwrap_or(tiles);

        let table = |value: &dyn Fn(usize) -> f64| -> Result<Aligned> {
            let mut table = Aligned::zeroed(tiles * width, "the plan")?;
            (0..tiles * width).for_each(|lane| table[lane] = value(lane));
            Ok(table)
        };
        let x = |lane: usize| {
            let ring = &layout.pairs[lane].ring;
            ring.precise_cos_theta() * ring.cos_theta.signum()
        };
        let shift = |lane: usize| if lane / width < first_high_tile { 0.0 } else { 1.0 };
        let squares = table(&|lane| (x(lane) * x(lane) - shift(lane)).high)?;
        let depths = table(&|lane| (x(lane) - 1.0).high)?;
        let sine_square = |lane: usize| DoubleDouble::from(1.0 - shift(lane)) - squares[lane];
        let inverse_sine_power = |lane: usize| match sine_square(lane).high.powf(spin as f64 / 2.0)
        {
            power @ 1e-100.. if lane / width <= first_polar_tile => 1.0 / power,
            _ => 0.0,
        };
        let below = |lane: usize| DoubleDouble::from(-depths[lane]);
        let above = |lane: usize| DoubleDouble::from(2.0) + depths[lane];
        let polar = || first_polar_tile..tiles;
        Ok(Self {
            first_high_tile,
            cosines: table(&|lane| x(lane).high)?,
            inverse_sine_powers: table(&inverse_sine_power)?,
            sines: Powers::new(0..tiles, width, lmax, |lane| sine_square(lane).sqrt())?,
            polar_sines: Powers::new(polar(), width, lmax, |at| (below(at) * above(at)).sqrt())?,
            brackets: [
                Powers::new(polar(), width, spin, below)?,
                Powers::new(polar(), width, spin, above)?,
            ],
            squares,
            depths,
        })
    }
}

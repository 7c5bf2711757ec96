//! Simulates a polarized sky, writes its maps, and measures its spectra from them.

use glesp::ops::harmonic::simulate::GaussianSky;
use glesp::ops::harmonic::spectra::{lcdm, power_spectra};
use glesp::threads::Threads;
use glesp::{Fields, Grid, GridKind, Order, Plan, io};

fn main() -> glesp::Result<()> {
    let lmax = 32;
    let plan = Plan::new(&Grid::gauss(GridKind::N, 65, 130, 0)?, lmax, Order::Glesp, 0)?;
    let sky = GaussianSky::new(&lcdm()?, lmax, Fields::all((), (), ()))?;
    let maps = plan.to_maps::<f64>(&sky.draw(42, &Threads::new(0))?)?;

    let mut metadata = io::Metadata::default();
    metadata.unit = Some("uK".into());
    io::write_maps("sky.fit", &maps, &metadata)?;

    let spectra = power_spectra(&plan.to_coefficients(&maps)?)?;
    let cl: Vec<f64> = spectra.iter().map(|(_, cl)| cl[10]).collect();
    println!("10 {:.5e} {:.5e} {:.5e}", cl[0], cl[1], cl[2]);
    Ok(())
}

//! A zone that is accepted visits no pixel twice, and none outside the map.
#![no_main]

use glesp::geometry::zone::{Edges, Zone};
use glesp::{Grid, GridKind, HealpixOrder};
use std::sync::LazyLock;

static GRIDS: LazyLock<[Grid; 3]> = LazyLock::new(|| {
    [
        Grid::gauss(GridKind::A, 7, 14, 3).unwrap(),
        Grid::healpix(2, HealpixOrder::Nested).unwrap(),
        Grid::from_rings(&[-1.0, 0.0, 0.5, 1.0], &[1, 5, 0, 2]).unwrap(),
    ]
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(zone) = text.parse::<Zone>() else { return };
    for grid in &*GRIDS {
        for edges in [Edges::Centres, Edges::Original] {
            let mut visits = vec![0; grid.npix()];
            let count = zone.for_each_pixel(grid, edges, |pixel| visits[pixel] += 1);
            assert_eq!(visits.iter().filter(|&&visits| visits == 1).count(), count);
        }
    }
});

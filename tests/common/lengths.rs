//! What the drivers in tests/lengths need. They show that no language lets the library read or write
//! past an array, on calls that `make generate` writes from xtask/src/lengths.rs.

use super::program::Folder;
use glesp::{Alm, Fields, Grid, GridKind, Map, io};

/// A folder with the files that the calls read.
pub fn folder() -> Folder {
    let (folder, all) = (Folder::new(), Fields::all((), (), ()));
    let grid = Grid::gauss(GridKind::N, 9, 18, 0).unwrap();
    let maps = all.map(|()| Map::<f64>::zeros(&grid).unwrap());
    for name in ["maps", "fields"] {
        io::write_maps(folder.path(name), &maps, &Default::default()).unwrap();
    }
    let alm = all.map(|()| Alm::zeros(4).unwrap());
    io::write_coefficients(folder.path("alm"), &alm, &Default::default()).unwrap();
    folder.write("spectra", "# C_l\n# l TT EE BB\n0 1 1 1\n1 1 1 1\n2 1 1 1\n3 1 1 1\n4 1 1 1\n");
    folder.write("beam", "0 1\n1 1\n2 0.9\n3 0.8\n4 0.7\n");
    folder.write("potential", "# l Cl_pp\n0 0\n1 0\n2 1e-8\n3 1e-8\n4 1e-8\n");
    folder.write("lensing", "# C_l\n# l TT PP\n0 0 0\n1 0 0\n2 1 1e-8\n3 1 1e-8\n4 1 1e-8\n");
    folder
}

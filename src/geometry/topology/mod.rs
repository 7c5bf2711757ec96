//! Which pixels lie next to one another, or within a disc or a polygon.
//!
//! ```
//! use glesp::geometry::topology::{Region, neighbours};
//! use glesp::{Grid, HealpixOrder};
//!
//! let grid = Grid::healpix(4, HealpixOrder::Ring)?;
//! assert_eq!(neighbours(&grid, 0)?, [4, 11, 3, 2, 1, 6, 5, 13]);
//! assert_eq!(Region::disc(&grid, 0.0, 0.0, 0.3)?.pixels()?, [0, 1, 2, 3]);
//! # Ok::<(), glesp::Error>(())
//! ```

mod adjacent;
mod extrema;
mod polygon;
mod region;

pub use adjacent::neighbours;
pub(crate) use adjacent::out_of_range;
pub use extrema::{Extrema, extrema};
pub use region::Region;

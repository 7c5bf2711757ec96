//! Reading and writing maps, coefficients, spectra and images, as FITS and as text.
//!
//! A name is only ever a local path. Readers tell FITS, text and gzip apart by content. Every
//! writer goes through [`write_atomically`]. What a reader assumes, chooses or leaves out, it tells
//! in [`notes`](crate::notes), and a [`Choice`] overrides it.
//!
//! ```
//! use glesp::io::{Metadata, read_maps, write_maps};
//! use glesp::{Fields, Grid, GridKind, Map};
//!
//! # let folder = tempfile::tempdir().unwrap();
//! # let path = folder.path().join("map.fit");
//! let mut map = Map::<f32>::zeros(&Grid::gauss(GridKind::N, 5, 10, 0)?)?;
//! map.values_mut()[7] = 2.5;
//! write_maps(&path, &Fields::temperature(map), &Metadata::default())?;
//!
//! let (maps, metadata) = read_maps::<f64>(&path)?;
//! assert_eq!(maps.t.unwrap().values()[7], 2.5);
//! assert_eq!(metadata.unit, None);
//! # Ok::<(), glesp::Error>(())
//! ```

mod checked;
mod choice;
mod coefficients;
mod differences;
mod extensions;
mod fits;
mod gzip;
mod headings;
mod image;
mod input;
mod kind;
mod lists;
mod maps;
mod marks;
mod metadata;
mod multipoles;
mod number;
mod output;
mod patch;
mod path;
mod precision;
mod probe;
mod sniff;
mod source;
mod spectra;
mod stokes;
mod tabular;
mod text;
mod vocabulary;
mod window;

pub use choice::{Choice, Taken};
pub use coefficients::{
    CoefficientFile, print_coefficients, read_coefficients, write_coefficient_slices,
    write_coefficients,
};
pub(crate) use coefficients::{multipole_rows, write_multipoles};
pub use differences::note_differences;
pub use fits::{Card, Value};
pub use headings::Heading;
pub use image::{Image, read_image, read_image_with, write_image};
pub use lists::{
    ListFormat, SourceColumns, Target, TextMap, read_positions, read_source_list, read_sources,
    read_targets,
};
pub(crate) use maps::write_rings;
pub use maps::{MapFile, read_maps, write_map_slices, write_maps};
pub use metadata::Metadata;
pub use number::parse_number;
pub(crate) use output::{commit_draft, create_draft};
pub use output::{output_within, remove_temporaries_on_signal, write_atomically, write_together};
pub use patch::write_patch;
pub use precision::Precision;
pub use probe::{Content, Part, list_parts, probe, probe_window, probe_with};
pub use sniff::MAX_LINE_BYTES;
pub use spectra::{
    SpectrumForm, SpectrumInfo, SpectrumOptions, print_spectra, read_lensing_potential,
    read_spectra, write_spectra,
};
pub use text::{Row, TextTable, as_field, one_line};
pub use vocabulary::cards::Convention;
pub use vocabulary::fields::Field;
pub use vocabulary::units::{exponent_between, same_unit};
pub use window::{read_window, read_window_with};

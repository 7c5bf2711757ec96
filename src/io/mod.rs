//! Reading and writing maps, coefficients, spectra and images, as FITS and as text.
//!
//! A name is only ever a local path. Readers tell FITS, text and gzip apart by content. Every
//! writer replaces its file whole, or not at all. What a reader assumes, chooses or leaves out, it tells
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

pub use choice::Choice;
pub use coefficients::{CoefficientFile, read_coefficients, write_coefficients};
pub(crate) use coefficients::{multipole_rows, write_multipoles};
pub(crate) use maps::write_rings;
pub use maps::{MapFile, NamedMaps, read_maps, write_maps, write_named_maps};
pub use metadata::Metadata;
pub(crate) use output::{commit_draft, create_draft};
pub use patch::write_patch;
pub use precision::Precision;
pub use probe::{Content, probe};
pub use spectra::{
    SpectrumForm, SpectrumInfo, SpectrumOptions, read_lensing_matrix, read_lensing_potential,
    read_spectra, write_spectra,
};
pub use vocabulary::cards::Convention;
pub use vocabulary::fields::Field;
pub use window::{read_window, read_window_with};

// What the tools are made of.
#[doc(hidden)]
pub use {
    choice::Taken,
    coefficients::{print_coefficients, write_coefficient_slices},
    differences::note_differences,
    fits::{Card, Value},
    headings::Heading,
    image::{Image, read_image, read_image_with, write_image},
    lists::{
        ListFormat, SourceColumns, Target, TextMap, read_positions, read_source_list, read_sources,
        read_targets,
    },
    maps::write_map_slices,
    number::parse_number,
    output::{output_within, remove_temporaries_on_signal, write_atomically, write_together},
    probe::{Part, list_parts, probe_window, probe_with},
    sniff::MAX_LINE_BYTES,
    spectra::print_spectra,
    text::{Row, TextTable, as_field, one_line},
    vocabulary::units::{exponent_between, same_unit},
};

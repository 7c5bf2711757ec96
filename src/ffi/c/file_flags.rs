//! The flags that readers and writers take.

use super::constants::*;
use crate::io::{Convention, Field, Metadata, Precision};
use crate::{Error, Fields, Result};

/// The bits of a `GLESP_COORDSYS_*`.
pub(super) const COORDSYS: i32 = GLESP_COORDSYS_GALACTIC | GLESP_COORDSYS_EQUATORIAL;

/// What `flags` say about a file of these fields. `pair` is Q and U, or E and B.
pub(super) fn metadata(
    flags: i32,
    allowed: i32,
    fields: Fields<()>,
    pair: [Field; 2],
) -> Result<Metadata> {
    const LONE: i32 = GLESP_FILE_Q_OR_E | GLESP_FILE_U_OR_B;
    let refusal = |cause| Err(Error::argument(format!("flags is {flags}, but {cause}")));
    if flags & !(allowed | LONE) != 0 {
        return refusal(format!("this call takes no {}", flags & !(allowed | LONE)));
    }
    let field = match flags & LONE {
        0 => None,
        _ if fields.pol.is_some() => return refusal("4 and 8 are for a lone field".into()),
        GLESP_FILE_Q_OR_E => Some(pair[0]),
        GLESP_FILE_U_OR_B => Some(pair[1]),
        _ => return refusal("4 and 8 exclude each other".into()),
    };
    let is_double = flags & GLESP_FILE_DOUBLE != 0;
    let frame = ((flags / GLESP_COORDSYS_GALACTIC) as usize).checked_sub(1).map(|at| FRAMES[at]);
    Ok(Metadata {
        field,
        frame: frame.map(|frame| frame.letter().into()),
        convention: (flags & GLESP_FILE_IAU != 0).then_some(Convention::Iau),
        precision: if is_double { Precision::Double } else { Precision::Single },
        ..Metadata::default()
    })
}

//! mpi/fortran/glesp_mpi.f90: its template, with the marked sections once for each precision.

use crate::{File, MARK, Result, read};

pub fn file() -> Result<File> {
    let template = read("mpi/fortran/glesp_mpi.in")?.replace("@mark@", MARK);
    let mut sections = template.split("@each precision@\n");
    let mut text = sections.next().unwrap_or_default().to_owned();
    for section in sections {
        let (typed, rest) = section.split_once("@end@\n").ok_or("glesp_mpi.in lacks an @end@")?;
        for (suffix, kind) in [("", "(dp)"), ("_f32", "(sp)")] {
            text += &typed.replace("_WP", suffix).replace("(wp)", kind);
        }
        text += rest;
    }
    Ok(File::new("mpi/fortran/glesp_mpi.f90", text))
}

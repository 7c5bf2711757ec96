//! The tests of mpi/Makefile, under two MPIs.

use crate::common::callers::succeed;
use crate::common::fortran::Module;
use crate::common::{build_folder, conda, release_folder, root, tool};
use std::process::Command;

/// `make test` for the layer, which is built in the folder `name`.
fn tests(name: &str) -> Option<Command> {
    let mut make = Command::new("make");
    make.arg("-C").arg(root("mpi")).arg("test").env_remove("LD_LIBRARY_PATH");
    let module = Module::checked()?.folder().to_owned();
    let build = build_folder().join(name);
    for (name, path) in
        [("GLESP_LIBDIR", release_folder()?), ("BUILD", build), ("GLESP_MODULE", module)]
    {
        make.arg(format!("{name}={}", path.display()));
    }
    Some(make)
}

#[test]
fn the_mpi_in_the_path() {
    let Some(mut make) = tool("mpiexec").and_then(|_| tests("system-mpi")) else { return };
    succeed(&mut make);
}

#[test]
fn open_mpi() {
    let (Some(mpi), Some(mut make)) = (conda("openmpi"), tests("openmpi")) else { return };
    let path = format!("{}/bin:{}", mpi.display(), std::env::var("PATH").unwrap());
    make.env("PATH", path).env("OMPI_CC", "gcc").env("OMPI_FC", "gfortran");
    succeed(make.arg("RANKS=2 3"));
}

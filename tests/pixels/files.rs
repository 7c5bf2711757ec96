//! Maps in and out of a tool's working folder.

use super::skies::*;
use crate::common::program::Folder;
use glesp::io::{Convention, Field, Metadata, Precision, write_maps};
use glesp::{Fields, Grid, GridKind, Map};

/// Grids N, A and S with pixels of 3°.
pub fn glesp_grids() -> [Grid; 3] {
    [gauss(GridKind::N, 61), gauss(GridKind::A, 60), gauss(GridKind::S, 61)]
}

pub fn labels(field: Option<Field>, convention: Option<Convention>) -> Metadata {
    let mut metadata = Metadata::default();
    (metadata.field, metadata.convention, metadata.precision) =
        (field, convention, Precision::Double);
    metadata
}

impl Folder {
    pub fn save(&self, name: &str, maps: &Fields<Map>) {
        self.save_as(name, maps, &labels(None, None));
    }

    pub fn save_as(&self, name: &str, maps: &Fields<Map>, metadata: &Metadata) {
        write_maps(self.path(name), maps, metadata).unwrap();
    }

    /// One field in float32, as the original writes it.
    pub fn save_one(&self, name: &str, map: &Map) {
        self.save_as(name, &Fields::temperature(map.clone()), &Metadata::default());
    }

    pub fn load_one(&self, name: &str) -> Map {
        let maps = self.maps(name);
        assert!(maps.pol.is_none(), "{name} has several fields");
        maps.t.unwrap()
    }

    /// Runs a tool with `-o out`, and reads that.
    #[track_caller]
    pub fn result(&self, line: &str) -> Fields<Map> {
        assert_eq!(self.run(&format!("{line} -o out")).stdout, "");
        self.maps("out")
    }

    /// Runs a shell script in which the tools have their own names.
    #[track_caller]
    pub fn shell(&self, script: &str) -> String {
        let links = tempfile::tempdir().unwrap();
        for tool in ["difmap", "mapcut", "mappat"] {
            std::os::unix::fs::symlink(crate::common::program::PROGRAM, links.path().join(tool))
                .unwrap();
        }
        let mut command = std::process::Command::new("sh");
        let script = format!("PATH=\"$0:$PATH\"; set -e; {script}");
        command.args(["-c", &script]).arg(links.path()).current_dir(self.root());
        crate::common::program::Outcome::of(&mut command).succeeded().stdout.trim().into()
    }
}

/// A temperature map of a function of latitude and longitude in degrees.
pub fn in_degrees(grid: &Grid, value: impl Fn(f64, f64) -> f64) -> Fields<Map> {
    Fields::temperature(map_of(grid, |theta, phi| {
        value(90.0 - theta.to_degrees(), phi.to_degrees())
    }))
}

/// Each pixel of each field through `change`.
pub fn changed(maps: &Fields<Map>, change: impl Fn(f64) -> f64) -> Fields<Map> {
    maps.as_ref()
        .map(|map| Map::new(map.grid(), map.values().iter().map(|&v| change(v)).collect()).unwrap())
}

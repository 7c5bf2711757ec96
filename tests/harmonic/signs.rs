//! Under either setting of `GLESP_EB_SIGN`, every subroutine and tool has the same E and B.

use super::support::*;
use crate::common::callers::{Program, passes};
use crate::common::program::{Folder, Outcome};
use crate::common::{root, tool};
use glesp::SpectrumKind::TE;
use std::f64::consts::FRAC_PI_2;

const SETTINGS: [(&str, f64); 2] = [("standard", 1.0), ("appendix", -1.0)];
const CAMB: &str = "# L TT EE BB TE\n2 1000 1 0 1\n";

#[test]
fn every_subroutine_has_one_sign() {
    let Some(mut compiler) = tool("gfortran") else { return };
    compiler.args(["-std=legacy", "-w", "-fdefault-real-8", "-I"]).arg(root("fortran"));
    let program = Program::build(compiler, &["signs.f", "checks.f"], &[]);
    std::fs::write(program.file("camb.dat"), CAMB).unwrap();
    for (setting, _) in SETTINGS {
        passes(program.command(&[]).env("GLESP_EB_SIGN", setting));
    }
}

/// A new subroutine with E or B must join signs.f, or be one that scales, turns or stores them.
#[test]
fn no_subroutine_is_left_out() {
    const BLIND: &str =
        "GLEDRW GLSMTH GLCONV GLDCNV GLROT GLFRAM GLRALM GLWALM GLXALM GLFALM GLPRAL GLPWAL";
    let tried = std::fs::read_to_string(root("ctests/signs.f")).unwrap();
    let wrappers = std::fs::read_to_string(root("src/ffi/f77/typed/generated.rs")).unwrap();
    let headings =
        wrappers.split("    fn ").filter_map(|text| text.split_once(')')?.0.split_once('('));
    let polarized = headings
        .filter(|(_, list)| ["alm_e", "alm_g", "bands"].iter().any(|name| list.contains(name)));
    let names: Vec<_> = polarized.map(|(name, _)| name.to_uppercase()).collect();
    let is_left_out =
        |name: &&String| !tried.contains(&format!("{name}(")) && !BLIND.contains(*name);
    assert!(names.len() > 30);
    assert_eq!(names.iter().find(is_left_out), None);
}

#[test]
fn every_tool_has_one_sign() {
    for (setting, sign) in SETTINGS {
        let folder = Folder::new();
        let run = |line: &str| {
            let mut command = folder.command(&format!("{line} -double"));
            Outcome::of(command.env("GLESP_EB_SIGN", setting)).succeeded()
        };
        let q_of = |name: &str| {
            let maps = folder.maps(name);
            maps.pol.map(|[q, _]| q).or(maps.t).unwrap()
        };
        glesp::io::write_spectra(folder.path("given"), &flat(16, &SIX), None).unwrap();
        run("polmap -Cl given -lmax 16 -seed 1 -o sky -ao alm");
        run("polmap -a alm -ebsign standard -o standard");
        let q = q_of("sky");
        let expected: Vec<_> = q_of("standard").values().iter().map(|value| sign * value).collect();
        assert_close(q.values(), &expected, 1e-13);

        folder.put_alm("phi", &glesp::Fields::temperature(glesp::Alm::zeros(16).unwrap()));
        for line in [
            "cl2map -falm alm -o out",
            "lens alm -phi phi -o out",
            "lens sky -phi phi -o out",
            "polmap -a alm -phi phi -lmax 16 -o out",
            "spinmap -spin 2 -g alm -c alm -re out",
        ] {
            run(line);
            assert_close(q_of("out").values(), q.values(), 1e-7);
        }
        let latitude = (FRAC_PI_2 - q.grid().rings()[0].theta()).to_degrees();
        folder.write("list", format!("0 {latitude}\n"));
        for input in ["alm", "sky"] {
            assert_close(
                &[run(&format!("evaluate {input} -pos list")).rows()[0][3]],
                &q.values()[..1],
                1e-10,
            );
        }

        run("polalm -map sky -ao back -o found");
        folder.assert_same_alm("back", "alm", 1e-12);
        run("polmap -a alm -q q -u u");
        run("spinalm -spin 2 -re q -im u -g e");
        assert_close(
            bytemuck::cast_slice(folder.alm("e").t.unwrap().values()),
            bytemuck::cast_slice(folder.alm("alm").pol.unwrap()[0].values()),
            1e-12,
        );
        let te = folder.spectra("found").get(TE).unwrap()[2..].iter().sum::<f64>() / 15.0;
        assert!(te > 1.0, "{setting}: {te}");
        assert_close(&[run("polcl sky -lmax 16 -bin 15").rows()[0][5]], &[te], 1e-10);

        // A theory has the standard E, so its TE changes sign with the setting, everywhere.
        folder.write("camb.dat", CAMB);
        for theory in ["lcdm", "camb.dat"] {
            assert!(sign * run(&format!("spectrum {theory} -lmax 2")).rows()[2][4] > 0.0);
        }
        run("polmap -Cl lcdm -lmax 16 -seed 1 -o model");
        assert!(sign * run("polcl model -lmax 16 -bin 15").rows()[0][5] > 0.0);
    }
}

//! `glesp info`.

use crate::common::program::Folder;

#[track_caller]
fn assert_says(folder: &Folder, name: &str, lines: &[&str]) {
    let said = folder.run(&format!("info {name}")).stdout;
    for line in lines {
        assert!(said.lines().any(|said| said == *line), "no {line:?} in\n{said}");
    }
}

#[test]
fn real_files_are_described() {
    let files: [(&str, &[&str]); 8] = [
        (
            "glesp/map.fit",
            &["kind: GLESP map", "grid: N, nx = 101, np = 202", "pixels: 20402", "unit: unknown"],
        ),
        ("glesp/alm.fit", &["kind: coefficients", "lmax: 785", "fields: T", "precision: float32"]),
        ("healpix/alm.fits", &["lmax: 256", "fields: T E B"]),
        (
            "healpix/map.fits",
            &["kind: HEALPix map", "grid: HEALPix RING, nside = 128", "fields: T Q U"],
        ),
        ("wmap/w_iqu.fits", &["convention: not stated, taken as COSMO"]),
        ("healpix/cl_out.fits", &["kind: spectra", "form: C_l", "fields: TT EE BB TE TB EB"]),
        (
            "spectra/explanatory00_cl_lensed.dat",
            &["format: CLASS", "form: D_l", "unit: uK^2, once read"],
        ),
        ("healpix/gaussbeam_10arcmin_lmax512_pol.fits", &["kind: image", "size: 513 x 4"]),
    ];
    for (path, lines) in files {
        let Some(folder) = Folder::with_data(&[path]) else { return };
        assert_says(&folder, path.split_once('/').unwrap().1, lines);
    }
}

#[test]
fn our_own_files_are_described() {
    let folder = Folder::new();
    folder.run("polmap -Cl lcdm -lmax 8 -gr a -iau -double -o tqu -u u");
    let lines = ["grid: A, nx = 17, np = 34", "unit: uK", "convention: IAU", "precision: float64"];
    assert_says(&folder, "tqu", &lines);
    assert_says(&folder, "u", &["fields: U"]);
    folder.write("list", "square 40 -10\n");
    folder.run("mapcut tqu -fzg1 list -zd 10d");
    assert_says(
        &folder,
        "square.fts",
        &["reference point: 40.0000000 -10.0000000", "fields: T Q U"],
    );
    assert_eq!(folder.run("info tqu u").stdout.split("\n\n").count(), 2);
}

#[test]
fn a_table_that_does_not_explain_itself_is_not_guessed_at() {
    let folder = Folder::new();
    folder.write("table", "2 1.5\n3 2.5\n4 3.5\n");
    assert_says(&folder, "table", &["kind: text table", "rows: 3", "columns: 2"]);
    assert!(folder.run("info table").stdout.contains("-Cl or with -Dl"));
    folder.write("empty", "");
    folder.refuses("info table empty", "empty");
    folder.refuses("info absent", "absent");
}

#[test]
fn extensions_and_columns_are_listed_with_those_that_are_taken() {
    let folder = Folder::new();
    folder.run("polmap -Cl lcdm -lmax 8 -o tqu");
    let listed = ["extension 3: a GLESP map", "  column 3: TEMPERATURE [uK]"];
    assert_says(&folder, "tqu", &listed);
    assert_says(&folder, "tqu", &["taken: U from column 3 (TEMPERATURE) of extension 3"]);
    assert_says(&folder, "tqu -ext 2", &["fields: Q"]);
    folder.write("cl", "# D_l\n# l EE TT\n2 1 3\n");
    assert_says(&folder, "cl", &["  column 2: EE", "taken: TT from column 3 (TT)"]);
}

//! Bad arguments and bad files name their cause, and leave every file as it was.

use super::support::with_sky;
use crate::common::program::Folder;

/// Coefficients `teb` and `t`, their maps, a spectrum, and a file `old` to be kept whole.
fn stocked() -> Folder {
    let folder = with_sky(8);
    folder.run("polmap -a teb -o tqu -t map -q q -u u");
    folder.run("polmap -a t -o other -gr a");
    folder.write("cl", "2 1\n3 1\n4 1\n");
    folder.write("old", "precious");
    folder
}

#[test]
fn bad_arguments() {
    let folder = stocked();
    for (line, cause) in [
        ("polmap", "Usage"),
        ("polmap -t old", "no input"),
        ("polmap -a t", "no output"),
        ("polmap -a t -t", "-t needs a value"),
        ("polmap -a t -t old stray", "stray"),
        ("polmap -a t -t old -lmax -1", "-lmax needs a whole number"),
        ("polmap -a t -t old -lmax ten", "\"ten\""),
        ("polmap -a t -t old -lmax 1e9", "lmax is 1000000000"),
        ("polmap -a t -t old -lmin 9", "starts at l = 9"),
        ("polmap -a t -t old -L 9", "starts at l = 9"),
        ("polmap -a t -t old -nx 0", "nx is 0"),
        ("polmap -a t -t old -nx 1e18", "nx is"),
        ("polmap -a t -t old -np 99999999", "np is"),
        ("polmap -a t -t old -gr x", "-gr: \"x\" is not one of n, a, s"),
        ("polmap -a t -t old -fw -3", "-fw"),
        ("polmap -a t -t old -eps 2", "-eps"),
        ("polmap -a t -t old -ebsign plus", "-ebsign"),
        ("polmap -a t -t old -q q", "no E or B"),
        ("polmap -e t -t old", "no temperature"),
        ("polmap -a t -as 2,0,1,0 -t old", "-a and -as cannot"),
        ("polmap -as 2,3,1,0 -t old", "m is 3"),
        ("polmap -as 2,1,1 -t old", "four numbers"),
        ("polmap -as 2,1,nan,0 -t old", "four numbers"),
        ("polmap -as 2,1,1e300,0 -t old", "too large"),
        ("polmap -es 1,0,1,0 -o old", "E starts at l = 2"),
        ("polmap -Cl lcdm -o old", "needs -lmax"),
        ("polmap -a teb -t old -q nowhere/q", "nowhere/q"),
        ("polmap -a teb -t old -q .", "folder"),
        ("polmap -a teb -t old -q ./old", "both name it"),
        ("polalm -ao old", "no map"),
        ("polalm -map map -q q -ao old", "-q and -u"),
        ("polalm -map map -ao old -eo e", "-eo needs"),
        ("polalm -map map -q u -u q -ao old", "u: holds U, not Q"),
        ("polalm -map other -q q -u u -ao old", "other and q"),
        ("polalm -map map -mf other -ao old", "map and other"),
        ("polalm -map map -lmax 40 -ao old", "41"),
        ("polalm -map map -ny 0 -ao old", "-ny"),
        ("polalm -q q -u u -rmmono -ao old", "map of T"),
        ("cl2map -falm t -map map -o old", "cannot be used together"),
        ("cl2map -falm t -nomap -o old", "no output"),
        ("cl2map -falm t -pin 2 -o old", "-pin is 2"),
        ("cl2map -falm t -mf map -o old", "needs -map"),
        ("cl2map -map map -fw 30 -o old", "-fw"),
        ("polmap -Cl cl -lmax 5 -o old", "cl: the spectrum ends at l = 4"),
        ("alm2dl -cl", "input file is missing"),
        ("alm2dl t -lmin 9 -o old", "-lmin is 9"),
        ("alm2dl teb -amp -tel -o old", "cannot be used together"),
        ("alm2dl teb -e -b -o old", "cannot be used together"),
        ("alm2dl t t -amp -o old", "two files"),
        ("alm2dl t -t0 0 -o old", "-t0"),
        ("rsalm t -o old", "no beam"),
        ("rsalm t -fw 30", "-o FILE is missing"),
        ("rsalm t -fw 30 -alpha -1 -o old", "alpha"),
        ("difalm t -dt up -o old", "-dtheta"),
        ("difalm t -eq -q2g -o old", "cannot be used together"),
        ("difalm t -to mars -o old", "-to"),
        ("difalm t -sum -o old", "second file"),
        ("difalm t -cf 1e300 -o t", "float32"),
        ("f2map map -nside 0 -o old", "nside is 0"),
        ("cmap map -by guess -o old", "-by"),
    ] {
        folder.refuses(line, cause);
    }
}

#[test]
fn bad_files() {
    let folder = stocked();
    folder.write("empty", "");
    folder.write("words", "to be\nor not\n");
    folder.write("cut_map", &folder.bytes("tqu")[..6000]);
    folder.write("cut_alm", &folder.bytes("teb")[..6000]);
    let of_coefficients = [
        "polmap -t old -a",
        "cl2map -o old -falm",
        "alm2dl -o old",
        "rsalm -fw 9 -o old",
        "difalm -o old",
    ];
    let of_maps = [
        "polalm -ao old -map",
        "polalm map -ao old -mf",
        "cl2map -o old -map",
        "cmap -o old",
        "f2map -o old",
    ];
    for (lines, wrong_kind, cause) in
        [(of_coefficients, "map", "a GLESP map"), (of_maps, "t", "coefficients")]
    {
        for line in lines {
            for name in ["absent", "empty", "words", "cut_map", "cut_alm", "."] {
                folder.refuses(&format!("{line} {name}"), &format!("{name}: "));
            }
            folder.refuses(&format!("{line} {wrong_kind}"), &format!("holds {cause}"));
        }
    }
}

#[test]
fn impossible_spectra() {
    let folder = stocked();
    for (content, cause) in [
        ("2 1\n3 -1\n", "l = 3"),
        ("2 1\n3 inf\n", "line 2"),
        ("# l TT EE TE\n2 1 1 0.5\n3 1 1 1.5\n", "l = 3: TE"),
    ] {
        folder.write("cl", content);
        folder.refuses("polmap -Cl cl -o old -ao t", cause);
    }
    folder.write("binned", "2 1\n6 1\n");
    assert!(folder.run("cl2map -Cl binned -o map").stderr.contains("no row for 3 multipoles"));
}

//! How inputs are named and chosen, and how outputs replace old files.

use super::support::{multipoles, with_sky};
use crate::common::program::Folder;

#[test]
fn an_input_without_its_flag_is_taken_for_what_it_holds() {
    let folder = with_sky(4);
    folder.run("polmap -a teb -o map");
    folder.run("polalm map -o cl.txt");
    folder.run("polalm map -o cl.fits");
    folder.write("text", "2 1 1 0.5\n");
    for (tool, flag, file) in [
        ("polmap", "-a", "teb"),
        ("polmap", "-a", "text"),
        ("polmap -seed 1", "-Cl", "cl.txt"),
        ("polmap -seed 1 -lmax 4", "-Cl", "lcdm"),
        ("cl2map", "-falm", "t"),
        ("cl2map -seed 1", "-Cl", "cl.fits"),
        ("cl2map", "-map", "map"),
    ] {
        folder.run(&format!("{tool} {flag} {file} -o named"));
        folder.run(&format!("{tool} {file} -o bare"));
        assert!(folder.bytes("named") == folder.bytes("bare"), "{tool} {file}");
    }
    folder.write("silent", "2 1\n3 1\n");
    folder.refuses("polmap silent -o out", "-Cl or with -Dl");
    folder.refuses("polmap map -o out", "GLESP map");
    folder.refuses("cl2map map -falm t -o out", "beside -falm");
}

/// `both` has the extensions of the files `first` and `second`, and `wide` their columns.
const JOIN: &str = "
from astropy.io import fits
import numpy as np
def join(first, second, both):
    parts = [fits.open(name)[1] for name in (first, second)]
    for part, name in zip(parts, ('ONE', 'TWO')): part.name = name
    fits.HDUList([fits.PrimaryHDU(), *parts]).writeto(both)
def table(name, header=None, unit=None, **columns):
    columns = [fits.Column(key, 'D', unit, array=np.ravel(values)) for key, values in columns.items()]
    hdu = fits.BinTableHDU.from_columns(columns)
    hdu.header.update(header or {})
    hdu.writeto(name)
for kind in ('alm', 'hp', 'cl.fits'): join('1' + kind, '2' + kind, 'both_' + kind)
one, two = (np.ravel(fits.getdata(name).field(0)) for name in ('1hp', '2hp'))
healpix = dict(PIXTYPE='HEALPIX', ORDERING='RING', NSIDE=2)
table('wide', healpix, 'uK', TAU=one, BETA=two)
table('masks', healpix, NONE=0 * one, HALF=1.0 * (one > 0))
table('mask', healpix, MASK=1.0 * (one > 0))
table('beams', WIDE=np.full(5, 0.25), NARROW=np.full(5, 0.5))
table('beam', NARROW=np.full(5, 0.5))
join('mask', 'masks', 'both_masks')
";

#[test]
fn every_tool_takes_the_chosen_extension_and_columns() {
    let folder = Folder::new();
    for n in [1, 2] {
        folder.run(&format!("polmap -Cl lcdm -nopol -lmax 4 -seed {n} -ao {n}alm -o map"));
        folder.run(&format!("f2map map -o {n}hp"));
        folder.run(&format!("polalm map -o {n}cl.fits"));
    }
    let Some(_) = folder.python(JOIN) else { return };
    let same = |chosen: &str, plain: &str| {
        let [chosen, plain] = [chosen, plain].map(|line| {
            folder.run(&format!("{line} -double -o out"));
            (folder.bytes("out"), line)
        });
        assert!(chosen.0 == plain.0, "{}", chosen.1);
    };
    for tool in [
        "polalm",
        "cl2map -map",
        "cmap",
        "f2map",
        "difmap",
        "mapcut",
        "mappat -pr",
        "f2fig -notitle -xs 40",
    ] {
        same(&format!("{tool} both_hp -ext two"), &format!("{tool} 2hp"));
        same(&format!("{tool} wide -col 2"), &format!("{tool} 2hp"));
    }
    for tool in ["polmap -a", "polmap -e", "cl2map", "alm2dl", "rsalm -fw 60", "difalm"] {
        same(&format!("{tool} both_alm -ext 2"), &format!("{tool} 2alm"));
    }
    for tool in ["spectrum", "polmap -seed 1 -Cl"] {
        same(&format!("{tool} both_cl.fits -ext TWO"), &format!("{tool} 2cl.fits"));
    }
    same("difmap wide wide -col TAU -col2 BETA", "difmap 1hp 2hp");
    same("difmap wide 1hp -col BETA", "difmap 2hp 1hp");
    same("difalm both_alm both_alm -ext 2 -ext2 1", "difalm 2alm 1alm");
    same("polalm 2hp -mf masks -mcol HALF", "polalm 2hp -mf mask");
    same("difmap 2hp -mf both_masks -mext 2 -mcol 2", "difmap 2hp -mf mask");
    same("rsalm 1alm -bl beams -bcol NARROW", "rsalm 1alm -bl beam");
    folder.warns("difmap wide 1hp -col BETA -o out", "not applied");
    folder.refuses("polalm wide -col GAMMA", "BETA");
    assert!(folder.refuses("polalm 2hp -mf masks -mcol 1", "HALF").stderr.contains("-mcol"));
    folder.refuses("polalm 2hp -mcol 2", "needs -mf");
}

#[test]
fn no_output_is_replaced_unless_all_are_written() {
    let folder = with_sky(4);
    folder.run("polmap -a teb -o tqu");
    folder.write("old", "precious");
    folder.write("first.fts", "precious");
    folder.write("list", "first 30d 40d\nnowhere/second 50d 40d\n");
    for line in [
        "polmap -a teb -t old -q new -u /dev/full",
        "cl2map -falm t -o old -ao /dev/full",
        "polalm tqu -ao old -eo new -o /dev/full",
        "difmap tqu -o old -hf /dev/full",
        "mapcut tqu -o old -qo new -uo /dev/full",
        "mapcut tqu -fzq1 list -zd 30d",
        "spectrum lcdm -lmax 9 -plot old -o /dev/full",
    ] {
        folder.refuses(line, "cannot");
    }
}

#[test]
fn the_command_lines_of_glespy_run() {
    let folder = with_sky(6);
    folder.run("cl2map -falm t -o map -l 3 -lmin 3 -lmax 3 -nx 13 -np 26");
    folder.run("cl2map -map map -lmax 6 -ao alm -o trash -name map");
    assert_eq!(multipoles(&folder.alm("alm").t.unwrap()), [3]);
    for flags in ["-l 3 -lmin 3 -lmax 3", "-l 3"] {
        let rows = folder.run(&format!("alm2dl -cl t {flags}")).rows();
        assert_eq!((rows.len(), rows[0][0]), (1, 3.0));
    }
    folder.write("points", "30d 40d 1\n");
    folder.does_not_warn("mappat -fp points -o out -l 3 -lmin 3 -lmax 3 -nx 7 -np 14");
    folder.does_not_warn("difmap map -o out -mirH -name map -lmin 0 -lmax 6");
    for (flags, columns) in [("-st -hn 20", 2), ("-st -hn 20 -hshare", 3), ("-hn 20", 3)] {
        folder.run(&format!("difmap map {flags} -hf histogram"));
        let rows = crate::common::program::rows(&folder.text("histogram"));
        assert!(rows.len() == 20 && rows.iter().all(|row| row.len() == columns), "{flags}");
        assert_eq!(rows.iter().map(|row| row[1]).sum::<f64>(), 13.0 * 26.0);
    }
}

//! Images that astropy has compressed tile by tile.

use crate::common::compare::read_doubles;
use crate::common::program::Folder;
use glesp::io::read_image;

/// Writes each kind of file, and what astropy reads from it. It prints their names.
const SCRIPT: &str = r#"
import numpy as np
from astropy.io import fits
noise = np.random.default_rng(1).normal(0, 100, (2, 21, 30))
holes = np.where(noise > 200, np.nan, np.where(noise < -150, 0, noise))
holes[0, 3] = 5  # cannot be quantized
cases = [(kind, data, {}) for kind in ("RICE_1", "GZIP_1", "GZIP_2", "NOCOMPRESS")
    for data in (abs(noise % 256).astype("u1"), noise.astype("i2"), (noise * 1e5).astype("i4"))]
cases += [(kind, holes.astype(real), dict(quantize_method=way, dither_seed=9990))
    for kind in ("RICE_1", "GZIP_2") for real in ("f4", "f8") for way in (-1, 1, 2)]
cases += [(kind, holes.astype(real), dict(quantize_level=0)) for kind in ("GZIP_1", "GZIP_2") for real in ("f4", "f8")]
cases += [("RICE_1", noise.astype("f4"), dict(tile_shape=shape, quantize_method=1)) for shape in ((2, 8, 7), (1, 21, 30))]
cases += [("RICE_1", (noise + 40000).astype("u2"), {}), ("PLIO_1", (noise > 50).astype("i4") * 7, {})]
cases += [("HCOMPRESS_1", noise.astype(kind), dict(tile_shape=(1, 16, 30))) for kind in ("i2", "i4", "f4")]
for number, (kind, data, options) in enumerate(cases):
    name = f"{number}-{kind}-{data.dtype}"
    fits.CompImageHDU(data, fits.Header({"BUNIT": "uK"}), compression_type=kind, **options).writeto(name)
    fits.getdata(name).astype(float).tofile(name + ".bin")
    print(name)
"#;

#[test]
fn every_compression_reads_as_astropy_reads_it() {
    let folder = Folder::new();
    let Some(made) = folder.python(SCRIPT) else { return };
    assert_eq!(made.stdout.lines().count(), 35);
    for name in made.stdout.lines() {
        let (image, expected) =
            (read_image(folder.path(name)).unwrap(), read_doubles(&folder, &format!("{name}.bin")));
        let is_same = |(a, b): (&f64, &f64)| {
            (a - b).abs() <= 1e-15 * b.abs().max(100.0) || a.is_nan() && b.is_nan()
        };
        assert!(
            image.values.len() == expected.len() && image.values.iter().zip(&expected).all(is_same),
            "{name}"
        );
        let keys: Vec<_> =
            image.cards.iter().map(|card| &*card.key).filter(|&key| key != "EXTNAME").collect();
        assert_eq!((image.width, image.height, keys), (30, 21, vec!["BUNIT"]), "{name}");
    }
}

/// CFITSIO's decoders trust their input, and a crash would end this test.
#[test]
fn damaged_tiles_and_cards_give_an_error_or_some_image() {
    let folder = Folder::new();
    let Some(made) = folder.python(SCRIPT) else { return };
    let (mut state, mut refused) = (1u64, 0);
    let mut next = |below: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % below
    };
    for (name, round) in
        made.stdout.lines().flat_map(|name| (0..120).map(move |round| (name, round)))
    {
        let mut bytes = folder.bytes(name);
        let data = 2880
            + bytes[2880..].chunks(80).position(|card| card.starts_with(b"END ")).unwrap() / 36
                * 2880
            + 2880;
        if round % 4 == 0 {
            let card = 2880 + 80 * (8 + next(24));
            let value = ["0", "-1", "1", "3", "64", "99999", "2147483648"][next(7)];
            bytes[card + 10..card + 30].copy_from_slice(format!("{value:>20}").as_bytes());
        } else {
            let (start, fill) =
                (data + next((bytes.len() - data).min(900)), [0, 255, next(256) as u8][next(3)]);
            bytes[start..].iter_mut().take(1 << next(9)).for_each(|byte| *byte = fill);
        }
        folder.write("damaged", bytes);
        match read_image(folder.path("damaged")) {
            Ok(image) => assert!(image.planes().len() > 0),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 1000, "{refused}");
}

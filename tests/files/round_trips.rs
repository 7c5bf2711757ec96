//! Seeded property tests: what is written is read back, bit for bit.

use super::support::metadata;
use crate::common::program::Folder;
use glesp::io::*;
use glesp::sky::coefficient_count;
use glesp::{Alm, Complex64, Fields, Grid, GridKind, HealpixOrder, Map, Spectra, SpectrumKind};
use proptest::collection::vec;
use proptest::num::{f32 as single, f64 as double};
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;

/// Any finite value that a file of this precision holds.
fn value(precision: Precision) -> BoxedStrategy<f64> {
    let finite = |value: &f64| value.is_finite() && !glesp::sky::is_missing(*value);
    match precision {
        Precision::Single => single::ANY.prop_map(f64::from).prop_filter("finite", finite).boxed(),
        Precision::Double => double::ANY.prop_filter("finite", finite).boxed(),
    }
}

fn precision() -> impl Strategy<Value = Precision> {
    select(vec![Precision::Single, Precision::Double])
}

/// One, two or three fields of `count` values.
fn fields(count: usize, precision: Precision) -> impl Strategy<Value = Fields<Vec<f64>>> {
    let field = || vec(value(precision), count);
    prop_oneof![
        field().prop_map(Fields::temperature),
        [field(), field()].prop_map(|[q, u]| Fields::polarization(q, u)),
        [field(), field(), field()].prop_map(|[t, q, u]| Fields::all(t, q, u)),
    ]
}

fn grid() -> impl Strategy<Value = Grid> {
    let kind = select(vec![GridKind::N, GridKind::A, GridKind::S]);
    let gauss = (kind, 1..12usize, 1..24usize);
    let given = vec(0..5usize, 1..9).prop_map(|mut counts| {
        counts.push(1);
        let x: Vec<_> = (0..counts.len()).map(|ring| ring as f64 / 8.0 - 0.5).collect();
        Grid::from_rings(&x, &counts).unwrap()
    });
    prop_oneof![
        3 => gauss.prop_map(|(kind, nx, np)| Grid::gauss(kind, nx, np, 0).unwrap()),
        1 => (1..5usize).prop_map(|nside| Grid::healpix(nside, HealpixOrder::Ring).unwrap()),
        1 => given,
    ]
}

fn maps() -> impl Strategy<Value = (Fields<Map>, Precision)> {
    (grid(), precision()).prop_flat_map(|(grid, precision)| {
        fields(grid.npix(), precision).prop_map(move |fields| {
            (fields.map(|values| Map::new(&grid, values).unwrap()), precision)
        })
    })
}

fn coefficients() -> impl Strategy<Value = (Fields<Alm>, Precision)> {
    (0..12usize, precision()).prop_flat_map(|(lmax, precision)| {
        let alm = move |parts: Vec<f64>| {
            Alm::new(lmax, parts.chunks(2).map(|pair| Complex64::new(pair[0], pair[1])).collect())
        };
        fields(2 * coefficient_count(lmax), precision)
            .prop_map(move |fields| (fields.try_map(alm).unwrap(), precision))
    })
}

/// `Debug` tells -0 from 0, which `==` does not.
fn exact(value: &impl std::fmt::Debug) -> String {
    format!("{value:?}")
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn of_maps(
        (maps, precision) in maps(),
        convention in select(vec![None, Some(Convention::Cosmo), Some(Convention::Iau)]),
        name in select(vec!["map", "map.gz"]),
    ) {
        let folder = Folder::new();
        let written = metadata(|m| (m.precision, m.convention) = (precision, convention));
        write_maps(folder.path(name), &maps, &written)?;
        let (read, found) = read_maps::<f64>(folder.path(name))?;
        prop_assert_eq!(exact(&read), exact(&maps));
        prop_assert_eq!(found.precision, precision);
        prop_assert_eq!(found.convention.unwrap_or_default(), convention.unwrap_or_default());
    }

    #[test]
    fn of_coefficients((fields, precision) in coefficients()) {
        let folder = Folder::new();
        write_coefficients(folder.path("fits"), &fields, &metadata(|m| m.precision = precision))?;
        write_atomically(folder.path("text"), |sink| print_coefficients(sink, fields.as_ref()))?;
        for name in ["fits", "text"] {
            prop_assert_eq!(exact(&read_coefficients(folder.path(name))?.0), exact(&fields));
        }
    }

    #[test]
    fn of_spectra(
        kinds in subsequence(SpectrumKind::ALL.to_vec(), 1..=6),
        rows in vec(vec(value(Precision::Double), 6), 1..14),
        unit in select(vec![None, Some("uK^2"), Some("mK^2"), Some("K^2"), Some("(Jy/sr)^2")]),
        name in select(vec!["cl.txt", "cl.fits", "cl.fits.gz", "my_totCls.dat"]),
    ) {
        let (folder, mut spectra) = (Folder::new(), Spectra::new(rows.len() - 1)?);
        for &kind in &kinds {
            let values = spectra.get_or_insert(kind)?;
            values.iter_mut().zip(&rows).for_each(|(value, row)| *value = row[kind as usize]);
        }
        write_spectra(folder.path(name), &spectra, unit)?;
        let (read, info) = read_spectra(folder.path(name), &SpectrumOptions::default())?;
        prop_assert_eq!(info.unit.as_deref(), unit);
        for kind in kinds {
            prop_assert_eq!(exact(&read.get(kind)), exact(&spectra.get(kind)));
        }
    }

    #[test]
    fn of_images_with_any_text_in_a_card(
        values in vec(value(Precision::Double), 12),
        width in select(vec![1, 2, 3, 6]),
        text in "[ -~'\n\0é]{0,90}",
        number in value(Precision::Double),
    ) {
        let cards = vec![Card::new("OBJECT", text.as_str()), Card::new("CRVAL1", number)];
        let (folder, image) = (Folder::new(), Image { width, height: 2, values, cards });
        write_image(folder.path("image"), &image, Precision::Double)?;
        let read = read_image(folder.path("image"))?;
        prop_assert_eq!((read.width, exact(&read.values)), (width, exact(&image.values)));
        prop_assert_eq!(&read.cards[1..], &image.cards[1..]);
        let printable = text.replace('\n', " ").replace(['\0', 'é'], "?");
        let kept = read.card("OBJECT").and_then(Value::as_text).unwrap();
        prop_assert!(printable.trim().starts_with(kept));
        prop_assert!(text.len() > 34 || kept == printable.trim());
    }
}

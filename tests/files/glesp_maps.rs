//! GLESP map files.

use super::support::*;
use crate::common::program::Folder;
use glesp::io::*;
use glesp::{ErrorKind, Fields, Grid, GridKind, Map};

#[test]
fn the_originals_map_is_written_back_byte_for_byte_but_for_the_equator() {
    let (original, folder) = (real!("glesp/map.fit"), Folder::new());
    let (maps, found) = read_maps::<f64>(&original).unwrap();
    assert_eq!(maps.t.as_ref().unwrap().grid(), &Grid::gauss(GridKind::N, 101, 202, 0).unwrap());
    assert_eq!(found, Metadata::default());
    write_maps(folder.path("copy"), &maps, &found).unwrap();
    let mut expected = std::fs::read(original).unwrap();
    expected[2 * 2880 + 4 * 50..][..4].fill(0);
    assert!(folder.bytes("copy") == expected);
}

#[test]
fn names_types_and_ring_order_do_not_matter() {
    for form in ["renamed", "double", "integers", "real_counts", "north"] {
        let (maps, _) = read_maps(foreign!(format!("glesp_{form}.fits"))).unwrap();
        assert_eq!(maps, temperature(sample_maps(&small_grid())), "{form}");
    }
}

#[test]
fn three_extensions_are_t_q_u_in_the_cosmo_convention() {
    for name in ["glesp_packed.fits.gz", "glesp_iau.fits"] {
        assert_eq!(read_maps(foreign!(name)).unwrap().0, sample_maps(&small_grid()), "{name}");
    }
}

#[test]
fn a_file_of_u_alone_honours_its_convention() {
    let [_, u] = sample_maps(&small_grid()).pol.unwrap();
    let (u, folder) = (Fields::temperature(u), Folder::new());
    let labelled = metadata(|m| (m.field, m.convention) = (Some(Field::U), Some(Convention::Iau)));
    write_maps(folder.path("u"), &u, &labelled).unwrap();
    let first_pixel = &folder.bytes("u")[2 * 2880 + 5 * 8..][..4];
    assert_eq!(first_pixel, (-pixel(2, 0) as f32).to_be_bytes());
    assert_eq!(read_maps(folder.path("u")).unwrap(), (u.clone(), labelled));

    let unlabelled = MapFile::open(foreign!("glesp_iau_u.fits")).unwrap();
    assert_eq!(unlabelled.holding(Field::U).read().unwrap(), u);
}

#[test]
fn evenly_spaced_and_empty_rings_are_kept() {
    let map = read_maps::<f32>(foreign!("glesp_even.fits")).unwrap().0.t.unwrap();
    let rings: Vec<_> = map.grid().rings().iter().map(|r| (r.cos_theta, r.count)).collect();
    assert_eq!(rings, [(-1.0, 0), (-0.5, 3), (0.0, 4), (0.5, 3), (1.0, 1)]);
    assert_eq!(map.values()[10], 11.0);
}

#[test]
fn rings_that_float32_cannot_tell_apart_survive() {
    let folder = Folder::new();
    let gauss = Grid::gauss(GridKind::N, 32_769, 1, 0).unwrap();
    assert_eq!(gauss.rings()[0].cos_theta as f32, -1.0);
    for grid in [gauss, Grid::from_rings(&[0.5, 0.5 + 1e-12], &[1, 2]).unwrap()] {
        write_maps(folder.path("map"), &sample_maps(&grid), &Metadata::default()).unwrap();
        assert!(read_maps(folder.path("map")).unwrap().0 == sample_maps(&grid));
    }
}

#[test]
fn rings_that_contradict_the_rest_are_refused() {
    for (form, cause) in [
        ("short", "62 pixels in all, but it holds 61"),
        ("unsorted", "must increase"),
        ("mixed", "different grids"),
    ] {
        let result = read_maps::<f64>(foreign!(format!("glesp_{form}.fits")));
        assert_eq!(refusal(result, cause).kind(), ErrorKind::Format);
    }
}

#[test]
fn a_true_unit_is_told_from_the_fixed_label() {
    let (folder, maps) = (Folder::new(), temperature(sample_maps(&small_grid())));
    for unit in [None, Some("K"), Some("mK"), Some("uK")] {
        let written = metadata(|metadata| metadata.unit = unit.map(Into::into));
        write_maps(folder.path("map"), &maps, &written).unwrap();
        assert_eq!(read_maps(folder.path("map")).unwrap(), (maps.clone(), written));
    }
}

#[test]
fn the_probe_gives_the_sizes_for_the_callers_own_arrays() {
    let (folder, grid) = (Folder::new(), small_grid());
    write_maps(folder.path("map"), &sample_maps(&grid), &double()).unwrap();
    let Content::Maps { grid: found, fields, .. } = probe(folder.path("map")).unwrap() else {
        panic!("not a map");
    };
    assert_eq!((&found, fields), (&grid, Fields::all((), (), ())));

    let mut file = MapFile::open(folder.path("map")).unwrap();
    let (mut q, mut u) = ([0f32; 62], [0f32; 62]);
    file.read_into(Fields::polarization(&mut q[..], &mut u[..])).unwrap();
    assert_eq!([q[61], u[0]], [pixel(1, 61) as f32, pixel(2, 0) as f32]);
    refusal(file.read_into(Fields::temperature(&mut q[1..])), "61 values, but 62");

    write_maps(folder.path("map"), &temperature(sample_maps(&grid)), &double()).unwrap();
    let mut file = MapFile::open(folder.path("map")).unwrap();
    refusal(file.read_into(Fields::polarization(&mut q[..], &mut u[..])), "one field only");
}

#[test]
fn a_value_beyond_float32_is_not_turned_into_infinity() {
    let (folder, grid) = (Folder::new(), Grid::gauss(GridKind::N, 1, 1, 0).unwrap());
    let maps = Fields::temperature(Map::new(&grid, vec![1e39]).unwrap());
    refusal(write_maps(folder.path("map"), &maps, &Metadata::default()), "-double");
    assert!(!folder.path("map").exists());
}

use super::skies::*;
use glesp::geometry::zone::{Edges, Zone};
use glesp::{Grid, GridKind};

fn pixels_of(zone: &str, grid: &Grid, edges: Edges) -> Vec<usize> {
    let mut pixels = Vec::new();
    zone.parse::<Zone>().unwrap().for_each_pixel(grid, edges, |pixel| pixels.push(pixel));
    pixels.sort_unstable();
    pixels
}

#[test]
fn zones_hold_the_pixels_whose_centres_lie_inside() {
    fn within(lat: f64, lon: f64, centre: (f64, f64), radius: f64) -> bool {
        let direction = |(lat, lon): (f64, f64)| ((90.0 - lat).to_radians(), lon.to_radians());
        distance(direction((lat, lon)), direction(centre)).to_degrees() <= radius
    }
    type Inside = fn(f64, f64) -> bool;
    let cases: [(&str, Inside); 10] = [
        ("10d,10.1d,20d,40.1d", |b, l| (10.0..20.0).contains(&b) && (10.1..40.1).contains(&l)),
        ("20,350.1,-20,10.1", |b, l| b.abs() < 20.0 && !(10.1..350.1).contains(&l)),
        ("-20,-9.9,20,10.1", |b, l| b.abs() < 20.0 && !(10.1..350.1).contains(&l)),
        ("-90.0d,0d,-5.0d,360.0d", |b, _| b < -5.0),
        ("-90,-180,90,180", |_, _| true),
        ("90.0d,0.0d,20.0d", |b, _| b > 70.0),
        ("-80,200,25", |b, l| within(b, l, (-80.0, 200.0), 25.0)),
        ("30,1,17", |b, l| within(b, l, (30.0, 1.0), 17.0)),
        ("10,100,150", |b, l| within(b, l, (10.0, 100.0), 150.0)),
        ("0,0,200", |_, _| true),
    ];
    for grid in all_grids() {
        for (zone, inside) in cases {
            let flags = centres(&grid).map(|(t, p)| inside(90.0 - t.to_degrees(), p.to_degrees()));
            let expected: Vec<usize> = flags.enumerate().filter(|p| p.1).map(|p| p.0).collect();
            assert!(pixels_of(zone, &grid, Edges::Centres) == expected, "{zone} on {grid}");
        }
    }
}

#[test]
fn a_centre_on_the_edge_is_inside() {
    let grid = Grid::gauss(GridKind::N, 3, 36, 0).unwrap();
    assert_eq!(pixels_of("0,30,0,50", &grid, Edges::Centres), [39, 40, 41]);
    assert_eq!(pixels_of("0,350,0,360", &grid, Edges::Centres), [36, 71]);
    assert_eq!(pixels_of("0,0,10", &grid, Edges::Centres), [36, 37, 71]);
    assert_eq!(pixels_of("0,70,0", &grid, Edges::Centres), [43]);
}

/// The original's picture of this box on 101 x 202 shows these pixels.
#[test]
fn the_originals_edges_give_the_pixels_of_its_picture() {
    let grid = gauss(GridKind::N, 101);
    let expected: Vec<usize> = (56..=60).flat_map(|j| (5..=11).map(move |k| 202 * j + k)).collect();
    assert_eq!(pixels_of("10d,10d,20d,20d", &grid, Edges::Original), expected);
    for grid in all_grids() {
        assert!(pixels_of("-90,0,90,360", &grid, Edges::Original).into_iter().eq(0..grid.npix()));
    }
}

#[test]
fn keep_and_remove_are_complements() {
    let (grid, zone) = (gauss(GridKind::A, 30), "40,300,35".parse::<Zone>().unwrap());
    let (mut kept, mut rest) = (vec![2.0_f32; grid.npix()], vec![2.0_f32; grid.npix()]);
    let count = zone.keep(&grid, &mut kept, -1.0, Edges::Centres).unwrap();
    assert_eq!(zone.remove(&grid, &mut rest, -1.0, Edges::Centres), Ok(count));
    assert_eq!(kept.iter().filter(|&&value| value == 2.0).count(), count);
    assert!(kept.iter().zip(&rest).all(|(a, b)| a + b == 1.0));
    assert_refused(zone.keep(&grid, &mut kept[1..], 0.0, Edges::Centres), "but the grid has");
}

#[test]
fn a_malformed_zone_is_named_with_its_fault() {
    assert_refused("10d,20d".parse::<Zone>(), "zone '10d,20d': 3 or 4 angles are needed, not 2");
    assert_refused("1,2,3,4,5".parse::<Zone>(), "not 5");
    assert_refused("1,,3".parse::<Zone>(), "'' is not an angle");
    assert_refused("100,0,5".parse::<Zone>(), "the latitude is 100 degrees");
    assert_refused("0,0,-5".parse::<Zone>(), "the radius is negative");
    assert_refused(Zone::new_box(0.0, f64::NAN, 1.0, 1.0), "the longitude is NaN");
}

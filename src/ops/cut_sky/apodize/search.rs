//! The distance from each kept pixel to the nearest site, a masked pixel at the edge.
//!
//! Distances are chords. A tile lies within a chord ρ of its centre c. If s is the site nearest to
//! c, then s is nearer than a site q to the whole tile once |q - c|² - |s - c|² > 2ρ |q - s|. That
//! leaves a tile about as many sites as there are pixels along its side, however far they are.

use super::edge::Edge;
use crate::geometry::pixels::turns;
use crate::ops::cut_sky::sphere::{Point, centre_of, point_at, squared_chord};
use crate::{Grid, Result, Ring, memory};
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// Rings in a tile that a thread takes, and about as many pixels in each.
const TILE_RINGS: usize = 128;
/// A tile of this many pixels compares each with each of its sites.
const LEAF_PIXELS: usize = 48;
/// So does a tile of any size with this many sites.
const FEW_SITES: usize = 4;
/// Covers the rounding of chords and angles.
const SLACK: f64 = 1e-12;

/// Some rings between two longitudes, which are fractions of a turn at most a quarter apart.
#[derive(Clone)]
pub(super) struct Tile {
    rings: Range<usize>,
    west: f64,
    east: f64,
}

impl Tile {
    fn places(&self, ring: &Ring) -> Range<usize> {
        let place = |turn: f64| ((turn - ring.first_phi / TAU) * ring.count as f64).ceil() as usize;
        place(self.west).min(ring.count)..place(self.east).min(ring.count)
    }
}

/// Tiles that hold each pixel once.
pub(super) fn tiles(grid: &Grid) -> Result<Vec<Tile>> {
    let sectors = |rings: &[Ring]| {
        let longest = rings.iter().map(|ring| ring.count).max().unwrap_or(0);
        (longest / TILE_RINGS).next_power_of_two().max(4)
    };
    let bands = || grid.rings().chunks(TILE_RINGS);
    let mut tiles = memory::with_capacity(bands().map(sectors).sum(), "the tiles of a mask")?;
    for (band, rings) in bands().enumerate() {
        let (first, width) = (band * TILE_RINGS, (sectors(rings) as f64).recip());
        tiles.extend((0..sectors(rings)).map(|sector| Tile {
            rings: first..first + rings.len(),
            west: sector as f64 * width,
            east: (sector + 1) as f64 * width,
        }));
    }
    Ok(tiles)
}

/// A direction, and the chord within which a tile lies around it.
struct Ball {
    theta: f64,
    phi: f64,
    centre: Point,
    radius: f64,
}

/// One thread's work space.
pub(super) struct Search<'a> {
    grid: &'a Grid,
    edge: &'a Edge,
    /// Sites from this chord on do not matter.
    limit: f64,
    /// The sites of the tile at hand, after those of the tiles that hold it.
    sites: Vec<Point>,
    found: Vec<(usize, f64)>,
}

impl<'a> Search<'a> {
    pub fn new(grid: &'a Grid, edge: &'a Edge, limit: f64) -> Self {
        Self { grid, edge, limit, sites: Vec::new(), found: Vec::new() }
    }

    /// The kept pixels of a tile that have a site within the limit, each with its chord.
    pub fn near_pixels(&mut self, tile: Tile) -> Result<&mut [(usize, f64)]> {
        self.sites.clear();
        self.found.clear();
        let rings = self.grid.rings();
        if tile.rings.clone().any(|j| self.edge.kept[j][tile.places(&rings[j])].contains(&true)) {
            let ball = self.ball(&tile);
            let nearest = self.nearest_site(&ball);
            self.gather(&ball, (nearest + 2.0 * ball.radius).min(self.limit + ball.radius))?;
            self.descend(tile, 0)?;
        }
        Ok(&mut self.found)
    }

    fn ball(&self, tile: &Tile) -> Ball {
        let ends = [tile.rings.start, tile.rings.end - 1];
        let theta = ends.map(|j| self.edge.colatitudes[j]).iter().sum::<f64>() / 2.0;
        let phi = PI * (tile.west + tile.east);
        let centre = point_at(theta, phi);
        let [south, north] = ends
            .map(|j| squared_chord(&centre, &point_at(self.edge.colatitudes[j], TAU * tile.west)));
        Ball { theta, phi, centre, radius: south.max(north).sqrt() + SLACK }
    }

    /// The rings that come within a chord of the ball's centre.
    fn rings_within(&self, ball: &Ball, chord: f64) -> Range<usize> {
        let (angle, all) = (2.0 * (chord / 2.0).min(1.0).asin() + SLACK, &self.edge.colatitudes);
        all.partition_point(|&theta| theta > ball.theta + angle)
            ..all.partition_point(|&theta| theta >= ball.theta - angle)
    }

    /// Which of a ring's sites is the first to the east of the ball's centre. It may be their count.
    fn first_to_the_east(&self, j: usize, ball: &Ball) -> usize {
        let ring = &self.grid.rings()[j];
        let place = turns(ball.phi - ring.first_phi) * ring.count as f64;
        self.edge.places[j].partition_point(|&k| f64::from(k) < place)
    }

    /// The chord to the nearest site, or one beyond which none matters.
    fn nearest_site(&self, ball: &Ball) -> f64 {
        let mut best = (self.limit + ball.radius).powi(2);
        let within = self.rings_within(ball, best.sqrt());
        let middle = self.rings_within(ball, 0.0).start;
        let sides: [&mut dyn Iterator<Item = usize>; 2] =
            [&mut (within.start..middle).rev(), &mut (middle..within.end)];
        for side in sides {
            for j in side.filter(|&j| !self.edge.places[j].is_empty()) {
                let (ring, places) = (&self.grid.rings()[j], &self.edge.places[j]);
                if (ring.cos_theta - ball.centre[2]).powi(2) > best {
                    break;
                }
                let east = self.first_to_the_east(j, ball);
                for k in [east, east + places.len() - 1].map(|i| places[i % places.len()]) {
                    best = best.min(squared_chord(&ball.centre, &centre_of(ring, k as usize)));
                }
            }
        }
        best.sqrt()
    }

    /// Lists the sites within a chord of the ball's centre.
    fn gather(&mut self, ball: &Ball, chord: f64) -> Result<()> {
        let is_near = |site: &Point| squared_chord(&ball.centre, site) <= (chord + SLACK).powi(2);
        for j in self.rings_within(ball, chord) {
            let (ring, places) = (&self.grid.rings()[j], &self.edge.places[j]);
            let (western, eastern) = places.split_at(self.first_to_the_east(j, ball));
            let round = || eastern.iter().chain(western).map(|&k| centre_of(ring, k as usize));
            memory::reserve(&mut self.sites, places.len(), "the edge of a mask")?;
            let before = self.sites.len();
            self.sites.extend(round().take_while(is_near));
            let left = places.len() - (self.sites.len() - before);
            self.sites.extend(round().rev().take(left).take_while(is_near));
        }
        Ok(())
    }

    /// Handles a tile whose nearest sites are among those from `inherited` on.
    fn descend(&mut self, tile: Tile, inherited: usize) -> Result<()> {
        let own = self.sites.len();
        let ball = self.ball(&tile);
        self.keep_contenders(&ball, inherited)?;
        let (south, north) = (tile.rings.start, tile.rings.end - 1);
        let rings = &self.grid.rings()[tile.rings.clone()];
        let width = tile.east - tile.west;
        let pixels = width * rings.iter().map(|ring| ring.count).sum::<usize>() as f64;
        if self.sites.len() == own {
            return Ok(());
        } else if pixels <= LEAF_PIXELS as f64 || self.sites.len() - own <= FEW_SITES {
            self.compare_all(&tile, own)?;
        } else {
            let height = self.edge.colatitudes[south] - self.edge.colatitudes[north];
            let (mut first, mut second) = (tile.clone(), tile.clone());
            if height > TAU * width * ball.theta.sin() {
                first.rings.end = (south + north).div_ceil(2);
                second.rings.start = first.rings.end;
            } else {
                first.east = tile.west + width / 2.0;
                second.west = first.east;
            }
            self.descend(first, own)?;
            self.descend(second, own)?;
        }
        self.sites.truncate(own);
        Ok(())
    }

    /// Appends those of the sites from `first` on that can be the nearest to a point of the ball.
    fn keep_contenders(&mut self, ball: &Ball, first: usize) -> Result<()> {
        let (end, farthest) = (self.sites.len(), (self.limit + ball.radius).powi(2));
        let (mut least, mut best) = (f64::INFINITY, ball.centre);
        for site in &self.sites[first..] {
            let square = squared_chord(site, &ball.centre);
            if square < least {
                (least, best) = (square, *site);
            }
        }
        memory::reserve(&mut self.sites, end - first, "the edge of a mask")?;
        let bound = 4.0 * ball.radius * ball.radius;
        for index in first..end {
            let site = self.sites[index];
            let square = squared_chord(&site, &ball.centre);
            if square <= farthest && (square - least).powi(2) <= bound * squared_chord(&site, &best)
            {
                self.sites.push(site);
            }
        }
        Ok(())
    }

    fn compare_all(&mut self, tile: &Tile, first: usize) -> Result<()> {
        /// Pixels that pass over the sites together, so that the compiler can use vectors.
        const GROUP: usize = 8;
        let sites = &self.sites[first..];
        for j in tile.rings.clone() {
            let ring = &self.grid.rings()[j];
            memory::reserve(&mut self.found, tile.places(ring).len(), "the edge of a mask")?;
            let mut kept = tile.places(ring).filter(|&k| self.edge.kept[j][k]).peekable();
            while kept.peek().is_some() {
                let (mut places, mut x, mut y) = ([0; GROUP], [0.0; GROUP], [0.0; GROUP]);
                let mut count = 0;
                for k in kept.by_ref().take(GROUP) {
                    [x[count], y[count], _] = centre_of(ring, k);
                    (places[count], count) = (k, count + 1);
                }
                let mut least = [f64::INFINITY; GROUP];
                for site in sites {
                    for i in 0..GROUP {
                        let square = squared_chord(&[x[i], y[i], ring.cos_theta], site);
                        least[i] = if square < least[i] { square } else { least[i] };
                    }
                }
                let chords = places.into_iter().zip(least.map(f64::sqrt)).take(count);
                let near = chords.filter(|&(_, chord)| chord < self.limit);
                self.found.extend(near.map(|(k, chord)| (self.grid.index(j, k), chord)));
            }
        }
        Ok(())
    }
}

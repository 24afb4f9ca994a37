//! Equirectangular maps, with land, coastlines and borders.

use std::ops::RangeInclusive;

use super::{
    Axis, Chart, Ink, Layer, Mark, Xy,
    axis::Scale,
    clip::{self, Rect},
};
use crate::{
    astro::earth::Place,
    atlas::{self, Land, wrapped},
    numeric::range,
};

/// A window is this many times as large as the points that it is fitted round.
const MARGIN: f64 = 1.2;
/// A fitted window that would be wider or higher than this, in degrees, becomes the whole world.
const MAX_WIDTH: f64 = 300.0;
const MAX_HEIGHT: f64 = 150.0;
/// Outlines are thinned to steps of about the window's height over this.
const OUTLINE_RESOLUTION: f64 = 250.0;

/// A place as a map's x and y: longitude and latitude, in degrees.
pub fn xy(place: &Place) -> Xy {
    [place.lon.to_degrees(), place.lat.to_degrees()]
}

/// The length of a degree of longitude over that of a degree of latitude. It has a floor, so that a polar map
/// keeps a usable shape.
fn longitude_scale(lat_deg: f64) -> f64 {
    const FLOOR: f64 = 0.2;
    lat_deg.to_radians().cos().max(FLOOR)
}

/// The part of the world that a map shows. All its angles and points are in degrees, and east may be past 180°.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    west: f64,
    south: f64,
    east: f64,
    north: f64,
}

impl Window {
    /// The whole Earth, in degrees.
    pub const WORLD: Self = Self { west: -180.0, south: -90.0, east: 180.0, north: 90.0 };

    /// Returns a window that contains `points`. It is at least `min_height` high, about `aspect` times as wide as it is
    /// high, and true to scale at its middle latitude.
    pub fn around(points: &[Xy], min_height: f64, aspect: f64) -> Self {
        // The map's seam goes in the widest stretch of longitude that holds no point.
        let Some([gap_west, gap_east]) = widest_longitude_gap(points) else { return Self::WORLD };
        let width = 360.0 - (gap_east - gap_west);
        let middle_lon = wrapped(gap_east + 0.5 * width);

        let [south, north] = range(points.iter().map(|&[_, lat]| lat));
        let middle_lat = 0.5 * (south + north);
        let scale = longitude_scale(middle_lat);

        let height = MARGIN * (north - south).max(width * scale / aspect).max(min_height);
        if height * aspect / scale > MAX_WIDTH || height > MAX_HEIGHT {
            return Self::WORLD;
        }
        Self::centred([middle_lon, middle_lat], height, aspect)
    }

    /// Returns a window of this height centred on a point. It is moved north or south if it would pass a pole.
    pub fn centred([lon, lat]: Xy, height: f64, aspect: f64) -> Self {
        let half_height = 0.5 * height;
        let lat = lat.clamp(half_height - 90.0, 90.0 - half_height);
        let half_width = (half_height * aspect / longitude_scale(lat)).min(180.0);
        Self { west: lon - half_width, south: lat - half_height, east: lon + half_width, north: lat + half_height }
    }

    fn rect(self) -> Rect {
        [[self.west, self.south], [self.east, self.north]]
    }

    /// Returns whether the window shows a point that is already [placed](Self::place).
    pub fn contains(self, at: Xy) -> bool {
        clip::contains(self.rect(), at)
    }

    /// An empty map of this window.
    pub fn chart(self, id: &str, title: impl Into<String>) -> Chart {
        let Self { west, south, east, north } = self;
        let x = Axis { scale: Scale::Longitude, ..Axis::linear("Longitude", "°") }.range(west, east);
        let y = Axis { scale: Scale::Latitude, ..Axis::linear("Latitude", "°") }.range(south, north);

        let aspect = (east - west) * longitude_scale(0.5 * (south + north)) / (north - south);
        Chart { aspect: Some(aspect), ..Chart::new(id, title, x, y) }
    }

    /// Returns a point with its longitude shifted by a multiple of 360°, to lie nearest the window's middle.
    pub fn place(self, [lon, lat]: Xy) -> Xy {
        let middle = 0.5 * (self.west + self.east);
        [middle + wrapped(lon - middle), lat]
    }

    /// Returns the multiples of 360° that shift some part of an interval of longitude into the window.
    fn turns(self, [west, east]: [f64; 2]) -> RangeInclusive<i32> {
        ((self.west - east) / 360.0).ceil() as i32..=((self.east - west) / 360.0).floor() as i32
    }

    /// Returns a copy of a path for each shift by a multiple of 360° that brings some of its
    /// longitudes into the window.
    fn copies(self, path: Vec<Xy>) -> impl Iterator<Item = Vec<Xy>> {
        self.turns(range(path.iter().map(|&[lon, _]| lon)))
            .map(move |turn| path.iter().map(|&[lon, lat]| [lon + 360.0 * f64::from(turn), lat]).collect())
    }

    /// Clips paths to the window, and returns them as lines. The paths may cross the antimeridian.
    pub fn paths(self, paths: impl IntoIterator<Item = Vec<Xy>>) -> Mark {
        let copies = paths.into_iter().flat_map(|path| self.copies(atlas::unwrapped(path)));
        Mark::Lines(copies.flat_map(|path| clip::path(&path, self.rect())).collect())
    }

    /// Joins each ring's end to its start, clips it to the window, and returns the rings as lines.
    pub fn loops(self, rings: impl IntoIterator<Item = Vec<Xy>>) -> Mark {
        self.paths(rings.into_iter().map(closed))
    }

    /// Clips closed rings to the window, and returns them as filled polygons. A ring may circle a pole.
    pub fn rings(self, rings: impl IntoIterator<Item = Vec<Xy>>) -> Mark {
        self.plane_rings(rings.into_iter().map(atlas::plane_ring))
    }

    fn plane_rings(self, rings: impl Iterator<Item = Vec<Xy>>) -> Mark {
        let copies = rings.flat_map(|ring| self.copies(ring));
        Mark::Fill(copies.map(|ring| clip::polygon(ring, self.rect())).filter(|ring| ring.len() > 2).collect())
    }

    /// Filled land, with its borders and coastlines.
    pub fn background(self) -> [Layer; 3] {
        [self.land(), self.outline_layer(atlas::borders(), Ink::Faint), self.outline_layer(atlas::coasts(), Ink::Muted)]
    }

    /// Borders and coastlines that show on cells of any colour.
    pub fn outlines_over_cells(self) -> Layer {
        self.outline_layer(atlas::borders().chain(atlas::coasts()), Ink::Muted).haloed()
    }

    /// Filled land, as fine as the window needs.
    pub fn land(self) -> Layer {
        let min_step = (self.north - self.south) / OUTLINE_RESOLUTION;
        let is_in_view = |land: &&Land| {
            let [south, north] = land.latitudes;
            south <= self.north && north >= self.south && !self.turns(land.longitudes).is_empty()
        };

        let rings = atlas::LAND.iter().filter(is_in_view).filter_map(|land| thinned(&land.ring, min_step));
        Layer::new("", Ink::Land, self.plane_rings(rings)).guide()
    }

    fn outline_layer(self, lines: impl Iterator<Item = &'static [Xy]>, ink: Ink) -> Layer {
        let min_step = (self.north - self.south) / OUTLINE_RESOLUTION;
        let shown = lines.filter(|line| self.shares_latitudes(line)).filter_map(|line| thinned(line, min_step));
        Layer::new("", ink, self.paths(shown)).sized(0.7).guide()
    }

    fn shares_latitudes(self, line: &[Xy]) -> bool {
        let [south, north] = range(line.iter().map(|&[_, lat]| lat));
        south <= self.north && north >= self.south
    }
}

/// The west and east ends of the widest stretch of longitude between points. The east end may be past 180°.
fn widest_longitude_gap(points: &[Xy]) -> Option<[f64; 2]> {
    let mut lons: Vec<f64> = points.iter().map(|&[lon, _]| wrapped(lon)).collect();
    lons.sort_by(f64::total_cmp);
    lons.push(lons.first()? + 360.0);

    let width = |&[west, east]: &[f64; 2]| east - west;
    lons.windows(2).map(|pair| [pair[0], pair[1]]).max_by(|a, b| width(a).total_cmp(&width(b)))
}

fn closed(mut ring: Vec<Xy>) -> Vec<Xy> {
    if let Some(&start) = ring.first() {
        ring.push(start);
    }
    ring
}

/// A line without its steps of under `min_step` degrees, unless that leaves only a point. It keeps both ends.
fn thinned(line: &[Xy], min_step: f64) -> Option<Vec<Xy>> {
    let mut kept = line.to_vec();
    kept.dedup_by(|&mut [lon, lat], &mut [last_lon, last_lat]| {
        (lon - last_lon).abs() + (lat - last_lat).abs() < min_step
    });
    if kept.len() < 2 {
        return None;
    }

    kept.extend(line.last());
    Some(kept)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_round_the_antimeridian_stays_small() {
        let window = Window::around(&[[179.0, -17.0], [-179.0, -16.0]], 1.0, 1.5);
        assert!(window.east - window.west < 4.0);
        assert!([179.0, -179.0].iter().all(|&lon| clip::contains(window.rect(), window.place([lon, -16.5]))));
    }

    #[test]
    fn a_track_across_the_antimeridian_is_not_drawn_across_the_map() {
        let pieces = vec![vec![[-180.0, 5.0], [-170.0, 10.0]], vec![[170.0, 0.0], [180.0, 5.0]]];
        assert_eq!(Window::WORLD.paths([vec![[170.0, 0.0], [-170.0, 10.0]]]), Mark::Lines(pieces));
    }
}

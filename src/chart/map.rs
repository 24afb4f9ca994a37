//! Maps in latitude and longitude, with coastlines and borders.

use super::{Axis, Chart, Ink, Layer, Mark, Xy, axis::Scale, clip};
use crate::{
    astro::earth::Place,
    atlas::{self, wrapped},
    numeric::range,
};

/// A place as a map's x and y.
pub fn xy(place: &Place) -> Xy {
    [place.lon.to_degrees(), place.lat.to_degrees()]
}

/// The part of the world that a map shows. East may be past 180°.
#[derive(Clone, Copy, Debug)]
pub struct Window(clip::Rect);

impl Window {
    pub const WORLD: Self = Self([[-180.0, -90.0], [180.0, 90.0]]);

    /// A window round some points, at least `least_deg` high, about `aspect` times as wide as it
    /// is high, and true to scale at its middle latitude.
    pub fn around(points: &[Xy], least_deg: f64, aspect: f64) -> Self {
        let mut lons: Vec<f64> = points.iter().map(|point| wrapped(point[0])).collect();
        lons.sort_by(f64::total_cmp);
        lons.extend(lons.first().map(|first| first + 360.0));
        // The map's seam goes in the widest stretch of longitude that holds no point.
        let Some(gap) = lons.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0]))) else {
            return Self::WORLD;
        };
        let (west, width) = (gap[1], 360.0 - (gap[1] - gap[0]));
        let [south, north] = range(points.iter().map(|point| point[1]));
        let shrink = (0.5 * (south + north)).to_radians().cos().max(0.2);
        let height = 1.2 * (north - south).max(width * shrink / aspect).max(least_deg);
        if height * aspect / shrink > 300.0 || height > 150.0 {
            return Self::WORLD;
        }
        Self::centred([wrapped(west + 0.5 * width), 0.5 * (south + north)], height, aspect)
    }

    /// A window of this height about a middle.
    pub fn centred([lon, lat]: Xy, height: f64, aspect: f64) -> Self {
        let lat = lat.clamp(0.5 * height - 90.0, 90.0 - 0.5 * height);
        let half = (0.5 * height * aspect / lat.to_radians().cos().max(0.2)).min(180.0);
        Self([[lon - half, lat - 0.5 * height], [lon + half, lat + 0.5 * height]])
    }

    /// An empty map of this window.
    pub fn chart(self, id: &str, title: impl Into<String>) -> Chart {
        let [[west, south], [east, north]] = self.0;
        let x = Axis { scale: Scale::Longitude, ..Axis::linear("Longitude", "°") }.range(west, east);
        let y = Axis { scale: Scale::Latitude, ..Axis::linear("Latitude", "°") }.range(south, north);
        let shrink = (0.5 * (south + north)).to_radians().cos().max(0.2);
        Chart { aspect: Some((east - west) * shrink / (north - south)), ..Chart::new(id, title, x, y) }
    }

    /// The same point, moved by whole turns to lie nearest the window's middle.
    pub fn place(self, [lon, lat]: Xy) -> Xy {
        let middle = 0.5 * (self.0[0][0] + self.0[1][0]);
        [middle + wrapped(lon - middle), lat]
    }

    fn copies(self, path: Vec<Xy>) -> impl Iterator<Item = Vec<Xy>> {
        let [least, most] = range(path.iter().map(|point| point[0]));
        let turns = ((self.0[0][0] - most) / 360.0).ceil() as i32..=((self.0[1][0] - least) / 360.0).floor() as i32;
        turns.map(move |turn| path.iter().map(|point| [point[0] + 360.0 * f64::from(turn), point[1]]).collect())
    }

    /// What the window shows of some paths, which may cross the antimeridian.
    pub fn paths(self, paths: impl IntoIterator<Item = Vec<Xy>>) -> Mark {
        let copies = paths.into_iter().flat_map(|path| self.copies(atlas::unwrapped(path)));
        Mark::Lines(copies.flat_map(|path| clip::path(&path, self.0)).collect())
    }

    /// The same, with each path's end joined to its start.
    pub fn loops(self, rings: impl IntoIterator<Item = Vec<Xy>>) -> Mark {
        self.paths(rings.into_iter().map(|ring| [&ring[..], &ring[..ring.len().min(1)]].concat()))
    }

    /// What the window shows of some closed rings, which may circle a pole.
    pub fn rings(self, rings: impl IntoIterator<Item = Vec<Xy>>) -> Mark {
        let copies = rings.into_iter().flat_map(|ring| self.copies(atlas::plane_ring(ring)));
        Mark::Fill(copies.map(|ring| clip::polygon(ring, self.0)).filter(|ring| ring.len() > 2).collect())
    }

    /// Borders and coastlines, as fine as the window needs.
    pub fn outlines(self) -> [Layer; 2] {
        let grain = (self.0[1][1] - self.0[0][1]) / 250.0;
        let thinned = |line: &[Xy]| {
            let mut kept = line.to_vec();
            kept.dedup_by(|next, last| (next[0] - last[0]).abs() + (next[1] - last[1]).abs() < grain);
            (kept.len() > 1).then(|| [&kept, &line[line.len() - 1..]].concat())
        };
        let level = |line: &&[Xy]| {
            let [south, north] = range(line.iter().map(|point| point[1]));
            south <= self.0[1][1] && north >= self.0[0][1]
        };
        let layer = |borders, ink| {
            Layer::new("", ink, self.paths(atlas::lines(borders).filter(level).filter_map(thinned))).sized(0.7).guide()
        };
        [layer(true, Ink::Faint), layer(false, Ink::Muted)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_round_the_antimeridian_stays_small() {
        let window = Window::around(&[[179.0, -17.0], [-179.0, -16.0]], 1.0, 1.5);
        let [[west, _], [east, _]] = window.0;
        assert!(east - west < 4.0);
        assert!([179.0, -179.0].iter().all(|&lon| clip::contains(window.0, window.place([lon, -16.5]))));
    }

    #[test]
    fn a_track_across_the_antimeridian_is_not_drawn_across_the_map() {
        let pieces = vec![vec![[-180.0, 5.0], [-170.0, 10.0]], vec![[170.0, 0.0], [180.0, 5.0]]];
        assert_eq!(Window::WORLD.paths([vec![[170.0, 0.0], [-170.0, 10.0]]]), Mark::Lines(pieces));
    }
}

//! The separate pieces of an outline, and points for those that are too small for its grid.

use super::{
    area::Target,
    grid::{AUTHALIC_RADIUS_KM, Outline, authalic, chords},
};
use crate::{
    atlas::{self, LonLat},
    numeric::range,
};

/// The least weight of a part, in cells, so that one of no area still counts as a point.
const LEAST_WEIGHT: f64 = 1e-9;

/// An outer ring and its holes.
pub struct Part {
    outline: Outline,
    /// Its southern and northern end, °.
    latitudes: [f64; 2],
}

impl Part {
    pub fn new(rings: Vec<Vec<LonLat>>) -> Self {
        let outline = Outline::new([rings]);
        let latitudes = range(outline.rings().flatten().map(|[_, lat]| *lat));
        Self { outline, latitudes }
    }

    fn area_km2(&self) -> f64 {
        let mut rings = self.outline.rings().map(ring_area_km2);
        rings.next().unwrap_or(0.0) - rings.sum::<f64>()
    }

    /// Whether it holds any of these points, which are in order of latitude.
    fn holds_any(&self, points: &[&Target]) -> bool {
        let [south, north] = self.latitudes;
        let first = points.partition_point(|point| point.lat_deg < south);
        let last = points.partition_point(|point| point.lat_deg <= north);
        points[first..last].chunk_by(|a, b| a.lat_deg == b.lat_deg).any(|row| {
            let spans = self.outline.spans(row[0].lat_deg);
            row.iter().any(|point| spans.iter().any(|&[west, east]| (west..=east).contains(&point.lon_deg)))
        })
    }
}

/// The area inside a closed plane ring, by trapezoids on the equal-area cylinder.
fn ring_area_km2(ring: &[LonLat]) -> f64 {
    let trapezoid = |edge: &[LonLat]| {
        let [[lon0, lat0], [lon1, lat1]] = [edge[0], edge[1]];
        (lon1 - lon0).to_radians() * 0.5 * (authalic(lat0).sin() + authalic(lat1).sin())
    };
    ring.windows(2).map(trapezoid).sum::<f64>().abs() * AUTHALIC_RADIUS_KM.powi(2)
}

/// The parts of a country, whose rings come in one list. A ring inside an odd number of others is a
/// hole. Holes are left out here, since a piece of land that has one is too large to be missed.
pub fn of_rings(rings: Vec<Vec<LonLat>>) -> Vec<Part> {
    let rings: Vec<Vec<LonLat>> = rings.into_iter().map(atlas::plane_ring).collect();
    let is_hole = |own: usize| {
        let [lon, lat] = rings[own][0];
        let is_round_it = |&other: &usize| {
            other != own && chords(&rings[other], lat).iter().any(|&[west, east]| west < lon && lon < east)
        };
        (0..rings.len()).filter(is_round_it).count() % 2 == 1
    };
    (0..rings.len()).filter(|&index| !is_hole(index)).map(|index| Part::new(vec![rings[index].clone()])).collect()
}

/// A point inside each part that holds none of `targets`. Its weight is the part's area, in cells of the grid.
pub fn missed(parts: &[Part], targets: &[Target], spacing_km: f64) -> Vec<Target> {
    let mut points: Vec<&Target> = targets.iter().collect();
    points.sort_unstable_by(|a, b| a.lat_deg.total_cmp(&b.lat_deg));
    let stand_in = |part: &Part| {
        let weight = (part.area_km2() / spacing_km.powi(2)).max(LEAST_WEIGHT);
        Target { weight, ..part.outline.lone_point() }
    };
    parts.iter().filter(|part| !part.holds_any(&points)).map(stand_in).collect()
}

//! Outlines of countries and polygons, and the points of the global grid that lie inside them.
//!
//! An edge is straight in longitude and latitude, and all angles are in degrees.

use super::{
    grid::{GLOBE, Row},
    point::AreaPoint,
};
use crate::{
    atlas::{self, LonLat, wrapped},
    numeric::range,
};

/// The maximum number of rings that [`Outline::lone_point`] tries, since each try scans the whole outline.
const MAX_RINGS_TRIED: usize = 200;

/// The `[west, east]` pieces of a parallel that lie inside a closed plane ring.
pub fn chords(ring: &[LonLat], lat: f64) -> Vec<[f64; 2]> {
    let mut crossings = Vec::new();
    for edge in ring.windows(2) {
        let [lon0, lat0] = edge[0];
        let [lon1, lat1] = edge[1];
        if (lat0 > lat) != (lat1 > lat) {
            crossings.push(lon0 + (lat - lat0) / (lat1 - lat0) * (lon1 - lon0));
        }
    }
    paired(crossings)
}

/// Pairs a parallel's crossings into chords by the even-odd rule: in order of longitude, they enter and leave by turns.
fn paired(mut crossings: Vec<f64>) -> Vec<[f64; 2]> {
    crossings.sort_by(f64::total_cmp);
    let (pairs, _) = crossings.as_chunks();
    pairs.to_vec()
}

/// A closed plane polygon, with its minimum and maximum latitude.
struct Ring {
    corners: Vec<LonLat>,
    south: f64,
    north: f64,
}

impl Ring {
    fn new(corners: Vec<LonLat>) -> Self {
        let corners = atlas::plane_ring(corners);
        let [south, north] = range(corners.iter().map(|&[_, lat]| lat));
        Self { corners, south, north }
    }
}

/// The pieces of a parallel inside one part, cut at the antimeridian.
fn part_chords(rings: &[Ring], lat: f64) -> Vec<[f64; 2]> {
    let mut crossings = Vec::new();
    for ring in rings.iter().filter(|ring| (ring.south..=ring.north).contains(&lat)) {
        for [west, east] in chords(&ring.corners, lat) {
            let width = (east - west).min(360.0);
            let west = wrapped(west);
            let east = west + width;
            if east > 180.0 {
                crossings.extend([west, 180.0, -180.0, east - 360.0]);
            } else {
                crossings.extend([west, east]);
            }
        }
    }
    paired(crossings)
}

/// An outline made of parts, which may overlap. A point is in a part if it is inside an odd number of
/// that part's rings.
pub struct Outline {
    parts: Vec<Vec<Ring>>,
}

impl Outline {
    pub fn new(parts: impl IntoIterator<Item = Vec<Vec<LonLat>>>) -> Self {
        let part = |rings: Vec<Vec<LonLat>>| rings.into_iter().map(Ring::new).collect();
        Self { parts: parts.into_iter().map(part).collect() }
    }

    /// Returns every ring of every part, as a closed plane polygon.
    pub fn rings(&self) -> impl Iterator<Item = &[LonLat]> {
        self.parts.iter().flatten().map(|ring| ring.corners.as_slice())
    }

    /// The separate `[west, east]` pieces of a parallel inside the outline, within −180° to 180°, in order.
    pub fn chords(&self, lat: f64) -> Vec<[f64; 2]> {
        let mut of_parts: Vec<[f64; 2]> = self.parts.iter().flat_map(|rings| part_chords(rings, lat)).collect();
        of_parts.sort_by(|[a, _], [b, _]| a.total_cmp(b));

        let mut merged: Vec<[f64; 2]> = Vec::new();
        for [west, east] in of_parts {
            match merged.last_mut() {
                Some([_, last_east]) if west <= *last_east => *last_east = last_east.max(east),
                _ => merged.push([west, east]),
            }
        }
        merged
    }

    /// Returns the points of the global grid that lie inside the outline.
    pub fn grid(&self, spacing_km: f64) -> impl Iterator<Item = AreaPoint> {
        GLOBE.rows(spacing_km).flat_map(|row| self.row_inside(row))
    }

    fn row_inside(&self, row: Row) -> impl Iterator<Item = AreaPoint> {
        let cells = row.cells as f64;
        let first_cell_from = move |lon: f64| ((lon + 180.0) / 360.0 * cells - 0.5).ceil() as i64;

        let chords = self.chords(row.lat);
        let inside = chords.into_iter().flat_map(move |[west, east]| first_cell_from(west)..first_cell_from(east));
        inside.map(move |cell| GLOBE.target(&row, cell))
    }

    /// Returns one point well inside an outline that the grid misses. The point is the middle of the longest chord at
    /// any ring's middle latitude. If there is no such chord, it is the outline's first corner.
    pub fn lone_point(&self) -> AreaPoint {
        let mut point = self.rings().next().and_then(|ring| ring.first().copied()).unwrap_or_default();
        let mut longest = 0.0;

        for ring in self.parts.iter().flatten().take(MAX_RINGS_TRIED) {
            let lat = 0.5 * (ring.south + ring.north);
            for [west, east] in self.chords(lat) {
                if east - west > longest {
                    longest = east - west;
                    point = [0.5 * (west + east), lat];
                }
            }
        }

        let [lon, lat] = point;
        AreaPoint::at([wrapped(lon), lat])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn country(code: &str) -> Outline {
        Outline::new([atlas::find(code).unwrap().rings()])
    }

    /// Areas from the CIA World Factbook; Antarctica's leaves out its ice shelves.
    #[test]
    fn countries_with_holes_poles_and_the_antimeridian_have_their_areas() {
        for (code, km2) in
            [("PRK", 120_538.0), ("ZAF", 1_219_090.0), ("RUS", 17_098_242.0), ("FJI", 18_274.0), ("ATA", 12.3e6)]
        {
            let spacing = (km2 / 4000.0_f64).sqrt();
            let share = country(code).grid(spacing).count() as f64 / 4000.0;
            assert!((share - 1.0).abs() < 0.03, "{code}: {share}");
        }

        let in_lesotho = |t: &AreaPoint| (t.site.lat_deg + 29.5).hypot(t.site.lon_deg - 28.3) < 0.4;
        assert!(!country("ZAF").grid(20.0).any(|target| in_lesotho(&target)));
        assert!(country("RUS").grid(100.0).any(|target| target.site.lon_deg < -172.0));
    }

    #[test]
    fn a_tiny_country_gets_a_point_in_the_right_place() {
        for (code, lat, lon) in [("VAT", 41.90, 12.45), ("SGP", 1.35, 103.82)] {
            let point = country(code).lone_point();
            assert!((point.site.lat_deg - lat).hypot(point.site.lon_deg - lon) < 0.06, "{code}: {point:?}");
        }
    }

    #[test]
    fn an_outline_may_wind_either_way_be_split_overlap_or_circle_a_pole() {
        let points = |parts: &[&[&[LonLat]]]| {
            let outline = Outline::new(parts.iter().map(|rings| rings.iter().map(|ring| ring.to_vec()).collect()));
            outline.grid(100.0).map(|target| (target.site.lat_deg, target.site.lon_deg)).collect::<Vec<_>>()
        };
        let square = |west: f64, east: f64| [[west, 0.0], [east, 0.0], [east, 10.0], [west, 10.0]];

        let whole = points(&[&[&square(170.0, -170.0)]]);
        assert!((whole.len() as f64 / 245.0 - 1.0).abs() < 0.03, "{}", whole.len());
        assert_eq!(points(&[&[&square(190.0, 170.0)]]), whole);
        assert_eq!(points(&[&[&square(170.0, 180.0)], &[&square(-180.0, -170.0)]]), whole);
        assert_eq!(points(&[&[&square(170.0, -175.0)], &[&square(175.0, -170.0)]]), whole);

        let holed = points(&[&[&square(170.0, -170.0), &square(175.0, -175.0)]]);
        let hole = points(&[&[&square(175.0, -175.0)]]);
        let around_hole: Vec<_> = whole.iter().copied().filter(|point| !hole.contains(point)).collect();
        assert_eq!(holed, around_hole);

        let cap = points(&[&[&[[0.0, -80.0], [120.0, -80.0], [-120.0, -80.0]]]]);
        assert!(cap.len() > 350 && cap.iter().all(|&(lat, _)| lat < -80.0));
        assert_eq!(points(&[&[&[[-180.0, -90.0], [180.0, -90.0], [180.0, -80.0], [-180.0, -80.0]]]]), cap);
    }
}

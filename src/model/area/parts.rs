//! The separate parts of an outline, and extra points for the parts that the grid misses.

use super::{
    grid::{AUTHALIC_RADIUS_KM, authalic},
    outline::{Outline, chords},
    point::AreaPoint,
};
use crate::{
    atlas::{self, Country, LonLat},
    format::number::decimals,
    numeric::range,
};

/// The minimum weight of a part, in grid cells, so that a part with zero area still counts as a point.
const MIN_WEIGHT: f64 = 1e-9;

/// An outer ring and its holes.
pub struct Part {
    outline: Outline,
    /// The part's minimum and maximum latitude, °.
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

    /// Returns whether the part contains any of `points`, which must be sorted by latitude.
    fn holds_any(&self, points: &[&AreaPoint]) -> bool {
        let [south, north] = self.latitudes;
        let first = points.partition_point(|point| point.site.lat_deg < south);
        let last = points.partition_point(|point| point.site.lat_deg <= north);

        for row in points[first..last].chunk_by(|a, b| a.site.lat_deg == b.site.lat_deg) {
            let chords = self.outline.chords(row[0].site.lat_deg);
            let is_inside = |lon: f64| chords.iter().any(|&[west, east]| (west..=east).contains(&lon));
            if row.iter().any(|point| is_inside(point.site.lon_deg)) {
                return true;
            }
        }
        false
    }
}

/// The area inside a closed plane ring, by trapezoids on the equal-area cylinder.
fn ring_area_km2(ring: &[LonLat]) -> f64 {
    let trapezoid = |edge: &[LonLat]| {
        let [lon0, lat0] = edge[0];
        let [lon1, lat1] = edge[1];
        (lon1 - lon0).to_radians() * 0.5 * (authalic(lat0).sin() + authalic(lat1).sin())
    };
    ring.windows(2).map(trapezoid).sum::<f64>().abs() * AUTHALIC_RADIUS_KM.powi(2)
}

/// Splits a country's single list of rings into parts. A ring inside an odd number of others is a hole. Holes are left
/// out here, since a piece of land that has one is too large for the grid to miss.
pub fn of_rings(rings: Vec<Vec<LonLat>>) -> Vec<Part> {
    let rings: Vec<Vec<LonLat>> = rings.into_iter().map(atlas::plane_ring).collect();
    let outer = (0..rings.len()).filter(|&index| !is_hole(&rings, index));
    outer.map(|index| Part::new(vec![rings[index].clone()])).collect()
}

/// Returns a country's border as the parts of a polygon: each is an outer ring followed by its holes.
pub fn outline_of(country: Country) -> Vec<Vec<Vec<LonLat>>> {
    /// Four decimals of a degree are about 10 m.
    const DECIMALS: i32 = 4;

    let rings = country.rings();
    let flat: Vec<Vec<LonLat>> = rings.iter().cloned().map(atlas::plane_ring).collect();
    let (holes, outer): (Vec<usize>, Vec<usize>) = (0..rings.len()).partition(|&index| is_hole(&flat, index));

    let ring =
        |index: usize| rings[index].iter().map(|corner| corner.map(|degrees| decimals(degrees, DECIMALS))).collect();
    let part = |&own: &usize| {
        let own_holes = holes.iter().copied().filter(|&hole| encloses(&flat[own], flat[hole][0]));
        [own].into_iter().chain(own_holes).map(ring).collect()
    };
    outer.iter().map(part).collect()
}

fn encloses(ring: &[LonLat], [lon, lat]: LonLat) -> bool {
    chords(ring, lat).iter().any(|&[west, east]| west < lon && lon < east)
}

fn is_hole(rings: &[Vec<LonLat>], own: usize) -> bool {
    let enclosing = (0..rings.len()).filter(|&other| other != own && encloses(&rings[other], rings[own][0]));
    enclosing.count() % 2 == 1
}

/// Returns a point inside each part that contains none of `targets`. The point's weight is the part's
/// area, in grid cells.
pub fn missed(parts: &[Part], targets: &[AreaPoint], spacing_km: f64) -> Vec<AreaPoint> {
    let mut points: Vec<&AreaPoint> = targets.iter().collect();
    points.sort_unstable_by(|a, b| a.site.lat_deg.total_cmp(&b.site.lat_deg));

    let stand_in = |part: &Part| {
        let weight = (part.area_km2() / spacing_km.powi(2)).max(MIN_WEIGHT);
        AreaPoint { weight, ..part.outline.lone_point() }
    };
    parts.iter().filter(|part| !part.holds_any(&points)).map(stand_in).collect()
}

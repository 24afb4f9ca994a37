//! Equal-area grids over boxes and outlines.
//!
//! Rows are about one spacing high. Each holds a whole number of cells, and its edges are then
//! moved so that all cells have exactly the same area on the ellipsoid.

use super::area::Target;
use crate::{
    astro::earth::ECCENTRICITY_SQUARED as E2,
    atlas::{self, LonLat, wrapped},
    numeric::range,
};

/// The radius of the sphere with the ellipsoid's area, km.
pub const AUTHALIC_RADIUS_KM: f64 = 6_371.007_2;
/// Geodetic less authalic latitude is this times the sine of twice the latitude, to 20 m.
const AUTHALIC_SHIFT: f64 = E2 / 3.0 + 31.0 * E2 * E2 / 180.0;

fn geodetic_deg(sin_authalic: f64) -> f64 {
    let authalic = sin_authalic.clamp(-1.0, 1.0).asin();
    (authalic + AUTHALIC_SHIFT * (2.0 * authalic).sin()).to_degrees()
}

/// The latitude, rad, on the sphere of equal area.
pub fn authalic(geodetic_deg: f64) -> f64 {
    let lat = geodetic_deg.to_radians();
    (0..4).fold(lat, |guess, _| lat - AUTHALIC_SHIFT * (2.0 * guess).sin())
}

/// A box of latitude and longitude, in degrees.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub south: f64,
    pub north: f64,
    pub west: f64,
    pub width: f64,
}

pub const GLOBE: Bounds = Bounds { south: -90.0, north: 90.0, west: -180.0, width: 360.0 };

struct Row {
    lat: f64,
    edges: [f64; 2],
    cells: i64,
}

impl Bounds {
    fn rows(self, spacing_km: f64) -> impl Iterator<Item = Row> {
        let (south, north, spacing) = (authalic(self.south), authalic(self.north), spacing_km / AUTHALIC_RADIUS_KM);
        let height = north.sin() - south.sin();
        let total = (self.width.to_radians() * height / (spacing * spacing)).round();
        // A box thinner than the spacing is still sampled along its length.
        let rows = ((north - south) / spacing).round().max(1.0);
        let total = total.max(rows).max((self.width.to_radians() * (0.5 * (south + north)).cos() / spacing).floor());
        let below =
            move |row: f64| (total * ((south + (north - south) * row / rows).sin() - south.sin()) / height).round();
        let lat = move |cells: f64| geodetic_deg(south.sin() + height * cells / total);
        let row = move |row: u32| {
            let (before, after) = (below(row.into()), below(f64::from(row) + 1.0));
            Row { lat: lat(0.5 * (before + after)), edges: [lat(before), lat(after)], cells: (after - before) as i64 }
        };
        (0..rows as u32).map(row).filter(|row| row.cells > 0)
    }

    fn target(self, row: &Row, cell: i64) -> Target {
        let step = self.width / row.cells as f64;
        let lon = wrapped(self.west + (cell as f64 + 0.5) * step);
        Target { cell: Some((row.edges, step)), ..Target::at([lon, row.lat]) }
    }

    /// Its edge, as a closed plane ring.
    pub fn ring(self) -> [LonLat; 5] {
        let Self { south, north, west, width } = self;
        let east = west + width;
        [[west, south], [east, south], [east, north], [west, north], [west, south]]
    }

    /// The centres of the box's cells, row by row from the south-west.
    pub fn grid(self, spacing_km: f64) -> impl Iterator<Item = Target> {
        self.rows(spacing_km).flat_map(move |row| (0..row.cells).map(move |cell| self.target(&row, cell)))
    }
}

/// The stretches of a parallel that lie inside a closed plane ring.
pub fn chords(ring: &[LonLat], lat: f64) -> Vec<[f64; 2]> {
    let crossing = |edge: &[LonLat]| {
        let ([x0, y0], [x1, y1]) = (edge[0], edge[1]);
        ((y0 > lat) != (y1 > lat)).then(|| x0 + (lat - y0) / (y1 - y0) * (x1 - x0))
    };
    let mut crossings: Vec<f64> = ring.windows(2).filter_map(crossing).collect();
    crossings.sort_by(f64::total_cmp);
    crossings.as_chunks().0.to_vec()
}

/// A ring as a plane polygon, with its least and greatest latitude.
type Ring = (Vec<LonLat>, [f64; 2]);

/// Parts that may overlap. A point is in a part if it is inside an odd number of that part's rings.
pub struct Outline(Vec<Vec<Ring>>);

impl Outline {
    pub fn new(parts: impl IntoIterator<Item = Vec<Vec<LonLat>>>) -> Self {
        let with_latitudes = |ring: Vec<LonLat>| {
            let latitudes = range(ring.iter().map(|point| point[1]));
            (ring, latitudes)
        };
        Self(
            parts
                .into_iter()
                .map(|rings| rings.into_iter().map(atlas::plane_ring).map(with_latitudes).collect())
                .collect(),
        )
    }

    /// Every ring, closed and in the plane.
    pub fn rings(&self) -> impl Iterator<Item = &[LonLat]> {
        self.0.iter().flatten().map(|(ring, _)| ring.as_slice())
    }

    /// The stretches of a parallel inside the outline, within −180° to 180°, in order.
    pub fn spans(&self, lat: f64) -> Vec<[f64; 2]> {
        let mut spans: Vec<[f64; 2]> = Vec::new();
        for part in &self.0 {
            let mut ends = Vec::new();
            for [west, east] in part
                .iter()
                .filter(|(_, [south, north])| (*south..=*north).contains(&lat))
                .flat_map(|(ring, _)| chords(ring, lat))
            {
                let (west, east) = (wrapped(west), wrapped(west) + (east - west).min(360.0));
                if east > 180.0 { ends.extend([west, 180.0, -180.0, east - 360.0]) } else { ends.extend([west, east]) }
            }
            ends.sort_by(f64::total_cmp);
            spans.extend(ends.as_chunks().0);
        }
        spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
        spans.dedup_by(|next, last| {
            last[1] = if next[0] <= last[1] { last[1].max(next[1]) } else { last[1] };
            next[0] <= last[1]
        });
        spans
    }

    /// The points of the global grid that lie inside.
    pub fn grid(&self, spacing_km: f64) -> impl Iterator<Item = Target> {
        GLOBE.rows(spacing_km).flat_map(|row| {
            let cells = row.cells as f64;
            let first_from = move |lon: f64| ((lon + 180.0) / 360.0 * cells - 0.5).ceil() as i64;
            let inside =
                self.spans(row.lat).into_iter().flat_map(move |[west, east]| first_from(west)..first_from(east));
            inside.map(move |cell| GLOBE.target(&row, cell))
        })
    }

    /// One point well inside, for an outline that the grid misses: the middle of the longest
    /// stretch that halves a ring's height.
    pub fn lone_point(&self) -> Target {
        let mut best =
            (0.0, self.0.iter().flatten().next().and_then(|(ring, _)| ring.first().copied()).unwrap_or_default());
        for lat in self.0.iter().flatten().take(200).map(|(_, [south, north])| 0.5 * (south + north)) {
            for [west, east] in self.spans(lat) {
                if east - west > best.0 {
                    best = (east - west, [0.5 * (west + east), lat]);
                }
            }
        }
        Target::at([wrapped(best.1[0]), best.1[1]])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn country(code: &str) -> Outline {
        Outline::new([atlas::find(code).unwrap().rings()])
    }

    /// The ellipsoid's area between two parallels, over one degree of longitude, by quadrature.
    fn strip_km2([south, north]: [f64; 2]) -> f64 {
        let step = (north - south).to_radians() / 200.0;
        let element = |lat: f64| 6378.137_f64.powi(2) * (1.0 - E2) * lat.cos() / (1.0 - E2 * lat.sin().powi(2)).powi(2);
        (0..200).map(|i| element(south.to_radians() + (f64::from(i) + 0.5) * step) * step).sum::<f64>().to_radians()
    }

    #[test]
    fn every_cell_of_the_globe_has_the_same_area_up_to_the_poles() {
        let cells: Vec<_> = GLOBE.grid(500.0).filter_map(|target| target.cell).collect();
        assert_eq!(cells.len(), 2040);
        assert_eq!((cells[0].0[0].round(), cells[2039].0[1].round()), (-90.0, 90.0));
        for (edges, width) in cells {
            assert!((strip_km2(edges) * width / 250_032.0 - 1.0).abs() < 1e-4);
        }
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
        let in_lesotho = |t: &Target| (t.lat_deg + 29.5).hypot(t.lon_deg - 28.3) < 0.4;
        assert!(!country("ZAF").grid(20.0).any(|target| in_lesotho(&target)));
        assert!(country("RUS").grid(100.0).any(|target| target.lon_deg < -172.0));
    }

    #[test]
    fn a_tiny_country_gets_a_point_in_the_right_place() {
        for (code, lat, lon) in [("VAT", 41.90, 12.45), ("SGP", 1.35, 103.82)] {
            let point = country(code).lone_point();
            assert!((point.lat_deg - lat).hypot(point.lon_deg - lon) < 0.06, "{code}: {point:?}");
        }
    }

    #[test]
    fn an_outline_may_wind_either_way_be_split_overlap_or_circle_a_pole() {
        let points = |parts: &[&[&[LonLat]]]| {
            let outline = Outline::new(parts.iter().map(|rings| rings.iter().map(|ring| ring.to_vec()).collect()));
            outline.grid(100.0).map(|target| (target.lat_deg, target.lon_deg)).collect::<Vec<_>>()
        };
        let square = |west: f64, east: f64| [[west, 0.0], [east, 0.0], [east, 10.0], [west, 10.0]];
        let whole = points(&[&[&square(170.0, -170.0)]]);
        assert!((whole.len() as f64 / 245.0 - 1.0).abs() < 0.03, "{}", whole.len());
        assert_eq!(points(&[&[&square(190.0, 170.0)]]), whole);
        assert_eq!(points(&[&[&square(170.0, 180.0)], &[&square(-180.0, -170.0)]]), whole);
        assert_eq!(points(&[&[&square(170.0, -175.0)], &[&square(175.0, -170.0)]]), whole);
        let holed = points(&[&[&square(170.0, -170.0), &square(175.0, -175.0)]]);
        let hole = points(&[&[&square(175.0, -175.0)]]);
        assert_eq!(holed, Vec::from_iter(whole.iter().copied().filter(|point| !hole.contains(point))));

        let cap = points(&[&[&[[0.0, -80.0], [120.0, -80.0], [-120.0, -80.0]]]]);
        assert!(cap.len() > 350 && cap.iter().all(|point| point.0 < -80.0));
        assert_eq!(points(&[&[&[[-180.0, -90.0], [180.0, -90.0], [180.0, -80.0], [-180.0, -80.0]]]]), cap);
    }

    #[test]
    fn a_box_may_cross_the_antimeridian_or_be_tiny() {
        let lons: Vec<f64> =
            Bounds { south: 0.0, north: 1.0, west: 179.0, width: 2.0 }.grid(111.0).map(|t| t.lon_deg).collect();
        assert_eq!(lons, [179.5, -179.5]);
        assert_eq!(Bounds { south: 10.0, north: 10.01, west: 0.0, width: 0.01 }.grid(500.0).count(), 1);
    }
}

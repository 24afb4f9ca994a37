//! Equal-area grids over boxes of latitude and longitude.
//!
//! Rows are about one spacing high. Each holds a whole number of cells, and its edges are then
//! moved so that all cells have exactly the same area on the ellipsoid. The work is done on the authalic
//! sphere, where area is proportional to longitude times the sine of latitude. The layout is our own.

use super::point::{AreaPoint, GridCell};
use crate::{
    astro::earth::ECCENTRICITY_SQUARED as E2,
    atlas::{LonLat, wrapped},
};

/// The radius of the sphere with the ellipsoid's area, km.
pub const AUTHALIC_RADIUS_KM: f64 = 6_371.007_2;
/// The geodetic latitude exceeds the authalic latitude by this angle, rad, times the sine of twice the latitude. The
/// formula is good to 20 m.
const AUTHALIC_SHIFT: f64 = E2 / 3.0 + 31.0 * E2 * E2 / 180.0;

/// Returns the geodetic latitude for a given sine of the authalic latitude.
fn geodetic_deg(sin_authalic: f64) -> f64 {
    let authalic = sin_authalic.clamp(-1.0, 1.0).asin();
    (authalic + AUTHALIC_SHIFT * (2.0 * authalic).sin()).to_degrees()
}

/// The authalic latitude, rad, by fixed-point iteration.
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

/// A row of equal cells. Its latitudes are geodetic, °.
pub struct Row {
    /// The latitude that divides the row into two equal areas.
    pub lat: f64,
    /// The latitudes of the row's southern and northern edges.
    edges: [f64; 2],
    pub cells: i64,
}

impl Bounds {
    /// Returns the rows of the box's grid, from south to north.
    pub fn rows(self, spacing_km: f64) -> impl Iterator<Item = Row> {
        let south = authalic(self.south);
        let north = authalic(self.north);
        let width = self.width.to_radians();
        let spacing = spacing_km / AUTHALIC_RADIUS_KM;
        let sine_height = north.sin() - south.sin();

        // A box thinner than the spacing is still sampled along its length.
        let rows = ((north - south) / spacing).round().max(1.0);
        let columns = (width * (0.5 * (south + north)).cos() / spacing).floor();
        let cells_by_area = (width * sine_height / (spacing * spacing)).round();
        let total = cells_by_area.max(rows).max(columns);

        // `cells_below` gives the whole number of cells south of an evenly spaced row edge. `lat` gives the latitude
        // that has a given number of cells south of it.
        let cells_below = move |row: f64| {
            (total * ((south + (north - south) * row / rows).sin() - south.sin()) / sine_height).round()
        };
        let lat = move |cells: f64| geodetic_deg(south.sin() + sine_height * cells / total);

        let row = move |index: u32| {
            let before = cells_below(f64::from(index));
            let after = cells_below(f64::from(index) + 1.0);
            Row { lat: lat(0.5 * (before + after)), edges: [lat(before), lat(after)], cells: (after - before) as i64 }
        };
        (0..rows as u32).map(row).filter(|row| row.cells > 0)
    }

    /// Returns the point at the centre of one cell of a row. `cell` counts from 0 in the west.
    pub fn target(self, row: &Row, cell: i64) -> AreaPoint {
        let cell_width = self.width / row.cells as f64;
        let lon = wrapped(self.west + (cell as f64 + 0.5) * cell_width);
        AreaPoint {
            cell: Some(GridCell { latitudes_deg: row.edges, width_deg: cell_width }),
            ..AreaPoint::at([lon, row.lat])
        }
    }

    /// Returns the box's outline, as a closed plane ring.
    pub fn ring(self) -> [LonLat; 5] {
        let Self { south, north, west, width } = self;
        let east = west + width;
        [[west, south], [east, south], [east, north], [west, north], [west, south]]
    }

    /// The centres of the box's cells, row by row from the south-west.
    pub fn grid(self, spacing_km: f64) -> impl Iterator<Item = AreaPoint> {
        self.rows(spacing_km).flat_map(move |row| (0..row.cells).map(move |cell| self.target(&row, cell)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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

        let [south, _] = cells[0].latitudes_deg;
        let [_, north] = cells[2039].latitudes_deg;
        assert_eq!((south.round(), north.round()), (-90.0, 90.0));

        for GridCell { latitudes_deg, width_deg } in cells {
            assert!((strip_km2(latitudes_deg) * width_deg / 250_032.0 - 1.0).abs() < 1e-4);
        }
    }

    #[test]
    fn a_box_may_cross_the_antimeridian_or_be_tiny() {
        let lons: Vec<f64> =
            Bounds { south: 0.0, north: 1.0, west: 179.0, width: 2.0 }.grid(111.0).map(|t| t.site.lon_deg).collect();
        assert_eq!(lons, [179.5, -179.5]);
        assert_eq!(Bounds { south: 10.0, north: 10.01, west: 0.0, width: 0.01 }.grid(500.0).count(), 1);
    }
}

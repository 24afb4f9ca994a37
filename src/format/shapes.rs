//! Outlines and points, from any of the formats that hold geometry.

pub mod attributes;
pub mod bounding_box;
mod crs;
pub mod edges;
pub mod geojson;
pub mod kml;
pub mod shapefile;
#[cfg(test)]
pub mod tests;
pub mod wkt;

use super::{
    number,
    places::{self, grid::Grid},
    text,
};
use crate::atlas::LonLat;

/// An outer ring, then its holes. Rings may wind either way, and need not be closed.
pub type Polygon = Vec<Vec<LonLat>>;

/// Keys and texts that describe a feature.
pub type Properties = Vec<(String, String)>;

#[derive(Debug, PartialEq)]
pub struct Point {
    pub at: LonLat,
    pub height_m: Option<f64>,
    pub properties: Properties,
}

#[derive(Debug, Default, PartialEq)]
pub struct Shapes {
    /// The first name of an outline.
    pub name: String,
    pub polygons: Vec<Polygon>,
    pub points: Vec<Point>,
    closed_lines: Vec<Vec<LonLat>>,
    open_lines: usize,
    /// How many geometries have no coordinates, or too few to enclose anything.
    pub empty: usize,
    /// Whether the format's edges are known to run as they are written.
    pub is_planar: bool,
    pub notes: Vec<String>,
}

/// A web map counts longitude on through each turn of the world.
const FARTHEST_LONGITUDE: f64 = 1080.0;

/// Checks a position. `shown` gives it as the file has it.
fn position(lon: Option<f64>, lat: Option<f64>, shown: impl FnOnce() -> String) -> Result<LonLat, String> {
    match (lon, lat) {
        (Some(lon), Some(lat)) if lon.abs() <= FARTHEST_LONGITUDE && lat.abs() <= 90.000_001 => {
            // A tenth of a metre is finer than any grid, and keeps a link short.
            Ok([lon, lat.clamp(-90.0, 90.0)].map(|degrees| (1e6 * degrees).round() / 1e6))
        }
        (Some(x), Some(y)) if x.abs().max(y.abs()) > FARTHEST_LONGITUDE => {
            Err(format!("a position is {}, so the coordinates are projected. {}", shown(), crs::HOW_TO_EXPORT))
        }
        _ => Err(format!("a position is {}, but must be a longitude and then a latitude, in degrees", shown())),
    }
}

fn name_in(properties: &[(String, String)]) -> &str {
    properties.iter().find(|(key, _)| key.eq_ignore_ascii_case("name")).map_or("", |(_, name)| name)
}

impl Shapes {
    fn name_once(&mut self, properties: &[(String, String)]) {
        if self.name.is_empty() {
            self.name = text::label(name_in(properties));
        }
    }

    fn add_polygon(&mut self, properties: &[(String, String)], mut rings: Polygon) {
        if rings.first().is_none_or(|outer| outer.len() < 3) {
            self.empty += 1;
            return;
        }
        rings.retain(|ring| ring.len() >= 3);
        self.name_once(properties);
        self.polygons.push(rings);
    }

    fn add_line(&mut self, line: Vec<LonLat>) {
        match line.len() {
            0 => self.empty += 1,
            4.. if line.first() == line.last() => self.closed_lines.push(line),
            _ => self.open_lines += 1,
        }
    }

    fn add_point(&mut self, properties: &[(String, String)], at: LonLat, height_m: Option<f64>) {
        // One more than a table takes, so that the table refuses them.
        if self.points.len() <= super::table::MAX_ROWS {
            let properties = properties.iter().take(super::table::MAX_COLUMNS / 3).cloned().collect();
            self.points.push(Point { at, height_m, properties });
        }
    }

    pub fn has_outlines(&self) -> bool {
        !self.polygons.is_empty() || !self.closed_lines.is_empty()
    }

    /// Takes the closed lines as outlines, if there are no others.
    pub fn enclose_lines(&mut self) {
        if self.polygons.is_empty() {
            self.polygons = self.closed_lines.drain(..).map(|ring| vec![ring]).collect();
        }
    }

    pub fn unused_lines(&self) -> usize {
        self.open_lines + self.closed_lines.len()
    }

    /// The points as a table, so that their properties can be names, heights and masks.
    pub fn into_grid(self) -> Result<Grid, String> {
        // Programs write a height of 0 where they have none.
        let has_heights = self.points.iter().any(|point| point.height_m.is_some_and(|height| height != 0.0));
        let record = |point: Point| {
            let [lon, lat] = point.at;
            let lon =
                if (-180.0..=360.0).contains(&lon) { lon } else { number::rounded(crate::atlas::wrapped(lon), 12) };
            let mut record = vec![("Latitude".into(), number::exact(lat)), ("Longitude".into(), number::exact(lon))];
            let height = point.height_m.filter(|_| has_heights);
            record.extend(height.map(|height| ("Height (m)".into(), number::exact(height))));
            // The geometry says where it is, whatever its properties do.
            let unclaimed = |key: String| if places::is_coordinate(&key) { format!("{key} (property)") } else { key };
            record.extend(point.properties.into_iter().map(|(key, value)| (unclaimed(key), value)));
            record
        };
        Grid::of_records(self.points.into_iter().map(record))
    }
}

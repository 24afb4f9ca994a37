//! Outlines and points, from any of the formats that hold geometry.

pub mod attributes;
pub mod bounding_box;
mod crs;
pub mod edges;
pub mod geojson;
mod gpx;
mod kml;
mod rings;
pub mod shapefile;
#[cfg(test)]
pub mod tests;
pub mod wkt;

use super::{
    number,
    places::{self, grid::Grid},
    table::{MAX_COLUMNS, MAX_ROWS},
    text, xml,
};
use crate::atlas::{LonLat, wrapped};

/// An outer ring, then its holes, in degrees on WGS84. Rings may wind either way, and need not be closed.
pub type Polygon = Vec<Vec<LonLat>>;

/// Keys and texts that describe a feature.
pub type Properties = Vec<(String, String)>;

#[derive(Debug, PartialEq)]
pub struct Point {
    pub at: LonLat,
    pub height_m: Option<f64>,
    pub properties: Properties,
}

/// All the geometry of one file.
#[derive(Debug, Default, PartialEq)]
pub struct Shapes {
    /// The name of the first outline that has one.
    pub name: String,
    pub polygons: Vec<Polygon>,
    pub points: Vec<Point>,
    closed_lines: Vec<Vec<LonLat>>,
    open_lines: usize,
    /// How many geometries have no coordinates, or too few to enclose anything.
    pub empty: usize,
    /// Whether the format defines edges as straight in longitude and latitude, so that a long edge runs as it is
    /// written.
    pub is_planar: bool,
    pub notes: Vec<String>,
}

/// The greatest magnitude of a longitude, °. A web map keeps counting longitude through each turn of the world.
const FARTHEST_LONGITUDE: f64 = 1080.0;
/// A pole's latitude, °, with room for rounding.
const FARTHEST_LATITUDE: f64 = 90.000_001;

/// Rounds a point to a millionth of a degree. That is a tenth of a metre, which is finer than any grid and keeps a link
/// short.
fn to_microdegrees(point: LonLat) -> LonLat {
    point.map(|degrees| (1e6 * degrees).round() / 1e6)
}

/// Checks a position. `shown` gives it as the file has it.
fn position(lon: Option<f64>, lat: Option<f64>, shown: impl FnOnce() -> String) -> Result<LonLat, String> {
    match (lon, lat) {
        (Some(lon), Some(lat)) if lon.abs() <= FARTHEST_LONGITUDE && lat.abs() <= FARTHEST_LATITUDE => {
            Ok(to_microdegrees([lon, lat.clamp(-90.0, 90.0)]))
        }
        (Some(x), Some(y)) if x.abs().max(y.abs()) > FARTHEST_LONGITUDE => {
            Err(format!("a position is {}, so the coordinates are projected. {}", shown(), crs::HOW_TO_EXPORT))
        }
        _ => Err(format!("a position is {}, but must be a longitude and then a latitude, in degrees", shown())),
    }
}

/// Reads GPX or KML. The error starts "line N: ".
pub fn of_xml(text: &str) -> Result<Shapes, String> {
    let text = xml::mended(text);
    let document = xml::parse(&text)?;
    let root = document.root_element();
    if root.tag_name().name() == "gpx" { gpx::read(root) } else { kml::read(&document) }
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
        // One point more than a table's limit is kept, so that the table refuses the file.
        if self.points.len() <= MAX_ROWS {
            let properties = properties.iter().take(MAX_COLUMNS / 3).cloned().collect();
            self.points.push(Point { at, height_m, properties });
        }
    }

    pub fn has_outlines(&self) -> bool {
        !self.polygons.is_empty() || !self.closed_lines.is_empty()
    }

    /// Takes the closed lines as outlines, if the file has no polygons.
    pub fn enclose_lines(&mut self) {
        if self.polygons.is_empty() {
            self.polygons = self.closed_lines.drain(..).map(|ring| vec![ring]).collect();
        }
    }

    pub fn unused_lines(&self) -> usize {
        self.open_lines + self.closed_lines.len()
    }

    /// Returns the points as a table, so that their properties can be read as names, heights and masks.
    pub fn into_grid(self) -> Result<Grid, String> {
        // Programs write a height of 0 where they have none.
        let has_heights = self.points.iter().any(|point| point.height_m.is_some_and(|height| height != 0.0));
        Grid::of_records(self.points.into_iter().map(|point| point.into_record(has_heights)))
    }
}

impl Point {
    /// Returns the point's row of a table, as headings and cells.
    fn into_record(self, with_height: bool) -> Properties {
        let [lon, lat] = self.at;
        let lon = if (-180.0..=360.0).contains(&lon) { lon } else { number::rounded(wrapped(lon), 12) };

        let mut record = vec![("Latitude".into(), number::exact(lat)), ("Longitude".into(), number::exact(lon))];
        if with_height && let Some(height) = self.height_m {
            record.push(("Height (m)".into(), number::exact(height)));
        }
        for (key, value) in self.properties {
            // The geometry says where it is, whatever its properties do.
            let heading = if places::is_coordinate(&key) { format!("{key} (property)") } else { key };
            record.push((heading, value));
        }
        record
    }
}

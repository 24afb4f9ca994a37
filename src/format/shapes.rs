//! Areas and points from GeoJSON (RFC 7946) and KML.

use roxmltree::Node;
use serde_json::Value;

use super::{error::quoted, number, places::Location, text, typed, xml};
use crate::atlas::LonLat;

/// An outer ring, then its holes. Rings may wind either way, and need not be closed.
pub type Polygon = Vec<Vec<LonLat>>;

#[derive(Debug, Default, PartialEq)]
pub struct Shapes {
    /// The first name of a polygon.
    pub name: String,
    pub polygons: Vec<Polygon>,
    pub points: Vec<Location>,
    /// How many lines, and other things that enclose nothing, were passed over.
    pub others: usize,
}

/// WGS84, then the datums within two metres of it: NAD83, ETRS89, GDA94 and GDA2020.
const DATUMS: [&str; 7] = ["CRS84", ":4326", ":4979", ":4269", ":4258", ":4283", ":7844"];

fn position(lon: Option<f64>, lat: Option<f64>, shown: impl FnOnce() -> String) -> Result<LonLat, String> {
    let inside = lon.zip(lat).filter(|(lon, lat)| lon.abs() <= 360.0 && lat.abs() <= 90.000_001);
    // A tenth of a metre is finer than any grid, and keeps a link short.
    let tidy = |(lon, lat): (f64, f64)| [lon, lat.clamp(-90.0, 90.0)].map(|degrees| (1e6 * degrees).round() / 1e6);
    inside
        .map(tidy)
        .ok_or_else(|| format!("a position is {}, but must be a longitude and then a latitude, in degrees", shown()))
}

impl Shapes {
    fn add_polygon(&mut self, name: &str, polygon: Polygon) {
        if self.name.is_empty() {
            self.name = text::label(name);
        }
        self.polygons.extend((!polygon.is_empty()).then_some(polygon));
    }

    fn add_point(&mut self, name: &str, ([lon_deg, lat_deg], height_m): (LonLat, Option<f64>)) {
        self.points.push(Location { name: text::label(name), lat_deg, lon_deg, height_m, mask_deg: None });
    }

    pub fn from_geojson(document: &Value) -> Result<Self, String> {
        let system = document["crs"]["properties"]["name"]
            .as_str()
            .filter(|name| !DATUMS.iter().any(|ending| name.ends_with(ending)));
        if let Some(name) = system {
            return Err(format!(
                "the coordinates are in {}, but must be in WGS84 degrees; export them as EPSG:4326",
                quoted(name)
            ));
        }
        let mut shapes = Self::default();
        shapes.add_geojson(document, "").map(|()| shapes)
    }

    fn add_geojson(&mut self, object: &Value, name: &str) -> Result<(), String> {
        fn each<T>(list: &Value, read: impl Fn(&Value) -> Result<T, String>) -> Result<Vec<T>, String> {
            list.as_array()
                .ok_or_else(|| format!("coordinates are {}, but must be a list", typed::describe(list)))?
                .iter()
                .map(read)
                .collect()
        }
        let point = |pair: &Value| position(pair[0].as_f64(), pair[1].as_f64(), || quoted(&pair.to_string()));
        let (polygon, coordinates) = (|rings: &Value| each(rings, |ring| each(ring, point)), &object["coordinates"]);
        let name = ["name", "NAME", "Name"].iter().find_map(|key| object["properties"][key].as_str()).unwrap_or(name);
        let raised = |triple: &Value| Ok((point(triple)?, triple[2].as_f64()));
        match object["type"].as_str() {
            Some("Feature") => self.add_geojson(&object["geometry"], name)?,
            Some("FeatureCollection" | "GeometryCollection") => {
                let members =
                    [&object["features"], &object["geometries"]].into_iter().filter_map(Value::as_array).flatten();
                members.into_iter().try_for_each(|member| self.add_geojson(member, name))?;
            }
            Some("Polygon") => self.add_polygon(name, polygon(coordinates)?),
            Some("MultiPolygon") => {
                each(coordinates, polygon)?.into_iter().for_each(|part| self.add_polygon(name, part))
            }
            Some("Point") => self.add_point(name, raised(coordinates)?),
            Some("MultiPoint") => each(coordinates, raised)?.into_iter().for_each(|at| self.add_point(name, at)),
            _ => self.others += 1,
        }
        Ok(())
    }

    pub fn from_kml(text: &str) -> Result<Self, String> {
        let (document, mut shapes) = (xml::parse(text)?, Self::default());
        let is = |node: &Node, tag: &str| node.tag_name().name() == tag;
        let positions = |node: Node| {
            let list = node
                .descendants()
                .find(|node| is(node, "coordinates"))
                .and_then(|node| node.text())
                .unwrap_or_default();
            let tuples = list.split(',').map(str::trim).collect::<Vec<_>>().join(",");
            let read = |tuple: &str| {
                let mut numbers = tuple.split(',').map(|number| number.parse().ok());
                position(
                    numbers.next().flatten(),
                    numbers.next().flatten().filter(|_| tuple.matches(',').count() < 3),
                    || quoted(tuple),
                )
            };
            let line = || document.text_pos_at(node.range().start).row;
            tuples
                .split_whitespace()
                .map(read)
                .collect::<Result<Vec<_>, _>>()
                .map_err(|problem| format!("line {}: {problem}", line()))
        };
        for node in document.descendants() {
            let placemark = || node.ancestors().find(|node| is(node, "Placemark"));
            let name = || {
                placemark()
                    .and_then(|mark| mark.children().take(20).find(|node| is(node, "name"))?.text())
                    .unwrap_or_default()
            };
            match node.tag_name().name() {
                "Polygon" => {
                    let rings = |side| {
                        node.children()
                            .filter(move |child| is(child, side))
                            .flat_map(|child| child.children())
                            .filter(|ring| is(ring, "LinearRing"))
                    };
                    shapes.add_polygon(
                        name(),
                        rings("outerBoundaryIs")
                            .chain(rings("innerBoundaryIs"))
                            .map(positions)
                            .collect::<Result<_, _>>()?,
                    );
                }
                "Point" => {
                    // In any other mode, the altitude is above the ground or is ignored.
                    let text_of = |tag| node.children().find(|child| is(child, tag))?.text().map(str::trim);
                    let altitude = text_of("coordinates").filter(|_| text_of("altitudeMode") == Some("absolute"));
                    let height = altitude.and_then(|tuple| number::decimal(tuple.split(',').nth(2)?));
                    positions(node)?.into_iter().for_each(|at| shapes.add_point(name(), (at, height)));
                }
                "LineString" | "Track" => shapes.others += 1,
                _ => {}
            }
        }
        Ok(shapes)
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;

    pub const GEOJSON: &str = r#"{"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {"name": "Ring & hole"}, "geometry": {"type": "MultiPolygon", "coordinates":
            [[[[170, 0], [-170, 0], [-170, 10, 5], [170, 10], [170, 0]], [[178, 2], [178, 4], [-178, 4], [-178, 2], [178, 2]]]]}},
        {"type": "Feature", "properties": null, "geometry": {"type": "LineString", "coordinates": [[0, 0], [1, 1]]}}]}"#;
    pub const KML: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
        <kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>File</name><Placemark><name>Ring &amp; hole</name><MultiGeometry><Polygon>
        <innerBoundaryIs><LinearRing><coordinates>178,2 178,4 -178,4 -178,2 178,2</coordinates></LinearRing></innerBoundaryIs>
        <outerBoundaryIs><LinearRing><coordinates>
            170,0,0 -170, 0, 0
            -170,10,5 170,10,0 170,0,0
        </coordinates></LinearRing></outerBoundaryIs></Polygon><LineString/></MultiGeometry></Placemark></Document></kml>"#;

    #[test]
    fn kml_and_geojson_give_the_same_shapes() {
        let shapes = Shapes::from_kml(KML).unwrap();
        assert_eq!(Shapes::from_geojson(&serde_json::from_str(GEOJSON).unwrap()).unwrap(), shapes);
        assert_eq!(
            (shapes.name.as_str(), shapes.polygons[0].len(), shapes.polygons[0][1][0], shapes.others),
            ("Ring & hole", 2, [178.0, 2.0], 1)
        );
    }

    #[test]
    fn swapped_or_projected_coordinates_are_refused() {
        for pair in ["[37.5, 127]", "[500000, 4100000]"] {
            let point = serde_json::from_str(&format!(r#"{{"type": "Point", "coordinates": {pair}}}"#)).unwrap();
            assert!(Shapes::from_geojson(&point).unwrap_err().contains("a longitude and then a latitude"));
        }
    }

    #[test]
    fn a_points_height_is_read_where_it_is_above_the_sea() {
        let kml =
            |mode| format!("<Point><altitudeMode>{mode}</altitudeMode><coordinates>2.5,-72,1270</coordinates></Point>");
        let heights =
            ["absolute", "relativeToGround"].map(|mode| Shapes::from_kml(&kml(mode)).unwrap().points[0].height_m);
        assert_eq!(heights, [Some(1270.0), None]);
        let point = serde_json::json!({"type": "Point", "coordinates": [2.5, -72, 1270], "crs": {"properties": {"name": "EPSG:4979"}}});
        assert_eq!(Shapes::from_geojson(&point).unwrap().points[0].height_m, Some(1270.0));
    }
}

//! GeoJSON (RFC 7946), and the `crs` of its older form.

use serde_json::Value;

use super::{Shapes, crs, position};
use crate::{
    atlas::LonLat,
    format::{error::quoted, places::grid::record, typed},
};

const TYPES: &str =
    "FeatureCollection Feature GeometryCollection Point MultiPoint LineString MultiLineString Polygon MultiPolygon";

/// Whether the JSON is a GeoJSON object, or a list of them.
pub fn is_one(json: &Value) -> bool {
    let object = json.get(0).unwrap_or(json);
    let has_members = ["coordinates", "geometry", "geometries", "features"].iter().any(|key| object.get(key).is_some());
    has_members && TYPES.split(' ').any(|name| object["type"] == name)
}

/// Returns the name of the coordinate reference system, if an object states one. `coordRefSys` is JSON-FG's key.
fn crs_name(object: &Value) -> Option<String> {
    let crs = object.get("crs").or(object.get("coordRefSys"))?;
    let system = &crs["properties"];
    if let Some(name) = crs.as_str().or(system["name"].as_str()).or(system["urn"].as_str()) {
        return Some(name.into());
    }
    if let Some(code) = system["code"].as_u64() {
        return Some(format!("{}:{code}", crs["type"].as_str().unwrap_or("EPSG")));
    }

    // A link ends in the code, or in the code and a format: `spatialreference.org/ref/epsg/4326/proj4/`.
    let link = system["href"].as_str()?.trim_end_matches('/');
    Some(["/proj4", "/ogcwkt", "/esriwkt"].iter().fold(link, |link, format| link.trim_end_matches(format)).into())
}

pub fn read(json: &Value) -> Result<Shapes, String> {
    let mut shapes = Shapes::default();
    for object in json.as_array().map_or(std::slice::from_ref(json), Vec::as_slice) {
        add(&mut shapes, object, &[])?;
    }
    Ok(shapes)
}

fn each<T>(list: &Value, read: impl Fn(&Value) -> Result<T, String>) -> Result<Vec<T>, String> {
    let items =
        list.as_array().ok_or_else(|| format!("coordinates are {}, but must be a list", typed::describe(list)))?;
    items.iter().map(read).collect()
}

fn point(pair: &Value) -> Result<LonLat, String> {
    position(pair[0].as_f64(), pair[1].as_f64(), || quoted(&pair.to_string()))
}

fn line(points: &Value) -> Result<Vec<LonLat>, String> {
    each(points, point)
}

fn add(shapes: &mut Shapes, object: &Value, properties: &[(String, String)]) -> Result<(), String> {
    if let Some(name) = crs_name(object)
        && let Some(note) = crs::check_name(&name)?
        && shapes.notes.is_empty()
    {
        shapes.notes.push(note);
    }

    let coordinates = &object["coordinates"];
    let kind = object["type"].as_str().unwrap_or_default();
    let members: Vec<&Value> = match (kind.starts_with("Multi"), coordinates.as_array()) {
        (true, Some(members)) => members.iter().collect(),
        _ => vec![coordinates],
    };
    match kind.trim_start_matches("Multi") {
        "Feature" => add(shapes, &object["geometry"], &record(&object["properties"]))?,
        "FeatureCollection" | "GeometryCollection" => {
            for member in [&object["features"], &object["geometries"]].into_iter().filter_map(Value::as_array).flatten()
            {
                add(shapes, member, properties)?;
            }
        }
        _ if coordinates.is_null() || coordinates.as_array().is_some_and(Vec::is_empty) => shapes.empty += 1,
        "Polygon" => {
            for rings in members {
                shapes.add_polygon(properties, each(rings, line)?);
            }
        }
        "LineString" => {
            for points in members {
                shapes.add_line(line(points)?);
            }
        }
        "Point" => {
            for triple in members {
                shapes.add_point(properties, point(triple)?, triple[2].as_f64());
            }
        }
        _ => return Err(format!("a geometry's type is {}, which GeoJSON does not have", quoted(kind))),
    }
    Ok(())
}

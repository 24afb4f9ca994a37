//! OGC KML 2.2, as Google Earth and GIS programs write it.

use roxmltree::{Document, Node};

use super::{Polygon, Properties, Shapes, crs, position};
use crate::{
    atlas::LonLat,
    format::{error::quoted, xml},
};

/// A placemark's name and data are looked for among this many of its first children.
const SEARCHED_CHILDREN: usize = 40;
/// A placemark's extended data are looked for among this many nodes.
const SEARCHED_DATA: usize = 400;

fn is(node: &Node, tag: &str) -> bool {
    node.tag_name().name() == tag
}

fn child<'a, 'input>(node: Node<'a, 'input>, tag: &str) -> Option<Node<'a, 'input>> {
    node.children().take(SEARCHED_CHILDREN).find(|child| is(child, tag))
}

/// The name and the extended data of the placemark that holds a geometry.
fn properties(geometry: Node) -> Properties {
    let Some(placemark) = geometry.ancestors().find(|node| is(node, "Placemark")) else { return Vec::new() };

    let mut properties = Vec::new();
    if let Some(name) = child(placemark, "name") {
        properties.push(("name".into(), xml::text_of(name)));
    }
    if let Some(data) = child(placemark, "ExtendedData") {
        for datum in data.descendants().take(SEARCHED_DATA) {
            if (is(&datum, "Data") || is(&datum, "SimpleData"))
                && let Some(key) = datum.attribute("name")
            {
                properties.push((key.into(), xml::text_of(child(datum, "value").unwrap_or(datum))));
            }
        }
    }
    properties
}

/// Returns how many numbers make up each position, 2 or 3, in a list that has only commas between them. The clues are
/// that a ring ends as it starts, and that heights tend to be alike.
fn tuple_size(numbers: &[&str]) -> Option<usize> {
    let divides = |size: &usize| numbers.len().is_multiple_of(*size);
    let closes = |size: &usize| numbers[..*size] == numbers[numbers.len() - size..];
    let has_level_heights = numbers.iter().skip(2).step_by(3).all(|height| *height == numbers[2]);

    let dividing: Vec<usize> = [2, 3].into_iter().filter(divides).collect();
    let closing: Vec<usize> = dividing.iter().copied().filter(closes).collect();
    match (&dividing[..], &closing[..]) {
        ([only], _) | (_, [only]) => Some(*only),
        ([_, _], _) if has_level_heights => Some(3),
        _ => None,
    }
}

/// The positions of a point, a line or a ring, each with any altitude.
fn positions(geometry: Node) -> Result<Vec<(LonLat, Option<f64>)>, String> {
    let text = child(geometry, "coordinates").map(xml::text_of).unwrap_or_default();
    let text = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    let mut all = Vec::new();
    for run in text.split_whitespace() {
        let numbers: Vec<&str> = run.trim_end_matches(',').split(',').collect();
        let size = if numbers.len() <= 3 { Some(numbers.len()) } else { tuple_size(&numbers) };
        let size =
            size.ok_or_else(|| format!("{} cannot be split into positions; put a space between them", quoted(run)))?;
        for tuple in numbers.chunks(size) {
            let number = |index: usize| tuple.get(index)?.parse::<f64>().ok().filter(|value| value.is_finite());
            let [lon, lat, altitude] = [0, 1, 2].map(number);
            all.push((position(lon, lat, || quoted(&tuple.join(",")))?, altitude));
        }
    }
    Ok(all)
}

fn path(geometry: Node) -> Result<Vec<LonLat>, String> {
    Ok(positions(geometry)?.into_iter().map(|(at, _)| at).collect())
}

/// A polygon's outer ring, then its holes, in whichever order they are written.
fn rings(polygon: Node) -> Result<Polygon, String> {
    let mut rings = Vec::new();
    for side in ["outerBoundaryIs", "innerBoundaryIs"] {
        for boundary in polygon.children().filter(|child| is(child, side)) {
            for ring in boundary.children().filter(|child| is(child, "LinearRing")) {
                rings.push(path(ring)?);
            }
        }
    }
    Ok(rings)
}

fn closed(mut ring: Vec<LonLat>) -> Vec<LonLat> {
    if ring.first() != ring.last() {
        ring.push(ring[0]);
    }
    ring
}

fn add_point(shapes: &mut Shapes, point: Node) -> Result<(), String> {
    let found = positions(point)?;
    if found.is_empty() {
        shapes.empty += 1;
    }

    // In any other mode, the altitude is above the ground or is ignored.
    let is_absolute = child(point, "altitudeMode").is_some_and(|mode| xml::text_of(mode) == "absolute");
    let properties = properties(point);
    for (at, altitude) in found {
        shapes.add_point(&properties, at, if is_absolute { altitude } else { None });
    }
    Ok(())
}

fn add(shapes: &mut Shapes, node: Node) -> Result<(), String> {
    let is_boundary = |node: Node| node.tag_name().name().ends_with("BoundaryIs");
    match node.tag_name().name() {
        "Polygon" => shapes.add_polygon(&properties(node), rings(node)?),
        "LinearRing" if !node.parent().is_some_and(is_boundary) => shapes.add_line(closed(path(node)?)),
        "LineString" => shapes.add_line(path(node)?),
        "Track" => shapes.open_lines += 1,
        "Point" => add_point(shapes, node)?,
        "NetworkLink" if shapes.notes.is_empty() => shapes.notes.push("A link to another file is not followed.".into()),
        _ => {}
    }
    Ok(())
}

/// Reads the geometry of a KML document. The error starts "line N: ".
pub fn read(document: &Document) -> Result<Shapes, String> {
    // Google Earth marks a file of the Moon, Mars or the sky in this way.
    if let Some(target) = document.root_element().attribute("hint").and_then(|hint| hint.strip_prefix("target="))
        && !target.eq_ignore_ascii_case("earth")
    {
        return Err(format!("line 1: {}", crs::not_of_the_earth(target)));
    }

    let mut shapes = Shapes::default();
    for node in document.descendants() {
        add(&mut shapes, node)
            .map_err(|problem| format!("line {}: {problem}", document.text_pos_at(node.range().start).row))?;
    }
    Ok(shapes)
}

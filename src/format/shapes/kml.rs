//! KML, as Google Earth and GIS programs write it.

use roxmltree::Node;

use super::{Properties, Shapes, position};
use crate::{
    atlas::LonLat,
    format::{error::quoted, xml},
};

/// A placemark's name and data are looked for among this many of its first children.
const SEARCHED_CHILDREN: usize = 40;

fn is(node: &Node, tag: &str) -> bool {
    node.tag_name().name() == tag
}

fn child<'a, 'input>(node: Node<'a, 'input>, tag: &str) -> Option<Node<'a, 'input>> {
    node.children().take(SEARCHED_CHILDREN).find(|child| is(child, tag))
}

/// The name and the extended data of the placemark that holds a geometry.
fn properties(geometry: Node) -> Properties {
    let Some(placemark) = geometry.ancestors().find(|node| is(node, "Placemark")) else { return Vec::new() };
    let mut properties = Vec::from_iter(child(placemark, "name").map(|name| ("name".into(), xml::text_of(name))));
    for datum in child(placemark, "ExtendedData").iter().flat_map(|data| data.descendants().take(400)) {
        if let Some(key) = datum.attribute("name").filter(|_| is(&datum, "Data") || is(&datum, "SimpleData")) {
            properties.push((key.into(), xml::text_of(child(datum, "value").unwrap_or(datum))));
        }
    }
    properties
}

/// The size of the tuples in numbers that are all joined by commas. A ring ends as it starts, and heights tend to be alike.
fn tuple_size(numbers: &[&str]) -> Option<usize> {
    let divides = |size: &usize| numbers.len().is_multiple_of(*size);
    let closes = |size: &usize| numbers[..*size] == numbers[numbers.len() - size..];
    let has_level_heights = numbers.iter().skip(2).step_by(3).all(|height| *height == numbers[2]);
    let sizes = Vec::from_iter([2, 3].into_iter().filter(divides));
    match (&sizes[..], &Vec::from_iter(sizes.iter().copied().filter(closes))[..]) {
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
            size.ok_or_else(|| format!("{} cannot be parted into positions; put a space between them", quoted(run)))?;
        for tuple in numbers.chunks(size) {
            let number = |index: usize| tuple.get(index)?.parse::<f64>().ok().filter(|value| value.is_finite());
            all.push((position(number(0), number(1), || quoted(&tuple.join(",")))?, number(2)));
        }
    }
    Ok(all)
}

fn path(geometry: Node) -> Result<Vec<LonLat>, String> {
    Ok(positions(geometry)?.into_iter().map(|(at, _)| at).collect())
}

fn add(shapes: &mut Shapes, node: Node) -> Result<(), String> {
    match node.tag_name().name() {
        "Polygon" => {
            let rings = |side| {
                let boundaries = node.children().filter(move |child| is(child, side));
                boundaries.flat_map(|boundary| boundary.children()).filter(|ring| is(ring, "LinearRing"))
            };
            let rings = rings("outerBoundaryIs").chain(rings("innerBoundaryIs")).map(path).collect::<Result<_, _>>()?;
            shapes.add_polygon(&properties(node), rings);
        }
        "LinearRing" if node.parent().is_none_or(|parent| !parent.tag_name().name().ends_with("BoundaryIs")) => {
            let mut ring = path(node)?;
            ring.extend(ring.first().copied().filter(|first| Some(first) != ring.last()));
            shapes.add_line(ring);
        }
        "LineString" => shapes.add_line(path(node)?),
        "Track" => shapes.open_lines += 1,
        "Point" => {
            // In any other mode, the altitude is above the ground or is ignored.
            let is_absolute = child(node, "altitudeMode").is_some_and(|mode| xml::text_of(mode) == "absolute");
            let found = positions(node)?;
            shapes.empty += usize::from(found.is_empty());
            let properties = properties(node);
            for (at, altitude) in found {
                shapes.add_point(&properties, at, altitude.filter(|_| is_absolute));
            }
        }
        "NetworkLink" if shapes.notes.is_empty() => shapes.notes.push("A link to another file is not followed.".into()),
        _ => {}
    }
    Ok(())
}

/// The error starts "line N: ".
pub fn read(text: &str) -> Result<Shapes, String> {
    let text = xml::mended(text);
    let document = xml::parse(&text)?;
    let mut shapes = Shapes::default();
    for node in document.descendants() {
        add(&mut shapes, node)
            .map_err(|problem| format!("line {}: {problem}", document.text_pos_at(node.range().start).row))?;
    }
    Ok(shapes)
}

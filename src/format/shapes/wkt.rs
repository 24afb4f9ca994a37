//! Well-known text: alone, one geometry to a line, or in a column of a table.

use std::str::FromStr;

use wkt::{
    Wkt,
    types::{Coord, LineString, Point, Polygon},
};

use super::{Shapes, crs, position};
use crate::{atlas::LonLat, format::error::quoted};

const KEYWORDS: [&str; 6] = ["MULTIPOLYGON", "POLYGON", "MULTILINESTRING", "LINESTRING", "MULTIPOINT", "POINT"];

/// The length of the geometry at the start of some text, if one is there. A collection is read by its members.
fn geometry_length(text: &str) -> Option<usize> {
    let keyword = KEYWORDS.iter().find(|keyword| text.starts_with(**keyword))?;
    let body = text[keyword.len()..].trim_start_matches([' ', 'Z', 'M', '\n']);
    let start = text.len() - body.len();
    if body.starts_with("EMPTY") {
        return Some(start + "EMPTY".len());
    }
    let opens_on_a_number = body.starts_with('(')
        && body
            .trim_start_matches(['(', ' ', '\n', '\t'])
            .starts_with(|c: char| c.is_ascii_digit() || "-+.".contains(c));
    let mut depth = 0;
    let closes = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    };
    opens_on_a_number.then(|| body.find(closes).map_or(text.len(), |end| start + end + 1))
}

/// Each geometry in text of capitals, with where it starts.
fn geometries(upper: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            at += upper[at..].find(['M', 'P', 'L'])?;
            let start = at;
            let length = geometry_length(&upper[at..]);
            at += length.unwrap_or(1);
            if length.is_some() {
                return Some((start, &upper[start..at]));
            }
        }
    })
}

/// Points under a heading are left to the reader of tables, which keeps their names.
pub fn is_one(text: &str) -> bool {
    let upper = text.to_ascii_uppercase();
    let is_bare = |start: usize| !upper[..start].trim_start().contains('\n') && !upper[..start].contains(',');
    let mut found = geometries(&upper).take(1000).peekable();
    found.peek().is_some_and(|(start, _)| is_bare(*start)) || found.any(|(_, geometry)| !geometry.starts_with("POINT"))
}

fn place(coord: &Coord) -> Result<LonLat, String> {
    position(Some(coord.x), Some(coord.y), || format!("\"{} {}\"", coord.x, coord.y).chars().take(60).collect())
}

fn line(line: &LineString) -> Result<Vec<LonLat>, String> {
    line.coords().iter().map(place).collect()
}

fn add_polygon(shapes: &mut Shapes, polygon: &Polygon) -> Result<(), String> {
    shapes.add_polygon(&[], polygon.rings().iter().map(line).collect::<Result<_, _>>()?);
    Ok(())
}

fn add_line(shapes: &mut Shapes, points: &LineString) -> Result<(), String> {
    shapes.add_line(line(points)?);
    Ok(())
}

fn add_point(shapes: &mut Shapes, point: &Point) -> Result<(), String> {
    match point.coord() {
        Some(coord) => shapes.add_point(&[], place(coord)?, coord.z.filter(|height| height.is_finite())),
        None => shapes.empty += 1,
    }
    Ok(())
}

fn add(shapes: &mut Shapes, geometry: &str) -> Result<(), String> {
    if geometry.ends_with("EMPTY") {
        shapes.empty += 1;
        return Ok(());
    }
    // Older programs write heights without saying so.
    let (keyword, body) = geometry.split_at(geometry.find('(').unwrap_or(0));
    let parsed = Wkt::<f64>::from_str(geometry)
        .or_else(|error| Wkt::from_str(&format!("{keyword} Z {body}")).map_err(|_| error));
    match parsed.map_err(|error| format!("{} is not valid WKT: {error}", quoted(geometry)))? {
        Wkt::Polygon(polygon) => add_polygon(shapes, &polygon),
        Wkt::MultiPolygon(all) => all.polygons().iter().try_for_each(|polygon| add_polygon(shapes, polygon)),
        Wkt::LineString(points) => add_line(shapes, &points),
        Wkt::MultiLineString(all) => all.line_strings().iter().try_for_each(|points| add_line(shapes, points)),
        Wkt::Point(point) => add_point(shapes, &point),
        Wkt::MultiPoint(all) => all.points().iter().try_for_each(|point| add_point(shapes, point)),
        Wkt::GeometryCollection(_) => Ok(()),
    }
}

pub fn read(text: &str) -> Result<Shapes, String> {
    let upper = text.to_ascii_uppercase();
    let mut shapes = Shapes::default();
    if let Some(code) = upper.split_once("SRID=").and_then(|(_, rest)| rest.split(';').next()) {
        shapes.notes.extend(crs::check_name(&format!("EPSG:{code}"))?);
    }
    for (start, geometry) in geometries(&upper) {
        add(&mut shapes, geometry)
            .map_err(|problem| format!("line {}: {problem}", 1 + upper[..start].matches('\n').count()))?;
    }
    Ok(shapes)
}

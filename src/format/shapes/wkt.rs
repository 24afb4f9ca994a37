//! Well-known text (WKT) of OGC Simple Feature Access: alone, one geometry to a line, or in a column of a table.

use std::str::FromStr;

use wkt::{
    Wkt,
    types::{Coord, LineString, Point, Polygon},
};

use super::{Shapes, crs, position};
use crate::{
    atlas::LonLat,
    format::{
        error::quoted,
        text::{line_at, shortened},
    },
};

const KEYWORDS: [&str; 6] = ["MULTIPOLYGON", "POLYGON", "MULTILINESTRING", "LINESTRING", "MULTIPOINT", "POINT"];
/// This many geometries are looked at to tell WKT from a table of points.
const SEARCHED_GEOMETRIES: usize = 1000;
/// The most characters of a position that a message shows.
const SHOWN_LENGTH: usize = 60;

/// The length of the geometry at the start of some text, if one is there. A collection is read by its members.
fn geometry_length(text: &str) -> Option<usize> {
    let keyword = KEYWORDS.iter().find(|keyword| text.starts_with(**keyword))?;
    let body = text[keyword.len()..].trim_start_matches([' ', 'Z', 'M', '\n']);
    let start = text.len() - body.len();
    if body.starts_with("EMPTY") {
        return Some(start + "EMPTY".len());
    }

    let first_value = body.strip_prefix('(')?.trim_start_matches(['(', ' ', '\n', '\t']);
    if !first_value.starts_with(|c: char| c.is_ascii_digit() || "-+.".contains(c)) {
        return None;
    }

    let mut depth = 0;
    for (at, c) in body.char_indices() {
        match c {
            '(' => depth += 1,
            ')' if depth == 1 => return Some(start + at + 1),
            ')' => depth -= 1,
            _ => {}
        }
    }
    Some(text.len())
}

/// Returns each geometry in an upper-case text, with the byte offset at which it starts.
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

/// Whether the text is to be read as WKT. Points under a heading are left to the table reader, which keeps their names.
pub fn is_one(text: &str) -> bool {
    let upper = text.to_ascii_uppercase();
    let is_bare = |start: usize| !upper[..start].trim_start().contains('\n') && !upper[..start].contains(',');
    let mut found = geometries(&upper).take(SEARCHED_GEOMETRIES).peekable();
    found.peek().is_some_and(|(start, _)| is_bare(*start)) || found.any(|(_, geometry)| !geometry.starts_with("POINT"))
}

fn place(coord: &Coord) -> Result<LonLat, String> {
    position(Some(coord.x), Some(coord.y), || shortened(&format!("\"{} {}\"", coord.x, coord.y), SHOWN_LENGTH))
}

fn line(line: &LineString) -> Result<Vec<LonLat>, String> {
    line.coords().iter().map(place).collect()
}

fn rings(polygon: &Polygon) -> Result<Vec<Vec<LonLat>>, String> {
    polygon.rings().iter().map(line).collect()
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
        .or_else(|error| Wkt::from_str(&format!("{keyword} Z {body}")).map_err(|_| error))
        .map_err(|error| format!("{} is not valid WKT: {error}", quoted(geometry)))?;

    match parsed {
        Wkt::Polygon(polygon) => shapes.add_polygon(&[], rings(&polygon)?),
        Wkt::LineString(points) => shapes.add_line(line(&points)?),
        Wkt::Point(point) => add_point(shapes, &point)?,
        Wkt::MultiPolygon(all) => {
            for polygon in all.polygons() {
                shapes.add_polygon(&[], rings(polygon)?);
            }
        }
        Wkt::MultiLineString(all) => {
            for points in all.line_strings() {
                shapes.add_line(line(points)?);
            }
        }
        Wkt::MultiPoint(all) => {
            for point in all.points() {
                add_point(shapes, point)?;
            }
        }
        Wkt::GeometryCollection(_) => {}
    }
    Ok(())
}

/// Reads every geometry, in the system that the text defines, or names by `SRID=` as PostGIS does.
pub fn read(text: &str) -> Result<Shapes, String> {
    let upper = text.to_ascii_uppercase();
    let mut shapes = Shapes::default();
    if let Some(code) = upper.split_once("SRID=").and_then(|(_, rest)| rest.split(';').next()) {
        shapes.notes.extend(crs::check_name(&format!("EPSG:{code}"))?);
    }
    let definitions = ["PROJCS[", "PROJCRS[", "GEOGCS[", "GEOGCRS[", "GEODCRS["];
    if let Some(start) = definitions.iter().find_map(|keyword| upper.find(keyword)) {
        shapes.notes.extend(crs::check_definition(&text[start..])?);
    }

    for (start, geometry) in geometries(&upper) {
        add(&mut shapes, geometry)
            .map_err(|problem| format!("line {}: {problem}", line_at(upper.as_bytes(), start)))?;
    }
    Ok(shapes)
}

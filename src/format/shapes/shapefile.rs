//! A shapefile ("ESRI Shapefile Technical Description", 1998), from the files that make it up.

use std::io::Cursor;

use shapefile::{PolygonRing, Shape, ShapeReader, record::traits::HasXY};

use super::{Polygon, Properties, Shapes, crs, position};
use crate::atlas::LonLat;

/// A hole's outer ring is looked for among this many before it.
const SEARCHED_RINGS: usize = 1000;

fn place(point: &impl HasXY) -> Result<LonLat, String> {
    position(Some(point.x()), Some(point.y()), || format!("\"{:.1e}, {:.1e}\"", point.x(), point.y()))
}

fn path(points: &[impl HasXY]) -> Result<Vec<LonLat>, String> {
    points.iter().map(place).collect()
}

/// A hole goes with the last outer ring before it, which is where writers put it.
fn add_rings<P: HasXY>(shapes: &mut Shapes, properties: &Properties, rings: &[PolygonRing<P>]) -> Result<(), String> {
    let mut parts: Vec<Polygon> = Vec::new();
    for ring in rings {
        let points = path(ring.points())?;
        let is_around = |part: &&mut Polygon| points.first().is_some_and(|&corner| is_within_bounds(corner, &part[0]));
        match (ring, parts.iter_mut().rev().take(SEARCHED_RINGS).find(is_around)) {
            (PolygonRing::Inner(_), Some(part)) => part.push(points),
            _ => parts.push(vec![points]),
        }
    }
    for part in parts {
        shapes.add_polygon(properties, part);
    }
    Ok(())
}

/// Whether a corner lies in a ring's bounding box.
fn is_within_bounds(corner: LonLat, ring: &[LonLat]) -> bool {
    (0..2).all(|axis| {
        ring.iter().any(|point| point[axis] <= corner[axis]) && ring.iter().any(|point| point[axis] >= corner[axis])
    })
}

fn add_lines<P: HasXY>(shapes: &mut Shapes, lines: &[Vec<P>]) -> Result<(), String> {
    for line in lines {
        shapes.add_line(path(line)?);
    }
    Ok(())
}

fn add_points<P: HasXY>(
    shapes: &mut Shapes,
    properties: &Properties,
    points: &[P],
    height: fn(&P) -> Option<f64>,
) -> Result<(), String> {
    for point in points {
        shapes.add_point(properties, place(point)?, height(point).filter(|height| height.is_finite()));
    }
    Ok(())
}

fn add(shapes: &mut Shapes, properties: &Properties, shape: Shape) -> Result<(), String> {
    match shape {
        Shape::Polygon(polygon) => add_rings(shapes, properties, polygon.rings()),
        Shape::PolygonM(polygon) => add_rings(shapes, properties, polygon.rings()),
        Shape::PolygonZ(polygon) => add_rings(shapes, properties, polygon.rings()),
        Shape::Polyline(line) => add_lines(shapes, line.parts()),
        Shape::PolylineM(line) => add_lines(shapes, line.parts()),
        Shape::PolylineZ(line) => add_lines(shapes, line.parts()),
        Shape::Point(point) => add_points(shapes, properties, &[point], |_| None),
        Shape::PointM(point) => add_points(shapes, properties, &[point], |_| None),
        Shape::PointZ(point) => add_points(shapes, properties, &[point], |point| Some(point.z)),
        Shape::Multipoint(all) => add_points(shapes, properties, all.points(), |_| None),
        Shape::MultipointM(all) => add_points(shapes, properties, all.points(), |_| None),
        Shape::MultipointZ(all) => add_points(shapes, properties, all.points(), |point| Some(point.z)),
        Shape::NullShape => {
            shapes.empty += 1;
            Ok(())
        }
        Shape::Multipatch(_) => Err("it holds 3D surfaces; export their footprints as polygons".into()),
    }
}

/// Reads the geometry of a `.shp` in the coordinate system of its `.prj`. `records` are the features' attributes.
pub fn read(shp: &[u8], prj: Option<&[u8]>, mut records: Vec<Properties>) -> Result<Shapes, String> {
    let mut shapes = Shapes { is_planar: true, ..Shapes::default() };
    match prj {
        Some(prj) => shapes.notes.extend(crs::check_definition(&String::from_utf8_lossy(prj))?),
        None => shapes.notes.push("There is no .prj file, so the coordinates are taken as WGS84 degrees.".into()),
    }

    let damaged = |error: shapefile::Error| format!("the .shp file cannot be read: {error}");
    let all = ShapeReader::new(Cursor::new(shp)).and_then(|reader| reader.read()).map_err(damaged)?;
    // Deleted records are skipped by their reader, and the rest would then go with the wrong shapes.
    if !records.is_empty() && records.len() != all.len() {
        shapes.notes.push("The .dbf file does not have one record for each shape, so it is not used.".into());
        records.clear();
    }
    let mut records = records.into_iter();
    for shape in all {
        add(&mut shapes, &records.next().unwrap_or_default(), shape)?;
    }
    Ok(shapes)
}

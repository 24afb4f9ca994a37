//! An ESRI shapefile, from the files that make it up.

use std::io::Cursor;

use shapefile::{
    PolygonRing, Shape, ShapeReader,
    dbase::{self, FieldValue},
    record::traits::HasXY,
};

use super::{Properties, Shapes, crs, position};
use crate::{
    atlas::LonLat,
    format::{number, table::MAX_ROWS, text},
};

pub struct Files<'a> {
    /// The geometry.
    pub shp: &'a [u8],
    /// The attributes.
    pub dbf: Option<&'a [u8]>,
    /// The coordinate system.
    pub prj: Option<&'a [u8]>,
    /// The attributes' encoding.
    pub cpg: Option<&'a [u8]>,
}

/// Each feature's attributes, in the table's order.
fn attributes(dbf: &[u8], encoding: Option<&str>) -> Result<Vec<Properties>, dbase::Error> {
    let mut builder = dbase::ReaderBuilder::new();
    if let Some(encoding) = encoding.and_then(text::code_page) {
        builder = builder.with_encoding(dbase::encoding::EncodingRs::from(encoding));
    }
    let mut reader = builder.build(Cursor::new(dbf))?;
    let names: Vec<String> = reader.fields().iter().map(|field| field.name().into()).collect();
    let cell = |value: Option<&FieldValue>| match value {
        Some(FieldValue::Character(Some(words))) => words.clone(),
        Some(FieldValue::Numeric(Some(value)) | FieldValue::Double(value)) => number::exact(*value),
        Some(FieldValue::Float(Some(value))) => value.to_string(),
        Some(FieldValue::Integer(value)) => value.to_string(),
        _ => String::new(),
    };
    let properties = |record: dbase::Record| names.iter().map(|name| (name.clone(), cell(record.get(name)))).collect();
    reader.iter_records().take(MAX_ROWS + 1).map(|record| record.map(properties)).collect()
}

fn place(point: &impl HasXY) -> Result<LonLat, String> {
    position(Some(point.x()), Some(point.y()), || format!("\"{:.1e}, {:.1e}\"", point.x(), point.y()))
}

fn path(points: &[impl HasXY]) -> Result<Vec<LonLat>, String> {
    points.iter().map(place).collect()
}

/// A hole goes with the last outer ring before it, which is where writers put it.
fn add_rings<P: HasXY>(shapes: &mut Shapes, properties: &Properties, rings: &[PolygonRing<P>]) -> Result<(), String> {
    let mut parts: Vec<super::Polygon> = Vec::new();
    for ring in rings {
        let points = path(ring.points())?;
        let is_around =
            |part: &&mut super::Polygon| points.first().is_some_and(|&corner| is_within_bounds(corner, &part[0]));
        match (ring, parts.iter_mut().rev().take(1000).find(is_around)) {
            (PolygonRing::Inner(_), Some(part)) => part.push(points),
            _ => parts.push(vec![points]),
        }
    }
    for part in parts {
        shapes.add_polygon(properties, part);
    }
    Ok(())
}

fn is_within_bounds(corner: LonLat, ring: &[LonLat]) -> bool {
    (0..2).all(|axis| {
        ring.iter().any(|point| point[axis] <= corner[axis]) && ring.iter().any(|point| point[axis] >= corner[axis])
    })
}

fn add_lines<P: HasXY>(shapes: &mut Shapes, lines: &[Vec<P>]) -> Result<(), String> {
    lines.iter().try_for_each(|line| path(line).map(|line| shapes.add_line(line)))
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

/// `encoding` overrules the `.cpg`.
pub fn read(files: &Files, encoding: Option<&str>) -> Result<Shapes, String> {
    let mut shapes = Shapes { is_planar: true, ..Shapes::default() };
    match files.prj {
        Some(prj) => shapes.notes.extend(crs::check_definition(&String::from_utf8_lossy(prj))?),
        None => shapes.notes.push("There is no .prj file, so the coordinates are taken as WGS84 degrees.".into()),
    }

    let declared = files.cpg.map(String::from_utf8_lossy);
    let mut records = match files.dbf.map(|dbf| attributes(dbf, encoding.or(declared.as_deref()))) {
        Some(Ok(records)) => records,
        Some(Err(_)) => {
            shapes.notes.push("The .dbf file cannot be read, so there are no names.".into());
            Vec::new()
        }
        None => Vec::new(),
    };

    let damaged = |error: shapefile::Error| format!("the .shp file cannot be read: {error}");
    let all = ShapeReader::new(Cursor::new(files.shp)).and_then(|reader| reader.read()).map_err(damaged)?;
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

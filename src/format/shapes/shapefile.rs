//! A shapefile ("ESRI Shapefile Technical Description", 1998), from the files that make it up.

use std::io::Cursor;

use shapefile::{PolygonRing, Shape, ShapeReader, record::traits::HasXY};

use super::{Properties, Shapes, attributes::Record, crs, position, rings};
use crate::{atlas::LonLat, format::number::counted};

fn place(point: &impl HasXY) -> Result<LonLat, String> {
    position(Some(point.x()), Some(point.y()), || format!("\"{:.1e}, {:.1e}\"", point.x(), point.y()))
}

fn path(points: &[impl HasXY]) -> Result<Vec<LonLat>, String> {
    points.iter().map(place).collect()
}

fn add_rings<P: HasXY>(shapes: &mut Shapes, properties: &Properties, rings: &[PolygonRing<P>]) -> Result<(), String> {
    let rings = rings.iter().map(|ring| path(ring.points())).collect::<Result<_, _>>()?;
    for part in rings::nested(rings) {
        shapes.add_polygon(properties, part);
    }
    Ok(())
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
pub fn read(shp: &[u8], prj: Option<&[u8]>, mut records: Vec<Record>) -> Result<Shapes, String> {
    let mut shapes = Shapes { is_planar: true, ..Shapes::default() };
    match prj {
        Some(prj) => shapes.notes.extend(crs::check_definition(&String::from_utf8_lossy(prj))?),
        None => shapes.notes.push("There is no .prj file, so the coordinates are taken as WGS84 degrees.".into()),
    }

    let damaged = |error: shapefile::Error| format!("the .shp file cannot be read: {error}");
    let all = ShapeReader::new(Cursor::new(shp)).and_then(|reader| reader.read()).map_err(damaged)?;
    if !records.is_empty() && records.len() != all.len() {
        shapes.notes.push("The .dbf file does not have one record for each shape, so it is not used.".into());
        records.clear();
    }

    let deleted = records.iter().filter(|record| record.is_deleted).count();
    if deleted > 0 && deleted == records.len() {
        return Err("every record of this shapefile is marked as deleted, so it holds no outline and no point".into());
    }
    if deleted > 0 {
        shapes.notes.push(format!("{} skipped.", counted(deleted, "deleted record was", "deleted records were")));
    }

    let mut records = records.into_iter();
    for shape in all {
        let record = records.next().unwrap_or_default();
        if !record.is_deleted {
            add(&mut shapes, &record.properties, shape)?;
        }
    }
    Ok(shapes)
}

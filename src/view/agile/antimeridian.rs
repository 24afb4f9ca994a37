//! GeoJSON geometries that are cut at the antimeridian, as RFC 7946, section 3.1.9, asks.

use serde_json::{Value, json};

use crate::atlas::LonLat;

/// The corners of the world map, anticlockwise. Each corner has a different [`edge_position`].
const CORNERS: [LonLat; 4] = [[180.0, 90.0], [-180.0, 90.0], [-180.0, -90.0], [180.0, -90.0]];
/// The length that [`edge_position`] gives the map's top edge and its bottom edge, so that no two corners have the same
/// position.
const POLE_LENGTH: f64 = 1.0;
const PERIMETER: f64 = 2.0 * (180.0 + POLE_LENGTH);

/// Returns a `LineString`, or a `MultiLineString` if the path crosses the antimeridian. The path's longitudes must be
/// from −180° to 180°.
pub fn line(path: &[LonLat]) -> Value {
    geometry("LineString", pieces(path).into_iter().map(|piece| json!(piece)).collect())
}

/// Returns a `Polygon`, or a `MultiPolygon` if the ring crosses the antimeridian. The ring must be anticlockwise and
/// must not repeat its first point. It may circle a pole.
pub fn polygon(ring: &[LonLat]) -> Value {
    let mut pieces = pieces(&[ring, &ring[..1]].concat());
    if pieces.len() > 1 {
        // The ring's start is no cut, so its last piece runs on into its first.
        let first = pieces.remove(0);
        pieces.last_mut().into_iter().for_each(|last| last.extend(&first[1..]));
        pieces = closed_along_map_edge(pieces);
    }
    geometry("Polygon", pieces.into_iter().map(|ring| json!([ring])).collect())
}

fn geometry(kind: &str, parts: Vec<Value>) -> Value {
    match &parts[..] {
        [only] => json!({"type": kind, "coordinates": only}),
        _ => json!({"type": format!("Multi{kind}"), "coordinates": parts}),
    }
}

/// Cuts a path wherever the short way from one point to the next crosses the antimeridian.
fn pieces(path: &[LonLat]) -> Vec<Vec<LonLat>> {
    let mut pieces = Vec::new();
    let mut piece: Vec<LonLat> = Vec::new();
    for &[lon, lat] in path {
        if let Some(&[last_lon, last_lat]) = piece.last()
            && (lon - last_lon).abs() > 180.0
        {
            let edge = 180_f64.copysign(last_lon);
            let step = lon + 2.0 * edge - last_lon;
            let share = if step == 0.0 { 0.0 } else { (edge - last_lon) / step };
            let edge_lat = last_lat + share * (lat - last_lat);

            piece.push([edge, edge_lat]);
            pieces.push(std::mem::replace(&mut piece, vec![[-edge, edge_lat]]));
        }
        piece.push([lon, lat]);
    }
    pieces.push(piece);
    pieces
}

/// Returns how far a point at ±180° lies round the map's edge, anticlockwise from the south-east corner.
fn edge_position([lon, lat]: LonLat) -> f64 {
    if lon > 0.0 { 90.0 + lat } else { 180.0 + POLE_LENGTH + (90.0 - lat) }
}

/// Joins pieces that start and end at ±180° into closed rings. The inside is on each piece's left, so its end leads
/// anticlockwise along the map's edge to the nearest start.
fn closed_along_map_edge(mut pieces: Vec<Vec<LonLat>>) -> Vec<Vec<LonLat>> {
    let mut rings = Vec::new();
    while let Some(mut ring) = pieces.pop() {
        loop {
            let end = edge_position(ring[ring.len() - 1]);
            let distance = |point: LonLat| (edge_position(point) - end).rem_euclid(PERIMETER);

            let nearer = (0..pieces.len()).filter(|&index| distance(pieces[index][0]) < distance(ring[0]));
            let next = nearer.min_by(|&a, &b| distance(pieces[a][0]).total_cmp(&distance(pieces[b][0])));
            let onward = next.map_or_else(|| vec![ring[0]], |index| pieces.remove(index));

            let mut corners: Vec<LonLat> = CORNERS.into();
            corners.retain(|&corner| distance(corner) < distance(onward[0]));
            corners.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
            ring.extend(corners.into_iter().chain(onward));
            if next.is_none() {
                break;
            }
        }
        rings.push(ring);
    }
    rings
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the signed area of each part, in square degrees, by the shoelace formula.
    fn areas(geometry: &Value) -> Vec<f64> {
        let parts = if geometry["type"] == "Polygon" {
            json!([geometry["coordinates"]])
        } else {
            geometry["coordinates"].clone()
        };
        let parts: Vec<[Vec<LonLat>; 1]> = serde_json::from_value(parts).unwrap();
        let area = |[ring]: &[Vec<LonLat>; 1]| {
            assert_eq!(ring.first(), ring.last());
            ring.windows(2).map(|edge| 0.5 * (edge[0][0] * edge[1][1] - edge[1][0] * edge[0][1])).sum()
        };
        let mut areas: Vec<f64> = parts.iter().map(area).collect();
        areas.sort_by(f64::total_cmp);
        areas
    }

    #[test]
    fn a_line_is_cut_where_it_crosses() {
        let cut = json!([[[170.0, 40.0], [180.0, 45.0]], [[-180.0, 45.0], [-170.0, 50.0]]]);
        assert_eq!(line(&[[170.0, 40.0], [-170.0, 50.0]]), json!({"type": "MultiLineString", "coordinates": cut}));
        assert_eq!(line(&[[-10.0, 40.0], [10.0, 50.0]])["type"], "LineString");
    }

    #[test]
    fn a_rings_parts_are_anticlockwise_and_have_its_area() {
        assert_eq!(areas(&polygon(&[[0.0, 0.0], [2.0, 0.0], [2.0, 3.0]])), [3.0]);
        assert_eq!(areas(&polygon(&[[170.0, 40.0], [-175.0, 40.0], [-175.0, 50.0], [170.0, 50.0]])), [50.0, 100.0]);

        // This ring is shaped like the letter C, and both of its arms cross the antimeridian.
        let letter = [[178, 0], [-179, 0], [-179, 1], [179, 1], [179, 2], [-178, 2], [-178, 3], [178, 3]]
            .map(|at| at.map(f64::from));
        assert_eq!(areas(&polygon(&letter)), [1.0, 2.0, 5.0]);
    }

    #[test]
    fn a_ring_round_a_pole_is_closed_through_it() {
        assert_eq!(areas(&polygon(&[[0.0, 88.0], [120.0, 88.0], [-120.0, 88.0]])), [720.0]);
        assert_eq!(areas(&polygon(&[[0.0, -89.0], [-120.0, -89.0], [120.0, -89.0]])), [360.0]);
    }
}

//! Which way round the Earth a long edge runs.
//!
//! A scenario's polygon takes every edge the short way. An edge that is to run the long way is
//! therefore cut into short ones here, and the scenario needs no word for it. The rules that
//! choose between the two ways are our own.

use super::{Polygon, to_microdegrees};
use crate::{
    atlas::{LonLat, wrapped},
    format::import::choices::{Choice, LongEdges, Reading, Remark},
    numeric::range,
};

/// The longest piece of a cut edge, °.
const PIECE: f64 = 120.0;
/// A ring of more corners is traced from a map, and is no box.
const BOX_CORNERS: usize = 12;
/// A shape that is this many times as tall as it is wide is unlikely to be the intended area.
const SLIVER: f64 = 20.0;
/// Two readings whose proportions are within this factor are equally plausible.
const ALIKE: f64 = 4.0;

/// A longitude that is past ±180° by less than this, °, is taken as rounded.
const ANTIMERIDIAN_TOLERANCE: f64 = 1e-5;

/// An edge of a ring, with the coordinates of its ends in degrees.
#[derive(Clone, Copy)]
struct Edge {
    from_lon: f64,
    from_lat: f64,
    to_lon: f64,
    to_lat: f64,
}

impl Edge {
    fn new([from_lon, from_lat]: LonLat, [to_lon, to_lat]: LonLat) -> Self {
        Self { from_lon, from_lat, to_lon, to_lat }
    }

    fn is_long(self) -> bool {
        (self.to_lon - self.from_lon).abs() > 180.0
    }

    fn is_meridian(self) -> bool {
        self.from_lon == self.to_lon
    }

    fn is_a_point(self) -> bool {
        self.is_meridian() && self.from_lat == self.to_lat
    }

    /// Returns the edge's change of longitude, °, when long edges are read in this way.
    fn eastward(self, way: LongEdges) -> f64 {
        let written = self.to_lon - self.from_lon;
        if self.is_long() && way == LongEdges::Short { wrapped(written) } else { written }
    }
}

/// A ring's edges, the closing one included.
fn edges(ring: &[LonLat]) -> impl Iterator<Item = Edge> + Clone {
    let closing = match ring {
        [first, .., last] if first != last => Some(Edge::new(*last, *first)),
        _ => None,
    };
    ring.windows(2).map(|pair| Edge::new(pair[0], pair[1])).chain(closing)
}

/// Returns the ring with its edges cut to under 180° of longitude, and every longitude within ±360°.
fn cut(ring: &[LonLat], way: LongEdges) -> Vec<LonLat> {
    let mut corners = Vec::new();
    for edge in edges(ring) {
        let step = edge.eastward(way);
        let pieces = if step.abs() < 180.0 { 1.0 } else { (step.abs() / PIECE).ceil() };
        for piece in 0..pieces as u32 {
            let share = f64::from(piece) / pieces;
            let lon = edge.from_lon + share * step;
            let lon = if lon.abs() > 360.0 { wrapped(lon) } else { lon };
            let lat = edge.from_lat + share * (edge.to_lat - edge.from_lat);
            corners.push(to_microdegrees([lon, lat]));
        }
    }
    if let Some(&first) = corners.first() {
        corners.push(first);
    }
    corners
}

/// Returns the ring in the form that a scenario takes, with each long edge cut up so that it runs the long way.
pub fn as_written(ring: &[LonLat]) -> Vec<LonLat> {
    cut(ring, LongEdges::AsWritten)
}

/// Returns the ring's width over its height, when long edges are read in this way.
fn aspect_ratio(ring: &[LonLat], way: LongEdges) -> f64 {
    let longitudes = edges(ring).scan(0.0, |lon, edge| {
        *lon += edge.eastward(way);
        Some(*lon)
    });
    let [west, east] = range(longitudes);
    let [south, north] = range(ring.iter().map(|&[_, lat]| lat));
    (east - west) / (north - south)
}

/// Whether a long edge is reached along two meridians, as it would be along the sides of a map.
fn has_long_edge_between_meridians(edges: &[Edge]) -> bool {
    let count = edges.len();
    (0..count).any(|index| {
        let before = edges[(index + count - 1) % count];
        let after = edges[(index + 1) % count];
        edges[index].is_long() && before.is_meridian() && after.is_meridian()
    })
}

/// Whether the ring as written runs anticlockwise, by the sign of its area in the shoelace formula.
fn is_anticlockwise(edges: &[Edge]) -> bool {
    edges.iter().map(|edge| (edge.from_lon - edge.to_lon) * (edge.from_lat + edge.to_lat)).sum::<f64>() > 0.0
}

/// Whether a ring's long edges are more plausible as written than taken the short way.
fn is_meant_as_written(ring: &[LonLat]) -> bool {
    if ring.iter().any(|[lon, _]| lon.abs() > 180.0 + ANTIMERIDIAN_TOLERANCE) {
        return true;
    }

    // Taken the short way, an odd number of long edges circles a pole. A ring along a map's sides does not mean that.
    let edges: Vec<Edge> = edges(ring).filter(|edge| !edge.is_a_point()).collect();
    if edges.iter().filter(|edge| edge.is_long()).count() % 2 == 1 {
        return has_long_edge_between_meridians(&edges);
    }

    let elongation = |aspect_ratio: f64| aspect_ratio.max(aspect_ratio.recip());
    let short_aspect = aspect_ratio(ring, LongEdges::Short);
    let written_over_short = elongation(aspect_ratio(ring, LongEdges::AsWritten)) / elongation(short_aspect);
    let is_squarer_as_written = written_over_short < 1.0;

    if short_aspect < SLIVER.recip() && is_squarer_as_written {
        true
    } else if edges.len() > BOX_CORNERS {
        false
    } else if (ALIKE.recip()..ALIKE).contains(&written_over_short) {
        // An outer ring should run anticlockwise (RFC 7946), and the two readings run opposite ways.
        is_anticlockwise(&edges)
    } else {
        is_squarer_as_written
    }
}

/// Returns the polygons in the form that a scenario takes. If any edge could run either way round the Earth, it notes
/// in `reading` which way was taken, and offers the other.
pub fn resolve(mut parts: Vec<Polygon>, is_planar: bool, reading: &mut Reading) -> Vec<Polygon> {
    let mut taken = None;
    for ring in parts.iter_mut().flatten() {
        let mut way = LongEdges::AsWritten;
        if edges(ring).any(Edge::is_long) {
            way = match reading.choices.long_edges {
                Some(chosen) => chosen,
                None if is_planar || is_meant_as_written(ring) => LongEdges::AsWritten,
                None => LongEdges::Short,
            };
            taken.get_or_insert(way);
        }

        let corners = cut(ring, way);
        if corners.len() >= 3 {
            *ring = corners;
        }
    }

    reading.offers.long_edges = taken;
    if let Some(way) = taken {
        let note = match way {
            LongEdges::Short => "An edge of over 180° of longitude is taken the short way round.",
            LongEdges::AsWritten => "An edge of over 180° of longitude is taken as it is written, the long way round.",
        };
        reading.notes.push(Remark::about(Choice::LongEdges, note));
    }
    parts
}

//! Which way round the Earth a long edge runs.
//!
//! A scenario's polygon takes every edge the short way. An edge that is to run the long way is
//! therefore cut into short ones here, and the scenario needs no word for it.

use super::Polygon;
use crate::{
    atlas::{LonLat, wrapped},
    format::import::choices::{Choice, LongEdges, Reading, Remark},
    numeric::range,
};

/// The longest piece of a cut edge, °.
const PIECE: f64 = 120.0;
/// A ring of more corners is traced from a map, and is no box.
const BOX_CORNERS: usize = 12;
/// A shape that is this many times as tall as it is wide is nobody's area.
const SLIVER: f64 = 20.0;
/// Two readings whose proportions are within this factor are equally plausible.
const ALIKE: f64 = 4.0;

/// A ring's edges, the closing one included.
fn edges(ring: &[LonLat]) -> impl Iterator<Item = [LonLat; 2]> + Clone {
    let closing = ring.last().zip(ring.first()).filter(|(last, first)| last != first);
    ring.windows(2).map(|pair| [pair[0], pair[1]]).chain(closing.map(|(last, first)| [*last, *first]))
}

fn is_long([from, to]: [LonLat; 2]) -> bool {
    (to[0] - from[0]).abs() > 180.0
}

/// An edge's change of longitude in one reading.
fn eastward(edge: [LonLat; 2], reading: LongEdges) -> f64 {
    let written = edge[1][0] - edge[0][0];
    if is_long(edge) && reading == LongEdges::Short { wrapped(written) } else { written }
}

/// The ring with every edge under 180°, and every longitude within ±360°.
fn cut(ring: &[LonLat], reading: LongEdges) -> Vec<LonLat> {
    let mut corners = Vec::new();
    for edge @ [from, to] in edges(ring) {
        let step = eastward(edge, reading);
        let pieces = if step.abs() < 180.0 { 1.0 } else { (step.abs() / PIECE).ceil() };
        for share in (0..pieces as u32).map(|piece| f64::from(piece) / pieces) {
            let lon = from[0] + share * step;
            let lon = if lon.abs() > 360.0 { wrapped(lon) } else { lon };
            corners.push([lon, from[1] + share * (to[1] - from[1])].map(|degrees| (1e6 * degrees).round() / 1e6));
        }
    }
    corners.extend(corners.first().copied());
    corners
}

pub fn as_written(ring: &[LonLat]) -> Vec<LonLat> {
    cut(ring, LongEdges::AsWritten)
}

/// The ring's width over its height, in one reading.
fn proportion(ring: &[LonLat], reading: LongEdges) -> f64 {
    let longitudes = edges(ring).scan(0.0, |lon, edge| {
        *lon += eastward(edge, reading);
        Some(*lon)
    });
    let [west, east] = range(longitudes);
    let [south, north] = range(ring.iter().map(|corner| corner[1]));
    (east - west) / (north - south)
}

/// The plausible reading of a ring that has a long edge.
fn plausible(ring: &[LonLat]) -> LongEdges {
    if ring.iter().any(|corner| corner[0].abs() > 180.0 + 1e-5) {
        return LongEdges::AsWritten;
    }
    // Taken the short way, an odd number of long edges circles a pole. That is not meant if the ring
    // reaches such an edge along two meridians, as it would along the sides of a map.
    let all = Vec::from_iter(edges(ring).filter(|[from, to]| from != to));
    if all.iter().filter(|&&edge| is_long(edge)).count() % 2 == 1 {
        let is_meridian = |index: usize| all[index % all.len()][0][0] == all[index % all.len()][1][0];
        let lies_between_meridians =
            |index: usize| is_long(all[index]) && is_meridian(index + all.len() - 1) && is_meridian(index + 1);
        return if (0..all.len()).any(lies_between_meridians) { LongEdges::AsWritten } else { LongEdges::Short };
    }

    let short = proportion(ring, LongEdges::Short);
    let oddness = |proportion: f64| proportion.max(proportion.recip());
    let written_is_odder_by = oddness(proportion(ring, LongEdges::AsWritten)) / oddness(short);
    // An outer ring should run anticlockwise (RFC 7946), and the two readings run opposite ways.
    let is_anticlockwise_as_written =
        all.iter().map(|[from, to]| (from[0] - to[0]) * (from[1] + to[1])).sum::<f64>() > 0.0;
    let is_as_written = match all.len() {
        _ if short < SLIVER.recip() && written_is_odder_by < 1.0 => true,
        corners if corners > BOX_CORNERS => false,
        _ if (ALIKE.recip()..ALIKE).contains(&written_is_odder_by) => is_anticlockwise_as_written,
        _ => written_is_odder_by < 1.0,
    };
    if is_as_written { LongEdges::AsWritten } else { LongEdges::Short }
}

/// The parts as a scenario takes them. If any edge could run either way, it says which was taken, and offers the other.
pub fn resolve(parts: Vec<Polygon>, is_planar: bool, reading: &mut Reading) -> Vec<Polygon> {
    let chosen = reading.choices.long_edges;
    let mut taken = None;
    let mut resolve_ring = |ring: Vec<LonLat>| {
        let way = match edges(&ring).any(is_long) {
            true => {
                let way = chosen.unwrap_or_else(|| if is_planar { LongEdges::AsWritten } else { plausible(&ring) });
                taken.get_or_insert(way);
                way
            }
            false => LongEdges::AsWritten,
        };
        Some(cut(&ring, way)).filter(|cut| cut.len() >= 3).unwrap_or(ring)
    };
    let parts = parts.into_iter().map(|rings| rings.into_iter().map(&mut resolve_ring).collect()).collect();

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

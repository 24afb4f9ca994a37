//! A bounding box: four numbers, with their labels or in the order of a GeoJSON `bbox` (RFC 7946):
//! west, south, east, north.

use super::{Shapes, edges, position};
use crate::format::import::choices::{Reading, Remark};

/// The greatest length of a text that is tried as a bounding box, in bytes.
const MAX_LENGTH: usize = 300;
const WORDS_FOR_A_BOX: &str = "bbox box bounds extent bounding";

#[derive(Clone, Copy, PartialEq)]
enum Side {
    West,
    South,
    East,
    North,
}

impl Side {
    const IN_ORDER: [Self; 4] = [Self::West, Self::South, Self::East, Self::North];

    /// Returns the labels that may name this side, without any underscores.
    fn labels(self) -> &'static str {
        match self {
            Self::West => "west left xmin minx minlon lonmin minlng minlongitude",
            Self::South => "south bottom ymin miny minlat latmin minlatitude",
            Self::East => "east right xmax maxx maxlon lonmax maxlng maxlongitude",
            Self::North => "north top ymax maxy maxlat latmax maxlatitude",
        }
    }
}

/// The four sides of a box, in degrees, as they are written.
struct Bounds {
    west: f64,
    south: f64,
    east: f64,
    north: f64,
}

/// Whether the numbers form a single list. Two lines of two numbers are two places, and `52,0;4,4` and `52,0, 4,4` are
/// each one place.
fn is_one_list(text: &str) -> bool {
    let has_commas_alike = [",", ", "].iter().all(|mark| matches!(text.matches(mark).count(), 0 | 3));
    !text.trim().contains(['\n', ';']) && text.matches('[').count() <= 1 && has_commas_alike
}

fn bounds(text: &str) -> Option<Bounds> {
    if text.len() > MAX_LENGTH {
        return None;
    }
    let plain = text.to_ascii_lowercase().replace('_', "").replace('−', "-").replace('°', "");
    let tokens = plain.split(|c: char| c.is_whitespace() || ",;:=()[]{}\"".contains(c));

    let mut numbers = Vec::new();
    let mut sides = Vec::new();
    let mut is_called_a_box = false;
    for token in tokens.filter(|token| !token.is_empty()) {
        let is_in = |list: &str| list.split(' ').any(|word| word == token);
        if let Ok(number) = token.parse::<f64>() {
            numbers.push(number);
        } else if let Some(side) = Side::IN_ORDER.into_iter().find(|side| is_in(side.labels())) {
            sides.push(side);
        } else if is_in(WORDS_FOR_A_BOX) {
            is_called_a_box = true;
        } else {
            return None;
        }
    }
    if numbers.len() != 4 {
        return None;
    }
    if sides.is_empty() && (is_called_a_box || is_one_list(&plain)) {
        sides = Side::IN_ORDER.to_vec();
    }

    let value = |side: Side| numbers.get(sides.iter().position(|own| *own == side)?).copied();
    Some(Bounds {
        west: value(Side::West)?,
        south: value(Side::South)?,
        east: value(Side::East)?,
        north: value(Side::North)?,
    })
}

/// Reads a bounding box as a polygon. Returns `None` if the text is not a bounding box.
pub fn read(text: &str, reading: &mut Reading) -> Result<Option<Shapes>, Remark> {
    let Some(bounds) = bounds(text) else { return Ok(None) };

    let corner =
        |lon, lat| position(Some(lon), Some(lat), || format!("\"{lon:?}, {lat:?}\"")).map_err(Remark::of_problem);
    let [mut west, south] = corner(bounds.west, bounds.south)?;
    let [mut east, north] = corner(bounds.east, bounds.north)?;
    if south >= north || west == east {
        return Err(Remark::new(
            "Four numbers are read as a bounding box: west, south, east and north. These four enclose no area, so check their order.",
        ));
    }
    reading.note(format!("This is read as a box from {west}° to {east}° east, and from {south}° to {north}° north."));

    // A box across the antimeridian is unwrapped at the end that keeps it within ±360°.
    if east < west {
        if east > 0.0 {
            west -= 360.0;
        } else {
            east += 360.0;
        }
    }
    let ring = [[west, south], [east, south], [east, north], [west, north], [west, south]];
    Ok(Some(Shapes { polygons: vec![vec![edges::as_written(&ring)]], ..Shapes::default() }))
}

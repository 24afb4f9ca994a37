//! A bounding box: four numbers, with their labels or in the order west, south, east, north.

use super::{Shapes, position};
use crate::format::import::choices::{Reading, Remark};

/// A longer text is something else.
const LONGEST: usize = 300;
/// The labels of the west, south, east and north edges, with underscores taken out.
const LABELS: [&str; 4] = [
    "west left xmin minx minlon lonmin minlng minlongitude",
    "south bottom ymin miny minlat latmin minlatitude",
    "east right xmax maxx maxlon lonmax maxlng maxlongitude",
    "north top ymax maxy maxlat latmax maxlatitude",
];
const OTHER_WORDS: &str = "bbox box bounds extent bounding";

/// `None` if the text is no box.
pub fn read(text: &str, reading: &mut Reading) -> Result<Option<Shapes>, Remark> {
    if text.len() > LONGEST {
        return Ok(None);
    }
    let plain = text.to_ascii_lowercase().replace('_', "").replace('−', "-").replace('°', "");
    let mut numbers = Vec::new();
    let mut edges = Vec::new();
    let mut is_called_a_box = false;
    for token in
        plain.split(|c: char| c.is_whitespace() || ",;:=()[]{}\"".contains(c)).filter(|token| !token.is_empty())
    {
        let is_in = |list: &str| list.split(' ').any(|word| word == token);
        match (token.parse::<f64>(), LABELS.iter().position(|labels| is_in(labels))) {
            (Ok(number), _) => numbers.push(number),
            (_, Some(edge)) => edges.push(edge),
            _ if is_in(OTHER_WORDS) => is_called_a_box = true,
            _ => return Ok(None),
        }
    }
    // Two lines of two numbers are two places, and `52,0;4,4` and `52,0, 4,4` are one.
    let is_one_list = !plain.trim().contains(['\n', ';']) && plain.matches('[').count() <= 1;
    let is_one_list = is_one_list && [",", ", "].iter().all(|mark| [0, 3].contains(&plain.matches(mark).count()));
    if edges.is_empty() && (is_called_a_box || is_one_list) {
        edges = vec![0, 1, 2, 3];
    }
    let value = |edge: usize| numbers.get(edges.iter().position(|own| *own == edge)?).copied();
    let [Some(west), Some(south), Some(east), Some(north)] = [0, 1, 2, 3].map(value) else { return Ok(None) };
    if numbers.len() != 4 {
        return Ok(None);
    }

    let corner =
        |lon, lat| position(Some(lon), Some(lat), || format!("\"{lon:?}, {lat:?}\"")).map_err(Remark::of_problem);
    let [west, south] = corner(west, south)?;
    let [east, north] = corner(east, north)?;
    if south >= north || west == east {
        return Err(Remark::new(
            "Four numbers are a bounding box: west, south, east and north. These enclose nothing.",
        ));
    }
    reading.note(format!("This is read as a box from {west}° to {east}° east, and from {south}° to {north}° north."));

    // A box across the antimeridian is unwrapped at the end that keeps it within ±360°.
    let [west, east] = match east < west {
        true if east > 0.0 => [west - 360.0, east],
        true => [west, east + 360.0],
        false => [west, east],
    };
    let ring = vec![[west, south], [east, south], [east, north], [west, north], [west, south]];
    Ok(Some(Shapes { polygons: vec![vec![super::edges::as_written(&ring)]], ..Shapes::default() }))
}

//! One place on one typed line: `52.0, 4.4, Delft`, `Delft 52.0 N 4.4 E`, `48, 11, Valley, 600 m, mask 40°`.

use super::{
    angle::{self, Position},
    number,
};

/// A ground point or a station, in geodetic coordinates on WGS84.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Location {
    /// The place's name, which may be empty.
    pub name: String,
    pub lat_deg: f64,
    /// The longitude, positive to the east.
    pub lon_deg: f64,
    pub height_m: Option<f64>,
    /// The elevation mask.
    pub mask_deg: Option<f64>,
    /// The place's priority as an imaging target. Only a table can give one, and a typed line cannot.
    pub priority: Option<f64>,
}

/// The most words in a position: degrees, minutes, seconds and a letter, twice.
const POSITION_WORDS: usize = 8;

/// Returns a line that [`parse`] reads back as the same place.
pub fn write(place: &Location) -> String {
    let mut cells = vec![number::exact(place.lat_deg), number::exact(place.lon_deg)];
    if !place.name.is_empty() {
        cells.push(place.name.clone());
    }
    if let Some(height) = place.height_m {
        cells.push(format!("{} m", number::exact(height)));
    }
    if let Some(mask) = place.mask_deg {
        cells.push(format!("mask {}°", number::exact(mask)));
    }

    // A semicolon in the name would otherwise be taken for the separator.
    cells.join(if place.name.contains(';') { "; " } else { ", " })
}

/// Returns the character that separates a line's cells, or `None` if spaces do. In `52,0 4,4` the commas are decimal
/// marks.
fn separator(line: &str) -> Option<char> {
    let has_decimal_comma = |word: &&str| !word.ends_with(',') && word.contains(',') && number::decimal(word).is_some();
    let commas_are_decimal = line.split_whitespace().filter(has_decimal_comma).count() >= 2;
    ['\t', ';', ','].into_iter().find(|&mark| line.contains(mark) && !(mark == ',' && commas_are_decimal))
}

/// Returns the position at the start or the end of some words, and the remaining words.
fn among_words(text: &str) -> Option<(Position, String)> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let position_in = |words: &[&str]| angle::position(angle::pair(&words.join(" "))?);
    let is_a_name = |words: &[&str]| words.first().is_none_or(|first| angle::parse(first).is_none());

    for count in (1..=words.len().min(POSITION_WORDS)).rev() {
        let (head, after) = words.split_at(count);
        let (before, tail) = words.split_at(words.len() - count);
        for (angles, name) in [(head, after), (tail, before)] {
            if let Some(position) = position_in(angles)
                && is_a_name(name)
            {
                return Some((position, name.join(" ")));
            }
        }
    }
    None
}

/// Moves a height and a mask, in either order, from the last cells into `place`.
fn take_height_and_mask(cells: &mut Vec<&str>, place: &mut Location) {
    while let [_, .., last] = cells[..] {
        let last = last.trim();
        let mask = last.strip_prefix("mask").and_then(|mask| number::decimal(mask.trim_end_matches('°')));
        let height = last.strip_suffix(" m").and_then(number::decimal);

        if mask.is_some() && place.mask_deg.is_none() {
            place.mask_deg = mask;
        } else if height.is_some() && place.height_m.is_none() {
            place.height_m = height;
        } else {
            break;
        }
        cells.pop();
    }
}

/// Returns the position, from two neighbouring cells or else from one cell, and the pieces of the name.
fn position_and_name(mut cells: Vec<&str>) -> Option<(Position, Vec<String>)> {
    let in_two_cells = |pair: &[&str]| angle::position([angle::parse(pair[0])?, angle::parse(pair[1])?]);
    let found = cells.windows(2).enumerate().find_map(|(at, pair)| Some((at, in_two_cells(pair)?)));
    if let Some((at, position)) = found {
        // A name stands before the position or after it. Anything more, such as `52,0,4,4`, is not understood.
        let is_in_the_middle = at > 0 && at + 2 < cells.len();
        let has_too_many_angles = cells.len() > 3 && cells.iter().all(|cell| angle::parse(cell).is_some());
        if is_in_the_middle || has_too_many_angles {
            return None;
        }
        cells.drain(at..at + 2);
        return Some((position, cells.into_iter().map(String::from).collect()));
    }

    let (at, (position, rest)) = cells.iter().enumerate().find_map(|(at, cell)| Some((at, among_words(cell)?)))?;
    cells.remove(at);

    let mut name: Vec<String> = cells.into_iter().map(String::from).collect();
    if !rest.is_empty() {
        name.insert(0, rest);
    }
    Some((position, name))
}

/// Reads a line. The ranges of its values are not checked.
pub fn parse(line: &str) -> Option<Location> {
    let line = line.trim();
    let separator = separator(line);
    let mut cells = match separator {
        Some(separator) => line.split(separator).collect(),
        None => vec![line],
    };

    let mut place = Location::default();
    take_height_and_mask(&mut cells, &mut place);

    let (Position { lat_deg, lon_deg }, pieces) = position_and_name(cells)?;
    let name = pieces.join(&separator.unwrap_or(' ').to_string()).trim().into();
    Some(Location { name, lat_deg, lon_deg, ..place })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_typing_a_place_gives_it() {
        let lines = [
            ("52.0, 4.4", ""),
            ("52.0 N 4.4 E", ""),
            ("4.4E 52N", ""),
            ("N 52 0 0 E 4 24 0", ""),
            ("52,0 4,4", ""),
            ("Delft, 52.0, 4.4", "Delft"),
            ("52.0 N, 4.4 E, Delft, Holland", "Delft, Holland"),
            ("Den Haag 52°N 4°24'E", "Den Haag"),
            ("52 4.4 Den Haag", "Den Haag"),
            ("Delft, 52.0 N 4.4 E", "Delft"),
            ("Site 7; 52,0; 4,4", "Site 7"),
        ];
        for (line, name) in lines {
            assert_eq!(
                parse(line),
                Some(Location { name: name.into(), lat_deg: 52.0, lon_deg: 4.4, ..Location::default() }),
                "{line}"
            );
        }
        for line in ["52", "Delft", "52 N 4 N", "52,0,4,4", "52 30 4 24", "A, 52, 4, B"] {
            assert_eq!(parse(line), None, "{line}");
        }
    }

    #[test]
    fn a_place_is_read_back_as_it_is_written() {
        for name in ["", "Lima, Peru", "a; b", "7"] {
            let place = Location {
                name: name.into(),
                lat_deg: -12.05,
                lon_deg: 77.0,
                height_m: Some(-20.5),
                mask_deg: Some(40.0),
                priority: None,
            };
            assert_eq!(parse(&write(&place)), Some(place));
        }
    }
}

//! One place on one typed line: `52.0, 4.4, Delft`, `Delft 52.0 N 4.4 E`, `48, 11, Valley, 600 m, mask 40°`.

use super::{angle, number};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Location {
    pub name: String,
    pub lat_deg: f64,
    pub lon_deg: f64,
    pub height_m: Option<f64>,
    pub mask_deg: Option<f64>,
}

/// The most words in a position: degrees, minutes, seconds and a letter, twice.
const POSITION_WORDS: usize = 8;

pub fn write(place: &Location) -> String {
    let mut cells = vec![number::exact(place.lat_deg), number::exact(place.lon_deg)];
    cells.extend((!place.name.is_empty()).then(|| place.name.clone()));
    cells.extend(place.height_m.map(|height| format!("{} m", number::exact(height))));
    cells.extend(place.mask_deg.map(|mask| format!("mask {}°", number::exact(mask))));
    // A semicolon in the name would otherwise be taken for the separator.
    cells.join(if place.name.contains(';') { "; " } else { ", " })
}

/// What parts a line's cells, or `None` if spaces do. In `52,0 4,4` the commas are decimal ones.
fn separator(line: &str) -> Option<char> {
    let has_decimal_comma = |word: &&str| !word.ends_with(',') && word.contains(',') && number::decimal(word).is_some();
    let commas_are_decimal = line.split_whitespace().filter(has_decimal_comma).count() >= 2;
    ['\t', ';', ','].into_iter().find(|&mark| line.contains(mark) && !(mark == ',' && commas_are_decimal))
}

/// A position at the start or the end of some words, and the rest of them.
fn among_words(text: &str) -> Option<([f64; 2], String)> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let position = |words: &[&str]| angle::position(angle::pair(&words.join(" "))?);
    let is_a_name = |words: &[&str]| words.is_empty() || angle::parse(&words[..1].concat()).is_none();
    (1..=words.len().min(POSITION_WORDS)).rev().find_map(|count| {
        let (head, after) = words.split_at(count);
        let (before, tail) = words.split_at(words.len() - count);
        let leading = position(head).filter(|_| is_a_name(after)).map(|position| (position, after.join(" ")));
        leading.or_else(|| position(tail).filter(|_| is_a_name(before)).map(|position| (position, before.join(" "))))
    })
}

pub fn parse(line: &str) -> Option<Location> {
    let line = line.trim();
    let mark = separator(line);
    let mut cells: Vec<&str> = mark.map_or_else(|| vec![line], |mark| line.split(mark).collect());
    let mut place = Location::default();

    while let [_, .., last] = cells[..] {
        let mask = last.trim().strip_prefix("mask").map(|mask| mask.trim_end_matches('°'));
        match (mask.and_then(number::decimal), last.trim().strip_suffix(" m").and_then(number::decimal)) {
            (Some(mask), _) if place.mask_deg.is_none() => place.mask_deg = Some(mask),
            (_, Some(height)) if place.height_m.is_none() => place.height_m = Some(height),
            _ => break,
        }
        cells.pop();
    }

    let in_two_cells = |at: usize| angle::position([angle::parse(cells[at])?, angle::parse(cells.get(at + 1)?)?]);
    let mut name = Vec::new();
    [place.lat_deg, place.lon_deg] = match (0..cells.len()).find_map(|at| Some((at, in_two_cells(at)?))) {
        // A name stands before the position or after it. Anything more, such as `52,0,4,4`, is not understood.
        Some((at, _)) if at > 0 && at + 2 < cells.len() => return None,
        Some((_, _)) if cells.len() > 3 && cells.iter().all(|cell| angle::parse(cell).is_some()) => return None,
        Some((at, position)) => {
            cells.drain(at..at + 2);
            position
        }
        None => {
            let (at, (position, rest)) =
                cells.iter().enumerate().find_map(|(at, cell)| Some((at, among_words(cell)?)))?;
            cells.remove(at);
            name.extend((!rest.is_empty()).then_some(rest));
            position
        }
    };
    name.extend(cells.into_iter().map(String::from));
    place.name = name.join(&mark.unwrap_or(' ').to_string()).trim().into();
    Some(place)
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
            };
            assert_eq!(parse(&write(&place)), Some(place));
        }
    }
}

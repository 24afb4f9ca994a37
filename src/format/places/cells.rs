//! The values in single cells.

use super::{heading::LengthUnit, side::Side};
use crate::format::{
    angle::{self, Angle, Kind},
    number,
};

/// Two angles in the order in which they stand. Those of a WKT point have their kinds.
pub fn position(cell: &str) -> Option<[Angle; 2]> {
    let Some(point) = cell.strip_prefix("POINT").or(cell.strip_prefix("Point")) else { return angle::pair(cell) };

    // A third number, as in `POINT Z (11 48 600)`, is of no known unit.
    let numbers = point.trim_start_matches([' ', 'Z', '(']).trim_end_matches(')');
    let first_two: Vec<&str> = numbers.split_whitespace().take(2).collect();
    let [lon, lat] = angle::pair(&first_two.join(" "))?;
    Some([Angle { kind: Some(Kind::Longitude), ..lon }, Angle { kind: Some(Kind::Latitude), ..lat }])
}

/// The kind of angle that a hemisphere's letter or name is of.
pub fn side(cell: &str) -> Option<Kind> {
    Side::of(cell).map(Side::kind)
}

/// Whether a cell says that there is no value.
pub fn is_missing(cell: &str) -> bool {
    ["", "-", "–", "n/a", "na", "#n/a", "null", "none"].iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// A length's digits, and the unit that follows them.
pub fn split_unit(cell: &str) -> (&str, Option<LengthUnit>) {
    let digits = cell.trim_end_matches(char::is_alphabetic);
    match LengthUnit::of(&cell[digits.len()..].to_lowercase()) {
        Some(unit) => (digits, Some(unit)),
        None => (cell, None),
    }
}

/// A number, in a table whose angles have a decimal comma or not. The error completes "it must be …".
pub fn number(text: &str, decimal_comma: bool) -> Result<f64, String> {
    let digits = text.replace([' ', '\''], "");
    if !decimal_comma {
        return number::parse(&digits);
    }

    // With the two marks swapped, a point is the one that may group thousands.
    let swap = |c| match c {
        ',' => '.',
        '.' => ',',
        other => other,
    };
    let swapped: String = digits.chars().map(swap).collect();
    number::parse(&swapped).map_err(|_| "a number with a decimal comma like the angles, and no point".into())
}

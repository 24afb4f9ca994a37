//! The values in single cells.

use super::{heading::LengthUnit, side::Side};
use crate::format::{
    angle::{self, Angle, Kind},
    number,
};

/// Reads the two angles in a cell, in the order in which they are written. The angles of a WKT point are marked as a
/// longitude and a latitude.
pub fn position(cell: &str) -> Option<[Angle; 2]> {
    let Some(point) = cell.strip_prefix("POINT").or(cell.strip_prefix("Point")) else { return angle::pair(cell) };

    // A third number, as in `POINT Z (11 48 600)`, is of no known unit.
    let numbers = point.trim_start_matches([' ', 'Z', '(']).trim_end_matches(')');
    let first_two: Vec<&str> = numbers.split_whitespace().take(2).collect();
    let [lon, lat] = angle::pair(&first_two.join(" "))?;
    Some([Angle { kind: Some(Kind::Longitude), ..lon }, Angle { kind: Some(Kind::Latitude), ..lat }])
}

/// Returns whether the hemisphere that a cell names belongs to a latitude or a longitude, or `None` if it names none.
pub fn side(cell: &str) -> Option<Kind> {
    Side::of(cell).map(Side::kind)
}

/// Whether a cell says that there is no value.
pub fn is_missing(cell: &str) -> bool {
    ["", "-", "–", "n/a", "na", "#n/a", "null", "none"].iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// Splits a length into its digits and the unit that follows them, if there is one.
pub fn split_unit(cell: &str) -> (&str, Option<LengthUnit>) {
    let digits = cell.trim_end_matches(char::is_alphabetic);
    match LengthUnit::of(&cell[digits.len()..].to_lowercase()) {
        Some(unit) => (digits, Some(unit)),
        None => (cell, None),
    }
}

/// Reads a number. `decimal_comma` says whether the table's angles have a decimal comma. The error completes the
/// sentence "it must be …".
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
    number::parse(&swapped)
        .map_err(|_| "a number with a decimal comma, as the table's angles have, and no decimal point".into())
}

//! Finds the convention of a table's azimuths from what its titles, legends and headings say.

use super::{
    convention::Azimuths,
    vocabulary::{WEST, compass_point, is_about_azimuth, names_point, says_clockwise},
};
use crate::format::{error::quoted, number, places::heading::mentions};

/// Words that put azimuth 0 at the compass point after them, as in "from true north".
const ORIGIN_WORDS: &str = "from starting zero origin";
/// Words that put azimuth 90° at the compass point after them, as in "through east".
const SENSE_WORDS: &str = "through toward towards to via positive";
/// The most words that may stand between a word of [`ORIGIN_WORDS`] or [`SENSE_WORDS`] and its compass point.
const WORDS_BETWEEN: usize = 2;

/// Something that a text says of its azimuths.
enum Statement {
    /// The compass point with this index lies at this azimuth, °.
    Lies(usize, f64),
    Clockwise(bool),
}

impl Statement {
    fn holds_in(&self, convention: Azimuths) -> bool {
        match *self {
            Self::Lies(point, azimuth) => convention.bearing_deg(azimuth).rem_euclid(360.0) == 90.0 * point as f64,
            Self::Clockwise(is_clockwise) => convention.is_clockwise == is_clockwise,
        }
    }
}

/// Returns the words and the numbers of a clause in lower case. A hyphen stays only as the sign of a number.
fn tokens(clause: &str) -> Vec<String> {
    let lower = clause.to_lowercase().replace('−', "-");
    let pieces =
        lower.split(|c: char| !c.is_alphanumeric() && !"-.".contains(c)).map(|piece| piece.trim_end_matches('.'));
    let parted = pieces
        .flat_map(|piece| if number::decimal(piece).is_some() { vec![piece] } else { piece.split('-').collect() });
    parted.filter(|token| !token.is_empty()).map(String::from).collect()
}

/// Returns what one clause says, such as "0 = S", "East=90" or "from north through east".
fn statements_in(clause: &str, is_about_azimuth: bool) -> Vec<Statement> {
    let tokens = tokens(clause);
    let points: Vec<(usize, usize)> =
        (0..tokens.len()).filter_map(|at| Some((at, compass_point(&tokens[at])?))).collect();
    let right_angles: Vec<f64> = tokens
        .iter()
        .filter_map(|token| number::decimal(token))
        .filter(|angle| angle % 90.0 == 0.0 && angle.abs() <= 360.0)
        .collect();

    // "North=0 East=90" and "0=N 90=E" both pair off in order.
    if !points.is_empty() && points.len() == right_angles.len() && (is_about_azimuth || clause.contains('=')) {
        return points.iter().zip(right_angles).map(|(&(_, point), azimuth)| Statement::Lies(point, azimuth)).collect();
    }
    if !is_about_azimuth {
        return Vec::new();
    }

    let by_words = |&(at, point): &(usize, usize)| {
        let before = tokens[..at].iter().rev().take(WORDS_BETWEEN + 1).take_while(|word| compass_point(word).is_none());
        let after = tokens.get(at + 1).filter(|word| *word == "positive");
        before.chain(after).find_map(|word| match (mentions(word, ORIGIN_WORDS), mentions(word, SENSE_WORDS)) {
            (true, _) => Some(Statement::Lies(point, 0.0)),
            (_, true) => Some(Statement::Lies(point, 90.0)),
            _ => None,
        })
    };
    points.iter().filter_map(by_words).collect()
}

/// Whether a line has the number 0, as one that says where the azimuths start may.
fn has_a_zero(line: &str) -> bool {
    let mut numbers = line.split(|c: char| !c.is_ascii_digit() && c != '.');
    numbers.any(|digits| digits == "0") && !mentions(line, "lat latitude lon longitude")
}

fn statements(line: &str) -> Vec<Statement> {
    let is_about_azimuth = is_about_azimuth(line);
    let clauses =
        line.split([',', ';', '(', ')', '[', ']']).filter(|clause| !mentions(clause, "lat latitude lon longitude"));
    let mut found: Vec<Statement> = clauses.flat_map(|clause| statements_in(clause, is_about_azimuth)).collect();

    found.extend(says_clockwise(line).map(Statement::Clockwise));
    found
}

/// Returns the azimuth convention that some lines of text state, or `None` if they do not mention one. If they mention
/// one but leave it ambiguous, the error says so.
pub fn stated(lines: &[String]) -> Option<Result<Azimuths, String>> {
    let names_another_point = |line: &str| (1..4).any(|point| names_point(line, point));
    let is_telling = |line: &&String| {
        !statements(line).is_empty() || (is_about_azimuth(line) || has_a_zero(line)) && names_another_point(line)
    };
    let telling: Vec<&String> = lines.iter().filter(is_telling).collect();
    let first = telling.first()?;

    let said: Vec<Statement> = telling.iter().flat_map(|line| statements(line)).collect();
    let is_possible = |convention: &Azimuths| said.iter().all(|statement| statement.holds_in(*convention));
    let possible: Vec<Azimuths> = Azimuths::ALL.into_iter().filter(is_possible).collect();

    // Azimuths from north run clockwise unless the text names the west, but those from south run either way.
    let is_from_north = possible.iter().all(|convention| convention.bearing_deg(0.0) == 0.0)
        && !telling.iter().any(|line| names_point(line, WEST));
    let says_only_clockwise =
        matches!(said[..], [Statement::Clockwise(true)]) && !telling.iter().any(|line| names_another_point(line));
    match possible[..] {
        [only] => Some(Ok(only)),
        [Azimuths::FROM_NORTH, ..] if is_from_north => Some(Ok(Azimuths::FROM_NORTH)),
        _ if says_only_clockwise => None,
        _ => Some(Err(format!(
            "The horizon profile says {}, which leaves it unclear where its azimuths start or which way they run. Choose \
             whether they are measured from north, south or another direction.",
            quoted(first)
        ))),
    }
}

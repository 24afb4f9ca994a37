//! Tells whether a text or a sheet is the table of a horizon profile, and finds its headings and rows.

use std::f64::consts::TAU;

use super::headings;
use crate::{
    atlas::wrapped,
    format::{
        number,
        places::{
            grid::{Grid, names_a_position},
            heading::mentions,
            is_coordinate, spaced,
        },
        table::{self, Row, SEARCHED_ROWS, SEPARATORS, UNCOMPUTED},
    },
    numeric::range,
};

/// The marks that start a comment in the files of Stellarium, MATLAB and GMAT.
const COMMENT_MARKS: [char; 3] = ['#', '%', '$'];
const HORIZON_WORDS: &str = "horizon horizons skyline mask pvgis userhorizon";
/// PVGIS's basic output has this many columns: the horizon's, and the Sun's at both solstices.
pub(super) const PVGIS_COLUMNS: usize = 6;
/// The fewest heights in a column with no azimuths. A single line of heights needs twice as many, so that a bounding
/// box is not mistaken for one.
const MIN_HEIGHTS: usize = 4;

/// The ways in which a line may be parted into cells.
#[derive(Clone, Copy, PartialEq)]
enum Parting {
    Separator(u8),
    WideGaps,
    Spaces,
}

impl Parting {
    /// Returns the first `count` rows that are not empty. The error starts "line N: ".
    fn rows(self, text: &str, count: usize) -> Result<Vec<Row>, String> {
        let cells: fn(&str) -> Vec<String> = match self {
            Self::Separator(separator) => return table::rows(text, separator).take(count).collect(),
            Self::WideGaps => spaced::by_gaps,
            Self::Spaces => spaced::by_words,
        };

        let lines = (1..).zip(text.lines().map(str::trim)).filter(|(_, content)| !content.is_empty());
        let row = |(index, (line, content)): (usize, (usize, &str))| {
            // The mark of a comment stays with its first word, and a comment after some numbers is dropped.
            let words = content.trim_start_matches(COMMENT_MARKS).trim_start();
            let is_comment = words.len() < content.len();
            let content =
                if is_comment { format!("#{words}") } else { content.split(" #").next().unwrap_or_default().into() };
            Row { line, cells: cells(&content) }.within_limits(index)
        };
        lines.take(count).enumerate().map(row).collect()
    }
}

/// Returns the number in a cell, which may have a degree sign or a comment after it.
pub(super) fn number_in(cell: &str) -> Option<f64> {
    number::decimal(cell.split('#').next()?.trim_end().trim_end_matches(['°', 'º']))
}

pub(super) fn is_comment(row: &Row) -> bool {
    // A spreadsheet's `#N/A` or `#REF!` is a failed value.
    let is_failed_value = row.cell(0) == "#N/A" || row.cell(0).ends_with('!') && !row.cell(0).contains(' ');
    row.cell(0).starts_with(COMMENT_MARKS) && !is_failed_value
}

pub(super) fn filled(row: &Row) -> impl Iterator<Item = &str> {
    row.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
}

/// Returns a row as one line of text.
pub(super) fn text_of(row: &Row) -> String {
    filled(row).collect::<Vec<_>>().join(" ")
}

fn is_heading_row(row: &Row) -> bool {
    let has_azimuth = row.cells.iter().any(|cell| headings::mentions_azimuth(cell));
    let has_elevation = row.cells.iter().any(|cell| headings::mentions_elevation(cell));
    let is_understood = has_elevation || !is_comment(row) && row.cells.iter().any(|cell| headings::is_azimuth(cell));
    let is_of_a_horizon = headings::are_of_pvgis(&row.cells) || has_azimuth && is_understood && filled(row).count() > 1;
    is_of_a_horizon && !names_a_position(&row.cells)
}

/// Returns the index of the row of headings: the last one before the numbers, which it must be wide enough for.
fn heading_row(rows: &[Row], is_spaced: bool) -> Option<usize> {
    let rows = &rows[..rows.len().min(SEARCHED_ROWS)];
    let first = rows.iter().position(is_heading_row)?;
    let is_number = |cell: &&str| number_in(cell).is_some() || *cell == UNCOMPUTED;
    let has_numbers = |row: &Row| !is_comment(row) && filled(row).filter(is_number).count() >= 2;
    let numbers = first + 1 + rows[first + 1..].iter().position(has_numbers)?;

    let at = rows[..numbers].iter().rposition(is_heading_row)?;
    let is_of_places = rows[at..numbers].iter().any(heads_places);
    let fits = !is_spaced || rows[at].cells.len() == rows[numbers].cells.len();
    (fits && !is_of_places).then_some(at)
}

/// Whether a row heads a table of places. A remark that gives the site's position has digits, and does not.
fn heads_places(row: &Row) -> bool {
    names_a_position(&row.cells) && !text_of(row).replace("84", "").contains(|c: char| c.is_ascii_digit())
}

fn headed(mut rows: Vec<Row>, at: usize) -> Grid {
    let preamble = rows.drain(..at).map(|row| text_of(&row)).collect();
    let mut headings = rows.remove(0).cells;
    rows.retain(|row| row.cells != headings);

    headings[0] = headings[0].trim_start_matches(COMMENT_MARKS).trim_start().into();
    if rows.first().is_some_and(|row| row.cells.iter().all(|cell| headings::is_unit(cell))) {
        for (heading, unit) in headings.iter_mut().zip(rows.remove(0).cells) {
            *heading = format!("{heading} {unit}").trim().into();
        }
    }
    Grid { headings, rows, preamble, unit: "line" }
}

/// Whether some angles go once round the compass in order, which a list of longitudes seldom does.
fn go_round(angles: &[f64]) -> bool {
    let [low, high] = range(angles.iter().copied());
    let is_sorted = angles.is_sorted() || angles.iter().rev().is_sorted();
    if angles == [0.0, 360.0] {
        return true;
    }
    if low < 0.0 {
        return is_sorted && angles.len() >= 4 && high - low >= 180.0 && high <= 360.0;
    }

    // A polygon may start anywhere, and may turn back a little under an overhang.
    let steps = || angles.iter().zip(angles.iter().cycle().skip(1)).map(|(from, to)| wrapped(to - from));
    let is_one_turn = steps().sum::<f64>().abs() > 180.0 && steps().map(f64::abs).sum::<f64>() < 450.0;
    let is_in_order = is_sorted && angles.len() >= 3 || is_one_turn && angles.len() >= 5;
    is_in_order && high - low >= 180.0 && high <= 400.0
}

/// Whether rows of numbers with no headings are a horizon profile, given the remarks around them.
fn is_bare_horizon(numbers: &[Vec<f64>], remarks: &[String]) -> bool {
    let column = |index: usize| numbers.iter().map(|row| row[index]).collect::<Vec<f64>>();
    let lie_within = |index: usize, low: f64, high: f64| column(index).iter().all(|value| (low..=high).contains(value));
    let width = numbers[0].len();
    if numbers.iter().any(|row| row.len() != width) {
        return false;
    }

    match width {
        1 => {
            numbers.len() >= MIN_HEIGHTS
                && lie_within(0, -20.0, 90.0)
                && !remarks.iter().any(|line| is_coordinate(line))
        }
        2 => {
            let as_if_radians: Vec<f64> = column(0).into_iter().map(f64::to_degrees).collect();
            let is_in_radians = lie_within(0, 0.0, TAU + 0.01) && lie_within(1, -0.4, 2.0) && go_round(&as_if_radians);
            // A zenith distance in grads may pass 100.
            let is_in_degrees = lie_within(1, -20.0, 120.0) && go_round(&column(0));
            is_in_degrees || is_in_radians || remarks.iter().any(|line| headings::mentions_azimuth(line))
        }
        PVGIS_COLUMNS => {
            numbers[0][0] == -180.0 && go_round(&column(0)) && lie_within(0, -180.0, 180.0) && lie_within(1, 0.0, 90.0)
        }
        _ => false,
    }
}

/// Whether the row above a table's numbers is its first point with a faulty value, and so no title.
fn is_faulty_point(row: &Row, width: usize) -> bool {
    let is_meant_as_a_number = |cell: &str| {
        cell.contains(char::is_numeric)
            || cell.ends_with('!')
            || cell.parse::<f64>().is_ok()
            || cell.eq_ignore_ascii_case("n/a")
    };
    let is_title = is_comment(row) || mentions(&text_of(row), HORIZON_WORDS);
    !is_title && row.cells.len() == width && filled(row).all(is_meant_as_a_number)
}

/// Returns a table with no headings and no empty cells, if its numbers are those of a horizon profile.
fn bare(mut rows: Vec<Row>) -> Option<Grid> {
    // An unnamed pandas series is headed ",0".
    if rows.first().is_some_and(|first| first.cells == ["", "0"]) {
        rows.remove(0);
    }
    // One line of heights becomes a column of them, numbered by cell, so that an empty cell leaves a gap.
    let mut unit = "line";
    if let [only] = &rows[..]
        && filled(only).count() >= 2 * MIN_HEIGHTS
    {
        let heights = only.cells.iter().zip(1..).filter(|(cell, _)| !cell.is_empty());
        rows = heights.map(|(cell, line)| Row { line, cells: vec![cell.clone()] }).collect();
        unit = "cell";
    }
    for row in &mut rows {
        row.cells.retain(|cell| !cell.is_empty());
    }

    let numbers_of = |row: &Row| filled(row).map(number_in).collect::<Option<Vec<f64>>>();
    let mut first = rows.iter().position(|row| numbers_of(row).is_some())?;
    if first > 0 && is_faulty_point(&rows[first - 1], rows[first].cells.len()) {
        first -= 1;
    }
    let numbers: Vec<Vec<f64>> = rows.iter().filter_map(numbers_of).collect();
    let preamble: Vec<String> = rows[..first].iter().map(text_of).collect();

    let is_mostly_numbers = 2 * numbers.len() > rows[first..].iter().filter(|row| !is_comment(row)).count();
    let is_of_places = rows[..first].iter().any(heads_places);
    (is_mostly_numbers && !is_of_places && is_bare_horizon(&numbers, &preamble)).then(|| Grid {
        headings: Vec::new(),
        rows: rows.split_off(first),
        preamble,
        unit,
    })
}

/// Returns the table of a horizon profile, if a sheet's rows are one.
pub fn in_rows(rows: &[Row]) -> Option<Grid> {
    match heading_row(rows, false) {
        Some(at) => Some(headed(rows.to_vec(), at)),
        None => bare(rows.to_vec()),
    }
}

/// Returns the table of a horizon profile, if the text is one. The error starts "line N: ".
pub fn in_text(text: &str) -> Result<Option<Grid>, String> {
    let partings = SEPARATORS.map(Parting::Separator).into_iter().chain([Parting::WideGaps, Parting::Spaces]);
    let heads: Vec<(Parting, Vec<Row>)> =
        partings.filter_map(|parting| Some((parting, parting.rows(text, SEARCHED_ROWS).ok()?))).collect();

    for (parting, head) in &heads {
        if let Some(at) = heading_row(head, !matches!(parting, Parting::Separator(_))) {
            return Ok(Some(headed(parting.rows(text, usize::MAX)?, at)));
        }
    }

    // Where every line has a comma, the commas may either separate two columns or mark decimals.
    let has_columns = |row: &Row| filled(row).count() > 1 && filled(row).all(|cell| number_in(cell).is_some());
    let is_one_number = |row: &Row| {
        filled(row).count() == 1 && filled(row).all(|cell| number_in(cell).is_some() && !cell.contains(','))
    };
    let with_a_row = |is_telling: fn(&Row) -> bool| heads.iter().filter(move |(_, head)| head.iter().any(is_telling));
    let mut candidates = with_a_row(has_columns).chain(with_a_row(is_one_number));
    let bare_table = candidates.find_map(|(parting, _)| bare(parting.rows(text, usize::MAX).ok()?));

    // Clear headings over no numbers at all are still a horizon's, so that the fault is told in its terms.
    let names_both_angles = |row: &Row| {
        let has = |is_it: fn(&str) -> bool| filled(row).any(is_it);
        has(headings::is_azimuth) && has(headings::is_elevation) && !names_a_position(&row.cells) && !is_comment(row)
    };
    let has_only_headings =
        |head: &&Vec<Row>| head.len() < SEARCHED_ROWS && head.first().is_some_and(names_both_angles);
    let is_of_places = heads.iter().flat_map(|(_, head)| head).any(heads_places);
    let headed_only = heads.iter().map(|(_, head)| head).find(has_only_headings).filter(|_| !is_of_places);
    Ok(bare_table.or_else(|| Some(headed(headed_only?.clone(), 0))))
}

//! Tables whose cells are parted by spaces.

use super::is_coordinate;
use crate::format::{
    angle,
    table::{MAX_COLUMNS, Row, SEARCHED_ROWS},
};

/// The greatest length of a row, in bytes, which allows 40 for each column.
const MAX_LINE_LENGTH: usize = 40 * MAX_COLUMNS;

/// Returns the lines with their numbers from 1, except blank lines and horizontal rules.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_rule = |line: &str| line.chars().all(|c| "-=+_| ".contains(c));
    (1..).zip(text.lines().map(str::trim)).filter(move |(_, line)| !is_rule(line))
}

fn is_side(word: &str) -> bool {
    ["N", "S", "E", "W"].contains(&word)
}

/// Splits a text into cells. Each number is a cell, with any hemisphere letter after it, and so is each run of other
/// words.
fn by_kind(text: &str) -> Vec<String> {
    /// What the last cell holds.
    #[derive(Clone, Copy)]
    enum Last {
        Number,
        Words,
        /// A number with its hemisphere, or there is no cell yet.
        Complete,
    }

    let mut cells: Vec<String> = Vec::new();
    let mut last = Last::Complete;
    for word in text.split_whitespace() {
        let (goes_on, now) = match last {
            _ if angle::parse(word).is_some() => (false, Last::Number),
            Last::Number if is_side(word) => (true, Last::Complete),
            Last::Words => (true, Last::Words),
            Last::Number | Last::Complete => (false, Last::Words),
        };
        match cells.last_mut() {
            Some(cell) if goes_on => *cell += &format!(" {word}"),
            _ => cells.push(word.into()),
        }
        last = now;
    }
    cells
}

/// Splits a line into cells at gaps of two spaces or more.
pub fn by_gaps(line: &str) -> Vec<String> {
    line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).map(String::from).collect()
}

/// Wide gaps part the cells, and single spaces too where the line has no wide gap or they lie between numbers.
fn cells(line: &str, wanted: Option<usize>) -> Vec<String> {
    let wide = by_gaps(line);
    if Some(wide.len()) == wanted {
        return wide;
    }
    if wide.len() == 1 {
        let words: Vec<String> = line.split_whitespace().map(String::from).collect();
        let by_kind = by_kind(line);
        return if Some(by_kind.len()) != wanted && Some(words.len()) == wanted { words } else { by_kind };
    }
    let is_all_numbers = |cell: &String| cell.split(' ').all(|word| angle::parse(word).is_some() || is_side(word));
    wide.into_iter().flat_map(|cell| if is_all_numbers(&cell) { by_kind(&cell) } else { vec![cell] }).collect()
}

/// Whether a whole number between a word and two fractions may end the name, as in `DSS 14 35.43 -116.89`.
fn may_end_a_name(line: &str, cells: &[String]) -> bool {
    let [name, number, first, second, ..] = cells else { return false };
    angle::parse(name).is_none()
        && number.parse::<u32>().is_ok()
        && line.contains(&format!("{name} {number} "))
        && [first, second].iter().all(|cell| cell.contains(['.', ',']))
}

/// Returns the rows of a table that has no known headings. The error starts "line N: ".
pub fn rows(text: &str) -> Result<Vec<Row>, String> {
    let mut rows = Vec::new();
    for (line, content) in lines(text).filter(|(_, content)| content.len() < MAX_LINE_LENGTH) {
        rows.push(Row { line, cells: cells(content, None) }.within_limits(rows.len())?);
    }
    Ok(rows)
}

/// Splits a line into headings of one word each. A unit in brackets stays with the word before it.
pub fn by_words(line: &str) -> Vec<String> {
    let mut headings: Vec<String> = Vec::new();
    for word in line.split_whitespace().take(MAX_COLUMNS) {
        match headings.last_mut() {
            Some(last) if word.starts_with(['(', '[']) => *last += word,
            _ => headings.push(word.into()),
        }
    }
    headings
}

/// Returns a line's cells, if `are_headings` accepts them. The headings may be in a comment.
fn as_headings(line: usize, content: &str, are_headings: impl Fn(&[String]) -> bool) -> Option<Row> {
    let content = content.trim_start_matches(['#', '%']);
    let is_usable = |cells: &Vec<String>| (2..=MAX_COLUMNS).contains(&cells.len()) && are_headings(cells);
    let cells = [by_gaps(content), by_words(content)].into_iter().find(is_usable)?;
    Some(Row { line, cells })
}

/// Returns a text's rows, including the headings and each line above them, if `are_headings` accepts some line. The
/// error starts "line N: ".
pub fn headed_rows(text: &str, are_headings: impl Fn(&[String]) -> bool) -> Result<Option<Vec<Row>>, String> {
    let mut rest = lines(text);
    let found = rest.by_ref().take(SEARCHED_ROWS).find_map(|(line, content)| as_headings(line, content, &are_headings));
    let Some(headings) = found else { return Ok(None) };
    let width = headings.cells.len();
    let is_angle_second = is_coordinate(&headings.cells[1]);

    let above = lines(text).take_while(|(line, _)| *line < headings.line);
    let mut rows: Vec<Row> = above.map(|(line, text)| Row { line, cells: vec![text.into()] }).collect();
    rows.push(headings);

    for (line, text) in rest {
        let is_remark = text.starts_with('#') || !text.contains(|c: char| c.is_ascii_digit());
        let cells = if is_remark { vec![text.into()] } else { cells(text, Some(width)) };
        if cells.len() != width && cells.len() > 1 {
            return Err(format!(
                "line {line}: it has {} cells under {width} headings, and spaces do not show which is which; \
                 separate the cells with commas or tabs",
                cells.len()
            ));
        }
        if may_end_a_name(text, &cells) && is_angle_second {
            return Err(format!(
                "line {line}: {} may be a value, or the end of the name; separate the cells with commas or tabs",
                cells[1]
            ));
        }
        rows.push(Row { line, cells }.within_limits(rows.len())?);
    }
    Ok(Some(rows))
}

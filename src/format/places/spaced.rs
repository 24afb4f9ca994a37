//! Tables whose cells are parted by spaces.

use crate::format::{
    angle,
    table::{self, MAX_COLUMNS, MAX_ROWS, Row},
};

fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_rule = |line: &str| line.chars().all(|c| "-=+_| ".contains(c));
    (1..).zip(text.lines().map(str::trim)).filter(move |(_, line)| !is_rule(line))
}

fn is_side(word: &str) -> bool {
    ["N", "S", "E", "W"].contains(&word)
}

/// Each number is a cell, with any letter of a hemisphere after it, and so is each run of other words.
fn by_kind(text: &str) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    let mut last_is_number = None;
    for word in text.split_whitespace() {
        let is_number = angle::parse(word).is_some();
        let goes_on = !is_number && (last_is_number == Some(false) || last_is_number == Some(true) && is_side(word));
        match cells.last_mut() {
            Some(last) if goes_on => *last += &format!(" {word}"),
            _ => cells.push(word.into()),
        }
        last_is_number = if goes_on && last_is_number == Some(true) { None } else { Some(is_number) };
    }
    cells
}

fn by_gaps(line: &str) -> Vec<String> {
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

fn checked(index: usize, row: Row) -> Result<Row, String> {
    match index {
        _ if row.cells.len() > MAX_COLUMNS => Err(table::too_many(row.line, MAX_COLUMNS, "columns")),
        MAX_ROWS.. => Err(table::too_many(row.line, MAX_ROWS, "rows")),
        _ => Ok(row),
    }
}

/// The rows of a table with no known headings. The error starts "line N: ".
pub fn rows(text: &str) -> Result<Vec<Row>, String> {
    let short_lines = lines(text).filter(|(_, line)| line.len() < 40 * MAX_COLUMNS);
    short_lines
        .enumerate()
        .map(|(index, (line, text))| checked(index, Row { line, cells: cells(text, None) }))
        .collect()
}

/// The headings and the rows under them, if some line passes for headings. The error starts "line N: ".
pub fn headed_rows(text: &str, are_headings: impl Fn(&[String]) -> bool) -> Result<Option<Vec<Row>>, String> {
    let as_headings = |(line, text): (usize, &str)| {
        let text = text.trim_start_matches(['#', '%']);
        let mut words: Vec<String> = Vec::new();
        for word in text.split_whitespace().take(MAX_COLUMNS) {
            match words.last_mut() {
                Some(last) if word.starts_with(['(', '[']) => *last += word,
                _ => words.push(word.into()),
            }
        }
        let is_usable = |cells: &Vec<String>| (2..=MAX_COLUMNS).contains(&cells.len()) && are_headings(cells);
        [by_gaps(text), words].into_iter().find(is_usable).map(|cells| Row { line, cells })
    };
    let mut rest = lines(text);
    let Some(headings) = rest.by_ref().take(100).find_map(as_headings) else { return Ok(None) };
    let width = headings.cells.len();
    let is_angle_second = super::is_coordinate(&headings.cells[1]);

    let above = lines(text).take_while(|(line, _)| *line < headings.line);
    let mut rows = Vec::from_iter(above.map(|(line, text)| Row { line, cells: vec![text.into()] }));
    rows.push(headings);
    for (line, text) in rest {
        let is_remark = text.starts_with('#') || !text.contains(|c: char| c.is_ascii_digit());
        let cells = if is_remark { vec![text.into()] } else { cells(text, Some(width)) };
        if cells.len() != width && cells.len() > 1 {
            return Err(format!(
                "line {line}: it has {} cells under {width} headings, and spaces do not show which is which; \
                 part the cells with commas or tabs",
                cells.len()
            ));
        }
        if may_end_a_name(text, &cells) && is_angle_second {
            return Err(format!(
                "line {line}: {} may be a value, or the end of the name; part the cells with commas or tabs",
                cells[1]
            ));
        }
        rows.push(checked(rows.len(), Row { line, cells })?);
    }
    Ok(Some(rows))
}

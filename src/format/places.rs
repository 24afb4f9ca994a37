//! Points and stations from a table.
//!
//! A column gets a role only where its heading says so in every word and its cells agree, or where
//! the user says so. Every other filled column is named as unused.

mod cells;
mod columns;
pub mod grid;
mod heading;
pub mod role;
mod row;
mod spaced;
#[cfg(test)]
pub mod tests;

use self::{columns::Columns, grid::Grid, heading::Claim, role::Role, row::RowReader};
use super::{
    angle::{self, Kind},
    error::{listed, quoted},
    import::choices::{Choice, ColumnOffer, Reading, Remark},
    number,
    place_line::Location,
    table::Row,
    text,
};

/// The most lines that are each named as passed over.
const MAX_NOTES: usize = 10;
/// The rows that the preview shows under the roles.
const SHOWN_ROWS: usize = 5;
/// What marks a spreadsheet's row of sums or means, whose numbers may look like a position.
const SUMS: [&str; 7] = ["total", "totals", "grand total", "subtotal", "sum", "mean", "average"];

/// Whether a heading is of a latitude or a longitude.
pub fn is_coordinate(heading: &str) -> bool {
    let claim = Claim::of(heading);
    claim.is_of(Kind::Latitude) || claim.is_of(Kind::Longitude)
}

/// The columns that the user has given roles, each by its heading or by its number from 1.
fn chosen(grid: &Grid, reading: &Reading) -> Result<Vec<(usize, Role)>, Remark> {
    let width = grid.width();
    let find = |(name, role): &(String, Role)| {
        let by_number =
            name.parse::<usize>().ok().and_then(|number| number.checked_sub(1)).filter(|&column| column < width);
        let by_heading = || (0..width).find(|&column| grid.heading(column).to_lowercase() == name.to_lowercase());
        let unknown = || format!("There is no column {}. Give a heading, or a number from 1 to {width}.", quoted(name));
        Ok((by_number.or_else(by_heading).ok_or_else(|| Remark::about(Choice::Column, unknown()))?, *role))
    };
    reading.choices.roles.iter().map(find).collect()
}

fn is_no_place(row: &Row, reader: &RowReader) -> bool {
    let mut filled = row.cells.iter().filter(|cell| !cell.is_empty());
    let is_remark = filled.clone().count() == 1
        && filled.all(|cell| angle::parse(cell).is_none() && cells::position(cell).is_none());
    let is_sum = |cell: &str| SUMS.contains(&text::lower(cell).trim_end_matches(':'));
    // A row's name marks it: "average" in a column of remarks does not.
    let sums_up = match reader.name(row).filter(|name| !name.is_empty()) {
        Some(name) => is_sum(name),
        None => is_sum(row.cell(0)),
    };
    // Neither `#1` nor a spreadsheet's `#N/A` is a comment.
    let is_comment = row
        .cell(0)
        .strip_prefix('#')
        .is_some_and(|rest| !rest.starts_with(char::is_numeric) && !rest.contains(['/', '!']));
    is_remark || is_comment || sums_up || reader.lacks_position(row)
}

/// Reads the places, and notes which columns were used and what was passed over.
pub fn read(grid: &Grid, reading: &mut Reading) -> Result<Vec<Location>, Remark> {
    let first_line = grid.rows.first().map_or(1, |row| row.line);
    let at = |line: usize, problem: &str| Remark::of_problem(format!("{} {line}: {problem}", grid.unit));
    if grid.rows.is_empty() {
        return Err(at(first_line, "there are headings, but no places under them"));
    }
    let is_too_long = |row: &&Row| row.cells.iter().skip(grid.headings.len()).any(|cell| !cell.is_empty());
    if let Some(row) = grid.rows.iter().find(is_too_long).filter(|_| !grid.headings.is_empty()) {
        let problem = "it has more cells than there are headings; a comma in a name or a number needs quotes round it";
        return Err(at(row.line, problem));
    }

    if !grid.preamble.is_empty() {
        let lines = grid.preamble.iter().take(SHOWN_ROWS).map(|line| quoted(line));
        reading.note(format!("Passed over, beside the table: {}.", listed(lines, "and")));
    }
    let columns = Columns::new(grid, &chosen(grid, reading)?);
    let roles = columns.roles();
    let shortened = |cell: &str| cell.chars().take(40).collect();
    let shown = |row: &Row| (0..roles.len()).map(|column| shortened(row.cell(column))).collect();
    reading.offers.columns = Some(ColumnOffer {
        headings: (0..roles.len()).map(|column| shortened(grid.heading(column))).collect(),
        roles: roles.clone(),
        rows: grid.rows.iter().take(SHOWN_ROWS).map(shown).collect(),
    });
    if let Some(question) = &columns.question {
        return Err(Remark { choice: Some(Choice::Column), ..at(first_line, question) });
    }

    let filled = (0..roles.len()).filter(|&column| grid.filled(column).next().is_some());
    let (unused, used): (Vec<usize>, Vec<usize>) = filled.partition(|&column| roles[column] == Role::Unused);
    let uses = used.iter().map(|&column| format!("{}: {}", columns.title(column), roles[column].label()));
    reading.used_columns = Some(format!("Columns: {}.", uses.collect::<Vec<_>>().join("; ")));
    reading.notes.extend(columns.doubts.iter().map(|doubt| Remark::about(Choice::Column, doubt)));
    if !unused.is_empty() {
        reading.note(format!("Not used: {}.", listed(unused.iter().map(|&column| columns.title(column)), "and")));
    }

    let reader = RowReader::new(&roles, &grid.rows);
    let mut places = Vec::new();
    let mut skipped = 0;
    for row in &grid.rows {
        if is_no_place(row, &reader) {
            if skipped < MAX_NOTES {
                let cells = quoted(row.cells.join(" ").trim());
                let note = format!("{} {}, {cells}, is no place and was passed over", grid.unit, row.line);
                reading.notes.push(Remark::of_problem(note));
            }
            skipped += 1;
        } else {
            let refuse = |problem: String| Remark { choice: Some(Choice::Column), ..at(row.line, &problem) };
            places.push(reader.place(row).map_err(refuse)?);
        }
    }
    if skipped > MAX_NOTES {
        reading.note(format!(
            "{} passed over too.",
            number::counted(skipped - MAX_NOTES, "more line was", "more lines were")
        ));
    }
    if places.is_empty() { Err(at(first_line, "no row has a position")) } else { Ok(places) }
}

//! Points and stations from a table. No standard governs such tables, so the rules are our own.
//!
//! A column gets a role only where its heading says so in every word and its cells agree, or where
//! the user says so. Every other filled column is named as unused.

mod cells;
mod columns;
pub mod grid;
pub mod heading;
pub mod role;
mod row;
mod side;
pub mod spaced;
#[cfg(test)]
pub mod tests;

use self::{columns::Columns, grid::Grid, heading::Claim, role::Role, row::RowReader};
use super::{
    angle::{self, Kind},
    error::{listed, quoted},
    import::choices::{Choice, ColumnOffer, Reading, Remark},
    number,
    place_line::Location,
    table::{Row, UNCOMPUTED},
    text,
};

/// The most lines that are each named as passed over.
const MAX_NOTES: usize = 10;
/// The rows that the preview shows under the roles.
const SHOWN_ROWS: usize = 5;
/// The most characters of a cell that the preview shows.
const SHOWN_LENGTH: usize = 40;
/// The names that mark a spreadsheet's row of sums or means, whose numbers may look like a position.
const SUMS: [&str; 7] = ["total", "totals", "grand total", "subtotal", "sum", "mean", "average"];

/// Whether a heading names a latitude or a longitude.
pub fn is_coordinate(heading: &str) -> bool {
    let claim = Claim::of(heading);
    claim.is_of(Kind::Latitude) || claim.is_of(Kind::Longitude)
}

/// Returns the index and role of each column that the user has named, by its heading or by its number from 1.
pub fn chosen(grid: &Grid, reading: &Reading) -> Result<Vec<(usize, Role)>, Remark> {
    let width = grid.width();
    let mut chosen = Vec::new();
    for (name, role) in &reading.choices.roles {
        let by_number = name.parse::<usize>().ok().filter(|number| (1..=width).contains(number));
        let by_heading = || (0..width).find(|&column| grid.heading(column).to_lowercase() == name.to_lowercase());
        let Some(column) = by_number.map(|number| number - 1).or_else(by_heading) else {
            let problem =
                format!("There is no column {}. Give a heading, or a number from 1 to {width}.", quoted(name));
            return Err(Remark::about(Choice::Column, problem));
        };
        chosen.push((column, *role));
    }
    Ok(chosen)
}

/// Whether a row has only one filled cell, and that cell holds no angle or position.
fn is_remark(row: &Row) -> bool {
    let mut filled = row.cells.iter().filter(|cell| !cell.is_empty());
    match (filled.next(), filled.next()) {
        (Some(only), None) => angle::parse(only).is_none() && cells::position(only).is_none(),
        _ => false,
    }
}

/// Whether a row is a comment, which starts with `#`. Neither `#1` nor a spreadsheet's `#N/A` is a comment.
fn is_comment(row: &Row) -> bool {
    let Some(rest) = row.cell(0).strip_prefix('#') else { return false };
    !rest.starts_with(char::is_numeric) && !rest.contains(['/', '!'])
}

/// Whether a row holds sums or means. Only the row's name decides: "average" in a column of remarks does not count.
fn is_sum(row: &Row, reader: &RowReader) -> bool {
    let name = reader.name(row).filter(|name| !name.is_empty()).unwrap_or(row.cell(0));
    SUMS.contains(&name.to_lowercase().trim_end_matches(':'))
}

fn is_no_place(row: &Row, reader: &RowReader) -> bool {
    is_remark(row) || is_comment(row) || is_sum(row, reader) || reader.lacks_position(row)
}

fn problem_at(grid: &Grid, line: usize, problem: &str) -> Remark {
    Remark::of_problem(format!("{} {line}: {problem}", grid.unit))
}

/// Returns the remark for a problem that the user may fix by giving the columns other roles.
fn column_problem_at(grid: &Grid, line: usize, problem: &str) -> Remark {
    Remark { choice: Some(Choice::Column), ..problem_at(grid, line, problem) }
}

/// Reads the places, and notes which columns were used and what was passed over.
pub fn read(grid: &Grid, reading: &mut Reading) -> Result<Vec<Location>, Remark> {
    let Some(first_row) = grid.rows.first() else {
        return Err(problem_at(grid, 1, "there are headings, but no places under them"));
    };
    check_row_lengths(grid)?;
    if !grid.preamble.is_empty() {
        let lines = grid.preamble.iter().take(SHOWN_ROWS).map(|line| quoted(line));
        reading.note(format!("Text outside the table was ignored: {}.", listed(lines, "and")));
    }

    let columns = Columns::new(grid, &chosen(grid, reading)?);
    let roles = columns.roles();
    reading.offers.columns = Some(offer(grid, &roles));
    if let Some(question) = &columns.question {
        return Err(column_problem_at(grid, first_row.line, question));
    }
    note_columns(grid, &columns, reading);

    let places = read_rows(grid, &RowReader::new(&roles, &grid.rows, columns.meaning_of_o), reading)?;
    if places.is_empty() {
        return Err(problem_at(grid, first_row.line, "no row has a position"));
    }
    Ok(places)
}

fn check_row_lengths(grid: &Grid) -> Result<(), Remark> {
    let is_too_long = |row: &&Row| row.cells.iter().skip(grid.headings.len()).any(|cell| !cell.is_empty());
    if !grid.headings.is_empty()
        && let Some(row) = grid.rows.iter().find(is_too_long)
    {
        let problem = "it has more cells than there are headings; a comma in a name or a number needs quotes round it";
        return Err(problem_at(grid, row.line, problem));
    }
    Ok(())
}

/// Returns the first rows of a table with the roles of its columns, as the preview shows them.
pub fn offer(grid: &Grid, roles: &[Role]) -> ColumnOffer {
    let shown = |row: &Row| (0..roles.len()).map(|column| text::shortened(row.cell(column), SHOWN_LENGTH)).collect();
    ColumnOffer {
        headings: (0..roles.len()).map(|column| text::shortened(grid.heading(column), SHOWN_LENGTH)).collect(),
        roles: roles.to_vec(),
        rows: grid.rows.iter().take(SHOWN_ROWS).map(shown).collect(),
    }
}

/// Says what became of each filled column.
fn note_columns(grid: &Grid, columns: &Columns, reading: &mut Reading) {
    let mut used = Vec::new();
    let mut unused = Vec::new();
    for (column, role) in columns.roles().into_iter().enumerate() {
        if grid.is_blank(column) {
            continue;
        }
        match role {
            Role::Unused => unused.push(columns.title(column)),
            _ => used.push(format!("{}: {}", columns.title(column), role.label())),
        }
    }

    reading.used_columns = Some(format!("Columns: {}.", used.join("; ")));
    reading.notes.extend(columns.doubts.iter().map(|doubt| Remark::about(Choice::Column, doubt)));
    if !unused.is_empty() {
        reading.note(format!("Not used: {}.", listed(unused, "and")));
    }
}

/// Returns why a row cannot be read. If other rows can, the fault is its own, and not that of the columns' roles.
fn row_problem(grid: &Grid, reader: &RowReader, row: &Row, problem: &str) -> Remark {
    if problem.contains(UNCOMPUTED) || !grid.rows.iter().any(|other| reader.place(other).is_ok()) {
        return column_problem_at(grid, row.line, problem);
    }
    let name = reader.name(row).filter(|name| !name.is_empty()).map_or_else(|| "that place".into(), quoted);
    problem_at(grid, row.line, &format!("{problem}. Correct {name} in the file, or take it out"))
}

fn read_rows(grid: &Grid, reader: &RowReader, reading: &mut Reading) -> Result<Vec<Location>, Remark> {
    let mut places = Vec::new();
    let mut skipped = 0;
    for row in &grid.rows {
        if is_no_place(row, reader) {
            if skipped < MAX_NOTES {
                let cells = quoted(row.cells.join(" ").trim());
                let note = format!("{} {}, {cells}, is not a place and was skipped", grid.unit, row.line);
                reading.notes.push(Remark::of_problem(note));
            }
            skipped += 1;
        } else {
            places.push(reader.place(row).map_err(|problem| row_problem(grid, reader, row, &problem))?);
        }
    }

    if skipped > MAX_NOTES {
        let others = number::counted(skipped - MAX_NOTES, "more line was", "more lines were");
        reading.note(format!("{others} skipped too."));
    }
    Ok(places)
}

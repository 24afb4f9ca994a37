//! Rows of cells, from CSV (RFC 4180, with any of four separators) or from a spreadsheet's clipboard.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::number::grouped;

pub const MAX_ROWS: usize = 100_000;
pub const MAX_COLUMNS: usize = 300;
/// Headings are looked for in this many rows.
pub const SEARCHED_ROWS: usize = 100;

/// The cell separators, in the order in which they are tried. The comma is last, since it may be a decimal mark.
pub const SEPARATORS: [u8; 4] = [b'\t', b';', b'|', b','];

/// The text of a workbook's cell whose formula has no result.
pub const UNCOMPUTED: &str = "a formula that was never computed";

/// A row that is not empty, with its cells trimmed.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// The line on which the row starts, counting from 1.
    pub line: usize,
    pub cells: Vec<String>,
}

#[derive(Default)]
pub struct Table {
    pub headings: Vec<String>,
    pub rows: Vec<Row>,
}

impl Row {
    /// Returns the cell in a column, counting from 0. A column past the row's end gives an empty text.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// Refuses the row if one of these columns holds a formula with no result. The error is a clause.
    pub fn check_computed(&self, mut columns: impl Iterator<Item = usize>) -> Result<(), String> {
        let Some(column) = columns.find(|&column| self.cell(column) == UNCOMPUTED) else { return Ok(()) };
        Err(format!(
            "column {} holds {UNCOMPUTED}. Open the workbook in a spreadsheet program, recalculate it, and save it",
            column + 1
        ))
    }

    /// Refuses a row that is too wide, or whose `index` from 0 is past the limit. The error starts "line N: ".
    pub fn within_limits(self, index: usize) -> Result<Self, String> {
        if self.cells.len() > MAX_COLUMNS {
            return Err(too_many(self.line, MAX_COLUMNS, "columns"));
        }
        if index >= MAX_ROWS {
            return Err(too_many(self.line, MAX_ROWS, "rows"));
        }
        Ok(self)
    }
}

/// Returns the error for a table that exceeds the limit on its rows or columns.
pub fn too_many(line: usize, maximum: usize, what: &str) -> String {
    format!("line {line}: a table may have at most {} {what}; take some out", grouped(maximum))
}

/// Every record of a text, empty ones included.
struct Records<'a> {
    reader: Reader,
    unread: &'a [u8],
    /// The line on which `unread` starts.
    line: usize,
    /// Room for one cell, which may be the whole text.
    buffer: Vec<u8>,
}

impl Iterator for Records<'_> {
    type Item = Row;

    fn next(&mut self) -> Option<Row> {
        let blank_lines = self.unread.iter().take_while(|&&byte| byte == b'\n').count();
        let mut row = Row { line: self.line + blank_lines, cells: Vec::new() };
        let mut cell_length = 0;
        loop {
            let (outcome, read, written) = self.reader.read_field(self.unread, &mut self.buffer[cell_length..]);
            self.line += self.unread[..read].iter().filter(|&&byte| byte == b'\n').count();
            self.unread = &self.unread[read..];
            cell_length += written;

            match outcome {
                ReadFieldResult::InputEmpty => {}
                ReadFieldResult::Field { record_end } => {
                    let cell = String::from_utf8_lossy(&self.buffer[..cell_length]);
                    cell_length = 0;

                    // A spreadsheet may pad each row with thousands of empty cells.
                    if row.cells.len() < MAX_COLUMNS || !cell.trim().is_empty() {
                        row.cells.push(cell.trim().into());
                    }
                    if record_end || row.cells.len() > MAX_COLUMNS {
                        return Some(row);
                    }
                }
                ReadFieldResult::OutputFull | ReadFieldResult::End => return None,
            }
        }
    }
}

/// Returns the rows of a text that are not empty. An error starts "line N: ", and no row after an error may be used.
pub fn rows(text: &str, separator: u8) -> impl Iterator<Item = Result<Row, String>> {
    let records = Records {
        reader: ReaderBuilder::new().delimiter(separator).build(),
        unread: text.as_bytes(),
        line: 1,
        buffer: vec![0; text.len() + 1],
    };
    let filled = records.filter(|row| row.cells.iter().any(|cell| !cell.is_empty()));
    filled.enumerate().map(|(index, row)| row.within_limits(index))
}

/// Returns a table whose headings are the first row that `are_headings` accepts, and whose rows are those after it. The
/// error starts "line N: ".
pub fn with_headings(text: &str, are_headings: impl Fn(&[String]) -> bool) -> Result<Option<Table>, String> {
    for separator in SEPARATORS {
        let mut rows = rows(text, separator);
        let found = rows.by_ref().take(SEARCHED_ROWS).map_while(Result::ok).find(|row| are_headings(&row.cells));
        if let Some(headings) = found {
            return Ok(Some(Table { headings: headings.cells, rows: rows.collect::<Result<_, _>>()? }));
        }
    }
    Ok(None)
}

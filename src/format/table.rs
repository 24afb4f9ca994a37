//! Rows of cells, from CSV or from a spreadsheet's clipboard.

use super::number::grouped;

pub const MAX_ROWS: usize = 100_000;
pub const MAX_COLUMNS: usize = 300;

/// A row that is not empty, with its cells trimmed.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

/// In the order in which they are tried: a comma may also be a decimal mark.
pub const SEPARATORS: [u8; 4] = [b'\t', b';', b'|', b','];

impl Row {
    /// A row may stop short of its empty cells.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

pub fn too_many(line: usize, most: usize, what: &str) -> String {
    format!("line {line}: a table may have at most {} {what}; take some out", grouped(most))
}

/// The error starts "line N: ". Nothing after one is to be used.
pub fn rows(text: &str, separator: u8) -> impl Iterator<Item = Result<Row, String>> {
    let (mut reader, mut rest, mut line) =
        (csv_core::ReaderBuilder::new().delimiter(separator).build(), text.as_bytes(), 1);
    let mut buffer = vec![0; text.len() + 1];
    let row = std::iter::from_fn(move || {
        let mut row = Row { line: line + rest.iter().take_while(|&&byte| byte == b'\n').count(), cells: Vec::new() };
        let mut filled = 0;
        loop {
            let (outcome, read, written) = reader.read_field(rest, &mut buffer[filled..]);
            line += rest[..read].iter().filter(|&&byte| byte == b'\n').count();
            (rest, filled) = (&rest[read..], filled + written);
            match outcome {
                csv_core::ReadFieldResult::InputEmpty => {}
                csv_core::ReadFieldResult::Field { record_end } => {
                    let cell = String::from_utf8_lossy(&buffer[..std::mem::take(&mut filled)]);
                    // A spreadsheet may pad each row with thousands of empty cells.
                    if row.cells.len() < MAX_COLUMNS || !cell.trim().is_empty() {
                        row.cells.push(cell.trim().into());
                    }
                    if record_end || row.cells.len() > MAX_COLUMNS {
                        return Some(row);
                    }
                }
                _ => return None,
            }
        }
    });
    row.filter(|row| row.cells.iter().any(|cell| !cell.is_empty())).enumerate().map(move |(index, row)| match index {
        _ if row.cells.len() > MAX_COLUMNS => Err(too_many(row.line, MAX_COLUMNS, "columns")),
        MAX_ROWS.. => Err(too_many(row.line, MAX_ROWS, "rows")),
        _ => Ok(row),
    })
}

/// Headings, and the rows under them.
pub type Table = (Vec<String>, Vec<Row>);

/// The first row among the first hundred that passes for the headings, and the rows after it.
pub fn with_headings(text: &str, are_headings: impl Fn(&[String]) -> bool) -> Option<Result<Table, String>> {
    SEPARATORS.into_iter().find_map(|separator| {
        let mut rows = rows(text, separator);
        let headings = rows.by_ref().take(100).map_while(Result::ok).find(|row| are_headings(&row.cells))?;
        Some(rows.collect::<Result<_, _>>().map(|rows| (headings.cells, rows)))
    })
}

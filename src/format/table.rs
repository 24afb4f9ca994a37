//! Rows of cells, from CSV or from a spreadsheet's clipboard.

/// A row that is not empty, with its cells trimmed.
#[derive(Clone, Debug)]
pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

/// In the order in which they are tried: a comma may also be a decimal mark.
pub const SEPARATORS: [u8; 4] = [b'\t', b';', b'|', b','];

pub fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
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
                    row.cells.push(String::from_utf8_lossy(&buffer[..std::mem::take(&mut filled)]).trim().into());
                    if record_end {
                        return Some(row);
                    }
                }
                _ => return None,
            }
        }
    });
    row.filter(|row| row.cells.iter().any(|cell| !cell.is_empty()))
}

/// The first row among the first hundred that passes for the headings, and the rows after it.
pub fn with_headings(text: &str, are_headings: impl Fn(&[String]) -> bool) -> Option<(Vec<String>, Vec<Row>)> {
    SEPARATORS.into_iter().find_map(|separator| {
        let mut rows = rows(text, separator);
        let headings = rows.by_ref().take(100).find(|row| are_headings(&row.cells))?;
        Some((headings.cells, rows.collect()))
    })
}

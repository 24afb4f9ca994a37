//! The sheets of an xlsx (Office Open XML, ECMA-376) or ods (OASIS OpenDocument) workbook, as rows of text.

use std::{fmt::Display, io::Cursor};

use calamine::{Data, DataRef, Ods, Range, Reader, Xlsx};

use super::choices::Remark;
use crate::format::{
    number,
    table::{self, MAX_COLUMNS, MAX_ROWS, Row, SEARCHED_ROWS, UNCOMPUTED},
    text,
};

/// The most cells, empty ones included, in the part of an ods file that is filled. Its reader holds them all.
const MAX_ODS_CELLS: u64 = 5_000_000;

pub struct Sheet {
    pub name: String,
    /// The sheet's rows, or an error that starts "line N: ".
    pub rows: Result<Vec<Row>, String>,
}

fn damaged(error: impl Display) -> Remark {
    Remark::new(format!("The workbook cannot be read ({error}). Save it again, or paste its cells."))
}

fn cell_text(data: Data) -> String {
    match data {
        Data::Empty => String::new(),
        Data::Float(value) => number::exact(number::rounded(value, 15)),
        Data::String(words) => text::plain(&words).trim().into(),
        // A spreadsheet turns 50:12:36 into a time, whose number is no angle.
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => "a date or time".into(),
        other => other.to_string(),
    }
}

/// Adds a cell to rows that come in order. Its row and column count from 0.
fn add(rows: &mut Vec<Row>, row: usize, column: usize, data: Data) -> Result<(), String> {
    let line = row + 1;
    let cell = cell_text(data);
    if cell.is_empty() {
        return Ok(());
    }
    if column >= MAX_COLUMNS {
        return Err(table::too_many(line, MAX_COLUMNS, "columns"));
    }
    if rows.last().is_none_or(|last| last.line != line) {
        if rows.len() == MAX_ROWS {
            return Err(table::too_many(line, MAX_ROWS, "rows"));
        }
        rows.push(Row { line, cells: Vec::new() });
    }
    if let Some(Row { cells, .. }) = rows.last_mut() {
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column] = cell;
    }
    Ok(())
}

/// Gives the first rows the sheet's whole width, since a merged heading may end in blank cells.
fn padded(mut rows: Vec<Row>) -> Vec<Row> {
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    for row in rows.iter_mut().take(SEARCHED_ROWS) {
        row.cells.resize(width, String::new());
    }
    rows
}

/// Whether a formula's stored value only stands in for a result. A library that writes a workbook computes nothing: it
/// stores no value, or else stores 0 and asks that the workbook be computed when it is opened.
fn is_placeholder(value: &DataRef, awaits_computing: bool) -> bool {
    match *value {
        DataRef::Empty => true,
        DataRef::Float(number) => awaits_computing && number == 0.0,
        DataRef::Int(number) => awaits_computing && number == 0,
        _ => false,
    }
}

/// Reads the sheets of an xlsx workbook. `settings` is the archive's `xl/workbook.xml`.
pub fn xlsx(bytes: &[u8], settings: &[u8]) -> Result<Vec<Sheet>, Remark> {
    let settings = String::from_utf8_lossy(settings);
    let awaits_computing =
        ["fullCalcOnLoad=\"1\"", "fullCalcOnLoad=\"true\""].iter().any(|flag| settings.contains(flag));

    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = Vec::new();
    for name in workbook.sheet_names() {
        // A sheet that holds only a chart has no cells.
        let Ok(mut reader) = workbook.worksheet_cells_reader(&name) else { continue };
        let mut rows = Vec::new();
        let mut outcome = Ok(());
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)?.filter(|_| outcome.is_ok()) {
            let (row, column) = cell.pos;
            let is_uncomputed = cell.formula.is_some() && is_placeholder(&cell.value, awaits_computing);
            let data = if is_uncomputed { Data::String(UNCOMPUTED.into()) } else { cell.value.into() };
            outcome = add(&mut rows, row as usize, column as usize, data);
        }
        sheets.push(Sheet { name, rows: outcome.map(|()| padded(rows)) });
    }
    Ok(sheets)
}

/// Returns how many times an ods row or cell is repeated, according to an attribute of its tag.
fn repeats(element: &str, attribute: &str) -> u64 {
    let tag = element.split('>').next().unwrap_or_default();
    let count = tag.split_once(attribute).and_then(|(_, rest)| rest.split(['"', '\'']).nth(1)?.parse::<u32>().ok());
    u64::from(count.unwrap_or(1))
}

/// Returns the total number of cells in the rectangles that hold each sheet's values. One short tag can repeat a cell a
/// million times.
fn ods_cells(content: &str) -> u64 {
    let mut total: u64 = 0;
    for sheet in content.split("<table:table ") {
        let mut height = 0;
        let mut filled_height = 0;
        let mut filled_width = 0;
        for row in sheet.split("<table:table-row").skip(1) {
            height += repeats(row, "number-rows-repeated");
            let mut width = 0;
            for cell in row.split("table-cell ").skip(1) {
                width += repeats(cell, "number-columns-repeated");
                if cell.contains("value") {
                    filled_height = height;
                    filled_width = width.max(filled_width);
                }
            }
        }
        total = total.saturating_add(filled_height.saturating_mul(filled_width));
    }
    total
}

fn rows_of(range: &Range<Data>) -> Result<Vec<Row>, String> {
    let (top, left) = range.start().unwrap_or_default();
    let mut rows = Vec::new();
    for (row, column, data) in range.used_cells() {
        add(&mut rows, top as usize + row, left as usize + column, data.clone())?;
    }
    Ok(padded(rows))
}

/// Reads the sheets of an ods workbook. `content` is the archive's `content.xml`.
pub fn ods(bytes: &[u8], content: &[u8]) -> Result<Vec<Sheet>, Remark> {
    if ods_cells(&String::from_utf8_lossy(content)) > MAX_ODS_CELLS {
        let maximum = number::grouped(MAX_ODS_CELLS as usize);
        return Err(Remark::new(format!(
            "The workbook spans over {maximum} cells, the most that can be imported. Remove some rows or columns."
        )));
    }
    let mut workbook = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = Vec::new();
    for name in workbook.sheet_names() {
        let range = workbook.worksheet_range(&name).map_err(damaged)?;
        sheets.push(Sheet { name, rows: rows_of(&range) });
    }
    Ok(sheets)
}

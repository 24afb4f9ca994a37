//! Finds a table's headings and rows: in text, in a sheet's cells, or in a list of JSON objects.

use serde_json::{Map, Value};

use super::{
    cells,
    heading::{self, Claim},
    spaced,
};
use crate::format::{
    angle::{self, Kind},
    table::{self, MAX_COLUMNS, MAX_ROWS, Row, SEARCHED_ROWS, SEPARATORS},
    text::shortened,
};

/// The most characters that a JSON list or object keeps when it becomes a cell.
const MAX_JSON_CELL_LENGTH: usize = 200;

/// Places are looked for under this many of the keys that hold a collection.
const SEARCHED_KEYS: usize = 10;

/// A table that may hold places, before its columns have roles.
pub struct Grid {
    /// The columns' headings. The list is empty if the table has none.
    pub headings: Vec<String>,
    pub rows: Vec<Row>,
    /// The text above the headings, or beside a JSON list. It may give a unit or a sign.
    pub preamble: Vec<String>,
    /// The word that messages put before a row's number: "line", "entry" or "cell".
    pub unit: &'static str,
}

/// Whether some headings name a latitude and a longitude.
pub fn names_a_position(cells: &[String]) -> bool {
    let claims: Vec<Claim> = cells.iter().map(|cell| Claim::of(cell)).collect();
    let names = |kind| claims.iter().any(|claim| claim.is_of(kind));
    names(Kind::Latitude) && names(Kind::Longitude)
        || claims.iter().any(|claim| matches!(claim, Claim::Position(Some(_))))
}

/// Whether a row could hold a position.
fn has_numbers(row: &Row) -> bool {
    let angles_in = |cell: &String| match angle::parse(cell) {
        Some(_) => 1,
        None if cells::position(cell).is_some() => 2,
        None => 0,
    };
    row.cells.iter().map(angles_in).sum::<usize>() >= 2
}

/// Returns the index of the row just above the first numbers, if it holds only words. That row serves as the headings
/// when no row names a position.
fn words_above(rows: &[Row], first_numbers: usize) -> Option<usize> {
    let above = first_numbers.checked_sub(1)?;
    let is_wordy = rows[above].cells.iter().all(|cell| angle::parse(cell).is_none());
    let is_wide_enough = rows[above].cells.len() >= rows[first_numbers].cells.len().min(2);
    (is_wordy && is_wide_enough).then_some(above)
}

impl Grid {
    /// Finds the table in some rows. Returns `None` if nothing in them looks like a position.
    pub fn of_rows(mut rows: Vec<Row>) -> Option<Self> {
        let searched = &rows[..rows.len().min(SEARCHED_ROWS)];
        let heading_row = match searched.iter().position(|row| names_a_position(&row.cells)) {
            Some(at) => Some(at),
            None => words_above(searched, searched.iter().position(has_numbers)?),
        };

        let mut preamble = Vec::new();
        let mut headings = Vec::new();
        if let Some(at) = heading_row {
            preamble = rows.drain(..at).map(|row| row.cells.join(" ").trim().into()).collect();
            headings = rows.remove(0).cells;

            let holds_only_units = |row: &Row| row.cells.iter().all(|cell| heading::is_unit(cell));
            if rows.first().is_some_and(holds_only_units) {
                headings = joined(&headings, &rows.remove(0).cells);
            }
        }

        rows.retain(|row| row.cells != headings);
        Some(Self { headings, rows, preamble, unit: "line" })
    }

    /// Finds the table in a text, or returns `None` if nothing looks like a position. The error starts "line N: ".
    pub fn of_text(text: &str) -> Result<Option<Self>, String> {
        if let Some(rows) = separated_rows(text, |row| names_a_position(&row.cells))? {
            return Ok(Self::of_rows(rows));
        }
        if let Some(rows) = spaced::headed_rows(text, names_a_position)? {
            return Ok(Self::of_rows(rows));
        }
        if let Some(rows) = separated_rows(text, has_numbers)? {
            return Ok(Self::of_rows(rows));
        }

        // A table that is too wide has no rows to go by, and is refused as such.
        for separator in SEPARATORS {
            table::rows(text, separator).next().transpose()?;
        }

        let is_mostly_numbers =
            |grid: &Self| 2 * grid.rows.iter().filter(|row| has_numbers(row)).count() > grid.rows.len();
        Ok(Self::of_rows(spaced::rows(text)?).filter(is_mostly_numbers))
    }

    /// Builds a table with a column for each key of some records. The error starts "entry N: ".
    pub fn of_records(records: impl Iterator<Item = Vec<(String, String)>>) -> Result<Self, String> {
        let mut grid = Self { headings: Vec::new(), rows: Vec::new(), preamble: Vec::new(), unit: "entry" };
        for (line, record) in (1..).zip(records) {
            let too_many = |maximum, what| table::too_many(line, maximum, what).replacen("line", "entry", 1);
            if line > MAX_ROWS {
                return Err(too_many(MAX_ROWS, "rows"));
            }
            let mut cells = vec![String::new(); grid.headings.len()];
            for (key, value) in record {
                match grid.headings.iter().position(|heading| *heading == key) {
                    Some(column) => cells[column] = value,
                    None if cells.len() == MAX_COLUMNS => return Err(too_many(MAX_COLUMNS, "columns")),
                    None => {
                        grid.headings.push(key);
                        cells.push(value);
                    }
                }
            }
            grid.rows.push(Row { line, cells });
        }
        Ok(grid)
    }

    /// Reads a list of objects or an object of named ones, by itself or under a key; or else one object.
    /// Returns `None` if none of these looks like places.
    pub fn of_json(json: &Value) -> Result<Option<Self>, String> {
        let is_collection =
            |value: &Value| value.get(0).is_some_and(Value::is_object) || named_objects(value).is_some();
        let inner =
            json.as_object().into_iter().flatten().filter(|(_, value)| is_collection(value)).take(SEARCHED_KEYS);

        let mut of_numbers = None;
        for (key, collection) in inner.map(|(key, value)| (Some(key), value)).chain([(None, json)]) {
            let mut grid = Self::of_collection(collection)?;
            if key.is_some() {
                let others = json
                    .as_object()
                    .into_iter()
                    .flatten()
                    .filter(|&(other, value)| Some(other) != key && !value.is_array());
                grid.preamble = others.map(|(key, value)| format!("{key}: {value}")).collect();
            }

            if grid.names_a_position() {
                return Ok(Some(grid));
            }
            if grid.rows.len() > 1 && grid.rows.iter().all(has_numbers) {
                of_numbers.get_or_insert(grid);
            }
        }
        Ok(of_numbers)
    }

    /// Returns a table with a row for each item of a list or each named object, or else with one row.
    fn of_collection(json: &Value) -> Result<Self, String> {
        // The key is headed "label", which gives way to any "name" within the object.
        let labelled = |(name, item): (&String, &Value)| [vec![("label".into(), name.clone())], record(item)].concat();
        match (json.as_array(), named_objects(json)) {
            (Some(items), _) => Self::of_records(items.iter().map(record)),
            (_, Some(items)) => Self::of_records(items.iter().map(labelled)),
            _ => Self::of_records([record(json)].into_iter()),
        }
    }

    /// Whether the table's headings name a latitude and a longitude.
    pub fn names_a_position(&self) -> bool {
        names_a_position(&self.headings)
    }

    /// Whether the preamble has one of these words, which are parted by spaces.
    pub fn mentions(&self, words: &str) -> bool {
        self.preamble.iter().any(|line| heading::mentions(line, words))
    }

    /// Returns the number of columns, up to the last that has a heading or a value.
    pub fn width(&self) -> usize {
        let filled = |cells: &[String]| cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        self.rows.iter().map(|row| filled(&row.cells)).fold(filled(&self.headings), usize::max)
    }

    pub fn heading(&self, column: usize) -> &str {
        self.headings.get(column).map_or("", String::as_str)
    }

    /// Whether every cell of the column is empty.
    pub fn is_blank(&self, column: usize) -> bool {
        self.rows.iter().all(|row| row.cell(column).is_empty())
    }
}

/// Returns the entries of an object whose keys are names, and whose values are each an object with a position.
fn named_objects(json: &Value) -> Option<&Map<String, Value>> {
    let entries = json.as_object().filter(|entries| entries.values().all(Value::is_object))?;
    let keys: Vec<String> = record(entries.values().next()?).into_iter().map(|(key, _)| key).collect();
    names_a_position(&keys).then_some(entries)
}

/// Splits a text into rows with the first separator that gives, near the top, a row of several cells for which
/// `is_telling` holds.
fn separated_rows(text: &str, is_telling: impl Fn(&Row) -> bool) -> Result<Option<Vec<Row>>, String> {
    for separator in SEPARATORS {
        let mut head = table::rows(text, separator).take(SEARCHED_ROWS).map_while(Result::ok);
        if head.any(|row| row.cells.len() > 1 && is_telling(&row)) {
            return Ok(Some(table::rows(text, separator).collect::<Result<_, _>>()?));
        }
    }
    Ok(None)
}

/// Joins two rows of headings into one. A merged heading extends over the blank cells after it.
fn joined(upper: &[String], lower: &[String]) -> Vec<String> {
    let mut headings = Vec::new();
    let mut merged = "";
    for column in 0..upper.len().max(lower.len()) {
        let above = upper.get(column).map_or("", String::as_str);
        let below = match lower.get(column).map_or("", String::as_str) {
            "'" => "min",
            "\"" | "''" => "sec",
            other => other,
        };
        if !above.is_empty() {
            merged = above;
        }

        let is_blank = above.is_empty() && below.is_empty();
        headings.push(if is_blank { String::new() } else { format!("{merged} {below}").trim().into() });
    }
    headings
}

fn cell_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.trim().into(),
        Value::Null => String::new(),
        other => shortened(&other.to_string(), MAX_JSON_CELL_LENGTH),
    }
}

/// Returns the keys and values of a JSON object as texts, including those of the objects directly inside it. A list's
/// items get the keys "Item 1", "Item 2" and so on.
pub fn record(item: &Value) -> Vec<(String, String)> {
    let mut fields = Vec::new();
    match item {
        Value::Object(entries) => {
            for (key, value) in entries {
                match value.as_object() {
                    Some(inner) => {
                        fields.extend(inner.iter().map(|(name, value)| (format!("{key}.{name}"), cell_text(value))))
                    }
                    None => fields.push((key.clone(), cell_text(value))),
                }
            }
        }
        Value::Array(items) => {
            // One item more than a table's limit is kept, so that the table refuses the list.
            for (number, value) in (1..=MAX_COLUMNS + 1).zip(items) {
                fields.push((format!("Item {number}"), cell_text(value)));
            }
        }
        _ => {}
    }
    fields
}

//! Finds a table's headings and rows: in text, in a sheet's cells, or in a list of JSON objects.

use serde_json::Value;

use super::heading::{self, Claim};
use crate::format::{
    angle::{self, Kind},
    table::{self, MAX_COLUMNS, MAX_ROWS, Row, SEPARATORS},
};

/// Headings are looked for in this many rows.
const SEARCHED_ROWS: usize = 100;

pub struct Grid {
    /// Empty if there are none.
    pub headings: Vec<String>,
    pub rows: Vec<Row>,
    /// What stands above the headings, or beside a JSON list. It may give a unit or a sign.
    pub preamble: Vec<String>,
    /// What a row's number counts.
    pub unit: &'static str,
}

fn names_a_position(cells: &[String]) -> bool {
    let claims = Vec::from_iter(cells.iter().map(|cell| Claim::of(cell)));
    let names = |kind| claims.iter().any(|claim| claim.is_of(kind));
    names(Kind::Latitude) && names(Kind::Longitude)
        || claims.iter().any(|claim| matches!(claim, Claim::Position(Some(_))))
}

/// Whether a row could hold a position.
fn has_numbers(row: &Row) -> bool {
    let count = |cell: &String| match angle::parse(cell) {
        Some(_) => 1,
        None => 2 * usize::from(super::cells::position(cell).is_some()),
    };
    row.cells.iter().map(count).sum::<usize>() >= 2
}

impl Grid {
    /// `None` if nothing in the rows looks like a position.
    pub fn of_rows(mut rows: Vec<Row>) -> Option<Self> {
        let searched = &rows[..rows.len().min(SEARCHED_ROWS)];
        let is_wordy = |row: &Row| row.cells.iter().all(|cell| angle::parse(cell).is_none());
        // Failing headings that name a position, a row of words just above the first numbers will do.
        let at = match searched.iter().position(|row| names_a_position(&row.cells)) {
            Some(at) => Some(at),
            None => {
                let first = searched.iter().position(has_numbers)?;
                let is_as_wide = |row: &Row| row.cells.len() >= rows[first].cells.len().min(2);
                first.checked_sub(1).filter(|&above| is_wordy(&rows[above]) && is_as_wide(&rows[above]))
            }
        };
        let preamble = rows[..at.unwrap_or(0)].iter().map(|row| row.cells.join(" ").trim().into()).collect();
        let mut headings = at.and_then(|at| rows.drain(..=at).next_back()).map(|row| row.cells).unwrap_or_default();

        let is_second_heading = |row: &Row| row.cells.iter().all(|cell| heading::is_unit(cell));
        if at.is_some() && rows.first().is_some_and(is_second_heading) {
            headings = joined(&headings, &rows.remove(0).cells);
        }
        rows.retain(|row| row.cells != headings);
        Some(Self { headings, rows, preamble, unit: "line" })
    }

    /// The error starts "line N: ".
    pub fn of_text(text: &str) -> Result<Option<Self>, String> {
        let head = |separator| Vec::from_iter(table::rows(text, separator).take(SEARCHED_ROWS).map_while(Result::ok));
        let is_headed = |rows: &[Row]| rows.iter().any(|row| row.cells.len() > 1 && names_a_position(&row.cells));
        let is_numeric = |rows: &[Row]| rows.iter().any(|row| row.cells.len() > 1 && has_numbers(row));

        if let Some(separator) = SEPARATORS.into_iter().find(|&separator| is_headed(&head(separator))) {
            return Ok(Self::of_rows(table::rows(text, separator).collect::<Result<_, _>>()?));
        }
        if let Some(rows) = super::spaced::headed_rows(text, names_a_position)? {
            return Ok(Self::of_rows(rows));
        }
        if let Some(separator) = SEPARATORS.into_iter().find(|&separator| is_numeric(&head(separator))) {
            return Ok(Self::of_rows(table::rows(text, separator).collect::<Result<_, _>>()?));
        }
        // A table that is too wide has no rows to go by, and is refused as such.
        for separator in SEPARATORS {
            table::rows(text, separator).next().transpose()?;
        }
        Ok(Self::of_rows(super::spaced::rows(text)?)
            .filter(|grid| 2 * grid.rows.iter().filter(|row| has_numbers(row)).count() > grid.rows.len()))
    }

    /// A table with a column for each key of some records. The error starts "entry N: ".
    pub fn of_records(records: impl Iterator<Item = Vec<(String, String)>>) -> Result<Self, String> {
        let mut grid = Self { headings: Vec::new(), rows: Vec::new(), preamble: Vec::new(), unit: "entry" };
        for (line, record) in (1..).zip(records) {
            let too_many = |most, what| table::too_many(line, most, what).replacen("line", "entry", 1);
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

    /// A list of objects, by itself or under a key; or one object. `None` if none looks like a place.
    pub fn of_json(json: &Value) -> Result<Option<Self>, String> {
        let holds_objects = |list: &&Vec<Value>| list.first().is_some_and(Value::is_object);
        let inner_list = || json.as_object()?.values().filter_map(Value::as_array).find(holds_objects);
        let items = json.as_array().or_else(inner_list).map_or(std::slice::from_ref(json), Vec::as_slice);
        let mut grid = Self::of_records(items.iter().map(record))?;
        if let (Some(keys), Some(_)) = (json.as_object(), inner_list()) {
            let others = keys.iter().filter(|(_, value)| !value.is_array());
            grid.preamble = others.map(|(key, value)| format!("{key}: {value}")).collect();
        }
        Ok((names_a_position(&grid.headings) || items.len() > 1 && grid.rows.iter().all(has_numbers)).then_some(grid))
    }

    /// Whether its headings name a latitude and a longitude.
    pub fn names_a_position(&self) -> bool {
        names_a_position(&self.headings)
    }

    /// Whether the preamble has one of these words, which are parted by spaces.
    pub fn mentions(&self, words: &str) -> bool {
        self.preamble.iter().any(|line| heading::mentions(line, words))
    }

    pub fn width(&self) -> usize {
        let filled = |row: &Row| row.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let headed = self.headings.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        self.rows.iter().map(filled).fold(headed, usize::max)
    }

    pub fn heading(&self, column: usize) -> &str {
        self.headings.get(column).map_or("", String::as_str)
    }

    /// The column's cells that are not empty.
    pub fn filled(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |row| row.cell(column)).filter(|cell| !cell.is_empty())
    }
}

/// Two rows of headings as one. A merged heading goes on over the blank cells after it.
fn joined(upper: &[String], lower: &[String]) -> Vec<String> {
    let mut merged = "";
    let join = |column: usize| {
        let below = lower.get(column).map_or("", String::as_str);
        match upper.get(column).filter(|cell| !cell.is_empty()) {
            Some(own) => merged = own,
            None if below.is_empty() => return String::new(),
            None => {}
        }
        let below = match below {
            "'" => "min",
            "\"" | "''" => "sec",
            other => other,
        };
        format!("{merged} {below}").trim().into()
    };
    (0..upper.len().max(lower.len())).map(join).collect()
}

/// The keys and texts of a JSON object, with those of the objects in it. A list's items are counted instead.
pub fn record(item: &Value) -> Vec<(String, String)> {
    let text = |value: &Value| match value {
        Value::String(text) => text.trim().into(),
        Value::Null => String::new(),
        other => other.to_string().chars().take(200).collect(),
    };
    let mut fields = Vec::new();
    for (key, value) in item.as_object().into_iter().flatten() {
        match value.as_object() {
            Some(inner) => {
                fields.extend(inner.iter().map(|(inner_key, value)| (format!("{key}.{inner_key}"), text(value))))
            }
            None => fields.push((key.clone(), text(value))),
        }
    }
    for (index, value) in item.as_array().into_iter().flatten().take(MAX_COLUMNS + 1).enumerate() {
        fields.push((format!("Item {}", index + 1), text(value)));
    }
    fields
}

//! Rewrites the JSON that pandas writes for a table, so that the readers of places and horizons see plain records.
//!
//! The layouts are the "orients" of its `to_json`. A table's index is data only if it holds names or azimuths.

use serde_json::{Map, Value, json};

use super::{
    horizon::headings::mentions_azimuth,
    number,
    places::grid::names_a_position,
    table::{MAX_COLUMNS, MAX_ROWS},
    text,
};

/// An index that counts this many rows from 0 is also the azimuth in whole degrees.
const WHOLE_TURNS: [usize; 2] = [360, 361];

struct DataFrame<'a> {
    columns: Vec<String>,
    /// Each row's label. There are none if the file leaves them out.
    index: Vec<String>,
    rows: Vec<Vec<&'a Value>>,
}

fn label(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

fn are_numbers(labels: &[String]) -> bool {
    labels.iter().all(|label| number::decimal(label).is_some())
}

fn is_cell(value: &Value) -> bool {
    !value.is_object() && !value.is_array()
}

/// Whether some headings tell by themselves where each row lies, on the ground or round the horizon.
fn locate_rows(headings: &[String]) -> bool {
    names_a_position(headings) || headings.iter().any(|heading| mentions_azimuth(heading))
}

impl<'a> DataFrame<'a> {
    /// Reads the orient "split", of a table or of a series.
    fn split(entries: &'a Map<String, Value>) -> Option<Self> {
        let labels = |key: &str| Some(entries.get(key)?.as_array()?.iter().map(label).collect::<Vec<_>>());
        let data = entries.get("data")?.as_array()?;
        let index = labels("index").filter(|index| index.len() == data.len());

        if index.is_some() && data.iter().all(is_cell) {
            let name = entries.get("name").and_then(Value::as_str).unwrap_or("data");
            let rows = data.iter().map(|cell| vec![cell]).collect();
            return Some(Self { columns: vec![name.into()], index: index?, rows });
        }
        let rows = data.iter().map(|row| Some(row.as_array()?.iter().collect())).collect::<Option<_>>()?;
        Some(Self { columns: labels("columns")?, index: index.unwrap_or_default(), rows })
    }

    /// Reads an object of objects: the orient "columns", which is the default, or "index" with numbered rows.
    fn nested(entries: &'a Map<String, Value>) -> Option<Self> {
        let outer: Vec<String> = entries.keys().cloned().collect();
        let inner: Vec<String> = entries.values().next()?.as_object()?.keys().cloned().collect();
        let cells_of = |value: &'a Value| -> Option<Vec<&'a Value>> {
            let cells = value.as_object().filter(|cells| !cells.is_empty() && cells.len() == inner.len())?;
            inner.iter().map(|key| cells.get(key).filter(|cell| is_cell(cell))).collect()
        };
        let lines: Vec<Vec<&Value>> = entries.values().map(cells_of).collect::<Option<_>>()?;

        if names_a_position(&inner) {
            None
        } else if locate_rows(&outer) || are_numbers(&inner) {
            Some(Self { columns: outer, index: inner, rows: transposed(&lines) })
        } else {
            are_numbers(&outer).then(|| Self { columns: inner, index: Vec::new(), rows: lines })
        }
    }

    /// Reads an object with a list of latitudes and one of longitudes.
    fn of_lists(entries: &'a Map<String, Value>) -> Option<Self> {
        let columns: Vec<String> = entries.keys().cloned().collect();
        let length = entries.values().next()?.as_array()?.len();
        let cells_of = |list: &'a Value| Some(list.as_array().filter(|list| list.len() == length)?.iter().collect());
        let lists: Vec<Vec<&Value>> = entries.values().map(cells_of).collect::<Option<_>>()?;
        names_a_position(&columns).then(|| Self { columns, index: Vec::new(), rows: transposed(&lists) })
    }

    fn has_azimuths_as_index(&self) -> bool {
        let counts_rows = self.index.iter().enumerate().all(|(row, label)| label.parse() == Ok(row));
        let is_only_a_count = counts_rows && !WHOLE_TURNS.contains(&self.index.len());
        let has_numbered_columns = self.columns.len() > 1 && are_numbers(&self.columns);
        are_numbers(&self.index) && !is_only_a_count && !has_numbered_columns && !locate_rows(&self.columns)
    }

    /// Returns each column under its name, as pairs of an azimuth and a value.
    fn series(&self) -> Map<String, Value> {
        let pairs = |column: usize| {
            self.index.iter().zip(&self.rows).map(|(azimuth, row)| json!([azimuth, row.get(column)])).collect()
        };
        self.columns.iter().take(MAX_COLUMNS).enumerate().map(|(column, name)| (name.clone(), pairs(column))).collect()
    }

    /// Returns a list of objects. It has at most one row and one column more than a table takes, which refuses them.
    fn records(&self) -> Value {
        let has_names = !are_numbers(&self.index);
        let record = |(at, row): (usize, &Vec<&Value>)| {
            let mut record = Map::new();
            if has_names {
                record.insert("label".into(), self.index[at].clone().into());
            }
            for (column, &cell) in row.iter().enumerate().take(MAX_COLUMNS + 1) {
                let mut heading = self.columns.get(column).map(|name| text::label(name)).unwrap_or_default();
                if heading.is_empty() || record.contains_key(&heading) {
                    heading = format!("{heading} ({})", column + 1);
                }
                record.insert(heading, cell.clone());
            }
            Value::Object(record)
        };
        self.rows.iter().take(MAX_ROWS + 1).enumerate().map(record).collect()
    }
}

/// Turns columns of one length into rows.
fn transposed<'a>(columns: &[Vec<&'a Value>]) -> Vec<Vec<&'a Value>> {
    let length = columns.first().map_or(0, Vec::len);
    (0..length).map(|row| columns.iter().map(|column| column[row]).collect()).collect()
}

/// Returns a table in plain form, with any texts that stand beside it, if the value is one of pandas'.
fn rewritten(json: &Value) -> Option<Value> {
    let entries = json.as_object()?;
    let frame = DataFrame::split(entries).or_else(|| DataFrame::nested(entries));
    let frame = frame.or_else(|| DataFrame::of_lists(entries))?;

    let remarks = entries.iter().filter(|(key, value)| value.is_string() && *key != "name");
    let mut plain: Map<String, Value> = remarks.map(|(key, value)| (key.clone(), value.clone())).collect();
    if frame.has_azimuths_as_index() {
        plain.extend(frame.series());
    } else if plain.is_empty() {
        return Some(frame.records());
    } else {
        plain.insert("data".into(), frame.records());
    }
    Some(plain.into())
}

/// Turns a table that pandas wrote, as the whole document or under a key, into plain records. Other JSON is unchanged.
pub fn plain(mut json: Value) -> Value {
    if let Some(table) = rewritten(&json) {
        return table;
    }
    for value in json.as_object_mut().into_iter().flat_map(Map::values_mut) {
        // A series under a key needs no name of its own.
        match rewritten(value) {
            Some(Value::Object(series)) if series.len() == 1 => {
                *value = series.into_values().next().unwrap_or_default()
            }
            Some(table) => *value = table,
            None => {}
        }
    }
    json
}

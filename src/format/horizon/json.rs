//! Finds the tables of horizon profiles in JSON.

use serde_json::Value;

use super::{
    finding::{filled, in_rows, number_in},
    headings, vocabulary,
};
use crate::format::{
    places::{
        grid::{Grid, names_a_position, record},
        heading::{is_one_of, words},
        is_coordinate,
    },
    table::{self, MAX_COLUMNS, Row, SEARCHED_ROWS},
    text,
};

/// A key of only these words says what its value is, and names no station.
const GENERAL_KEYS: &str = "data points profile values rows records table items results list terrain";

/// The horizon profiles in some JSON.
#[derive(Default)]
pub struct Tables {
    /// Each table, with the name of the station that its key gives, or with an empty name.
    pub by_station: Vec<(String, Grid)>,
    /// The keys of the other lists in the JSON, which are not horizon profiles.
    pub unused_keys: Vec<String>,
}

/// Returns the rows of a JSON value that is laid out as a table: a list of objects, of pairs or of heights; an object
/// of columns; or an object whose keys are the azimuths, as pandas writes a series.
fn rows_of_json(json: &Value) -> Option<Vec<Vec<String>>> {
    let cell = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    match json {
        Value::Array(items) if items.first()?.is_object() => {
            let grid = Grid::of_records(items.iter().map(record)).ok()?;
            // Columns that are only numbered have no headings, and their numbers are no point.
            let headings = Some(grid.headings).filter(|headings| headings.iter().any(|key| number_in(key).is_none()));
            Some(headings.into_iter().chain(grid.rows.into_iter().map(|row| row.cells)).collect())
        }
        Value::Array(items) => {
            let cells =
                |item: &Value| item.as_array().map_or_else(|| vec![cell(item)], |pair| pair.iter().map(cell).collect());
            Some(items.iter().map(cells).collect())
        }
        Value::Object(entries) if entries.keys().all(|key| number_in(key).is_some()) => {
            Some(entries.iter().map(|(key, value)| vec![key.clone(), cell(value)]).collect())
        }
        Value::Object(entries) => {
            let is_column = |value: &Value| value.get(0).is_some_and(|first| !first.is_object() && !first.is_array());
            let columns: Vec<(&String, &Value)> =
                entries.iter().filter(|(_, value)| is_column(value)).take(MAX_COLUMNS).collect();
            let length = columns.iter().filter_map(|(_, values)| values.as_array()).map(Vec::len).max()?;
            let row = |index: usize| columns.iter().map(|(_, values)| cell(&values[index])).collect();
            let headings = columns.iter().map(|(key, _)| key.to_string()).collect();
            Some([headings].into_iter().chain((0..length.min(table::MAX_ROWS)).map(row)).collect())
        }
        _ => None,
    }
}

/// Returns the table of a horizon profile, if the value is one. A key that speaks of its angles is its title.
fn table_of(key: Option<&String>, value: &Value) -> Option<Grid> {
    let is_telling =
        |key: &&String| vocabulary::is_about_azimuth(key) || headings::is_zenith_distance(key) || is_coordinate(key);
    let title = key.filter(is_telling).map(|key| vec![key.clone()]);
    let lines = title.into_iter().chain(rows_of_json(value)?);
    let rows = (0..).zip(lines).map(|(line, cells)| Row { line, cells });
    let rows: Vec<Row> = rows.filter(|row| filled(row).next().is_some()).collect();

    let mut grid = in_rows(&rows)?;
    for (entry, row) in (1..).zip(&mut grid.rows) {
        row.line = entry;
    }
    Some(Grid { unit: "entry", ..grid })
}

fn names_a_station(key: &str) -> bool {
    let is_general = |word: &String| {
        is_one_of(GENERAL_KEYS, word) || headings::mentions_elevation(word) || headings::mentions_azimuth(word)
    };
    !words(key).iter().all(is_general)
}

/// Returns the horizon profiles that the JSON holds: by itself, under one or more keys, or where PVGIS puts it.
pub fn tables(json: &Value) -> Option<Tables> {
    let unnamed = |grid: Grid| Tables { by_station: vec![(String::new(), grid)], unused_keys: Vec::new() };
    if let Some(profile) = json.pointer("/outputs/horizon_profile") {
        return table_of(None, profile).map(unnamed);
    }

    // A station that has a horizon among its keys is a place.
    let entries = || json.as_object().into_iter().flatten();
    if names_a_position(&entries().map(|(key, _)| key.clone()).collect::<Vec<_>>()) {
        return None;
    }

    // An object's only list of heights is read under its key, which may name its station.
    let whole = table_of(None, json).filter(|grid| json.is_array() || grid.width() > 1);
    let mut tables = whole.map(unnamed).unwrap_or_default();
    if tables.by_station.is_empty() {
        for (key, value) in entries() {
            match table_of(Some(key), value) {
                Some(grid) => tables.by_station.push((text::label(key), grid)),
                None if value.is_array() => tables.unused_keys.push(key.clone()),
                None => {}
            }
        }
    }
    if let [(key, _)] = &mut tables.by_station[..]
        && !names_a_station(key)
    {
        key.clear();
    }

    let remarks = entries().filter(|(_, value)| value.is_string()).take(SEARCHED_ROWS);
    let remarks: Vec<String> = remarks.map(|(key, value)| format!("{key}: {value}")).collect();
    for (_, grid) in tables.by_station.iter_mut().take(super::listing::MAX_SKYLINES) {
        grid.preamble.extend(remarks.iter().cloned());
    }
    (!tables.by_station.is_empty()).then_some(tables)
}

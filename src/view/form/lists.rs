//! Fields that hold a list as typed text: numbers on one line, or a row on each.

use serde_json::{Map, Value};

use super::{Control, Field, Form, unit_of};
use crate::format::{document, error::quoted, number, typed, unit};

impl Form<'_> {
    /// Adds a field for a list of numbers on one line. Semicolons separate the numbers if there are any, and otherwise
    /// commas or spaces do.
    pub fn numbers(&mut self, path: &str, label: &str) -> &mut Field {
        let texts: Vec<String> = self.list(path).iter().filter_map(Value::as_f64).map(number::exact).collect();
        let target = path.to_string();

        self.field(path, label, Control::Text(texts.join(", "))).try_edit(move |scenario, text| {
            let numbers = read_numbers(text.as_str().unwrap_or_default())?;
            document::set(scenario, &target, numbers);
            Ok(())
        })
    }

    /// Adds a list of objects, one on each line: the numbers of `columns`, then a name if they are `named`.
    pub fn rows(&mut self, path: &str, label: &str, columns: &'static [&str], named: bool) -> &mut Field {
        let lines: Vec<String> = self.list(path).iter().map(|row| write_row(row, columns)).collect();
        let target = path.to_string();

        self.field(path, label, Control::Lines(lines.join("\n"))).try_edit(move |scenario, text| {
            let rows = read_rows(text.as_str().unwrap_or_default(), columns, named)?;
            document::set(scenario, &target, rows);
            Ok(())
        })
    }
}

fn read_numbers(text: &str) -> Result<Value, String> {
    let separators: &[char] = if text.contains(';') { &[';'] } else { &[',', ' ', '\t'] };

    let mut numbers = Vec::new();
    for item in text.split(separators).filter(|item| !item.trim().is_empty()) {
        let value = number::parse(item).map_err(|allowed| format!("has {}, which must be {allowed}", quoted(item)))?;
        numbers.push(typed::number(value));
    }
    Ok(numbers.into())
}

fn write_row(row: &Value, columns: &[&str]) -> String {
    let mut cells: Vec<String> =
        columns.iter().map(|column| number::exact(row[column].as_f64().unwrap_or_default())).collect();
    if let Some(name) = row["name"].as_str() {
        cells.push(name.into());
    }
    cells.join(", ")
}

fn read_rows(text: &str, columns: &[&str], named: bool) -> Result<Value, String> {
    let mut rows = Vec::new();
    for (line, line_number) in text.lines().zip(1..) {
        if line.trim().is_empty() {
            continue;
        }
        let Some(row) = read_row(line, columns, named) else {
            let shape = format!("{} numbers{}", columns.len(), if named { " and an optional name" } else { "" });
            return Err(format!("has {} on line {line_number}, but each line must have {shape}", quoted(line)));
        };
        rows.push(row);
    }
    Ok(rows.into())
}

fn read_row(line: &str, columns: &[&str], named: bool) -> Option<Value> {
    let separator = ['\t', ';', ','].into_iter().find(|&mark| line.contains(mark)).unwrap_or(' ');
    let mut cells = line.trim().splitn(columns.len() + 1, separator);

    let mut row = Map::new();
    for column in columns {
        let value = unit::parse(cells.next()?, unit_of(column)).ok()?;
        row.insert(column.to_string(), typed::number(value));
    }

    let name = cells.next().unwrap_or_default().trim();
    if !name.is_empty() {
        if !named {
            return None;
        }
        row.insert("name".into(), name.into());
    }
    Some(row.into())
}

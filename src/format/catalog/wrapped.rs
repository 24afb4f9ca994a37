//! The lines of TLEs and their names, taken out of JSON, CSV or quotes.

use serde_json::Value;

/// The characters that may separate a TLE's line from the text around it.
pub const CELL_MARKS: [char; 6] = [',', ';', '\t', '|', '"', '\''];

/// A line of a TLE or of its name, without any surrounding JSON, CSV or quotes.
pub struct Line {
    /// The line's number in the file, counting from 1.
    pub number: usize,
    pub text: String,
}

/// Whether this is the first or the second line of a TLE, as `prefix` says: "1 " or "2 ". It may be well
/// short of its 69 characters, since its spaces may have been squeezed.
pub fn is_line(line: &str, prefix: &str) -> bool {
    line.starts_with(prefix) && line.len() > 40 && line.bytes().filter(u8::is_ascii_digit).count() > 20
}

fn is_either_line(line: &str) -> bool {
    is_line(line, "1 ") || is_line(line, "2 ")
}

/// Whether a cell may be a satellite's name, and not a number, a date or a variable.
fn is_name(cell: &str) -> bool {
    !is_either_line(cell) && cell.chars().filter(|c| c.is_alphabetic()).count() > 2 && !cell.contains(['=', ':'])
}

/// Returns the TLE lines that one line of text holds in cells or quotes, preceded by the satellite's name if a cell has
/// it.
fn from_cells(line: &str) -> Option<Vec<String>> {
    if !line.contains(CELL_MARKS) {
        return None;
    }
    let cells: Vec<&str> = line.split("\\n").flat_map(|piece| piece.split(CELL_MARKS)).map(str::trim).collect();
    let mut found: Vec<String> = cells.iter().copied().filter(|cell| is_either_line(cell)).map(String::from).collect();
    if found.is_empty() {
        return None;
    }

    if found.iter().any(|line| is_line(line, "1 "))
        && let Some(&name) = cells.iter().find(|cell| is_name(cell))
    {
        found.insert(0, name.into());
    }
    Some(found)
}

fn from_json(value: &Value, found: &mut Vec<String>) {
    const NAMES: [&str; 7] = ["name", "object_name", "satname", "sat_name", "tle0", "line0", "tle_line0"];
    match value {
        Value::String(text) if text.lines().any(|line| is_either_line(line.trim())) => {
            found.extend(text.lines().map(|line| line.trim().to_string()));
        }
        Value::Array(items) => {
            for item in items {
                match item.as_str() {
                    Some(text) => found.extend(text.lines().map(|line| line.trim().to_string())),
                    None => from_json(item, found),
                }
            }
        }
        Value::Object(entries) => {
            let name = entries.iter().find(|(key, _)| NAMES.contains(&key.to_ascii_lowercase().as_str()));
            found.extend(name.and_then(|(_, name)| name.as_str()).map(String::from));
            // The second line may have its key before the first.
            let is_second = |value: &&Value| value.as_str().is_some_and(|text| is_line(text.trim(), "2 "));
            for inner in entries.values().filter(|value| !is_second(value)).chain(entries.values().filter(is_second)) {
                from_json(inner, found);
            }
        }
        _ => {}
    }
}

/// Returns the lines that a plain TLE file would have, each with its line number in this text. Lines from JSON are
/// numbered in the order in which they are found.
pub fn lines(text: &str) -> Vec<Line> {
    if text.trim_start().starts_with(['[', '{'])
        && let Ok(json) = serde_json::from_str(text)
    {
        let mut found = Vec::new();
        from_json(&json, &mut found);
        return (1..).zip(found).map(|(number, text)| Line { number, text }).collect();
    }

    let mut found = Vec::new();
    let mut is_table = false;
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        match from_cells(line) {
            Some(inner) => {
                // A table's headings are no satellite's name.
                if !is_table && inner.len() > 1 && found.len() == 1 {
                    found.clear();
                }
                is_table = true;
                found.extend(inner.into_iter().map(|text| Line { number, text }));
            }
            None if line.is_empty() || line.starts_with('#') => {}
            None => found.push(Line { number, text: line.trim_matches(['"', '\'', ',']).into() }),
        }
    }
    found
}

//! The lines of TLEs and their names, taken out of JSON, CSV or quotes.

use serde_json::Value;

/// Whether this is the first or the second line of a TLE, as `number` says: "1 " or "2 ".
pub fn is_line(line: &str, number: &str) -> bool {
    line.starts_with(number) && line.len() > 40 && line.bytes().filter(u8::is_ascii_digit).count() > 20
}

fn is_either_line(line: &str) -> bool {
    is_line(line, "1 ") || is_line(line, "2 ")
}

/// The line's TLE lines, if it has them in cells or quotes, after the cell that names them.
fn unwrap(line: &str) -> Option<Vec<String>> {
    let marks = [',', ';', '\t', '|', '"', '\''];
    if !line.contains(marks) {
        return None;
    }
    let cells: Vec<&str> = line.split("\\n").flat_map(|piece| piece.split(marks)).map(str::trim).collect();
    cells.iter().any(|cell| is_either_line(cell)).then(|| {
        let is_name = |cell: &&&str| {
            !is_either_line(cell)
                && cell.chars().filter(|c| c.is_alphabetic()).count() > 2
                && !cell.contains(['=', ':'])
        };
        let names_them = cells.iter().any(|cell| is_line(cell, "1 "));
        let name = cells.iter().find(is_name).filter(|_| names_them);
        name.into_iter().chain(cells.iter().filter(|cell| is_either_line(cell))).map(|cell| cell.to_string()).collect()
    })
}

fn from_json(value: &Value, found: &mut Vec<String>) {
    const NAMES: [&str; 7] = ["name", "object_name", "satname", "sat_name", "tle0", "line0", "tle_line0"];
    match value {
        Value::String(text) => {
            let has_lines = text.lines().any(|line| is_either_line(line.trim()));
            found.extend(text.lines().filter(|_| has_lines).map(|line| line.trim().to_string()));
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

/// The lines as a plain file would have them, each with its number in this text. In JSON they are counted as they come.
pub fn lines(text: &str) -> Vec<(usize, String)> {
    if text.trim_start().starts_with(['[', '{'])
        && let Ok(json) = serde_json::from_str(text)
    {
        let mut found = Vec::new();
        from_json(&json, &mut found);
        return (1..).zip(found).collect();
    }
    let mut found = Vec::new();
    let mut is_table = false;
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        match unwrap(line) {
            Some(inner) => {
                // A table's headings are no satellite's name.
                if !is_table && inner.len() > 1 && found.len() == 1 {
                    found.clear();
                }
                is_table = true;
                found.extend(inner.into_iter().map(|line| (number, line)));
            }
            None if line.is_empty() || line.starts_with('#') => {}
            None => found.push((number, line.trim_matches(['"', '\'', ',']).into())),
        }
    }
    found
}

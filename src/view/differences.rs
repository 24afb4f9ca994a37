//! Lists the inputs in which two scenarios differ, either as paths or with the form's labels.

use serde_json::Value;

use super::{
    form::{self, Control, Field, Section, unit_of},
    inputs,
};
use crate::format::{document, error::listed, number};

/// The most characters shown of a text that has no field.
const LONGEST_TEXT: usize = 60;
/// A list of up to this many named entries is shown by their names. A longer list is shown as a count.
const MOST_NAMED: usize = 4;

/// Returns the paths of the inputs that differ between two scenarios.
pub fn changes(old: &Value, new: &Value) -> Vec<String> {
    let mut paths = document::differences(old, new);
    paths.retain(|path| !document::ENVELOPE.iter().chain(&["view"]).any(|key| document::is_within(path, key)));
    paths
}

/// Returns a label for a key that has no field. For example, `raan_step_deg` becomes "Raan step".
pub fn in_words(key: &str) -> String {
    let stem = match key {
        "parts_deg" => "outline",
        "parameters" => "errors_counted",
        _ if unit_of(key).is_empty() => key,
        _ => key.rsplit_once('_').map_or(key, |(stem, _)| stem),
    };
    let mut words = stem.replace('_', " ");
    if let Some(first) = words.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    words
}

/// The name of an input that differs between two scenarios, with its old and new values as text.
#[derive(Clone, Debug, PartialEq)]
pub struct Difference {
    pub name: String,
    pub was: String,
    pub is: String,
}

/// One of the two compared scenarios, with its form set to show the case or station that holds `path`.
struct Side<'a> {
    scenario: &'a Value,
    path: &'a str,
    sections: Vec<Section>,
    /// The name of the case or station that the form shows, if the form shows one at a time.
    heading: Option<String>,
}

impl<'a> Side<'a> {
    fn new(scenario: &'a Value, path: &'a str) -> Self {
        let mut turned = scenario.clone();
        let heading = inputs::reveal(&mut turned, path);
        Self { scenario, path, sections: inputs::sections(&turned).unwrap_or_default(), heading }
    }

    /// Returns the field that edits the path, or the list that holds the path. The last match is taken, so that a
    /// number is preferred to its switch, and a section's field to a main field that sets several values.
    fn field(&self) -> Option<(&Section, &Field)> {
        let holds_it = |field: &Field| {
            let below = self.path.strip_prefix(&field.path).filter(|_| !field.path.is_empty() && field.part.is_none());
            let is_list = matches!(field.control, Control::Text(_) | Control::Lines(_));
            below.is_some_and(|below| below.is_empty() || is_list && below.starts_with('['))
        };
        form::fields(&self.sections).rev().find(|(_, field)| holds_it(field))
    }

    /// Returns the index, from 0, of the line that holds the path, if the field has several lines.
    fn line_in(&self, field: &Field) -> Option<usize> {
        if !matches!(field.control, Control::Lines(_)) {
            return None;
        }
        let (index, _) = self.path[field.path.len()..].strip_prefix('[')?.split_once(']')?;
        index.parse().ok()
    }

    fn name(&self) -> Option<String> {
        let (section, field) = self.field()?;
        let name = section.titled(&field.label);
        Some(match self.line_in(field) {
            Some(index) => format!("{name}, line {}", index + 1),
            None => name,
        })
    }

    /// Returns the value at the path as its field shows it, or `None` if no field does.
    fn shown(&self) -> Option<String> {
        let (_, field) = self.field()?;
        let line = self.line_in(field).and_then(|index| field.text().lines().nth(index).map(String::from));
        line.or_else(|| field.brief())
    }

    fn value(&self) -> String {
        self.shown().unwrap_or_else(|| describe(document::get(self.scenario, self.path), self.path))
    }
}

/// Describes in a few words a value that has no field.
fn describe(value: &Value, path: &str) -> String {
    let name_of = |item: &Value| {
        let name = item["name"].as_str().filter(|name| !name.is_empty());
        name.map(String::from).or_else(|| (item["kind"] == "gps").then(|| "GPS".into()))
    };
    match value {
        Value::Null | Value::Bool(false) => "off".into(),
        Value::Object(_) | Value::Bool(true) => "on".into(),
        Value::Number(given) => number::with_unit(&number::exact(given.as_f64().unwrap_or_default()), unit_of(path)),
        Value::String(text) if text.is_empty() => "none".into(),
        Value::String(text) => text.chars().take(LONGEST_TEXT).collect(),
        Value::Array(items) => match items.iter().map(name_of).collect::<Option<Vec<_>>>() {
            Some(names) if (1..=MOST_NAMED).contains(&names.len()) => listed(names, "and"),
            _ => number::counted(items.len(), "entry", "entries"),
        },
    }
}

/// Returns each input that differs between two scenarios of one study.
pub fn between(old: &Value, new: &Value) -> Vec<Difference> {
    /// The most differences that are listed. Nobody reads more, and naming each one takes building two forms.
    const MOST: usize = 40;
    let paths = changes(old, new);
    let mut rows: Vec<Difference> = Vec::new();
    for path in paths.iter().take(MOST) {
        let before = Side::new(old, path);
        let after = Side::new(new, path);
        let name = after.name().or_else(|| before.name()).unwrap_or_else(|| {
            let last_key = path.rsplit('.').next().and_then(|step| step.split('[').next());
            in_words(last_key.unwrap_or_default())
        });
        let name = match &after.heading {
            Some(heading) => format!("{heading} › {name}"),
            None => name,
        };

        let was = before.value();
        let is = after.value();
        let is = if is == was { "changed".into() } else { is };
        let row = Difference { name, was, is };
        if !rows.contains(&row) {
            rows.push(row);
        }
    }
    if paths.len() > MOST {
        let name = format!("{} more", number::grouped(paths.len() - MOST));
        rows.push(Difference { name, was: "as pinned".into(), is: "changed".into() });
    }
    rows
}

#[cfg(test)]
mod tests {
    use crate::any_study;
    use serde_json::json;

    use super::*;
    use crate::view::{about::About, tests::presets};

    fn rows(old: &Value, changes: &[(&str, Value)]) -> Vec<String> {
        let mut new = old.clone();
        for (path, value) in changes {
            document::set(&mut new, path, value.clone());
        }
        let in_words = |row: Difference| format!("{}: {} → {}", row.name, row.was, row.is).replace('\u{a0}', " ");
        between(old, &any_study::complete(&new).unwrap()).into_iter().map(in_words).collect()
    }

    #[test]
    fn differences_are_listed_by_their_labels_and_units() {
        let ranging = About::of("ranging").unwrap().preset(0);
        let changes = [("major_tone_hz", json!(500_000)), ("view.degrees", json!(true)), ("title", json!("x"))];
        assert_eq!(rows(&ranging, &changes), ["PLL and convention: Major tone: 100 kHz → 500 kHz"]);
        assert_eq!(rows(&ranging, &[("bandwidths_hz[1]", json!(3))]), ["Bandwidths (Hz): 1, 2, 4, 8 → 1, 3, 4, 8"]);
        let coverage = About::of("coverage").unwrap().preset(0);
        assert_eq!(rows(&coverage, &[("area.code", json!("ITA"))]), ["Country: North Korea (PRK) → Italy (ITA)"]);
    }

    #[test]
    fn a_case_that_is_not_in_focus_is_named() {
        let paper = About::of("determination").unwrap().preset(1);
        let station = document::get(&paper, "cases[1].tracking[0]");
        let both = json!([station, paper["tracking"][0]]);
        assert_eq!(
            rows(&paper, &[("cases[1].tracking", both), ("cases[3].tracking[0].lat_deg", json!(10))]),
            [
                "3: range, rate, angles › Tracking: Daejeon → Daejeon and GPS",
                "5: angles › Station: Daejeon: Latitude: 36.38° → 10°"
            ]
        );
    }

    #[test]
    fn no_two_presets_differ_by_a_bare_key() {
        for (_, old) in presets() {
            for (title, new) in presets().filter(|(_, new)| new["study"] == old["study"]) {
                for row in between(&old, &new) {
                    assert!(!format!("{}{}{}", row.name, row.was, row.is).contains(['[', '_']), "{title}: {row:?}");
                }
            }
        }
    }
}

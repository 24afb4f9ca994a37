//! Lists the inputs in which two scenarios differ, either as paths or with the form's labels.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{
    editor::{self, Editor},
    form::{self, Control, Field, Place, Section, unit_of},
    labels::Located,
    mission::tab,
};
use crate::format::{document, error::listed, number};

/// The most characters shown of a text that has no field.
const LONGEST_TEXT: usize = 60;
/// A list of up to this many named entries is shown by their names. A longer list is shown as a count.
const MOST_NAMED: usize = 4;

/// The keys that hold no input of their own: what the charts show, and which of a mission's values the user gave.
const NOT_INPUTS: [&str; 2] = ["view", "given"];

/// Returns the paths of the inputs that differ between two scenarios.
pub fn changes(old: &Value, new: &Value) -> Vec<String> {
    let mut paths = document::differences(old, new);
    paths.retain(|path| !document::ENVELOPE.iter().chain(&NOT_INPUTS).any(|key| document::is_within(path, key)));
    paths
}

/// The name of an input that differs between two scenarios, with its old and new values as text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Difference {
    pub name: String,
    pub was: String,
    pub is: String,
}

/// Describes in a few words a value that has no field.
fn describe(value: &Value, path: &str) -> String {
    let name_of = |item: &Value| {
        let name = item["name"].as_str().filter(|name| !name.is_empty());
        name.or(item["code"].as_str()).map(String::from).or_else(|| (item["kind"] == "gps").then(|| "GPS".into()))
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

/// Returns each input that differs between two scenarios of one study. A mission's include the options of its studies.
pub fn between(old: &Value, new: &Value) -> Vec<Difference> {
    let Ok(editor) = document::study_name(new).and_then(editor::of) else { return Vec::new() };
    let mut rows = in_form(&*editor, old, new);
    rows.extend(tab::option_changes(old, new));
    rows
}

/// Returns each input of one form that differs between two scenarios.
pub fn in_form(editor: &dyn Editor, old: &Value, new: &Value) -> Vec<Difference> {
    /// The most differences that are listed. Nobody reads more, and naming each one takes building two forms.
    const MOST: usize = 40;

    let mut paths = changes(old, new);
    // A mission's settings are the options of other forms.
    paths.retain(|path| !document::is_within(path, "settings"));

    let mut rows: Vec<Difference> = Vec::new();
    for path in paths.iter().take(MOST) {
        let before = Located::new(editor, old, path);
        let after = Located::new(editor, new, path);
        let mut of_path =
            in_parts(&before, &after).unwrap_or_else(|| as_a_whole([(old, &before), (new, &after)], path));
        if document::get(new, path).is_array() && after.field().is_none() {
            of_path.splice(..0, in_summary_fields(&before, &after));
        }
        for row in of_path {
            if !rows.contains(&row) {
                rows.push(row);
            }
        }
    }
    if paths.len() > MOST {
        let name = format!("{} more", number::grouped(paths.len() - MOST));
        rows.push(Difference { name, was: "as before".into(), is: "changed".into() });
    }
    rows
}

/// Returns the differences in the main numbers that have no key of their own, such as the count of satellites. They say what
/// the user typed, where the scenario shows only that a whole list was replaced.
fn in_summary_fields(before: &Located, after: &Located) -> Vec<Difference> {
    let is_summary = |(section, field): &(&Section, &Field)| {
        section.place == Place::Main && field.path.is_empty() && matches!(field.control, Control::Number { .. })
    };
    let row = |(section, old): (&Section, &Field)| {
        let (_, new) = section.key(old).find(&after.sections)?;
        let [was, is] = [old.brief()?, new.brief()?];
        (was != is).then(|| Difference { name: new.label.clone(), was, is })
    };
    form::fields(&before.sections).filter(is_summary).filter_map(row).collect()
}

/// Returns the differences in the parts of a text, such as the altitude in a Walker code, if the parts have fields.
fn in_parts(before: &Located, after: &Located) -> Option<Vec<Difference>> {
    let (old_section, old_text) = before.field()?;
    let (section, text) = after.field()?;
    let [old_parts, parts] = [old_section.parts_of(old_text), section.parts_of(text)];

    let is_main = |main: &Section, field: &Field| {
        main.place == Place::Main
            && main.fields.iter().any(|each| each.label == field.label && each.shown() == field.shown())
    };
    let row = |(old, new): (&&Field, &&Field)| {
        let name = if is_main(after.sections.first()?, new) { new.label.clone() } else { section.titled(&new.label) };
        let [was, is] = [old.brief()?, new.brief()?];
        (was != is).then_some(Difference { name, was, is })
    };

    let has_same_parts = old_parts.iter().map(|part| &part.label).eq(parts.iter().map(|part| &part.label));
    let rows: Vec<Difference> = old_parts.iter().zip(&parts).filter_map(row).collect();
    (has_same_parts && !rows.is_empty()).then_some(rows)
}

/// Returns the difference at a path, given the old scenario and the new. There is none if its field reads the same in both.
fn as_a_whole(sides: [(&Value, &Located); 2], path: &str) -> Vec<Difference> {
    let [(_, before), (_, after)] = sides;
    let [old_text, new_text] = [before, after].map(|side| side.field().and_then(|(_, field)| field.shown()));
    let has_own_field = after.field().is_some_and(|(_, field)| field.path == path && !field.has_options());
    if has_own_field && old_text.is_some() && old_text == new_text {
        return Vec::new();
    }

    let name = if after.field().is_none() && before.field().is_some() { before.name() } else { after.name() };
    // The first field of an optional number is its switch, which reads the same while the number changes.
    let [was, is] = sides.map(|(scenario, side)| {
        let value = document::get(scenario, path);
        side.shown().filter(|_| old_text != new_text || !value.is_number()).unwrap_or_else(|| describe(value, path))
    });
    vec![Difference { name, is: if is == was { "changed".into() } else { is }, was }]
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
        assert_eq!(
            rows(&coverage, &[("area.code", json!("ITA"))]),
            ["Grid and dates: Country: North Korea (PRK) → Italy (ITA)"]
        );
    }

    #[test]
    fn a_count_that_replaces_several_constellations_is_named_first() {
        let one = json!([{"kind": "walker", "code": "D:720:50:6/3/1"}]);
        let rows = rows(&About::opening(), &[("constellations", one), ("view.constellation", json!(0))]);
        assert_eq!(rows, ["Satellites: 4 → 6", "Constellations: 1 plane, 2 planes and 4 planes → D:720:50:6/3/1"]);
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

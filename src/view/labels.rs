//! Names a scenario's keys as its form does, so that no message or table of the page shows a raw key.

use serde_json::Value;

use super::{
    blame,
    editor::Editor,
    form::{self, Control, Field, Section, unit_of},
};
use crate::{InputError, format::document};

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

/// Returns a label for a path that has no field, from its last key. An item of a list is counted from 1.
fn path_in_words(path: &str) -> String {
    let last = path.rsplit('.').next().unwrap_or(path);
    let mut steps = document::steps(last);
    let name = in_words(steps.next().unwrap_or_default());
    match steps.next().and_then(|index| index.parse::<usize>().ok()) {
        Some(index) => format!("{name} {}", index + 1),
        None => name,
    }
}

/// A path of a scenario, with the form set to show the case or station that holds it.
pub struct Located<'a> {
    path: &'a str,
    pub sections: Vec<Section>,
    /// The name of the case or station that the form shows, if the form shows one at a time.
    heading: Option<String>,
}

impl<'a> Located<'a> {
    pub fn new(editor: &dyn Editor, scenario: &Value, path: &'a str) -> Self {
        let (turned, heading) = editor.reveal(scenario, path).unwrap_or_else(|_| (scenario.clone(), None));
        Self { path, sections: editor.sections(&turned).unwrap_or_default(), heading }
    }

    /// Returns the field that edits the path, or the list that holds the path. The last match is taken, so that a
    /// number is preferred to its switch, and a section's field to a main field that sets several values.
    pub fn field(&self) -> Option<(&Section, &Field)> {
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

    /// Returns some words about the path, after the name of its case or station.
    pub fn headed(&self, words: &str) -> String {
        self.heading.as_ref().map_or_else(|| words.into(), |heading| format!("{heading} › {words}"))
    }

    /// Returns the path's name: its field's label under its section's title, or else its last key in words.
    pub fn name(&self) -> String {
        let Some((section, field)) = self.field() else { return self.headed(&path_in_words(self.path)) };
        let name = self.headed(&section.titled(&field.label));
        self.line_in(field).map_or_else(|| name.clone(), |index| format!("{name}, line {}", index + 1))
    }

    /// Returns the value at the path as its field shows it, or `None` if no field does.
    pub fn shown(&self) -> Option<String> {
        let (_, field) = self.field()?;
        let line = self.line_in(field).and_then(|index| field.text().lines().nth(index).map(String::from));
        line.or_else(|| field.brief())
    }
}

/// Returns an error as a sentence with the form's labels and units, wherever in the scenario its key lies.
pub fn describe_error(editor: &dyn Editor, scenario: &Value, error: &InputError) -> String {
    let located = Located::new(editor, scenario, error.path());
    let complaint = blame::complaints(error, &located.sections, None).pop();
    let at_field =
        complaint.and_then(|complaint| Some(complaint.at.find(&located.sections)?.0.titled(&complaint.text)));
    located.headed(&at_field.unwrap_or_else(|| error_with_no_field(error, &located.sections)))
}

/// Returns as a sentence an error whose key has no field in a form.
pub fn error_with_no_field(error: &InputError, sections: &[Section]) -> String {
    let sentence = format!("{} {}", path_in_words(error.path()), error.problem());
    without_keys(&format!("{}.", sentence.trim().trim_end_matches('.')), sections, error.path())
}

/// Returns the word as a key or a path, without its punctuation, if it is spelt as only a key is.
fn as_key(word: &str) -> Option<&str> {
    let key = word.trim_start_matches('(').trim_end_matches([',', '.', ';', ':', ')']);
    let is_of_a_key = |letter: char| letter.is_ascii_lowercase() || letter.is_ascii_digit() || "_.[]".contains(letter);
    let is_spelt_so = key.starts_with(|first: char| first.is_ascii_lowercase()) && key.chars().all(is_of_a_key);
    (is_spelt_so && key.contains(['_', '.', '['])).then_some(key)
}

/// Returns whether a text may name a key. If it does not, [`without_keys`] needs no form.
pub fn may_name_a_key(text: &str) -> bool {
    text.split(' ').any(|word| as_key(word).is_some())
}

/// Puts a label in place of each key that a text names. A bare key is first looked for beside the path `near`.
pub fn without_keys(text: &str, sections: &[Section], near: &str) -> String {
    let parent = near.rfind('.').map_or("", |dot| &near[..=dot]);
    let fields = || form::fields(sections).rev().map(|(_, field)| field);

    let label_of = |key: &str| {
        let is_named = |field: &&Field| field.path == key || field.path.strip_prefix(parent) == Some(key);
        let ends_in_it = |field: &&Field| field.path.strip_suffix(key).is_some_and(|start| start.ends_with('.'));
        if let Some(field) = fields().find(is_named).or_else(|| fields().find(ends_in_it)) {
            return Some(field.label.clone());
        }
        // A user's own name may look like a key, and the name of a file may look like a path.
        let is_users_text = fields().any(|field| field.text().contains(key));
        let starts_a_path = fields().any(|field| document::steps(&field.path).next() == document::steps(key).next());
        (!is_users_text && (starts_a_path || key.contains(['_', '[']))).then(|| path_in_words(key).to_ascii_lowercase())
    };

    let mut words = Vec::new();
    let mut is_quoted = false;
    for word in text.split(' ') {
        let key = as_key(word).filter(|_| !is_quoted);
        words.push(key.and_then(|key| Some(word.replacen(key, &label_of(key)?, 1))).unwrap_or_else(|| word.into()));
        is_quoted ^= word.matches('"').count() % 2 == 1;
    }
    words.join(" ")
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::{
        format::error::key,
        view::{about::About, editor, inputs},
    };

    #[test]
    fn an_error_in_a_case_that_is_not_shown_names_the_case() {
        let paper = About::of("determination").unwrap().named("paper");
        let editor = editor::of("determination").unwrap();
        let described = |error| describe_error(&*editor, &paper, &error);

        assert_eq!(
            described(key("cases[1].tracking").fault("needs more than arc_days")),
            "3: range, rate, angles › Tracking needs more than Tracking arc."
        );
        assert_eq!(
            described(key("cases[1].arc_days").between(99, 1.0, 30.0).unwrap_err()),
            "3: range, rate, angles › Tracking arc is 99, but must be from 1 to 30."
        );
    }

    #[test]
    fn a_users_name_and_a_files_name_are_no_keys() {
        let mut scenario = About::of("coverage").unwrap().preset(0);
        scenario["constellations"][0]["name"] = json!("my_fleet");
        let text = r#"my_fleet, "a b_c d" and windows.csv, e.g. with (count_end_gaps) or cases[0].no_such_km."#;
        assert_eq!(
            without_keys(text, &inputs::sections(&scenario).unwrap(), ""),
            r#"my_fleet, "a b_c d" and windows.csv, e.g. with (Count end gaps) or no such."#
        );
    }
}

//! Rewords an input error with the form's labels and units, and assigns it to the fields that it concerns.

use super::{
    form::{self, Control, Field, FieldKey, Section},
    labels,
};
use crate::{
    InputError,
    format::{error::Problem, number},
};

/// An error message that is shown at one field.
#[derive(Clone, Debug, PartialEq)]
pub struct Complaint {
    pub at: FieldKey,
    pub text: String,
}

/// Returns an error's message for each field that it concerns. If an edit of the field `touched` caused the error, that
/// field's message comes first.
pub fn complaints(error: &InputError, sections: &[Section], touched: Option<&FieldKey>) -> Vec<Complaint> {
    let mut complaints = Vec::new();
    for (section, field) in form::fields(sections) {
        if let Some(text) = own_complaint(field, error) {
            complaints
                .push(Complaint { at: section.key(field), text: labels::without_keys(&text, sections, error.path()) });
        }
    }

    let Some((section, field)) = touched.and_then(|key| key.find(sections)) else { return complaints };
    let at = section.key(field);
    if let Some(own) = complaints.iter().position(|complaint| complaint.at == at) {
        complaints[..=own].rotate_right(1);
    } else if let Some(value) = field.brief() {
        // The last complaint is the most specific, because the field for a part of a text comes after the field for the
        // whole text.
        let reason = complaints
            .last()
            .map_or_else(|| labels::error_with_no_field(error, sections), |complaint| complaint.text.clone());
        complaints.insert(0, Complaint { at, text: format!("With {} at {value}: {reason}", field.label) });
    }
    complaints
}

/// Returns what a field says about an error in its own key, with numbers in the unit that the field shows.
fn own_complaint(field: &Field, error: &InputError) -> Option<String> {
    let below = error.path().strip_prefix(&field.path).filter(|_| !field.path.is_empty())?;
    let label = &field.label;
    let problem = error.problem();

    if let Some(part) = &field.part {
        let Problem::InPart { error, .. } = problem else { return None };
        // A Walker code with several shells has a field for this part in each shell. Only the field with the refused
        // value shows the error.
        let is_its_own =
            error.path() == *part && error.value().is_some_and(|value| number::exact(value) == field.text());
        return is_its_own.then(|| format!("{label} {}.", error.problem()));
    }
    match &field.control {
        Control::Number { unit, per_unit, .. } if below.is_empty() && *per_unit != 1.0 => {
            let show = |value: f64| number::with_unit(&number::exact(number::rounded(value / per_unit, 6)), unit);
            Some(format!("{label} {}.", problem.in_words(&show)))
        }
        _ if below.is_empty() => Some(format!("{label} {problem}.")),
        Control::Lines(_) | Control::Text(_) => {
            let (index, inner) = below.strip_prefix('[')?.split_once(']')?;
            let entry = index.parse::<usize>().ok()? + 1;
            let column = inner
                .strip_prefix('.')
                .map(|name| format!(": {}", labels::in_words(name).to_ascii_lowercase()))
                .unwrap_or_default();
            Some(format!("{label}, entry {entry}{column} {problem}."))
        }
        _ => None,
    }
}

/// Returns the field to blame for a new error, given the previous error and the field `blamed` for it. If correcting
/// one error reveals an older one, the field `touched` last is not blamed.
pub fn culprit(
    error: &InputError,
    previous: Option<&InputError>,
    blamed: Option<FieldKey>,
    touched: Option<FieldKey>,
) -> Option<FieldKey> {
    match previous {
        None => touched,
        Some(previous) if previous == error => blamed,
        Some(previous) if previous.path() == error.path() => touched,
        Some(_) => None,
    }
}

#[cfg(test)]
mod tests {
    use crate::any_study;
    use serde_json::Value;

    use super::*;
    use crate::view::{self, about::About, inputs, tests::validate};

    /// Types into the last field that has this label, and returns each complaint with its field's label.
    fn after_typing(mut scenario: Value, label: &str, text: &str) -> Vec<(String, String)> {
        let before = inputs::sections(&scenario).unwrap();
        let (section, field) = form::fields(&before).rev().find(|(_, field)| field.label == label).unwrap();
        (field.edit)(&mut scenario, field.read(text).unwrap()).unwrap();
        let scenario = any_study::complete(&scenario).unwrap();
        let after = inputs::sections(&scenario).unwrap();
        let complaints = complaints(&validate(&scenario).unwrap_err(), &after, Some(&section.key(field)));
        complaints.into_iter().map(|each| (each.at.find(&after).unwrap().1.label.clone(), each.text)).collect()
    }

    #[test]
    fn planes_that_do_not_divide_the_satellites_are_blamed_and_the_altitude_is_not() {
        let complaints = after_typing(About::of("coverage").unwrap().named("iridium"), "Planes", "4");
        let labels: Vec<&str> = complaints.iter().map(|(label, _)| label.as_str()).collect();
        assert_eq!(labels, ["Planes", "Walker code", "Satellites"]);
        assert_eq!(
            complaints[0].1,
            "With Planes at 4: Satellites is 66, but must be a positive multiple of the number of planes (4)."
        );
    }

    #[test]
    fn a_complaint_has_the_forms_labels_and_units() {
        let coverage = About::of("coverage").unwrap().preset(0);
        assert_eq!(
            after_typing(coverage.clone(), "Maximum incidence", "15")[0].1,
            "With Maximum incidence at 15°: Minimum incidence is 20, but must be below Maximum incidence (15)."
        );
        assert_eq!(
            after_typing(coverage, "Time limit", "-1")[0].1.replace('\u{a0}', " "),
            "Time limit is -1 h, but must be from 0 h to 87840 h."
        );
        assert_eq!(
            after_typing(About::of("ranging").unwrap().preset(0), "Bandwidths (Hz)", "2, 0")[0].1,
            "Bandwidths (Hz), entry 2 is 0, but must be from 0.001 to 100000."
        );
    }

    #[test]
    fn an_absurd_number_in_any_field_is_blamed_on_that_field() {
        let mut refused = 0;
        for (title, scenario) in view::tests::presets() {
            let sections = inputs::sections(&scenario).unwrap();
            for (section, field) in form::fields(&sections) {
                let mut edited = scenario.clone();
                if !matches!(field.control, Control::Number { .. })
                    || (field.edit)(&mut edited, field.read("987654").unwrap()).is_err()
                {
                    continue;
                }
                let Err(error) = validate(&edited) else { continue };
                let key = section.key(field);
                let first = complaints(&error, &inputs::sections(&edited).unwrap(), Some(&key)).remove(0);
                assert!(first.at == key && first.text.contains(&field.label), "{title}, {}: {first:?}", field.label);
                assert!(!first.text.contains('_'), "{title}: {}", first.text);
                refused += 1;
            }
        }
        assert!(refused > 400, "{refused}");
    }

    #[test]
    fn mending_one_fault_is_not_blamed_for_the_next() {
        let fault = |name| crate::format::error::key(name).fault("is bad");
        let field = |id: &str| Some(FieldKey { section: "main".into(), field: id.into() });
        assert_eq!(culprit(&fault("a"), None, None, field("a")), field("a"));
        assert_eq!(culprit(&fault("a"), Some(&fault("a")), field("a"), field("b")), field("a"));
        assert_eq!(culprit(&fault("b"), Some(&fault("a")), field("a"), field("a")), None);
    }
}

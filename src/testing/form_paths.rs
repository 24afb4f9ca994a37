//! Checks every field's path against the schema. A form names its keys by strings, which the compiler cannot check.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::{
    any_study,
    cli::schema,
    view::{
        form::{self, Control},
        inputs::sections,
        tests::{gestures, presets},
    },
};

/// Returns whether the schema, or one of its alternatives, has a key at the path `steps`. A numeric step is a list
/// index.
fn has_path(schema: &Value, steps: &[&str]) -> bool {
    let [step, rest @ ..] = steps else { return !schema.is_null() };
    let mut alternatives = ["oneOf", "anyOf"].iter().filter_map(|key| schema[key].as_array()).flatten();
    let inner = if step.parse::<usize>().is_ok() { &schema["items"] } else { &schema["properties"][step] };
    has_path(inner, rest) || alternatives.any(|alternative| has_path(alternative, steps))
}

pub(super) fn is_in_schema(schema: &Value, study: &str, path: &str) -> bool {
    let steps: Vec<&str> = path.split(['.', '[', ']']).filter(|step| !step.is_empty()).collect();
    has_path(&schema["$defs"][study], &steps)
}

/// Returns every scenario that results from using one choice, switch or button of this scenario's form.
fn neighbours(scenario: &Value) -> Vec<Value> {
    let mut found = Vec::new();
    for (_, field) in form::fields(&sections(scenario).unwrap()) {
        for gesture in gestures(&field.control) {
            let mut edited = scenario.clone();
            (field.edit)(&mut edited, gesture).unwrap();
            found.push(any_study::complete(&edited).unwrap());
        }
    }
    found
}

/// Some fields show only after several switches, so each scenario that shows a new field is explored in turn.
#[test]
fn every_field_that_a_user_can_reach_names_a_key_of_the_schema() {
    let schema = schema::scenarios();
    let mut seen = BTreeSet::new();
    let mut unknown = Vec::new();
    let mut waiting: Vec<Value> = presets().map(|(_, scenario)| scenario).collect();

    while let Some(scenario) = waiting.pop() {
        let study = scenario["study"].as_str().unwrap();
        let mut shows_a_new_field = false;
        for (_, field) in form::fields(&sections(&scenario).unwrap()) {
            let name = format!("{study}: {}", field.path.replace(char::is_numeric, ""));
            if field.control == Control::Button || !seen.insert(name.clone()) {
                continue;
            }
            shows_a_new_field = true;
            if !is_in_schema(&schema, study, &field.path) {
                unknown.push(name);
            }
        }
        if shows_a_new_field {
            waiting.extend(neighbours(&scenario));
        }
    }
    assert_eq!(unknown, [""; 0]);
    assert!(seen.len() > 200, "{}", seen.len());
}

#[test]
fn a_wrong_path_is_not_in_the_schema() {
    let schema = schema::scenarios();
    assert!(is_in_schema(&schema, "determination", "cases[1].tracking[0].noise.range_m"));
    for path in ["cases[1].tracking[0].noise.range_km", "cases.tracking", "epoch.day", "altitude_km"] {
        assert!(!is_in_schema(&schema, "determination", path), "{path}");
    }
}

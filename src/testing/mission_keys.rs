//! Checks that a mission's errors and warnings name keys of the mission's schema, and not keys of its studies.

use serde_json::{Value, json};

use super::form_paths::is_in_schema;
use crate::{
    any_study::with_study,
    cli::schema,
    format::{document, error::key, typed, warning::Warning},
    mission::{
        MissionAnalysis, blame,
        derive::{self, Use},
        scenario::Scenario,
    },
    study::{Study, name::StudyName},
    view::about::About,
};

/// The only error that names no key, because the error of the ranging study already names it.
const RANGING_FAILED: &str =
    "Determination has no result. This study needs the range error, which Ranging could not compute.";

fn mission(preset: &str, changes: Value) -> Value {
    let mut mission = About::of("mission").unwrap().named(preset);
    mission["window"] = Value::Null;
    mission["fixes"] = false.into();
    for (path, value) in changes.as_object().unwrap() {
        document::set(&mut mission, path, value.clone());
    }
    mission
}

fn presets() -> [Value; 4] {
    ["optical", "radar", "cubesat", "relay"].map(|preset| mission(preset, json!({})))
}

/// Returns the path of every value within a scenario.
fn paths(value: &Value, path: &str) -> Vec<String> {
    let inner: Vec<(String, &Value)> = match value {
        Value::Array(items) => {
            items.iter().enumerate().map(|(index, item)| (format!("{path}[{index}]"), item)).collect()
        }
        Value::Object(entries) => entries.iter().map(|(name, item)| (key(path).at(name).to_string(), item)).collect(),
        _ => Vec::new(),
    };
    inner.into_iter().flat_map(|(path, item)| [paths(item, &path), vec![path]].concat()).collect()
}

#[test]
fn any_key_of_any_study_is_restated_as_a_key_of_the_mission() {
    let schema = schema::scenarios();
    let mut checked = 0;
    for preset in presets() {
        let mission: Scenario = typed::read(&preset, &document::ENVELOPE).unwrap();
        for study in StudyName::applying(&mission.mission) {
            for path in paths(&derive::study_document(&mission, study, Use::Tab, None).unwrap(), "") {
                let error = blame::error(&mission, study, &key(&path).fault("is wrong"));
                let warning = blame::warning(&mission, study, &Warning::new(&key(&path), "It may mislead."));
                assert_eq!(error.path(), warning.key);
                assert!(is_in_schema(&schema, "mission", error.path()), "{study:?}'s {path}: {error}");
                checked += 1;
            }
        }
    }
    assert!(checked > 500, "{checked}");
}

#[test]
fn an_absurd_value_anywhere_in_a_mission_is_blamed_on_a_key_that_the_mission_has() {
    let schema = schema::scenarios();
    let mut refusals_by_studies = 0;
    for mut preset in presets() {
        // A coarse grid makes each validation quick.
        preset["area"] = json!({"kind": "globe", "spacing_km": 2000});
        let numbers = paths(&preset, "").into_iter().filter(|path| document::get(&preset, path).is_number());

        for (path, value) in numbers.flat_map(|path| [-1.0, 0.0, 4e9].map(|value| (path.clone(), value))) {
            let mut bad = preset.clone();
            document::set(&mut bad, &path, value.into());

            let errors = match MissionAnalysis::open(&bad) {
                Err(error) => vec![error],
                Ok(MissionAnalysis { scenario }) => {
                    let refusal = |study: StudyName| {
                        let derived = derive::study_document(&scenario, study, Use::Verdict, None);
                        let opened = derived.and_then(|own| with_study!(study.key(), S => S::open(&own).map(drop)));
                        Some(blame::error(&scenario, study, &opened.err()?))
                    };
                    let refusals: Vec<_> =
                        StudyName::applying(&scenario.mission).into_iter().filter_map(refusal).collect();
                    refusals_by_studies += refusals.len();
                    refusals
                }
            };
            for error in errors {
                let is_there = !document::get(&bad, error.path()).is_null();
                assert!(is_there && is_in_schema(&schema, "mission", error.path()), "{path} = {value}: {error}");
            }
        }
    }
    assert!(refusals_by_studies > 20, "{refusals_by_studies}");
}

#[test]
fn the_report_of_a_bad_mission_names_only_its_own_keys() {
    let schema = schema::scenarios();
    let setting = |study: &str, key: &str, value: Value| json!([{"study": study, "key": key, "value": value}]);

    for (changes, blamed) in [
        (json!({"settings": setting("orbit", "dayz", json!(1))}), "settings[0]"),
        (json!({"settings": setting("ranging", "damping", json!(-1))}), "settings[0]"),
        (json!({"settings": setting("determination", "tracking[0].interval_s", json!(0))}), "settings[0]"),
        (json!({"radio.carrier_mhz": 0}), "radio.carrier_mhz"),
        (json!({"gps": false, "stations[0].min_elevation_deg": 89}), "stations"),
        (json!({"constellation.code": "D:150:97:1/1/0"}), "constellation"),
    ] {
        let mut bad = mission("cubesat", changes.clone());
        bad["area"]["spacing_km"] = 400.into();
        let report: Value = serde_json::from_str(&crate::run(&bad.to_string()).unwrap()).unwrap();

        let errors = report["studies"].as_object().unwrap().values().filter_map(|study| study["error"].as_str());
        let subjects: Vec<&str> =
            errors.filter(|error| *error != RANGING_FAILED).filter_map(|error| error.split(' ').next()).collect();
        assert!(subjects.contains(&blamed), "{changes}: {subjects:?}");

        let warned = report["warnings"].as_array().unwrap().iter().map(|warning| warning["key"].as_str().unwrap());
        for path in warned.chain(subjects) {
            assert!(is_in_schema(&schema, "mission", path), "{changes}: {path}");
        }
    }
}

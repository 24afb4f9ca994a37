//! Tests scenarios drawn from the whole of each study's valid range, including its limits.

use rand::Rng;
use rand_pcg::Pcg32;
use serde_json::{Value, json};

use super::{for_all, pick};
use crate::{
    any_study::with_study,
    chart::draw,
    format::{document, error::Checked, typed},
    study::{Study, threads},
    view::{View, about::About},
};

/// Scenarios that are estimated at more seconds than this are validated and planned, but not run.
const AFFORDABLE: f64 = 0.4;

/// Collects the path of each number, in the first four entries of any list.
fn number_paths(value: &Value, path: String, found: &mut Vec<String>) {
    match value {
        Value::Number(_) if path != ".version" => found.push(path),
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate().take(4) {
                number_paths(item, format!("{path}[{index}]"), found);
            }
        }
        Value::Object(entries) => {
            for (key, item) in entries {
                number_paths(item, format!("{path}.{key}"), found);
            }
        }
        _ => {}
    }
}

fn validate(scenario: &Value) -> Checked {
    with_study!(document::study_name(scenario)?, S => S::open(scenario).map(drop))
}

/// Changes a value, unless the study would refuse it.
pub fn set_if_valid(scenario: &mut Value, path: &str, value: Value) {
    let mut changed = scenario.clone();
    document::set(&mut changed, path, value);
    if validate(&changed).is_ok() {
        *scenario = changed;
    }
}

/// Returns a number's valid range, read from the study's error message for a value that is far too large.
fn range(scenario: &Value, path: &str) -> Option<[f64; 2]> {
    let mut excessive = scenario.clone();
    document::set(&mut excessive, path, 4e9.into());
    let message = validate(&excessive).err()?.to_string();
    let (_, allowed) = message.split_once("must be from ")?;
    let (low, high) = allowed.split_once(" to ")?;
    Some([low.parse().ok()?, high.parse().ok()?])
}

/// Makes a scenario quick to run.
fn shorten(scenario: &mut Value) {
    let shorter = [
        ("days", 2.0),
        ("arc_days", 0.6),
        ("prediction_days", 0.2),
        ("monte_carlo.trials", 2.0),
        ("search.generations", 1.0),
    ];
    for (path, less) in shorter {
        if document::get(scenario, path).as_f64().is_some_and(|given| given > less) {
            document::set(scenario, path, typed::number(less));
        }
    }
    for (key, none) in [("cases", json!([])), ("fluxes", json!([])), ("focus", json!(0))] {
        if let Some(value) = scenario.get_mut(key) {
            *value = none;
        }
    }
}

/// Returns a shortened preset with several of its numbers moved to random valid values.
pub fn scenario(random: &mut Pcg32, about: About) -> Value {
    let mut scenario = about.preset(random.random_range(0..about.presets.len()));
    shorten(&mut scenario);

    let mut paths = Vec::new();
    number_paths(&scenario, String::new(), &mut paths);
    for _ in 0..random.random_range(1..10) {
        let path = pick(random, &paths);
        let given = document::get(&scenario, path).as_f64().unwrap();
        let [low, high] = range(&scenario, path).unwrap_or([-given.abs() - 1.0, 10.0 * given.abs() + 1.0]);

        // The higher powers crowd the draws towards the low end.
        let between = low + (high - low) * random.random::<f64>().powi(*pick(random, &[1, 4, 16]));
        let value = *pick(random, &[low, high, 0.0, between, between, between.round()]);
        set_if_valid(&mut scenario, path, typed::number(value));
    }
    scenario
}

fn is_finite(text: &str) -> bool {
    !text.split(|c: char| !c.is_alphanumeric()).any(|word| word == "NaN" || word == "inf")
}

fn holds<S: View>(scenario: &Value) -> Checked
where
    S::Report: std::fmt::Debug,
{
    let study = S::open(scenario)?;
    if study.plan().seconds <= AFFORDABLE {
        let report = threads::solve(&study, 1, &|_| {})?;
        // The check uses the debug text, because JSON would write a NaN as null.
        assert!(is_finite(&format!("{report:?}")), "the report is not finite");
        let warnings = study.warnings(&report);
        assert!(warnings.iter().all(|each| !each.key.is_empty() && is_finite(&each.text)), "{warnings:?}");
        let sheet = study.sheet(&report);
        assert!(is_finite(&format!("{sheet:?}").replace("\\u{a0}", " ")), "the sheet is not finite");
        for chart in &sheet.charts {
            assert_eq!(draw::svg(chart).lines().find(|line| !is_finite(line)), None, "{}", chart.id);
        }
    }
    Ok(())
}

#[test]
fn every_study_gives_a_finite_report_or_a_clear_error() {
    let studies: Vec<About> = About::all().collect();
    let make = |random: &mut Pcg32| {
        let about = *pick(random, &studies);
        scenario(random, about)
    };
    for_all(150, make, |scenario| {
        let outcome = with_study!(document::study_name(scenario).unwrap(), S => holds::<S>(scenario));
        assert!(outcome.err().is_none_or(|error| !error.path().is_empty() && is_finite(&error.problem().to_string())));
    });
}

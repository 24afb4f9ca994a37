//! What must hold of every view.

use super::*;
use crate::{
    app::form::{Control, Place},
    chart::draw,
    study::threads,
};

fn presets() -> impl Iterator<Item = (String, Value)> {
    About::all()
        .flat_map(|about| (0..about.presets.len()).map(move |i| (about.presets[i].0.to_string(), about.preset(i))))
}

fn validate(scenario: &Value) -> Checked {
    with_study!(document::study_name(scenario)?, S => S::open(scenario).map(drop))
}

pub fn sheet_of(scenario: &Value) -> Checked<Sheet> {
    with_study!(document::study_name(scenario)?, S => {
        let study = S::open(scenario)?;
        Ok(study.sheet(&threads::solve(&study, threads::available(), &|_| {})?))
    })
}

#[test]
fn every_preset_gives_a_sheet_whose_charts_have_finite_data() {
    for (title, scenario) in presets() {
        assert_eq!(study::complete(&scenario).as_ref(), Ok(&scenario), "{title}");
        let sheet = sheet_of(&scenario).unwrap_or_else(|error| panic!("{title}: {error}"));
        let text = format!("{:?}", (&sheet.answer, &sheet.warnings, &sheet.cards, &sheet.tables));
        assert!(sheet.answer.ends_with('.') && !text.contains("NaN") && !text.contains("inf\\"), "{title}: {text}");
        for chart in &sheet.charts {
            assert!(chart.data().count() > 0, "{title}: {} is empty", chart.id);
            assert!(chart.data().all(|datum| (datum.at[0] + datum.at[1]).is_finite()), "{title}: {}", chart.id);
            assert!(draw::svg(chart).contains("</text>") && chart.csv().lines().count() > 1);
        }
    }
}

/// The values that a user can give a control without typing.
fn gestures(control: &Control) -> Vec<Value> {
    match control {
        Control::Choice(_, options) => (0..options.len().min(12)).map(Value::from).collect(),
        Control::Toggle(on) => vec![(!on).into()],
        Control::Button => vec![Value::Null],
        _ => Vec::new(),
    }
}

#[test]
fn every_choice_switch_and_button_leaves_a_scenario_that_is_valid_or_marked_at_a_field() {
    for (title, scenario) in presets() {
        for field in sections(&scenario).unwrap().iter().flat_map(|section| &section.fields) {
            for gesture in gestures(&field.control) {
                let mut edited = scenario.clone();
                (field.edit)(&mut edited, gesture).unwrap();
                let edited =
                    study::complete(&edited).unwrap_or_else(|error| panic!("{title}, {}: {error}", field.label));
                let after = sections(&edited).unwrap();
                if let Err(error) = validate(&edited) {
                    let marked =
                        after.iter().flat_map(|section| &section.fields).any(|field| field.complaint(&error).is_some());
                    assert!(marked, "{title}, {}: {error}", field.label);
                }
            }
        }
    }
}

#[test]
fn retyping_any_field_changes_nothing_and_the_main_inputs_are_few() {
    for (title, scenario) in presets() {
        for section in sections(&scenario).unwrap() {
            assert!(section.place != Place::Main || section.fields.len() <= 8, "{title}");
            for field in section.fields.iter().filter(|field| !field.text().is_empty()) {
                let mut edited = scenario.clone();
                let retyped = field.read(&field.text()).and_then(|value| (field.edit)(&mut edited, value));
                assert_eq!(
                    (retyped, study::complete(&edited).as_ref()),
                    (Ok(()), Ok(&scenario)),
                    "{title}, {}",
                    field.label
                );
            }
        }
    }
}

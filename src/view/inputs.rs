//! The form of any study's scenario, and the changes that are made to a scenario in other ways.

use serde_json::Value;

use super::{
    Gesture,
    editor::{self, Editor},
    form::{Control, Form, Section},
    labels,
};
use crate::{
    InputError,
    chart::Chart,
    format::{document, error::Checked},
    model::{copied_orbit::CopiedOrbit, products::Products},
};

fn editor_of(scenario: &Value) -> Checked<Box<dyn Editor>> {
    editor::of(document::study_name(scenario)?)
}

/// Returns a scenario with every default spelt out. Only its keys and types are checked.
pub fn complete(scenario: &Value) -> Checked<Value> {
    editor_of(scenario)?.complete(scenario)
}

/// Returns the fields of a scenario's study.
pub fn own_sections(scenario: &Value) -> Checked<Vec<Section>> {
    editor_of(scenario)?.sections(scenario)
}

/// Returns the whole form of a scenario: its study's fields, and then its title and note.
pub fn sections(scenario: &Value) -> Checked<Vec<Section>> {
    let mut form = Form::new(scenario);
    form.sections = own_sections(scenario)?;
    form.section("note", "Title and note");
    form.text("title", "Title").help(
        "The title and note appear at the top of the page and are saved in the link, so you can hand out an exercise.",
    );
    form.field("note", "Note", Control::Lines(scenario["note"].as_str().unwrap_or_default().into()));
    if scenario.get("task").is_some() {
        form.with_chart(super::homework::CONTROLS);
        form.text("task.student", "Your name");
    }
    Ok(form.sections)
}

/// Returns a scenario without the choices of what is shown, which for a mission include the open tab.
pub fn without_view(scenario: &Value) -> Value {
    let mut inputs = scenario.clone();
    document::remove(&mut inputs, "view");
    inputs
}

/// Returns the scenario without the case that holds a refused path, and that case's name, if other cases remain.
pub fn without_case(scenario: &Value, path: &str) -> Option<(Value, String)> {
    let (rest, name) = editor_of(scenario).ok()?.leave_out_case(scenario, path).ok()?;
    Some((rest, name?))
}

/// Returns an error of a scenario as a sentence with its form's labels and units.
pub fn describe_error(scenario: &Value, error: &InputError) -> String {
    editor_of(scenario).map_or_else(|_| error.sentence(), |editor| labels::describe_error(&*editor, scenario, error))
}

/// Returns the scenario after a gesture on one of its charts.
pub fn after_gesture(scenario: &Value, chart: &Chart, gesture: Gesture) -> Checked<Value> {
    editor_of(scenario)?.after_gesture(scenario, chart, gesture)
}

/// Returns the scenario with the change of one of its sheet's offers.
pub fn adopting(scenario: &Value, json: &str) -> Checked<Value> {
    editor_of(scenario)?.adopting(scenario, json)
}

/// Returns the scenario with the orbit of another study, and with any of that study's products that it uses.
pub fn with_orbit(scenario: &Value, copied: &CopiedOrbit, products: &Products) -> Checked<Value> {
    editor_of(scenario)?.with_orbit(scenario, copied, products)
}

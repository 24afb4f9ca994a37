//! The controls of a trade over any one or two inputs, and the inputs that it offers.

mod charts;

use serde_json::Value;

pub use self::charts::panel;
use super::steps;
use crate::{
    format::{document, number::rounded, typed},
    mission::{
        explore::trade::{InputTrade, MAX_METRICS, NOT_INPUTS, Range, chartable},
        given::{ALTITUDE, INCLINATION, SATELLITES},
        scenario::Scenario,
    },
    model::metric::Metric,
    trade::pattern,
    view::{
        form::{self, Control, Field, Form, Place, Section, Switch, chosen_index},
        mission::words,
    },
};

const ID: &str = "trade";
const TITLE: &str = "Trade study";
const PLANES: &str = "constellation.planes";
/// The number of values that a new range has on the first input, and on the second.
const COUNTS: [u32; 2] = [7, 5];

/// A number of the mission's form that can be traded.
#[derive(Clone)]
pub struct Input {
    key: String,
    label: String,
    /// The title of its section, which is empty for the main inputs.
    section: String,
    unit: String,
    /// The size of that unit in the scenario's unit.
    unit_size: f64,
    value: f64,
}

/// Returns the key under which the command line's `--vary` takes a field's number.
fn key_of(field: &Field, scenario: &Scenario) -> Option<String> {
    let is_walker = pattern::only_shell(&scenario.mission.constellation).is_some();
    if field.part.is_none() && !field.path.is_empty() {
        let is_no_input = NOT_INPUTS
            .iter()
            .chain(&["requirements", "window", "map"])
            .any(|key| document::is_within(&field.path, key));
        return (!is_no_input).then(|| field.path.clone());
    }
    let keys = [
        ("Satellites", SATELLITES),
        ("Planes", PLANES),
        ("Altitude", ALTITUDE),
        ("Inclination", INCLINATION),
        ("Phasing", "constellation.phasing"),
    ];
    keys.iter().find(|(label, _)| is_walker && *label == field.label).map(|(_, key)| key.to_string())
}

/// Returns every number of a mission's form that can be traded, in the form's order.
pub fn inputs(sections: &[Section], scenario: &Scenario) -> Vec<Input> {
    let mut inputs: Vec<Input> = Vec::new();
    for (section, field) in form::fields(sections).filter(|(section, _)| section.place != Place::Chart) {
        let Control::Number { value: Some(value), ref unit, per_unit, .. } = field.control else { continue };
        if let Some(key) = key_of(field, scenario).filter(|key| inputs.iter().all(|input| input.key != *key)) {
            let (label, section) = (field.label.clone(), section.title.clone());
            inputs.push(Input { key, label, section, unit: unit.clone(), unit_size: per_unit, value });
        }
    }
    inputs
}

impl Input {
    /// Returns the input at a key. One that has no field is named by its key.
    fn at(inputs: &[Self], key: &str) -> Self {
        let bare = || Self {
            key: key.into(),
            label: key.into(),
            section: String::new(),
            unit: String::new(),
            unit_size: 1.0,
            value: f64::NAN,
        };
        inputs.iter().find(|input| input.key == key).cloned().unwrap_or_else(bare)
    }

    /// Returns a range about the present value.
    fn usual_range(&self, scenario: &Scenario, count: u32) -> Range {
        let planes = pattern::only_shell(&scenario.mission.constellation).map_or(1.0, |shell| shell.planes.into());
        let about = |reach: f64| [self.value - reach, self.value + reach];
        let [from, to] = match self.unit.as_str() {
            _ if self.key == SATELLITES => {
                let first = (self.value - 2.0 * planes).max(planes);
                [first, first + f64::from(count - 1) * planes]
            }
            _ if self.key == PLANES => [1.0, count.into()],
            _ if self.key.ends_with("local_time_h") => about(1.5),
            _ if self.key.ends_with("altitude_km") && self.value < 2000.0 => about(150.0),
            unit if unit.starts_with("dB") || unit == "°" => about(6.0),
            _ if self.value == 0.0 => [0.0, self.unit_size],
            _ => about(0.3 * self.value.abs()).map(|end| rounded(end, 3)),
        };
        Range { key: self.key.clone(), from, to, count }
    }
}

pub fn button(form: &mut Form, scenario: &Scenario, inputs: &[Input]) {
    let Some(first) = inputs.first().filter(|_| scenario.explore.trade.is_none()).cloned() else { return };
    form.button(TITLE, move |scenario: &mut Scenario| {
        let is_limited = |metric: &&&Metric| metric.limit(&scenario.mission).is_some();
        let metrics = chartable(&scenario.mission).iter().find(is_limited).map(|metric| metric.key.into());
        scenario.explore.trade =
            Some(InputTrade { x: first.usual_range(scenario, COUNTS[0]), y: None, metrics: Vec::from_iter(metrics) });
    });
}

pub fn controls(form: &mut Form, scenario: &Scenario, inputs: &[Input]) {
    let Some(trade) = &scenario.explore.trade else { return };
    form.with_chart(ID);
    range(form, "trade.x", "Vary", &trade.x, inputs);

    if let Some(second) = inputs.iter().find(|input| input.key != trade.x.key) {
        form.optional(
            "trade.y",
            "Vary a second input",
            &typed::write(&second.usual_range(scenario, COUNTS[1])).to_string(),
        );
    }
    if let Some(y) = &trade.y {
        range(form, "trade.y", "Also vary", y, inputs);
    }

    let metrics = chartable(&scenario.mission);
    let options: Vec<(Value, String)> =
        metrics.iter().map(|metric| (metric.key.into(), words::title(metric))).collect();
    for index in 0..trade.metrics.len() {
        form.choose(&format!("trade.metrics[{index}]"), &format!("Chart {}", index + 1), options.clone());
    }
    let unused = metrics.iter().find(|metric| trade.metrics.iter().all(|key| key != metric.key));
    if let Some(metric) = unused.filter(|_| trade.metrics.len() < MAX_METRICS) {
        form.add_button("Add a chart", "trade.metrics", metric.key.into());
    }
    if trade.metrics.len() > 1 {
        form.remove_button("Remove the last chart", "trade.metrics", trade.metrics.len() - 1);
    }
    form.button("Close", |scenario: &mut Scenario| scenario.explore.trade = None);
}

/// Adds the menu of one input, and the fields of its values.
fn range(form: &mut Form, path: &'static str, label: &str, present: &Range, inputs: &[Input]) {
    let chosen = inputs.iter().position(|input| input.key == present.key);
    let name = |input: &Input| {
        if input.section.is_empty() { input.label.clone() } else { format!("{} ({})", input.label, input.section) }
    };
    let field = form.field(&format!("{path}.key"), label, Control::Choice(chosen, inputs.iter().map(name).collect()));

    let offered = inputs.to_vec();
    field.switch(Switch::Remembered).edits(move |scenario: &mut Scenario, choice| {
        let is_first = path == "trade.x";
        let range =
            offered.get(chosen_index(&choice)).map(|input| input.usual_range(scenario, COUNTS[usize::from(!is_first)]));
        match (&mut scenario.explore.trade, range) {
            (Some(trade), Some(range)) if is_first => trade.x = range,
            (Some(trade), range) => trade.y = range,
            (None, _) => {}
        }
        Ok(())
    });

    let input = Input::at(inputs, &present.key);
    steps(form, path, &input.label, &input.unit, input.unit_size);
}

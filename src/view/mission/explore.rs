//! The panels of a mission's explorations, and the buttons that open them.

mod compare;
mod fixes;
mod fleets;
mod search;
mod stations;
mod trade;

use super::{typical, words};
use crate::{
    mission::{
        change::{self, Change},
        question::Verdict,
        report::Report,
        scenario::Scenario,
    },
    model::{metric::Metric, verdict::Row},
    view::{
        form::{Form, Section},
        sheet::{Offer, Panel},
    },
};

/// The id under which the page finds the row of buttons.
pub const BUTTONS: &str = "explore";
/// The text of a cell or a finding that is still being computed.
const WAITING: &str = "…";

/// Adds the buttons that open the explorations, and the controls of those that are open. The form must have all its inputs.
pub fn controls(form: &mut Form, scenario: &Scenario) {
    let inputs = trade::inputs(&form.sections, scenario);

    form.with_chart(BUTTONS);
    fixes::button(form, scenario);
    search::button(form, scenario);
    trade::button(form, scenario, &inputs);
    stations::button(form, scenario);
    fleets::button(form, scenario);
    compare::button(form, scenario);

    fixes::controls(form, scenario);
    search::controls(form, scenario);
    trade::controls(form, scenario, &inputs);
    stations::controls(form, scenario);
    fleets::controls(form, scenario);
    compare::controls(form, scenario);
}

/// Returns a panel for each exploration that is open. `sections` is the mission's form.
pub fn panels(scenario: &Scenario, report: &Report, sections: &[Section]) -> Vec<Panel> {
    let all = [
        search::panel(scenario, report),
        trade::panel(scenario, report, sections),
        stations::panel(scenario, report),
        fleets::panel(scenario, report),
        compare::panel(scenario, report),
        fixes::panel(scenario, report),
    ];
    all.into_iter().flatten().collect()
}

/// Makes some changes exactly as they were run, so no assumed value follows them.
pub fn adopt(scenario: &mut Scenario, changes: &[Change]) {
    let Ok(mut changed) = change::applied(scenario, changes) else { return };
    if !matches!(changes, [Change::Replace(_)]) {
        typical::record_given(scenario, &mut changed);
    }
    *scenario = changed;
}

fn json(changes: &[Change]) -> String {
    serde_json::to_string(changes).unwrap_or_default()
}

fn offer(name: impl Into<String>, changes: &[Change]) -> Offer {
    Offer { name: name.into(), json: json(changes) }
}

/// Returns a panel that has nothing to show, because of a warning at its key.
fn empty_panel(id: &str, title: &str) -> Panel {
    Panel {
        id: id.into(),
        title: title.into(),
        finding: "There is no result; a warning above says why.".into(),
        ..Panel::default()
    }
}

/// Returns a whole verdict in a few words, such as "✕ Misses revisit and latency".
fn in_brief(verdict: Option<&Verdict>) -> String {
    let Some(verdict) = verdict else { return WAITING.into() };
    let those = |meets: Option<bool>| {
        words::labels(verdict.requirements.iter().filter(|row| row.meets == meets).map(|row| row.metric))
    };
    match (&verdict.error, verdict.meets) {
        (Some(error), _) => format!("✕ {error}"),
        (None, Some(true)) => format!("✓ Meets all {}", verdict.requirements.len()),
        (None, Some(false)) => format!("✕ Misses {}", those(Some(false))),
        (None, None) if verdict.requirements.is_empty() => "No requirements are set".into(),
        (None, None) => format!("Cannot be judged on {}", those(None)),
    }
}

/// Returns a metric's value in a verdict, or a dash if it has none.
fn value_in(verdict: Option<&Verdict>, metric: &Metric) -> String {
    verdict.map_or(WAITING.into(), |verdict| verdict.row(metric).map_or("–".into(), words::value))
}

/// Returns a row's value after the sign that says whether it is met.
fn marked(row: &Row) -> String {
    let mark = row.meets.map_or("", |meets| if meets { "✓\u{a0}" } else { "✕\u{a0}" });
    format!("{mark}{}", words::value(row))
}

/// Returns [`marked`] for a metric of a verdict.
fn marked_in(verdict: Option<&Verdict>, metric: &Metric) -> String {
    verdict.map_or(WAITING.into(), |verdict| verdict.row(metric).map_or("–".into(), marked))
}

/// Adds the three fields of some evenly spaced values.
fn steps(form: &mut Form, path: &str, name: &str, unit: &str, unit_size: f64) {
    form.number(&format!("{path}.from"), &format!("{name} from")).unit(unit, unit_size);
    form.number(&format!("{path}.to"), "to").unit(unit, unit_size);
    form.number(&format!("{path}.count"), "in").unit("values", 1.0);
}

//! The panel of the verdicts after each launch, and with one satellite lost.

use serde_json::Value;

use super::{WAITING, empty_panel, in_brief, marked_in};
use crate::{
    format::{
        number::{counted, exact, figure, quantity},
        typed,
    },
    mission::{
        explore::fleets::{PartialFleets, WHOLE_LIFE_LOSSES},
        question::Verdict,
        report::Report,
        scenario::Scenario,
    },
    model::{
        first_satellite,
        metric::{Metric, Topic},
    },
    study::{
        name::StudyName,
        orbit::budget::{drift::DriftOrbit, purpose::Purpose},
    },
    view::{
        form::Form,
        mission::{fleet, words},
        sheet::{Panel, Table},
    },
};

const ID: &str = "fleets";
const TITLE: &str = "Staged deployment";

pub fn button(form: &mut Form, scenario: &Scenario) {
    let is_a_fleet = first_satellite::count(&scenario.mission.constellation).is_some_and(|count| count > 1);
    if !scenario.explore.partial_fleets && is_a_fleet {
        form.button(TITLE, |scenario: &mut Scenario| scenario.explore.partial_fleets = true);
    }
}

pub fn controls(form: &mut Form, scenario: &Scenario) {
    if scenario.explore.partial_fleets {
        form.with_chart(ID);
        form.button("Close", |scenario: &mut Scenario| scenario.explore.partial_fleets = false);
    }
}

fn finding(found: &PartialFleets) -> String {
    let Some(loss) = found.worst_loss.as_ref().filter(|_| found.is_whole) else {
        return format!("Evaluating each partial fleet{WAITING}");
    };
    let meets = |verdict: &Verdict| verdict.meets == Some(true);
    let launches = match found.launches.iter().find(|step| step.verdict.as_ref().is_some_and(meets)) {
        Some(step) => format!("Every requirement is met after {}.", counted(step.launches, "launch", "launches")),
        None => "Even the whole fleet does not meet every requirement.".into(),
    };
    match words::labels(loss.verdict.ruling_out()) {
        unmet if unmet.is_empty() && loss.tried > WHOLE_LIFE_LOSSES => format!(
            "{launches} The full fleet still meets them all without any one of the {WHOLE_LIFE_LOSSES} satellites that it \
             would miss most in its first month."
        ),
        unmet if unmet.is_empty() => format!("{launches} The full fleet still meets them all with one satellite lost."),
        unmet => format!("{launches} With one satellite lost, the fleet does not meet the limit on {unmet}."),
    }
}

/// Returns sentences on how the satellites of a launch spread, from the drift orbits in the report of the first satellite.
fn spreading(scenario: &Scenario, report: &Report) -> String {
    if scenario.mission.launch.is_none() {
        return "Each launch is assumed to fill one plane. To change that, or to budget the Δv that spreads its satellites, see Launch among the inputs.".into();
    }
    let of_orbit =
        report.studies.iter().find(|outcome| outcome.study == StudyName::Orbit).and_then(|outcome| outcome.detail());
    let of_orbit: Value =
        of_orbit.and_then(|detail| serde_json::from_str(&detail.report_json).ok()).unwrap_or_default();
    let drifts: Vec<DriftOrbit> = typed::read(&of_orbit["budget"]["drift_orbits"], &[]).unwrap_or_default();
    let sentence = |DriftOrbit { purpose, angle_deg, days, rise_km, delta_v_m_s }| {
        let whither = if purpose == Purpose::Phasing { "along its plane" } else { "in RAAN" };
        format!(
            "The farthest satellite moves {}° {whither} in {} days, using a drift orbit {} higher, which costs {} of the Δv budget.",
            figure(angle_deg, 3),
            exact(days),
            quantity(rise_km, "km"),
            quantity(delta_v_m_s, "m/s")
        )
    };
    drifts.into_iter().map(sentence).collect::<Vec<_>>().join(" ")
}

pub fn panel(scenario: &Scenario, report: &Report) -> Option<Panel> {
    if !scenario.explore.partial_fleets {
        return None;
    }
    let Some(found) = &report.explored.partial_fleets else { return Some(empty_panel(ID, TITLE)) };

    let metrics: Vec<&Metric> =
        report.requirements.iter().map(|row| row.metric).filter(|metric| metric.topic == Topic::Coverage).collect();
    let cells = |verdict: Option<&Verdict>| {
        metrics.iter().map(|metric| marked_in(verdict, metric)).chain([in_brief(verdict)]).collect::<Vec<_>>()
    };
    let sampled = found.worst_loss.as_ref().filter(|loss| loss.tried > WHOLE_LIFE_LOSSES).map(|loss| {
        format!(" Of the {} satellite losses tried, the {WHOLE_LIFE_LOSSES} worst in the first month were run over the whole mission life.", loss.tried)
    });

    let headings = ["Fleet".into()]
        .into_iter()
        .chain(metrics.iter().map(|metric| words::title(metric)))
        .chain(["The verdict".into()]);
    let mut table = Table::new("Partial fleets", headings).of_words().opened().caption(format!(
        "Each partial fleet is evaluated over the whole mission life, with its satellites in their final slots.{}",
        sampled.unwrap_or_default()
    ));
    for step in &found.launches {
        table.row(
            format!("{}: {}", counted(step.launches, "launch", "launches"), fleet::satellites(step.satellites)),
            cells(step.verdict.as_ref()),
        );
    }
    let loss = found.worst_loss.as_ref();
    let name = loss.map_or("Worst satellite to lose".into(), |loss| {
        format!("Worst satellite to lose: number {}", loss.satellite + 1)
    });
    table.row(name, cells(loss.map(|loss| &loss.verdict)));

    let finding = format!("{} {}", finding(found), spreading(scenario, report)).trim().into();
    Some(Panel { finding, tables: vec![table], ..empty_panel(ID, TITLE) })
}

//! The result for a mission.

use serde::{Serialize, Serializer, ser::SerializeMap};
use serde_json::{Value, json};

use super::{
    agenda::{Agenda, Extents},
    blame,
    derive::Options,
    explore::Explored,
    job::Part,
    outcome::Outcome,
    rows,
    scenario::Scenario,
    shared_keys::SharedKeys,
    window::{Judged, Trades},
};
use crate::{
    format::{error::key, number::figure, warning::Warning},
    model::{
        event::Event,
        first_satellite,
        metric::Metric,
        verdict::{self, Row},
    },
    study::{
        name::{StudyName, with_part},
        part::MissionPart,
    },
    trade::window::{Sample, Window},
};

/// The verdict on a mission, with its trades and each study's own report.
#[derive(Debug, Serialize)]
pub struct Report {
    /// Whether every requirement is met. It is null if none is missed but one cannot be judged, or if there are none.
    pub meets: Option<bool>,
    pub requirements: Vec<Row>,
    /// The figures that are given though the mission has no limit on them.
    pub figures: Vec<Figure>,
    pub window: Option<Window>,
    pub map: Option<Vec<Sample>>,
    #[serde(flatten)]
    pub explored: Explored,
    /// The outcome of each study that applies: its `scenario` and its `report`, or its `error`.
    #[serde(serialize_with = "by_name")]
    pub studies: Vec<Outcome>,
}

/// The worst value of a metric on which the mission has no limit.
#[derive(Debug, Serialize)]
pub struct Figure {
    #[serde(rename = "name")]
    pub metric: &'static Metric,
    pub value: f64,
    pub unit: &'static str,
    #[serde(skip)]
    pub event: Option<Event>,
}

impl Figure {
    fn of(Row { metric, value, unit, event, .. }: Row) -> Option<Self> {
        // The start of a month, which has no place, is not worth a button beside a figure that has no limit.
        let event = event.filter(|event| event.position.is_some());
        Some(Self { metric, value: value?, unit, event })
    }
}

/// The studies' JSON is parsed only here, since a sheet has no need of it.
fn by_name<S: Serializer>(outcomes: &[Outcome], serializer: S) -> Result<S::Ok, S::Error> {
    let parsed = |text: &str| serde_json::from_str::<Value>(text).unwrap_or_default();

    let mut map = serializer.serialize_map(None)?;
    for outcome in outcomes {
        let entry = match (outcome.first(), outcome.detail()) {
            (Some(Err(error)), _) => json!({"error": error.to_string()}),
            (_, Some(detail)) => {
                json!({"scenario": parsed(&detail.scenario_json), "report": parsed(&detail.report_json)})
            }
            _ => continue,
        };
        map.serialize_entry(outcome.study.key(), &entry)?;
    }
    map.end()
}

impl Report {
    /// Makes the report. `parts` are in the order of the plan's jobs. A job that is not yet done has none.
    pub(super) fn new(scenario: &Scenario, parts: &[Vec<Part>]) -> Self {
        let extents = Extents::of(scenario);
        let agenda = Agenda::of_own_design(scenario, &extents);
        let mut parts = parts.iter();
        let studies = Outcome::gather(scenario, &agenda, &mut parts);

        let requirements = rows::limited(&agenda, &studies, true);
        let figures = rows::unlimited(&agenda, &studies).into_iter().filter_map(Figure::of).collect();
        let exploring = parts.by_ref().take(scenario.explore.each().len());
        let explored = Explored::new(scenario, exploring.flatten().flat_map(Part::answers));
        let Judged { window, map, .. } = Trades::new(scenario, &extents).judge(&mut parts);
        Self { meets: verdict::meets_all(&requirements), requirements, figures, window, map, explored, studies }
    }

    /// Returns the mission's own warnings, and then each study's.
    pub(super) fn warnings(&self, scenario: &Scenario) -> Vec<Warning> {
        let mut warnings = Vec::new();
        for outcome in &self.studies {
            let has_rows = self.requirements.iter().any(|row| row.study == outcome.study.key());
            if let Some(Err(error)) = outcome.first()
                && !has_rows
            {
                warnings.push(match error.path() {
                    "" => Warning::new(&key("settings"), error.sentence()),
                    path => Warning::new(
                        &key(path),
                        format!("{} has no result: {}", outcome.study.title(), error.sentence()),
                    ),
                });
            }
        }
        warnings.extend(self.requirements.iter().filter_map(|row| row.warning.clone()));
        warnings.extend(self.requirements.iter().filter_map(solar_cycle));
        warnings.extend(unused_settings(scenario));
        warnings.extend(self.explored.obstacles.iter().cloned());
        warnings.extend(no_window(scenario));
        warnings.extend(merged_shells(scenario));

        for outcome in &self.studies {
            warnings.extend(with_part!(outcome.study, S => S::mission_warnings(&scenario.mission)));
            let of_study = outcome.detail().into_iter().flat_map(|detail| &detail.warnings);
            warnings.extend(of_study.map(|warning| blame::warning(scenario, outcome.study, warning)));
        }
        warnings
    }
}

fn solar_cycle(row: &Row) -> Option<Warning> {
    let [high, low] = row.spread.filter(|_| row.depends_on_solar_cycle())?;
    let text = format!(
        "A {} Sun would make {} {}: it is {} years in a high solar cycle, and {} in a low one. The verdict assumes an average cycle.",
        if (row.room(high) >= 0.0) == row.is_met() { "quiet" } else { "very active" },
        row.metric.label,
        if row.is_met() { "fail" } else { "pass" },
        figure(high, 2),
        figure(low, 2)
    );
    let at = row.metric.input.map_or_else(|| key("years"), |input| input.path());
    Some(Warning::new(&at, text))
}

fn unused_settings(scenario: &Scenario) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for (index, setting) in scenario.settings.iter().enumerate() {
        if SharedKeys::of(&scenario.mission, setting.study).touch(&setting.key) {
            let text = format!(
                "{}'s setting {} is ignored, because the mission sets that value.",
                setting.study.title(),
                setting.key
            );
            warnings.push(Warning::new(&key("settings").item(index), text));
        }
    }
    for &study in StudyName::ALL {
        if let Some(why) = with_part!(study, S => Options::<S>::contradiction(scenario)) {
            let text = format!("One of {}'s settings is ignored: that part of the study {why}.", study.title());
            warnings.push(Warning::new(&key("settings"), text));
        }
    }
    warnings
}

fn no_window(scenario: &Scenario) -> Option<Warning> {
    let is_asked_for = scenario.window.is_some() || scenario.map.is_some();
    let text = "There is no design window: it needs an orbit defined by its mean altitude, with no repeat cycle.";
    let at = if scenario.window.is_some() { "window" } else { "map" };
    (is_asked_for && first_satellite::movable(&scenario.mission.constellation).is_none())
        .then(|| Warning::new(&key(at), text))
}

/// Warns that a trade gives one altitude to shells that differ in theirs.
fn merged_shells(scenario: &Scenario) -> Option<Warning> {
    let at = scenario.window.map(|_| "window").or(scenario.map.map(|_| "map"))?;
    let shells = scenario.mission.constellation.shells();
    let altitudes_differ = shells.iter().any(|shell| shell.altitude_km != shells[0].altitude_km);
    let text = "The shells are at different altitudes, but the design window and its inclination map put them all at the same altitude.";
    altitudes_differ.then(|| Warning::new(&key(at), text))
}

//! The result for a mission.

use serde::{Serialize, Serializer, ser::SerializeMap};
use serde_json::{Value, json};

use super::{
    blame,
    criterion::Criterion,
    job::{Assessment, Detail},
    name::StudyName,
    scenario::Scenario,
    shared,
    verdict::{self, Outcome, Row},
    window::{self, Sample, Window},
};
use crate::{
    format::{error::key, number::figure, warning::Warning},
    model::first_satellite,
    study::coverage::bunching::{self, MeanWaits},
};

#[derive(Debug, Serialize)]
pub struct Report {
    /// Null if no requirement is missed but one cannot be judged, or if there are none.
    pub meets: Option<bool>,
    pub requirements: Vec<Row>,
    pub window: Option<Window>,
    pub map: Option<Vec<Sample>>,
    /// For each study that applies: its `scenario` and its `report`, or its `error`.
    #[serde(serialize_with = "by_name")]
    pub studies: Vec<Outcome>,
}

impl Outcome {
    /// Once the study has run without an error.
    pub fn detail(&self) -> Option<&Detail> {
        self.assessment.as_ref()?.as_ref().ok()?.detail.as_ref()
    }
}

/// The studies' JSON is parsed only here, since a sheet has no need of it.
fn by_name<S: Serializer>(outcomes: &[Outcome], serializer: S) -> Result<S::Ok, S::Error> {
    let parsed = |text: &str| serde_json::from_str::<Value>(text).unwrap_or_default();

    let mut map = serializer.serialize_map(None)?;
    for outcome in outcomes {
        let entry = match (&outcome.assessment, outcome.detail()) {
            (Some(Err(error)), _) => json!({"error": error.to_string()}),
            (_, Some(detail)) => json!({"scenario": parsed(&detail.scenario), "report": parsed(&detail.report)}),
            _ => continue,
        };
        map.serialize_entry(outcome.study.key(), &entry)?;
    }
    map.end()
}

impl Report {
    /// `parts` are in the order of the plan's jobs. A job that is not yet done has none.
    pub(super) fn new(mission: &Scenario, parts: Vec<Vec<Assessment>>) -> Self {
        let mut parts = parts.into_iter().map(|mut of_job| of_job.pop());
        let outcome = |study| Outcome::new(mission, study, parts.next().flatten());
        let studies: Vec<Outcome> = StudyName::applying(mission).map(outcome).collect();

        let requirements = Row::all(mission, &studies);
        let window = Window::new(mission, &mut parts);
        let map = window::map(mission, &mut parts);
        Self { meets: verdict::meets_all(&requirements), requirements, window, map, studies }
    }

    /// The mission's own, and then each study's.
    pub(super) fn warnings(&self, mission: &Scenario) -> Vec<Warning> {
        let mut warnings = Vec::new();
        for outcome in &self.studies {
            let has_rows = self.requirements.iter().any(|row| row.study == outcome.study);
            if let Some(Err(error)) = &outcome.assessment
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
        warnings.extend(self.requirements.iter().filter_map(bunched_passes));
        warnings.extend(self.requirements.iter().filter_map(solar_cycle));
        warnings.extend(unused_settings(mission));
        warnings.extend(no_window(mission));

        for outcome in &self.studies {
            let of_study = outcome.detail().into_iter().flat_map(|detail| &detail.warnings);
            // Coverage runs without the mission's requirement, so it cannot know whether a mean revisit matters.
            let of_study = of_study.filter(|warning| warning.key != bunching::WARNING_KEY);
            warnings.extend(of_study.map(|warning| blame::warning(mission, outcome.study, warning)));
        }
        warnings
    }
}

fn bunched_passes(row: &Row) -> Option<Warning> {
    let waits = MeanWaits { revisit_s: row.value?, response_s: row.mean_response_s? };
    Some(Warning::new(&key("requirements.revisit.figure"), waits.bunching_warning("the mission")?))
}

fn solar_cycle(row: &Row) -> Option<Warning> {
    let [high, low] = row.spread.filter(|_| row.hangs_on_the_cycle())?;
    let text = format!(
        "The verdict on {} is that of a mean solar cycle, and another would turn it: {} years in a high one, {} in a low one.",
        row.name.words(),
        figure(high, 2),
        figure(low, 2)
    );
    let at = if row.name == Criterion::Lifetime { "years" } else { "requirements.disposal_years" };
    Some(Warning::new(&key(at), text))
}

fn unused_settings(mission: &Scenario) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for (index, setting) in mission.settings.iter().enumerate() {
        if shared::touches(&shared::table(mission, setting.study), &setting.key) {
            let text = format!("{}'s setting {} is unused: the mission sets it.", setting.study.title(), setting.key);
            warnings.push(Warning::new(&key("settings").item(index), text));
        }
    }
    warnings
}

fn no_window(mission: &Scenario) -> Option<Warning> {
    let is_asked_for = mission.window.is_some() || mission.map.is_some();
    let text = "There is no design window: it needs an orbit that is given by its mean altitude, with no repeat cycle.";
    let at = if mission.window.is_some() { "window" } else { "map" };
    (is_asked_for && first_satellite::movable(&mission.constellation).is_none()).then(|| Warning::new(&key(at), text))
}

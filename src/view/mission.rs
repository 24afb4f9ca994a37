//! The view of a mission: its verdict and design window, or one of its studies in that study's own form.

mod budgets_form;
mod charts;
pub mod explore;
mod fleet;
mod form;
mod globe;
mod margins;
mod options;
mod place;
mod requirements_form;
mod sheet;
mod study_fields;
pub mod study_summary;
pub mod tab;
#[cfg(test)]
mod tests;
pub mod typical;
pub mod words;

use super::{
    Gesture, View,
    about::{About, about, method},
    form::Form,
    preview,
    proposal::Proposal,
    sheet::Sheet,
};
use crate::{
    chart::{
        Chart,
        globe::{Scene, SceneRequest},
    },
    format::{
        document,
        error::InputError,
        import::{
            Import, Takes,
            choices::{Reading, Remark},
        },
    },
    mission::{MissionAnalysis, edit::edit_study, report::Report, scenario::Scenario},
    model::{copied_orbit::CopiedOrbit, first_satellite},
    study::name::{StudyName, with_part},
};

/// The inclination used when neither the copied orbit nor the mission has one. It is roughly sun-synchronous.
const USUAL_INCLINATION_DEG: f64 = 98.0;

impl View for MissionAnalysis {
    // The presets also serve as the typical missions, so they must be in the order of `typical::KINDS`.
    const ABOUT: About = about!("mission", "Mission", "Does the mission meet its requirements?", [
        "optical": "A sun-synchronous optical constellation",
        "radar": "A radar constellation from a published paper",
        "cubesat": "A university cubesat",
        "relay": "A geostationary relay",
    ]);
    const METHOD: &'static str = method!("mission");

    const TAKES: Takes = Takes::Anything;

    fn unused_methods(&self) -> Vec<&'static str> {
        let scenario = &self.scenario;
        super::method::unused([
            ("The window and the map", scenario.window.is_some() || scenario.map.is_some()),
            ("Fixes", scenario.explore.fixes),
            ("The search for a design", scenario.explore.search.is_some()),
            ("The choice of stations", scenario.explore.choose_stations.is_some()),
            ("Launches and a loss", scenario.explore.partial_fleets || scenario.mission.launch.is_some()),
        ])
    }

    fn form(form: &mut Form) {
        let Some(scenario) = form.whole::<Scenario>() else { return };
        match tab::open_in(&scenario) {
            Some(study) => form.sections = study_fields::sections(&scenario, study),
            None => form::build(form, &scenario),
        }
    }

    fn sheet(&self, report: &Report) -> Sheet {
        sheet::of(self, report)
    }

    /// Gives the mission a copied orbit. The constellation keeps its pattern if that orbit is given by mean elements.
    /// Any other orbit replaces the constellation with one satellite.
    fn receive(scenario: &mut Scenario, copied: &CopiedOrbit) {
        let before = scenario.clone();
        let mission = &mut scenario.mission;
        let inclination_deg = first_satellite::movable(&mission.constellation).and_then(|mean| mean.inclination_deg);
        let orbit = copied.orbit(inclination_deg.unwrap_or(USUAL_INCLINATION_DEG));

        mission.set_orbit(orbit);
        if let Some(start) = &copied.start {
            mission.start.clone_from(&start.epoch);
        }
        typical::follow(&before, scenario);
    }

    /// Imports a file through the study whose tab is open, or else through coverage, which accepts the most kinds of
    /// file.
    fn import(scenario: &mut Scenario, import: Import, reading: &mut Reading) -> Result<Proposal, Remark> {
        let study = tab::open_in(scenario).unwrap_or(StudyName::Coverage);
        let before = scenario.clone();
        let outcome = edit_study(scenario, study, |own| Ok(preview::put_into(own, import, reading)));
        typical::follow(&before, scenario);
        outcome.map_err(|problem| Remark::from(InputError::whole(format!("This file {problem}."))))?
    }

    fn try_gesture(scenario: &mut Scenario, chart: &Chart, gesture: Gesture) -> Result<(), String> {
        let choice = chart.choices.iter().find(|choice| matches!(gesture, Gesture::Pick(at) if at == choice.at));
        if let Some(choice) = choice.filter(|_| tab::open_in(scenario).is_none()) {
            Self::adopt(scenario, &choice.json);
            return Ok(());
        }

        let before = scenario.clone();
        let on_sketch = (chart.id == place::SKETCH_CHART).then_some(StudyName::Coverage);
        match (tab::open_in(scenario).or(on_sketch), gesture) {
            (Some(study), _) => edit_study(scenario, study, |own| {
                let outcome =
                    with_part!(study, S => document::edit(own, |own| S::gesture_in_mission(own, chart, gesture)));
                outcome.map_err(|error| error.problem().to_string())
            })?,
            (None, Gesture::Pick(at)) => charts::adopt(scenario, chart, at),
            (None, _) => {}
        }
        typical::follow(&before, scenario);
        Ok(())
    }

    fn adopt(scenario: &mut Scenario, json: &str) {
        explore::adopt(scenario, &serde_json::from_str::<Vec<_>>(json).unwrap_or_default());
    }

    fn scene(&self, request: SceneRequest) -> Option<Scene> {
        globe::scene(&self.scenario, request)
    }

    fn reveal(scenario: &mut Scenario, _path: &str) -> Option<String> {
        scenario.view.tab = None;
        None
    }
}

//! The view of a mission: its verdict and design window, or one of its studies in that study's own form.

mod charts;
pub mod exhibit;
mod form;
mod lent;
mod requirements_form;
mod sheet;
mod stations;
pub mod tab;
#[cfg(test)]
mod tests;
mod typical;
mod words;

use super::{
    Gesture, View,
    about::{About, about, method},
    form::Form,
    inputs, preview,
    proposal::Proposal,
    sheet::Sheet,
};
use crate::{
    chart::Chart,
    format::{
        error::InputError,
        import::{
            Import, Takes,
            choices::{Reading, Remark},
        },
    },
    model::{
        constellation::Constellation,
        copied_orbit::CopiedOrbit,
        first_satellite::{self, first_orbit},
        orbit::Orbit,
    },
    study::mission::{Mission, absorb, name::StudyName, report::Report, scenario::Scenario},
};

/// The inclination of an orbit that comes with none, to a mission that has none: about sun-synchronous.
const USUAL_INCLINATION_DEG: f64 = 98.0;

impl View for Mission {
    // The presets are the typical missions too, in the order of `typical::KINDS`.
    const ABOUT: About = about!("mission", "Mission", "Does the mission meet its requirements?", [
        "optical": "A sun-synchronous optical constellation",
        "radar": "The paper's radar constellation",
        "cubesat": "A university cubesat",
        "relay": "A geostationary relay",
    ]);
    const METHOD: &'static str = method!("mission");

    const TAKES: Takes = Takes::Anything;

    fn form(form: &mut Form) {
        let Some(mission) = form.whole::<Scenario>() else { return };
        match tab::open_in(&mission) {
            Some(study) => form.sections = lent::sections(&mission, study),
            None => form::build(form, &mission),
        }
    }

    fn sheet(&self, report: &Report) -> Sheet {
        sheet::of(&self.scenario, report)
    }

    /// A constellation keeps its pattern under a mean orbit. Any other orbit becomes its only satellite.
    fn receive(scenario: &mut Scenario, copied: &CopiedOrbit) {
        let inclination_deg = first_satellite::movable(&scenario.constellation).and_then(|mean| mean.inclination_deg);
        let orbit = copied.orbit(inclination_deg.unwrap_or(USUAL_INCLINATION_DEG));

        first_satellite::set_first_orbit(&mut scenario.constellation, orbit.clone());
        if !matches!([&orbit, &first_orbit(&scenario.constellation)], [Orbit::Mean(_), Orbit::Mean(_)]) {
            scenario.constellation = Constellation::Satellite { name: String::new(), orbit };
        }
        if let Some(start) = &copied.start {
            scenario.start.clone_from(&start.epoch);
        }
    }

    /// A file goes in by the study whose tab is open, or else by coverage, which takes the most kinds.
    fn import(scenario: &mut Scenario, import: Import, reading: &mut Reading) -> Result<Proposal, Remark> {
        let study = tab::open_in(scenario).unwrap_or(StudyName::Coverage);
        let outcome = absorb::edit(scenario, study, |own| Ok(preview::put_into(own, import, reading)));
        outcome.map_err(|problem| Remark::from(InputError::whole(format!("This file {problem}."))))?
    }

    fn gesture(scenario: &mut Scenario, chart: &Chart, gesture: Gesture) {
        match (tab::open_in(scenario), gesture) {
            (Some(study), _) => {
                // A gesture that the mission cannot take changes nothing.
                _ = absorb::edit(scenario, study, |own| {
                    *own = inputs::after_gesture(own, chart, gesture).map_err(|error| error.to_string())?;
                    Ok(())
                });
            }
            (None, Gesture::Pick(at)) => charts::adopt(scenario, chart, at),
            (None, _) => {}
        }
    }

    fn reveal(scenario: &mut Scenario, _path: &str) -> Option<String> {
        scenario.view.tab = None;
        None
    }
}

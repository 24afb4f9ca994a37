//! Builds a study's scenario from a mission.

use serde_json::{Value, json};

use super::{scenario::Scenario, settings};
use crate::{
    InputError,
    format::{document, error::Checked, typed},
    model::{mission::Mission, products::Products},
    study::{
        Study,
        edit::Edit,
        name::{StudyName, with_part},
        part::MissionPart,
    },
};

/// A study's scenario in one mission, as it usually is and as the user has set it.
pub struct Options<S: MissionPart> {
    pub usual: S::Scenario,
    pub chosen: S::Scenario,
}

impl<S: MissionPart> Options<S> {
    /// Reads a study's options from a mission. An error is at one of the study's keys.
    pub fn of(scenario: &Scenario) -> Checked<Self> {
        let usual = usual::<S>(&scenario.mission)?;
        let chosen = settings::read::<S>(&scenario.settings, &scenario.mission, &usual)?;
        Ok(Self::conformed(usual, chosen))
    }

    /// Reads a study's options as its tab shows them. A setting that cannot be read is left out, so that the tab always
    /// opens, and its first edit then mends the mission.
    pub fn for_tab(scenario: &Scenario) -> Checked<Self> {
        let usual = usual::<S>(&scenario.mission)?;
        let chosen = settings::read_leniently::<S>(&scenario.settings, &scenario.mission, &usual);
        Ok(Self::conformed(usual, chosen))
    }

    fn conformed(usual: S::Scenario, mut chosen: S::Scenario) -> Self {
        S::conform(&mut chosen, &usual);
        Self { usual, chosen }
    }

    /// Returns words that complete a sentence about a setting that contradicts the mission, if it has one.
    pub fn contradiction(scenario: &Scenario) -> Option<&'static str> {
        let usual = usual::<S>(&scenario.mission).ok()?;
        S::conform(&mut settings::read::<S>(&scenario.settings, &scenario.mission, &usual).ok()?, &usual)
    }

    /// Returns these options as they apply to a changed mission.
    pub fn applied_to(&self, mission: &Mission) -> Checked<Self> {
        let usual = usual::<S>(mission)?;
        let chosen = S::with_options(usual.clone(), &Edit::new(&self.usual, &self.chosen));
        Ok(Self::conformed(usual, chosen))
    }

    /// Writes these options into the mission that they apply to.
    pub fn store(&self, scenario: &mut Scenario) {
        settings::write::<S>(&mut scenario.settings, &scenario.mission, &self.usual, &self.chosen);
    }

    /// Returns the scenario that the verdict runs, before it has received any products.
    pub fn for_verdict(self) -> S::Scenario {
        let mut scenario = self.chosen;
        S::reduce_for_verdict(&mut scenario);
        scenario
    }
}

fn usual<S: MissionPart>(mission: &Mission) -> Checked<S::Scenario> {
    S::scenario(mission).ok_or_else(|| InputError::whole(format!("This study needs {}.", S::NEEDS)))
}

/// Returns a study's scenario as a file of its own would hold it.
pub fn document<S: Study>(scenario: &S::Scenario) -> Value {
    document::enveloped(&json!({"version": document::VERSION, "study": S::NAME}), typed::write(scenario))
}

/// Which of a study's two scenarios in a mission is meant.
#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    /// The whole scenario, which the study's tab shows.
    Tab,
    /// The scenario that the verdict runs.
    Verdict,
}

/// Returns the document of a study's scenario in a mission, with the products of other studies if they are given.
pub fn study_document(
    scenario: &Scenario,
    study: StudyName,
    used_in: Use,
    products: Option<&Products>,
) -> Checked<Value> {
    with_part!(study, S => {
        let mut own = match used_in {
            Use::Tab => Options::<S>::for_tab(scenario)?.chosen,
            Use::Verdict => Options::<S>::of(scenario)?.for_verdict(),
        };
        if let Some(products) = products {
            S::receive_products(&mut own, products);
        }
        Ok(document::<S>(&own))
    })
}

//! Keeps some designs in a mission's scenario, and gives the verdict on each.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::judge::Judge;
use crate::{
    format::{
        error::{Checked, Key},
        typed,
    },
    mission::{
        change::Change,
        question::{Question, Verdict},
        scenario::Scenario,
    },
};

pub const MAX_DESIGNS: usize = 4;

/// A whole mission that is kept for comparison.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct KeptDesign {
    pub name: String,
    /// The keys of a mission, without `version` and `study`.
    pub mission: Value,
}

#[derive(Debug, Serialize)]
pub struct Compared {
    pub name: String,
    pub verdict: Option<Verdict>,
}

impl KeptDesign {
    pub fn of(name: String, scenario: &Scenario) -> Self {
        Self { name, mission: typed::write(&scenario.verdict_only()) }
    }

    pub fn scenario(&self) -> Checked<Scenario> {
        typed::read(&self.mission, &[])
    }

    /// Returns the change that makes this design the mission.
    pub fn change(&self) -> Change {
        Change::Replace(self.mission.to_string())
    }
}

/// Checks the names and the keys of some designs. A design whose values are refused says so in its own verdict.
pub(super) fn check(designs: &[KeptDesign], key: &Key) -> Checked {
    key.count(designs.len(), 0, MAX_DESIGNS)?;
    for (index, design) in designs.iter().enumerate() {
        key.item(index).at("name").name(&design.name)?;
        design.scenario().map_err(|error| error.under(&key.item(index).at("mission").to_string()))?;
    }
    Ok(())
}

pub(super) fn judged(designs: &[KeptDesign], judge: &Judge) -> Vec<Compared> {
    let compared = |design: &KeptDesign| Compared {
        name: design.name.clone(),
        verdict: judge.ask(Question::verdict(vec![design.change()])).cloned(),
    };
    designs.iter().map(compared).collect()
}

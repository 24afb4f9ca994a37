//! A piece of homework, as the key `task` of any study's scenario holds it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{
    error::{Checked, Key},
    typed,
};

const MAX_INPUTS: usize = 200;
const MAX_QUESTION_CHARACTERS: usize = 4000;

/// A question, the inputs that a student may change, and a goal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Task {
    pub question: String,
    /// The fields that may be changed.
    pub inputs: Vec<FieldKey>,
    pub goal: Goal,
    /// The scenario as it was handed out.
    pub start: Value,
    /// The name of the student who hands it in.
    #[serde(default)]
    pub student: String,
}

/// Names one field of a form.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct FieldKey {
    pub section: String,
    pub field: String,
}

/// A limit on one of the study's metrics, in that metric's unit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Goal {
    /// The metric's key. For a mission it may also be `unmet`, the number of its requirements that are not met.
    pub metric: String,
    /// Whether the value must be at least the limit, and not at most.
    pub at_least: bool,
    pub limit: f64,
}

impl Task {
    /// Returns the task of a scenario whose keys have been checked, if it has one.
    pub fn of(scenario: &Value) -> Option<Self> {
        typed::read(scenario.get("task")?, &[]).ok()
    }

    pub(super) fn check(&self, key: &Key, study: &str) -> Checked {
        let length = self.question.chars().count();
        key.at("question").require(
            length <= MAX_QUESTION_CHARACTERS,
            length as f64,
            "a text of at most 4,000 characters",
        )?;
        key.at("inputs").count(self.inputs.len(), 1, MAX_INPUTS)?;
        key.at("student").name(&self.student)?;
        key.at("goal.metric").name(&self.goal.metric)?;
        if self.start["study"] != study || !self.start["task"].is_null() {
            return Err(key
                .at("start")
                .refuse(typed::describe(&self.start), "a scenario of the same study, with no task of its own"));
        }
        Ok(())
    }
}

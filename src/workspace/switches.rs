//! Keeps what a switch turns off, so that switching back restores it.
//!
//! A switch is a checkbox or a menu that drops or resets other values. For each of its options that the user has left,
//! the memory has the scenario as it was left. Edits that are made meanwhile reach that scenario at the next switch, as
//! far as the switch itself would carry them over.

use serde_json::Value;

use super::{merge::merge, snapshot::Snapshot};
use crate::view::{
    differences::changes,
    form::{Field, FieldKey, Switch},
    inputs,
    mission::typical,
};

/// The most options of one switch that are remembered. The menu of countries has many more.
const MAX_OPTIONS: usize = 8;

/// A scenario after an edit.
pub struct Edited {
    pub scenario: Value,
    /// Whether the edit has brought back what its switch had set aside.
    pub is_restored: bool,
}

/// The scenario as it was when the user left one option of a switch.
#[derive(Clone, Debug, PartialEq)]
pub struct Left {
    /// The value that chooses the option: its index in a menu, or whether a checkbox is ticked.
    pub option: Value,
    pub scenario: Snapshot,
}

/// What one switch has set aside.
#[derive(Clone, Debug, PartialEq)]
pub struct SetAside {
    pub key: FieldKey,
    /// The scenario just after the last use of the switch. Any difference from it is a later edit.
    pub after_switch: Snapshot,
    /// The options that were left. The last is the one at which the user last edited anything.
    pub left: Vec<Left>,
}

/// What the switches of one piece of work have set aside.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SwitchMemory(pub Vec<SetAside>);

fn apply(scenario: &Value, field: &Field, value: &Value) -> Result<Value, String> {
    let mut edited = scenario.clone();
    (field.edit)(&mut edited, value.clone())?;
    inputs::complete(&edited).map_err(|error| error.problem().to_string())
}

impl Left {
    /// Returns this with the edits that lead from `after_switch` to `present`, unless the result cannot be read.
    fn with_edits(self, field: &Field, after_switch: &Value, present: &Value) -> Option<Self> {
        let merged = match [after_switch, present].map(|scenario| apply(scenario, field, &self.option)) {
            [Ok(base), Ok(edited)] => merge(&base, &self.scenario, &edited),
            _ => merge(after_switch, &self.scenario, present),
        };
        Some(Self { scenario: Snapshot::new(inputs::complete(&merged).ok()?), ..self })
    }
}

impl SwitchMemory {
    /// Gives a field a new value. The error completes a sentence that starts with the field's label.
    pub fn edit(&mut self, present: &Snapshot, key: &FieldKey, field: &Field, value: Value) -> Result<Edited, String> {
        let option = field.option();
        if matches!(field.switch, Switch::None) || !field.has_options() {
            return Ok(Edited { scenario: apply(present, field, &value)?, is_restored: false });
        }
        if value == option {
            return Ok(Edited { scenario: Value::clone(present), is_restored: false });
        }

        let mut left = self.left_after_leaving(present, key, field);
        let restored = left.extract_if(.., |each| each.option == value).next();
        let scenario = match (&restored, left.last()) {
            (Some(restored), _) => match apply(present, field, &value) {
                Ok(fresh) => typical::with_given_of(&restored.scenario, &fresh),
                Err(_) => Value::clone(&restored.scenario),
            },
            // A new option starts from the last one that was edited, so that passing through another loses nothing.
            (None, Some(source)) => apply(&source.scenario, field, &value)?,
            (None, None) => apply(present, field, &value)?,
        };

        self.0.retain(|set_aside| set_aside.key != *key);
        self.0.push(SetAside { key: key.clone(), after_switch: Snapshot::new(scenario.clone()), left });
        Ok(Edited { scenario, is_restored: restored.is_some() })
    }

    /// Returns what a switch has set aside once it leaves its present option, with the edits since its last use.
    fn left_after_leaving(&self, present: &Snapshot, key: &FieldKey, field: &Field) -> Vec<Left> {
        let leaving = Left { option: field.option(), scenario: present.clone() };
        let Some(SetAside { after_switch, left, .. }) = self.0.iter().find(|set_aside| set_aside.key == *key) else {
            return vec![leaving];
        };

        let others = left.iter().filter(|each| each.option != leaving.option).cloned();
        let mut left: Vec<Left> = if after_switch == present {
            others.collect()
        } else {
            others.filter_map(|each| each.with_edits(field, after_switch, present)).collect()
        };

        let was_edited = !changes(after_switch, present).is_empty();
        left.insert(if was_edited { left.len() } else { left.len().saturating_sub(1) }, leaving);
        left.split_off(left.len().saturating_sub(MAX_OPTIONS))
    }
}

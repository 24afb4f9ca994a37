//! The studies' own options as a file holds them: a list of paths into each study's scenario, each with its value.
//!
//! A path may count positions in a list, so it is true only of the mission that it was written for. The options are
//! therefore read into the study's own type before a mission changes, and written afresh after.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::shared_keys::SharedKeys;
use crate::{
    format::{
        document,
        error::{Checked, key, quoted},
        typed,
    },
    model::mission::Mission,
    study::{name::StudyName, part::MissionPart},
};

const MAX_SETTINGS: usize = 500;

/// One option of a study: a value of its scenario that the mission does not share.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Setting {
    pub study: StudyName,
    /// The option's path in the study's scenario, such as `budget.margin`.
    pub key: String,
    /// The option's value. If there is none, the key is left out of the study's scenario.
    #[serde(default)]
    pub value: Value,
}

impl Setting {
    /// Returns whether this is a setting of `S` that has an effect. A setting of a shared value has none.
    fn is_used_by<S: MissionPart>(&self, shared: &SharedKeys) -> bool {
        self.study.key() == S::NAME && !shared.touch(&self.key)
    }
}

/// Checks the number of settings and their paths. Each study checks their values.
pub fn check(settings: &[Setting]) -> Checked {
    key("settings").count(settings.len(), 0, MAX_SETTINGS)?;
    for (index, setting) in settings.iter().enumerate() {
        let key = key("settings").item(index).at("key");
        key.name(&setting.key)?;
        if setting.key.is_empty() || document::ENVELOPE.iter().any(|name| document::is_within(&setting.key, name)) {
            return Err(key.refuse(quoted(&setting.key), "the path of one of the study's own keys"));
        }
    }
    Ok(())
}

/// Returns a study's usual scenario for a mission with its settings applied. An error is at one of the study's keys.
pub fn read<S: MissionPart>(settings: &[Setting], mission: &Mission, usual: &S::Scenario) -> Checked<S::Scenario> {
    let shared = SharedKeys::of_part::<S>(mission);
    let mut used = settings.iter().filter(|setting| setting.is_used_by::<S>(&shared)).peekable();
    if used.peek().is_none() {
        return Ok(usual.clone());
    }

    let mut scenario = typed::write(usual);
    for setting in used {
        match &setting.value {
            Value::Null => document::remove(&mut scenario, &setting.key),
            value => document::set(&mut scenario, &setting.key, value.clone()),
        }
    }
    typed::read(&scenario, &[])
}

/// Returns a study's usual scenario with those of its settings applied that can be read.
pub fn read_leniently<S: MissionPart>(settings: &[Setting], mission: &Mission, usual: &S::Scenario) -> S::Scenario {
    read::<S>(settings, mission, usual).unwrap_or_else(|_| {
        let mut readable = Vec::new();
        let mut chosen = usual.clone();
        for setting in settings {
            readable.push(setting.clone());
            match read::<S>(&readable, mission, usual) {
                Ok(with_it) => chosen = with_it,
                Err(_) => drop(readable.pop()),
            }
        }
        chosen
    })
}

/// Replaces a study's settings by those that lead from its usual scenario to `chosen`. Settings that already do so stay.
pub fn write<S: MissionPart>(
    settings: &mut Vec<Setting>,
    mission: &Mission,
    usual: &S::Scenario,
    chosen: &S::Scenario,
) {
    let Some(study) = StudyName::of_key(S::NAME) else { return };
    let chosen = typed::write(chosen);
    if read::<S>(settings, mission, usual).is_ok_and(|present| typed::write(&present) == chosen) {
        return;
    }

    let shared = SharedKeys::of_part::<S>(mission);
    settings.retain(|setting| !setting.is_used_by::<S>(&shared));
    for path in differing_paths(&typed::write(usual), &chosen).filter(|path| !shared.touch(path)) {
        settings.push(Setting { study, value: document::get(&chosen, &path).clone(), key: path });
    }
}

/// Returns the path of each value that differs between two scenarios. An object of another kind differs as a whole.
pub fn differing_paths(old: &Value, new: &Value) -> impl Iterator<Item = String> + use<> {
    let whole = |path: String| path.strip_suffix(".kind").map(String::from).unwrap_or(path);
    document::differences(old, new).into_iter().map(whole)
}

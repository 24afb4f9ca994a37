//! Translates between a study's keys and the mission's, for the forms and messages that name values by their keys.

use crate::{
    format::document::is_within,
    model::mission::Mission,
    study::{
        name::{StudyName, with_part},
        part::{MissionPart, SharedKey},
    },
};

/// The keys that a mission shares with one study.
pub struct SharedKeys(Vec<SharedKey>);

impl SharedKeys {
    pub fn of(mission: &Mission, study: StudyName) -> Self {
        with_part!(study, S => Self::of_part::<S>(mission))
    }

    pub fn of_part<S: MissionPart>(mission: &Mission) -> Self {
        Self(S::shared_keys(mission))
    }

    /// Returns the innermost shared value that holds a path of the study's scenario.
    pub fn holder(&self, path: &str) -> Option<&SharedKey> {
        self.0.iter().rfind(|shared| is_within(path, &shared.in_study))
    }

    /// Returns the mission's path for a path of the study's scenario, if the mission has that very value.
    pub fn in_mission(&self, path: &str) -> Option<String> {
        let shared = self.holder(path).filter(|shared| shared.has_same_keys)?;
        Some(format!("{}{}", shared.in_mission, &path[shared.in_study.len()..]))
    }

    /// Returns whether the study has the whole constellation, and not only its first satellite's orbit.
    pub fn show_fleet(&self) -> bool {
        self.0.iter().any(|shared| shared.in_mission == "constellation" && shared.has_same_keys)
    }

    /// Returns whether a path of the study's scenario names a shared value, lies within one, or holds one.
    pub fn touch(&self, path: &str) -> bool {
        self.0.iter().any(|shared| is_within(path, &shared.in_study) || is_within(&shared.in_study, path))
    }
}

//! A study's errors and warnings, restated at the mission's own keys.

use super::{scenario::Scenario, shared_keys::SharedKeys};
use crate::{
    InputError,
    format::{
        document::{self, is_within},
        error::{Key, key},
        typed,
        warning::Warning,
    },
    study::{
        name::{StudyName, with_part},
        part::MissionPart,
    },
};

/// Where the value at one of a study's keys comes from.
enum Source {
    /// The mission has that very value at this key.
    Shared(Key),
    /// This entry of the mission's settings gives it.
    Setting(Key),
    /// It is derived from the mission's value at this key.
    Derived(Key),
    /// It is the study's usual value, which only a setting would change.
    Usual,
}

impl Source {
    fn of(scenario: &Scenario, study: StudyName, path: &str) -> Self {
        let shared = SharedKeys::of(&scenario.mission, study);
        let derived = with_part!(study, S => S::derived_from(&scenario.mission, path));
        if let Some(holder) = shared.holder(path) {
            // Where the mission leaves a shared value out, the study has a stand-in, which may be derived.
            let is_stand_in = || document::get(&typed::write(scenario), &holder.in_mission).is_null();
            if derived.is_none() || !is_stand_in() {
                return Self::Shared(key(&shared.in_mission(path).unwrap_or_else(|| holder.in_mission.clone())));
            }
        }

        let setting = |is_related: &dyn Fn(&str) -> bool| {
            let index = scenario.settings.iter().rposition(|setting| {
                setting.study == study && !shared.touch(&setting.key) && is_related(&setting.key)
            })?;
            Some(Self::Setting(key("settings").item(index)))
        };
        setting(&|set| is_within(path, set))
            .or(derived.map(Self::Derived))
            .or_else(|| setting(&|set| is_within(set, path)))
            .unwrap_or(Self::Usual)
    }

    fn key(&self) -> Key {
        match self {
            Self::Shared(key) | Self::Setting(key) | Self::Derived(key) => key.clone(),
            Self::Usual => key("settings"),
        }
    }
}

/// Restates a study's error. An error with no key is about the study as a whole.
pub fn error(scenario: &Scenario, study: StudyName, error: &InputError) -> InputError {
    let title = study.title();
    let path = error.path();
    let problem = error.problem();
    if path.is_empty() {
        return InputError::whole(format!("{title} has no result. {problem}"));
    }
    if let Some(reworded) = with_part!(study, S => S::reworded_error(&scenario.mission, error)) {
        return reworded;
    }

    let source = Source::of(scenario, study, path);
    let key = source.key();
    match source {
        Source::Shared(_) => key.error(problem.clone()),
        Source::Setting(_) => key.fault(format!("sets {title}'s {path}, which {problem}")),
        Source::Derived(_) => key.fault(format!("determines {title}'s {path}, which {problem}")),
        Source::Usual => key.fault(format!("leaves {title}'s {path} at its default, which {problem}")),
    }
}

/// Restates a study's warning.
pub fn warning(scenario: &Scenario, study: StudyName, warning: &Warning) -> Warning {
    let title = study.title();
    let source = Source::of(scenario, study, &warning.key);
    let place = match source {
        Source::Shared(_) | Source::Derived(_) => String::new(),
        Source::Setting(_) | Source::Usual => format!(" The setting is in the {title} tab."),
    };
    // The verdict joins the gaps of all months, so its maximum gap is not the one that such a warning quotes.
    let when = if warning.key == "count_end_gaps" { ", in the mission's first weeks" } else { "" };
    Warning::new(&source.key(), format!("{title}{when}: {}{place}", warning.text))
}

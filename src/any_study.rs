//! Finds the code for a scenario by its `study` key, which names one of the studies or the mission.

use serde_json::Value;

use crate::{
    InputError,
    format::{
        document,
        error::{Checked, key, listed, quoted},
        typed,
    },
    mission::MISSION,
    study::{Study, name::StudyName},
};

/// Returns every value that the `study` key may have, in the order of the tabs.
pub fn names() -> impl Iterator<Item = &'static str> {
    StudyName::ALL.iter().map(|study| study.key()).chain([MISSION])
}

/// Evaluates `body`, a `Checked` value, with `S` standing for the type of the study or mission with this name.
macro_rules! with_study {
    ($name:expr, $S:ident => $body:expr) => {{
        let name: &str = $name;
        match $crate::study::name::StudyName::of_key(name) {
            Some(study) => $crate::study::name::with_part!(study, $S => $body),
            None if name == $crate::mission::MISSION => {
                type $S = $crate::mission::MissionAnalysis;
                $body
            }
            None => Err($crate::any_study::unknown(name)),
        }
    }};
}
pub(crate) use with_study;

/// Returns the error for a name that no study has.
pub fn unknown(name: &str) -> InputError {
    key("study").refuse(quoted(name), listed(names().map(quoted), "or"))
}

/// Returns a scenario with every default spelt out. Only its keys and types are checked.
pub fn complete(scenario: &Value) -> Checked<Value> {
    with_study!(document::study_name(scenario)?, S => complete_as::<S>(scenario))
}

/// Does the work of [`complete`] for a scenario that is known to be of the study `S`.
pub fn complete_as<S: Study>(scenario: &Value) -> Checked<Value> {
    let typed: S::Scenario = typed::read(scenario, &document::ENVELOPE)?;
    document::check_envelope(scenario)?;

    let mut whole = document::enveloped(scenario, typed::write(&typed));
    if let Some(pin) = whole.get_mut("pinned") {
        let completed = document::study_name(pin).and_then(|_| complete_as::<S>(pin));
        *pin = completed.map_err(|error| error.under("pinned"))?;
    }
    Ok(whole)
}

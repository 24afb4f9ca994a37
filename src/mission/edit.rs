//! Changes a mission, either directly or through one of its studies' scenarios.

use serde_json::Value;

use super::{
    derive::{self, Options},
    scenario::Scenario,
    settings::differing_paths,
};
use crate::{
    InputError,
    format::{document, error::Checked, typed},
    study::{
        edit::Edit,
        name::{StudyName, with_part},
        part::MissionPart,
    },
};

/// Completes a sentence about a field or a file whose change the mission cannot hold.
pub const BEYOND_A_MISSION: &str =
    "would make a change that the mission cannot store. Use the Mission tab, or press Edit a copy";

/// Keeps each study's options with the things that they belong to, after the parts of a mission have changed. The
/// sampling interval of the GPS receiver, for one, stays with it when a station is added.
pub fn keep_options(before: &Scenario, after: &mut Scenario) {
    if before.mission == after.mission {
        return;
    }

    let of_study = |scenario: &Scenario, study| {
        scenario.settings.iter().filter(|setting| setting.study == study).cloned().collect::<Vec<_>>()
    };
    for &study in StudyName::ALL {
        // Settings that the change has itself rewritten are already those of the new mission.
        let settings = of_study(before, study);
        if settings.is_empty() || settings != of_study(after, study) {
            continue;
        }
        // Settings that cannot be read, or whose study no longer has a scenario, stay as they are.
        with_part!(study, S => {
            if let Ok(options) = Options::<S>::of(before).and_then(|options| options.applied_to(&after.mission)) {
                options.store(after);
            }
        });
    }
}

/// Edits one study's scenario as a document, as a form does. A shared value changes in the mission, and any other becomes
/// an option of the study. If the mission cannot hold the whole edit, it stays as it was, and the error completes a
/// sentence that starts with the field's label.
pub fn edit_study<R>(
    scenario: &mut Scenario,
    study: StudyName,
    change: impl FnOnce(&mut Value) -> Result<R, String>,
) -> Result<R, String> {
    let in_words = |error: InputError| error.problem().to_string();

    let mut document = derive::study_document(scenario, study, derive::Use::Tab, None).map_err(in_words)?;
    let outcome = change(&mut document)?;
    let edited = with_part!(study, S => with_study_edit::<S>(scenario, &document)).map_err(in_words)?;
    *scenario = edited.ok_or(BEYOND_A_MISSION)?;
    Ok(outcome)
}

/// Returns the mission in which the study has the edited scenario, or `None` if there is no such mission.
fn with_study_edit<S: MissionPart>(scenario: &Scenario, edited: &Value) -> Checked<Option<Scenario>> {
    let Options::<S> { usual, chosen: before } = Options::for_tab(scenario)?;
    let mut after: S::Scenario = typed::read(edited, &document::ENVELOPE)?;
    S::normalise(&mut after);
    if let Some(contradiction) = S::conform(&mut after, &usual) {
        return Err(InputError::whole(contradiction));
    }
    let [old, new] = [&before, &after].map(typed::write);

    let mut changed = scenario.clone();
    S::update_mission(&mut changed.mission, &Edit::new(&before, &after));
    keep_options(scenario, &mut changed);
    let Ok(options) = (Options::<S> { usual, chosen: after }).applied_to(&changed.mission) else { return Ok(None) };
    options.store(&mut changed);

    let Ok(stored) = Options::<S>::of(&changed) else { return Ok(None) };
    let stored = typed::write(&stored.chosen);
    let holds_the_edit =
        differing_paths(&old, &new).all(|path| document::get(&stored, &path) == document::get(&new, &path));
    Ok(holds_the_edit.then_some(changed))
}

/// Returns the mission with all that it can share of a study's scenario that was made apart from it.
pub fn with_shared_values(scenario: &Scenario, study: StudyName, document: &Value) -> Checked<Scenario> {
    let mut changed = scenario.clone();
    with_part!(study, S => {
        let mut own = typed::read(document, &document::ENVELOPE)?;
        S::normalise(&mut own);
        S::update_mission(&mut changed.mission, &Edit { before: None, after: &own });
    });
    keep_options(scenario, &mut changed);
    Ok(changed)
}

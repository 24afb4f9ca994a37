//! The studies' own options and errors within a mission, in the words of each study's form.

use crate::{
    InputError,
    mission::{
        derive::{self, Options, Use},
        scenario::Scenario,
    },
    study::{
        name::{StudyName, with_part},
        part::MissionPart,
    },
    view::{
        View,
        differences::{self, Difference},
        editor::Local,
        labels,
    },
};

fn between<S: View>(old: &S::Scenario, new: &S::Scenario) -> Vec<Difference> {
    differences::in_form(&Local::<S>::EDITOR, &derive::document::<S>(old), &derive::document::<S>(new))
}

/// Returns each option of a study that differs from the usual one.
pub fn chosen(scenario: &Scenario, study: StudyName) -> Vec<Difference> {
    with_part!(study, S => {
        Options::<S>::for_tab(scenario).map(|options| between::<S>(&options.usual, &options.chosen)).unwrap_or_default()
    })
}

/// Returns each option that differs between two missions, named with its study. The old options are first applied to the
/// new mission, so that one which has only moved with its station or its part is no difference.
pub fn changes(old: &Scenario, new: &Scenario) -> Vec<Difference> {
    let mut rows = Vec::new();
    for &study in StudyName::ALL {
        if !old.settings.iter().chain(&new.settings).any(|setting| setting.study == study) {
            continue;
        }
        let of_study = with_part!(study, S => {
            let was = Options::<S>::for_tab(old).and_then(|options| options.applied_to(&new.mission));
            let Ok(is) = Options::<S>::for_tab(new) else { continue };
            between::<S>(&was.map_or(is.usual, |was| was.chosen), &is.chosen)
        });
        let named = |row: Difference| Difference { name: format!("{} › {}", study.title(), row.name), ..row };
        rows.extend(of_study.into_iter().map(named));
    }
    rows
}

/// Returns a study's own error as a sentence that starts with the study's name.
pub fn describe_error(scenario: &Scenario, study: StudyName, error: &InputError) -> String {
    let sentence = with_part!(study, S => {
        match S::reworded_error(&scenario.mission, error) {
            Some(reworded) => labels::error_with_no_field(&reworded, &[]),
            None => {
                let own = derive::study_document(scenario, study, Use::Tab, None).unwrap_or_default();
                labels::describe_error(&Local::<S>::EDITOR, &own, error)
            }
        }
    });
    format!("{} has no result. {sentence}", study.title())
}

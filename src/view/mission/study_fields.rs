//! Adapts a study's fields for use in a mission. Each field edits the study's derived scenario, and the edit is then
//! copied back to the mission.

use serde_json::Value;

use super::typical;
use crate::{
    format::{document, typed},
    mission::{
        MISSION,
        derive::{self, Use},
        edit::edit_study,
        scenario::Scenario,
        shared_keys::SharedKeys,
    },
    study::{
        name::{StudyName, with_part},
        part::MissionPart,
    },
    view::{
        editor::{Editor, Local},
        form::{Field, Place, Section},
    },
};

/// Returns the whole form of one of a mission's studies. The fields keep the study's paths, because the study's errors
/// use those.
pub fn sections(scenario: &Scenario, study: StudyName) -> Vec<Section> {
    let shared = SharedKeys::of(&scenario.mission, study);
    let mut sections = editing_mission(scenario, study);
    for field in sections.iter_mut().flat_map(|section| &mut section.fields) {
        // A value that is typed as it already stands is given all the same.
        let key = shared.in_mission(&field.path).filter(|_| !field.has_options() && field.part.is_none());
        field.then_from(move |before, after: &mut Scenario| {
            key.iter().for_each(|key| after.given.add(key));
            typical::follow(before, after);
        });
    }
    sections
}

/// Returns a study's form, with fields that edit the mission. The assumed values do not yet follow their edits.
fn editing_mission(scenario: &Scenario, study: StudyName) -> Vec<Section> {
    let own = derive::study_document(scenario, study, Use::Tab, None);
    let mut sections =
        own.and_then(|own| with_part!(study, S => Local::<S>::EDITOR.sections(&own))).unwrap_or_default();

    let hidden_keys = with_part!(study, S => S::HIDDEN_KEYS);
    for section in &mut sections {
        section.fields.retain(|field| !hidden_keys.iter().any(|key| field.path.ends_with(key)));
        for field in &mut section.fields {
            make_edit_mission(field, study);
        }
    }
    sections
}

/// Changes a field that edits a study's scenario into one that edits the mission's scenario.
fn make_edit_mission(field: &mut Field, study: StudyName) {
    field.id = format!("{MISSION}-{}-{}", study.key(), field.id);

    if let Some(explain) = field.explain.take() {
        let own = move |mission: &Value| {
            derive::study_document(&typed::read(mission, &document::ENVELOPE).ok()?, study, Use::Tab, None).ok()
        };
        field.explained(move |before, after| explain(&own(before)?, &own(after)?));
    }

    let edit = field.edit.clone();
    field.edits(move |scenario: &mut Scenario, value| edit_study(scenario, study, |own| edit(own, value)));
}

/// A study's fields for the values that it shares with the mission, for use in the mission's own form. Each field's
/// path is translated to the mission's key.
pub struct BorrowedFields {
    /// Each field, with the place of the section that it came from.
    fields: Vec<(Place, Field)>,
}

impl BorrowedFields {
    pub fn of(scenario: &Scenario, study: StudyName) -> Self {
        let shared = SharedKeys::of(&scenario.mission, study);
        let mut fields = Vec::new();
        for section in editing_mission(scenario, study) {
            for field in section.fields {
                let path = shared.in_mission(&field.path).unwrap_or_default();
                // The counts of satellites and planes have no path, since they are parts of a Walker code.
                let is_count = field.path.is_empty() && section.place == Place::Main;
                if is_count || !path.is_empty() {
                    fields.push((section.place.clone(), Field { path, ..field }));
                }
            }
        }
        Self { fields }
    }

    /// Removes and returns the fields that pass `is_wanted`.
    pub fn take(&mut self, is_wanted: impl Fn(&Field) -> bool) -> Vec<Field> {
        self.fields.extract_if(.., |(_, field)| is_wanted(field)).map(|(_, field)| field).collect()
    }

    /// Removes and returns the fields of the study's main section that pass `is_wanted`.
    pub fn take_main(&mut self, is_wanted: impl Fn(&Field) -> bool) -> Vec<Field> {
        let taken = self.fields.extract_if(.., |(place, field)| *place == Place::Main && is_wanted(field));
        taken.map(|(_, field)| field).collect()
    }

    /// Removes and returns the fields whose paths are at or within `path`.
    pub fn within(&mut self, path: &str) -> Vec<Field> {
        self.take(|field| document::is_within(&field.path, path))
    }
}

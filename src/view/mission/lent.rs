//! A study's own fields, lent to a mission. Each edits the study's scenario, which the mission then takes back.

use std::sync::Arc;

use serde_json::Value;

use super::{tab::MISSION, typical};
use crate::{
    format::{document, typed},
    study::mission::{
        absorb,
        derive::{self, DISPOSAL_BURN, RANGE_NOISE},
        name::StudyName,
        scenario::Scenario,
        shared,
    },
    view::{
        form::{Field, Section},
        inputs,
    },
};

/// The whole form of one of a mission's studies. Its paths are the study's, as are those of its errors.
pub fn sections(mission: &Scenario, study: StudyName) -> Vec<Section> {
    let scenario = derive::scenario(mission, study);
    let mut sections = scenario.and_then(|scenario| inputs::own_sections(&scenario)).unwrap_or_default();

    for section in &mut sections {
        // Ranging's error sets this.
        section.fields.retain(|field| !(study == StudyName::Determination && field.path.ends_with(RANGE_NOISE)));
        section.fields.retain(|field| field.path != DISPOSAL_BURN);
        for field in &mut section.fields {
            lend(field, study);
        }
    }
    sections
}

fn lend(field: &mut Field, study: StudyName) {
    field.id = format!("{MISSION}-{}-{}", study.key(), field.id);
    field.subject = Some(Arc::new(move |mission: &Value| {
        typed::read(mission, &document::ENVELOPE)
            .and_then(|mission| derive::scenario(&mission, study))
            .unwrap_or_default()
    }));

    let edit = field.edit.clone();
    field.edits(move |mission: &mut Scenario, value| absorb::edit(mission, study, |scenario| edit(scenario, value)));
    if field.path == typical::MASS {
        field.then_from(typical::follow_mass);
    }
}

/// The fields of a study that a mission's own form may take, each at the mission's path.
pub struct Stock {
    /// Each with the id of the section that it came from.
    fields: Vec<(String, Field)>,
}

impl Stock {
    pub fn of(mission: &Scenario, study: StudyName) -> Self {
        let table = shared::table(mission, study);
        let mut fields = Vec::new();
        for section in sections(mission, study) {
            for field in section.fields {
                let path = shared::in_mission(&table, &field.path).unwrap_or_default();
                // The counts of satellites and planes have no path, since they are parts of a code.
                let is_count = field.path.is_empty() && section.id == "main";
                if is_count || !path.is_empty() {
                    fields.push((section.id.clone(), Field { path, ..field }));
                }
            }
        }
        Self { fields }
    }

    /// Takes out the fields that are wanted, given each with the id of its section.
    pub fn take(&mut self, is_wanted: impl Fn(&str, &Field) -> bool) -> Vec<Field> {
        self.fields.extract_if(.., |(section, field)| is_wanted(section, field)).map(|(_, field)| field).collect()
    }

    /// Takes out those at a path, and within it.
    pub fn within(&mut self, path: &str) -> Vec<Field> {
        self.take(|_, field| document::is_within(&field.path, path))
    }
}

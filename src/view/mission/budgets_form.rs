//! The sections of a mission's form that hold its downlink and its power system.

use super::{form::part, study_fields::BorrowedFields, typical};
use crate::{
    mission::scenario::{Kind, Scenario},
    study::name::StudyName,
    view::{common::imaging_time, form::Form},
};

pub fn sections(form: &mut Form, scenario: &Scenario) {
    let mission = &scenario.mission;

    form.section("downlink", "Downlink");
    part(form, "downlink", "Has a downlink", |mission| &mut mission.downlink)
        .help("The radio links that carry the data to the stations. Use the Downlink tab to set the rain at each station or to add links.")
        .then(|scenario| complete(scenario, StudyName::Downlink));
    if mission.downlink.is_some() && mission.power.is_none() && mission.has_payload() {
        imaging_time(form, "imaging_s_orbit");
    }
    if StudyName::Downlink.applies(mission) {
        form.add(BorrowedFields::of(scenario, StudyName::Downlink).within("downlink"));
    }

    form.section("power", "Power");
    part(form, "power", "Has a power system", |mission| &mut mission.power)
        .help("The solar panels, the battery and the loads. Use the Power tab to add or remove panels.")
        .then(|scenario| complete(scenario, StudyName::Power));
    if mission.power.is_some() {
        imaging_time(form, "imaging_s_orbit").help("The payload draws power and generates data during this time.");
        form.add(BorrowedFields::of(scenario, StudyName::Power).within("power"));
    }
}

/// Gives a study that has just been switched on its typical requirements and the typical imaging time. That time goes when
/// nothing uses it any longer.
fn complete(Scenario { kind, mission, .. }: &mut Scenario, study: StudyName) {
    let Some(typical) = typical::values_of(kind.unwrap_or(Kind::Optical), mission) else { return };
    let has_a_user = mission.downlink.is_some() || mission.power.is_some();
    mission.imaging_s_orbit = mission.imaging_s_orbit.or(typical.mission.imaging_s_orbit).filter(|_| has_a_user);

    for metric in study.metrics() {
        if let Some(input) = metric.input.filter(|_| study.can_judge(metric, mission)) {
            mission.limits.set(input, mission.limits.get(input).or(typical.mission.limits.get(input)));
        }
    }
}

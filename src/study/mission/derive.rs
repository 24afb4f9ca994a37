//! A study's scenario, from a mission.

use serde_json::Value;

pub use super::template::middle;
use super::{
    name::StudyName,
    scenario::{Scenario, Setting},
    shared::{self, ORBIT},
    template,
};
use crate::{
    format::{document, error::Checked, number::rounded, typed},
    model::first_satellite::first_orbit,
    study,
};

/// The path of ranging's error within a tracker of determination.
pub const RANGE_NOISE: &str = "noise.range_m";
/// The path of the lifetime's burn in the orbit study. A mission has a lifetime only if it has no propulsion to make one.
pub const DISPOSAL_BURN: &str = "lifetime.disposal_burn_m_s";
/// Ranging's error is passed on to this many digits, so that it is the same number on every machine.
const RANGE_NOISE_DIGITS: usize = 3;

/// The scenario as the study's tab shows it, with its defaults spelt out. Determination's still needs [`feed`].
pub fn scenario(mission: &Scenario, study: StudyName) -> Checked<Value> {
    study::complete(&assembled(mission, study))
}

fn assembled(mission: &Scenario, study: StudyName) -> Value {
    let table = shared::table(mission, study);
    let mut scenario = template::of(mission, study);

    let is_its_own = |setting: &&Setting| setting.study == study && !shared::touches(&table, &setting.key);
    for setting in mission.settings.iter().filter(is_its_own) {
        match &setting.value {
            Value::Null => document::remove(&mut scenario, &setting.key),
            value => document::set(&mut scenario, &setting.key, value.clone()),
        }
    }

    let values = typed::write(mission);
    for shared in &table {
        let value = document::get(&values, &shared.in_mission);
        let is_absent = value.is_null() || shared.in_mission == "stations" && mission.stations.is_empty();
        if !is_absent {
            document::set(&mut scenario, &shared.in_study, value.clone());
        }
    }
    if study != StudyName::Coverage {
        document::set(&mut scenario, ORBIT, typed::write(&first_orbit(&mission.constellation)));
    }

    document::set(&mut scenario, "version", document::VERSION.into());
    document::set(&mut scenario, "study", study.key().into());
    scenario
}

/// The scenario that the verdict runs. It has no limits, so that a changed one recomputes nothing, and none of the
/// study's further analyses.
pub fn for_verdict(mission: &Scenario, study: StudyName) -> Checked<Value> {
    let left_out: &[&str] = match study {
        StudyName::Coverage => {
            &["requirement", "downlink.requirement", "sweep", "search", "lose_one", "list_windows", "list_passes"]
        }
        StudyName::Ranging => &["requirement_m", "simulation", "pass_number"],
        StudyName::Orbit => &["companion", "without", "lifetime.trades", DISPOSAL_BURN],
        StudyName::Determination => &["cases", "focus", "fluxes", "launch_hours", "monte_carlo"],
        StudyName::Agile => &["camera.min_mtf"],
    };

    let mut scenario = assembled(mission, study);
    for path in left_out.iter().chain(&["view"]) {
        document::remove(&mut scenario, path);
    }
    // What the user looks at in the study's tab must not make the verdict run it again.
    if let Some(usual_view) = template::of(mission, study).get("view") {
        scenario["view"] = usual_view.clone();
    }
    study::complete(&scenario)
}

/// Whether a study's scenario takes ranging's error.
pub fn needs_ranging(mission: &Scenario, study: StudyName) -> bool {
    study == StudyName::Determination && StudyName::Ranging.applies(mission)
}

/// Gives each station of a determination scenario ranging's error as its noise. With no pass there is none to measure.
pub fn feed(determination: &mut Value, range_error_m: Option<f64>) {
    let noise = range_error_m.map_or(Value::Null, |metres| typed::number(rounded(metres, RANGE_NOISE_DIGITS)));
    document::edit_list(determination, "tracking", |trackers| {
        for station in trackers.iter_mut().filter(|tracker| tracker["kind"] == "station") {
            document::set(station, RANGE_NOISE, noise.clone());
        }
    });
}

//! An edit of a study's scenario, taken back into its mission.

use serde_json::Value;

use super::{
    derive,
    name::StudyName,
    scenario::{Scenario, Setting},
    shared::{self, ORBIT, Shared},
};
use crate::{
    format::{document, typed},
    model::first_satellite::set_first_orbit,
    study,
};

/// Completes a sentence about the field or the file that asked for such a change.
pub const BEYOND_A_MISSION: &str =
    "would change more than a mission can take. Use the Mission tab, or make this tab a scenario of its own";

/// Edits one study's scenario. What is shared changes in the mission, and the rest becomes the study's own setting.
/// If the mission cannot hold the whole edit, it stays as it was. An error completes a sentence.
pub fn edit<R>(
    mission: &mut Scenario,
    study: StudyName,
    change: impl FnOnce(&mut Value) -> Result<R, String>,
) -> Result<R, String> {
    let before = derive::scenario(mission, study).map_err(|error| error.problem().to_string())?;
    let mut after = before.clone();
    let outcome = change(&mut after)?;
    let after = with_list_of_stations(study::complete(&after).map_err(|error| error.problem().to_string())?);

    *mission = taken(mission, study, &before, &after).ok_or(BEYOND_A_MISSION)?;
    Ok(outcome)
}

/// Ranging has a single station at a key of its own, but a mission's are always a list.
fn with_list_of_stations(mut scenario: Value) -> Value {
    if let Some(station) = scenario.get("station").cloned() {
        document::remove(&mut scenario, "station");
        scenario["stations"] = vec![station].into();
    }
    scenario
}

fn taken(mission: &Scenario, study: StudyName, before: &Value, after: &Value) -> Option<Scenario> {
    let whole = |path: String| path.strip_suffix(".kind").map(String::from).unwrap_or(path);
    let changed: Vec<String> = document::differences(before, after).into_iter().map(whole).collect();
    let mut mission = with_shared(mission, study, after, &changed)?;

    let table = shared::table(&mission, study);
    for path in changed.iter().filter(|path| !shared::touches(&table, path)) {
        mission.settings.retain(|setting| setting.study != study || !document::is_within(&setting.key, path));
        let usual = derive::scenario(&mission, study).unwrap_or_default();
        let value = document::get(after, path);
        if document::get(&usual, path) != value {
            mission.settings.push(Setting { study, key: path.clone(), value: value.clone() });
        }
    }

    let again = derive::scenario(&mission, study).ok()?;
    changed.iter().all(|path| document::get(&again, path) == document::get(after, path)).then_some(mission)
}

/// The mission with a scenario's values at these paths, as far as they are shared.
fn with_shared(mission: &Scenario, study: StudyName, scenario: &Value, paths: &[String]) -> Option<Scenario> {
    let table = shared::table(mission, study);
    let mut values = typed::write(mission);

    for path in paths {
        if let Some(in_mission) = shared::in_mission(&table, path) {
            // A value that only stood in for one of the mission's comes over whole.
            let owner = table.iter().rfind(|shared| document::is_within(path, &shared.in_study))?;
            if document::get(&values, &owner.in_mission).is_null() {
                copy(scenario, owner, &mut values);
            }
            document::set(&mut values, &in_mission, document::get(scenario, path).clone());
        } else {
            for held in table.iter().filter(|shared| document::is_within(&shared.in_study, path)) {
                copy(scenario, held, &mut values);
            }
        }
    }

    let mut mission: Scenario = typed::read(&values, &[]).ok()?;
    if let Some(imaging) = &mut mission.imaging {
        imaging.camera.min_mtf = None;
    }
    if paths.iter().any(|path| document::is_within(path, ORBIT)) {
        set_first_orbit(&mut mission.constellation, typed::read(&scenario[ORBIT], &[]).ok()?);
    }
    Some(mission)
}

/// Copies a value that a study's scenario has to its place in the mission.
fn copy(scenario: &Value, shared: &Shared, mission: &mut Value) {
    let value = document::get(scenario, &shared.in_study);
    if !value.is_null() {
        document::set(mission, &shared.in_mission, value.clone());
    }
}

/// The mission with all that it can share of a scenario that was made apart from it.
pub fn shared_values(mission: &Scenario, study: StudyName, scenario: &Value) -> Option<Scenario> {
    let scenario = &with_list_of_stations(scenario.clone());
    let mut paths: Vec<String> = shared::table(mission, study).into_iter().map(|shared| shared.in_study).collect();
    paths.push(ORBIT.into());

    // Its trackers, and targets that lie along its track, are not the mission's stations and places.
    let is_foreign = |path: &str| path.starts_with("tracking") || path == "mode.targets" && scenario[ORBIT].is_null();
    paths.retain(|path| !document::get(scenario, path).is_null() && !is_foreign(path));
    with_shared(mission, study, scenario, &paths)
}

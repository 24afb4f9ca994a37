//! What the browser keeps: the workspace over a reload, and the recent work for a later visit.

use serde_json::Value;

use super::{Memory, on, study};
use crate::workspace::{
    Direction, Workspace,
    recent::Recent,
    record::kept_studies,
    storage::{Place, Storage},
};

fn recent_altitudes(storage: &Memory) -> Vec<Value> {
    Recent::all(storage).iter().map(|each| each.scenario().unwrap()["altitude_km"].clone()).collect()
}

#[test]
fn a_full_store_loses_the_history_first_and_never_brings_back_an_older_scenario() {
    let storage = Memory::new(2000);
    let mut workspace = on("ranging/paper");
    for km in 500..510 {
        workspace.enter("Altitude", &km.to_string());
    }
    assert!(workspace.save(&storage));
    let loaded = Workspace::load(&storage, 0).unwrap();
    assert_eq!((&loaded.present, loaded.step_name(Direction::Undo)), (&workspace.present, None));

    workspace.visit(study("mission"));
    workspace.visit(study("coverage"));
    workspace.enter("Altitude", "510");
    workspace.pin();
    workspace.visit(study("determination"));
    workspace.open_lesson(crate::view::lesson::Step::firsts("determination")[0]);
    assert!(!workspace.save(&storage) && Workspace::load(&storage, 0).is_none());
}

#[test]
fn edits_that_are_each_taken_back_by_the_browser_keep_one_record() {
    let storage = Memory::new(usize::MAX);
    let mut workspace = on("ranging/paper");
    let start = workspace.bookmark();
    for km in 500..507 {
        workspace.enter("Altitude", &km.to_string());
        assert!(workspace.keep_as_recent(&storage, km.into()));
        assert!(workspace.return_to(start, None));
        workspace.reload();
    }
    assert_eq!(recent_altitudes(&storage), [506]);
}

#[test]
fn two_windows_that_edit_one_piece_of_work_each_keep_theirs() {
    let storage = Memory::new(usize::MAX);
    let mut first = on("ranging/paper");
    first.enter("Altitude", "500");
    first.keep_as_recent(&storage, 1.0);
    let mut second = on("agile/paper");
    second.open_recent(&Recent::all(&storage)[0]).unwrap();

    for (round, [one, other]) in [["510", "610"], ["520", "620"]].into_iter().enumerate() {
        first.enter("Altitude", one);
        first.keep_as_recent(&storage, 10.0 * round as f64 + 2.0);
        second.enter("Altitude", other);
        second.keep_as_recent(&storage, 10.0 * round as f64 + 3.0);
    }
    assert_eq!(recent_altitudes(&storage), [620, 520]);
}

#[test]
fn one_studys_work_never_pushes_out_anothers_or_a_later_versions() {
    let storage = Memory::new(5000);
    storage.set("phase-zero:recent:later", r#"{"version": 2, "study": "ranging", "saved_ms": 0}"#);
    storage.set("phase-zero:recent:damaged", "{");
    let save = |id: u32, study: &str| {
        Recent { id: id.to_string(), study: study.into(), saved_ms: id.into(), link: String::new() }.save(&storage)
    };
    assert!(save(1, "orbit") && (2..=20).all(|id| save(id, "ranging")));
    let ids: Vec<String> = Recent::all(&storage).into_iter().map(|recent| recent.id).collect();
    assert_eq!(ids, ["20", "19", "18", "17", "16", "15", "1"]);
    assert!(storage.get("phase-zero:recent:later").is_some());
}

/// The sample is never edited.
#[test]
fn work_that_version_1_kept_opens_whole() {
    let sample: Value = serde_json::from_str(include_str!("../../../tests/frozen/browser/v1.json")).unwrap();
    let storage = Memory::new(usize::MAX);
    for (key, text) in ["window", "lasting"].iter().flat_map(|store| sample[store].as_object().unwrap()) {
        storage.set(key, text.as_str().unwrap());
    }
    assert_eq!(Place::load(&storage).unwrap().drafts[0].text, "5oo");
    assert_eq!(recent_altitudes(&storage), [900, 510]);
    assert!(kept_studies(&storage).ends_with(&["ranging", "agile"]));

    let mut workspace = Workspace::load(&storage, 0).unwrap();
    workspace.reload();
    assert_eq!(workspace.scenario()["pinned"]["altitude_km"], 685);
    workspace.visit(study("agile"));
    assert_eq!(workspace.scenario()["lesson"]["name"], "agile");
    workspace.leave_lesson();
    assert_eq!(workspace.scenario()["altitude_km"], 510);
}

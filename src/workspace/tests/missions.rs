//! Edits within a mission do what they say, and what is shown is what is used.

use serde_json::{Value, json};

use super::{on, study};
use crate::{
    view::{
        differences,
        labels::may_name_a_key,
        mission::tab,
        tests::{computed, sheet_of},
    },
    workspace::Workspace,
};

const TLE: &str = "1 25544U 98067A   08264.51782528 -.00002182  00000-0 -11606-4 0  2927\n\
                   2 25544  51.6416 247.4627 0006703 130.5360 325.0288 15.72125391563537";

fn pin_rows(workspace: &Workspace) -> Vec<String> {
    let rows = differences::between(&workspace.scenario()["pinned"], workspace.scenario());
    rows.iter().map(|row| format!("{}: {} → {}", row.name, row.was, row.is).replace('\u{a0}', " ")).collect()
}

/// Returns a cubesat mission that is quick to judge, as it has only its lifetime and its disposal.
fn quick_cubesat(changes: Value) -> Value {
    let mut mission = study("mission").named("cubesat");
    let quick =
        json!({"window": null, "sensor": null, "gps": false, "radio": null, "requirements": {"disposal_years": 5}});
    for (key, value) in quick.as_object().unwrap().iter().chain(changes.as_object().unwrap()) {
        mission[key] = value.clone();
    }
    crate::any_study::complete(&mission).unwrap()
}

#[test]
fn a_value_that_is_given_stays_even_if_it_is_the_typical_one() {
    let mut workspace = on("mission/optical");
    workspace.enter("Propellant", "10");
    assert!(!workspace.field("Propellant").1.is_assumed);
    let remark = workspace.enter("Mass", "300");
    assert_eq!(
        remark,
        "These assumed values have changed to suit: Area, Focal length, Aperture, Inertia, Wheel torque, Wheel momentum, Area of cells, \
         Battery, Base load, Load while imaging, Load in contact, Transmitter power and Data rate."
    );
    assert_eq!(workspace.shown("Propellant"), "10 kg");

    workspace.enter("Country", "France");
    workspace.enter("Country", "Italy");
    workspace.enter("Kind", "Radar");
    assert_eq!(workspace.shown("Country"), "Italy (ITA)");
}

#[test]
fn typical_values_fit_the_spacecraft_and_the_place() {
    let mut cubesat = on("mission/cubesat");
    cubesat.enter("Has a camera", "on");
    assert_eq!(cubesat.shown("Focal length"), "1.08 m", "3.6 m, by the cube root of 4 kg over 150 kg");

    let mut radar = on("mission/radar");
    let remark = radar.enter("Country", "Norway");
    assert!(
        remark.starts_with("These assumed values have changed to suit: Inclination, Panels and Stations."),
        "{remark}"
    );
    assert!(!remark.contains("Panel 1"), "{remark}");
    assert!(radar.field("Inclination").1.is_assumed);
    let mut year = radar.value();
    year["years"] = 1.into();
    (year["window"], year["fixes"]) = (Value::Null, false.into());
    let rows = crate::view::tests::sheet_of(&year, Vec::new()).unwrap().compliance;
    assert!(rows.iter().filter(|row| row.study == "power").all(|row| row.meets == Some(true)), "{rows:?}");
    radar.visit(study("coverage"));
    radar.enter("Duration", "5");
    let report: Value = serde_json::from_str(&crate::run(&computed(radar.value()).to_string()).unwrap()).unwrap();
    assert_eq!(report["constellations"][0]["grid"]["never_seen"], 0);
}

#[test]
fn an_assumed_station_moves_with_the_place_but_a_polar_or_a_chosen_one_stays() {
    let station_over = |workspace: &mut Workspace, country: &str| {
        workspace.enter("Country", country);
        workspace.shown("Station")
    };
    let mut relay = on("mission/relay");
    let near_australia = station_over(&mut relay, "Australia");
    let longitude_deg = relay.value()["stations"][0]["lon_deg"].as_f64().unwrap();
    assert!((110.0..155.0).contains(&longitude_deg) && relay.field("Station").1.is_assumed, "{near_australia}");
    assert_eq!(station_over(&mut relay, "Italy"), "Matera");
    relay.enter("Station", "Weilheim");
    assert_eq!(station_over(&mut relay, "Australia"), "Weilheim");

    let mut optical = on("mission/optical");
    assert_eq!(station_over(&mut optical, "Australia"), "Svalbard");
    optical.enter("Kind", "A cubesat");
    assert_eq!(optical.shown("Station"), near_australia);
}

#[test]
fn one_number_asks_for_every_place_to_be_seen_so_often() {
    let mut optical = on("mission/optical");
    assert_eq!(optical.field("See it every").1.shown(), None, "the typical limit is on a mean");
    optical.enter("See it every", "12");
    let wanted = serde_json::json!({"figure": "max_revisit", "scope": "worst_point", "limit_s": 43200});
    assert_eq!(optical.value()["requirements"]["revisit"], wanted);
    assert_eq!(optical.shown("See it every"), "12 h");
}

#[test]
fn a_studys_own_values_take_what_is_assumed_with_them() {
    let own = study("orbit").named("cubesat");
    let taken = tab::with_values_of(&study("mission").named("optical"), &own).unwrap();
    let share = own["spacecraft"]["mass_kg"].as_f64().unwrap() / 150.0;
    assert!((taken["propulsion"]["propellant_kg"].as_f64().unwrap() / (10.0 * share) - 1.0).abs() < 0.005);
    assert_eq!(taken["spacecraft"], own["spacecraft"]);
}

#[test]
fn a_mission_with_no_propulsion_makes_no_burn() {
    let mut workspace = Workspace::new(quick_cubesat(json!({})), 0);
    workspace.enter("Altitude", "400");
    workspace.visit(study("orbit"));
    assert_eq!(
        workspace.try_enter("Make the budget", "on").unwrap_err(),
        "needs propulsion; switch that on in the Mission tab"
    );

    // A released link may have that budget among its settings.
    let mut released = tab::turned_to(workspace.scenario(), "mission").unwrap();
    released["settings"] = json!([{"study": "orbit", "key": "budget", "value": {"isp_s": 220, "drag_make_up": true}}]);
    let sheet = sheet_of(&released, Vec::new()).unwrap();
    assert_eq!((sheet.compliance[0].name.as_str(), sheet.compliance[0].meets), ("Lifetime", Some(false)));
    assert!(
        sheet.warnings.iter().any(|text| text.contains("ignored: that part of the study needs propulsion")),
        "{:?}",
        sheet.warnings
    );
}

#[test]
fn a_disposal_goes_with_the_propulsion_and_comes_back_with_it() {
    let mut workspace = Workspace::new(quick_cubesat(json!({"propulsion": {"propellant_kg": 1, "isp_s": 220}})), 0);
    workspace.visit(study("orbit"));
    workspace.enter("Disposal", "Direct re-entry");
    workspace.visit(study("mission"));
    workspace.enter("Has propulsion", "off");
    let sheet = sheet_of(workspace.scenario(), Vec::new()).unwrap();
    assert!(sheet.compliance.iter().all(|row| row.meets.is_some()), "{:?}", sheet.compliance);

    workspace.enter("Has propulsion", "on");
    workspace.visit(study("orbit"));
    assert_eq!(workspace.shown("Disposal"), "Direct re-entry");
}

#[test]
fn every_tab_of_one_satellite_takes_an_element_set() {
    for preset in ["mission/optical", "mission/cubesat"] {
        for name in ["ranging", "orbit", "determination"] {
            let mut workspace = on(preset);
            workspace.visit(study(name));
            let remark = workspace.enter("Orbit given by", "TLE");
            assert_eq!(
                remark.contains("this one satellite, in place of its previous 4"),
                preset == "mission/optical",
                "{remark}"
            );
            workspace.enter("Element set", TLE);
            assert_eq!(workspace.scenario()["constellation"]["orbit"]["text"], TLE, "{preset}, {name}");
            assert!(workspace.scenario()["start"].as_str().unwrap().starts_with("2008-09-20"));
        }
    }
}

#[test]
fn a_sun_synchronous_mission_shows_the_inclination_that_it_flies() {
    let mut workspace = on("mission/optical");
    workspace.enter("Altitude", "550");
    assert_eq!(workspace.shown("Walker code"), "D:550:97.59:4/2/1");
    assert!(workspace.enter("Walker code", "D:550:53:4/2/1").starts_with("A sun-synchronous orbit sets its own"));
    workspace.enter("Sun-synchronous", "No");
    assert_eq!(workspace.shown("Inclination"), "97.59°");
}

#[test]
fn the_pin_names_each_change_by_its_label_and_no_other() {
    let mut workspace = on("mission/optical");
    workspace.visit(study("determination"));
    let form = workspace.form();
    let (section, interval) =
        crate::view::form::fields(&form).find(|(_, field)| field.path == "tracking[1].interval_s").unwrap();
    workspace.edit(&section.key(interval), 77.into(), 0.0).unwrap();
    workspace.visit(study("mission"));
    workspace.pin();

    workspace.enter("Altitude", "550");
    workspace.enter("Stations", "78.23, 15.39, Svalbard\n-72, 2.5, Troll");
    workspace.visit(study("coverage"));
    workspace.enter("Duration", "20");
    let rows = pin_rows(&workspace);
    assert_eq!(
        [&rows[0], &rows[2]],
        ["Altitude: 600 km → 550 km", "Coverage › Grid and dates: Duration: 30 days → 20 days"]
    );
    assert!(rows.len() == 3 && rows[1].contains("Stations"), "{rows:?}");
}

#[test]
fn no_note_warning_or_table_of_a_bad_mission_shows_a_key_and_each_tab_opens() {
    let setting = |study: &str, key: &str, value: Value| json!([{"study": study, "key": key, "value": value}]);
    let tracked = json!({"knowledge_m": 20, "disposal_years": 5});
    for changes in [
        json!({"settings": setting("orbit", "days_x", json!(1))}),
        json!({"settings": setting("orbit", "forces.gravity.degree", json!(999))}),
        json!({"gps": true, "requirements": tracked, "settings": setting("determination", "tracking[0].interval_s", json!(0))}),
        json!({"gps": true, "settings": setting("determination", "arc_days", json!("long"))}),
        json!({"gps": true, "requirements": tracked, "constellation": {"kind": "walker", "code": "D:150:97:1/1/0"}}),
    ] {
        let mission = quick_cubesat(changes.clone());
        let sheet = sheet_of(&mission, Vec::new()).unwrap();
        let notes: Vec<&String> = sheet.compliance.iter().map(|row| &row.note).chain(&sheet.warnings).collect();
        assert!(notes.iter().any(|text| text.contains("has no result")), "{changes}: {notes:?}");

        let cells = sheet.tables.iter().flat_map(|table| table.rows.iter().flatten());
        for text in notes.into_iter().chain(cells) {
            assert!(!may_name_a_key(text), "{changes}: {text}");
        }
        for name in ["orbit", "determination"] {
            let Ok(in_tab) = tab::turned_to(&mission, name) else { continue };
            assert_eq!(computed(in_tab)["study"], name, "{changes}");
        }
    }
}

#[test]
fn a_refused_case_is_left_out_and_the_others_keep_their_figures() {
    let mut workspace = on("determination/gps");
    let alone = sheet_of(workspace.scenario(), vec!["/total".into()]).unwrap().quotes;
    workspace.enter("Compare with a copy", "");
    workspace.enter("Tracking arc", "999");

    let error = sheet_of(workspace.scenario(), Vec::new()).unwrap_err();
    let (rest, name) = crate::view::inputs::without_case(workspace.scenario(), error.path()).unwrap();
    assert_eq!((name.as_str(), sheet_of(&rest, vec!["/total".into()]).unwrap().quotes), ("Case 2", alone));
    assert_eq!(crate::view::inputs::without_case(&rest, "arc_days"), None);
}

#[test]
fn a_students_answer_does_not_depend_on_what_was_tried_before_it() {
    use crate::{
        format::task::{Goal, Task},
        view::homework,
    };

    let mut student = on("mission/optical");
    let goal = Goal { metric: "unmet".into(), at_least: false, limit: 0.0 };
    let handout = homework::handed_out(&student.value(), "How many?".into(), vec![student.field("Satellites").0], goal);
    student.open("Open the task", handout.unwrap(), crate::workspace::Author::Other);
    let task = Task::of(&student.value()).unwrap();

    student.enter("Satellites", "5");
    assert_eq!(student.shown("Planes"), "1");
    student.enter("Satellites", "6");
    assert_eq!(student.shown("Planes"), "2");
    assert_eq!(homework::forbidden_changes(&task, &student.value()), [""; 0]);

    student.enter("Mass", "80");
    student.enter("Satellites", "8");
    assert_eq!(student.shown("Mass"), "80 kg", "a change that is not allowed is reported, and not undone");
}

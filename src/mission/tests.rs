//! The verdict against the studies run alone, the window against single runs, and edits that go both ways.

mod budgets;
mod explore;
mod payload;
mod whole_life;

use std::collections::HashSet;

use serde_json::{Value, json};

use super::{
    MissionAnalysis,
    derive::{self, Use},
    edit::{BEYOND_A_MISSION, edit_study, keep_options},
    scenario::Scenario,
};
use crate::{
    format::{document, typed},
    model::station::Station,
    study::{
        Study,
        name::{StudyName, with_part},
        part::MissionPart,
    },
};

fn preset(json: &str, changes: Value) -> Value {
    let mut mission: Value = serde_json::from_str(json).unwrap();
    mission["window"] = Value::Null;
    mission["fixes"] = false.into();
    for (path, value) in changes.as_object().unwrap() {
        document::set(&mut mission, path, value.clone());
    }
    mission
}

fn optical(changes: Value) -> Value {
    preset(include_str!("../../presets/mission/optical.json"), changes)
}

/// Without GPS, its links and its power system it runs only coverage and the lifetime, which are quick.
fn cubesat(changes: Value) -> Value {
    let mut mission = preset(
        include_str!("../../presets/mission/cubesat.json"),
        json!({"gps": false, "radio": null, "downlink": null, "power": null}),
    );
    mission["requirements"] = json!({"disposal_years": 5});
    preset(&mission.to_string(), changes)
}

fn run(scenario: &Value) -> Value {
    serde_json::from_str(&crate::run(&scenario.to_string()).unwrap()).unwrap()
}

fn row<'a>(report: &'a Value, name: &str) -> &'a Value {
    report["requirements"].as_array().unwrap().iter().find(|row| row["name"] == name).unwrap()
}

fn typed(mission: &Value) -> Scenario {
    typed::read(mission, &document::ENVELOPE).unwrap()
}

#[test]
fn each_studys_scenario_run_alone_gives_its_report_and_the_missions_figures() {
    // A mission of one month has no later case that could be worse than its start.
    let report = run(&optical(json!({"years": 0.08})));
    let studies = report["studies"].as_object().unwrap();
    assert_eq!(studies.len(), 8);
    for (name, study) in studies {
        assert!(run(&study["scenario"]) == study["report"], "{name}");
    }

    let of = |study: &str, pointer: &str| studies[study]["report"].pointer(pointer).unwrap();
    let best_pll = of("ranging", "/best_loop");
    for (name, figure) in [
        ("revisit", of("coverage", "/constellations/0/worst_point/mean_revisit_s")),
        ("latency", of("coverage", "/constellations/0/worst_point/mean_latency_s")),
        ("contact", of("ranging", "/contacts/network/contact_s_day")),
        ("range_error", of("ranging", &format!("/loops/{best_pll}/max_error_m"))),
        ("knowledge", of("determination", "/total/position_m/arc_rms")),
        ("prediction", of("determination", "/total/position_m/prediction_max")),
        ("propellant", of("orbit", "/budget/propellant_kg")),
    ] {
        assert_eq!(&row(&report, name)["value"], figure, "{name}");
    }

    let passes = of("agile", "/passes").as_array().unwrap();
    let images = passes.iter().flat_map(|pass| pass["images"].as_array().unwrap());
    let worst_planned = images.map(|image| image["gsd_m"].as_f64().unwrap()).fold(0.0, f64::max);
    let excess = row(&report, "gsd")["value"].as_f64().unwrap() / worst_planned;
    assert!((1.0..1.1).contains(&excess), "the closed form must bound the planner's images closely: {excess}");

    let noise = studies["determination"]["scenario"]["tracking"][0]["noise"]["range_m"].as_f64().unwrap();
    assert!((noise / row(&report, "range_error")["value"].as_f64().unwrap() - 1.0).abs() < 0.005, "{noise}");
    assert_eq!(report["meets"], true);
}

#[test]
fn the_windows_edges_agree_with_single_runs_on_either_side() {
    let report = run(&cubesat(json!({"window": {"from": 400, "to": 520, "count": 7}})));
    let runs = report["window"]["altitudes_km"].as_array().unwrap();
    assert_eq!(runs.len(), 1);
    let [low, high] = [0, 1].map(|end| runs[0][end].as_f64().unwrap());

    for (altitude_km, missed) in
        [(low - 1.0, Some("lifetime")), (low, None), (high, None), (high + 1.0, Some("disposal"))]
    {
        let single = run(&cubesat(json!({"constellation.code": format!("D:{altitude_km}:97:1/1/0")})));
        assert_eq!(single["meets"], missed.is_none(), "{altitude_km} km");
        assert!(missed.is_none_or(|name| row(&single, name)["meets"] == false), "{altitude_km} km");
    }

    let design = &report["window"]["designs"][3];
    let single = run(&cubesat(json!({"constellation.code": format!("D:{}:97:1/1/0", design["altitude_km"])})));
    assert_eq!(design["requirements"], single["requirements"]);
}

#[test]
fn with_no_window_each_of_two_requirements_opens_one_by_giving_as_far_as_is_said() {
    let changes = json!({"window": {"from": 400, "to": 520, "count": 3}, "requirements.disposal_years": 0.5});
    let report = run(&cubesat(changes.clone()));
    assert_eq!(report["window"]["altitudes_km"], json!([]));

    let conflict = report["window"]["conflict"].as_array().unwrap();
    assert_eq!(conflict.len(), 2);
    for concession in conflict {
        let limit = concession["limit"].as_f64().unwrap();
        let mut eased = cubesat(changes.clone());
        match concession["name"].as_str().unwrap() {
            "lifetime" => eased["years"] = (limit - 1e-6).into(),
            _ => eased["requirements"]["disposal_years"] = (limit + 1e-6).into(),
        }
        let runs = run(&eased)["window"]["altitudes_km"].clone();
        assert_eq!(runs.as_array().unwrap().len(), 1, "{concession}");
        assert!(runs[0].as_array().unwrap().contains(&concession["altitude_km"]), "{runs} for {concession}");
    }
}

#[test]
fn the_map_names_the_requirement_that_binds() {
    let map = json!({"inclination_deg": {"from": 10, "to": 60, "count": 2}, "altitude_km": {"from": 380, "to": 460, "count": 2}});
    let revisit = json!({"figure": "mean_revisit", "scope": "area", "limit_s": 2e6});
    let report =
        run(&cubesat(json!({"map": map, "requirements.revisit": revisit, "sensor.min_sun_elevation_deg": null})));

    let cells = report["map"].as_array().unwrap();
    let verdicts: Vec<_> =
        cells.iter().map(|cell| (cell["binding"].as_str().unwrap(), cell["meets"] == true)).collect();
    // At 10° it never sees Germany.
    assert_eq!(verdicts[..3], [("revisit", false), ("lifetime", false), ("revisit", false)]);
    assert!(verdicts[3].1);
}

#[test]
fn a_study_that_fails_or_lacks_a_part_says_so_in_its_row_and_the_others_stand() {
    let settings = json!([{"study": "coverage", "key": "days", "value": -1}]);
    let requirements = json!({"revisit": {"limit_s": 1e6}, "gsd_m": 1, "disposal_years": 5});
    let report = run(&cubesat(json!({"settings": settings, "requirements": requirements})));

    assert_eq!(
        row(&report, "revisit")["note"],
        "settings[0] sets Coverage's days, which is -1, but must be from 0.01 to 3660."
    );
    assert_eq!(row(&report, "gsd")["note"], "This requirement needs a camera, and targets or an area.");
    assert_eq!(row(&report, "disposal")["meets"], true);
    assert_eq!([&row(&report, "revisit")["meets"], &report["meets"]], [&Value::Null; 2]);
}

#[test]
fn an_edit_changes_only_the_jobs_that_it_touches() {
    let jobs = |changes: Value| {
        let mut mission = optical(changes);
        mission["years"] = json!(0.08);
        mission["window"] = json!({"from": 400, "to": 500, "count": 2});
        let plan = MissionAnalysis::open(&mission).unwrap().plan();
        plan.jobs.iter().map(|job| postcard::to_allocvec(job).unwrap()).collect::<Vec<_>>()
    };
    let before = jobs(json!({}));
    let changed = |changes: Value| jobs(changes).iter().filter(|job| !before.contains(job)).count();

    let limits = json!({"requirements.revisit.limit_s": 1, "requirements.mtf": 0.5, "propulsion.propellant_kg": 3});
    assert_eq!(changed(limits), 0);
    let lower = optical(json!({"years": 0.08, "constellation.code": "D:555:97.8:4/2/1"}));
    let own_design = MissionAnalysis::open(&lower).unwrap().plan().jobs.len();
    assert_eq!(changed(json!({"constellation.code": "D:555:97.8:4/2/1"})), own_design, "the window must stay");
    assert_eq!(
        changed(json!({"imaging.max_torque_nm": 0.2})),
        12,
        "agile imaging and the payload that takes its smear, each of four satellites and two altitudes"
    );
}

fn edit(mission: &mut Scenario, study: StudyName, path: &str, value: Value) -> Result<(), String> {
    edit_study(mission, study, |scenario| {
        document::set(scenario, path, value);
        Ok(())
    })
}

fn value_in(mission: &Scenario, study: StudyName, path: &str) -> Value {
    document::get(&derive::study_document(mission, study, Use::Tab, None).unwrap(), path).clone()
}

#[test]
fn a_shared_value_changes_in_every_study_and_a_setting_stays_with_its_own() {
    let mut mission = typed(&optical(json!({})));
    edit(&mut mission, StudyName::Ranging, "orbit.altitude_km", json!(555)).unwrap();
    edit(&mut mission, StudyName::Determination, "spacecraft.mass_kg", json!(180)).unwrap();
    edit(&mut mission, StudyName::Determination, "tracking[0].lat_deg", json!(70)).unwrap();
    edit(&mut mission, StudyName::Agile, "max_off_nadir_deg", json!(40)).unwrap();
    edit(&mut mission, StudyName::Agile, "camera.min_mtf", json!(0.8)).unwrap();
    assert_eq!(mission.settings, []);
    assert_eq!(typed::write(&mission)["requirements"]["mtf"], 0.8);
    assert_eq!(value_in(&mission, StudyName::Coverage, "constellations[0].code"), "D:555:97.8:4/2/1");
    assert_eq!(value_in(&mission, StudyName::Orbit, "spacecraft.mass_kg"), 180);
    assert_eq!(value_in(&mission, StudyName::Coverage, "downlink.stations[0].lat_deg"), 70);
    assert_eq!(value_in(&mission, StudyName::Coverage, "sensor.max_off_nadir_deg"), 40);

    let shared = mission.clone();
    edit(&mut mission, StudyName::Orbit, "forces.moon", json!(false)).unwrap();
    edit(&mut mission, StudyName::Orbit, "forces.drag", Value::Null).unwrap();
    assert_eq!(value_in(&mission, StudyName::Orbit, "forces.drag"), Value::Null);
    assert_eq!(value_in(&mission, StudyName::Determination, "forces.moon"), true);

    edit(&mut mission, StudyName::Orbit, "forces", value_in(&shared, StudyName::Orbit, "forces")).unwrap();
    assert_eq!(mission, shared, "a setting that is back at its usual value is not kept");
}

#[test]
fn an_edit_that_a_mission_cannot_hold_is_refused_and_changes_nothing() {
    let before = typed(&optical(json!({})));
    for (study, path, value) in [
        (StudyName::Coverage, "downlink", Value::Null),
        (StudyName::Ranging, "orbit.raan_deg", json!(30)),
        (StudyName::Agile, "mode", json!({"kind": "strip", "length_km": 100})),
    ] {
        let mut mission = before.clone();
        assert_eq!(edit(&mut mission, study, path, value), Err(BEYOND_A_MISSION.into()), "{path}");
        assert_eq!(mission, before);
    }
}

#[test]
fn bad_input_is_refused_at_the_missions_own_key() {
    for (path, value) in [
        ("propulsion.propellant_kg", json!(200)),
        ("area.code", json!("Atlantis")),
        ("requirements.gsd_m", json!(0)),
        ("imaging.camera.min_mtf", json!(0.9)),
        ("constellation.code", json!("D:600:97:4/0/0")),
    ] {
        assert_eq!(MissionAnalysis::open(&optical(json!({path: value}))).err().unwrap().path(), path);
    }
}

#[test]
fn imaging_uses_the_fleet_where_the_first_satellites_track_never_passes_the_targets() {
    // At 561 km the track repeats each day, and the first satellite's runs between the targets.
    let run_with = |pattern: &str| {
        run(&optical(json!({
            "constellation.code": format!("D:561:97.6:{pattern}"), "area.code": "BRA", "area.spacing_km": 400, "years": 0.08,
            "gps": false, "radio": null, "propulsion": null, "spacecraft": null, "requirements": {"targets_in_a_pass": 1},
        })))
    };

    let alone = run_with("1/1/0");
    assert!(alone["meets"].is_null(), "{}", alone["requirements"]);
    assert!(row(&alone, "slews")["note"].as_str().unwrap().contains("No target is in reach"));
    assert_eq!(run_with("6/2/1")["meets"], true);
}

#[test]
fn a_limit_that_a_month_cannot_show_to_be_missed_is_not_judged() {
    let meets = |limit_days: f64| {
        let revisit = json!({"figure": "mean_revisit", "scope": "worst_point", "limit_s": 86_400.0 * limit_days});
        let changes = json!({"sensor.max_off_nadir_deg": 0.5, "years": 0.08, "requirements": {"revisit": revisit}});
        run(&cubesat(changes))["meets"].clone()
    };
    assert_eq!([meets(10.0), meets(100.0)], [json!(false), Value::Null]);
}

#[test]
fn an_orbit_that_dips_under_2000_km_pays_for_its_disposal() {
    let orbit = json!({"kind": "mean", "altitude_km": 2050, "inclination_deg": 60, "eccentricity": 0.019});
    let propulsion = json!({"propellant_kg": 1, "isp_s": 220});
    let report =
        run(&cubesat(json!({"constellation": {"kind": "satellite", "orbit": orbit}, "propulsion": propulsion})));

    // Lowering the perigee from 1,890 km to about 300 km takes 375 m/s, which is 16 % of the mass.
    let disposal = row(&report, "disposal_burn");
    assert!((disposal["value"].as_f64().unwrap() / 4.0 - 0.16).abs() < 0.015, "{disposal}");
}

#[test]
fn the_graveyard_takes_the_mass_with_empty_tanks() {
    let changes = json!({"years": 0.1, "radio": null, "sensor": null});
    let report = run(&preset(include_str!("../../presets/mission/relay.json"), changes));
    let height_km = report["studies"]["orbit"]["report"]["budget"]["disposal_perigee_km"].as_f64().unwrap();
    assert!((height_km - (235.0 + 1000.0 * 1.3 * 80.0 / (3000.0 - 900.0))).abs() < 1e-9, "{height_km}");
}

#[test]
fn a_reentry_within_the_tracking_arc_is_not_blamed_on_the_number_of_days() {
    let note = |propulsion: Value| {
        let requirements = json!({"knowledge_m": 20});
        let changes = json!({"constellation.code": "D:150:97:1/1/0", "gps": true, "propulsion": propulsion, "requirements": requirements});
        row(&run(&cubesat(changes)), "knowledge")["note"].as_str().unwrap().to_string()
    };

    let held = note(json!({"propellant_kg": 1, "isp_s": 220}));
    assert!(held.contains("leaves out the thrust that holds the orbit") && !held.contains("days"), "{held}");
    let decaying = note(Value::Null);
    assert!(decaying.starts_with("constellation re-enters after") && !decaying.contains("days"), "{decaying}");
}

#[test]
fn a_mission_asks_for_no_more_than_its_mass_and_empty_tanks_meet_no_disposal() {
    let rows = |altitude_km: u32| {
        let code = format!("D:{altitude_km}:97:1/1/0");
        let report =
            run(&cubesat(json!({"constellation.code": code, "propulsion": {"propellant_kg": 0.1, "isp_s": 220}})));
        ["propellant", "disposal_burn"].map(|name| row(&report, name).clone())
    };

    let [propellant, disposal] = rows(200);
    assert!(propellant["value"].is_null() && propellant["meets"] == false, "{propellant}");
    assert!(disposal["meets"].is_null() && disposal["value"].is_null(), "{disposal}");

    // At this altitude the mass would suffice, but the tanks do not.
    let [propellant, disposal] = rows(330);
    assert!(propellant["value"].as_f64().is_some_and(|kg| (0.1..4.0).contains(&kg)), "{propellant}");
    assert!(disposal["meets"].is_null(), "{disposal}");

    assert_eq!(rows(460).map(|row| row["meets"] == true), [true; 2]);
}

#[test]
fn a_mean_revisit_comes_with_its_response_time_and_bunching_is_warned_of_only_where_it_is_required() {
    let run_with = |figure: &str| {
        let requirements = json!({"revisit": {"figure": figure, "scope": "grid", "limit_s": 86_400}});
        let changes = json!({"constellation.code": "D:600:47:4/1/0", "constellation.orbit": {}, "requirements": requirements, "years": 0.08,
            "sensor": {"kind": "elevation", "min_elevation_deg": 20}, "area": {"kind": "country", "code": "KOR", "spacing_km": 150}});
        run(&cubesat(changes))
    };
    let bunching_warnings = |report: &Value| report["warnings"].to_string().matches("are bunched").count();

    let by_mean = run_with("mean_revisit");
    let grid = &by_mean["studies"]["coverage"]["report"]["constellations"][0]["grid"];
    assert!(grid["mean_response_s"].is_number());
    assert_eq!(row(&by_mean, "revisit")["mean_response_s"], grid["mean_response_s"]);
    assert_eq!(bunching_warnings(&by_mean), 1, "{}", by_mean["warnings"]);
    assert_eq!(bunching_warnings(&run_with("max_revisit")), 0);
}

#[test]
fn a_trackers_options_stay_with_it_when_the_trackers_change() {
    let mut before = typed(&optical(json!({})));
    let gps = before.mission.stations.len();
    edit(&mut before, StudyName::Determination, &format!("tracking[{gps}].interval_s"), json!(77)).unwrap();
    let intervals = |mission: &Scenario| -> Vec<bool> {
        let trackers = value_in(mission, StudyName::Determination, "tracking");
        trackers.as_array().unwrap().iter().map(|tracker| tracker["interval_s"] == 77).collect()
    };

    let mut after = before.clone();
    let added = Station { name: Some("Troll".into()), lat_deg: -72.0, ..after.mission.stations[0].clone() };
    after.mission.stations.push(added);
    keep_options(&before, &mut after);
    assert_eq!(intervals(&after), [vec![false; gps + 1], vec![true]].concat());

    let mut without_gps = before.clone();
    without_gps.mission.gps = false;
    keep_options(&before, &mut without_gps);
    assert_eq!(intervals(&without_gps), vec![false; gps]);
}

#[test]
fn every_shared_key_names_the_same_value_in_the_mission_and_in_the_study() {
    let mut checked = 0;
    for mission in [optical(json!({})), preset(include_str!("../../presets/mission/relay.json"), json!({}))] {
        let scenario = typed(&mission);
        let whole = typed::write(&scenario);
        for study in StudyName::applying(&scenario.mission) {
            let keys = with_part!(study, S => S::shared_keys(&scenario.mission));
            for shared in keys.iter().filter(|shared| shared.has_same_keys) {
                let in_mission = document::get(&whole, &shared.in_mission);
                let in_study = value_in(&scenario, study, &shared.in_study);
                // A study may add keys of its own to a shared object, and has a stand-in for a value that is left out.
                let is_own = |path: &String| document::get(in_mission, path).is_null();
                let differences = document::differences(in_mission, &in_study);
                assert!(differences.iter().all(is_own), "{study:?}, {}: {differences:?}", shared.in_study);
                checked += 1;
            }
        }
    }
    assert!(checked > 40, "{checked}");
}

#[test]
fn no_two_metrics_share_a_key_or_a_column_and_the_manual_lists_each() {
    let metrics = StudyName::all_metrics();
    let keys: HashSet<_> = metrics.iter().map(|(_, metric)| metric.key).collect();
    let columns: HashSet<_> = metrics.iter().map(|(_, metric)| metric.column()).collect();
    assert_eq!([keys.len(), columns.len()], [metrics.len(); 2]);

    let manual = include_str!("../../docs/mission.md");
    for key in keys {
        assert!(manual.contains(&format!("\n| `{key}` |")), "docs/mission.md needs a row for the metric {key}");
    }
}

#[test]
fn the_map_and_coverages_sweep_move_every_shell_alike() {
    let steps = |value: f64| json!({"from": value, "to": value + 20.0, "count": 2});
    let grid = json!({"inclination_deg": steps(60.0), "altitude_km": steps(700.0)});
    let with_code = |code: &str, map: &Value| {
        let revisit = json!({"figure": "mean_revisit", "scope": "grid", "limit_s": 86_400});
        run(&cubesat(json!({
            "constellation": {"kind": "walker", "code": code}, "spacecraft": null, "stations": [], "map": map, "years": 0.08,
            "sensor": {"kind": "elevation", "min_elevation_deg": 20}, "area.spacing_km": 300,
            "requirements": {"revisit": revisit},
        })))
    };

    let mapped = with_code("D:500:50:2/2/1+D:900:80:3/1/0", &grid);
    let in_map = &mapped["map"][0]["requirements"][0]["value"];
    assert_eq!(in_map, &row(&with_code("D:700:60:2/2/1+D:700:60:3/1/0", &Value::Null), "revisit")["value"]);
    assert!(mapped["warnings"].to_string().contains("put them all at the same altitude"), "{}", mapped["warnings"]);

    let mut coverage = mapped["studies"]["coverage"]["scenario"].clone();
    coverage["sweep"] = grid;
    let in_sweep = run(&coverage)["sweep"]["cells"][0]["grid"]["mean_revisit_s"].as_f64().unwrap();
    assert!((in_sweep / in_map.as_f64().unwrap() - 1.0).abs() < 1e-9, "{in_sweep} against {in_map}");
}

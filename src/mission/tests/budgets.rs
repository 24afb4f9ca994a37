//! The rows of the downlink and of the power system, against those studies run alone.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;
use serde_json::{Value, json};

use super::{preset, row, run};
use crate::format::document;

/// Returns a preset with only the parts that its two budgets need, and only their requirements.
fn budgets_of(json: &str, changes: Value) -> Value {
    let mut mission = preset(json, json!({"gps": false, "settings": [], "years": 1}));
    for part in ["spacecraft", "propulsion", "radio", "area"] {
        document::remove(&mut mission, part);
    }
    mission["requirements"] = json!({"link_margin_db": 3, "area_km2_day": 1, "memory_bytes": 1e12, "power_margin": 0.1, "depth_of_discharge": 0.3});
    for (path, value) in changes.as_object().unwrap() {
        document::set(&mut mission, path, value.clone());
    }
    mission
}

fn radar(changes: Value) -> Value {
    budgets_of(include_str!("../../../presets/mission/radar.json"), changes)
}

fn value(report: &Value, name: &str) -> f64 {
    row(report, name)["value"].as_f64().unwrap()
}

fn is_warned(report: &Value, words: &str) -> bool {
    report["warnings"].as_array().unwrap().iter().any(|warning| warning["text"].as_str().unwrap().contains(words))
}

#[test]
fn a_window_that_power_closes_is_opened_by_a_dawn_dusk_orbit() {
    let at = |local_time_h: f64| {
        run(&radar(json!({
            "constellation": {"kind": "walker", "code": "D:700:98.2:1/1/0", "orbit": {"local_time_h": local_time_h, "node": "ascending"}},
            "power.panels": [{"area_m2": 5, "normal": [0, -1, 0]}, {"area_m2": 1.5, "axis": [0, 1, 0]}],
            "window": {"from": 600, "to": 800, "count": 3}, "imaging_s_orbit": 90,
        })))
    };
    let [late_evening, dusk] = [22.5, 18.0].map(at);

    assert_eq!(late_evening["window"]["altitudes_km"], json!([]));
    for design in late_evening["window"]["designs"].as_array().unwrap() {
        let mut missed = design["requirements"].as_array().unwrap().iter().filter(|row| row["meets"] != true);
        assert!(row(design, "power_margin")["meets"] == false && missed.all(|row| row["study"] == "power"));
    }
    assert_eq!((&dusk["meets"], &dusk["window"]["altitudes_km"]), (&json!(true), &json!([[600.0, 800.0]])));
}

#[test]
fn one_imaging_time_drives_the_data_and_the_power() {
    let [short, long, too_long] =
        [60, 120, 600].map(|seconds| run(&radar(json!({"imaging_s_orbit": seconds, "years": 0.08}))));
    assert!((value(&long, "imaged_area") / value(&short, "imaged_area") - 2.0).abs() < 1e-6);
    assert!(
        value(&long, "memory") > 1.9 * value(&short, "memory")
            && value(&long, "power_margin") < value(&short, "power_margin")
    );

    let of = |study: &str, pointer: &str| long["studies"][study].pointer(pointer).unwrap().clone();
    assert_eq!(
        of("downlink", "/scenario/imaging/data_rate_bps").as_f64(),
        of("payload", "/report/worst/data_rate_bps").as_f64()
    );
    assert_eq!([&row(&too_long, "memory")["meets"], &row(&too_long, "memory")["value"]], [&json!(false), &Value::Null]);
}

/// A camera's line rate is the ground speed over the GSD, so its data rate grows as its orbit decays.
#[test]
fn a_decaying_camera_makes_its_most_data_in_its_last_months() {
    let mission = budgets_of(
        include_str!("../../../presets/mission/optical.json"),
        json!({
            "constellation.code": "D:430:97.2:1/1/0", "constellation.orbit.local_time_spread_h": null, "imaging_s_orbit": 60, "years": 2,
            "spacecraft": {"mass_kg": 150, "area_m2": 1.2, "cr": 1.3, "cd": 2.2},
        }),
    );
    let report = run(&mission);
    let first = &report["studies"]["downlink"]["scenario"]["imaging"];
    let worst = &row(&report, "imaged_area")["worst_case"]["scenario"];
    let lowering = worst["orbit"]["altitude_km"].as_f64().unwrap() / 430.0;

    let ratio = |key: &str| worst["imaging"][key].as_f64().unwrap() / first[key].as_f64().unwrap();
    assert!(lowering < 0.9 && (ratio("swath_km") / lowering - 1.0).abs() < 0.03, "{worst}");
    assert!((ratio("data_rate_bps") * lowering - 1.0).abs() < 0.05, "{worst}");
}

#[test]
fn no_satellite_run_alone_for_the_whole_life_has_less_power_than_the_row() {
    let mut random = Pcg32::seed_from_u64(1);
    for _ in 0..5 {
        let altitude_km = random.random_range(500..900);
        let inclination_deg = random.random_range(30..100);
        let planes = random.random_range(2..5);
        let code = format!("D:{altitude_km}:{inclination_deg}:{planes}/{planes}/0");
        let panels = json!([{"area_m2": 12, "axis": [0, 1, 0]}, {"area_m2": 7, "normal": [0, 1, 0]}, {"area_m2": 7, "normal": [0, -1, 0]}]);
        let report = run(&radar(json!({
            "constellation": {"kind": "walker", "code": code}, "power.panels": panels, "years": 1.5, "downlink": null, "payload": null,
            "requirements": {"power_margin": 0.1, "depth_of_discharge": 0.3},
        })));

        let mut alone = report["studies"]["power"]["scenario"].clone();
        alone["days"] = json!(1.5 * 365.25);
        let reports = (0..planes).map(|plane| {
            alone["orbit"]["raan_deg"] = json!(360.0 * f64::from(plane) / f64::from(planes));
            run(&alone)
        });
        let (margins, depths): (Vec<f64>, Vec<f64>) = reports
            .map(|each| (each["margin"].as_f64().unwrap(), each["max_depth_of_discharge"].as_f64().unwrap()))
            .unzip();

        // A month's days begin at other midnights than the whole life's do, which moves a figure a little.
        assert!(
            (margins.into_iter().fold(f64::MAX, f64::min) - value(&report, "power_margin")).abs() < 0.005,
            "{code}"
        );
        assert!(
            (depths.into_iter().fold(0.0, f64::max) - value(&report, "depth_of_discharge")).abs() < 0.003,
            "{code}"
        );
    }
}

/// The satellites of an inclined geosynchronous plane each keep to their own longitudes.
#[test]
fn each_satellite_of_a_repeating_track_is_judged() {
    let report = run(&radar(json!({
        "constellation": {"kind": "walker", "code": "D:35786:55:4/1/0"}, "payload": null, "years": 0.2,
        "downlink.link.data_rate_bps": 100_000, "stations[0].min_elevation_deg": 30,
        "radio": {"carrier_mhz": 2255.1, "major_tone_hz": 100_000, "link": {"kind": "tone", "sn0_db_hz": 50}},
        "requirements": {"link_margin_db": 3, "contact_s_day": 600},
    })));
    for name in ["link_margin", "contact"] {
        assert_eq!(row(&report, name)["meets"], false, "{name}");
    }
    let worst = &row(&report, "link_margin")["worst_case"]["scenario"];
    assert_eq!(run(worst)["passes"], json!([]));
}

#[test]
fn a_battery_or_a_memory_that_carries_a_shortfall_into_the_next_month_is_not_said_to_meet() {
    let sinking = run(&radar(json!({"power.load_w": 2200, "power.battery.capacity_wh": 5e6, "years": 0.2})));
    assert!(value(&sinking, "depth_of_discharge") < 0.3 && row(&sinking, "depth_of_discharge")["meets"].is_null());

    // This satellite drifts round the Earth once in a month, and is out of its station's sight for two weeks of that.
    let drifting = run(&radar(json!({
        "constellation": {"kind": "walker", "code": "D:34860:0:1/1/0"}, "payload": null, "years": 0.5, "power": null,
        "downlink.link.data_rate_bps": 1e6, "requirements": {"data_bytes_day": 1e9, "memory_bytes": 1e12},
    })));
    assert_eq!((value(&drifting, "data"), &row(&drifting, "memory")["meets"]), (0.0, &Value::Null));
}

#[test]
fn the_memory_and_the_data_of_the_verdict_are_those_of_the_whole_life_run_alone() {
    let report = run(&radar(json!({
        "constellation": {"kind": "walker", "code": "D:1200:40:1/1/0", "orbit": {"eccentricity": 0.1}}, "payload": null, "power": null,
        "downlink.link.data_rate_bps": 1e8, "downlink.source_bps": 1.5e6, "requirements": {"data_bytes_day": 1, "memory_bytes": 1e12},
    })));
    let mut alone = report["studies"]["downlink"]["scenario"].clone();
    alone["days"] = json!(365);
    let alone = run(&alone);
    for (name, key) in [("memory", "needed_memory_bytes"), ("data", "worst_week_bytes_day")] {
        assert!((value(&report, name) / alone[key].as_f64().unwrap() - 1.0).abs() < 0.01, "{name}");
    }
}

#[test]
fn a_link_that_no_station_hears_misses_the_margin() {
    let report = run(&radar(json!({
        "years": 0.02, "stations": [{"lat_deg": 36, "lon_deg": 127}, {"name": "Pole", "lat_deg": 90, "lon_deg": 0}],
        "downlink.other_links": [{"frequency_mhz": 2250, "eirp_dbw": 0, "gt_db_k": 10, "data_rate_bps": 1000, "required_ebn0_db": 4, "received_by": ["Pole"]}],
    })));
    assert_eq!(row(&report, "link_margin")["note"], "No station that receives the S-band link has a pass.");
}

#[test]
fn a_fleet_of_too_many_planes_is_not_said_to_have_enough_power() {
    let constellation = json!({"kind": "walker", "code": "D:720:46:20/20/1"});
    let report = run(&radar(json!({"constellation": constellation, "years": 0.08})));
    assert_eq!(
        [&row(&report, "power_margin")["meets"], &row(&report, "link_margin")["meets"]],
        [&Value::Null, &json!(true)]
    );
    assert!(row(&report, "power_margin")["note"].as_str().unwrap().contains("of 20 different orbits"));
}

#[test]
fn parts_that_disagree_and_satellites_that_compete_are_warned_of() {
    let with_area = |area_m2: f64| json!({"mass_kg": 1400, "area_m2": area_m2, "cr": 1.3, "cd": 2.2});
    let train = json!({"kind": "increments", "altitude_km": 720, "inclination_deg": 46.5, "satellites": 2, "raan_step_deg": 0, "phase_step_deg": 0.01});
    let usual = run(&radar(json!({"years": 0.02, "spacecraft": with_area(10.0)})));

    for (mut changes, words) in [
        (json!({"spacecraft": with_area(4.0)}), "The solar panels alone have a mean frontal area of 6.37\u{a0}m²"),
        (json!({"power.contact_load_w": 10}), "The downlink radiates 20.0\u{a0}W"),
        (json!({"power.imaging_load_w": 100}), "The radar radiates 500\u{a0}W"),
        (json!({"imaging_s_orbit": null}), "the downlink counts none of the payload's data"),
        (json!({"constellation": train}), "the fleet would lose 50.0\u{a0}% of its contact time"),
    ] {
        changes["years"] = json!(0.02);
        assert!(is_warned(&run(&radar(changes)), words) && !is_warned(&usual, words), "{words}");
    }
}

#[test]
fn a_wing_that_is_edge_on_to_the_sun_is_named_as_the_cause_but_a_heavy_load_is_not() {
    let note = |mut changes: Value| {
        changes["years"] = json!(0.5);
        row(&run(&radar(changes)), "power_margin")["note"].as_str().unwrap().to_string()
    };
    assert!(note(json!({"constellation.inclination_deg": 80})).contains("nearly edge-on"));
    assert!(!note(json!({"power.load_w": 3000})).contains("edge-on"));
}

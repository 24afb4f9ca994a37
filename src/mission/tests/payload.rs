//! The payload's rows against the study run alone, and against the Sun in the images that are really planned.

use serde_json::{Value, json};

use super::{optical, preset, row, run};
use crate::{
    astro::secular::MeanElements,
    format::document,
    study::{agile::Agile, part::MissionPart},
};

/// Returns a mission with only the parts that its payload needs, which is quick to judge.
fn bare(mut mission: Value, requirements: Value) -> Value {
    for part in ["spacecraft", "propulsion", "radio", "downlink", "power"] {
        document::remove(&mut mission, part);
    }
    mission["gps"] = false.into();
    mission["stations"] = json!([]);
    mission["settings"] = json!([]);
    mission["requirements"] = requirements;
    mission
}

fn radar(changes: Value) -> Value {
    let mut mission = preset(include_str!("../../../presets/mission/radar.json"), changes);
    mission["years"] = json!(0.2);
    mission["area"]["spacing_km"] = json!(200);
    bare(mission, json!({"nesz_db": -17, "resolution_m": 4}))
}

fn camera(changes: Value) -> Value {
    let mut mission = optical(changes);
    mission["area"] = json!({"kind": "points", "points": [{"lat_deg": 45.5, "lon_deg": 9.2}]});
    bare(mission, json!({"mtf": 0.9, "system_mtf": 0.1, "snr": 50}))
}

fn value(report: &Value, name: &str) -> f64 {
    row(report, name)["value"].as_f64().unwrap()
}

#[test]
fn the_radars_window_ends_where_its_nesz_reaches_the_limit() {
    let report = run(&radar(json!({"window": {"from": 700, "to": 900, "count": 3}})));
    let top_km = report["window"]["altitudes_km"][0][1].as_f64().unwrap();
    assert!((750.0..850.0).contains(&top_km), "{}", report["window"]["altitudes_km"]);

    let [inside, outside] = [top_km, top_km + 1.0].map(|km| run(&radar(json!({"constellation.altitude_km": km}))));
    assert_eq!([&inside["meets"], &row(&outside, "nesz")["meets"]], [true, false]);
    assert!((value(&inside, "nesz") + 17.0).abs() < 0.02 && row(&inside, "nesz")["margin"].as_f64().unwrap() < 0.005);

    // North Korea reaches 43° N, where the ground lies 9.9 km under the equator's radius.
    let alone = row(&inside, "nesz")["worst_case"]["scenario"].clone();
    assert!((alone["altitude_km"].as_f64().unwrap() - top_km - 9.9).abs() < 0.15, "{alone}");
    assert!((run(&alone)["nesz_db"].as_f64().unwrap() - value(&inside, "nesz")).abs() < 1e-9);
}

#[test]
fn a_radar_with_no_prf_at_its_farthest_beam_has_no_resolution() {
    let report = run(&radar(json!({"payload.antenna_height_m": 0.7})));
    assert_eq!(row(&report, "resolution")["meets"], false);
    assert!(row(&report, "resolution")["note"].as_str().unwrap().starts_with("No PRF works at an incidence of"));
}

#[test]
fn the_system_mtf_is_the_smear_mtf_times_the_cameras_own_and_the_snr_is_that_of_midwinter() {
    let report = run(&camera(json!({"years": 1})));
    let own = &report["studies"]["payload"]["report"]["mtf"];
    let still: f64 = ["optics", "detector", "jitter"].iter().map(|part| own[part].as_f64().unwrap()).product();
    assert!((value(&report, "system_mtf") - still * value(&report, "mtf")).abs() < 1e-4);

    let worst = &row(&report, "snr")["worst_case"];
    assert!(["2027-11", "2027-12"].contains(&&worst["dates"][0].as_str().unwrap()[..7]), "{worst}");
    assert_eq!(run(&worst["scenario"])["snr"], row(&report, "snr")["value"]);
    assert!(value(&report, "snr") < 0.7 * report["studies"]["payload"]["report"]["snr"].as_f64().unwrap());
}

#[test]
fn no_planned_image_has_a_lower_sun_than_its_month_is_judged_with() {
    for (start, local_time_h) in [("2027-12-05", 10.5), ("2027-06-10", 8.0), ("2028-03-01", 14.0), ("2027-09-15", 12.0)]
    {
        let changes = json!({
            "start": start, "years": 0.08, "constellation.code": "D:600:97.8:1/1/0",
            "constellation.orbit": {"local_time_h": local_time_h, "node": "descending"},
        });
        let studies = &run(&camera(changes))["studies"];
        let passes = studies["agile"]["report"]["passes"].as_array().unwrap();
        let images = passes.iter().flat_map(|pass| pass["images"].as_array().unwrap());
        let lowest_planned = images.map(|image| image["sun_elevation_deg"].as_f64().unwrap()).fold(90.0, f64::min);

        let excess = lowest_planned - studies["payload"]["scenario"]["sun_elevation_deg"].as_f64().unwrap();
        assert!((0.0..6.0).contains(&excess), "{start}: {excess}");
    }
}

#[test]
fn an_instrument_that_contradicts_its_mission_is_marked() {
    let warned = |mission: Value| run(&mission)["warnings"].to_string();
    let as_radar = json!({"kind": "sar", "min_incidence_deg": 20, "max_incidence_deg": 45});
    assert!(warned(camera(json!({"years": 0.08, "sensor": as_radar}))).contains("the sensor is of another kind"));
    assert!(
        warned(camera(json!({"years": 0.08, "sensor.max_off_nadir_deg": 0.3})))
            .contains("more than its field of regard")
    );

    let mut cubesat = camera(json!({"years": 0.08}));
    cubesat["spacecraft"] = json!({"mass_kg": 4, "area_m2": 0.035, "cr": 1.3, "cd": 2.2});
    assert!(warned(cubesat).contains("An aperture of 0.350\u{a0}m does not fit"));

    let in_the_dark = run(&camera(json!({"years": 0.08, "sensor.min_sun_elevation_deg": null})));
    assert_eq!([&row(&in_the_dark, "snr")["value"], &row(&in_the_dark, "snr")["meets"]], [&json!(0.0), &json!(false)]);
}

#[test]
fn an_eccentric_orbit_is_judged_at_its_perigees_speed_and_up_to_the_horizon_from_its_apogee() {
    let judged = |max_off_nadir_deg: f64| {
        let orbit = json!({"eccentricity": 0.22, "arg_perigee_deg": 45});
        let constellation = json!({"kind": "walker", "code": "D:2500:63.4:1/1/0", "orbit": orbit});
        let mut mission = camera(
            json!({"constellation": constellation, "years": 0.08, "sensor.max_off_nadir_deg": max_off_nadir_deg}),
        );
        mission["requirements"]["gsd_m"] = json!(5);
        run(&mission)
    };
    let [narrow, wide] = [30.0, 40.0].map(judged);
    assert_eq!([&row(&narrow, "gsd")["meets"], &row(&wide, "gsd")["meets"]], [false; 2]);

    // From an apogee of 4,453 km the horizon is 36° off nadir, and a ray at 85° of incidence is 8,220 km long.
    let mission = super::typed(&optical(json!({"sensor.max_off_nadir_deg": 40})));
    let orbit = MeanElements { semi_major_axis: 8_878_137.0, eccentricity: 0.22, ..MeanElements::default() };
    let bound = Agile::closed_form(Agile::METRICS[0], &mission.mission, &orbit).unwrap().value.unwrap();
    assert!((bound / (8.22e6 * 5.5e-6 / 3.6 / 85_f64.to_radians().cos()) - 1.0).abs() < 0.01, "{bound}");

    // By the vis-viva equation, a perigee of 6,924.9 km from the centre is passed at 8.380 km/s.
    let worst = &row(&narrow, "snr")["worst_case"];
    assert_eq!(
        [&worst["satellite"], &worst["scenario"]["speed_km_s"]],
        [&json!("a satellite at 547\u{a0}km"), &json!(8.38)]
    );
}

#[test]
fn a_decaying_camera_is_judged_on_its_last_day() {
    let worst_km = |years: f64| {
        let mut mission =
            camera(json!({"constellation": {"kind": "walker", "code": "D:330:55:1/1/0"}, "years": years}));
        mission["spacecraft"] = json!({"mass_kg": 150, "area_m2": 1.2, "cr": 1.3, "cd": 2.2});
        mission["sensor"]["min_sun_elevation_deg"] = json!(60);
        row(&run(&mission), "snr")["worst_case"]["scenario"]["altitude_km"].as_f64().unwrap()
    };
    assert!(worst_km(0.11) < worst_km(0.09) - 1.0, "both missions have one month");
}

#[test]
fn a_camera_that_saturates_only_in_summer_is_warned_of_from_a_start_in_winter() {
    let report = run(&camera(json!({"start": "2027-12-01", "years": 0.7, "imaging.camera.stages": 96})));
    assert_eq!(report["studies"]["payload"]["report"]["warnings"], json!([]));
    assert!(report["warnings"].to_string().contains("saturates the detector"), "{}", report["warnings"]);
}

//! Tests of the study as a whole. The reference values are from Orekit 13, with EGM96 and DE440.

use std::f64::consts::PI;

use serde_json::{Value, json};

use super::{quantity::Quantity, *};
use crate::{astro::Vec3, study::threads};

/// Runs 90 days in GEO at 116°E, with some keys replaced.
fn run(changes: Value) -> Report {
    let scenario = json!({
        "epoch": "2002-04-29", "days": 90, "orbit": {"kind": "geostationary", "longitude_deg": 116},
        "forces": {"gravity": {"degree": 8, "order": 8}, "sun": true, "moon": true, "radiation": true},
        "spacecraft": {"mass_kg": 1000, "area_m2": 20, "cr": 1.3, "cd": 2.2},
    });
    threads::solved_with::<Orbit>(scenario, changes).unwrap()
}

/// A square box with station keeping.
fn slot(longitude_deg: f64, deadband_deg: f64) -> Value {
    json!({
        "longitude_deg": longitude_deg, "half_width_deg": deadband_deg, "half_height_deg": deadband_deg,
        "keeping": {"isp_s": 300},
    })
}

fn circular(radius_km: f64, inclination_deg: f64) -> Value {
    json!({
        "kind": "elements", "semi_major_axis_km": radius_km, "eccentricity": 0, "inclination_deg": inclination_deg,
        "raan_deg": 0, "arg_perigee_deg": 0, "mean_anomaly_deg": 0,
    })
}

fn gravity_alone(degree: u32) -> Value {
    json!({"gravity": {"degree": degree, "order": degree}})
}

fn j2_and_drag() -> Value {
    json!({"gravity": {"degree": 2, "order": 0}, "drag": {"f107": 150, "f107_mean": 150, "ap": 15}})
}

#[track_caller]
fn assert_near(found: f64, expected: f64, relative_tolerance: f64) {
    assert!((found / expected - 1.0).abs() <= relative_tolerance, "{found} is not near {expected}");
}

#[test]
fn a_day_in_leo_ends_within_a_centimetre_of_orekit() {
    let case: Value = serde_json::from_str(include_str!("../../../tests/reference/orbit/leo-36x36.json")).unwrap();
    let report: Value = serde_json::from_str(&crate::run(&case["scenario"].to_string()).unwrap()).unwrap();

    let last = case["expect"].as_array().unwrap().last().unwrap();
    let position = report.pointer(last["at"].as_str().unwrap()).unwrap();
    let error = Vec3::from_fn(|axis, _| position[axis].as_f64().unwrap() - last["near"][axis].as_f64().unwrap());
    assert!(error.norm() < 0.01, "{error:?}");
}

#[test]
fn the_accelerations_and_the_equilibria_in_geo_match_orekit() {
    let report = run(json!({"days": 365}));

    let means = &report.mean_acceleration_m_s2;
    assert_near(means.central, 0.224, 0.07);
    assert_near(means.harmonics.unwrap(), 8.3e-6, 0.07);
    assert_near(means.moon.unwrap(), 5.5e-6, 0.07);
    assert_near(means.sun.unwrap(), 2.4e-6, 0.07);
    assert_near(means.radiation.unwrap(), 1.15e-7, 0.07);

    let geo = report.geostationary.unwrap();
    assert_near(geo.acceleration_deg_day2, -0.001_994, 0.002);
    assert_near(geo.delta_v_m_s_year, 2.07, 0.005);

    let expected = [(74.99, true), (161.87, false), (254.82, true), (348.48, false)];
    assert_eq!(geo.equilibria.len(), expected.len());
    for (found, (longitude_deg, stable)) in geo.equilibria.iter().zip(expected) {
        assert!((found.longitude_deg - longitude_deg).abs() < 0.01 && found.stable == stable, "{found:?}");
    }
}

#[test]
fn the_papers_orbit_turns_at_117_degrees_under_gravity_alone() {
    let orbit = json!({"kind": "geostationary", "longitude_deg": 115, "semi_major_axis_km": 42_159.336_4});

    let report = run(json!({"orbit": orbit, "forces": gravity_alone(36)}));
    let longitudes = &report.records.nominal.osculating[Quantity::Longitude];
    let turn = longitudes.samples().max_by(|a, b| a.value.total_cmp(&b.value)).unwrap();
    assert!((turn.value - 117.0).abs() < 0.015, "{turn:?}");
    assert!((turn.t / DAY - 44.4).abs() < 0.7, "{turn:?}");

    // The west edge of this box is the initial longitude.
    let wide = json!({"longitude_deg": 116.5, "half_width_deg": 1.5, "half_height_deg": 1});
    let geo = run(json!({"orbit": orbit, "slot": wide, "forces": gravity_alone(8)})).geostationary.unwrap();
    assert!((geo.east_west_exit_days.unwrap() - 89.1).abs() < 0.3, "{geo:?}");
}

/// The Orekit reference gives only the years, and the inclination's growth changes by 0.03° from one year to the next.
#[test]
fn inclination_grows_as_in_orekit() {
    for (year, growth_deg) in [(1992, 0.85), (1997, 0.76), (2002, 0.91), (2006, 0.95)] {
        let report = run(json!({"epoch": format!("{year}-01-01"), "days": 365.25}));
        let [_, max_inclination] = report.ranges.inclination_deg.unwrap();
        assert!((max_inclination - growth_deg).abs() < 0.03, "{year}: {:?}", report.ranges);
    }

    let box_only = json!({"longitude_deg": 116, "half_width_deg": 0.05, "half_height_deg": 0.05});
    let mut exit_days = Vec::new();
    for month in 1..=12 {
        let report = run(json!({"epoch": format!("2002-{month}-01"), "days": 40, "slot": box_only}));
        exit_days.push(report.geostationary.unwrap().north_south_exit_days.unwrap());
    }
    exit_days.sort_by(f64::total_cmp);

    let median = 0.5 * (exit_days[5] + exit_days[6]);
    assert_near(median, 19.9, 0.1);
    assert_near(exit_days[0], 14.8, 0.1);
    assert_near(exit_days[11], 29.4, 0.1);
}

#[test]
fn the_decay_rate_is_that_of_the_averaged_orbit_and_reentry_has_a_date() {
    let report = run(json!({"orbit": circular(6778.0, 51.6), "forces": j2_and_drag(), "days": 1.2}));
    let means: Vec<_> = report.records.nominal.averaged[Quantity::SemiMajorAxis].samples().collect();
    let first = means[0];
    let a_day_later = means[16];
    let decay_m_day = 1e3 * (first.value - a_day_later.value) / (a_day_later.t - first.t) * DAY;
    assert_near(report.drag.unwrap().decay_m_day, decay_m_day, 0.03);

    let low = run(json!({"orbit": circular(6578.0, 51.6), "forces": j2_and_drag(), "report_at_s": [7e6, 60]}));
    assert!(low.reentry.unwrap().starts_with("2002-04-"));
    assert!(low.states[0].is_none() && low.states[1].is_some());
}

#[test]
fn an_equinox_eclipse_in_geo_lasts_72_minutes() {
    let eclipses = run(json!({"epoch": "2002-03-20T04:00", "days": 2})).eclipses;
    assert_eq!(eclipses.count, 2);
    assert!((eclipses.longest_s.unwrap() / 60.0 - 71.7).abs() < 0.3, "{eclipses:?}");
}

#[test]
fn a_rendezvous_between_circular_orbits_costs_a_hohmann_transfer() {
    const MU_KM3_S2: f64 = 398_600.441_5;
    let radius_km: f64 = 7000.0;
    let below_km = 20.0;
    let behind_km = 0.75 * PI * below_km;
    let transfer_time = PI * ((radius_km - 0.5 * below_km).powi(3) / MU_KM3_S2).sqrt();

    let companion = json!({
        "offset_km": [-below_km, -behind_km, 0],
        "rendezvous": {"depart_s": 0, "duration_s": transfer_time - 2.0},
    });
    let orbit = circular(radius_km, 51.6);
    let report = run(json!({"orbit": orbit, "forces": gravity_alone(0), "days": 0.1, "companion": companion}));

    let hohmann_m_s = 0.5e3 * below_km / radius_km * (MU_KM3_S2 / radius_km).sqrt();
    assert_near(report.rendezvous.unwrap().delta_v_m_s, hohmann_m_s, 0.01);
    assert_near(report.companion.unwrap().min_distance_m, 1e3 * below_km, 1e-7);
}

#[test]
fn a_rendezvous_closes_in_the_full_force_model() {
    let forces = json!({
        "gravity": {"degree": 36, "order": 36}, "sun": true, "moon": true, "radiation": true,
        "drag": {"f107": 150, "f107_mean": 150, "ap": 15},
    });
    let companion = json!({"offset_km": [-30, -400, 5], "rendezvous": {"depart_s": 500, "duration_s": 7500}});

    let report = run(json!({"orbit": circular(6800.0, 51.6), "forces": forces, "days": 0.1, "companion": companion}));
    assert!(report.rendezvous.unwrap().miss_m < 1.0);
}

#[test]
fn each_limit_of_the_method_has_its_warning() {
    let forces = |order: u32, moon: bool| {
        let gravity = json!({"degree": 4, "order": order});
        json!({"gravity": gravity, "sun": true, "moon": moon, "radiation": true})
    };
    let year = json!({
        "epoch": "2002-04-29", "days": 365, "orbit": {"kind": "geostationary", "longitude_deg": 116},
        "forces": forces(4, true), "spacecraft": {"mass_kg": 1000, "area_m2": 20, "cr": 1.3, "cd": 2.2},
        "slot": slot(116.0, 0.05),
    });
    let leo = |km: f64, forces: Value| json!({"slot": null, "days": 1, "orbit": circular(km, 51.0), "forces": forces});

    let cases = [
        (json!({}), &[][..]),
        (json!({"days": 30}), &["days"]),
        (json!({"slot": slot(100.0, 0.05)}), &["slot.longitude_deg"]),
        (json!({"slot": slot(116.0, 5.0)}), &["slot.half_height_deg"]),
        (json!({"forces": forces(4, false)}), &["forces.moon"]),
        (json!({"forces": forces(0, true)}), &["forces.gravity.order"]),
        (json!({"export_step_s": 20_000}), &["export_step_s"]),
        (json!({"without": "drag"}), &["without"]),
        (leo(6520.0, j2_and_drag()), &["forces.drag"]),
        (leo(6780.0, j2_and_drag()), &["forces.drag"]),
        (leo(7800.0, j2_and_drag()), &[]),
        (leo(6780.0, gravity_alone(0)), &["forces.drag", "forces.gravity.degree"]),
    ];
    for (changes, keys) in cases {
        assert_eq!(threads::warned_keys::<Orbit>(year.clone(), changes.clone()), keys, "{changes}");
    }
}

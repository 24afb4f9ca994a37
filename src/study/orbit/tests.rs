//! Tests of the study as a whole. "The independent run" is Orekit 13 with EGM96 and DE440.

use serde_json::{Value, json};

use super::{history::Quantity, *};
use crate::study::threads;

fn run(changes: Value) -> Report {
    let scenario = json!({
        "epoch": "2002-04-29", "days": 90, "orbit": {"kind": "geostationary", "longitude_deg": 116},
        "forces": {"gravity": {"degree": 8, "order": 8}, "sun": true, "moon": true, "radiation": true},
        "spacecraft": {"mass_kg": 1000, "area_m2": 20, "cr": 1.3, "cd": 2.2},
    });
    threads::solved_with::<Orbit>(scenario, changes).unwrap()
}

fn slot(longitude: f64, half: f64) -> Value {
    json!({"longitude_deg": longitude, "half_width_deg": half, "half_height_deg": half, "keeping": {"isp_s": 300}})
}

fn circle(km: f64, inclination: f64) -> Value {
    json!({"kind": "elements", "semi_major_axis_km": km, "eccentricity": 0, "inclination_deg": inclination, "raan_deg": 0, "arg_perigee_deg": 0, "mean_anomaly_deg": 0})
}

fn near(got: f64, want: f64, share: f64) -> bool {
    (got / want - 1.0).abs() <= share
}

#[test]
fn a_day_of_low_orbit_ends_within_a_centimetre_of_the_independent_run() {
    let case: Value = serde_json::from_str(include_str!("../../../tests/reference/orbit/leo-36x36.json")).unwrap();
    let report: Value = serde_json::from_str(&crate::run(&case["scenario"].to_string()).unwrap()).unwrap();
    let last = case["expect"].as_array().unwrap().last().unwrap();
    let ours = report.pointer(last["at"].as_str().unwrap()).unwrap();
    let offsets = [0, 1, 2].map(|axis| ours[axis].as_f64().unwrap() - last["near"][axis].as_f64().unwrap());
    assert!(crate::astro::Vec3::from(offsets).norm() < 0.01, "{offsets:?}");
}

#[test]
fn the_forces_and_the_ring_match_the_independent_run() {
    let report = run(json!({"days": 365}));
    let (means, ring) = (&report.mean_acceleration_m_s2, report.geostationary.unwrap());
    let ours =
        [means.central, means.harmonics.unwrap(), means.moon.unwrap(), means.sun.unwrap(), means.radiation.unwrap()];
    assert!(
        ours.iter().zip([0.224, 8.3e-6, 5.5e-6, 2.4e-6, 1.15e-7]).all(|(&got, want)| near(got, want, 0.07)),
        "{ours:?}"
    );
    assert!(
        near(ring.acceleration_deg_day2, -0.001_994, 0.002) && near(ring.delta_v_m_s_year, 2.07, 0.005),
        "{ring:?}"
    );
    assert_eq!(ring.equilibria.len(), 4);
    for (found, (longitude, stable)) in
        ring.equilibria.iter().zip([(74.99, true), (161.87, false), (254.82, true), (348.48, false)])
    {
        assert!((found.longitude_deg - longitude).abs() < 0.01 && found.stable == stable, "{found:?}");
    }
}

#[test]
fn the_papers_orbit_turns_at_117_degrees_under_gravity_alone() {
    let orbit = json!({"kind": "geostationary", "longitude_deg": 115, "semi_major_axis_km": 42_159.336_4});
    let report = run(json!({"orbit": orbit, "forces": {"gravity": {"degree": 36, "order": 36}}}));
    let [t, longitude, _] = report.records.flight.osculating[Quantity::Longitude as usize]
        .samples()
        .max_by(|a, b| a[1].total_cmp(&b[1]))
        .unwrap();
    assert!((longitude - 117.0).abs() < 0.015 && (t / DAY - 44.4).abs() < 0.7, "{longitude} on day {}", t / DAY);
    let wide = json!({"longitude_deg": 116.5, "half_width_deg": 1.5, "half_height_deg": 1});
    let back = run(json!({"orbit": orbit, "slot": wide, "forces": {"gravity": {"degree": 8, "order": 8}}}))
        .geostationary
        .unwrap();
    assert!((back.east_west_exit_days.unwrap() - 89.1).abs() < 0.3, "{back:?}");
}

/// That run names only the years, and the growth changes by 0.03° from one year to the next.
#[test]
fn inclination_grows_as_in_the_independent_run() {
    for (year, growth) in [(1992, 0.85), (1997, 0.76), (2002, 0.91), (2006, 0.95)] {
        let report = run(json!({"epoch": format!("{year}-01-01"), "days": 365.25}));
        assert!((report.ranges.inclination_deg.unwrap()[1] - growth).abs() < 0.03, "{year}: {:?}", report.ranges);
    }
    let box_only = json!({"longitude_deg": 116, "half_width_deg": 0.05, "half_height_deg": 0.05});
    let days = |month| {
        run(json!({"epoch": format!("2002-{month}-01"), "days": 40, "slot": box_only}))
            .geostationary
            .unwrap()
            .north_south_exit_days
            .unwrap()
    };
    let mut days: Vec<f64> = (1..=12).map(days).collect();
    days.sort_by(f64::total_cmp);
    assert!(
        near(0.5 * (days[5] + days[6]), 19.9, 0.1) && near(days[0], 14.8, 0.1) && near(days[11], 29.4, 0.1),
        "{days:?}"
    );
}

#[test]
fn a_year_is_held_within_a_twentieth_of_a_degree_at_the_known_cost() {
    for (epoch, longitude) in [
        ("2002-04-29", 116.0),
        ("1997-01-01", 116.0),
        ("2006-01-01", 116.0),
        ("2025-06-01", 75.0),
        ("2030-01-01", 180.0),
        ("2015-09-09", -60.0),
    ] {
        let orbit = json!({"kind": "geostationary", "longitude_deg": longitude});
        let report = run(json!({"epoch": epoch, "days": 365.25, "orbit": orbit, "slot": slot(longitude, 0.05)}));
        let (plan, least) = (report.station_keeping.unwrap(), report.geostationary.unwrap().delta_v_m_s_year);
        let summary = format!("{epoch} {longitude}: {:?} {:?}", plan.east_west, plan.north_south);
        assert!(plan.east_west.held && plan.north_south.held, "{summary}");
        assert!((40.0..55.0).contains(&plan.north_south.delta_v_m_s_year), "{summary}");
        assert!((0.97 * least..2.6).contains(&plan.east_west.delta_v_m_s_year), "{summary}");
    }
}

#[test]
fn a_box_too_tight_is_reported_and_a_wide_one_is_held() {
    let [tight, wide] =
        [0.002, 1.0].map(|half| run(json!({"days": 200, "slot": slot(116.0, half)})).station_keeping.unwrap());
    assert!(!tight.east_west.held && tight.east_west.max_offset_deg < 0.02, "{:?}", tight.east_west);
    assert!(wide.east_west.held && wide.north_south.held && wide.north_south.delta_v_m_s_year > 35.0);
}

#[test]
fn the_decay_rate_is_that_of_the_averaged_orbit_and_reentry_has_a_date() {
    let forces = json!({"gravity": {"degree": 2, "order": 0}, "drag": {"f107": 150, "f107_mean": 150, "ap": 15}});
    let report = run(json!({"orbit": circle(6778.0, 51.6), "forces": forces, "days": 1.2}));
    let means: Vec<_> = report.records.flight.averaged[0].samples().collect();
    let slope = 1e3 * (means[0][1] - means[16][1]) / (means[16][0] - means[0][0]) * DAY;
    assert!(near(report.drag.unwrap().decay_m_day, slope, 0.03), "{slope}");
    let low = run(json!({"orbit": circle(6578.0, 51.6), "forces": forces, "report_at_s": [7e6, 60]}));
    assert!(low.reentry.unwrap().starts_with("2002-04-") && low.states[0].is_none() && low.states[1].is_some());
}

#[test]
fn an_equinox_eclipse_on_the_ring_lasts_72_minutes() {
    let eclipses = run(json!({"epoch": "2002-03-20T04:00", "days": 2})).eclipses;
    assert!(eclipses.count == 2 && (eclipses.longest_s.unwrap() / 60.0 - 71.7).abs() < 0.3, "{eclipses:?}");
}

#[test]
fn a_rendezvous_closes_and_between_circles_costs_what_hohmann_says() {
    let (r, below) = (7000.0_f64, 20.0);
    let half_period = std::f64::consts::PI * ((r - 0.5 * below).powi(3) / 398_600.441_5).sqrt();
    let behind = 0.75 * std::f64::consts::PI * below;
    let companion =
        json!({"offset_km": [-below, -behind, 0], "rendezvous": {"depart_s": 0, "duration_s": half_period - 2.0}});
    let report = run(
        json!({"orbit": circle(r, 51.6), "forces": {"gravity": {"degree": 0, "order": 0}}, "days": 0.1, "companion": companion}),
    );
    assert!(
        near(report.rendezvous.unwrap().delta_v_m_s, 0.5e3 * below / r * (398_600.441_5 / r).sqrt(), 0.01),
        "{:?}",
        report.rendezvous
    );
    assert!(near(report.companion.unwrap().min_distance_m, 1e3 * below, 1e-7));

    let forces = json!({"gravity": {"degree": 36, "order": 36}, "sun": true, "moon": true, "radiation": true, "drag": {"f107": 150, "f107_mean": 150, "ap": 15}});
    let companion = json!({"offset_km": [-30, -400, 5], "rendezvous": {"depart_s": 500, "duration_s": 7500}});
    let full = run(json!({"orbit": circle(6800.0, 51.6), "forces": forces, "days": 0.1, "companion": companion}));
    assert!(full.rendezvous.unwrap().miss_m < 1.0);
}

#[test]
fn each_limit_of_the_method_has_its_warning() {
    let forces = |order: u32, moon: bool| json!({"gravity": {"degree": 4, "order": order}, "sun": true, "moon": moon, "radiation": true});
    let air = json!({"gravity": {"degree": 2, "order": 0}, "drag": {"f107": 150, "f107_mean": 150, "ap": 15}});
    let year = json!({
        "epoch": "2002-04-29", "days": 365, "orbit": {"kind": "geostationary", "longitude_deg": 116}, "forces": forces(4, true),
        "spacecraft": {"mass_kg": 1000, "area_m2": 20, "cr": 1.3, "cd": 2.2}, "slot": slot(116.0, 0.05),
    });
    let low = |km: f64, forces: &Value| json!({"slot": null, "days": 1, "orbit": circle(km, 51.0), "forces": forces});
    let cases = [
        (json!({}), &[][..]),
        (json!({"days": 30}), &["days"]),
        (json!({"slot": slot(100.0, 0.05)}), &["slot.longitude_deg"]),
        (json!({"slot": slot(116.0, 5.0)}), &["slot.half_height_deg"]),
        (json!({"forces": forces(4, false)}), &["forces.moon"]),
        (json!({"forces": forces(0, true)}), &["forces.gravity.order"]),
        (json!({"without": "drag"}), &["without"]),
        (low(6520.0, &air), &["forces.drag"]),
        (low(6780.0, &air), &["forces.drag"]),
        (low(7800.0, &air), &[]),
        (low(6780.0, &json!({"gravity": {"degree": 0, "order": 0}})), &["forces.drag", "forces.gravity.degree"]),
    ];
    for (changes, keys) in cases {
        assert_eq!(threads::warned_keys::<Orbit>(year.clone(), changes.clone()), keys, "{changes}");
    }
}

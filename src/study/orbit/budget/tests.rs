//! Tests of the Δv budget.

use serde_json::{Value, json};

use super::{purpose::Purpose, report::BudgetReport};
use crate::study::{
    orbit::{
        Orbit,
        lifetime::tests::{at_altitude, cubesat, run, spacecraft},
    },
    threads,
};

fn delta_v(budget: &BudgetReport, purpose: Purpose) -> f64 {
    budget.item(purpose).unwrap().delta_v_m_s
}

#[test]
fn a_low_orbits_budget_has_the_numerical_drag_and_obeys_the_rocket_equation() {
    let forces = json!({"gravity": {"degree": 4, "order": 0}, "drag": {"f107": 150, "f107_mean": 150, "ap": 15}});
    let budget = json!({
        "isp_s": 200, "altitude_error_km": 10, "inclination_error_deg": 0.1, "drag_make_up": true, "disposal": "reentry", "margin": 0.1,
    });
    let changes = |mission_years: f64| json!({"forces": forces, "lifetime": {"activity": "constant"}, "budget": budget, "mission_years": mission_years});

    let first_day = run(changes(1.0 / 365.25));
    let ratio =
        365.25 * delta_v(&first_day.budget.unwrap(), Purpose::DragMakeUp) / first_day.drag.unwrap().delta_v_m_s_year;
    assert!((ratio - 1.0).abs() < 0.05, "{ratio}");

    let report = run(changes(10.0));
    assert!(report.lifetime.unwrap().mean.years.unwrap() > 14.0);
    let budget = report.budget.unwrap();
    assert!((budget.propellant_kg - 4.0 * (1.0 - (-budget.delta_v_m_s / (200.0 * 9.806_65)).exp())).abs() < 1e-9);

    // At 7,580 m/s: V·Δa/2a and V·Δi; then the vis-viva equation for a perigee of 50 km.
    assert!((delta_v(&budget, Purpose::Insertion) - (5.47 + 13.23)).abs() < 0.05);
    assert!((delta_v(&budget, Purpose::Disposal) - 146.0).abs() < 4.0);
    assert!((delta_v(&budget, Purpose::Margin) / budget.delta_v_m_s - 1.0 / 11.0).abs() < 1e-12);

    let numerical = run(json!({"days": 30})).eclipses.longest_s.unwrap();
    assert!((budget.longest_eclipse_s / numerical - 1.0).abs() < 0.015, "{} {numerical}", budget.longest_eclipse_s);
}

/// Soop (1994) gives 41 to 51 m/s a year north-south, with the least in 2015 and the most in 2025.
#[test]
fn a_geostationary_budget_follows_the_moons_node_and_ends_in_the_graveyard() {
    let changes = json!({
        "epoch": "2015-01-01", "orbit": {"kind": "geostationary", "longitude_deg": 75}, "spacecraft": spacecraft(2000.0, 40.0),
        "forces": {"gravity": {"degree": 4, "order": 4}, "sun": true, "moon": true, "radiation": true}, "lifetime": null,
        "slot": {"longitude_deg": 75, "half_width_deg": 0.1, "half_height_deg": 0.1, "keeping": {"isp_s": 300}},
        "budget": {"disposal": "graveyard"}, "mission_years": 11,
    });
    let budget = run(changes).budget.unwrap();
    let north_south = &budget.yearly[0].delta_v_m_s;
    let [first, last] = [&north_south[..2], &north_south[9..]].map(|years| 0.5 * (years[0] + years[1]));
    assert!((first - 41.0).abs() < 2.0 && (last - 51.0).abs() < 2.0, "{north_south:?}");

    // The IADC's height is 235 + 1,000·Cr·A/m km for the dry mass, and each 100 km costs 3.63 m/s.
    let height_km = 235.0 + 1000.0 * 1.3 * 40.0 / (2000.0 - budget.propellant_kg);
    assert!((budget.disposal_perigee_km.unwrap() - height_km).abs() < 1e-9 && height_km > 266.0);
    assert!((delta_v(&budget, Purpose::Disposal) - 0.0363 * height_km).abs() < 0.03);
    assert!((budget.longest_eclipse_s / 60.0 - 71.7).abs() < 0.4 && budget.keeping.unwrap().advice.is_none());
}

#[test]
fn a_disposal_that_does_not_suit_the_orbit_is_refused() {
    for (altitude_km, disposal) in [(20_200.0, "decay"), (35_788.0, "decay"), (800.0, "graveyard")] {
        let changes = json!({"orbit": at_altitude(altitude_km), "budget": {"isp_s": 300, "disposal": disposal}});
        assert_eq!(threads::solved_with::<Orbit>(cubesat(), changes).unwrap_err().path(), "budget.disposal");
    }
}

#[test]
fn the_graveyard_of_the_15_year_preset_is_281_km_up() {
    let preset: Value = serde_json::from_str(include_str!("../../../../presets/orbit/geo-budget.json")).unwrap();
    let budget = threads::solved_with::<Orbit>(preset, json!({"days": 1})).unwrap().budget.unwrap();
    assert!((budget.disposal_perigee_km.unwrap() - 281.0).abs() < 0.05, "{:?}", budget.disposal_perigee_km);
}

#[test]
fn electric_thrust_pays_for_spirals() {
    let speed = |altitude_km: f64| 1e3 * (398_600.441_8 / (6378.137 + altitude_km)).sqrt();
    let budget = |isp_s: f64, disposal: &str| {
        let budget = json!({"isp_s": isp_s, "inclination_error_deg": 0.5, "disposal": disposal});
        run(json!({"orbit": at_altitude(1100.0), "lifetime": null, "budget": budget})).budget.unwrap()
    };

    // A spiral between two circles costs the difference of their speeds, and the lower circle just meets the rule.
    let electric = budget(1500.0, "decay");
    let final_km = electric.disposal_perigee_km.unwrap();
    let spiral = delta_v(&electric, Purpose::Disposal);
    assert!((spiral - (speed(final_km) - speed(1100.0))).abs() < 0.1, "{spiral}");
    assert!(spiral > 300.0 && delta_v(&budget(220.0, "decay"), Purpose::Disposal) < 210.0, "{spiral}");

    let meets = |km: f64| run(json!({"orbit": at_altitude(km)})).lifetime.unwrap().rules[0].meets;
    assert!(meets(final_km - 1.0) && !meets(final_km + 3.0), "{final_km}");

    let to_the_ground = delta_v(&budget(1500.0, "reentry"), Purpose::Disposal);
    assert!((to_the_ground - (speed(50.0) - speed(1100.0))).abs() < 0.1, "{to_the_ground}");

    // Thrust at the argument of latitude u turns the plane by |cos u| of its size, whose mean is 2/π.
    let ratio = delta_v(&electric, Purpose::Insertion) / (speed(1100.0) * 0.5_f64.to_radians());
    assert!((ratio - std::f64::consts::FRAC_PI_2).abs() < 1e-3, "{ratio}");
}

#[test]
fn brief_burns_by_electric_thrusters_are_warned_of() {
    let changes = |longitude_deg: f64, keeping: Value| {
        json!({
            "orbit": {"kind": "geostationary", "longitude_deg": longitude_deg}, "spacecraft": spacecraft(2000.0, 40.0),
            "forces": {"gravity": {"degree": 4, "order": 4}, "sun": true, "moon": true, "radiation": true},
            "slot": {"longitude_deg": 75, "half_width_deg": 0.1, "half_height_deg": 0.1, "keeping": keeping},
            "lifetime": null, "budget": {}, "mission_years": 0.1,
        })
    };
    for (changes, keys) in [
        (changes(75.0, json!({"isp_s": 300})), &[][..]),
        (changes(75.0, json!({"isp_s": 1600})), &["slot.keeping.thrust_n"]),
        (changes(70.0, json!({"isp_s": 1600, "thrust_n": 0.2})), &["budget.isp_s", "slot.longitude_deg"]),
    ] {
        assert_eq!(threads::warned_keys::<Orbit>(cubesat(), changes.clone()), keys, "{changes}");
    }
}

/// The operational orbit and each drift orbit are integrated numerically under J₂, and their last states are compared.
#[test]
fn a_drift_orbit_loses_its_angle_in_the_numerical_propagator() {
    const DAYS: f64 = 20.0;
    let orbit = |altitude_km: f64| json!({"kind": "mean", "altitude_km": altitude_km, "inclination_deg": 53});
    let drifts = json!({
        "isp_s": 220, "phasing": {"angle_deg": 120, "days": DAYS}, "plane_drift": {"angle_deg": 10, "days": DAYS},
        "collision_avoidance_m_s_year": 0.5,
    });
    let budget =
        run(json!({"orbit": orbit(550.0), "lifetime": null, "budget": drifts, "mission_years": 3})).budget.unwrap();

    let raan_and_latitude_deg = |altitude_km: f64| {
        let changes = json!({
            "orbit": orbit(altitude_km), "lifetime": null, "days": DAYS, "report_at_s": [DAYS * 86_400.0],
            "forces": {"gravity": {"degree": 2, "order": 0}},
        });
        let elements = run(changes).states.remove(0).unwrap().elements.unwrap();
        [elements.raan_deg, elements.arg_perigee_deg + elements.mean_anomaly_deg]
    };
    let [raan_deg, latitude_deg] = raan_and_latitude_deg(550.0);
    let [to_plane, to_place] = budget.drift_orbits[..] else { panic!("{:?}", budget.drift_orbits) };

    let raan_lost_deg = (raan_and_latitude_deg(550.0 + to_plane.rise_km)[0] - raan_deg).rem_euclid(360.0);
    let phase_lost_deg = (latitude_deg - raan_and_latitude_deg(550.0 + to_place.rise_km)[1]).rem_euclid(360.0);
    assert!(
        (raan_lost_deg - 10.0).abs() < 0.1 && (phase_lost_deg - 120.0).abs() < 0.3,
        "{raan_lost_deg}, {phase_lost_deg}"
    );

    // For a small drift, the two transfers together cost (2/3)·a·Δu/t.
    let expected = 2.0 / 3.0 * 6_928_137.0 * 120_f64.to_radians() / (DAYS * 86_400.0);
    assert!((delta_v(&budget, Purpose::Phasing) / expected - 1.0).abs() < 0.01, "{expected}");
    assert_eq!(delta_v(&budget, Purpose::CollisionAvoidance), 1.5);
}

#[test]
fn a_drift_between_polar_planes_is_refused() {
    let changes = json!({
        "orbit": {"kind": "mean", "altitude_km": 550, "inclination_deg": 89},
        "budget": {"isp_s": 220, "plane_drift": {"angle_deg": 90, "days": 365}},
    });
    assert_eq!(threads::solved_with::<Orbit>(cubesat(), changes).unwrap_err().path(), "budget.plane_drift.days");
}

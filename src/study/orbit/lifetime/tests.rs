//! Tests of the lifetime, and of the warnings about a whole mission.

use serde_json::{Value, json};

use super::report::LifetimeReport;
use crate::{
    astro::solar_activity::Cycle,
    study::{
        orbit::{Orbit, report::Report},
        threads,
    },
};

pub fn at_altitude(altitude_km: f64) -> Value {
    json!({"kind": "mean", "altitude_km": altitude_km, "inclination_deg": 51.6})
}

pub fn spacecraft(mass_kg: f64, area_m2: f64) -> Value {
    json!({"mass_kg": mass_kg, "area_m2": area_m2, "cr": 1.3, "cd": 2.2})
}

pub fn cubesat() -> Value {
    json!({
        "epoch": "2027-01-01", "days": 1, "orbit": at_altitude(560.0), "forces": {"gravity": {"degree": 4, "order": 0}},
        "spacecraft": spacecraft(4.0, 0.035), "lifetime": {},
    })
}

pub fn run(changes: Value) -> Report {
    threads::solved_with::<Orbit>(cubesat(), changes).unwrap()
}

fn lifetime(changes: Value) -> LifetimeReport {
    run(changes).lifetime.unwrap()
}

#[test]
fn a_forecast_gives_a_range_and_the_rules_count_from_the_missions_end() {
    let report = lifetime(json!({}));
    let [high, mean, low] = [&report.high_cycle, &report.mean, &report.low_cycle].map(|reentry| reentry.years.unwrap());
    assert!(5.0 < high && high < mean && mean < low && mean < 25.0, "{high} {mean} {low}");
    assert_eq!(report.rules.iter().map(|rule| rule.meets).collect::<Vec<_>>(), [false, true]);

    let rule = lifetime(json!({"mission_years": mean - 4.9})).rules[0];
    assert!(rule.meets && rule.meets_in_high_cycle && !rule.meets_in_low_cycle);

    let past = lifetime(json!({"epoch": "1996-01-01"}));
    assert_eq!(past.low_cycle.years, past.high_cycle.years);
}

#[test]
fn past_the_horizon_there_is_no_lifetime_and_above_low_orbit_no_rule() {
    let report = lifetime(json!({"orbit": at_altitude(23_000.0), "lifetime": {"trades": true}}));
    assert!(report.mean.years.is_none() && report.rules.is_empty() && report.trades.is_none());
}

#[test]
fn the_rules_hold_for_any_orbit_whose_perigee_is_in_the_protected_region() {
    for (altitude_km, eccentricity, has_rules) in [
        (2050.0, 0.019, true),
        (2050.0, 0.005, false),
        (2150.0, 0.019, true),
        (9000.0, 0.46, true),
        (9000.0, 0.45, false),
    ] {
        let mut orbit = at_altitude(altitude_km);
        orbit["eccentricity"] = json!(eccentricity);
        let verdicts: Vec<bool> = lifetime(json!({"orbit": orbit})).rules.iter().map(|rule| rule.meets).collect();
        assert_eq!(verdicts, if has_rules { &[false, false][..] } else { &[] }, "{orbit}");
    }
}

#[test]
fn each_remedy_just_meets_the_rule() {
    let trades = lifetime(json!({"lifetime": {"trades": true}})).trades.unwrap();
    let meets = |changes: Value| lifetime(changes).rules[0].meets;

    let altitude_km = trades.max_altitude_km.unwrap();
    assert!(
        meets(json!({"orbit": at_altitude(altitude_km)})) && !meets(json!({"orbit": at_altitude(altitude_km + 2.0)}))
    );

    let area_m2 = trades.min_area_m2.unwrap();
    assert!(
        meets(json!({"spacecraft": spacecraft(4.0, area_m2)}))
            && !meets(json!({"spacecraft": spacecraft(4.0, 0.98 * area_m2)}))
    );

    // A small burn moves the opposite side of a circular orbit by 4·Δv/n.
    let burn = trades.disposal_burn.unwrap();
    assert!((burn.delta_v_m_s / (0.25 * 1.0924 * (560.0 - burn.perigee_km)) - 1.0).abs() < 0.03, "{burn:?}");
    let lowered = |perigee_km: f64| {
        let mut orbit = at_altitude(0.5 * (560.0 + perigee_km));
        orbit["eccentricity"] = json!((560.0 - perigee_km) / (560.0 + perigee_km + 2.0 * 6378.137));
        json!({"orbit": orbit})
    };
    assert!(meets(lowered(burn.perigee_km - 10.0)) && !meets(lowered(burn.perigee_km + 10.0)));

    let on_curve = trades.by_altitude.iter().find(|point| point.altitude_km == 500.0 && point.cycle == Cycle::Mean);
    assert!(
        (on_curve.unwrap().years.unwrap() / lifetime(json!({"orbit": at_altitude(500.0)})).mean.years.unwrap() - 1.0)
            .abs()
            < 1e-6
    );
    let later = &trades.by_launch_date[4];
    assert!((later.years.unwrap() / lifetime(json!({"epoch": later.launch})).mean.years.unwrap() - 1.0).abs() < 0.02);
}

#[test]
fn each_limit_of_the_method_has_its_warning() {
    let all_forces = json!({"gravity": {"degree": 4, "order": 4}, "sun": true, "moon": true, "radiation": true});
    let drag = json!({"gravity": {"degree": 2, "order": 0}, "drag": {"f107": 150, "f107_mean": 150, "ap": 15}});
    let transfer = json!({"kind": "mean", "altitude_km": 17_970, "inclination_deg": 27, "eccentricity": 0.732});
    let held = |altitude_km: f64, budget: Value| json!({"orbit": at_altitude(altitude_km), "forces": drag, "lifetime": null, "budget": budget, "mission_years": 10});

    for (changes, keys) in [
        (json!({}), &[][..]),
        (json!({"orbit": at_altitude(350.0), "mission_years": 3}), &["mission_years"]),
        (json!({"orbit": at_altitude(350.0), "epoch": "1957-02-01"}), &["epoch"]),
        (
            json!({"orbit": at_altitude(350.0), "forces": drag, "lifetime": {"activity": "constant"}}),
            &["lifetime.activity"],
        ),
        (json!({"orbit": at_altitude(500.0), "epoch": "1996-01-01"}), &["spacecraft.cd"]),
        (json!({"orbit": transfer, "forces": all_forces}), &["orbit"]),
        (held(500.0, json!({"isp_s": 220, "drag_make_up": true})), &["budget.margin"]),
        (held(700.0, json!({"isp_s": 1500, "disposal": "decay"})), &["budget.isp_s"]),
        (held(200.0, json!({"isp_s": 220, "drag_make_up": true, "margin": 2})), &["budget"]),
        (held(700.0, json!({"isp_s": 12, "disposal": "reentry"})), &["budget"]),
    ] {
        assert_eq!(threads::warned_keys::<Orbit>(cubesat(), changes.clone()), keys, "{changes}");
    }
}

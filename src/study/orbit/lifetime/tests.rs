//! Tests of the lifetime, and of the warnings about a whole mission.

use serde_json::{Value, json};

use super::{advice::Outcome, report::LifetimeReport};
use crate::{
    astro::{solar_activity::Cycle, time::YEAR},
    format::{document, number},
    study::{
        Study,
        orbit::{Orbit, report::Report},
        threads,
    },
    view::View,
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

/// Returns the report, and the figures on the card of remedies without their units.
fn with_remedies(scenario: &Value) -> (LifetimeReport, Vec<String>) {
    let study = Orbit::open(scenario).unwrap();
    let report = threads::solved::<Orbit>(scenario).unwrap();
    let card = study.sheet(&report).cards.into_iter().find(|card| card.title.starts_with("Ways to meet")).unwrap();
    (report.lifetime.unwrap(), card.figures.into_iter().map(|figure| figure.value.replace('\u{a0}', " ")).collect())
}

fn cubesat_with(changes: Value) -> Value {
    let mut scenario = cubesat();
    for (path, value) in changes.as_object().unwrap() {
        document::set(&mut scenario, path, value.clone());
    }
    scenario
}

#[test]
fn each_remedy_typed_as_the_card_shows_it_meets_the_rule() {
    let all_forces = json!({"gravity": {"degree": 4, "order": 4}, "sun": true, "moon": true, "radiation": true});
    for changes in [
        json!({"orbit.altitude_km": 650, "mission_years": 2, "forces": all_forces}),
        json!({"orbit.altitude_km": 780, "orbit.local_time_h": 10.5, "mission_years": 3, "disposal_rule_years": 25}),
        json!({"orbit.altitude_km": 700, "mission_years": 4, "budget": {"isp_s": 220, "drag_make_up": true}}),
        json!({"orbit.altitude_km": 1100, "orbit.eccentricity": 0.07, "mission_years": 1, "forces": all_forces}),
        json!({"orbit.altitude_km": 750, "mission_years": 1, "disposal_area_m2": 0.1, "lifetime.disposal_burn_m_s": 10}),
    ] {
        let scenario = cubesat_with(changes.clone());
        let meets = |scenario: &Value| {
            let rule_years = scenario["disposal_rule_years"].as_f64().unwrap_or(5.0);
            let report = threads::solved::<Orbit>(scenario).unwrap().lifetime.unwrap();
            let outlives_mission =
                report.mean.years.is_none_or(|years| years > scenario["mission_years"].as_f64().unwrap());
            assert!(outlives_mission, "{scenario}");
            report.rules.iter().any(|rule| rule.years == rule_years && rule.meets)
        };
        assert!(!meets(&scenario), "{changes}");

        let mut asking = scenario.clone();
        asking["lifetime"]["trades"] = true.into();
        let (report, mut shown) = with_remedies(&asking);
        let remedies = report.trades.unwrap().remedies;
        if remedies[0].eccentricity.is_some() {
            shown.remove(0);
        }

        assert_eq!((remedies.len(), shown.len()), (3, 3));
        for (remedy, text) in remedies.iter().zip(shown) {
            let words = text.split(' ').filter_map(|word| number::parse(&word.replace(',', "")).ok());
            let figures: Vec<f64> = words.collect();
            assert_eq!(Some(figures[0]), remedy.value, "{text}");

            let mut typed = scenario.clone();
            document::set(&mut typed, remedy.key, figures[0].into());
            if remedy.eccentricity.is_some() {
                typed["orbit"]["eccentricity"] = figures[1].into();
            }
            assert!(meets(&typed), "{remedy:?} in {changes}");

            let milder = if remedy.key == "orbit.altitude_km" { figures[0] + 6.0 } else { 0.95 * figures[0] };
            document::set(&mut typed, remedy.key, milder.into());
            assert!(!meets(&typed), "{remedy:?} is needlessly drastic in {changes}");
        }
    }
}

#[test]
fn the_answers_range_of_dates_holds_every_cycles() {
    let scenario: Value = serde_json::from_str(include_str!("../../../../presets/orbit/transfer-orbit.json")).unwrap();
    let report = threads::solved::<Orbit>(&scenario).unwrap();
    let answer = Orbit::open(&scenario).unwrap().sheet(&report).answer;

    let LifetimeReport { mean, low_cycle, high_cycle, .. } = report.lifetime.unwrap();
    let mut years = [mean, low_cycle, high_cycle].map(|cycle| cycle.reentry.unwrap()[..4].to_string());
    years.sort();
    assert!(answer.contains(&format!("between {} and {}:", years[0], years[2])), "{answer}");
}

#[test]
fn a_drag_sail_acts_only_from_the_missions_end() {
    let years = |changes: Value| lifetime(changes).mean.years.unwrap();
    let always_open = years(json!({"spacecraft": spacecraft(4.0, 2.0)}));
    assert!((years(json!({"disposal_area_m2": 2.0})) / always_open - 1.0).abs() < 1e-9);

    let opened_later = years(json!({"disposal_area_m2": 2.0, "mission_years": 3}));
    assert!(always_open < 1.0 && (3.0..5.0).contains(&opened_later), "{always_open} {opened_later}");
}

#[test]
fn a_search_that_ends_on_its_bound_gives_no_remedy() {
    let found = |mut changes: Value| {
        changes["lifetime.trades"] = true.into();
        let (report, shown) = with_remedies(&cubesat_with(changes));
        (report.trades.unwrap(), shown)
    };

    // A thousand times the area is too little at 1,900 km.
    let (trades, shown) = found(json!({"orbit.altitude_km": 1900}));
    assert_eq!((trades.min_area_m2, shown[1].as_str()), (None, "none found up to 34.6 m²"));

    // Only a greater area than the field takes would do.
    let (trades, shown) = found(json!({"orbit.altitude_km": 1900, "spacecraft.area_m2": 2}));
    assert_eq!((trades.min_area_m2, shown[1].as_str()), (None, "none found up to 40.0 m²"));

    // A fiftieth of the area is enough at 250 km.
    let (trades, shown) = found(json!({"orbit.altitude_km": 250}));
    assert_eq!((trades.min_area_m2, shown[1].as_str()), (None, "none needed"));

    // This orbit comes down in time even if its perigee is raised to its apogee.
    let (trades, _) = found(json!({"orbit.altitude_km": 330, "orbit.eccentricity": 0.021, "disposal_rule_years": 25}));
    assert_eq!((trades.max_altitude_km, trades.remedies[0].outcome), (None, Outcome::NotNeeded));
}

#[test]
fn a_decay_of_a_few_revolutions_lasts_as_long_as_the_numerical_one() {
    let forces = json!({"gravity": {"degree": 4, "order": 0}, "drag": {"f107": 150, "f107_mean": 150, "ap": 15}});
    let suborbital = json!({
        "kind": "elements", "semi_major_axis_km": 8000, "eccentricity": 0.2, "inclination_deg": 30,
        "raan_deg": 0, "arg_perigee_deg": 0, "mean_anomaly_deg": 150,
    });
    let cases = [0.035, 0.4, 4.0, 40.0].map(|area_m2| (at_altitude(160.0), area_m2));
    for (orbit, area_m2) in
        cases.into_iter().chain([(at_altitude(300.0), 20.0), (at_altitude(101.0), 0.035), (suborbital, 0.035)])
    {
        let constant = json!({"activity": "constant"});
        let report = run(
            json!({"orbit": orbit, "forces": forces, "spacecraft": spacecraft(4.0, area_m2), "lifetime": constant}),
        );
        let seconds = report.lifetime.unwrap().mean.years.unwrap() * YEAR;
        assert!(
            report.reentry.is_some() && (seconds / report.flown_s - 1.0).abs() < 0.02,
            "{orbit} {area_m2}: {seconds}"
        );
    }
}

#[test]
fn after_a_held_mission_or_a_large_burn_the_satellite_still_has_to_fall() {
    let seconds_after_mission = |changes: Value| (lifetime(changes).mean.years.unwrap() - 1.0) * YEAR;

    let budget = json!({"isp_s": 220, "drag_make_up": true});
    let held =
        json!({"orbit": at_altitude(160.0), "spacecraft": spacecraft(4.0, 40.0), "budget": budget, "mission_years": 1});
    let free_fall = (2.0 * 60e3 / 9.4_f64).sqrt();
    assert!(seconds_after_mission(held) > free_fall);

    // By Kepler's equation, an orbit from 800 km to the ground descends through 100 km after 2,170 s.
    let burnt = json!({"orbit": at_altitude(800.0), "lifetime": {"disposal_burn_m_s": 500}, "mission_years": 1});
    let seconds = seconds_after_mission(burnt);
    assert!((seconds / 2170.0 - 1.0).abs() < 0.05, "{seconds}");
}

#[test]
fn each_limit_of_the_method_has_its_warning() {
    let weather = json!({"f107": 150, "f107_mean": 150, "ap": 15});
    let all_forces =
        json!({"gravity": {"degree": 4, "order": 4}, "sun": true, "moon": true, "radiation": true, "drag": weather});
    let drag = json!({"gravity": {"degree": 2, "order": 0}, "drag": weather});
    let stormy = json!({"gravity": {"degree": 2, "order": 0}, "drag": {"f107": 150, "f107_mean": 150, "ap": 80}});
    let scenario = cubesat_with(json!({"forces.drag": weather}));
    let transfer = json!({"kind": "mean", "altitude_km": 17_970, "inclination_deg": 27, "eccentricity": 0.732});
    let held = |altitude_km: f64, budget: Value| json!({"orbit": at_altitude(altitude_km), "forces": drag, "lifetime": null, "budget": budget, "mission_years": 10});

    for (changes, keys) in [
        (json!({}), &[][..]),
        (json!({"forces": {"gravity": {"degree": 4, "order": 0}}}), &["forces.drag"]),
        (json!({"forces": stormy}), &["forces.drag"]),
        (
            json!({"forces": stormy, "orbit": at_altitude(350.0), "lifetime": {"activity": "constant"}}),
            &["lifetime.activity"],
        ),
        (json!({"forces": stormy, "lifetime": null, "budget": {"isp_s": 220, "disposal": "decay"}}), &["forces.drag"]),
        (json!({"forces": {"gravity": {"degree": 20, "order": 20}, "drag": weather}}), &["forces.gravity.degree"]),
        (json!({"without": "drag"}), &["without"]),
        (
            json!({"orbit": at_altitude(800.0), "lifetime": {"disposal_burn_m_s": 5}, "budget": {"isp_s": 220}}),
            &["lifetime.disposal_burn_m_s"],
        ),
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
        assert_eq!(threads::warned_keys::<Orbit>(scenario.clone(), changes.clone()), keys, "{changes}");
    }
}

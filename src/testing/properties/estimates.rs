//! Compares each study's cost estimate with the work that its kernels count.
//!
//! The estimate decides when the page asks for consent to a run, and when a mission refuses a study as too costly.

use rand::Rng;
use rand_pcg::Pcg32;
use serde_json::{Value, json};

use super::{for_all, pick, ranges};
use crate::{
    any_study::with_study,
    format::{document, error::Checked, typed},
    study::{Study, threads},
    testing::work::Work,
    view::about::About,
};

/// The work may be at most this many times the estimate.
const MAX_UNDERESTIMATE: f64 = 3.0;
/// The estimate may be at most this many times the work. This bound is looser than [`MAX_UNDERESTIMATE`], since a run
/// may end early.
const MAX_OVERESTIMATE: f64 = 8.0;
/// A cost below this many seconds is raised to it before the comparison, since nobody notices so short a run.
const NEGLIGIBLE: f64 = 0.015;
/// The most random scenarios that are drawn to find one that is cheap enough to run.
const MAX_DRAWS: usize = 500;

/// Draws a number between `low` and `high` whose logarithm is uniformly distributed.
fn log_uniform(random: &mut Pcg32, low: f64, high: f64) -> f64 {
    low * (high / low).powf(random.random())
}

/// Draws a list of places, whose spread ranges from a few degrees to much of the globe.
fn places(random: &mut Pcg32, max_count: f64) -> Value {
    let count = log_uniform(random, 2.0, max_count + 1.0) as usize;
    let spread_deg = log_uniform(random, 1.0, 40.0);
    let middle_lat_deg = random.random_range(-50.0..50.0);
    let place = |_| {
        let [north, east] = [(); 2].map(|()| random.random_range(-spread_deg..spread_deg));
        json!({"lat_deg": middle_lat_deg + north, "lon_deg": east})
    };
    (0..count).map(place).collect()
}

/// Draws new values for the keys that set how much work a study does. Changing only a preset's numbers would seldom
/// lengthen its lists.
fn sizes(random: &mut Pcg32, scenario: &Value) -> Vec<(&'static str, Value)> {
    let altitude_km = log_uniform(random, 350.0, 4000.0).round();
    let orbit = json!({"kind": "mean", "altitude_km": altitude_km, "inclination_deg": random.random_range(40..110)});
    let element_set = json!([{
        "OBJECT_NAME": "TEST", "NORAD_CAT_ID": 99999, "EPOCH": "2026-01-01T00:00:00", "MEAN_MOTION": random.random_range(2.0..15.0),
        "ECCENTRICITY": 0.001, "INCLINATION": 70, "RA_OF_ASC_NODE": 0, "ARG_OF_PERICENTER": 0, "MEAN_ANOMALY": 0, "BSTAR": 0,
    }]);
    let orbit =
        if random.random_bool(0.2) { json!({"kind": "catalog", "text": element_set.to_string()}) } else { orbit };
    let mut whole = |low: f64, high: f64| typed::number(log_uniform(random, low, high + 1.0).floor());

    let mut sizes = match document::study_name(scenario).unwrap() {
        "coverage" => vec![
            ("days", whole(1.0, 90.0)),
            ("constellations[0].satellites", whole(1.0, 60.0)),
            ("constellations[0].altitude_km", altitude_km.into()),
            ("sweep.altitude_km.count", whole(2.0, 5.0)),
            ("sweep.inclination_deg.count", whole(2.0, 5.0)),
            ("search.population", whole(8.0, 20.0)),
            ("search.generations", whole(1.0, 4.0)),
            ("search.satellites.to", whole(4.0, 16.0)),
        ],
        "ranging" => vec![("days", whole(1.0, 60.0)), ("simulation.bandwidth_hz", whole(1.0, 40.0))],
        "orbit" => vec![("days", whole(1.0, 200.0)), ("mission_years", whole(1.0, 10.0))],
        "determination" => vec![("arc_days", whole(1.0, 4.0)), ("tracking[0].interval_s", whole(2.0, 600.0))],
        "agile" => vec![("days", whole(1.0, 10.0)), ("mode.width_km", whole(10.0, 900.0))],
        "payload" => Vec::new(),
        "downlink" => vec![("days", whole(1.0, 60.0))],
        "power" => vec![("days", whole(1.0, 1000.0))],
        _ => vec![("window.count", whole(2.0, 3.0)), ("years", whole(1.0, 3.0))],
    };
    sizes.extend([("stations", places(random, 16.0)), ("mode.targets", places(random, 100.0))]);
    sizes.push(("area", json!({"kind": "points", "points": places(random, 200.0)})));
    sizes.push(("orbit", orbit));
    sizes
}

/// Draws a scenario from anywhere in a study's valid range, and redraws some of the values that set its amount of work.
fn scenario(random: &mut Pcg32, about: About) -> Value {
    let mut scenario = ranges::scenario(random, about);
    // Agile imaging's patterns take almost no time, so most of them are redrawn until the scenario has real places.
    while about.name == "agile" && scenario["orbit"].is_null() && random.random_bool(0.9) {
        scenario = ranges::scenario(random, about);
    }

    for (path, value) in sizes(random, &scenario) {
        let is_drawn = *pick(random, &[true, true, !matches!(path, "area" | "orbit")]);
        if is_drawn && !document::get(&scenario, path).is_null() {
            ranges::set_if_valid(&mut scenario, path, value);
        }
    }
    scenario
}

fn estimate(scenario: &Value) -> Checked<f64> {
    with_study!(document::study_name(scenario)?, S => Ok(S::open(scenario)?.plan().seconds))
}

/// Returns the work of a run, and whether an error ended it.
fn work(scenario: &Value) -> Checked<(Work, bool)> {
    with_study!(document::study_name(scenario)?, S => {
        let (work, outcome) = Work::of(|| threads::solve(&S::open(scenario)?, 1, &|_| {}));
        Ok((work, outcome.is_err()))
    })
}

fn assert_estimate_is_near_work(scenario: &Value) {
    // The estimate leaves out the fixes, which are sought only after the verdict has been shown.
    let mut scenario = scenario.clone();
    document::remove(&mut scenario, "fixes");
    let scenario = &scenario;

    let estimated = estimate(scenario).unwrap();
    let (work, is_cut_short) = work(scenario).unwrap();
    let counted = work.seconds();

    let ratio = counted.max(NEGLIGIBLE) / estimated.max(NEGLIGIBLE);
    let is_near = ratio <= MAX_UNDERESTIMATE && (is_cut_short || ratio >= 1.0 / MAX_OVERESTIMATE);
    assert!(is_near, "the estimate is {estimated:.3} s, but the work is {counted:.3} s: {work}");
}

#[test]
fn every_studys_estimate_is_near_its_counted_work() {
    for about in About::all() {
        // A scenario whose estimate exceeds `affordable` seconds is not run. A mission gets fewer cases and more time,
        // because it runs all the other studies.
        let (cases, affordable) = if about.name == "mission" { (4, 1.5) } else { (15, 0.6) };
        let draw = |random: &mut Pcg32| {
            let mut drawn = std::iter::repeat_with(|| scenario(random, about)).take(MAX_DRAWS);
            drawn.find(|scenario| estimate(scenario).is_ok_and(|seconds| seconds <= affordable)).unwrap()
        };
        for_all(cases, draw, assert_estimate_is_near_work);
    }
}

/// From high up, a pass is long and has every target in reach, which makes it the costliest kind to plan.
#[test]
fn the_estimate_holds_for_a_hundred_targets_from_2000_km() {
    let target = |index: u32| json!({"lat_deg": 38.0 + 0.8 * f64::from(index / 10), "lon_deg": 8.0 + 0.8 * f64::from(index % 10)});
    let mut scenario = About::of("agile").unwrap().named("italy");
    scenario["mode"]["targets"] = (0..100).map(target).collect();
    scenario["orbit"]["altitude_km"] = json!(2000);
    scenario["orbit"]["inclination_deg"] = json!(104.9);
    scenario["days"] = json!(2);
    assert_estimate_is_near_work(&scenario);
}

#[test]
fn the_estimate_holds_for_a_mission_with_63_stations_at_20000_km() {
    let mut mission = About::of("mission").unwrap().named("optical");
    mission["constellation"] = json!({"kind": "walker", "code": "D:20000:55:1/1/0"});
    mission["stations"] = (0..63).map(|index| json!({"lat_deg": index - 30, "lon_deg": 5 * index - 150})).collect();
    mission["years"] = json!(0.2);
    mission["window"] = Value::Null;
    assert_estimate_is_near_work(&mission);
}

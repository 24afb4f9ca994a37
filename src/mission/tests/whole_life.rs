//! The verdict against single months, single shells and one long run, for seeded random missions and for some chosen ones.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;
use serde_json::{Value, json};

use super::{cubesat, optical, row, run, typed};
use crate::{
    astro::time::{DAY, YEAR},
    format::date,
    mission::MissionAnalysis,
    model::{case::Span, orbit::MeanOrbit},
    study::{
        Study,
        access::life::{Life, MONTH},
        name::StudyName,
    },
};

const MISSIONS: u64 = 6;
const MONTHS: u32 = 5;

/// Returns a mission of two shells of one plane each, and the Walker code of each shell.
fn random_mission(random: &mut Pcg32) -> (Value, [String; 2]) {
    let shells = [0, 1].map(|_| {
        let (altitude_km, inclination_deg) = (random.random_range(430..900), random.random_range(50..110));
        format!("D:{altitude_km}:{inclination_deg}:{}/1/0", random.random_range(1..3))
    });
    let mut place = || json!({"lat_deg": random.random_range(-45..45), "lon_deg": random.random_range(-180..180)});
    let (points, station) = ([place(), place()], place());

    let mission = optical(json!({
        "start": format!("{}-{:02}-01T00:00:00Z", random.random_range(2022..2036), random.random_range(1..13)),
        "years": f64::from(MONTHS) * MONTH / YEAR,
        "constellation": {"kind": "walker", "code": shells.join("+")},
        "propulsion": random.random_bool(0.5).then(|| json!({"propellant_kg": 30, "isp_s": 220})),
        "area": {"kind": "points", "points": points},
        "stations": [station],
        "gps": false,
        "requirements": {
            "revisit": {"figure": "max_revisit", "scope": "worst_point", "limit_s": 86_400},
            "latency": {"figure": "mean_latency", "scope": "worst_point", "limit_s": 86_400},
            "contact_s_day": 600, "range_error_m": 5, "gsd_m": 2, "disposal_years": 25,
        },
    }));
    (mission, shells)
}

fn with(mission: &Value, changes: Value) -> Value {
    super::preset(&mission.to_string(), changes)
}

/// Asserts that none of the named rows is worse in `part` than in `whole`, and returns how many had values to compare.
fn assert_no_worse(part: &Value, whole: &Value, names: &[&str], context: &Value) -> usize {
    let rows = whole["requirements"].as_array().unwrap().iter();
    let mut compared = 0;
    for of_whole in rows.filter(|each| names.contains(&each["name"].as_str().unwrap())) {
        let name = of_whole["name"].as_str().unwrap();
        let of_part = row(part, name);
        let story = format!("{name}: {} alone, but {} in all, for {context}", of_part["value"], of_whole["value"]);
        assert!(of_part["meets"] != false || of_whole["meets"] == false, "{story}");

        if let (Some(alone), Some(in_all)) = (of_part["value"].as_f64(), of_whole["value"].as_f64()) {
            let metric = StudyName::all_metrics().into_iter().find(|(_, metric)| metric.key == name).unwrap().1;
            let excess = if metric.is_higher_better { in_all - alone } else { alone - in_all };
            assert!(excess <= 1e-3 * in_all.abs(), "{story}");
            compared += 1;
        }
    }
    compared
}

#[test]
fn no_month_and_no_shell_run_alone_is_worse_than_the_row() {
    let mut compared = 0;
    for seed in 0..MISSIONS {
        let random = &mut Pcg32::seed_from_u64(seed);
        let (mission, shells) = random_mission(random);
        let whole = run(&mission);

        // Coverage is of the fleet together, so a shell alone may well do worse at that.
        let shell = with(&mission, json!({"constellation.code": shells[1], "requirements.revisit": null}));
        let of_one_satellite = ["contact", "range_error", "gsd", "propellant", "lifetime", "disposal"];
        compared += assert_no_worse(&run(&shell), &whole, &of_one_satellite, &shell);

        let mut life = Life::of_fleet(&typed(&mission).mission).unwrap();
        for index in 1..MONTHS {
            let from = f64::from(index) * MONTH;
            let case = life.case(Span { from, to: from + MONTH }).unwrap();
            let orbits: Vec<_> = case.orbits.iter().map(MeanOrbit::of_elements).collect();
            let month = with(
                &mission,
                json!({
                    "start": case.epoch.to_string(), "years": MONTH / YEAR, "constellation": {"kind": "orbits", "orbits": orbits},
                    "spacecraft": null, "propulsion": null, "imaging": null,
                }),
            );
            compared += assert_no_worse(&run(&month), &whole, &["revisit", "latency", "range_error"], &month);
        }
    }
    assert!(compared > 12 * MISSIONS as usize, "{compared}");
}

#[test]
fn the_longest_gap_of_the_months_is_that_of_one_long_run() {
    let mut longest_days = 0.0_f64;
    for seed in 0..MISSIONS {
        let (mission, shells) = random_mission(&mut Pcg32::seed_from_u64(100 + seed));
        let unneeded = json!({"spacecraft": null, "propulsion": null, "imaging": null, "radio": null});
        let report = run(&with(&with(&mission, unneeded), json!({"constellation.code": shells[0]})));

        let mut coverage = report["studies"]["coverage"]["scenario"].clone();
        coverage["days"] = (f64::from(MONTHS) * MONTH / DAY).into();
        coverage["requirement"] = json!({"figure": "max_revisit", "scope": "worst_point", "limit_s": 1e7});
        let in_one_run = run(&coverage)["constellations"][0]["worst_point"]["max_revisit_s"].as_f64().unwrap();

        // The row also counts the waits at the two ends of the mission, which a long run's gaps leave out.
        let revisit = row(&report, "revisit");
        let in_months = revisit["value"].as_f64().unwrap();
        let start = date::parse(mission["start"].as_str().unwrap()).unwrap();
        let ends = [0.0, f64::from(MONTHS) * MONTH].map(|t| start.after(t).to_string()[..10].to_string());
        let is_at_an_end = (0..2).any(|end| revisit["worst_case"]["dates"][end] == ends[end].as_str());
        assert!(in_months > in_one_run - 2.0, "{in_months} against {in_one_run}, seed {seed}");
        assert!(is_at_an_end || in_months < in_one_run + 2.0, "{in_months} against {in_one_run}, seed {seed}");
        longest_days = longest_days.max(in_one_run / DAY);
    }
    assert!(longest_days > 15.0, "some mission must have a season without daylight passes: {longest_days}");
}

#[test]
fn a_worst_cases_scenario_run_alone_gives_the_rows_value() {
    let requirements = json!({"contact_s_day": 1700});
    let radio = optical(json!({}))["radio"].clone();
    let changes =
        json!({"constellation.code": "D:420:97:1/1/0", "years": 1, "radio": radio, "requirements": requirements});
    let report = run(&cubesat(changes));

    let contact = row(&report, "contact");
    assert!(contact["worst_case"]["dates"][0].as_str().unwrap() > "2028", "{}", contact["worst_case"]["dates"]);
    assert_eq!(run(&contact["worst_case"]["scenario"])["contacts"]["network"]["contact_s_day"], contact["value"]);
}

#[test]
fn geo_has_one_budget_however_it_is_spelt() {
    let propellant_kg = |constellation: Value| {
        let changes = json!({"constellation": constellation, "years": 0.2, "radio": null, "sensor": null});
        let report = run(&super::preset(include_str!("../../../presets/mission/relay.json"), changes));
        let budget = &report["studies"]["orbit"]["scenario"];
        assert!(budget["slot"].is_object() && budget["budget"]["disposal"] == "graveyard", "{budget}");
        row(&report, "propellant")["value"].as_f64().unwrap()
    };

    let as_slot = propellant_kg(json!({"kind": "satellite", "orbit": {"kind": "geostationary", "longitude_deg": 12}}));
    let as_walker = propellant_kg(json!({"kind": "walker", "code": "D:35786:0:1/1/0"}));
    assert!((as_walker / as_slot - 1.0).abs() < 0.15, "{as_walker} against {as_slot}");
}

#[test]
fn a_transfer_orbit_that_reenters_early_misses_its_lifetime() {
    let orbit = json!({"kind": "mean", "altitude_km": 17_960, "inclination_deg": 7, "eccentricity": 0.7328});
    let report = run(&cubesat(json!({"constellation": {"kind": "satellite", "orbit": orbit}, "sensor": null})));
    assert_eq!(row(&report, "lifetime")["meets"], false, "{}", report["requirements"]);
}

#[test]
fn the_disposal_rule_counts_from_the_missions_end_or_from_the_launch() {
    let report = run(&cubesat(json!({"sensor": null, "requirements": {"disposal_years": 5, "reentry_years": 5}})));
    let [disposal, reentry] = ["disposal", "reentry"].map(|name| row(&report, name));
    assert!((reentry["value"].as_f64().unwrap() - disposal["value"].as_f64().unwrap() - 2.0).abs() < 1e-9);
    assert_eq!([&disposal["meets"], &reentry["meets"]], [true, false]);
}

/// Kepler's third law gives 94.2 min at 480 km, and a cylindrical shadow 35.8 min in the Sun's plane.
#[test]
fn the_period_and_the_eclipse_show_without_a_limit() {
    let report = run(&cubesat(json!({"years": 0.2, "constellation.orbit.local_time_h": 12})));
    let minutes = |name: &str| {
        let figure = report["figures"].as_array().unwrap().iter().find(|figure| figure["name"] == name);
        figure.unwrap()["value"].as_f64().unwrap() / 60.0
    };
    assert!((minutes("period") - 94.2).abs() < 0.2 && (minutes("eclipse") - 35.8).abs() < 0.4, "{}", report["figures"]);
    assert!(minutes("max_gap") > 12.0 * 60.0);
}

#[test]
fn a_costly_mission_is_estimated_as_costly() {
    let seconds = |changes: Value| MissionAnalysis::open(&optical(changes)).unwrap().plan().seconds;
    let stations: Vec<_> = (0..63).map(|index| json!({"lat_deg": index - 30, "lon_deg": 5 * index - 150})).collect();
    let steps = |from: f64| json!({"from": from, "to": from + 10.0, "count": 20});
    let map = json!({"inclination_deg": steps(50.0), "altitude_km": steps(20_000.0)});

    let costly =
        json!({"constellation": {"kind": "walker", "code": "D:20000:55:4/2/1"}, "stations": stations, "map": map});
    let [costly, usual] = [seconds(costly), seconds(json!({"window": {"from": 350, "to": 825, "count": 20}}))];
    assert!(costly > 900.0 && usual < 30.0, "{costly} s and {usual} s");
}

#[test]
fn a_limit_shorter_than_the_night_is_warned_of_and_the_densest_fleet_leaves_that_night_as_its_gap() {
    let with_limit = |limit_s: f64| {
        let mission = json!({
            "version": 1, "study": "mission", "start": "2027-12-15", "years": 0.03,
            "constellation": {"kind": "walker", "code": "D:3000:55:40/8/1"},
            "sensor": {"kind": "optical", "max_off_nadir_deg": 90, "min_sun_elevation_deg": 10},
            "area": {"kind": "points", "points": [{"lat_deg": 45, "lon_deg": 9}]},
            "requirements": {"revisit": {"figure": "max_revisit", "scope": "worst_point", "limit_s": limit_s}},
        });
        run(&mission)
    };
    let report = with_limit(12.0 * 3600.0);
    let gap = crate::format::number::duration(row(&report, "revisit")["value"].as_f64().unwrap());
    assert!(report["warnings"].to_string().contains(&format!("too dark for up to about {gap},")), "{gap}: {report}");
    assert!(!with_limit(19.0 * 3600.0)["warnings"].to_string().contains("too dark"));
}

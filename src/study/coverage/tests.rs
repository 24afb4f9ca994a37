//! Tests of the study as a whole. The search is checked in `tests/access_property.rs`.

use serde_json::{Value, json};

use super::*;
use crate::{
    astro::{
        catalog::Sgp4,
        earth::{self, Place},
    },
    format::catalog::{self, tests::spellings},
    study::{report_json, threads},
};

fn scenario() -> Value {
    json!({
        "start": "2016-06-01T00:00:00Z", "days": 5,
        "constellations": [{"kind": "walker", "code": "D:720:47:4/4/1"}],
        "sensor": {"kind": "sar", "min_incidence_deg": 20, "max_incidence_deg": 55, "max_squint_deg": 17},
        "area": {"kind": "box", "south_deg": 0, "north_deg": 55, "west_deg": 170, "east_deg": -170, "spacing_km": 200},
        "requirement": {"limit_s": 1e6},
        "sweep": {
            "inclination_deg": {"from": 0, "to": 56.4, "count": 7},
            "altitude_km": {"from": 720, "to": 820, "count": 2},
        },
    })
}

#[test]
fn a_cell_of_the_map_equals_a_run_of_that_design() {
    let report = threads::solved::<Coverage>(&scenario()).unwrap();
    let cell = &report.sweep.unwrap().cells[5];
    let run = &report.constellations[0];

    assert_eq!((cell.altitude_km, cell.inclination_deg), (720.0, 47.0));
    assert!(run.points.len() > 128, "several batches are needed");
    assert_eq!(cell.summary.area, run.summary.area);

    let mean = |summary: &Summary| summary.grid.figures.mean_revisit_s.unwrap();
    assert!((mean(&cell.summary) - mean(&run.summary)).abs() < 1e-6);
}

#[test]
fn a_design_that_misses_part_of_the_area_neither_wins_nor_meets_the_requirement() {
    let sweep = threads::solved::<Coverage>(&scenario()).unwrap().sweep.unwrap();
    let mean = |cell: &sweep::Cell| cell.summary.grid.figures.mean_revisit_s.unwrap();
    let low = &sweep.cells[0];
    let best = sweep.best.as_ref().unwrap();

    assert!(mean(low) < mean(best) && low.summary.grid.census.never_revisited > 50);
    assert_eq!(best.summary.grid.census.never_revisited, 0);
    assert_eq!((low.summary.meets_requirement, best.summary.meets_requirement), (Some(false), Some(true)));
}

#[test]
fn the_report_is_the_same_on_any_number_of_threads() {
    let study = Coverage::open(&scenario()).unwrap();
    let [one, five] = [1, 5].map(|count| report_json(&study, &threads::solve(&study, count, &|_| {}).unwrap()));
    assert_eq!(one, five);
}

#[test]
fn too_much_work_is_refused_with_what_to_reduce() {
    let mut huge = scenario();
    huge["constellations"][0]["code"] = "D:550:53:1584/72/39".into();
    huge["days"] = 100.into();

    let error = Coverage::open(&huge).err().unwrap().to_string();
    assert!(error.starts_with("sweep makes") && error.contains("switch it off"), "{error}");

    huge["area"] = json!({"kind": "globe", "spacing_km": 0.5});
    assert_eq!(Coverage::open(&huge).err().unwrap().path(), "area.spacing_km");
}

#[test]
fn a_footprint_has_a_wing_on_each_side_between_the_incidence_limits() {
    let study = Coverage::open(&scenario()).unwrap();
    let snapshot = study.snapshot(0, 1000.0);
    assert_eq!(snapshot.footprints.len(), 8);

    let pose = fleet::paths(&study.fleets[0].members, study.start, study.duration())[0].pose(1000.0);
    let incidence = |place: &Place| (pose.zenith * pose.radius - place.position()).angle(&place.up()).to_degrees();
    for angle in snapshot.footprints[..2].iter().flatten().map(incidence) {
        assert!((angle - 20.0).abs() < 0.05 || (angle - 55.0).abs() < 0.05, "{angle}");
    }
}

#[test]
fn a_sun_limit_halves_the_cover_of_a_point_on_the_equator() {
    let mut equatorial = scenario();
    equatorial["sweep"] = Value::Null;
    equatorial["days"] = 30.into();
    equatorial["constellations"][0]["code"] = "D:720:0:4/1/0".into();
    equatorial["area"] = json!({"kind": "points", "points": [{"lat_deg": 0, "lon_deg": 0}]});

    let [any, day] = [Value::Null, 0.into()].map(|limit| {
        equatorial["sensor"] = json!({"kind": "optical", "max_off_nadir_deg": 40, "min_sun_elevation_deg": limit});
        threads::solved::<Coverage>(&equatorial).unwrap().constellations[0].summary.area.figures.time_covered
    });
    assert!((day / any - 0.5).abs() < 0.01, "{day} of {any}");
}

fn listed(constellation: Value, start: &str) -> Value {
    json!({
        "start": start, "days": 3, "constellations": [constellation], "list_windows": true,
        "sensor": {"kind": "elevation", "min_elevation_deg": 20},
        "area": {"kind": "points", "points": [{"lat_deg": 39, "lon_deg": 125}, {"lat_deg": 60, "lon_deg": -20}, {"lat_deg": -5, "lon_deg": -80}]},
    })
}

#[test]
fn one_satellite_gives_the_same_windows_through_every_format() {
    let windows = |text: &String| {
        let mut report =
            threads::solved::<Coverage>(&listed(json!({"kind": "catalog", "text": text}), "2017-01-01")).unwrap();
        report.constellations.remove(0).points.remove(0).windows_s.unwrap()
    };

    let spellings = spellings();
    let first = windows(&spellings[0]);
    assert!(first.len() > 10);
    assert!(spellings.iter().all(|text| windows(text) == first));
}

/// Vallado's satellites include Molniya, geostationary and transfer orbits.
#[test]
fn catalogued_orbits_of_every_kind_match_a_search_by_the_second() {
    let cases: Value = serde_json::from_str(include_str!("../../../tests/reference/sgp4.json")).unwrap();
    let mut compared = 0;
    for text in cases["satellites"].as_array().unwrap().iter().map(|case| case["tle"].as_str().unwrap()) {
        let set = catalog::parse(text).unwrap().entries[0].set;
        let mut scenario = listed(json!({"kind": "catalog", "text": text}), &set.epoch.to_string());
        scenario["days"] = 1.into();
        let Ok(study) = Coverage::open(&scenario) else { continue };
        let model = Sgp4::new(&set, study.start).unwrap();
        let found = study.windows(0);

        for t in (0..43_200).map(|step| 2.0 * f64::from(step) + 0.5) {
            let satellite = earth::turn_axes(model.state(t).unwrap().position, earth::gmst(study.start.after(t)));
            for (target, windows) in study.targets.iter().zip(&found) {
                let seen = (satellite - target.site.place().position()).angle(&target.site.place().up())
                    <= 70_f64.to_radians();
                let within = |room: f64| windows.iter().any(|[start, end]| start - room <= t && t <= end + room);
                assert!(if seen { within(0.1) } else { !within(-0.1) }, "{text} at {t}");
            }
        }
        compared += found.iter().map(|windows| windows.len()).sum::<usize>();
    }
    assert!(compared > 60, "{compared}");
}

#[test]
fn a_decayed_or_stale_element_set_is_named_with_its_line() {
    let text = "OLD\n1 28350U 04020A   06167.21788666  .16154492  76267-5  18678-3 0  8894\n\
                2 28350  64.9977 345.6130 0024870 260.7578  99.9590 16.47856722116490";
    let error = |text: &str, start| {
        Coverage::open(&listed(json!({"kind": "catalog", "text": text}), start)).err().unwrap().to_string()
    };

    let decayed = error(text, "2006-06-18");
    assert!(decayed.contains("line 2: \"OLD\" has decayed by 2006-06-"), "{decayed}");

    let fresh = &spellings()[1];
    assert!(
        error(fresh, "2020-01-01").contains("line 2: \"SAT\" has its epoch at 2016-12-31T12:00:00Z, 1,096 days from")
    );

    let report = threads::solved::<Coverage>(&listed(json!({"kind": "catalog", "text": fresh}), "2017-03-01")).unwrap();
    assert!(report.constellations[0].warning.as_ref().unwrap().contains("line 2"));
}

#[test]
fn a_sun_synchronous_repeat_orbit_keeps_its_ltan_and_repeats_its_windows() {
    let orbit = json!({"local_time_h": 10.5, "repeat": {"revolutions": 29, "days": 2}});
    let slots = json!({"kind": "slots", "altitude_km": 500, "inclination_deg": 0, "slots": [{"raan_deg": 0, "phase_deg": 0}], "orbit": orbit});
    let study = Coverage::open(&listed(slots, "2025-03-01")).unwrap();

    let windows = &study.windows(0)[0];
    let [first_start, _] = windows[0];
    assert!(windows.iter().any(|[start, _]| (start - first_start - 2.0 * DAY).abs() < 0.1));

    let path = &fleet::paths(&study.fleets[0].members, study.start, 0.0)[0];
    let t = 2000.0 * path.period;
    let local_hours = (t / 3600.0 + Place::toward(path.pose(t).zenith).lon.to_degrees() / 15.0).rem_euclid(24.0);
    assert!((local_hours - 10.5).abs() < 0.005, "{local_hours}");
}

fn searching(population: u32, generations: u32) -> Value {
    let bounds = |from, to, step| json!({"from": from, "to": to, "step": step});
    let mut scenario = listed(json!({"kind": "walker", "code": "D:720:47:4/4/1"}), "2016-06-01");
    scenario["requirement"] = json!({"limit_s": 9000});
    scenario["search"] = json!({
        "inclination_deg": bounds(50, 75, 5), "altitude_km": bounds(700, 700, 1), "satellites": bounds(2, 5, 1), "planes": bounds(5, 5, 1),
        "raan_step_deg": bounds(30, 120, 15), "phase_step_deg": bounds(0, 180, 90),
        "worst_gap": "grid", "population": population, "generations": generations, "seed": 1,
    });
    scenario
}

/// A design's objectives, with times in whole hundredths of a second as the search has them.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Objectives {
    mean_revisit: f64,
    worst_gap: f64,
    satellites: u32,
}

impl Objectives {
    fn new(mean_revisit_s: f64, worst_gap_s: f64, satellites: u32) -> Self {
        Self { mean_revisit: (100.0 * mean_revisit_s).round(), worst_gap: (100.0 * worst_gap_s).round(), satellites }
    }

    fn of(candidate: &Candidate) -> Self {
        Self::new(candidate.mean_revisit_s.unwrap(), candidate.worst_gap_s.unwrap(), candidate.design.satellites)
    }

    fn dominates(&self, other: &Self) -> bool {
        self != other
            && self.mean_revisit <= other.mean_revisit
            && self.worst_gap <= other.worst_gap
            && self.satellites <= other.satellites
    }
}

/// One of the 504 designs of [`searching`] as a scenario of its own, unless it leaves a point without a revisit.
/// With one satellite to a plane, it is a constellation of increments.
fn enumerated(index: u32) -> Option<Objectives> {
    let satellites = 2 + index / 6 % 4;
    let constellation = json!({
        "kind": "increments", "altitude_km": 700, "satellites": satellites,
        "inclination_deg": 50 + index % 6 * 5,
        "raan_step_deg": 30 + index / 24 % 7 * 15,
        "phase_step_deg": index / 168 * 90,
    });

    let report = threads::solved::<Coverage>(&listed(constellation, "2016-06-01")).unwrap();
    let grid = &report.constellations[0].summary.grid;
    if grid.census.never_revisited > 0 {
        return None;
    }
    Some(Objectives::new(grid.figures.mean_revisit_s?, grid.census.longest_gap_s?, satellites))
}

#[test]
fn the_search_matches_enumeration_on_any_number_of_threads() {
    let study = Coverage::open(&searching(16, 21)).unwrap();
    let [one, five] = [1, 5].map(|count| threads::solve(&study, count, &|_| {}).unwrap());
    assert_eq!(report_json(&study, &one), report_json(&study, &five));

    let partial = one.search.unwrap();
    let whole = threads::solved::<Coverage>(&searching(16, 32)).unwrap().search.unwrap();
    assert_eq!((partial.designs_tried, whole.designs_tried), (336, 6 * 4 * 7 * 3));

    let all: Vec<Objectives> = (0..504).filter_map(enumerated).collect();
    let mut front: Vec<_> = all.iter().copied().filter(|each| !all.iter().any(|other| other.dominates(each))).collect();
    front.sort_by(|a, b| a.partial_cmp(b).unwrap());
    front.dedup();
    assert_eq!(whole.front.iter().map(Objectives::of).collect::<Vec<_>>(), front);

    let fewest = all.iter().filter(|each| each.mean_revisit <= 900_000.0).map(|each| each.satellites).min();
    for search in [&partial, &whole] {
        assert_eq!(search.fewest.as_ref().map(|best| best.design.satellites), fewest);
    }

    // Chance alone would find two thirds of the front among two thirds of the designs.
    let found = partial.front.iter().filter(|each| front.contains(&Objectives::of(each))).count();
    assert!(4 * found >= 3 * front.len(), "{found} of {}", front.len());
}

#[test]
fn the_worst_loss_is_the_worst_of_the_constellations_with_one_slot_less() {
    let slots = [(0, 0), (60, 90), (200, 10)].map(|(raan, phase)| json!({"raan_deg": raan, "phase_deg": phase}));
    let of = |slots: &[Value]| json!({"kind": "slots", "altitude_km": 900, "inclination_deg": 70, "slots": slots});
    let mut scenario = listed(of(&slots), "2020-01-01");
    scenario["lose_one"] = true.into();
    scenario["constellations"] =
        json!([of(&slots), of(&slots[1..]), of(&[slots[0].clone(), slots[2].clone()]), of(&slots[..2])]);
    let report = threads::solved::<Coverage>(&scenario).unwrap();

    let loss = report.constellations[0].worst_loss.as_ref().unwrap();
    let mean = |summary: &Summary| summary.grid.figures.mean_revisit_s.unwrap();
    assert_eq!(loss.summary.area, report.constellations[1 + loss.satellite].summary.area);
    assert!(report.constellations.iter().all(|other| mean(&other.summary) <= mean(&loss.summary)));
}

/// A search at steps of 60 s misses some 550 of these windows.
#[test]
fn the_benchmarks_standard_job_has_all_of_its_windows() {
    let case: Value =
        serde_json::from_str(include_str!("../../../tests/reference/catalog/tle-high-mask.json")).unwrap();
    let point = |i: u32| json!({"lat_deg": 38.0 + 0.8 * f64::from(i / 8), "lon_deg": 124.5 + 0.8 * f64::from(i % 8)});
    let changes = json!({
        "days": 91, "sensor": {"kind": "elevation", "min_elevation_deg": 35},
        "area": {"kind": "points", "points": (0..48).map(point).collect::<Vec<_>>()},
    });

    let report = threads::solved_with::<Coverage>(case["scenario"].clone(), changes).unwrap();
    assert_eq!(report.constellations[0].points.iter().map(|point| point.figures.accesses).sum::<f64>(), 70_084.0);
}

#[test]
fn a_screened_search_drops_designs_and_reports_only_whole_runs() {
    let mut scenario = searching(16, 32);
    let whole = threads::solved::<Coverage>(&scenario).unwrap().search.unwrap();
    scenario["search"]["screening_days"] = (scenario["days"].as_f64().unwrap() / 2.0).into();

    let study = Coverage::open(&scenario).unwrap();
    let [one, five] = [1, 5].map(|count| threads::solve(&study, count, &|_| {}).unwrap());
    assert_eq!(report_json(&study, &one), report_json(&study, &five));

    let screened = one.search.unwrap();
    assert_eq!(screened.designs_tried, whole.designs_tried);
    assert!(screened.designs_dropped > whole.designs_tried / 4, "{}", screened.designs_dropped);
    for candidate in &screened.tried {
        let same = whole.tried.iter().find(|other| other.design == candidate.design).unwrap();
        assert_eq!((candidate.mean_revisit_s, candidate.worst_gap_s), (same.mean_revisit_s, same.worst_gap_s));
    }
    let fewest = [screened.fewest, whole.fewest].map(|best| best.map(|best| best.design.satellites));
    assert_eq!(fewest[0], fewest[1]);
}

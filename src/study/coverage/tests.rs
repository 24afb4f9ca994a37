//! Tests of the study as a whole. The search is checked in `tests/access_property.rs`.

use serde_json::{Value, json};

use super::*;
use crate::{
    astro::earth::Place,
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
    let (cell, run) = (&report.sweep.unwrap().cells[5], &report.constellations[0]);
    assert_eq!((cell.altitude_km, cell.inclination_deg), (720.0, 47.0));
    assert!(run.points.len() > 128, "several batches are needed");
    assert_eq!(cell.summary.area, run.summary.area);
    let mean = |summary: &report::Summary| summary.grid.figures.mean_revisit_s.unwrap();
    assert!((mean(&cell.summary) - mean(&run.summary)).abs() < 1e-6);
}

#[test]
fn a_design_that_misses_part_of_the_area_neither_wins_nor_meets_the_requirement() {
    let sweep = threads::solved::<Coverage>(&scenario()).unwrap().sweep.unwrap();
    let mean = |cell: &sweep::Cell| cell.summary.grid.figures.mean_revisit_s.unwrap();
    let (low, best) = (&sweep.cells[0], sweep.best.as_ref().unwrap());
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
    let pose = fleet::paths(&study.fleets[0].members, study.start, study.span())[0].pose(1000.0);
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
    let spellings = crate::format::catalog::tests::spellings();
    assert!(windows(&spellings[0]).len() > 10 && spellings.iter().all(|text| windows(text) == windows(&spellings[0])));
}

/// Vallado's satellites include Molniya, geostationary and transfer orbits.
#[test]
fn catalogued_orbits_of_every_kind_match_a_search_by_the_second() {
    let cases: Value = serde_json::from_str(include_str!("../../../tests/reference/sgp4.json")).unwrap();
    let mut compared = 0;
    for text in cases["satellites"].as_array().unwrap().iter().map(|case| case["tle"].as_str().unwrap()) {
        let set = crate::format::catalog::parse(text).unwrap().entries[0].set;
        let mut scenario = listed(json!({"kind": "catalog", "text": text}), &set.epoch.to_string());
        scenario["days"] = 1.into();
        let Ok(study) = Coverage::open(&scenario) else { continue };
        let (model, found) = (crate::astro::catalog::Sgp4::new(&set, study.start).unwrap(), study.windows(0));
        for t in (0..43_200).map(|step| 2.0 * f64::from(step) + 0.5) {
            let satellite = crate::astro::earth::turn_axes(
                model.state(t).unwrap().position,
                crate::astro::earth::gmst(study.start.after(t)),
            );
            for (target, windows) in study.targets.iter().zip(&found) {
                let seen = (satellite - target.place().position()).angle(&target.place().up()) <= 70_f64.to_radians();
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
    assert!(
        error(text, "2006-06-18").contains("line 2: \"OLD\" has decayed by 2006-06-"),
        "{}",
        error(text, "2006-06-18")
    );
    let fresh = &crate::format::catalog::tests::spellings()[1];
    assert!(error(fresh, "2020-01-01").contains("line 2: \"SAT\" is of 2016-12-31T12:00:00Z, 1,096 days from"));
    let report = threads::solved::<Coverage>(&listed(json!({"kind": "catalog", "text": fresh}), "2017-03-01")).unwrap();
    assert!(report.constellations[0].warning.as_ref().unwrap().contains("line 2"));
}

#[test]
fn the_helpers_keep_the_local_time_and_repeat_the_windows() {
    let orbit = json!({"local_time_h": 10.5, "repeat": {"revolutions": 29, "days": 2}});
    let slots = json!({"kind": "slots", "altitude_km": 500, "inclination_deg": 0, "slots": [{"raan_deg": 0, "phase_deg": 0}], "orbit": orbit});
    let study = Coverage::open(&listed(slots, "2025-03-01")).unwrap();
    let windows = &study.windows(0)[0];
    assert!(windows.iter().any(|later| (later[0] - windows[0][0] - 2.0 * DAY).abs() < 0.1));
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

#[test]
fn the_search_matches_enumeration_on_any_number_of_threads() {
    let study = Coverage::open(&searching(16, 21)).unwrap();
    let [one, five] = [1, 5].map(|count| threads::solve(&study, count, &|_| {}).unwrap());
    assert_eq!(report_json(&study, &one), report_json(&study, &five));
    let (partial, whole) =
        (one.search.unwrap(), threads::solved::<Coverage>(&searching(16, 32)).unwrap().search.unwrap());
    assert_eq!((partial.designs_tried, whole.designs_tried), (336, 6 * 4 * 7 * 3));

    // Each design as a scenario of its own. With one satellite to a plane, it is a layout of steps.
    let enumerated = |index: u32| {
        let (inclination, satellites, node, phase) =
            (50 + index % 6 * 5, 2 + index / 6 % 4, 30 + index / 24 % 7 * 15, index / 168 * 90);
        let layout = json!({"kind": "increments", "altitude_km": 700, "inclination_deg": inclination, "satellites": satellites, "raan_step_deg": node, "phase_step_deg": phase});
        let grid =
            threads::solved::<Coverage>(&listed(layout, "2016-06-01")).unwrap().constellations.remove(0).summary.grid;
        let costs = [grid.figures.mean_revisit_s?, grid.census.longest_gap_s?, satellites.into()];
        (grid.census.never_revisited == 0).then_some(costs.map(|cost| (100.0 * cost).round()))
    };
    let all: Vec<[f64; 3]> = (0..504).filter_map(enumerated).collect();
    let beaten =
        |ours: &[f64; 3]| all.iter().any(|other| other != ours && (0..3).all(|cost| other[cost] <= ours[cost]));
    let mut front: Vec<_> = all.iter().copied().filter(|each| !beaten(each)).collect();
    front.sort_by(|a, b| a.partial_cmp(b).unwrap());
    front.dedup();
    let costs = |each: &design::Candidate| {
        [each.mean_revisit_s.unwrap(), each.worst_gap_s.unwrap(), each.design.satellites.into()]
            .map(|cost| (100.0 * cost).round())
    };
    assert_eq!(Vec::from_iter(whole.front.iter().map(costs)), front);
    let fewest = all.iter().filter(|each| each[0] <= 900_000.0).map(|each| each[2] as u32 / 100).min();
    assert_eq!([&partial, &whole].map(|search| search.fewest.as_ref().map(|best| best.design.satellites)), [fewest; 2]);
    // Chance alone would find two thirds of the front among two thirds of the designs.
    let found = partial.front.iter().filter(|each| front.contains(&costs(each))).count();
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
    let (loss, mean) = (report.constellations[0].worst_loss.as_ref().unwrap(), |summary: &report::Summary| {
        summary.grid.figures.mean_revisit_s.unwrap()
    });
    assert_eq!(loss.summary.area, report.constellations[1 + loss.satellite].summary.area);
    assert!(report.constellations.iter().all(|other| mean(&other.summary) <= mean(&loss.summary)));
}

/// Tools that search at steps of 60 s miss some 550 of these.
#[test]
fn the_benchmarks_standard_job_has_all_of_its_windows() {
    let case: Value =
        serde_json::from_str(include_str!("../../../tests/reference/catalog/tle-high-mask.json")).unwrap();
    let point = |i: u32| json!({"lat_deg": 38.0 + 0.8 * f64::from(i / 8), "lon_deg": 124.5 + 0.8 * f64::from(i % 8)});
    let changes = json!({
        "days": 91, "sensor": {"kind": "elevation", "min_elevation_deg": 35},
        "area": {"kind": "points", "points": Vec::from_iter((0..48).map(point))},
    });
    let report = threads::solved_with::<Coverage>(case["scenario"].clone(), changes).unwrap();
    assert_eq!(report.constellations[0].points.iter().map(|point| point.figures.accesses).sum::<f64>(), 70_084.0);
}

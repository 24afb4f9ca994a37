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
    let [one, five] = [1, 5].map(|count| report_json::<Coverage>(&threads::solve(&study, count, &|_| {}).unwrap()));
    assert_eq!(one, five);
}

#[test]
fn too_much_work_is_refused_with_what_to_reduce() {
    let mut huge = scenario();
    huge["constellations"][0]["code"] = "D:550:53:1584/72/39".into();
    huge["days"] = 100.into();
    let error = Coverage::open(&huge).err().unwrap().to_string();
    assert!(error.starts_with("sweep makes") && error.contains("switch the map off"), "{error}");
    huge["area"] = json!({"kind": "globe", "spacing_km": 0.5});
    assert_eq!(Coverage::open(&huge).err().unwrap().path(), "area.spacing_km");
}

#[test]
fn a_footprint_has_a_wing_on_each_side_between_the_incidence_limits() {
    let study = Coverage::open(&scenario()).unwrap();
    let snapshot = study.snapshot(0, 1000.0);
    assert_eq!(snapshot.footprints.len(), 8);
    let pose = study.scenario.constellations[0].orbits(study.start)[0].pose(1000.0);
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
        threads::solved::<Coverage>(&equatorial).unwrap().constellations[0].summary.area.time_covered
    });
    assert!((day / any - 0.5).abs() < 0.01, "{day} of {any}");
}

//! Points with a height and a mask of their own, small parts of outlines, and catalogues with bad entries.

use serde_json::{Value, json};

use super::Coverage;
use crate::{
    astro::{
        catalog::{ElementSet, Sgp4},
        time::DAY,
    },
    format::catalog,
    model::area::AreaPoint,
    study::{Study, access::fleet, threads},
};

const BAD_ENTRIES: &str = include_str!("../../../tests/imports/files/bad-entries.tle");

fn scenario(sensor: Value, area: Value) -> Value {
    json!({"version": 1, "study": "coverage", "start": "2025-01-01", "days": 2, "sensor": sensor, "area": area,
        "constellations": [{"kind": "walker", "code": "D:550:83:1/1/0"}]})
}

fn mask(degrees: f64) -> Value {
    json!({"kind": "elevation", "min_elevation_deg": degrees})
}

#[test]
fn a_points_own_height_and_mask_give_the_windows_of_brute_force() {
    let points = json!([
        {"lat_deg": 48, "lon_deg": 11, "height_m": 9000, "min_elevation_deg": 2},
        {"lat_deg": 48, "lon_deg": 12, "min_elevation_deg": 40},
        {"lat_deg": 89, "lon_deg": 13, "height_m": -500},
    ]);
    let radar = json!({"kind": "sar", "min_incidence_deg": 0, "max_incidence_deg": 70});
    for (sensor, mask_deg) in [(mask(20.0), [2.0, 40.0, 20.0]), (radar, [20.0, 40.0, 20.0])] {
        let study = Coverage::open(&scenario(sensor, json!({"kind": "points", "points": points}))).unwrap();
        let path = &fleet::paths(&study.fleets[0].members, study.start, study.duration())[0];
        for ((target, windows), mask_deg) in study.targets.iter().zip(study.windows(0)).zip(mask_deg) {
            let up = target.site.place().up();
            let site = target.site.place().position() + up * target.site.height_m.unwrap_or(0.0);
            let elevation_deg =
                |t: f64| 90.0 - (path.pose(t).zenith * path.pose(t).radius - site).angle(&up).to_degrees();

            assert!(!windows.is_empty());
            for t in (0..34_560).map(|step| 5.0 * f64::from(step)) {
                let is_inside = windows.iter().any(|&[rise, set]| (rise..=set).contains(&t));
                assert_eq!(is_inside, elevation_deg(t) >= mask_deg, "{target:?} at {t} s");
            }
            for &edge in windows.iter().flatten().filter(|&&edge| edge > 0.0 && edge < study.duration()) {
                assert!((elevation_deg(edge) - mask_deg).abs() < 1e-4);
            }
        }
    }
}

#[test]
fn hawaii_has_a_point_or_a_warning() {
    for every_part in [false, true] {
        let area = json!({"kind": "country", "code": "USA", "spacing_km": 500, "every_part": every_part});
        let study = Coverage::open(&scenario(mask(10.0), area)).unwrap();
        let in_hawaii = study.targets.iter().filter(|target| target.site.lat_deg < 23.0);
        let km2: f64 = in_hawaii.map(|target| target.weight * 500.0 * 500.0).sum();
        // The state has 16,635 km² of land (US Census Bureau), and the atlas simplifies its coasts.
        assert!((km2 - if every_part { 16_635.0 } else { 0.0 }).abs() < 1600.0, "{km2}");

        let warnings = study.warnings(&threads::solve(&study, 1, &|_| {}).unwrap());
        assert_eq!(warnings.iter().any(|warning| warning.key == "area.every_part"), !every_part);
    }
}

#[test]
fn a_hole_is_no_part() {
    let area = json!({"kind": "country", "code": "ITA", "spacing_km": 200, "every_part": true});
    let study = Coverage::open(&scenario(mask(10.0), area)).unwrap();
    let in_san_marino = |target: &AreaPoint| (target.site.lat_deg - 43.94).hypot(target.site.lon_deg - 12.46) < 0.1;
    assert!(!study.targets.iter().any(in_san_marino));
}

#[test]
fn entries_that_cannot_be_propagated_are_listed_and_the_rest_are_used() {
    let mut given = scenario(mask(10.0), json!({"kind": "points", "points": [{"lat_deg": 48, "lon_deg": 11}]}));
    given["constellations"] = json!([{"kind": "catalog", "text": BAD_ENTRIES}]);
    given["start"] = catalog::parse(BAD_ENTRIES).unwrap().entries[0].set.epoch.to_string().into();
    let study = Coverage::open(&given).unwrap();
    let report = threads::solve(&study, 1, &|_| {}).unwrap();

    let names: Vec<_> = report.constellations[0].left_out.iter().map(|each| each.name.as_str()).collect();
    assert_eq!((report.constellations[0].satellites, names), (2, vec!["FALLING-1", "FALLING-2"]));
    assert!(study.warnings(&report).iter().any(|warning| warning.text.contains("2 element sets are left out")));
}

#[test]
fn a_set_that_has_decayed_stays_so() {
    let sound = catalog::parse(BAD_ENTRIES).unwrap().entries[0].set;
    let mut risen_again = 0;
    for (revolutions_a_day, eccentricity, drag) in
        [(15.9, 0.0005, 0.003), (15.9, 0.004, 0.01), (15.5, 0.0001, 0.1), (15.2, 0.003, 0.1), (15.0, 0.01, 0.5)]
    {
        let set = ElementSet { revolutions_a_day, eccentricity, b_star: drag, ..sound };
        let model = Sgp4::new(&set, set.epoch).unwrap();
        let looks_decayed = |t: f64| model.state(t).is_none_or(|state| set.is_decayed(&state));
        let times = (1..12_000).map(|step| 0.01 * DAY * f64::from(step));
        let first = times.clone().find(|&t| looks_decayed(t)).unwrap();

        // Just at the end, the perigee swings through its limit once a revolution.
        for t in times.filter(|t| (t / first - 1.0).abs() > 0.05) {
            if t > first && !looks_decayed(t) {
                risen_again += 1;
            }
            assert_eq!(Sgp4::decay(&set, set.epoch.after(t), 0.0).is_some(), t > first, "{drag} at {t} of {first}");
        }
    }
    assert!(risen_again > 0, "the cases must show the fault of SGP4");
}

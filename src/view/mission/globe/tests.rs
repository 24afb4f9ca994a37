//! Holds the moments of the worst cases against the globe's own scenes and against coverage's lists of windows.

use serde_json::{Value, json};

use super::*;
use crate::{
    astro::{Vec3, earth::Place},
    format::{document, number::duration, typed},
    mission::job::parts_of,
    model::{area::Area, station::Station},
    view::{about::About, sheet::Sheet, tests::sheet_of},
};

/// Returns a mission of two months more than a year, so that its worst months are not its first, with its sheet.
fn judged(preset: &str, changes: &[(&str, Value)]) -> (Scenario, Sheet) {
    let mut mission = About::of("mission").unwrap().named(preset);
    document::remove(&mut mission, "window");
    mission["years"] = 1.2.into();
    mission["fixes"] = false.into();
    changes.iter().for_each(|(path, value)| document::set(&mut mission, path, value.clone()));
    (typed::read(&mission, &document::ENVELOPE).unwrap(), sheet_of(&mission, Vec::new()).unwrap())
}

fn moment_of(sheet: &Sheet, metric: &str) -> Moment {
    sheet.compliance.iter().find(|row| row.metric == metric).and_then(|row| row.moment.clone()).expect(metric)
}

fn scene_at(scenario: &Scenario, time_s: f64) -> Scene {
    scene(scenario, SceneRequest { time_s, is_jump: true, wants_land: false }).unwrap()
}

/// Returns the least angle, °, between a moment's place and a satellite of the scene, at the step nearest that moment.
fn nearest_satellite_deg(scenario: &Scenario, moment: &Moment) -> f64 {
    let scene = scene_at(scenario, moment.time_s);
    let step = &scene.steps[(moment.time_s / scene.step_s).round() as usize - scene.first_step as usize];
    let [lon, lat] = moment.place.unwrap();
    let angle = |xyz: &[i32]| Vec3::from_fn(|axis, _| xyz[axis].into()).angle(&Place::from_degrees(lat, lon).up());
    step.satellites.chunks(3).map(angle).fold(f64::MAX, f64::min).to_degrees()
}

#[test]
fn each_rows_moment_has_a_satellite_where_its_caption_says() {
    // A satellite moves by 2° in half a step. A pass reaches 19° from its station, and an image 4° from the nadir.
    let reaches_deg = [
        ("depth_of_discharge", 2.5),
        ("power_margin", 2.5),
        ("memory", 2.5),
        ("data", 2.5),
        ("mtf", 7.0),
        ("slews", 7.0),
        ("revisit", 7.0),
        ("latency", 7.0),
        ("link_margin", 22.0),
        ("range_error", 22.0),
    ];
    let (scenario, sheet) = judged("optical", &[]);
    for (metric, reach_deg) in reaches_deg {
        let moment = moment_of(&sheet, metric);
        assert!(nearest_satellite_deg(&scenario, &moment) < reach_deg, "{moment:?}");
    }
    assert!(reaches_deg.iter().filter(|(metric, _)| moment_of(&sheet, metric).time_s > MONTH).count() > 5);

    let weakest = moment_of(&sheet, "link_margin");
    let is_at_an_end = |time: f64| (time - weakest.time_s).abs() < 2.0;
    let contacts = scene_at(&scenario, weakest.time_s).contacts;
    assert!(contacts.iter().any(|contact| is_at_an_end(contact.from_s) || is_at_an_end(contact.to_s)), "{weakest:?}");
    assert!(moment_of(&sheet, "contact").caption.ends_with("its worst month begins now."));
}

#[test]
fn the_moment_of_the_maximum_gap_starts_a_gap_of_that_length() {
    let limit = json!({"figure": "max_revisit", "scope": "worst_point", "limit_s": 3e6});
    let (scenario, sheet) = judged("radar", &[("requirements.revisit", limit)]);
    let row = sheet.compliance.iter().find(|row| row.metric == "revisit").unwrap();
    let moment = moment_of(&sheet, "revisit");
    assert!(moment.caption.ends_with(&format!("is not seen for {}.", row.value)), "{moment:?}");

    let from = (moment.time_s / MONTH).floor() * MONTH;
    let [lon_deg, lat_deg] = moment.place.unwrap();
    let month = CoverageScenario {
        area: Area::Points { points: vec![Station { lat_deg, lon_deg, ..Station::default() }] },
        days: 35.0,
        ..coverage_of_month(&scenario, from).unwrap()
    };
    let study = Coverage::validate(month).unwrap();
    let report = study.combine(parts_of::<Coverage>(study.plan().jobs)).unwrap();
    let mut gaps = report.constellations[0].drawing.area_windows.between();
    let [start, end] = gaps.find(|[start, _]| (from + start - moment.time_s).abs() < 1.0).unwrap();
    assert_eq!(duration(end - start), row.value);

    let unlimited = sheet.cards[0].figures.iter().find(|figure| figure.label == "Maximum gap").unwrap();
    assert_eq!(unlimited.moment.as_ref().map(|own| own.time_s), Some(moment.time_s));
}

#[test]
fn the_longest_latency_and_the_longest_order_end_at_the_start_of_a_contact() {
    let limit = |figure: &str| json!({"figure": figure, "scope": "worst_point", "limit_s": 3e6});
    let limits = [
        ("requirements.latency", limit("max_latency")),
        ("requirements.order_to_delivery", limit("max_order_to_delivery")),
    ];
    let (scenario, sheet) = judged("optical", &limits);
    for metric in ["latency", "order_to_delivery"] {
        let wait = sheet.measures.iter().find(|measure| measure.key == metric).unwrap().value.unwrap();
        let delivered = moment_of(&sheet, metric).time_s + wait;
        let contacts = scene_at(&scenario, delivered).contacts;
        assert!(contacts.iter().any(|contact| (contact.from_s - delivered).abs() < 1.0), "{metric}");
    }
}

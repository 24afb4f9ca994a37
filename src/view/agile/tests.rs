//! Tests of the result sheet and the export files of the `places` mode.

use serde_json::{Value, json};

use crate::{
    atlas::LonLat,
    chart::Mark,
    numeric::range,
    study::{
        Study,
        agile::{Agile, Report},
        threads,
    },
    view::View,
};

fn solved(change: impl FnOnce(&mut Value)) -> (Agile, Report) {
    let mut scenario: Value = serde_json::from_str(include_str!("../../../presets/agile/italy.json")).unwrap();
    change(&mut scenario);
    (Agile::open(&scenario).unwrap(), threads::solved::<Agile>(&scenario).unwrap())
}

/// Puts three targets near Fiji. The first strip crosses the antimeridian, and the others lie on either side of it.
fn over_fiji(scenario: &mut Value) {
    scenario["mode"]["targets"] = json!([
        {"lat_deg": -16.8, "lon_deg": 179.99}, {"lat_deg": -18.1, "lon_deg": 178.4}, {"lat_deg": -19.8, "lon_deg": -178.8},
    ]);
}

fn features(study: &Agile, report: &Report) -> Vec<Value> {
    let file: Value = serde_json::from_str(&study.export(report, "plan.geojson")).unwrap();
    file["features"].as_array().unwrap().clone()
}

#[test]
fn the_answer_and_the_verdict_are_of_the_whole_campaign() {
    let (study, report) = solved(|scenario| scenario["max_torque_nm"] = json!(0.05));
    let sheet = study.sheet(&report);
    assert!(
        sheet.answer.ends_with("images 1 of 3 targets: Rome. Together the passes image all 3."),
        "{}",
        sheet.answer
    );
    assert_eq!(sheet.cards[0].meets, Some(true));
}

#[test]
fn the_csv_the_geojson_and_the_page_number_targets_alike() {
    let (study, report) = solved(over_fiji);
    let table = study.export(&report, "plan.csv");
    let features = features(&study, &report);
    assert!(features.len() >= 3 && features.len() == table.lines().count() - 1);

    for (row, feature) in table.lines().skip(1).zip(&features) {
        let [pass, target, name] = ["pass", "target", "name"].map(|key| &feature["properties"][key]);
        assert_eq!(*name, format!("Target {target}"));
        assert!(row.starts_with(&format!("{pass},{target},Target {target},")), "{row}");
    }
}

#[test]
fn a_strip_across_the_antimeridian_is_exported_in_two_parts() {
    for (has_camera, kind) in [(true, "MultiPolygon"), (false, "MultiLineString")] {
        let (study, report) = solved(|scenario| {
            over_fiji(scenario);
            if !has_camera {
                scenario["camera"] = Value::Null;
            }
        });
        let features = features(&study, &report);
        let crossing: Vec<&Value> = features.iter().filter(|feature| feature["properties"]["target"] == 1).collect();
        assert!(!crossing.is_empty());

        for geometry in crossing.iter().map(|feature| &feature["geometry"]) {
            assert_eq!(geometry["type"], kind);
            let extent = |part: &Value| {
                let points: Vec<LonLat> =
                    serde_json::from_value(if has_camera { &part[0] } else { part }.clone()).unwrap();
                range(points.iter().map(|&[lon, _]| lon))
            };
            let mut extents: Vec<[f64; 2]> = geometry["coordinates"].as_array().unwrap().iter().map(extent).collect();
            extents.sort_by(|a, b| a[0].total_cmp(&b[0]));
            assert!(matches!(extents[..], [[-180.0, -180.0..-179.8], [179.8..180.0, 180.0]]), "{extents:?}");
        }
    }
}

#[test]
fn the_map_at_the_antimeridian_shows_each_swath_whole() {
    let (study, report) = solved(over_fiji);
    let map = study.sheet(&report).charts.remove(0);
    let Report::Places(report) = report else { panic!("these are real places") };
    let layer = |name: &str| &map.layers.iter().find(|layer| layer.name == name).unwrap().mark;

    let (Mark::Fill(swaths), Mark::Points(taken, _)) = (layer("Swath"), layer("Taken")) else { panic!("{map:?}") };
    let images = &report.passes[report.best_pass.unwrap()].images;
    assert!(
        images.iter().any(|image| image.target == 0) && swaths.len() == images.len() && taken.len() == images.len()
    );
    for swath in swaths {
        let [west, east] = range(swath.iter().map(|&[lon, _]| lon));
        assert!((0.1..0.4).contains(&(east - west)) && taken.iter().any(|[lon, _]| (west..east).contains(lon)));
    }
}

#[test]
fn the_attitude_message_takes_the_given_name_or_the_element_sets_or_the_title() {
    let set = "AALTO-1\n1 42775U 17036L   17179.80120039 +.00000798 +00000-0 +40306-4 0  9991\n\
               2 42775 097.4496 239.4947 0013524 214.7122 145.3232 15.19922965000805";
    for (changes, name, designator) in [
        (json!({}), "SATELLITE", "UNKNOWN"),
        (json!({"title": "Demo"}), "Demo", "UNKNOWN"),
        (json!({"title": "Demo", "name": "Ours"}), "Ours", "UNKNOWN"),
        (
            json!({"title": "Demo", "orbit": {"kind": "catalog", "text": set}, "epoch": "2017-06-29"}),
            "AALTO-1",
            "2017-036L",
        ),
    ] {
        let (study, report) =
            solved(|scenario| scenario.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone()));
        let lines = format!("\nOBJECT_NAME = {name}\nOBJECT_ID = {designator}\n");
        assert!(study.export(&report, "attitude.aem").contains(&lines), "{changes}");
    }
}

//! Tests that what a click on a trade study adopts is what its chart showed, and that its words are true.

use serde_json::{Value, json};

use crate::{
    chart::Chart,
    format::number::duration,
    study::{self, coverage::Coverage, threads},
    view::{Gesture, about::About, inputs, sheet::Sheet, tests::sheet_of},
};

/// Brazil's cameras, over fewer days and points, with some top-level keys replaced.
fn brazil(changes: Value) -> Value {
    let mut scenario = About::of("coverage").unwrap().named("brazil");
    scenario["days"] = json!(8);
    scenario["area"]["spacing_km"] = json!(700);
    scenario.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    study::complete(&scenario).unwrap()
}

fn chart<'a>(sheet: &'a Sheet, id: &str) -> &'a Chart {
    sheet.charts.iter().find(|chart| chart.id == id).unwrap()
}

fn report_of(scenario: &Value) -> Value {
    serde_json::to_value(threads::solved::<Coverage>(scenario).unwrap()).unwrap()
}

#[test]
fn a_cell_of_the_sweep_has_the_figures_of_the_design_that_a_click_adopts() {
    let sun_synchronous = json!({"local_time_h": 10.5, "node": "descending"});
    let repeating = json!({"repeat": {"revolutions": 15, "days": 1}, "eccentricity": 0.01, "arg_perigee_deg": 40});
    let designs = [
        brazil(json!({}))["constellations"][0].clone(),
        json!({"kind": "walker", "code": "D:500:50:2/2/1+S:700:80:2/2/0", "orbit": repeating}),
        json!({"kind": "increments", "altitude_km": 600, "inclination_deg": 98, "satellites": 3,
            "raan_step_deg": 20, "phase_step_deg": 100, "orbit": sun_synchronous}),
    ];
    let sweep = json!({
        "inclination_deg": {"from": 35, "to": 97, "count": 2}, "altitude_km": {"from": 550, "to": 900, "count": 2},
    });

    for design in designs {
        let scenario = brazil(json!({"constellations": [design], "sweep": sweep}));
        let sheet = sheet_of(&scenario, Vec::new()).unwrap();

        for cell in report_of(&scenario)["sweep"]["cells"].as_array().unwrap() {
            let at = ["inclination_deg", "altitude_km"].map(|key| cell[key].as_f64().unwrap());
            let mut adopted = inputs::after_gesture(&scenario, chart(&sheet, "sweep"), Gesture::Pick(at)).unwrap();
            adopted["sweep"] = Value::Null;

            let own = &report_of(&adopted)["constellations"][0];
            assert!(cell["worst_point"]["max_revisit_s"].is_number());
            assert_eq!([&cell["area"], &cell["worst_point"]], [&own["area"], &own["worst_point"]], "{design} {at:?}");
        }
    }
}

/// Four cameras in one plane, each this far behind the one before.
fn train(phase_step_deg: f64) -> Value {
    json!([{"kind": "increments", "name": "The train", "altitude_km": 500, "inclination_deg": 97.4, "satellites": 4,
        "raan_step_deg": 0, "phase_step_deg": phase_step_deg, "orbit": {"local_time_h": 10.5}}])
}

#[test]
fn a_mean_revisit_has_its_response_time_beside_it_and_bunched_passes_are_warned_of() {
    let requirement = json!({"figure": "mean_revisit", "scope": "grid", "limit_s": 172_800});
    for (phase_step_deg, is_bunched) in [(4.0, true), (90.0, false)] {
        let scenario = brazil(json!({"days": 20, "constellations": train(phase_step_deg), "requirement": requirement}));
        let sheet = sheet_of(&scenario, Vec::new()).unwrap();
        let response = duration(report_of(&scenario)["constellations"][0]["grid"]["mean_response_s"].as_f64().unwrap());

        assert!(sheet.answer.contains(&format!("(mean response time {response})")), "{}", sheet.answer);
        assert_eq!(sheet.cards[0].figures[1].value, response);
        let warning = sheet.warnings.iter().find(|text| text.starts_with("The passes of The train are bunched"));
        assert_eq!(warning.is_some_and(|text| text.contains(&response)), is_bunched, "{:?}", sheet.warnings);
    }
}

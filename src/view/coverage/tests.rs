//! Tests that a click on the sweep or the design search adopts the design that the chart showed, and that the answers
//! and warnings are true.

use serde_json::{Value, json};

use crate::{
    any_study,
    chart::Chart,
    format::number::duration,
    study::{
        coverage::{
            Coverage,
            design::{Candidate, Design},
        },
        threads,
    },
    view::{Gesture, about::About, form, inputs, sheet::Sheet, tests::sheet_of},
};

/// Returns the `brazil` preset with fewer days and points, and with the top-level keys in `changes` replaced.
fn brazil(changes: Value) -> Value {
    let mut scenario = About::of("coverage").unwrap().named("brazil");
    scenario["days"] = json!(8);
    scenario["area"]["spacing_km"] = json!(700);
    scenario.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    any_study::complete(&scenario).unwrap()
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
            for figure in
                ["/area/accesses", "/area/max_revisit_s", "/worst_point/max_revisit_s", "/grid/mean_revisit_s"]
            {
                let [shown, adopted] = [cell, own].map(|summary| summary.pointer(figure).unwrap().as_f64().unwrap());
                // The two runs batch the points differently, and the access search finds a window's edge only to within
                // 20 µs.
                assert!((shown - adopted).abs() < 1e-3, "{figure} is {shown}, and then {adopted}: {design} at {at:?}");
            }
        }
    }
}

/// Returns a constellation of four satellites in one plane, `phase_step_deg` apart.
fn train(phase_step_deg: f64) -> Value {
    json!([{"kind": "increments", "name": "The train", "altitude_km": 500, "inclination_deg": 97.4, "satellites": 4,
        "raan_step_deg": 0, "phase_step_deg": phase_step_deg, "orbit": {"local_time_h": 10.5}}])
}

#[test]
fn a_mean_revisit_has_its_response_time_beside_it_and_bunched_passes_are_warned_of() {
    let requirement = json!({"figure": "mean_revisit", "scope": "grid", "limit_s": 172_800});
    for (phase_step_deg, is_bunched) in [(8.0, true), (90.0, false)] {
        let scenario = brazil(json!({"days": 20, "constellations": train(phase_step_deg), "requirement": requirement}));
        let sheet = sheet_of(&scenario, Vec::new()).unwrap();
        let response = duration(report_of(&scenario)["constellations"][0]["grid"]["mean_response_s"].as_f64().unwrap());

        assert!(sheet.answer.contains(&format!("the mean response time is {response}.")), "{}", sheet.answer);
        assert_eq!(sheet.cards[0].figures[1].value, response);
        let warning = sheet.warnings.iter().find(|text| text.starts_with("The passes of The train are bunched"));
        assert_eq!(warning.is_some_and(|text| text.contains(&response)), is_bunched, "{:?}", sheet.warnings);
    }
}

/// Gives the field with this label a value, as the page does.
fn edit(scenario: &mut Value, label: &str, value: Value) {
    let sections = inputs::sections(scenario).unwrap();
    let (_, field) = form::fields(&sections).find(|(_, field)| field.label == label).unwrap();
    (field.edit)(scenario, value).unwrap();
    *scenario = any_study::complete(scenario).unwrap();
}

/// Returns the shortened `brazil` preset with a small design search, which is switched on through the form.
fn searching(changes: Value) -> Value {
    let mut scenario = brazil(changes);
    edit(&mut scenario, "Search for designs", json!(true));
    for (label, value) in [("Satellites to", 6), ("Planes to", 6), ("Generations", 3), ("Population size", 12)] {
        edit(&mut scenario, label, json!(value));
    }
    scenario
}

#[test]
fn the_search_follows_the_altitude_and_warns_when_its_own_range_leaves_that_out() {
    let mut scenario = searching(json!({"downlink": null}));
    edit(&mut scenario, "Altitude", json!(800));
    let front = report_of(&scenario)["search"]["front"].take();
    assert!(front.as_array().unwrap().iter().all(|design| design["altitude_km"] == 800.0), "{front}");
    let answer = sheet_of(&scenario, Vec::new()).unwrap().answer;
    assert!(answer.ends_with("No smaller, evenly spaced fleet works at 98.6° and 800 km."), "{answer}");

    edit(&mut scenario, "Keep its altitude", json!(false));
    assert_eq!(scenario["search"]["altitude_km"]["from"], 800);
    edit(&mut scenario, "Altitude", json!(600));
    let warnings = sheet_of(&scenario, Vec::new()).unwrap().warnings;
    assert!(warnings.iter().any(|text| text.contains("tries no design at the altitude")), "{warnings:?}");
}

#[test]
fn the_search_rules_out_only_the_smaller_fleets_that_it_has_tried() {
    let easy = json!({"figure": "max_revisit", "scope": "worst_point", "limit_s": 7.5 * 86_400.0});
    let mut scenario = searching(json!({"downlink": null, "requirement": easy}));
    edit(&mut scenario, "Satellites from", json!(3));

    let answer = sheet_of(&scenario, Vec::new()).unwrap().answer;
    assert!(answer.ends_with("No fleet of fewer than 3 satellites was tried."), "{answer}");
}

#[test]
fn the_search_names_a_latency_that_rules_designs_out() {
    let mut scenario = searching(json!({}));
    scenario["downlink"]["requirement"]["limit_s"] = json!(60);

    let sheet = sheet_of(&scenario, Vec::new()).unwrap();
    assert!(sheet.answer.contains("and the 60\u{a0}s maximum latency (worst point). A fleet of"), "{}", sheet.answer);
    let table = sheet.tables.iter().find(|table| table.title == "Pareto-optimal designs").unwrap();
    assert!(table.rows.iter().any(|row| row.last().unwrap() == "misses latency"), "{table:?}");
}

#[test]
fn the_searchs_answer_has_the_best_gap_of_its_size_and_heads_the_table_and_is_what_a_click_adopts() {
    let requirement = json!({"figure": "mean_revisit", "scope": "grid", "limit_s": 120_000});
    let mut scenario = searching(json!({"downlink": null, "requirement": requirement}));
    edit(&mut scenario, "Generations", json!(8));
    let search = threads::solved::<Coverage>(&scenario).unwrap().search.unwrap();
    let fewest = search.fewest.as_ref().unwrap();

    let is_rival =
        |each: &&Candidate| each.meets_requirement == Some(true) && each.design.satellites == fewest.design.satellites;
    let gaps: Vec<f64> = search.tried.iter().filter(is_rival).map(|each| each.worst_gap_s.unwrap()).collect();
    let gap = fewest.worst_gap_s.unwrap();
    assert!(gaps.len() > 1 && gaps.iter().all(|&other| gap < other + 0.01), "{gap} of {gaps:?}");

    let sheet = sheet_of(&scenario, Vec::new()).unwrap();
    let table = sheet.tables.iter().find(|table| table.title == "Pareto-optimal designs").unwrap();
    assert!(sheet.answer.contains(&table.rows[0][0]) && table.rows[0][5].ends_with(&duration(gap)), "{table:?}");
    assert_eq!(table.headings[5], "Maximum gap at the worst point");

    let front = chart(&sheet, "front");
    let mut adopted = inputs::after_gesture(&scenario, front, Gesture::Pick(front.choices[0].at)).unwrap();
    adopted["search"] = Value::Null;
    let adopted_gap = report_of(&adopted)["constellations"][1]["worst_point"]["max_revisit_s"].as_f64().unwrap();
    assert!((adopted_gap - gap).abs() < 0.01, "{adopted_gap} against {gap}");
}

#[test]
fn planes_that_coincide_count_as_one() {
    for (raan_step_deg, inclination_deg, distinct) in
        [(0.0, 50.0, 1), (180.0, 50.0, 2), (67.5, 50.0, 4), (90.0, 0.0, 1)]
    {
        let design = Design {
            inclination_deg,
            altitude_km: 500.0,
            satellites: 8,
            planes: 4,
            raan_step_deg,
            phase_step_deg: 8.0,
        };
        assert_eq!(design.distinct_planes(), distinct, "{design:?}");
    }
}

#[test]
fn a_design_that_meets_a_mean_by_being_blind_at_an_end_of_the_interval_is_warned_of() {
    let bounds = |from: f64, to: f64, step: f64| json!({"from": from, "to": to, "step": step});
    let search = json!({
        "inclination_deg": bounds(42.0, 52.0, 0.25), "altitude_km": bounds(500.0, 800.0, 50.0),
        "satellites": bounds(1.0, 6.0, 1.0), "planes": bounds(1.0, 4.0, 1.0), "raan_step_deg": bounds(0.0, 180.0, 0.5),
        "phase_step_deg": bounds(0.0, 359.0, 1.0), "worst_gap": "area", "population": 16, "generations": 6, "seed": 1,
        "constellation": 0, "walker_patterns": true,
    });
    let kenya = brazil(json!({
        "days": 15, "area": {"kind": "country", "code": "KEN", "spacing_km": 250}, "downlink": null, "search": search,
        "requirement": {"figure": "mean_revisit", "scope": "grid", "limit_s": 86_400},
    }));

    let sheet = sheet_of(&kenya, Vec::new()).unwrap();
    assert!(sheet.answer.contains("its maximum gap over 7.35\u{a0}days"), "{}", sheet.answer);
    assert!(sheet.warnings.iter().any(|text| text.contains("smallest design found leaves a point unseen")));
}

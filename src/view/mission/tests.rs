//! Tests of the mission's form, its tabs, and the tutorial's figures.

use rand::{Rng, SeedableRng};
use serde_json::{Value, json};

use super::{tab, words};
use crate::{
    any_study,
    chart::Mark,
    format::{document, typed},
    mission::{
        derive::{self, Use},
        scenario::Scenario,
    },
    model::metric::Metric,
    study::name::StudyName,
    view::{
        about::About,
        form, inputs,
        tests::{computed, gestures, sheet_of},
    },
    workspace::Workspace,
};

fn preset(file: &str) -> Value {
    About::of("mission").unwrap().named(file)
}

/// Types `text` into the first field with this label, or chooses the option that starts with `text`.
fn enter(scenario: &mut Value, label: &str, text: &str) {
    let mut workspace = Workspace::new(scenario.clone(), 0);
    workspace.enter(label, text);
    *scenario = Value::clone(workspace.scenario());
}

fn metric_of(key: &str) -> &'static Metric {
    StudyName::all_metrics().into_iter().map(|(_, metric)| metric).find(|metric| metric.key == key).unwrap()
}

/// Returns the scenario of a mission's open tab, before it has received any products.
fn tab_scenario(mission: &Value) -> Value {
    let scenario: Scenario = typed::read(mission, &document::ENVELOPE).unwrap();
    derive::study_document(&scenario, scenario.view.tab.unwrap(), Use::Tab, None).unwrap()
}

fn is_assumed(scenario: &Value, label: &str) -> bool {
    let sections = inputs::sections(scenario).unwrap();
    form::fields(&sections).find(|(_, field)| field.label == label).expect(label).1.is_assumed
}

#[test]
fn what_is_assumed_follows_the_mass_until_it_is_given() {
    let mut mission = preset("optical");
    assert!(["Mass", "Altitude", "Propellant", "Country"].iter().all(|label| is_assumed(&mission, label)));

    enter(&mut mission, "Propellant", "12");
    enter(&mut mission, "Satellites", "6");
    enter(&mut mission, "Mass", "1200");
    assert_eq!(mission["spacecraft"]["area_m2"], 4.8, "twice the length");
    assert_eq!(mission["propulsion"]["propellant_kg"], 12);
    assert_eq!(
        ["Mass", "Propellant", "Wheel torque", "Altitude"].map(|label| is_assumed(&mission, label)),
        [false, false, true, true]
    );
}

#[test]
fn another_kind_keeps_the_users_place_and_a_relay_stands_over_it() {
    let mut mission = preset("optical");
    enter(&mut mission, "Country", "Brazil");
    enter(&mut mission, "Station", "Cuiabá");
    enter(&mut mission, "Kind", "A GEO relay");
    assert_eq!([&mission["area"]["code"], &mission["stations"][0]["name"]], ["BRA", "Cuiabá"]);
    assert_eq!(mission["constellation"]["orbit"]["longitude_deg"], -53);

    enter(&mut mission, "Country", "India");
    assert_eq!(mission["constellation"]["orbit"]["longitude_deg"], 80);
}

#[test]
fn the_mass_takes_what_is_assumed_with_it_in_a_studys_tab_too() {
    let mut in_verdict = preset("optical");
    enter(&mut in_verdict, "Mass", "350");
    for study in ["orbit", "determination"] {
        let mut in_tab = tab::turned_to(&preset("optical"), study).unwrap();
        enter(&mut in_tab, "Mass", "350");
        assert_eq!(tab::turned_to(&in_tab, "mission").unwrap(), in_verdict, "{study}");
    }
}

#[test]
fn a_value_stays_assumed_until_it_is_given() {
    let mut radar = preset("optical");
    enter(&mut radar, "Kind", "Radar");
    enter(&mut radar, "Satellites", "3");
    assert_eq!(radar["start"], preset("optical")["start"], "not the paper's date");
    assert!(is_assumed(&radar, "Inclination") && is_assumed(&radar, "Start (UTC)"));
    enter(&mut radar, "Inclination", "80");
    assert!(!is_assumed(&radar, "Inclination"));

    let mut cubesat = preset("cubesat");
    enter(&mut cubesat, "Has propulsion", "on");
    enter(&mut cubesat, "Mass", "12");
    assert!(is_assumed(&cubesat, "Propellant") && is_assumed(&cubesat, "Specific impulse"));
}

#[test]
fn an_area_that_is_never_seen_is_said_to_be_that() {
    let mut mission = preset("radar");
    enter(&mut mission, "Inclination", "46.5");
    enter(&mut mission, "Country", "Iceland");
    mission["window"]["count"] = 2.into();
    mission["requirements"] = json!({"revisit": {"limit_s": 7200}});
    mission["spacecraft"] = Value::Null;
    mission["propulsion"] = Value::Null;

    let sheet = sheet_of(&mission, Vec::new()).unwrap();
    assert!(
        sheet.compliance[0].note.contains("never seen in that time: try another inclination"),
        "{:?}",
        sheet.compliance
    );
    assert!(sheet.answer.ends_with("for revisit. Change the orbit, the sensor or the stations."), "{}", sheet.answer);
}

#[test]
fn a_limit_that_is_typed_as_it_is_offered_is_met() {
    let mut random = rand_pcg::Pcg32::seed_from_u64(1);
    for _ in 0..2000 {
        let metric =
            metric_of(["contact", "latency", "gsd", "mtf", "disposal", "propellant"][random.random_range(0..6)]);
        let value = if metric.key == "mtf" {
            random.random_range(0.1..1.0)
        } else {
            10_f64.powf(random.random_range(-1.0..6.0))
        };

        let offered = words::amount_at_worst(metric, value).replace(',', "");
        let (digits, symbol) = offered.split_once('\u{a0}').unwrap_or((&offered, ""));
        let units = [("km", 1e3), ("min", 60.0), ("h", 3600.0), ("days", 86_400.0)];
        let unit = units.iter().find(|(each, _)| *each == symbol).map_or(1.0, |(_, size)| *size);
        let limit = unit * digits.parse::<f64>().unwrap();

        let room = if metric.is_higher_better { value - limit } else { limit - value };
        assert!((0.0..0.1 * value).contains(&room), "{metric:?}: {offered} for {value}");
    }
    assert_eq!(words::amount_at_worst(metric_of("mtf"), 0.98), "0.980");
}

#[test]
fn the_agile_tab_misses_an_mtf_that_the_verdict_misses_on_another_pass() {
    let mut mission = preset("optical");
    mission["window"] = Value::Null;
    enter(&mut mission, "Smear MTF", "0.98");
    let verdict = sheet_of(&mission, Vec::new()).unwrap();
    let row = verdict.compliance.iter().find(|row| row.name == "Smear MTF").unwrap();
    assert_eq!(row.meets, Some(false));

    let tab = sheet_of(&computed(tab::turned_to(&mission, "agile").unwrap()), Vec::new()).unwrap();
    assert_eq!(tab.cards[0].meets, Some(false));
    assert!(tab.answer.ends_with(&format!("an image blurs to an MTF of {}.", row.value)), "{}", tab.answer);
}

#[test]
fn the_orbit_tabs_drag_sail_typed_into_the_mission_meets_its_disposal_rule() {
    let mut mission = preset("cubesat");
    mission["window"] = Value::Null;
    mission["requirements"] = json!({"disposal_years": 5});
    mission["gps"] = false.into();
    mission["radio"] = Value::Null;
    enter(&mut mission, "Altitude", "620");
    let verdicts = |mission: &Value| -> Vec<_> {
        sheet_of(mission, Vec::new()).unwrap().compliance.iter().map(|row| row.meets).collect()
    };
    assert_eq!(verdicts(&mission), [Some(true), Some(false)]);

    let mut in_tab = tab::turned_to(&mission, "orbit").unwrap();
    enter(&mut in_tab, "Find what meets the rule", "on");
    let report: Value = serde_json::from_str(&crate::run(&computed(in_tab).to_string()).unwrap()).unwrap();
    let area = report["lifetime"]["trades"]["remedies"][1]["value"].to_string();

    enter(&mut mission, "Open a drag sail", "on");
    enter(&mut mission, "Area after the mission", &area);
    assert_eq!(verdicts(&mission), [Some(true), Some(true)]);

    enter(&mut mission, "Has a mass and an area", "off");
    assert!(mission["disposal_area_m2"].is_null());
}

#[test]
fn a_part_takes_its_requirements_with_it() {
    let mut mission = preset("optical");
    enter(&mut mission, "Has a camera", "off");
    assert_eq!(
        [&mission["requirements"]["gsd_m"], &mission["requirements"]["contact_s_day"]],
        [&Value::Null, &json!(3600)]
    );
    assert_eq!(tab::turned_to(&mission, "agile"), Err("a camera, and targets or an area"));
}

#[test]
fn a_cubesats_new_camera_has_optics_of_its_own_size_and_another_instrument_has_other_requirements() {
    let mut mission = preset("cubesat");
    enter(&mut mission, "Has a camera", "on");
    assert_eq!(mission["payload"]["aperture_m"], 0.105);
    enter(&mut mission, "Require an SNR", "on");

    enter(&mut mission, "Instrument", "Radar");
    assert!(mission["requirements"]["snr"].is_null() && is_assumed(&mission, "Antenna length"));
    let sections = inputs::sections(&mission).unwrap();
    let is_offered = |label: &str| form::fields(&sections).any(|(_, field)| field.label == label);
    assert_eq!(["Require a NESZ", "Require an SNR"].map(is_offered), [true, false]);
}

#[test]
fn every_control_of_every_tab_does_to_the_mission_what_it_does_to_the_study_or_is_refused() {
    let mut taken = 0;
    for file in ["optical", "radar", "relay"] {
        for study in StudyName::ALL {
            // Only the radar mission's payload has controls that the optical mission lacks.
            let is_new = file != "radar" || *study == StudyName::Payload;
            let Some(mission) = tab::turned_to(&preset(file), study.key()).ok().filter(|_| is_new) else { continue };
            let own = tab_scenario(&mission);
            assert_eq!([tab::showing(&mission), own["study"].as_str().unwrap()], [study.key(); 2]);

            let own_sections = inputs::own_sections(&own).unwrap();
            for (section, field_in_mission) in form::fields(&inputs::own_sections(&mission).unwrap()) {
                let is_original = |(other, field): &(&form::Section, &form::Field)| {
                    other.id == section.id && field_in_mission.id == format!("mission-{}-{}", study.key(), field.id)
                };
                let (_, original) = form::fields(&own_sections).find(is_original).unwrap();
                let retyped = Some(field_in_mission.text())
                    .filter(|text| !text.is_empty())
                    .map(|text| field_in_mission.read(&text).unwrap());

                for value in gestures(&field_in_mission.control).into_iter().take(3).chain(retyped.clone()) {
                    let mut edited = mission.clone();
                    if let Err(problem) = (field_in_mission.edit)(&mut edited, value.clone()) {
                        assert!(retyped.is_none() && edited == mission, "{file}, {}: {problem}", field_in_mission.id);
                        continue;
                    }
                    let mut alone = own.clone();
                    (original.edit)(&mut alone, value).unwrap();
                    let alone = any_study::complete(&alone).unwrap();

                    let shown = tab_scenario(&edited);
                    for path in document::differences(&own, &alone).iter().filter(|path| !path.starts_with("station")) {
                        assert_eq!(
                            document::get(&shown, path),
                            document::get(&alone, path),
                            "{file}, {}",
                            field_in_mission.id
                        );
                    }
                    taken += 1;
                }
            }
        }
    }
    assert!(taken > 300, "{taken}");
}

#[test]
fn a_studys_own_scenario_can_give_the_mission_its_shared_values() {
    let own = About::of("orbit").unwrap().named("cubesat");
    let mission = tab::with_values_of(&preset("cubesat"), &own).unwrap();
    let shown = computed(mission);
    for path in ["study", "epoch", "orbit.altitude_km", "orbit.inclination_deg", "orbit.local_time_h", "spacecraft"] {
        assert_eq!(document::get(&shown, path), document::get(&own, path), "{path}");
    }
}

#[test]
fn the_windows_chart_agrees_with_the_table_at_an_altitude_between_two_that_were_tried() {
    let mut mission = preset("cubesat");
    mission["window"] = json!({"from": 380, "to": 540, "count": 2});
    mission["requirements"] = json!({"disposal_years": 5});
    mission["gps"] = false.into();
    for part in ["radio", "downlink", "power"] {
        mission[part] = Value::Null;
    }
    enter(&mut mission, "Altitude", "460");

    let sheet = sheet_of(&mission, Vec::new()).unwrap();
    assert!(sheet.compliance.iter().all(|row| row.meets == Some(true)));
    assert!(sheet.answer.contains("requirements. However, no altitude in the design window"), "{}", sheet.answer);

    let overlap = sheet.charts[0].layers.iter().find(|layer| layer.name == "Design window").unwrap();
    let Mark::Bars(bands) = &overlap.mark else { panic!("the window is drawn as bars") };
    assert!(matches!(bands[..], [[[low, _], [high, _]]] if low < 460.0 && 460.0 < high), "{bands:?}");
}

/// Follows the tutorial's steps, and checks that the sentences and rows that it quotes match the results.
#[test]
fn the_tutorials_figures_are_the_pages() {
    let tutorial = include_str!("../../../docs/tutorial.md").replace('\n', " ");
    let quoted = |text: &str| {
        let text = text.replace('\u{a0}', " ");
        assert!(tutorial.contains(&text), "the tutorial should say: {text}");
    };
    let quotes_rows = |mission: &Value, names: &[&str]| {
        let sheet = sheet_of(mission, Vec::new()).unwrap();
        for row in sheet.compliance.iter().filter(|row| names.contains(&row.name.as_str())) {
            quoted(&format!("| {} | {} | {} |", row.name, row.value, row.limit));
        }
        sheet
    };

    let mut mission = preset("optical");
    for (label, text) in [("Country", "Brazil"), ("Satellites", "6"), ("Altitude", "500"), ("Station", "Kiruna")] {
        enter(&mut mission, label, text);
    }
    for (label, text) in [("Minimum altitude", "450"), ("Maximum altitude", "750"), ("Number of altitude values", "7")]
    {
        enter(&mut mission, label, text);
    }
    let mut without_window = mission.clone();
    document::remove(&mut without_window, "window");
    quoted(&quotes_rows(&without_window, &[]).answer);

    enter(&mut mission, "Data rate", "300");
    quoted(&quotes_rows(&mission, &["Revisit", "Latency", "Link margin", "Orbit prediction", "Power margin"]).answer);

    enter(&mut mission, "Altitude", "550");
    enter(&mut mission, "GSD", "1.1");
    quoted(&quotes_rows(&mission, &["Propellant"]).answer);

    enter(&mut mission, "Focal length", "4.5");
    let mut without_window = mission.clone();
    document::remove(&mut without_window, "window");
    quotes_rows(&without_window, &["System MTF"]);

    enter(&mut mission, "Aperture", "0.45");
    quoted(&quotes_rows(&mission, &[]).answer);
}

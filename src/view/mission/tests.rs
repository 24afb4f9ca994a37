//! The mission's form, its tabs, and the tutorial's figures.

use serde_json::{Value, json};

use super::tab::{self, Task};
use crate::{
    chart::Mark,
    format::document,
    study::{self, mission::name::StudyName},
    view::{
        about::About,
        form::{self, Control},
        inputs,
        switch::Shelf,
        tests::{gestures, sheet_of},
    },
};

fn preset(file: &str) -> Value {
    About::of("mission").unwrap().named(file)
}

/// Types into the first field of this label, or chooses the option that starts so.
fn enter(scenario: &mut Value, label: &str, text: &str) {
    let sections = inputs::sections(scenario).unwrap();
    let (section, field) = form::fields(&sections).find(|(_, field)| field.label == label).expect(label);
    let value = match &field.control {
        Control::Choice(_, options) => options.iter().position(|option| option.starts_with(text)).unwrap().into(),
        Control::Toggle(_) => (text == "on").into(),
        _ => field.read(text).unwrap(),
    };
    *scenario = Shelf::default().edit(scenario, &section.key(field), field, value).unwrap().scenario;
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
fn every_control_of_every_tab_does_to_the_mission_what_it_does_to_the_study_or_is_refused() {
    let mut taken = 0;
    for file in ["optical", "relay"] {
        for study in StudyName::ALL {
            let Ok(mission) = tab::turned_to(&preset(file), study.key()) else { continue };
            let own = Task::of(mission.clone()).scenario;
            assert_eq!([tab::showing(&mission), own["study"].as_str().unwrap()], [study.key(); 2]);

            let own_sections = inputs::own_sections(&own).unwrap();
            for (section, lent) in form::fields(&inputs::own_sections(&mission).unwrap()) {
                let is_original = |(other, field): &(&form::Section, &form::Field)| {
                    other.id == section.id && lent.id == format!("mission-{}-{}", study.key(), field.id)
                };
                let (_, original) = form::fields(&own_sections).find(is_original).unwrap();
                let retyped = Some(lent.text()).filter(|text| !text.is_empty()).map(|text| lent.read(&text).unwrap());

                for value in gestures(&lent.control).into_iter().take(3).chain(retyped.clone()) {
                    let mut edited = mission.clone();
                    if let Err(problem) = (lent.edit)(&mut edited, value.clone()) {
                        assert!(retyped.is_none() && edited == mission, "{file}, {}: {problem}", lent.id);
                        continue;
                    }
                    let mut alone = own.clone();
                    (original.edit)(&mut alone, value).unwrap();
                    let alone = study::complete(&alone).unwrap();

                    let shown = Task::of(edited).scenario;
                    for path in document::differences(&own, &alone).iter().filter(|path| !path.starts_with("station")) {
                        assert_eq!(document::get(&shown, path), document::get(&alone, path), "{file}, {}", lent.id);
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
    let shown = Task::of(mission).scenario;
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
    mission["radio"] = Value::Null;
    enter(&mut mission, "Altitude", "460");

    let sheet = sheet_of(&mission, Vec::new()).unwrap();
    assert!(sheet.compliance.iter().all(|row| row.meets == Some(true)));
    assert!(sheet.answer.contains("requirements. No altitude of the design window does,"), "{}", sheet.answer);

    let overlap = sheet.charts[0].layers.iter().find(|layer| layer.name == "The window").unwrap();
    let Mark::Bars(bands) = &overlap.mark else { panic!("the window is drawn as bars") };
    assert!(matches!(bands[..], [[[low, _], [high, _]]] if low < 460.0 && 460.0 < high), "{bands:?}");
}

/// The tutorial's steps, with the sentences and the rows that it quotes.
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
    for (label, text) in [("Minimum altitude", "450"), ("Maximum altitude", "750"), ("Values of altitude", "7")] {
        enter(&mut mission, label, text);
    }
    quoted(&quotes_rows(&mission, &["Revisit", "Latency", "Contact time", "Orbit prediction"]).answer);

    enter(&mut mission, "Altitude", "550");
    enter(&mut mission, "GSD", "1.1");
    quoted(&quotes_rows(&mission, &["Propellant"]).answer);

    enter(&mut mission, "Focal length", "4.5");
    quoted(&quotes_rows(&mission, &[]).answer);
}

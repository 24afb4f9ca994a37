//! The fields of a mission. Those of a shared value are the very ones that its study has.

use serde_json::Value;

use super::{
    lent::Stock,
    requirements_form, stations,
    typical::{self, KINDS},
};
use crate::{
    format::{document, typed},
    model::{constellation::Constellation, first_satellite},
    study::mission::{
        criterion::Criterion,
        name::StudyName,
        scenario::{Kind, Scenario},
    },
    view::{
        common,
        form::{Control, Field, Form, Switch, chosen_index},
    },
};

/// The main fields of coverage that stay main: how many satellites, and how high.
const LEADING_LABELS: [&str; 4] = ["Satellites", "Altitude", "Longitude", "Element set"];

const WINDOW: &str = r#"{"from": 350, "to": 825, "count": 20}"#;
const MAP: &str =
    r#"{"inclination_deg": {"from": 40, "to": 100, "count": 7}, "altitude_km": {"from": 400, "to": 800, "count": 5}}"#;

pub fn build(form: &mut Form, mission: &Scenario) {
    fields(form, mission);

    let assumed = assumed_in(form, mission);
    for field in form.sections.iter_mut().flat_map(|section| &mut section.fields) {
        field.is_assumed = assumed(field);
    }
}

/// Tells the fields that still have the typical value of the mission's kind.
fn assumed_in(form: &Form, mission: &Scenario) -> impl Fn(&Field) -> bool + use<> {
    let typical = typical::values(mission).unwrap_or_default();
    let own = form.scenario().clone();
    let usual: Option<Constellation> = typed::read(&typical["constellation"], &[]).ok();
    let orbits =
        usual.as_ref().and_then(first_satellite::movable).zip(first_satellite::movable(&mission.constellation));
    let has_usual_altitude = orbits.is_some_and(|(usual, own)| usual.altitude_km == own.altitude_km);
    let has_usual_inclination = orbits.is_some_and(|(usual, own)| usual.inclination_deg == own.inclination_deg);
    let has_usual_start = typical::has_usual_start(mission);
    let has_usual_count =
        usual.is_some_and(|usual| first_satellite::count(&usual) == first_satellite::count(&mission.constellation));

    // The first three are parts of one code, whose other parts may have been given.
    move |field| match field.label.as_str() {
        "Altitude" => has_usual_altitude,
        "Inclination" => has_usual_inclination,
        "Satellites" => has_usual_count,
        _ if field.path == "start" => has_usual_start,
        _ => {
            let value = document::get(&own, &field.path);
            let is_value = !field.path.is_empty() && !value.is_null() && !matches!(field.control, Control::Toggle(_));
            is_value && field.path != "kind" && value == document::get(&typical, &field.path)
        }
    }
}

fn fields(form: &mut Form, mission: &Scenario) {
    let mut coverage = Stock::of(mission, StudyName::Coverage);
    let stock_if = |is_wanted: bool, study| is_wanted.then(|| Stock::of(mission, study));

    kind(form, mission.kind);
    if mission.area.is_some() {
        for mut field in coverage.take(|section, field| section == "main" && field.path.starts_with("area")) {
            field.then_from(typical::follow_area);
            form.add([field]);
        }
    }
    let leading = coverage.take(|section, field| section == "main" && LEADING_LABELS.contains(&field.label.as_str()));
    form.add(leading.into_iter().map(whole_row));
    if mission.spacecraft.is_some() {
        form.number(typical::MASS, "Mass").log_slider(1.0, 10_000.0).then_from(typical::follow_mass);
    }
    stations::choice(form, &mission.stations);

    requirements_form::section(form, mission, &mut coverage);

    form.section("orbit", "Orbit and dates");
    form.text("start", "Start (UTC)");
    form.number("years", "Mission duration").unit("years", 1.0).slider(0.5, 20.0, 0.5);
    let is_of_orbit = |field: &Field| field.path.is_empty() || field.path.starts_with("constellation");
    form.add(coverage.take(|section, field| section == "main" && is_of_orbit(field)).into_iter().map(whole_row));
    form.section("constellation", "Constellation in detail");
    form.add(coverage.within("constellation"));

    form.section("sensor", "Sensor and area");
    part(form, "sensor", "Has a sensor");
    if mission.sensor.is_some() {
        form.add(coverage.within("sensor"));
    }
    part(form, "area", "Has an area");
    if mission.area.is_some() {
        form.add(coverage.within("area"));
    }

    form.section("imaging", "Camera, wheels and targets");
    part(form, "imaging", "Has a camera");
    if let Some(mut agile) = stock_if(StudyName::Agile.applies(mission), StudyName::Agile) {
        form.add(agile.take(|_, field| field.path.starts_with("imaging.") && field.path != "imaging.camera"));
    }

    spacecraft(form, mission);

    form.section("stations", "Stations and link");
    common::stations::list(form, "stations", "Stations", mission.stations.clone(), |mission: &mut Scenario, all| {
        mission.stations = all;
    });
    part(form, "radio", "Has a ranging link");
    if let Some(mut ranging) = stock_if(StudyName::Ranging.applies(mission), StudyName::Ranging) {
        form.add(ranging.within("radio"));
    }

    window(form, mission);
    settings(form, mission);
}

fn whole_row(field: Field) -> Field {
    Field { is_half: false, ..field }
}

fn kind(form: &mut Form, kind: Option<Kind>) {
    let chosen = KINDS.iter().position(|(each, _)| Some(*each) == kind);
    let labels = KINDS.iter().map(|(_, label)| label.to_string()).collect();

    let field = form.field("kind", "Kind", Control::Choice(chosen, labels));
    field.help("It fills the rest with typical values, marked “assumed”.").switch(Switch::Explained(explain_kind));
    field.edits(|mission: &mut Scenario, choice| {
        let (kind, _) = KINDS[chosen_index(&choice).min(KINDS.len() - 1)];
        typical::change_kind(mission, kind);
        Ok(())
    });
}

fn explain_kind(_: &Value, _: &Value) -> Option<String> {
    Some(
        "Every value is now this kind's, except a date, area or stations that you gave. Switch back to undo this."
            .into(),
    )
}

/// The switch of a part, which starts with its typical values.
fn part(form: &mut Form, key: &'static str, label: &str) {
    let field = form.field(key, label, Control::Toggle(form.has(key)));
    field.switch(Switch::Announced).edits(move |mission: &mut Scenario, on| {
        let mut typical = typical::values_of(mission.kind.unwrap_or(Kind::Optical), mission).unwrap_or_default();

        let mut values = typed::write(mission);
        values[key] = if on == true { typical[key].take() } else { Value::Null };
        *mission = typed::read(&values, &[]).map_err(|error| error.problem().to_string())?;
        drop_what_has_lost_its_part(mission);
        Ok(())
    });
}

/// Takes away the requirements whose study no longer applies, and what else needs a part that has gone.
fn drop_what_has_lost_its_part(mission: &mut Scenario) {
    if mission.spacecraft.is_none() {
        mission.propulsion = None;
        mission.disposal_area_m2 = None;
    }
    for (criterion, _) in Criterion::of(mission) {
        if !criterion.study().applies(mission) {
            requirements_form::remove(&mut mission.requirements, criterion);
        }
    }
    forget_trackers(mission);
}

/// Determination's settings go by the number of a tracker or a parameter, which other parts change.
fn forget_trackers(mission: &mut Scenario) {
    let is_by_number = |key: &str| key.starts_with("tracking[") || key.starts_with("parameters[");
    mission.settings.retain(|setting| !is_by_number(&setting.key));
}

fn spacecraft(form: &mut Form, mission: &Scenario) {
    form.section("spacecraft", "Spacecraft and propulsion");
    part(form, "spacecraft", "Has a mass and an area");
    if mission.spacecraft.is_none() {
        return;
    }
    common::satellite::cross_section(form, "spacecraft");
    form.add(Stock::of(mission, StudyName::Orbit).within("disposal_area_m2"));

    form.toggle("gps", "GPS receiver").switch(Switch::Announced).then(drop_what_has_lost_its_part);
    part(form, "propulsion", "Has propulsion");
    if mission.propulsion.is_some() {
        form.number("propulsion.propellant_kg", "Propellant").log_slider(0.1, 3000.0).help("A part of the mass.");
        form.number("propulsion.isp_s", "Specific impulse").log_slider(50.0, 4000.0);
    }
}

fn window(form: &mut Form, mission: &Scenario) {
    form.section("window", "Design window");
    form.optional("window", "Against altitude", WINDOW)
        .help("Judges the mission at each of some altitudes, if its orbit is given by one.");
    if mission.window.is_some() {
        steps(form, "window", "altitude", "km");
    }
    form.optional("map", "Over inclination too", MAP).help("Its orbits are not sun-synchronous. It takes a while.");
    if mission.map.is_some() {
        steps(form, "map.inclination_deg", "inclination", "°");
        steps(form, "map.altitude_km", "map altitude", "km");
    }
}

fn steps(form: &mut Form, path: &str, name: &str, unit: &'static str) {
    form.number(&format!("{path}.from"), &format!("Minimum {name}")).unit(unit, 1.0);
    form.number(&format!("{path}.to"), &format!("Maximum {name}")).unit(unit, 1.0);
    form.number(&format!("{path}.count"), &format!("Values of {name}")).unit("", 1.0);
}

fn settings(form: &mut Form, mission: &Scenario) {
    let has_some = |study: &StudyName| mission.settings.iter().any(|setting| setting.study == *study);
    if mission.settings.is_empty() {
        return;
    }

    form.section("settings", "The studies' own settings");
    for study in StudyName::ALL.into_iter().filter(has_some) {
        form.button(&format!("Reset those of {}", study.title()), move |mission: &mut Scenario| {
            mission.settings.retain(|setting| setting.study != study);
        });
    }
}

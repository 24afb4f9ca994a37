//! Builds a mission's form. A value that the mission shares with a study uses that study's own field.

use super::{
    requirements_form, stations,
    study_fields::BorrowedFields,
    typical::{self, KINDS},
};
use crate::{
    format::{document, typed},
    mission::{
        edit::keep_options,
        scenario::{Kind, Scenario},
    },
    model::{first_satellite, mission::Mission},
    study::name::StudyName,
    view::{
        common,
        form::{Control, Field, Form, Role, Switch, chosen_index},
    },
};

/// The main fields of coverage that are also main fields of a mission: how many satellites there are, and where.
const MAIN_ROLES: [Role; 4] = [Role::SatelliteCount, Role::Altitude, Role::SlotLongitude, Role::ElementSet];

const KIND_CHANGED: &str =
    "Every value is now this kind's, except a date, area or stations that you gave. Switch back to undo this.";

const WINDOW: &str = r#"{"from": 350, "to": 825, "count": 20}"#;
const MAP: &str =
    r#"{"inclination_deg": {"from": 40, "to": 100, "count": 7}, "altitude_km": {"from": 400, "to": 800, "count": 5}}"#;

/// Adds the form of the Mission tab.
pub fn build(form: &mut Form, scenario: &Scenario) {
    fields(form, scenario);

    let is_assumed = assumed_in(form, scenario);
    for field in form.sections.iter_mut().flat_map(|section| &mut section.fields) {
        field.is_assumed = is_assumed(field);
        field.then_from(keep_options);
    }
}

/// Returns a test of whether a field still has the typical value of the mission's kind.
fn assumed_in(form: &Form, scenario: &Scenario) -> impl Fn(&Field) -> bool + use<> {
    let typical = typical::values(scenario);
    let own_constellation = &scenario.mission.constellation;
    let usual_constellation = typical.as_ref().map(|typical| &typical.mission.constellation);

    let orbits =
        usual_constellation.and_then(first_satellite::movable).zip(first_satellite::movable(own_constellation));
    let has_usual_altitude = orbits.is_some_and(|(usual, own)| usual.altitude_km == own.altitude_km);
    let has_usual_inclination = orbits.is_some_and(|(usual, own)| usual.inclination_deg == own.inclination_deg);
    let has_usual_count = usual_constellation
        .is_some_and(|usual| first_satellite::count(usual) == first_satellite::count(own_constellation));
    let has_usual_start = typical::has_usual_start(scenario);

    let own_values = form.scenario().clone();
    let typical_values = typed::write(&typical);
    // The altitude, inclination and satellite count are parts of one Walker code, so each is compared on its own: the
    // user may have changed another part.
    move |field| match field.role {
        Some(Role::Altitude) => has_usual_altitude,
        Some(Role::Inclination) => has_usual_inclination,
        Some(Role::SatelliteCount) => has_usual_count,
        _ if field.path == "start" => has_usual_start,
        _ => {
            let value = document::get(&own_values, &field.path);
            let is_value = !field.path.is_empty() && !value.is_null() && !matches!(field.control, Control::Toggle(_));
            is_value && field.path != "kind" && value == document::get(&typical_values, &field.path)
        }
    }
}

fn fields(form: &mut Form, scenario: &Scenario) {
    let mission = &scenario.mission;
    let mut coverage = BorrowedFields::of(scenario, StudyName::Coverage);
    let fields_of = |study: StudyName| study.applies(mission).then(|| BorrowedFields::of(scenario, study));

    kind(form, scenario.kind);
    if mission.area.is_some() {
        for mut field in coverage.take_main(|field| document::is_within(&field.path, "area")) {
            field.then_from(typical::follow_area);
            form.add([field]);
        }
    }
    let leading = coverage.take_main(|field| field.role.is_some_and(|role| MAIN_ROLES.contains(&role)));
    form.add(leading.into_iter().map(whole_row));
    if mission.spacecraft.is_some() {
        form.number("spacecraft.mass_kg", "Mass").log_slider(1.0, 10_000.0).then_from(typical::follow_mass);
    }
    stations::choice(form, &mission.stations);

    requirements_form::section(form, mission, &mut coverage);

    form.section("orbit", "Orbit and dates");
    form.text("start", "Start (UTC)");
    form.number("years", "Mission duration").unit("years", 1.0).slider(0.5, 20.0, 0.5);
    let is_of_orbit = |field: &Field| field.path.is_empty() || document::is_within(&field.path, "constellation");
    form.add(coverage.take_main(is_of_orbit).into_iter().map(whole_row));
    form.section("constellation", "Constellation in detail");
    form.add(coverage.within("constellation"));

    form.section("sensor", "Sensor and area");
    part(form, "sensor", "Has a sensor", |mission| &mut mission.sensor);
    if mission.sensor.is_some() {
        form.add(coverage.within("sensor"));
    }
    part(form, "area", "Has an area", |mission| &mut mission.area);
    if mission.area.is_some() {
        form.add(coverage.within("area"));
    }

    form.section("imaging", "Camera, wheels and targets");
    part(form, "imaging", "Has a camera", |mission| &mut mission.imaging);
    if let Some(mut agile) = fields_of(StudyName::Agile) {
        form.add(agile.take(|field| field.path.starts_with("imaging.") && field.path != "imaging.camera"));
    }

    spacecraft(form, scenario);

    form.section("stations", "Stations and link");
    common::stations::list(form, "stations", "Stations", mission.stations.clone(), |scenario: &mut Scenario, all| {
        scenario.mission.stations = all;
    });
    part(form, "radio", "Has a ranging link", |mission| &mut mission.radio);
    if let Some(mut ranging) = fields_of(StudyName::Ranging) {
        form.add(ranging.within("radio"));
    }

    window(form, scenario);
    settings(form, scenario);
}

fn whole_row(field: Field) -> Field {
    Field { is_half: false, ..field }
}

fn kind(form: &mut Form, kind: Option<Kind>) {
    let chosen = KINDS.iter().position(|(each, _)| Some(*each) == kind);
    let labels = KINDS.iter().map(|(_, label)| label.to_string()).collect();

    let field = form.field("kind", "Kind", Control::Choice(chosen, labels));
    field.help("It fills the rest with typical values, marked “assumed”.").explained(|_, _| Some(KIND_CHANGED.into()));
    field.edits(|scenario: &mut Scenario, choice| {
        let (kind, _) = KINDS[chosen_index(&choice).min(KINDS.len() - 1)];
        typical::change_kind(scenario, kind);
        Ok(())
    });
}

/// Adds the checkbox for the optional part of a mission that `slot` selects. A part that is switched on gets its
/// typical values.
fn part<T: 'static>(form: &mut Form, key: &str, label: &str, slot: fn(&mut Mission) -> &mut Option<T>) {
    let field = form.field(key, label, Control::Toggle(form.has(key)));
    field.switch(Switch::Announced).edits(move |scenario: &mut Scenario, on| {
        let typical = typical::values_of(scenario.kind.unwrap_or(Kind::Optical), scenario).filter(|_| on == true);
        *slot(&mut scenario.mission) = typical.and_then(|mut typical| slot(&mut typical.mission).take());
        drop_what_has_lost_its_part(scenario);
        Ok(())
    });
}

/// Removes the requirements whose study no longer applies. If the spacecraft has been removed, also removes its
/// propulsion and disposal area.
fn drop_what_has_lost_its_part(Scenario { mission, .. }: &mut Scenario) {
    if mission.spacecraft.is_none() {
        mission.propulsion = None;
        mission.disposal_area_m2 = None;
    }
    for (study, metric) in StudyName::all_metrics() {
        if let Some(input) = metric.input.filter(|_| !study.applies(mission)) {
            mission.limits.set(input, None);
        }
    }
}

fn spacecraft(form: &mut Form, scenario: &Scenario) {
    form.section("spacecraft", "Spacecraft and propulsion");
    part(form, "spacecraft", "Has a mass and an area", |mission| &mut mission.spacecraft);
    if scenario.mission.spacecraft.is_none() {
        return;
    }
    common::satellite::cross_section(form, "spacecraft");
    form.add(BorrowedFields::of(scenario, StudyName::Orbit).within("disposal_area_m2"));

    form.toggle("gps", "GPS receiver").switch(Switch::Announced).then(drop_what_has_lost_its_part);
    part(form, "propulsion", "Has propulsion", |mission| &mut mission.propulsion);
    if scenario.mission.propulsion.is_some() {
        form.number("propulsion.propellant_kg", "Propellant").log_slider(0.1, 3000.0).help("A part of the mass.");
        form.number("propulsion.isp_s", "Specific impulse").log_slider(50.0, 4000.0);
    }
}

fn window(form: &mut Form, scenario: &Scenario) {
    form.section("window", "Design window");
    form.optional("window", "Against altitude", WINDOW)
        .help("Judges the mission at each of some altitudes, if its orbit is given by one.");
    if scenario.window.is_some() {
        steps(form, "window", "altitude", "km");
    }
    form.optional("map", "Over inclination too", MAP).help("Its orbits are not sun-synchronous. It takes a while.");
    if scenario.map.is_some() {
        steps(form, "map.inclination_deg", "inclination", "°");
        steps(form, "map.altitude_km", "map altitude", "km");
    }
}

fn steps(form: &mut Form, path: &str, name: &str, unit: &'static str) {
    form.number(&format!("{path}.from"), &format!("Minimum {name}")).unit(unit, 1.0);
    form.number(&format!("{path}.to"), &format!("Maximum {name}")).unit(unit, 1.0);
    form.number(&format!("{path}.count"), &format!("Values of {name}")).unit("", 1.0);
}

fn settings(form: &mut Form, scenario: &Scenario) {
    let has_some = |study: &StudyName| scenario.settings.iter().any(|setting| setting.study == *study);
    if scenario.settings.is_empty() {
        return;
    }

    form.section("settings", "The studies' own settings");
    for study in StudyName::ALL.iter().copied().filter(has_some) {
        form.button(&format!("Reset those of {}", study.title()), move |scenario: &mut Scenario| {
            scenario.settings.retain(|setting| setting.study != study);
        });
    }
}

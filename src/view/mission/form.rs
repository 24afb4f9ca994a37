//! Builds a mission's form. A value that the mission shares with a study uses that study's own field.

use super::{
    budgets_form, explore, place, requirements_form,
    study_fields::BorrowedFields,
    typical::{self, KINDS},
};
use crate::{
    format::{document, typed},
    mission::{
        given::{ALTITUDE, INCLINATION, SATELLITES},
        scenario::{Kind, Scenario},
    },
    model::{instrument::Instrument, mission::Mission},
    study::name::StudyName,
    trade::pattern,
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
        let key = given_key(field);
        field.is_assumed =
            key.as_deref().is_some_and(&is_assumed) && !matches!(field.control, Control::Number { value: None, .. });
        // A value that is typed as it already stands is given all the same.
        field.then_from(move |before, after: &mut Scenario| {
            key.iter().for_each(|key| after.given.add(key));
            typical::follow(before, after);
        });
    }
    if scenario.mission.area.is_some() {
        place::add_sketch_buttons(form, scenario);
    }
    explore::controls(form, scenario);
}

/// Returns the key under which a field's value is recorded as given. A switch, a button and the kind have none.
fn given_key(field: &Field) -> Option<String> {
    let is_value = !field.path.is_empty() && field.path != "kind" && !matches!(field.control, Control::Toggle(_));
    match field.role {
        Some(Role::Altitude) => Some(ALTITUDE.into()),
        Some(Role::Inclination) => Some(INCLINATION.into()),
        Some(Role::SatelliteCount) => Some(SATELLITES.into()),
        _ => is_value.then(|| field.path.clone()),
    }
}

/// Returns a test of whether the value at a key is assumed.
fn assumed_in(form: &Form, scenario: &Scenario) -> impl Fn(&str) -> bool + use<> {
    let typical = typical::values(scenario);
    let usual_numbers = typical.as_ref().map(|typical| typical::constellation_numbers(&typical.mission));
    let numbers = typical::constellation_numbers(&scenario.mission);
    let has_usual_start = typical::has_usual_start(scenario);
    let own_values = form.scenario().clone();
    let typical_values = typed::write(&typical);
    let given = scenario.given.clone();

    move |key| {
        let is_typical = match numbers.iter().find(|(each, _)| *each == key) {
            Some(number) => number.1.is_some() && usual_numbers.is_some_and(|usual| usual.contains(number)),
            None if key == "start" => has_usual_start,
            None => {
                let value = document::get(&own_values, key);
                !value.is_null() && value == document::get(&typical_values, key)
            }
        };
        is_typical && !given.has(key)
    }
}

fn fields(form: &mut Form, scenario: &Scenario) {
    let mission = &scenario.mission;
    let mut coverage = BorrowedFields::of(scenario, StudyName::Coverage);
    let fields_of = |study: StudyName| study.applies(mission).then(|| BorrowedFields::of(scenario, study));

    kind(form, scenario.kind);
    if mission.area.is_some() {
        form.add(coverage.take_main(|field| document::is_within(&field.path, "area")));
    }
    requirements_form::longest_gap(form, mission);
    let leading = coverage.take_main(|field| field.role.is_some_and(|role| MAIN_ROLES.contains(&role)));
    form.add(leading.into_iter().map(whole_row));
    place::ride_choice(form, mission);
    if mission.spacecraft.is_some() {
        form.number("spacecraft.mass_kg", "Mass").log_slider(1.0, 10_000.0);
    }
    common::stations::known_choice(form, &mission.stations, |scenario: &mut Scenario| &mut scenario.mission.stations);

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
    part(form, "imaging", "Has a camera", |mission| &mut mission.imaging).then(fit_optics_to_camera);
    if let Some(mut agile) = fields_of(StudyName::Agile) {
        form.add(agile.take(|field| field.path.starts_with("imaging.") && field.path != "imaging.camera"));
    }

    payload(form, scenario);
    spacecraft(form, scenario);
    launch(form, mission);

    form.section("stations", "Stations and link");
    common::stations::list(form, "stations", "Stations", mission.stations.clone(), |scenario: &mut Scenario, all| {
        scenario.mission.stations = all;
    });
    common::stations::add_known(form, &mission.stations, |scenario: &mut Scenario| &mut scenario.mission.stations);
    part(form, "radio", "Has a ranging link", |mission| &mut mission.radio);
    if let Some(mut ranging) = fields_of(StudyName::Ranging) {
        form.add(ranging.within("radio"));
    }

    budgets_form::sections(form, scenario);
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
pub(super) fn part<'a, T: 'static>(
    form: &'a mut Form,
    key: &str,
    label: &str,
    slot: fn(&mut Mission) -> &mut Option<T>,
) -> &'a mut Field {
    let field = form.field(key, label, Control::Toggle(form.has(key)));
    field.switch(Switch::Announced).edits(move |scenario: &mut Scenario, on| {
        let typical =
            typical::values_of(scenario.kind.unwrap_or(Kind::Optical), &scenario.mission).filter(|_| on == true);
        *slot(&mut scenario.mission) = typical.and_then(|mut typical| slot(&mut typical.mission).take());
        drop_what_has_lost_its_part(scenario);
        Ok(())
    })
}

/// Gives a new camera its typical optics, without which it could claim any GSD, and removes those of a camera that is gone.
fn fit_optics_to_camera(scenario: &mut Scenario) {
    let mission = &mut scenario.mission;
    match (mission.imaging.is_some(), mission.payload) {
        (true, None) => mission.payload = typical::instrument(Kind::Optical, mission),
        (false, Some(Instrument::Camera(_))) => mission.payload = None,
        _ => {}
    }
}

/// Gives a camera's optics the typical camera, if the mission has none.
fn fit_camera_to_optics(Scenario { kind, mission, .. }: &mut Scenario) {
    if mission.imaging.is_none() && matches!(mission.payload, Some(Instrument::Camera(_))) {
        let typical = typical::values_of(kind.unwrap_or(Kind::Optical), mission);
        mission.imaging = typical.and_then(|typical| typical.mission.imaging);
    }
}

fn payload(form: &mut Form, scenario: &Scenario) {
    const INSTRUMENTS: [(Kind, &str); 2] = [(Kind::Optical, "Camera"), (Kind::Radar, "Radar")];

    form.section("payload", "Payload");
    part(form, "payload", "Has a payload", |mission| &mut mission.payload)
        .help("The optics or the radar, which decide the image's quality.")
        .then(fit_camera_to_optics);
    let Some(payload) = scenario.mission.payload else { return };

    let chosen = usize::from(matches!(payload, Instrument::Radar(_)));
    let labels = INSTRUMENTS.iter().map(|(_, label)| label.to_string()).collect();
    let field = form.field("payload.kind", "Instrument", Control::Choice(Some(chosen), labels));
    field.switch(Switch::Announced).edits(|scenario: &mut Scenario, choice| {
        let (kind, _) = INSTRUMENTS[chosen_index(&choice).min(INSTRUMENTS.len() - 1)];
        scenario.mission.payload = typical::instrument(kind, &scenario.mission);
        fit_camera_to_optics(scenario);
        drop_what_has_lost_its_part(scenario);
        Ok(())
    });
    form.add(BorrowedFields::of(scenario, StudyName::Payload).within("payload"));
}

/// Removes the requirements that their study can no longer judge. If the spacecraft has been removed, also removes its
/// propulsion and disposal area.
fn drop_what_has_lost_its_part(Scenario { mission, .. }: &mut Scenario) {
    if mission.spacecraft.is_none() {
        mission.propulsion = None;
        mission.disposal_area_m2 = None;
    }
    if mission.propulsion.is_none() {
        mission.collision_avoidance_m_s_year = None;
    }
    for (study, metric) in StudyName::all_metrics() {
        if let Some(input) = metric.input.filter(|_| !study.can_judge(metric, mission)) {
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
        form.number("propulsion.propellant_kg", "Propellant")
            .log_slider(0.1, 3000.0)
            .help("The propellant is included in the spacecraft's mass.");
        form.number("propulsion.isp_s", "Specific impulse").log_slider(50.0, 4000.0);
        form.add(BorrowedFields::of(scenario, StudyName::Orbit).within("collision_avoidance_m_s_year"));
    }
}

fn launch(form: &mut Form, mission: &Mission) {
    form.section("launch", "Launch");
    let satellites = pattern::satellites_in_a_plane(&mission.constellation);
    let start = format!(r#"{{"satellites": {satellites}, "phasing_days": 30, "plane_drift_days": 365}}"#);
    form.optional("launch", "Satellites share a launch", &start)
        .help("The Δv to spread the satellites out after launch is added to the propellant budget.");
    if mission.launch.is_some() {
        form.number("launch.satellites", "Satellites on a launch");
        form.number("launch.phasing_days", "In-plane phasing time").log_slider(3.0, 365.0);
        form.number("launch.plane_drift_days", "Drift time between planes")
            .log_slider(30.0, 1500.0)
            .help("This time applies only if one launch fills several planes.");
    }
}

fn window(form: &mut Form, scenario: &Scenario) {
    form.section("window", "Design window");
    form.optional("window", "Sweep altitude", WINDOW)
        .help("Checks the requirements over a range of altitudes. The orbit must be defined by its altitude.");
    if scenario.window.is_some() {
        steps(form, "window", "altitude", "km");
    }
    form.optional("map", "Sweep inclination and altitude", MAP)
        .help("The orbits in this sweep are not sun-synchronous. The sweep takes a while to compute.");
    if scenario.map.is_some() {
        steps(form, "map.inclination_deg", "inclination", "°");
        steps(form, "map.altitude_km", "map altitude", "km");
    }
}

fn steps(form: &mut Form, path: &str, name: &str, unit: &'static str) {
    form.number(&format!("{path}.from"), &format!("Minimum {name}")).unit(unit, 1.0);
    form.number(&format!("{path}.to"), &format!("Maximum {name}")).unit(unit, 1.0);
    form.number(&format!("{path}.count"), &format!("Number of {name} values")).unit("", 1.0);
}

fn settings(form: &mut Form, scenario: &Scenario) {
    let has_some = |study: &StudyName| scenario.settings.iter().any(|setting| setting.study == *study);
    if scenario.settings.is_empty() {
        return;
    }

    form.section("settings", "The studies' own settings");
    for study in StudyName::ALL.iter().copied().filter(has_some) {
        form.button(&format!("Reset the {} settings", study.title()), move |scenario: &mut Scenario| {
            scenario.settings.retain(|setting| setting.study != study);
        });
    }
}

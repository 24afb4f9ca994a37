//! The form fields of the ideal pass and of real passes, and the edits that switch a scenario between the two.

use crate::{
    format::{
        import::{
            at_most,
            choices::{Reading, Remark},
        },
        number::{counted, decimals},
        place_line::Location,
        typed,
    },
    model::{
        copied_orbit::CopiedOrbit,
        orbit::{MeanOrbit, Orbit},
        station::{MAX_STATIONS, Station},
    },
    study::ranging::scenario::{Scenario, overhead},
    view::{
        common::{
            imports,
            orbit_kinds::{self, KINDS, OrbitAt},
            stations,
        },
        form::{Control, Form, Switch, chosen_index, literal},
        proposal::Proposal,
    },
};

/// The default epoch of real passes, for a scenario that gives none. The default duration and inclination follow it.
const USUAL_EPOCH: &str = "2027-01-01T00:00:00Z";
const USUAL_DAYS: f64 = 7.0;
const USUAL_INCLINATION_DEG: f64 = 98.0;
/// The paper's altitude, which the ideal pass takes when it replaces an orbit that is not given by its altitude.
const USUAL_ALTITUDE_KM: f64 = 685.0;

/// Returns the default station, which is the ground station of the paper's satellite.
fn usual_station() -> Station {
    Station { lat_deg: 36.38, lon_deg: 127.35, name: Some("Daejeon".into()), ..Station::default() }
}

fn orbit_at(scenario: &mut Scenario) -> Option<OrbitAt<'_>> {
    Some(OrbitAt { epoch: scenario.epoch.as_mut()?, orbit: scenario.orbit.as_mut()? })
}

/// Stores the stations in the scenario: a single station under the key `station`, and any other number under
/// `stations`.
pub fn store_stations(scenario: &mut Scenario, mut all: Vec<Station>) {
    scenario.station = if all.len() == 1 { all.pop() } else { None };
    scenario.stations = scenario.station.is_none().then_some(all);
}

/// Switches the scenario to the real passes of `orbit`, in place of the ideal pass.
fn make_real(scenario: &mut Scenario, orbit: Orbit) {
    scenario.altitude_km = None;
    scenario.speed_km_s = None;
    scenario.max_elevation_deg = overhead();

    scenario.orbit = Some(orbit);
    scenario.pass_number = None;
    scenario.epoch.get_or_insert(USUAL_EPOCH.into());
    scenario.days.get_or_insert(USUAL_DAYS);
    if scenario.all_stations().is_empty() {
        store_stations(scenario, vec![usual_station()]);
    }
}

fn make_ideal(scenario: &mut Scenario) {
    let altitude_km = match scenario.orbit.take() {
        Some(Orbit::Mean(mean)) => mean.altitude_km,
        _ => None,
    };
    scenario.altitude_km.get_or_insert(altitude_km.unwrap_or(USUAL_ALTITUDE_KM));
    scenario.epoch = None;
    scenario.days = None;
    scenario.station = None;
    scenario.stations = None;
    scenario.pass_number = None;
}

/// Returns the scenario's orbit, or else a circular orbit at the ideal pass's altitude.
fn present_orbit(scenario: &Scenario) -> Orbit {
    let circle =
        || Orbit::Mean(MeanOrbit::circular(scenario.altitude_km.unwrap_or(USUAL_ALTITUDE_KM), USUAL_INCLINATION_DEG));
    scenario.orbit.clone().unwrap_or_else(circle)
}

/// Gives the scenario a copied orbit. A copied orbit with an epoch switches the scenario to real passes. Without an
/// epoch, real passes stay real, and the ideal pass takes only the altitude.
pub fn receive(scenario: &mut Scenario, copied: &CopiedOrbit) {
    if copied.start.is_none() && scenario.orbit.is_none() {
        scenario.altitude_km = Some(decimals(copied.altitude_km, 3));
        scenario.speed_km_s = None;
        return;
    }

    let element_set = copied.element_set.clone().map(|text| Orbit::Catalog { text });
    make_real(scenario, element_set.unwrap_or_else(|| copied.orbit(USUAL_INCLINATION_DEG)));
    if let Some(start) = &copied.start {
        scenario.epoch = Some(start.epoch.clone());
    }
}

pub fn import_stations(
    scenario: &mut Scenario,
    places: &[Location],
    reading: &mut Reading,
) -> Result<Proposal, Remark> {
    at_most(places.len(), MAX_STATIONS, "stations")?;
    if scenario.orbit.is_none() {
        reading.note(format!(
            "Real passes will replace the ideal one, in an orbit of the same altitude, inclined at {USUAL_INCLINATION_DEG}°."
        ));
    }
    if places.iter().any(|place| place.mask_deg.is_none()) {
        reading.note("A station with no elevation mask of its own uses the scenario's mask.");
    }

    make_real(scenario, present_orbit(scenario));
    store_stations(scenario, stations::replacing(scenario.all_stations(), places));
    Ok(imports::places(format!("{} will replace the stations.", counted(places.len(), "station", "stations")), places))
}

/// Adds the menu that chooses between the ideal pass and each kind of orbit.
fn kind_choice(form: &mut Form) {
    let starts = KINDS.map(|(_, json)| literal(json));
    let chosen = starts.iter().position(|start| start["kind"] == *form.get("orbit.kind")).map_or(0, |kind| kind + 1);
    let labels = ["The ideal pass"].into_iter().chain(KINDS.map(|(label, _)| label)).map(String::from).collect();

    let field = form.field("orbit.kind", "Orbit given by", Control::Choice(Some(chosen), labels));
    field.switch(Switch::Announced).edits(move |scenario: &mut Scenario, choice| {
        let Some(start) = chosen_index(&choice).checked_sub(1).and_then(|kind| starts.get(kind)) else {
            make_ideal(scenario);
            return Ok(());
        };

        let old = present_orbit(scenario);
        make_real(scenario, typed::read(start, &[]).map_err(|error| error.problem().to_string())?);
        if let Some(new) = orbit_at(scenario) {
            new.keep(&old);
        }
        Ok(())
    });
    if chosen == 0 {
        field.help("Choose an orbit to analyse the real passes over your stations.");
    }
}

fn present_stations(form: &Form) -> Vec<Station> {
    form.typed("stations").or_else(|| Some(vec![form.typed("station")?])).unwrap_or_default()
}

/// Adds the main fields of the pass geometry: the ideal pass's altitude and maximum elevation, or else the orbit, the
/// stations and the start.
pub fn main_fields(form: &mut Form) {
    kind_choice(form);
    if !form.has("orbit") {
        form.number("altitude_km", "Altitude").slider(200.0, 2000.0, 5.0);
        form.number("max_elevation_deg", "Maximum elevation")
            .slider(15.0, 90.0, 1.0)
            .help("The satellite's elevation at closest approach.");
        return;
    }

    orbit_kinds::outline(form, "orbit", orbit_at);
    let path = if form.has("stations") { "stations" } else { "station" };
    let present = present_stations(form);
    let field = stations::list(form, path, "Stations", present, |scenario: &mut Scenario, all| {
        // A single station may be stored under `station` or `stations`, and retyping it must not change the key.
        if scenario.all_stations() != all {
            store_stations(scenario, all);
        }
    });
    field.id = "stations".into();
    form.text("epoch", "Start (UTC)");
}

/// Adds the form's collapsible sections for the pass, and for the orbit and the stations if the passes are real.
pub fn sections(form: &mut Form) {
    let is_real = form.has("orbit");
    form.section("pass", if is_real { "Passes and orbit" } else { "Pass" });
    let help = if is_real {
        "The minimum elevation for any station that has no mask of its own."
    } else {
        "The minimum elevation at which ranging is done."
    };
    form.number("min_elevation_deg", "Elevation mask").slider(0.0, 45.0, 1.0).help(help);

    if !is_real {
        form.optional("speed_km_s", "Set the speed", "7.5")
            .help("If this is off, the speed of a circular orbit is used.");
        if form.has("speed_km_s") {
            form.number("speed_km_s", "Speed").slider(1.0, 11.0, 0.05);
        }
        return;
    }

    form.number("days", "Duration").slider(1.0, 30.0, 1.0);
    pass_choice(form);
    orbit_kinds::detail(form, "orbit", orbit_at);

    form.section("station", "Station's mask and horizon");
    let has_list = form.has("stations");
    let present = present_stations(form);
    stations::details(form, &present, |index| if has_list { format!("stations[{index}]") } else { "station".into() });

    form.with_chart("contacts");
    pass_choice(form);
}

fn pass_choice(form: &mut Form) {
    form.optional("pass_number", "Only one pass", "1");
    if form.has("pass_number") {
        form.number("pass_number", "Pass number");
    }
}

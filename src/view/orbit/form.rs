//! The form fields of the orbit study.

use serde_json::Value;

use super::{
    mission_form,
    names::{LOCAL_AXES, quantity_name},
};
use crate::{
    astro::forces::Force,
    format::{number::rounded, typed},
    model::orbit::Orbit,
    study::orbit::{quantity::Quantity, scenario::Scenario, slot::ELECTRIC_ISP},
    view::{
        common::{
            orbit_kinds::{self, OrbitAt},
            satellite::{self, HasSatellite, force_name},
        },
        form::Form,
    },
};

const NEW_SLOT: &str =
    r#"{"longitude_deg": 116, "half_width_deg": 0.05, "half_height_deg": 0.05, "keeping": {"isp_s": 300}}"#;

pub fn build(form: &mut Form) {
    let is_long_term = form.has("lifetime") || form.has("budget");
    orbit(form);
    if is_long_term {
        mission_form::main_inputs(form);
        deadbands(form);
    } else {
        propagation(form);
    }

    mission_form::sections(form);
    satellite::sections::<Scenario>(form);
    slot(form);
    if is_long_term {
        form.section("propagation", "Numerical propagation");
        duration(form);
        comparison(form);
    }
    companion(form);
    output(form);

    form.with_chart("history");
    let quantities = Quantity::ALL.map(|quantity| (typed::write(&quantity), quantity_name(quantity).into()));
    form.choose("view.history", "Show", quantities.into());
}

/// Moves the station-keeping box, if there is one, as far as an edit has moved the satellite.
fn move_slot_with_satellite(before: &Scenario, after: &mut Scenario) {
    if let Orbit::Geostationary { longitude_deg: old, .. } = before.orbit
        && let Orbit::Geostationary { longitude_deg: new, .. } = after.orbit
        && let Some(slot) = &mut after.slot
    {
        slot.longitude_deg = rounded(slot.longitude_deg + (new - old), 12);
    }
}

fn orbit(form: &mut Form) {
    orbit_kinds::choice(form, "orbit", Scenario::orbit_at);
    if form.get("orbit.kind") == "geostationary" {
        orbit_kinds::longitude(form, "orbit").then_from(move_slot_with_satellite);
    } else {
        orbit_kinds::outline(form, "orbit", Scenario::orbit_at);
    }
}

fn propagation(form: &mut Form) {
    duration(form);
    deadbands(form);
    comparison(form);
}

fn duration(form: &mut Form) {
    form.number("days", "Duration").log_slider(0.1, 1000.0);
}

fn deadbands(form: &mut Form) {
    if form.has("slot") {
        form.number("slot.half_width_deg", "Longitude deadband")
            .log_slider(0.005, 2.0)
            .help("How far east or west of its slot the satellite may stray.");
        form.number("slot.half_height_deg", "Latitude deadband")
            .log_slider(0.005, 2.0)
            .help("How far north or south of the equator it may stray.");
    }
}

fn comparison(form: &mut Form) {
    let mut omissions = vec![(Value::Null, "Nothing".into())];
    omissions.extend(Force::ALL.map(|force| (typed::write(&force), force_name(force).into())));
    form.choose("without", "Compare without", omissions)
        .help("Propagates the orbit again with one force switched off.");
}

fn slot(form: &mut Form) {
    form.section("slot", "GEO station keeping");
    form.optional("slot", "Station-keeping box", NEW_SLOT).then(centre_slot_on_satellite);

    if form.has("slot") {
        form.number("slot.longitude_deg", "Slot longitude").help("The centre of the box. East is positive.");
        form.optional("slot.keeping", "Plan the burns", r#"{"isp_s": 300}"#);
    }
    if form.has("slot.keeping") {
        form.number("slot.keeping.isp_s", "Specific impulse")
            .log_slider(50.0, 5000.0)
            .help("The thrusters' efficiency: 220 s for hydrazine, 1,600 s for a Hall thruster.");

        form.optional("slot.keeping.cycle_days", "Set the cycle", "14")
            .help("The cycle is the time between east-west corrections. If not set, it is computed from the box.");
        if form.has("slot.keeping.cycle_days") {
            form.number("slot.keeping.cycle_days", "Cycle").slider(1.0, 28.0, 1.0);
        }
        let is_electric = form.get("slot.keeping.isp_s").as_f64().is_some_and(|isp_s| isp_s > ELECTRIC_ISP);
        form.optional("slot.keeping.thrust_n", "Set the thrust", if is_electric { "0.08" } else { "10" })
            .help("The thrust sets each burn's duration, and the extra Δv that long burns cost.");
        if form.has("slot.keeping.thrust_n") {
            form.number("slot.keeping.thrust_n", "Thrust")
                .unit("N", 1.0)
                .log_slider(0.01, 50.0)
                .help("10 N for a chemical thruster, 0.08 N for a Hall thruster.");
        }
    }
}

/// Centres a new station-keeping box on a geostationary satellite, and extends the duration to at least the year that
/// the yearly figures need.
fn centre_slot_on_satellite(scenario: &mut Scenario) {
    if let Orbit::Geostationary { longitude_deg, .. } = scenario.orbit
        && let Some(slot) = &mut scenario.slot
    {
        slot.longitude_deg = longitude_deg;
        scenario.days = scenario.days.max(365.0);
    }
}

fn companion_orbit(scenario: &mut Scenario) -> Option<OrbitAt<'_>> {
    Some(OrbitAt { epoch: &mut scenario.epoch, orbit: scenario.companion.as_mut()?.orbit.as_mut()? })
}

fn companion(form: &mut Form) {
    form.section("companion", "Second satellite");
    form.optional("companion", "Add a second satellite", r#"{"offset_km": [-2, -20, 1]}"#);
    if !form.has("companion") {
        return;
    }

    let helps = ["Positive is above.", "Positive is ahead.", "Positive is to the left, along the orbit normal."];
    for (axis, (label, help)) in LOCAL_AXES.into_iter().zip(helps).enumerate() {
        form.number(&format!("companion.offset_km[{axis}]"), &format!("{label} offset"))
            .slider(-100.0, 100.0, 0.5)
            .help(help);
    }

    form.optional("companion.rendezvous", "Plan a rendezvous", r#"{"depart_s": 0, "duration_s": 3600}"#)
        .help("Two impulses: one to depart, and one to match velocity on arrival.");
    if form.has("companion.rendezvous") {
        form.number("companion.rendezvous.depart_s", "Departure").unit("min", 60.0).slider(0.0, 300.0, 1.0);
        form.number("companion.rendezvous.duration_s", "Transfer time").unit("min", 60.0).log_slider(5.0, 1500.0);
    }

    let first_orbit = form.get("orbit").to_string();
    form.optional("companion.orbit", "It has its own orbit", &first_orbit)
        .help("The offsets are then measured from the second satellite's own orbit.");
    if form.has("companion.orbit") {
        orbit_kinds::choice(form, "companion.orbit", companion_orbit);
        orbit_kinds::outline(form, "companion.orbit", companion_orbit);
        orbit_kinds::detail(form, "companion.orbit", companion_orbit);
    }

    let first_spacecraft = form.get("spacecraft").to_string();
    form.optional("companion.spacecraft", "It has its own mass and area", &first_spacecraft);
    if form.has("companion.spacecraft") {
        satellite::spacecraft(form, "companion.spacecraft");
    }
}

fn output(form: &mut Form) {
    form.section("output", "States and export");
    form.numbers("report_at_s", "States at (s)").help("Seconds from the epoch at which to list the state.");
    form.text("name", "Satellite's name").help("The name used in the exported ephemeris file (CCSDS OEM).");
    form.optional("export_step_s", "Set the ephemeris step", "600");
    if form.has("export_step_s") {
        form.number("export_step_s", "Step");
    }
}

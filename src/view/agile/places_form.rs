//! The form fields of the agile imaging study's `places` and `area` modes.

use super::target_line;
use crate::{
    model::target::Target,
    study::agile::scenario::{Mode, Scenario},
    view::{
        common::orbit_kinds::{self, OrbitAt},
        form::{Control, Form},
    },
};

fn orbit_at(scenario: &mut Scenario) -> Option<OrbitAt<'_>> {
    Some(OrbitAt { epoch: scenario.epoch.as_mut()?, orbit: scenario.orbit.as_mut()? })
}

fn is_area(form: &Form) -> bool {
    form.get("mode.kind") == "area"
}

pub fn main_inputs(form: &mut Form) {
    if is_area(form) {
        form.number("mode.lat_deg", "Latitude").help("The latitude of the area's centre.");
        form.number("mode.lon_deg", "Longitude");
        form.number("mode.length_km", "Length").log_slider(5.0, 500.0).help("Along the strips.");
        form.number("mode.width_km", "Width").log_slider(5.0, 500.0);
    } else {
        targets(form);
        orbit_kinds::choice(form, "orbit", orbit_at);
        orbit_kinds::outline(form, "orbit", orbit_at);
    }
    form.text("epoch", "Start (UTC)");
    form.number("max_off_nadir_deg", "Off-nadir limit").slider(5.0, 65.0, 1.0).help("From straight down.");
}

fn targets(form: &mut Form) {
    let present: Vec<Target> = form.typed("mode.targets").unwrap_or_default();
    let lines: Vec<String> = present.iter().map(target_line::write).collect();

    form.field("mode.targets", "Targets", Control::Lines(lines.join("\n")))
        .help("One on each line, as “45.46, 9.19, Milan”. After the name you may add options, each after a comma: “priority 3”, “stereo”, “40 km”, “heading 20°” or “to 45.7 9.9”.")
        .edits(|scenario: &mut Scenario, text| {
            if let Mode::Places(places) = &mut scenario.mode {
                places.targets = target_line::read_all(text.as_str().unwrap_or_default())?;
            }
            Ok(())
        });
}

/// Adds the sections "Orbit and dates" and "Strips and slews". The second is left open, so that the caller can add the
/// scan speed to it.
pub fn sections(form: &mut Form) {
    form.section("orbit", "Orbit and dates");
    form.number("days", "Duration").slider(1.0, 31.0, 1.0);
    if is_area(form) {
        orbit_kinds::choice(form, "orbit", orbit_at);
        orbit_kinds::outline(form, "orbit", orbit_at);
    }
    orbit_kinds::detail(form, "orbit", orbit_at);
    form.text("name", "Satellite's name").help("The name used in the exported attitude file (CCSDS AEM).");

    form.section("pattern", "Strips and slews");
    if is_area(form) {
        form.number("mode.heading_deg", "Heading")
            .slider(-90.0, 90.0, 1.0)
            .help("The direction of the strips, clockwise from north.");
        form.number("mode.overlap", "Overlap").unit("%", 0.01).slider(0.0, 50.0, 1.0);
    } else {
        form.number("mode.length_km", "Strip length")
            .log_slider(5.0, 500.0)
            .help("Used for any target with no length of its own.");
        form.number("mode.stereo_deg", "Stereo angle")
            .slider(5.0, 60.0, 1.0)
            .help("The minimum angle between the two views of a stereo target.");
    }

    form.optional("mode.min_sun_elevation_deg", "Needs daylight", "10");
    if form.has("mode.min_sun_elevation_deg") {
        form.number("mode.min_sun_elevation_deg", "Minimum Sun elevation").slider(0.0, 60.0, 1.0);
    }
    form.number("settling_s", "Settling time")
        .slider(0.0, 20.0, 0.5)
        .help("The time at the end of each slew that is spent at the scan speed, before imaging starts.");
    form.number("mode.reserve", "Wheel reserve")
        .unit("%", 0.01)
        .slider(0.0, 50.0, 1.0)
        .help("The share of the torque and the momentum that the plan leaves unused, for attitude control.");
}

/// Adds the controls of the plan's map and of the chart of passes. The caller must have begun the map's controls last,
/// with `Form::with_chart`.
pub fn chart_controls(form: &mut Form) {
    form.toggle("view.adding", if is_area(form) { "Move the area by a click" } else { "Add targets by a click" });

    form.with_chart("passes");
    form.optional("view.pass", "Choose the pass", "1");
    if form.has("view.pass") {
        form.number("view.pass", "Pass number");
    }
}

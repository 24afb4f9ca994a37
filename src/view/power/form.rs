//! The power study's inputs.

use super::panels;
use crate::{
    model::station::Station,
    study::power::scenario::Scenario,
    view::{
        common::{
            imaging_time,
            orbit_kinds::{self, OrbitAt},
            stations,
        },
        form::Form,
    },
};

fn orbit_at(scenario: &mut Scenario) -> Option<OrbitAt<'_>> {
    Some(OrbitAt { epoch: &mut scenario.epoch, orbit: &mut scenario.orbit })
}

fn stations_of(scenario: &mut Scenario) -> &mut Vec<Station> {
    &mut scenario.stations
}

pub fn build(form: &mut Form) {
    let Some(scenario) = form.whole::<Scenario>() else { return };

    orbit_kinds::outline(form, "orbit", orbit_at);
    form.choice("attitude", "Attitude", &[("nadir", "Nadir-pointing"), ("tumbling", "Tumbling")]);
    panels::layout_and_area(form, &scenario.panels);
    form.number("load_w", "Base load")
        .log_slider(0.1, 20_000.0)
        .help("The power that the satellite draws at all times.");
    imaging_time(form, "imaging_s_orbit");
    form.number("battery.capacity_wh", "Battery").log_slider(1.0, 50_000.0);

    form.section("loads", "Payload and transmitter");
    form.number("imaging_load_w", "Load while imaging")
        .log_slider(0.1, 10_000.0)
        .help("The payload's power, in addition to the base load.");
    form.toggle("images_at_night", "Images in eclipse")
        .help("A radar can image in the dark. If this is off, the payload images around orbit noon.");
    form.number("contact_load_w", "Load in contact")
        .log_slider(0.1, 1000.0)
        .help("The transmitter's power draw while any station is in view.");
    stations::known_choice(form, &scenario.stations, stations_of);
    stations::list(form, "stations", "Stations", scenario.stations.clone(), |scenario: &mut Scenario, all| {
        scenario.stations = all;
    });
    stations::add_known(form, &scenario.stations, stations_of);

    form.section("cells", "Cells and battery");
    form.number("efficiency", "Panel efficiency")
        .unit("%", 0.01)
        .slider(10.0, 35.0, 0.5)
        .help("The overall efficiency from sunlight to the power bus, including temperature and converter losses.");
    form.number("degradation_year", "Cell degradation per year").unit("%", 0.01).slider(0.0, 5.0, 0.1);
    form.number("age_years", "Age of the cells")
        .unit("years", 1.0)
        .slider(0.0, 15.0, 0.5)
        .help("Enter the mission's duration to see end-of-life performance.");
    form.number("battery.efficiency", "Charging efficiency").unit("%", 0.01).slider(70.0, 100.0, 1.0);

    form.section("limits", "Limits");
    form.optional("required_margin", "Require a power margin", "0.1");
    if scenario.required_margin.is_some() {
        form.number("required_margin", "Power margin").unit("%", 0.01).slider(0.0, 50.0, 1.0);
    }
    form.optional("allowed_depth_of_discharge", "Require a depth of discharge", "0.3");
    if scenario.allowed_depth_of_discharge.is_some() {
        form.number("allowed_depth_of_discharge", "Depth of discharge").unit("%", 0.01).slider(5.0, 100.0, 1.0);
    }

    form.section("panels", "Each panel");
    panels::each(form, &scenario.panels);

    form.section("orbit", "Orbit and dates");
    form.text("epoch", "Start (UTC)");
    form.number("days", "Duration").slider(1.0, 730.0, 1.0);
    orbit_kinds::choice(form, "orbit", orbit_at);
    orbit_kinds::detail(form, "orbit", orbit_at);
}

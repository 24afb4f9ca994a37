//! The downlink study's inputs.

use super::link_form::LinkForm;
use crate::{
    model::{
        climate::CLIMATES,
        data_link::{DataLink, MAX_OTHER_LINKS},
        station::Station,
    },
    study::downlink::scenario::Scenario,
    view::{
        common::{
            imaging_time,
            orbit_kinds::{self, OrbitAt},
            stations,
        },
        form::{Control, Form, chosen_index},
    },
};

/// A payload that is switched on starts as a small camera.
const IMAGING: &str = r#"{"time_s_orbit": 60, "data_rate_bps": 100000000, "swath_km": 20}"#;

/// A link that is added starts as a cubesat's UHF radio, with a Yagi antenna on the ground.
const ADDED_LINK: DataLink = DataLink {
    frequency_mhz: 437.0,
    eirp_dbw: Some(0.0),
    transmitter: None,
    gt_db_k: Some(-13.0),
    receiver: None,
    losses_db: 5.0,
    data_rate_bps: 9600.0,
    required_ebn0_db: 13.35,
    received_by: None,
};

fn orbit_at(scenario: &mut Scenario) -> Option<OrbitAt<'_>> {
    Some(OrbitAt { epoch: &mut scenario.epoch, orbit: &mut scenario.orbit })
}

fn stations_of(scenario: &mut Scenario) -> &mut Vec<Station> {
    &mut scenario.stations
}

pub fn build(form: &mut Form) {
    let Some(scenario) = form.whole::<Scenario>() else { return };
    let communications = scenario.communications();
    let first = LinkForm { index: 0, link: &communications.link };

    orbit_kinds::outline(form, "orbit", orbit_at);
    stations::known_choice(form, &scenario.stations, stations_of)
        .help("To enter another station, or several, open “Stations and rain”.");
    first.frequency_and_rate(form);
    first.power(form);
    match scenario.stations.first().and_then(|station| station.gt_db_k) {
        Some(_) => drop(form.number("stations[0].gt_db_k", "First station's G/T").slider(-20.0, 45.0, 0.5)),
        None => first.sensitivity(form),
    }
    match scenario.imaging {
        Some(_) => drop(imaging_time(form, "imaging.time_s_orbit")),
        None => source(form, &first, "Data production rate"),
    }

    form.section("link", "Link in detail");
    if scenario.stations.first().is_some_and(|station| station.gt_db_k.is_some()) {
        first.sensitivity(form);
    }
    first.details(form);
    form.number("required_margin_db", "Margin for data to flow").slider(0.0, 10.0, 0.5);

    data(form, &scenario, &first);
    station_section(form, &scenario);

    form.section("links", "Further links");
    for (index, link) in communications.links().enumerate().skip(1) {
        let other = LinkForm { index, link };
        other.frequency_and_rate(form);
        other.power(form);
        other.sensitivity(form);
        other.details(form);
        form.remove_button(&format!("Remove link {}", index + 1), "other_links", index - 1);
    }
    if scenario.other_links.len() < MAX_OTHER_LINKS {
        form.button("Add a link", |scenario: &mut Scenario| scenario.other_links.push(ADDED_LINK));
    }

    form.section("orbit", "Orbit and dates");
    form.text("epoch", "Start (UTC)");
    form.number("days", "Duration").slider(1.0, 30.0, 1.0);
    orbit_kinds::choice(form, "orbit", orbit_at);
    orbit_kinds::detail(form, "orbit", orbit_at);
}

fn source(form: &mut Form, first: &LinkForm, label: &str) {
    let (symbol, size) = first.rate_unit();
    form.number("source_bps", label)
        .unit(symbol, size)
        .log_slider(0.001, 100.0)
        .help("The rate at which this data is produced, averaged over time.");
}

fn data(form: &mut Form, scenario: &Scenario, first: &LinkForm) {
    form.section("data", "Data and memory");
    form.optional("imaging", "Has an imaging payload", IMAGING);
    if scenario.imaging.is_some() {
        form.number("imaging.data_rate_bps", "Data rate while imaging").unit("Mbit/s", 1e6).log_slider(1.0, 5000.0);
        form.number("imaging.swath_km", "Swath").log_slider(1.0, 500.0);
        source(form, first, "Other data production rate");
    }
    form.optional("memory_bytes", "Has a memory of a given size", "64000000000");
    if scenario.memory_bytes.is_some() {
        form.number("memory_bytes", "Memory").unit("GB", 1e9).log_slider(0.001, 10_000.0);
    }
}

fn station_section(form: &mut Form, scenario: &Scenario) {
    form.section("stations", "Stations and rain");
    stations::list(form, "stations", "Stations", scenario.stations.clone(), |scenario: &mut Scenario, all| {
        scenario.stations = all;
    });
    stations::add_known(form, &scenario.stations, stations_of);
    form.number("availability", "Availability")
        .unit("%", 0.01)
        .slider(95.0, 99.99, 0.01)
        .help("The share of a year for which the rain loss is no greater than the value in the link budget.");

    stations::details(form, &scenario.stations, |index| format!("stations[{index}]"));
    let Some(index) = stations::shown(form, &scenario.stations) else { return };
    let at = |key: &str| format!("stations[{index}].{key}");
    let station = &scenario.stations[index];

    climate(form, index, station);
    if station.rain_mm_h.is_some() {
        form.number(&at("rain_mm_h"), "Rain rate")
            .slider(0.0, 150.0, 1.0)
            .help("The rain rate that is exceeded for 0.01 % of a year.");
        form.number(&at("rain_height_km"), "Rain height")
            .slider(0.0, 6.0, 0.1)
            .help("The height of the top of the rain, above sea level.");
    }
    let links_own = scenario.communications().link.gt().map_or(20.0, |gt_db_k| (10.0 * gt_db_k).round() / 10.0);
    form.optional(&at("gt_db_k"), "Has its own G/T", &links_own.clamp(-40.0, 70.0).to_string())
        .help("This G/T applies to the first link only.");
    if station.gt_db_k.is_some() {
        form.number(&at("gt_db_k"), "Its G/T").slider(-20.0, 45.0, 0.5);
    }
}

/// Adds the menu that sets a station's rain rate and rain height together.
fn climate(form: &mut Form, index: usize, station: &Station) {
    let rains = [None].into_iter().chain(CLIMATES.iter().map(|climate| Some(climate.rain)));
    let chosen = rains.clone().position(|rain| rain == station.rain());
    let labels =
        ["Clear sky"].into_iter().chain(CLIMATES.iter().map(|climate| climate.name)).map(String::from).collect();

    let field = form.field(&format!("stations[{index}].rain_mm_h"), "Climate", Control::Choice(chosen, labels));
    field.help("These climates are approximate. Values for a particular site come from ITU-R P.837 and P.839.");
    field.edits(move |scenario: &mut Scenario, choice| {
        if let Some((station, rain)) = scenario.stations.get_mut(index).zip(rains.clone().nth(chosen_index(&choice))) {
            station.set_rain(rain);
        }
        Ok(())
    });
}

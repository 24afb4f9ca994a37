//! The ways in which a power system contradicts the rest of its mission.

use crate::{
    format::{error::key, number::quantity, warning::Warning},
    model::{instrument::Instrument, mission::Mission, power_system::PowerSystem},
};

/// The panels may show this many times the spacecraft's cross-section before they are warned of, since both are rough.
const AREA_TOLERANCE: f64 = 1.1;

pub fn all(mission: &Mission) -> Vec<Warning> {
    let Some(power) = &mission.power else { return Vec::new() };
    [drag_area, transmitter_load, radar_load, no_imaging]
        .into_iter()
        .filter_map(|check| check(mission, power))
        .collect()
}

fn drag_area(mission: &Mission, power: &PowerSystem) -> Option<Warning> {
    let area_m2 = mission.spacecraft?.area_m2;
    let frontal_m2 = power.frontal_area_m2();
    let text = format!(
        "The solar panels alone have a mean frontal area of {}, but the spacecraft's area is {}. The drag, and so the \
         lifetime and the propellant, are computed with too small an area.",
        quantity(frontal_m2, "m²"),
        quantity(area_m2, "m²")
    );
    (frontal_m2 > AREA_TOLERANCE * area_m2).then(|| Warning::new(&key("spacecraft.area_m2"), text))
}

fn transmitter_load(mission: &Mission, power: &PowerSystem) -> Option<Warning> {
    let transmitters = mission.downlink.as_ref()?.links().filter_map(|link| link.transmitter);
    let radiated_w: f64 = transmitters.map(|transmitter| transmitter.power_w).sum();
    let text = format!(
        "The downlink radiates {}, but its load in contact is only {}. A transmitter draws several times what it radiates.",
        quantity(radiated_w, "W"),
        quantity(power.contact_load_w, "W")
    );
    (radiated_w > power.contact_load_w).then(|| Warning::new(&key("power.contact_load_w"), text))
}

fn radar_load(mission: &Mission, power: &PowerSystem) -> Option<Warning> {
    let Instrument::Radar(radar) = mission.payload? else { return None };
    let radiated_w = radar.peak_power_w * radar.duty_cycle;
    let text = format!(
        "The radar radiates {} on average, but its load while imaging is only {}. A radar draws several times what it radiates.",
        quantity(radiated_w, "W"),
        quantity(power.imaging_load_w, "W")
    );
    (radiated_w > power.imaging_load_w).then(|| Warning::new(&key("power.imaging_load_w"), text))
}

fn no_imaging(mission: &Mission, power: &PowerSystem) -> Option<Warning> {
    let text = "The mission has no imaging time per orbit, so the payload's load is never on.";
    (mission.imaging_s_orbit.is_none() && power.imaging_load_w > 0.0)
        .then(|| Warning::new(&key("imaging_s_orbit"), text))
}

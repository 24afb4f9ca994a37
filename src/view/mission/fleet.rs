//! A mission's fleet, spacecraft and ground segment in words.

use super::words::kilometres;
use crate::{
    format::{
        error::listed,
        number::{clock, counted, exact, quantity, with_unit},
    },
    model::{
        area::Area,
        constellation::{Constellation, DesignedShell},
        first_satellite,
        mission::Mission,
        orbit::Orbit,
        regime::Regime,
    },
    view::sheet::Card,
};

/// More stations than this are counted, and not named.
const MAX_NAMED_STATIONS: usize = 4;

pub fn satellites(count: usize) -> String {
    counted(count, "satellite", "satellites")
}

/// Returns the size of a fleet, such as "4 satellites in 2 planes".
pub fn size(constellation: &Constellation) -> String {
    let Some(count) = first_satellite::count(constellation) else { return "Satellites from element sets".into() };
    let shells = if constellation.check(&Default::default()).is_ok() { constellation.shells() } else { Vec::new() };
    let planes_of = |shell: &DesignedShell| {
        let mut raans: Vec<u64> = shell.slots.iter().map(|slot| slot.raan_deg.to_bits()).collect();
        raans.sort_unstable();
        raans.dedup();
        raans.len()
    };
    match shells.iter().map(planes_of).sum() {
        planes if planes > 0 && count > 1 => {
            format!("{} in {}", satellites(count as usize), counted(planes, "plane", "planes"))
        }
        _ => satellites(count as usize),
    }
}

/// Returns the first satellite's orbit, such as "600 km, sun-synchronous, LTDN 10:30".
pub fn orbit(mission: &Mission) -> String {
    let first = mission.orbit();
    let Some(mean) = mission.mean_elements(&first) else { return "–".into() };
    let text = match first {
        Orbit::Geostationary { longitude_deg, .. } => {
            format!(
                "Geostationary, at {}°\u{a0}{}",
                exact(longitude_deg.abs()),
                if longitude_deg < 0.0 { 'W' } else { 'E' }
            )
        }
        _ if mission.regime() == Regime::Geostationary => "Geostationary".into(),
        Orbit::Mean(given) if given.local_time_h.is_some() => {
            let local_time = clock(given.local_time_h.unwrap_or_default());
            format!("{}, sun-synchronous, {} {local_time}", kilometres(mean.altitude_km()), given.node.abbreviation())
        }
        _ => {
            format!("{}, inclined at {}", kilometres(mean.altitude_km()), quantity(mean.inclination.to_degrees(), "°"))
        }
    };
    match mission.constellation.shells().len() {
        0 | 1 => text,
        shells => format!("{text}; the first of {shells} shells"),
    }
}

pub fn stations(mission: &Mission) -> String {
    match mission.stations.len() {
        0 => "None".into(),
        1..=MAX_NAMED_STATIONS => {
            listed(mission.stations.iter().enumerate().map(|(index, station)| station.label(index)), "and")
        }
        count => format!("{count} stations"),
    }
}

fn area(area: &Area) -> String {
    let position = |[lon, lat]: [f64; 2]| {
        let [north, east] = [(lat, ['N', 'S']), (lon, ['E', 'W'])]
            .map(|(degrees, letters)| format!("{:.0}°\u{a0}{}", degrees.abs(), letters[usize::from(degrees < 0.0)]));
        format!("Around {north}, {east}")
    };
    area.name().unwrap_or_else(|| match area {
        Area::Globe { .. } => "The whole Earth".into(),
        Area::Points { points } => counted(points.len(), "place", "places"),
        _ => area.middle().map(position).unwrap_or_default(),
    })
}

/// Returns the facts that say what a mission is.
pub fn card(mission: &Mission) -> Card {
    let mut card = Card::new("The mission").with("Fleet", size(&mission.constellation)).with("Orbit", orbit(mission));
    if let Some(spacecraft) = mission.spacecraft {
        let propellant = mission.propulsion.map_or("no propulsion".into(), |propulsion| {
            format!("{} of propellant", with_unit(&exact(propulsion.propellant_kg), "kg"))
        });
        card =
            card.with("Each satellite", format!("{}, with {propellant}", with_unit(&exact(spacecraft.mass_kg), "kg")));
    }
    if mission.has_payload() {
        card = card.with("Payload", if mission.has_radar() { "Radar" } else { "Camera" });
    }
    if let Some(own) = &mission.area {
        card = card.with("Area", area(own));
    }
    let first_day = mission.start.split('T').next().unwrap_or_default();
    card.with("Stations", stations(mission))
        .with("Life", format!("{} from {first_day}", with_unit(&exact(mission.years), "years")))
}

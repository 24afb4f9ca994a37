//! The typical values of each kind of mission, which stand until the user gives their own.

use serde_json::Value;

use crate::{
    format::{document, number::rounded, typed},
    model::{constellation::Constellation, orbit::Orbit},
    study::mission::{
        Mission,
        derive::middle,
        scenario::{Kind, Scenario},
    },
    view::about::preset,
};

/// Each kind and its label, in the order of the presets.
pub const KINDS: [(Kind, &str); 4] = [
    (Kind::Optical, "Optical imaging"),
    (Kind::Radar, "Radar imaging"),
    (Kind::Cubesat, "A cubesat"),
    (Kind::Relay, "A GEO relay"),
];

/// The mass's key, in a mission and in each study that has one.
pub const MASS: &str = "spacecraft.mass_kg";
/// The power of the mass with which each value grows, in a spacecraft of the same shape, density and agility.
const SCALING: [(&str, f64); 7] = [
    ("spacecraft.area_m2", 2.0 / 3.0),
    ("propulsion.propellant_kg", 1.0),
    ("imaging.inertia_kg_m2[0]", 5.0 / 3.0),
    ("imaging.inertia_kg_m2[1]", 5.0 / 3.0),
    ("imaging.inertia_kg_m2[2]", 5.0 / 3.0),
    ("imaging.max_torque_nm", 5.0 / 3.0),
    ("imaging.max_momentum_nms", 5.0 / 3.0),
];
const SCALED_DIGITS: usize = 3;
/// The keys of the parts that can be switched on.
const PARTS: [&str; 6] = ["sensor", "area", "imaging", "radio", "spacecraft", "propulsion"];

pub fn of_kind(kind: Kind) -> Option<Scenario> {
    preset::<Mission>(KINDS.iter().position(|(each, _)| *each == kind)?)
}

/// The typical values for a mission, if it is of a kind.
pub fn values(mission: &Scenario) -> Option<Value> {
    values_of(mission.kind?, mission)
}

/// The same as if it were of this kind. A part that the kind lacks is that of an optical mission, which has them all.
pub fn values_of(kind: Kind, mission: &Scenario) -> Option<Value> {
    let mut values = scaled(kind, mission)?;
    let mut optical = scaled(Kind::Optical, mission)?;
    for part in PARTS {
        if values[part].is_null() {
            values[part] = optical[part].take();
        }
    }
    Some(values)
}

/// A kind's typical mission, with what follows from the mass scaled to this mission's.
fn scaled(kind: Kind, mission: &Scenario) -> Option<Value> {
    let typical = of_kind(kind)?;
    let mut values = typed::write(&typical);

    let ratio = mission.spacecraft.zip(typical.spacecraft).map_or(1.0, |(own, usual)| own.mass_kg / usual.mass_kg);
    for (path, power) in SCALING {
        if let Some(value) = document::get(&values, path).as_f64().filter(|_| ratio > 0.0) {
            document::set(&mut values, path, typed::number(rounded(value * ratio.powf(power), SCALED_DIGITS)));
        }
    }
    Some(values)
}

/// After an edit of the mass, what was assumed from the old mass follows the new one.
pub fn follow_mass(before: &Scenario, after: &mut Scenario) {
    let Some((old, new)) = values(before).zip(values(after)) else { return };
    let mut edited = typed::write(after);
    for (path, _) in SCALING {
        let value = document::get(&edited, path);
        if !value.is_null() && value == document::get(&old, path) {
            document::set(&mut edited, path, document::get(&new, path).clone());
        }
    }
    if let Ok(scaled) = typed::read(&edited, &[]) {
        *after = scaled;
    }
}

/// Whether its date is its kind's, or the one with which a new mission starts.
pub fn has_usual_start(mission: &Scenario) -> bool {
    let is_that_of = |kind| of_kind(kind).is_some_and(|typical| typical.start == mission.start);
    mission.kind.is_some_and(|kind| is_that_of(kind) || is_that_of(Kind::Optical))
}

/// Starts afresh from another kind's typical values, but keeps the date, the area and the stations that the user gave.
pub fn change_kind(mission: &mut Scenario, kind: Kind) {
    let Some(mut fresh) = of_kind(kind) else { return };
    let usual = mission.kind.and_then(of_kind);
    let is_given =
        |differs: fn(&Scenario, &Scenario) -> bool| usual.as_ref().is_none_or(|usual| differs(usual, mission));

    // The radar's preset has the paper's date, which is long past.
    let usual_start = of_kind(Kind::Optical).filter(|_| has_usual_start(mission)).map(|optical| optical.start);
    fresh.start = usual_start.unwrap_or_else(|| mission.start.clone());

    if is_given(|usual, own| usual.area != own.area) && mission.area.is_some() {
        fresh.area.clone_from(&mission.area);
        park_over_area(&mut fresh);
    }
    if is_given(|usual, own| usual.stations != own.stations) && !mission.stations.is_empty() {
        fresh.stations.clone_from(&mission.stations);
    }
    *mission = fresh;
}

/// The whole degree of longitude over the middle of a mission's area.
fn longitude_over_area(mission: &Scenario) -> Option<f64> {
    let [lon_deg, _] = middle(mission.area.as_ref()?)?;
    Some(lon_deg.round())
}

fn park_over_area(mission: &mut Scenario) {
    if let Some(over_area) = longitude_over_area(mission)
        && let Constellation::Satellite { orbit: Orbit::Geostationary { longitude_deg, .. }, .. } =
            &mut mission.constellation
    {
        *longitude_deg = over_area;
    }
}

/// After an edit of the area, a GEO satellite that stood over the old one stands over the new.
pub fn follow_area(before: &Scenario, after: &mut Scenario) {
    if let Constellation::Satellite { orbit: Orbit::Geostationary { longitude_deg, .. }, .. } = before.constellation
        && Some(longitude_deg) == longitude_over_area(before)
    {
        park_over_area(after);
    }
}

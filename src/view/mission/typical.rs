//! The typical values of each kind of mission, which are used until the user gives their own.

use crate::{
    format::number::rounded,
    mission::{
        MissionAnalysis,
        scenario::{Kind, Scenario},
    },
    model::{constellation::Constellation, mission::Mission, orbit::Orbit},
    view::about::preset,
};

/// Each kind and its label, in the order of the presets.
pub const KINDS: [(Kind, &str); 4] = [
    (Kind::Optical, "Optical imaging"),
    (Kind::Radar, "Radar imaging"),
    (Kind::Cubesat, "A cubesat"),
    (Kind::Relay, "A GEO relay"),
];

/// The significant digits of a value that is scaled to the mass.
const SCALED_DIGITS: usize = 3;

/// Finds one number in a mission, if the mission has the part that holds it.
type Number = fn(&mut Mission) -> Option<&mut f64>;

/// The numbers that scale with the mass, each with its exponent. The exponents assume a spacecraft of the same shape,
/// density and agility.
const SCALING: [(Number, f64); 7] = [
    (|mission| Some(&mut mission.spacecraft.as_mut()?.area_m2), 2.0 / 3.0),
    (|mission| Some(&mut mission.propulsion.as_mut()?.propellant_kg), 1.0),
    (|mission| Some(&mut mission.imaging.as_mut()?.inertia_kg_m2[0]), 5.0 / 3.0),
    (|mission| Some(&mut mission.imaging.as_mut()?.inertia_kg_m2[1]), 5.0 / 3.0),
    (|mission| Some(&mut mission.imaging.as_mut()?.inertia_kg_m2[2]), 5.0 / 3.0),
    (|mission| Some(&mut mission.imaging.as_mut()?.max_torque_nm), 5.0 / 3.0),
    (|mission| mission.imaging.as_mut()?.max_momentum_nms.as_mut(), 5.0 / 3.0),
];

/// Returns the preset of a kind of mission.
pub fn of_kind(kind: Kind) -> Option<Scenario> {
    preset::<MissionAnalysis>(KINDS.iter().position(|(each, _)| *each == kind)?)
}

/// Returns the typical values for a mission, or `None` if it has no `kind`.
pub fn values(scenario: &Scenario) -> Option<Scenario> {
    values_of(scenario.kind?, scenario)
}

/// Returns the typical values that a mission would have if it were of this kind. A part that the kind lacks is taken
/// from an optical mission, which has every part.
pub fn values_of(kind: Kind, scenario: &Scenario) -> Option<Scenario> {
    let typical = scaled(kind, &scenario.mission)?;
    let optical = scaled(Kind::Optical, &scenario.mission)?.mission;

    let own = typical.mission;
    let mission = Mission {
        sensor: own.sensor.or(optical.sensor),
        area: own.area.or(optical.area),
        imaging: own.imaging.or(optical.imaging),
        radio: own.radio.or(optical.radio),
        spacecraft: own.spacecraft.or(optical.spacecraft),
        propulsion: own.propulsion.or(optical.propulsion),
        ..own
    };
    Some(Scenario { mission, ..typical })
}

/// Returns a kind's preset, with each number that follows from the mass scaled to the mass of `mission`.
fn scaled(kind: Kind, mission: &Mission) -> Option<Scenario> {
    let mut typical = of_kind(kind)?;
    let spacecraft = mission.spacecraft.zip(typical.mission.spacecraft);
    let ratio = spacecraft.map_or(1.0, |(own, usual)| own.mass_kg / usual.mass_kg);

    for (number, power) in SCALING {
        if let Some(value) = number(&mut typical.mission).filter(|_| ratio > 0.0) {
            *value = rounded(*value * ratio.powf(power), SCALED_DIGITS);
        }
    }
    Some(typical)
}

/// If an edit has changed the mass, scales each number that was assumed from the old mass to the new one.
pub fn follow_mass(before: &Scenario, after: &mut Scenario) {
    let mass_kg = |scenario: &Scenario| scenario.mission.spacecraft.map(|spacecraft| spacecraft.mass_kg);
    if mass_kg(before) == mass_kg(after) {
        return;
    }

    let Some((mut old, mut new)) = values(before).zip(values(after)) else { return };
    for (number, _) in SCALING {
        if let Some(value) = number(&mut after.mission)
            && let Some((old, new)) = number(&mut old.mission).zip(number(&mut new.mission))
            && value == old
            && new.is_finite()
        {
            *value = *new;
        }
    }
}

/// Returns whether a mission's date is that of its kind, or the one with which a new mission starts.
pub fn has_usual_start(scenario: &Scenario) -> bool {
    let is_that_of = |kind| of_kind(kind).is_some_and(|typical| typical.mission.start == scenario.mission.start);
    scenario.kind.is_some_and(|kind| is_that_of(kind) || is_that_of(Kind::Optical))
}

/// Starts afresh from another kind's typical values, but keeps the date, the area and the stations that the user gave.
pub fn change_kind(scenario: &mut Scenario, kind: Kind) {
    let Some(mut fresh) = of_kind(kind) else { return };
    let own = &scenario.mission;
    let usual = scenario.kind.and_then(of_kind).map(|usual| usual.mission);

    // A start date that the user has not changed becomes the optical preset's, because the radar preset has the paper's
    // date, which is long past.
    let usual_start = of_kind(Kind::Optical).filter(|_| has_usual_start(scenario)).map(|optical| optical.mission.start);
    fresh.mission.start = usual_start.unwrap_or_else(|| own.start.clone());

    if own.area.is_some() && usual.as_ref().is_none_or(|usual| usual.area != own.area) {
        fresh.mission.area.clone_from(&own.area);
        park_over_area(&mut fresh.mission);
    }
    if !own.stations.is_empty() && usual.is_none_or(|usual| usual.stations != own.stations) {
        fresh.mission.stations.clone_from(&own.stations);
    }
    *scenario = fresh;
}

/// Returns the whole degree of longitude over the middle of a mission's area.
fn longitude_over_area(mission: &Mission) -> Option<f64> {
    let [lon_deg, _] = mission.area.as_ref()?.middle()?;
    Some(lon_deg.round())
}

/// Moves a geostationary satellite to the longitude of the mission's area.
fn park_over_area(mission: &mut Mission) {
    if let Some(over_area) = longitude_over_area(mission)
        && let Constellation::Satellite { orbit: Orbit::Geostationary { longitude_deg, .. }, .. } =
            &mut mission.constellation
    {
        *longitude_deg = over_area;
    }
}

/// After an edit of the area, moves a geostationary satellite that stood over the old area to the new one.
pub fn follow_area(before: &Scenario, after: &mut Scenario) {
    if let Orbit::Geostationary { longitude_deg, .. } = before.mission.orbit()
        && Some(longitude_deg) == longitude_over_area(&before.mission)
    {
        park_over_area(&mut after.mission);
    }
}

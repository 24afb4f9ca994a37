//! A constellation's first satellite, which is the one that the tab of a study of one satellite shows.

use super::{
    constellation::Constellation,
    orbit::{MeanOrbit, Orbit},
    shape::Shape,
};
use crate::format::walker;

/// Returns the orbit of the slot of a shell whose RAAN and argument of latitude are 0.
pub fn mean_orbit(altitude_km: f64, inclination_deg: f64, shape: Shape) -> MeanOrbit {
    let Shape { eccentricity, arg_perigee_deg, local_time_h, node, repeat, .. } = shape;
    let circle = MeanOrbit::circular(altitude_km, inclination_deg);
    MeanOrbit { eccentricity, arg_perigee_deg, local_time_h, node, repeat, ..circle }
}

/// Returns the orbit of the constellation's first satellite. The values are not checked.
pub fn first_orbit(constellation: &Constellation) -> Orbit {
    let mean = match *constellation {
        Constellation::Satellite { ref orbit, .. } => return orbit.clone(),
        Constellation::Catalog { ref text, .. } => return Orbit::Catalog { text: text.clone() },
        Constellation::Orbits { ref orbits, .. } => orbits.first().copied().unwrap_or_default(),
        Constellation::Walker { ref code, orbit: shape, .. } => match walker::parse(code).unwrap_or_default().first() {
            Some(shell) => MeanOrbit {
                phase_deg: shell.first_phase_deg,
                ..mean_orbit(shell.altitude_km, shell.inclination_deg, shape)
            },
            None => MeanOrbit::default(),
        },
        Constellation::Increments { altitude_km, inclination_deg, orbit: shape, .. } => {
            mean_orbit(altitude_km, inclination_deg, shape)
        }
        Constellation::Slots { altitude_km, inclination_deg, ref slots, orbit: shape, .. } => {
            let plane = mean_orbit(altitude_km, inclination_deg, shape);
            slots.first().map_or(plane, |slot| MeanOrbit {
                raan_deg: slot.raan_deg,
                phase_deg: slot.phase_deg,
                ..plane
            })
        }
    };
    Orbit::Mean(mean)
}

/// Returns the number of satellites, or `None` for a catalogue or for a Walker code that cannot be parsed.
pub fn count(constellation: &Constellation) -> Option<u32> {
    match constellation {
        Constellation::Satellite { .. } => Some(1),
        Constellation::Catalog { .. } => None,
        Constellation::Orbits { orbits, .. } => orbits.len().try_into().ok(),
        Constellation::Walker { code, .. } => {
            Some(walker::parse(code).ok()?.iter().fold(0, |total, shell| shell.satellites.saturating_add(total)))
        }
        Constellation::Increments { satellites, .. } => Some(*satellites),
        Constellation::Slots { slots, .. } => slots.len().try_into().ok(),
    }
}

/// Gives the first satellite this orbit, and gives the other satellites of its shell the same altitude, inclination and
/// shape. Any other kind of orbit has no place in a design, so its one satellite replaces the constellation.
pub fn set_first_orbit(constellation: &mut Constellation, orbit: Orbit) {
    let is_single = count(constellation).is_none_or(|satellites| satellites == 1) || !matches!(orbit, Orbit::Mean(_));
    if let Orbit::Mean(mean) = orbit {
        move_design(constellation, mean);
    }
    if is_single && first_orbit(constellation) != orbit {
        *constellation = Constellation::Satellite { name: constellation.given_name().into(), orbit };
    }
}

fn move_design(constellation: &mut Constellation, mean: MeanOrbit) {
    let take = |altitude_km: &mut f64, inclination_deg: &mut f64, shape: &mut Shape| {
        *altitude_km = mean.altitude_km.unwrap_or(*altitude_km);
        *inclination_deg = mean.inclination_deg.unwrap_or(*inclination_deg);
        let local_time_spread_h = shape.local_time_spread_h.filter(|_| mean.local_time_h.is_some());
        *shape = Shape { local_time_spread_h, ..mean.shape() };
    };

    match constellation {
        Constellation::Satellite { .. } | Constellation::Catalog { .. } => {}
        Constellation::Orbits { orbits, .. } => orbits.iter_mut().take(1).for_each(|first| *first = mean),
        Constellation::Walker { code, orbit: shape, .. } => {
            let mut shells = walker::parse(code).unwrap_or_default();
            if let Some(shell) = shells.first_mut() {
                take(&mut shell.altitude_km, &mut shell.inclination_deg, shape);
                shell.first_phase_deg = mean.phase_deg;
                *code = walker::write(&shells);
            }
        }
        Constellation::Increments { altitude_km, inclination_deg, orbit: shape, .. }
        | Constellation::Slots { altitude_km, inclination_deg, orbit: shape, .. } => {
            take(altitude_km, inclination_deg, shape);
        }
    }
}

/// The first satellite's orbit, if it has an altitude that can be chosen freely.
pub fn movable(constellation: &Constellation) -> Option<MeanOrbit> {
    match first_orbit(constellation) {
        Orbit::Mean(mean) if mean.repeat.is_none() && !matches!(constellation, Constellation::Orbits { .. }) => {
            Some(mean)
        }
        _ => None,
    }
}

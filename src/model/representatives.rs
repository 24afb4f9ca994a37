//! The satellites that stand for a whole constellation, in a study of one satellite.

use super::{
    constellation::{Constellation, DesignedShell},
    first_satellite::mean_orbit,
    mission::Mission,
    orbit::{MeanOrbit, Orbit},
    regime::Regime,
    shape::DEGREES_PER_HOUR,
};
use crate::{
    astro::time::{DAY, YEAR},
    format::number::{counted, decimals, exact, with_unit},
};

/// A satellite that stands for others which fare as it does, or better.
pub struct Representative {
    /// Its name within a sentence, such as "the 900 km shell".
    pub name: String,
    pub orbit: Orbit,
}

/// Returns the satellites that differ in their lifetime, their propellant or their view of the stations. The first is the
/// constellation's first. They are the first of each shell, every satellite of a geostationary shell, and the plane of a
/// sun-synchronous shell whose local time is the costliest to hold. The constellation need not have been checked.
pub fn representatives(mission: &Mission) -> Vec<Representative> {
    let constellation = &mission.constellation;
    let mut found = vec![Representative { name: "the first satellite".into(), orbit: mission.orbit() }];
    if constellation.check(&Default::default()).is_err() {
        return found;
    }

    if let Constellation::Orbits { orbits, .. } = constellation {
        let named = |(index, orbit): (usize, &MeanOrbit)| Representative {
            name: format!("satellite {}", index + 1),
            orbit: Orbit::Mean(*orbit),
        };
        found.extend(orbits.iter().enumerate().skip(1).map(named));
    }

    let shells = constellation.shells();
    for (index, shell) in shells.iter().enumerate() {
        if shells.len() > 1 && index == 0 {
            found[0].name = shell_name(shell);
        } else if index > 0 {
            found.push(Representative { name: shell_name(shell), orbit: orbit_in(shell, 0) });
        }

        let slots = match mission.regime_of(&orbit_in(shell, 0)) {
            Regime::Geostationary => (1..shell.slots.len()).collect(),
            _ => Vec::from_iter(costlier_plane(shell)),
        };
        found.extend(slots.into_iter().map(|slot| in_slot(&shells, shell, slot)));
    }
    found
}

/// Returns the satellites of a mission's shells that are not among its `representatives`, at most `count` of them.
pub fn others(mission: &Mission, representatives: &[Representative], count: usize) -> Vec<Representative> {
    let shells = mission.constellation.check(&Default::default()).map(|()| mission.constellation.shells());
    let shells = shells.unwrap_or_default();
    let all = shells.iter().flat_map(|shell| (1..shell.slots.len()).map(move |slot| (shell, slot)));
    all.map(|(shell, slot)| in_slot(&shells, shell, slot))
        .filter(|other| representatives.iter().all(|known| known.orbit != other.orbit))
        .take(count)
        .collect()
}

/// Returns the satellites, beside a mission's `representatives`, that the stations see differently all their life. They are
/// those of each shell whose ground track repeats. If `wants_planes` is true, a satellite of each other plane is added.
pub fn differently_placed(
    mission: &Mission,
    representatives: &[Representative],
    wants_planes: bool,
) -> Vec<Representative> {
    let shells = mission.constellation.check(&Default::default()).map(|()| mission.constellation.shells());
    let shells = shells.unwrap_or_default();
    let plane_of = |orbit: &Orbit| match *orbit {
        Orbit::Mean(mean) => Some(MeanOrbit { phase_deg: 0.0, ..mean }),
        _ => None,
    };

    let mut planes: Vec<MeanOrbit> = representatives.iter().filter_map(|known| plane_of(&known.orbit)).collect();
    let mut found = Vec::new();
    for shell in shells.iter().filter(|shell| shell.slots.len() > 1) {
        let repeats = keeps_its_track(mission, &orbit_in(shell, 0));
        for slot in (1..shell.slots.len()).filter(|_| repeats || wants_planes) {
            let orbit = orbit_in(shell, slot);
            let is_new = match repeats {
                true => representatives.iter().all(|known| known.orbit != orbit),
                false => {
                    let is_in_last_plane = shell.slots[slot].raan_deg == shell.slots[slot - 1].raan_deg;
                    let plane = plane_of(&orbit).filter(|plane| !is_in_last_plane && !planes.contains(plane));
                    planes.extend(plane);
                    plane.is_some()
                }
            };
            found.extend(is_new.then(|| in_slot(&shells, shell, slot)));
        }
    }
    found
}

/// Returns whether an orbit's ground track repeats so closely that it does not move through all longitudes in a mission's life.
/// On any other orbit, each satellite of a shell comes to have the passes of every other.
fn keeps_its_track(mission: &Mission, orbit: &Orbit) -> bool {
    /// A longer cycle lays its tracks so closely that their longitude hardly matters to a station.
    const MAX_CYCLE_DAYS: u32 = 4;
    /// A track that moves by this many times the distance to its neighbour has been everywhere.
    const MIN_SWEEPS: f64 = 2.0;

    let Some(revolutions_a_day) = mission.mean_elements(orbit).map(|mean| mean.revolutions_a_day()) else {
        return false;
    };
    (1..=MAX_CYCLE_DAYS).map(f64::from).any(|days| {
        let revolutions = days * revolutions_a_day;
        let sweeps_a_cycle = (revolutions - revolutions.round()).abs() * days;
        sweeps_a_cycle * mission.years * YEAR / (days * DAY) < MIN_SWEEPS
    })
}

fn shell_name(shell: &DesignedShell) -> String {
    format!("the {} shell at {}°", with_unit(&exact(shell.altitude_km), "km"), exact(shell.inclination_deg))
}

/// Returns the satellite in one slot of `shell`, which is one of a constellation's `shells`.
fn in_slot(shells: &[DesignedShell], shell: &DesignedShell, slot: usize) -> Representative {
    let of_shell = if shells.len() > 1 { format!(" of {}", shell_name(shell)) } else { String::new() };
    Representative { name: format!("satellite {}{of_shell}", slot + 1), orbit: orbit_in(shell, slot) }
}

/// Returns a sentence for a row that rests on only `judged` of a mission's representatives.
pub fn too_many(judged: usize, all: usize) -> String {
    format!("Only {judged} of {} were computed.", counted(all, "different orbit", "different orbits"))
}

fn orbit_in(shell: &DesignedShell, slot: usize) -> Orbit {
    let slot = shell.slots[slot];
    let plane = mean_orbit(shell.altitude_km, shell.inclination_deg, shell.shape);
    Orbit::Mean(MeanOrbit { raan_deg: slot.raan_deg, phase_deg: slot.phase_deg, ..plane })
}

/// Returns a slot in the plane whose local time is the costliest to hold, unless that is the first plane. The Sun's torque
/// on a plane goes as the sine of twice the angle from the Sun to its node.
fn costlier_plane(shell: &DesignedShell) -> Option<usize> {
    let from_noon_deg = DEGREES_PER_HOUR * (shell.shape.local_time_h? - 12.0);
    let torque =
        |slot: usize| decimals((2.0 * (from_noon_deg + shell.slots[slot].raan_deg)).to_radians().sin().abs(), 3);
    (1..shell.slots.len()).filter(|&slot| torque(slot) > torque(0)).min_by(|&a, &b| torque(b).total_cmp(&torque(a)))
}

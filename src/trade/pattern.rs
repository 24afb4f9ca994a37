//! Changes which satellites a constellation has: their number and planes, or only some of them.

use crate::{
    format::walker::{self, Shell},
    model::{
        constellation::{Constellation, DesignedShell},
        first_satellite::{self, mean_orbit},
        orbit::MeanOrbit,
        shape::{Shape, USUAL_SPREAD_H},
    },
};

/// Returns the shell of a Walker constellation that has only one.
pub fn only_shell(constellation: &Constellation) -> Option<Shell> {
    let Constellation::Walker { code, .. } = constellation else { return None };
    walker::parse(code).ok().filter(|shells| shells.len() == 1)?.pop()
}

/// Returns the number of satellites in the first satellite's plane.
pub fn satellites_in_a_plane(constellation: &Constellation) -> usize {
    let is_checked = constellation.check(&Default::default()).is_ok();
    let slots = is_checked.then(|| constellation.shells().into_iter().next()).flatten().map(|shell| shell.slots);
    slots.map_or(1, |slots| slots.iter().filter(|slot| slot.raan_deg == slots[0].raan_deg).count())
}

/// Makes the constellation one Walker shell in its first satellite's orbit, as the fields Satellites and Planes do.
pub fn set_walker(constellation: &mut Constellation, satellites: u32, planes: u32) {
    let Some(mean) = first_satellite::movable(constellation) else { return };
    let shell = only_shell(constellation).unwrap_or(Shell {
        star: false,
        altitude_km: mean.altitude_km.unwrap_or_default(),
        inclination_deg: mean.inclination_deg.unwrap_or(90.0),
        satellites: 1,
        planes: 1,
        phasing: 0,
        first_phase_deg: 0.0,
    });

    let mut orbit = match constellation {
        Constellation::Walker { orbit, .. } => *orbit,
        _ => mean.shape(),
    };
    if orbit.local_time_h.is_some() && shell.planes == 1 {
        orbit.local_time_spread_h.get_or_insert(USUAL_SPREAD_H);
    }
    let phasing = if shell.planes == 1 { 1 } else { shell.phasing }.min(planes.saturating_sub(1));
    let code = Shell { satellites, planes, phasing, ..shell }.to_string();
    *constellation = Constellation::Walker { name: constellation.given_name().into(), code, orbit };
}

/// Keeps only the satellites whose index, from 0, passes a test. The constellation must have been checked, and a catalogue
/// stays as it is.
pub fn retain(constellation: &mut Constellation, is_kept: impl Fn(usize) -> bool) {
    fn kept<T>(items: impl IntoIterator<Item = T>, is_kept: impl Fn(usize) -> bool) -> Vec<T> {
        items.into_iter().enumerate().filter(|(index, _)| is_kept(*index)).map(|(_, item)| item).collect()
    }
    let orbits_of = |shell: &DesignedShell| -> Vec<MeanOrbit> {
        let plane = mean_orbit(shell.altitude_km, shell.inclination_deg, shell.shape);
        shell
            .slots
            .iter()
            .map(|slot| MeanOrbit { raan_deg: slot.raan_deg, phase_deg: slot.phase_deg, ..plane })
            .collect()
    };

    let name = constellation.given_name().to_string();
    *constellation = match (&*constellation, &constellation.shells()[..]) {
        (Constellation::Orbits { orbits, .. }, _) => {
            Constellation::Orbits { name, orbits: kept(orbits.clone(), is_kept) }
        }
        (_, []) => return,
        (_, &[DesignedShell { altitude_km, inclination_deg, ref slots, shape }]) => {
            // The slots' RAANs already include any spread in local time.
            let orbit = Shape { local_time_spread_h: None, ..shape };
            Constellation::Slots { name, altitude_km, inclination_deg, slots: kept(slots.clone(), is_kept), orbit }
        }
        (_, shells) => Constellation::Orbits { name, orbits: kept(shells.iter().flat_map(orbits_of), is_kept) },
    };
}

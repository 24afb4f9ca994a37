//! Converts a constellation to another type, keeping all that the new type can hold. The method is our own.

use super::element;
use crate::{
    format::{
        error::Key,
        number::rounded,
        walker::{self, Shell},
    },
    model::{
        constellation::{Constellation, DesignedShell, Slot, walker_shell},
        orbit::{MeanOrbit, Orbit},
        shape::Shape,
    },
};

/// Angles are compared in ticks of this many degrees.
const TICK_DEG: f64 = 1e-5;
/// The significant digits that a computed angle keeps, which hides floating-point noise.
const ANGLE_DIGITS: usize = 12;

/// A slot in whole ticks from 0° to 360°, so that slots compare exactly. They sort by plane first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SlotTicks {
    raan: i64,
    arg_latitude: i64,
}

fn ticks(degrees: f64) -> i64 {
    let turn = (360.0 / TICK_DEG).round() as i64;
    ((degrees / TICK_DEG).round() as i64).rem_euclid(turn)
}

/// Returns the slots in ticks and sorted, so that the same satellites in any order give the same list.
fn canonical(slots: &[Slot]) -> Vec<SlotTicks> {
    let in_ticks = |slot: &Slot| SlotTicks { raan: ticks(slot.raan_deg), arg_latitude: ticks(slot.phase_deg) };
    let mut sorted: Vec<SlotTicks> = slots.iter().map(in_ticks).collect();
    sorted.sort_unstable();
    sorted
}

fn count_planes(sorted: &[SlotTicks]) -> usize {
    sorted.chunk_by(|a, b| a.raan == b.raan).count()
}

fn rounded_slot(slot: Slot) -> Slot {
    Slot { raan_deg: rounded(slot.raan_deg, ANGLE_DIGITS), phase_deg: rounded(slot.phase_deg, ANGLE_DIGITS) }
}

/// Returns the Walker shell that has exactly the slots of `layer`. If there is none, returns a Walker Delta with as
/// many satellites, in the most planes that divide them evenly and are no more than `layer` has.
fn nearest_shell(layer: &DesignedShell) -> Shell {
    let wanted = canonical(&layer.slots);
    let satellites = wanted.len() as u32;
    let given_planes = count_planes(&wanted) as u32;
    let planes = (1..=given_planes).rev().find(|&planes| satellites.is_multiple_of(planes)).unwrap_or(1);
    let delta = Shell {
        star: false,
        altitude_km: layer.altitude_km,
        inclination_deg: layer.inclination_deg,
        satellites,
        planes,
        phasing: 1 % planes,
        first_phase_deg: layer.slots[0].phase_deg,
    };

    // The second plane leads the first by 360°·F/T, which gives the phasing F.
    let first = wanted[0];
    let in_second_plane = wanted.iter().find(|slot| slot.raan != first.raan).unwrap_or(&first);
    let lead_deg = in_second_plane.arg_latitude as f64 * TICK_DEG - delta.first_phase_deg;
    let phasing = ((lead_deg * f64::from(satellites) / 360.0).round() as i64).rem_euclid(planes.into()) as u32;

    for star in [false, true] {
        let shell = Shell { star, phasing, ..delta };
        if canonical(&walker_shell(&shell, Shape::default()).slots) == wanted {
            return shell;
        }
    }
    delta
}

/// Returns whether repeating `step`, from a RAAN and an argument of latitude of 0°, gives exactly these slots.
fn steps_give(step: Slot, slots: &[Slot]) -> bool {
    let stepped: Vec<Slot> = (0..slots.len())
        .map(|index| Slot { raan_deg: index as f64 * step.raan_deg, phase_deg: index as f64 * step.phase_deg })
        .collect();
    canonical(&stepped) == canonical(slots)
}

fn are_coprime(a: u32, b: u32) -> bool {
    !(2..=a).any(|factor| a.is_multiple_of(factor) && b.is_multiple_of(factor))
}

/// Returns the steps in RAAN and argument of latitude that give the slots of `layer`, or else the steps of the nearest
/// Walker shell.
fn nearest_steps(layer: &DesignedShell) -> Slot {
    if let Some(&second) = layer.slots.get(1)
        && steps_give(second, &layer.slots)
    {
        return second;
    }

    // Stepping from plane to plane fills each evenly if the phase step, in pattern units of 360°/T,
    // has no factor in common with the number of satellites in a plane.
    let Shell { satellites, planes, phasing, .. } = nearest_shell(layer);
    let per_plane = satellites / planes;
    let pattern_units =
        (0..per_plane).map(|slot| phasing + slot * planes).find(|&units| are_coprime(per_plane, units)).unwrap_or(1);

    rounded_slot(Slot {
        raan_deg: (360.0 / f64::from(planes)) % 360.0,
        phase_deg: 360.0 * f64::from(pattern_units) / f64::from(satellites),
    })
}

/// Returns a constellation's first shell. If a Walker code's planes do not divide its satellites evenly, all the
/// satellites go into one plane.
fn first_layer(constellation: &Constellation) -> Option<DesignedShell> {
    if let Constellation::Satellite { orbit: Orbit::Mean(mean), .. } = constellation {
        return only_layer(&Constellation::Slots {
            name: String::new(),
            altitude_km: mean.altitude_km?,
            inclination_deg: mean.inclination_deg?,
            slots: vec![Slot { raan_deg: mean.raan_deg, phase_deg: mean.phase_deg }],
            orbit: mean.shape(),
        });
    }
    let Constellation::Walker { code, orbit, .. } = constellation else { return only_layer(constellation) };

    let mut shell = *walker::parse(code).ok()?.first()?;
    if shell.planes == 0 || !shell.satellites.is_multiple_of(shell.planes) {
        shell.planes = 1;
    }
    shell.phasing %= shell.planes;
    only_layer(&Constellation::Walker { name: String::new(), code: shell.to_string(), orbit: *orbit })
}

/// Returns the shell of a constellation that has only one, or `None` if the constellation's values are invalid.
fn only_layer(constellation: &Constellation) -> Option<DesignedShell> {
    constellation.check(&Key::ROOT).ok()?;
    constellation.shells().pop()
}

/// Returns the Walker shell that is nearest to a designed constellation of one shell, or `None` for any other
/// constellation.
pub fn as_shell(constellation: &Constellation) -> Option<Shell> {
    match (constellation, &element::shells(constellation)[..]) {
        (Constellation::Walker { .. }, &[only]) => Some(only),
        (Constellation::Increments { .. } | Constellation::Slots { .. }, _) => {
            Some(nearest_shell(&only_layer(constellation)?))
        }
        _ => None,
    }
}

/// Returns `old` converted to the constellation type of `new`. Returns `None` if `new` is a catalogue, or if `old` has
/// no mean elements or has invalid values.
pub fn converted(old: &Constellation, new: &Constellation) -> Option<Constellation> {
    let layer = first_layer(old)?;
    let name = old.given_name().to_string();
    let DesignedShell { altitude_km, inclination_deg, .. } = layer;
    // The slots' RAANs already include any spread in local time.
    let orbit = Shape { local_time_spread_h: None, ..layer.shape };

    match new {
        Constellation::Walker { .. } => {
            Some(Constellation::Walker { name, code: nearest_shell(&layer).to_string(), orbit })
        }
        Constellation::Increments { .. } => {
            let step = nearest_steps(&layer);
            Some(Constellation::Increments {
                name,
                altitude_km,
                inclination_deg,
                satellites: layer.slots.len() as u32,
                raan_step_deg: step.raan_deg,
                phase_step_deg: step.phase_deg,
                orbit,
            })
        }
        Constellation::Slots { .. } => {
            let slots = layer.slots.into_iter().map(rounded_slot).collect();
            Some(Constellation::Slots { name, altitude_km, inclination_deg, slots, orbit })
        }
        Constellation::Satellite { .. } => {
            let first = layer.slots[0];
            let Shape { eccentricity, arg_perigee_deg, local_time_h, node, repeat, .. } = orbit;
            let mean = MeanOrbit {
                raan_deg: first.raan_deg,
                phase_deg: first.phase_deg,
                eccentricity,
                arg_perigee_deg,
                local_time_h,
                node,
                repeat,
                ..MeanOrbit::circular(altitude_km, inclination_deg)
            };
            Some(Constellation::Satellite { name, orbit: Orbit::Mean(mean) })
        }
        Constellation::Orbits { .. } | Constellation::Catalog { .. } => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::shape::Shape;

    fn walker(code: &str, orbit: Shape) -> Constellation {
        Constellation::Walker { name: String::new(), code: code.into(), orbit }
    }

    fn uneven_steps() -> Constellation {
        Constellation::Increments {
            name: String::new(),
            altitude_km: 720.0,
            inclination_deg: 46.5,
            satellites: 4,
            raan_step_deg: 67.5,
            phase_step_deg: 90.0,
            orbit: Shape::default(),
        }
    }

    fn as_walker(old: &Constellation) -> Constellation {
        converted(old, &walker("", Shape::default())).unwrap()
    }

    fn as_steps(old: &Constellation) -> Constellation {
        converted(old, &uneven_steps()).unwrap()
    }

    fn as_slots(old: &Constellation) -> Constellation {
        let empty = Constellation::Slots {
            name: String::new(),
            altitude_km: 0.0,
            inclination_deg: 0.0,
            slots: Vec::new(),
            orbit: Shape::default(),
        };
        converted(old, &empty).unwrap()
    }

    fn assert_converts(letter: char, satellites: usize, planes: usize, phasing: usize) {
        let code = format!("{letter}:500:97.4:{satellites}/{planes}/{phasing}");
        let original = walker(&code, Shape { local_time_h: Some(22.5), ..Shape::default() });
        assert_eq!(as_walker(&as_slots(&original)), original);

        let stepped = as_steps(&original).shells().remove(0);
        let mut slots = canonical(&stepped.slots);
        slots.dedup();
        assert_eq!(slots.len(), satellites, "{code}");
        assert_eq!(count_planes(&slots), planes, "{code}");
        assert_eq!(stepped.inclination_deg, 97.4);
        assert_eq!(stepped.shape.local_time_h, Some(22.5));
    }

    #[test]
    fn every_walker_pattern_keeps_its_satellites_planes_and_ltan_as_any_type() {
        for satellites in 1..=24_usize {
            for planes in (1..=satellites).filter(|&planes| satellites.is_multiple_of(planes)) {
                for phasing in 0..planes {
                    assert_converts('D', satellites, planes, phasing);
                    // A Star of one plane is also a Delta.
                    if planes > 1 {
                        assert_converts('S', satellites, planes, phasing);
                    }
                }
            }
        }
    }

    #[test]
    fn uneven_steps_survive_a_list_of_slots_and_keep_their_planes_as_a_walker() {
        let steps = uneven_steps();
        assert_eq!(as_steps(&as_slots(&steps)), steps);
        assert_eq!(as_walker(&steps), walker("D:720:46.5:4/4/1", Shape::default()));
    }
}

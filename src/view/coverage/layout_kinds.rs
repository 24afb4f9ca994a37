//! A constellation as another kind of layout, keeping all that the new kind can hold.

use serde_json::Value;

use crate::{
    format::{
        error::Key,
        number::rounded,
        typed,
        walker::{self, Shell},
    },
    study::coverage::constellation::{Constellation, Layer, Slot, walker_layer},
};

/// Angles are compared in units of this many degrees.
const ANGLE_RESOLUTION: f64 = 1e-5;

fn ticks(degrees: f64) -> i64 {
    let turn = (360.0 / ANGLE_RESOLUTION).round() as i64;
    ((degrees / ANGLE_RESOLUTION).round() as i64).rem_euclid(turn)
}

/// The same satellites, in any order, give the same list.
fn canonical(slots: &[Slot]) -> Vec<[i64; 2]> {
    let mut angles: Vec<_> = slots.iter().map(|slot| [ticks(slot.raan_deg), ticks(slot.phase_deg)]).collect();
    angles.sort_unstable();
    angles
}

/// The Walker shell with these very slots, or else an even one with as many satellites and, if they
/// divide those, as many planes.
fn nearest_shell(layer: &Layer) -> Shell {
    let wanted = canonical(&layer.slots);
    let satellites = wanted.len() as u32;
    let nodes = wanted.chunk_by(|a, b| a[0] == b[0]).count() as u32;
    let planes = (1..=nodes).rev().find(|&planes| satellites.is_multiple_of(planes)).unwrap_or(1);
    let even = Shell {
        star: false,
        altitude_km: layer.altitude_km,
        inclination_deg: layer.inclination_deg,
        satellites,
        planes,
        phasing: 1 % planes,
        first_phase_deg: layer.slots[0].phase_deg,
    };

    // The second plane's lead over the first tells the phasing.
    let second_plane = wanted.iter().find(|slot| slot[0] != wanted[0][0]).unwrap_or(&wanted[0]);
    let lead = second_plane[1] as f64 * ANGLE_RESOLUTION - even.first_phase_deg;
    let phasing = ((lead * f64::from(satellites) / 360.0).round() as i64).rem_euclid(planes.into()) as u32;
    let candidates = [false, true].map(|star| Shell { star, phasing, ..even });
    candidates.into_iter().find(|shell| canonical(&walker_layer(shell).slots) == wanted).unwrap_or(even)
}

/// The steps in node and phase that give these slots, or else those of the nearest Walker shell.
fn nearest_steps(layer: &Layer) -> Slot {
    let gives_them = |step: &Slot| {
        let stepped =
            |index: usize| Slot { raan_deg: index as f64 * step.raan_deg, phase_deg: index as f64 * step.phase_deg };
        canonical(&Vec::from_iter((0..layer.slots.len()).map(stepped))) == canonical(&layer.slots)
    };
    if let Some(step) = layer.slots.get(1).copied().filter(gives_them) {
        return step;
    }

    // Stepping from plane to plane fills each evenly if the phase step, in units of 360° over the
    // satellites, has no factor in common with the number in a plane.
    let Shell { satellites, planes, phasing, .. } = nearest_shell(layer);
    let per_plane = satellites / planes;
    let is_coprime =
        |units: &u32| (2..=per_plane).all(|factor| !(per_plane.is_multiple_of(factor) && units.is_multiple_of(factor)));
    let units = (0..per_plane).map(|turns| phasing + turns * planes).find(is_coprime).unwrap_or(1);
    Slot {
        raan_deg: rounded((360.0 / f64::from(planes)) % 360.0, 12),
        phase_deg: rounded(360.0 * f64::from(units) / f64::from(satellites), 12),
    }
}

/// A layout's first shell. A Walker code whose planes do not divide its satellites keeps the satellites.
fn first_layer(old: &Constellation) -> Option<Layer> {
    if let Constellation::Walker { code, orbit, .. } = old {
        let mut shell = *walker::parse(code).ok()?.first()?;
        if shell.planes == 0 || !shell.satellites.is_multiple_of(shell.planes) {
            shell.planes = 1;
        }
        shell.phasing %= shell.planes;
        let mended = Constellation::Walker { name: String::new(), code: shell.to_string(), orbit: *orbit };
        return mended.check(&Key::ROOT).ok().and_then(|()| mended.layers().pop());
    }
    old.check(&Key::ROOT).ok().and_then(|()| old.layers().pop())
}

/// `old` as the kind of `new`. `None` if either is a catalogue, or `old` has values that are not allowed.
pub fn converted(old: &Value, new: &Value) -> Option<Value> {
    let layer = first_layer(&typed::read(old, &[]).ok()?)?;
    let name = old["name"].as_str().unwrap_or_default().into();
    let Layer { altitude_km, inclination_deg, shape: orbit, .. } = layer;

    let layout = match typed::read(new, &[]).ok()? {
        Constellation::Catalog { .. } => return None,
        Constellation::Walker { .. } => Constellation::Walker { name, code: nearest_shell(&layer).to_string(), orbit },
        Constellation::Slots { .. } => {
            let tidy =
                |slot: &Slot| Slot { raan_deg: rounded(slot.raan_deg, 12), phase_deg: rounded(slot.phase_deg, 12) };
            Constellation::Slots {
                name,
                altitude_km,
                inclination_deg,
                slots: layer.slots.iter().map(tidy).collect(),
                orbit,
            }
        }
        Constellation::Increments { .. } => {
            let step = nearest_steps(&layer);
            Constellation::Increments {
                name,
                altitude_km,
                inclination_deg,
                satellites: layer.slots.len() as u32,
                raan_step_deg: step.raan_deg,
                phase_step_deg: step.phase_deg,
                orbit,
            }
        }
    };
    Some(typed::write(&layout))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::view::{coverage::layouts::KINDS, form::literal};

    fn as_kind(old: &Value, kind: usize) -> Value {
        converted(old, &literal(KINDS[kind].1)).unwrap()
    }

    fn layer(layout: &Value) -> Layer {
        typed::read::<Constellation>(layout, &[]).unwrap().layers().remove(0)
    }

    #[test]
    fn every_walker_pattern_keeps_its_count_planes_and_local_time_as_any_kind() {
        for (satellites, planes) in (1..=24).flat_map(|all| (1..=all).map(move |planes| (all, planes))) {
            for (letter, phasing) in ["D", "S"].into_iter().flat_map(|letter| (0..planes).map(move |f| (letter, f))) {
                if satellites % planes != 0 || letter == "S" && planes == 1 {
                    continue;
                }
                let code = format!("{letter}:500:97.4:{satellites}/{planes}/{phasing}");
                let walker = json!({"kind": "walker", "code": code, "orbit": {"local_time_h": 22.5}});
                assert_eq!(as_kind(&as_kind(&walker, 2), 0)["code"], code);

                let stepped = layer(&as_kind(&walker, 1));
                let mut slots = canonical(&stepped.slots);
                slots.dedup();
                assert_eq!((slots.len(), slots.chunk_by(|a, b| a[0] == b[0]).count()), (satellites, planes), "{code}");
                assert_eq!((stepped.inclination_deg, stepped.shape.local_time_h), (97.4, Some(22.5)));
            }
        }
    }

    #[test]
    fn uneven_steps_survive_a_list_of_slots_and_keep_their_planes_as_a_walker() {
        let steps = json!({
            "kind": "increments", "altitude_km": 720, "inclination_deg": 46.5,
            "satellites": 4, "raan_step_deg": 67.5, "phase_step_deg": 90,
        });
        let back = as_kind(&as_kind(&steps, 2), 1);
        assert_eq!([&back["raan_step_deg"], &back["phase_step_deg"]], [&json!(67.5), &json!(90)]);
        assert_eq!(as_kind(&steps, 0)["code"], "D:720:46.5:4/4/1");
    }
}

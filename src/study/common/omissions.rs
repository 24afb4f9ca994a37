//! Warns of forces that are switched off although they matter, for the studies that propagate an orbit numerically.

use crate::{
    astro::{
        earth::RADIUS,
        elements::State,
        forces::{Dynamics, Force},
    },
    format::{
        error::{key, listed},
        number::figure,
        warning::Warning,
    },
};

/// Under this perigee height, m, drag moves an ordinary satellite by tens of metres a day or more.
const DRAG_CEILING: f64 = 800e3;
/// Above this apogee height, m, lunisolar gravity is at least a few per cent of J₂'s.
const HIGH_ORBIT: f64 = 15_000e3;

/// A force that matters in a high orbit.
struct HighOrbitForce {
    force: Force,
    /// The force's key within the scenario's `forces` object.
    key: &'static str,
    name: &'static str,
}

const HIGH_ORBIT_FORCES: [HighOrbitForce; 3] = [
    HighOrbitForce { force: Force::Moon, key: "moon", name: "lunar gravity" },
    HighOrbitForce { force: Force::Sun, key: "sun", name: "solar gravity" },
    HighOrbitForce { force: Force::Radiation, key: "radiation", name: "solar radiation pressure" },
];

/// The heights of an orbit's perigee and apogee above the Earth's equatorial radius, m.
pub struct ApsisHeights {
    pub perigee: f64,
    pub apogee: f64,
}

/// Returns the perigee and apogee heights of a state's osculating orbit.
pub fn apsis_heights(state: &State) -> ApsisHeights {
    let eccentricity = state.eccentricity().norm();
    let semi_major_axis = state.semi_major_axis();
    ApsisHeights {
        perigee: (1.0 - eccentricity) * semi_major_axis - RADIUS,
        apogee: (1.0 + eccentricity) * semi_major_axis - RADIUS,
    }
}

/// Returns warnings about the forces that `dynamics` leaves out although they matter to this initial state, in GCRF.
pub fn omitted_forces(dynamics: &Dynamics, start: &State) -> Vec<Warning> {
    let ApsisHeights { perigee, apogee } = apsis_heights(start);
    let mut warnings = Vec::new();

    if perigee < DRAG_CEILING && !dynamics.has(Force::Drag) {
        let text = format!(
            "Drag is off, but the orbit comes down to {} km, where drag matters. Switch drag on to model a real satellite.",
            figure(1e-3 * perigee, 3)
        );
        warnings.push(Warning::new(&key("forces.drag"), text));
    }
    if !dynamics.has(Force::Harmonics) {
        let text = "The Earth is a point mass here. Use a gravity degree of 2 or more for a real satellite.";
        warnings.push(Warning::new(&key("forces.gravity.degree"), text));
    }

    let omitted: Vec<_> = HIGH_ORBIT_FORCES.iter().filter(|entry| !dynamics.has(entry.force)).collect();
    if apogee > HIGH_ORBIT
        && let Some(first) = omitted.first()
    {
        let names = listed(omitted.iter().map(|entry| entry.name), "and");
        let text =
            format!("The force model leaves out {names}, which would strongly perturb a real orbit at this altitude.");
        warnings.push(Warning::new(&key("forces").at(first.key), text));
    }
    warnings
}

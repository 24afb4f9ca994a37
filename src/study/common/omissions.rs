//! Forces that are switched off although they matter, for the studies that integrate an orbit.

use super::warning::Warning;
use crate::{
    astro::{
        earth::RADIUS,
        elements::State,
        forces::{Dynamics, Force},
    },
    format::{
        error::{key, listed},
        number::figure,
    },
};

/// Under this perigee height, m, drag moves an ordinary satellite by tens of metres a day or more.
const DRAG_CEILING: f64 = 800e3;
/// Above this apogee height, m, the Sun and Moon pull within a few per cent as hard as J₂, or harder.
const HIGH_ORBIT: f64 = 15_000e3;

/// The heights of an orbit's apsides over the equator, m.
pub struct ApsisHeights {
    pub perigee: f64,
    pub apogee: f64,
}

/// Those of the osculating orbit.
pub fn apsis_heights(state: &State) -> ApsisHeights {
    let eccentricity = state.eccentricity().norm();
    let semi_major_axis = state.semi_major_axis();
    ApsisHeights {
        perigee: (1.0 - eccentricity) * semi_major_axis - RADIUS,
        apogee: (1.0 + eccentricity) * semi_major_axis - RADIUS,
    }
}

pub fn omitted_forces(dynamics: &Dynamics, start: &State) -> Vec<Warning> {
    let ApsisHeights { perigee, apogee } = apsis_heights(start);
    let mut warnings = Vec::new();

    if perigee < DRAG_CEILING && !dynamics.has(Force::Drag) {
        let text = format!(
            "Drag is off, but the orbit comes down to {} km, where it matters. Switch it on for a real satellite.",
            figure(1e-3 * perigee, 3)
        );
        warnings.push(Warning::new(&key("forces.drag"), text));
    }
    if !dynamics.has(Force::Harmonics) {
        let text = "The Earth is a point mass here. Use a gravity degree of 2 or more for a real satellite.";
        warnings.push(Warning::new(&key("forces.gravity.degree"), text));
    }

    let distant_forces = [
        (Force::Moon, "moon", "the Moon's pull"),
        (Force::Sun, "sun", "the Sun's pull"),
        (Force::Radiation, "radiation", "solar radiation pressure"),
    ];
    let omitted = Vec::from_iter(distant_forces.into_iter().filter(|&(force, ..)| !dynamics.has(force)));
    if let Some((_, first_key, _)) = omitted.first().filter(|_| apogee > HIGH_ORBIT) {
        let text = format!(
            "This leaves out {}, which a real satellite feels strongly at this height.",
            listed(omitted.iter().map(|(.., name)| name), "and")
        );
        warnings.push(Warning::new(&key("forces").at(first_key), text));
    }
    warnings
}

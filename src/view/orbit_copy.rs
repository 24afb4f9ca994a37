//! Says what is lost or changed when an orbit is copied into another study.

use serde_json::Value;

use super::differences;
use crate::{format::number, model::copied_orbit::CopiedOrbit};

/// Below this eccentricity, a study that takes the orbit as a circle loses too little to mention.
const NEARLY_CIRCULAR: f64 = 0.01;

/// The keys, in any study, that hold its orbit and its date.
const ORBIT_KEYS: [&str; 6] = ["orbit", "epoch", "start", "constellations", "altitude_km", "inclination_deg"];

/// Returns a sentence that says that a copied orbit's eccentricity is lost, if the receiving scenario has only an
/// altitude and the orbit is not nearly circular.
pub fn loss(scenario: &Value, copied: &CopiedOrbit) -> Option<String> {
    let eccentricity = copied.mean?.eccentricity;
    let is_circular = scenario["altitude_km"].is_number();
    if !is_circular || eccentricity <= NEARLY_CIRCULAR {
        return None;
    }
    Some(format!(
        "This mode assumes a circular orbit at the mean altitude, so the eccentricity of {} is lost.",
        number::figure(eccentricity, 2)
    ))
}

/// Returns a sentence on what a new orbit has changed beside the orbit itself.
pub fn side_effects(old: &Value, new: &Value) -> Option<String> {
    let mut old = old.clone();
    for key in ORBIT_KEYS {
        if let Some(value) = new.get(key) {
            old[key] = value.clone();
        }
    }

    let rows = differences::between(&old, new);
    if rows.is_empty() {
        return None;
    }
    let changes: Vec<String> = rows.iter().map(|row| format!("{}, from {} to {}", row.name, row.was, row.is)).collect();
    Some(format!("This also changes: {}.", changes.join("; ")))
}

//! The regions of Earth orbit, which decide the forces that matter and the rule for disposal.

use super::{
    constellation::Constellation,
    first_satellite::first_orbit,
    orbit::{MeanOrbit, Orbit},
};
use crate::astro::earth::RADIUS;

/// The top of the protected region of low orbit, m, in which the disposal rules hold (IADC).
pub const LEO_CEILING: f64 = 2000e3;

/// Returns whether the perigee of a mean orbit lies in the protected region of low orbit. The axis is in m.
pub fn dips_into_low_orbit(semi_major_axis: f64, eccentricity: f64) -> bool {
    semi_major_axis * (1.0 - eccentricity) - RADIUS <= LEO_CEILING
}

/// The orbital regime, which decides the default forces and the rule for disposal.
#[derive(Clone, Copy, PartialEq)]
pub enum Regime {
    /// A low Earth orbit. An element set, a state vector and osculating elements are all assumed to be low, and the
    /// studies report it if they are not.
    Low,
    /// The mean altitude is above low orbit but the perigee is in it, so the disposal rule of low orbit holds.
    LowPerigee,
    High,
    Geostationary,
}

impl Regime {
    pub fn of(constellation: &Constellation) -> Self {
        match first_orbit(constellation) {
            Orbit::Geostationary { .. } => Self::Geostationary,
            Orbit::Mean(MeanOrbit { altitude_km: Some(km), eccentricity, .. }) if 1e3 * km > LEO_CEILING => {
                if dips_into_low_orbit(RADIUS + 1e3 * km, eccentricity) {
                    Self::LowPerigee
                } else {
                    Self::High
                }
            }
            _ => Self::Low,
        }
    }
}

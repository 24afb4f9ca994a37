//! The Δv of an orbit change, with impulsive burns and with low (electric) thrust.

use std::f64::consts::FRAC_PI_2;

use serde::{Deserialize, Serialize};

use super::slot::ELECTRIC_ISP;
use crate::astro::{averaged::AveragedOrbit, earth::MU};

/// The kind of thrust with which an orbit is changed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Thrust {
    /// Each burn is brief, and is made at the best point of the orbit.
    Impulsive,
    /// The thrusters fire steadily for many revolutions.
    Low,
}

impl Thrust {
    /// Returns the kind of thrust that thrusters of this specific impulse give.
    pub fn of(isp_s: f64) -> Self {
        if isp_s > ELECTRIC_ISP { Self::Low } else { Self::Impulsive }
    }

    /// Returns the Δv, m/s, between two circular orbits. Their radii are in m, and the angle between their planes is in
    /// rad.
    pub fn transfer(self, from: f64, to: f64, plane_change: f64) -> f64 {
        let speed = |radius: f64| (MU / radius).sqrt();
        match self {
            // A Hohmann transfer is followed by a separate change of plane.
            Self::Impulsive => {
                let burn = |here: f64, there: f64| speed(here) * ((2.0 * there / (here + there)).sqrt() - 1.0).abs();
                burn(from, to) + burn(to, from) + 2.0 * speed(to) * (0.5 * plane_change).sin()
            }
            // Edelbaum's Δv² = v₁² + v₂² − 2v₁v₂·cos(π/2·Δi) is rearranged, so that a small change loses no digits.
            Self::Low => {
                let turning = 2.0 * (speed(from) * speed(to)).sqrt() * (0.5 * FRAC_PI_2 * plane_change).sin();
                (speed(from) - speed(to)).hypot(turning)
            }
        }
    }

    /// Returns the orbit after its perigee is lowered to this height, m, and the Δv, m/s.
    pub fn lower_perigee(self, orbit: &AveragedOrbit, height: f64) -> (AveragedOrbit, f64) {
        match self {
            Self::Impulsive => orbit.with_perigee(height),
            Self::Low => orbit.spiralled_to(height),
        }
    }
}

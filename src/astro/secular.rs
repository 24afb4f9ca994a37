//! Designed orbits: mean elements that drift at J2's first-order secular rates.
//!
//! Limits: no short-period motion (some kilometres in low orbit), no drag, no third body. That
//! suits a constellation that is kept on station.

use serde::{Deserialize, Serialize};

use super::{
    Vec3,
    earth::{J2, MU, RADIUS, SIDEREAL_RATE},
};

/// Where a satellite is and how its orbit lies, in Earth-fixed axes.
#[derive(Clone, Copy, Debug)]
pub struct Pose {
    /// Distance from the Earth's centre.
    pub radius: f64,
    /// Unit vector from the Earth's centre to the satellite.
    pub zenith: Vec3,
    /// Unit vector along the orbit's angular momentum: the satellite's left.
    pub normal: Vec3,
}

/// Mean elements at the start of a span, on the equator and equinox of date.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct MeanElements {
    pub semi_major_axis: f64,
    pub inclination: f64,
    pub raan: f64,
    /// Argument of latitude.
    pub phase: f64,
}

/// A circular orbit, ready to be evaluated in Earth-fixed axes.
#[derive(Clone, Debug)]
pub struct SecularOrbit {
    radius: f64,
    sin_i: f64,
    cos_i: f64,
    node_longitude: f64,
    node_longitude_rate: f64,
    phase: f64,
    phase_rate: f64,
}

impl SecularOrbit {
    /// `gmst` is the Earth's angle at the start.
    pub fn new(elements: &MeanElements, gmst: f64) -> Self {
        let radius = elements.semi_major_axis;
        let (sin_i, cos_i) = elements.inclination.sin_cos();
        let n = (MU / radius.powi(3)).sqrt();
        let k = n * J2 * (RADIUS / radius).powi(2);
        Self {
            radius,
            sin_i,
            cos_i,
            node_longitude: elements.raan - gmst,
            node_longitude_rate: -1.5 * k * cos_i - SIDEREAL_RATE,
            phase: elements.phase,
            phase_rate: n + 1.5 * k * (4.0 * cos_i * cos_i - 1.0),
        }
    }

    /// The pose `t` seconds after the start.
    #[inline(always)]
    pub fn pose(&self, t: f64) -> Pose {
        let angles = [self.phase + self.phase_rate * t, self.node_longitude + self.node_longitude_rate * t];
        let (sines, cosines) = wide::f64x2::from_array(angles).sin_cos();
        let ([sin_u, sin_node], [cos_u, cos_node]) = (sines.to_array(), cosines.to_array());
        let across = sin_u * self.cos_i;
        Pose {
            radius: self.radius,
            zenith: Vec3::new(
                cos_u * cos_node - across * sin_node,
                cos_u * sin_node + across * cos_node,
                sin_u * self.sin_i,
            ),
            normal: Vec3::new(self.sin_i * sin_node, -self.sin_i * cos_node, self.cos_i),
        }
    }

    /// The greatest distance from the Earth's centre.
    pub fn greatest_radius(&self) -> f64 {
        self.radius
    }

    /// The time from node to node.
    pub fn period(&self) -> f64 {
        std::f64::consts::TAU / self.phase_rate
    }

    /// A bound on the zenith's angular rate: the norm of the orbit frame's Earth-fixed spin.
    pub fn ground_rate(&self) -> f64 {
        let (own, node) = (self.phase_rate, self.node_longitude_rate);
        (own * own + node * node + 2.0 * own * node * self.cos_i).max(0.0).sqrt()
    }

    /// A bound on the normal's angular rate.
    pub fn plane_rate(&self) -> f64 {
        (self.node_longitude_rate * self.sin_i).abs()
    }

    /// The highest angular frequency in any component of the pose.
    pub fn top_frequency(&self) -> f64 {
        self.phase_rate + self.node_longitude_rate.abs()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::astro::time::DAY;

    /// Landsat 8 flies at 98.2° with a mean semi-major axis of 7,077.7 km.
    #[test]
    fn a_sun_synchronous_node_turns_once_a_year() {
        let inclination = 98.2_f64.to_radians();
        let elements = MeanElements { semi_major_axis: 7_077_700.0, inclination, raan: 0.0, phase: 0.0 };
        let rate = SecularOrbit::new(&elements, 0.0).node_longitude_rate + SIDEREAL_RATE;
        assert!((rate.to_degrees() * DAY - 0.9856).abs() < 0.003);
    }
}

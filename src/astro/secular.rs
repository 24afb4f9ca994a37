//! Designed orbits: mean elements that drift at J2's first-order secular rates.
//!
//! Limits: no short-period motion (some kilometres in low orbit), no drag, no third body. That
//! suits a constellation that is kept on station.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::{
    Vec3,
    earth::{J2, MU, RADIUS, SIDEREAL_RATE},
    elements::eccentric_anomaly,
    time::DAY,
};

/// The mean Sun's rate: a turn in a tropical year.
const SUN_RATE: f64 = TAU / (365.242_19 * DAY);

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

impl Pose {
    /// From the sine and cosine of the argument of latitude, of the node's longitude and of the inclination.
    #[inline(always)]
    pub fn new(radius: f64, (sin_u, cos_u): (f64, f64), node: (f64, f64), (sin_i, cos_i): (f64, f64)) -> Self {
        let across = sin_u * cos_i;
        Self {
            radius,
            zenith: Vec3::new(cos_u * node.1 - across * node.0, cos_u * node.0 + across * node.1, sin_u * sin_i),
            normal: Vec3::new(sin_i * node.0, -sin_i * node.1, cos_i),
        }
    }

    /// The same from the first two angles themselves.
    #[inline(always)]
    pub fn on_plane(radius: f64, angles: [f64; 2], inclination: (f64, f64)) -> Self {
        let (sines, cosines) = wide::f64x2::from_array(angles).sin_cos();
        let ([sin_u, sin_node], [cos_u, cos_node]) = (sines.to_array(), cosines.to_array());
        Self::new(radius, (sin_u, cos_u), (sin_node, cos_node), inclination)
    }
}

/// Mean elements at the start of a span, on the equator and equinox of date.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct MeanElements {
    pub semi_major_axis: f64,
    pub eccentricity: f64,
    pub inclination: f64,
    pub raan: f64,
    pub arg_perigee: f64,
    /// The mean argument of latitude: the argument of perigee plus the mean anomaly.
    pub arg_latitude: f64,
}

/// The secular rates of the mean elements, rad/s.
#[derive(Clone, Copy, Debug)]
pub struct SecularRates {
    pub raan: f64,
    pub arg_perigee: f64,
    pub arg_latitude: f64,
}

impl MeanElements {
    /// The rates of the node, the perigee and the phase.
    pub fn rates(&self) -> SecularRates {
        let (a, squashed, cos) = (self.semi_major_axis, 1.0 - self.eccentricity.powi(2), self.inclination.cos());
        let n = (MU / a.powi(3)).sqrt();
        let k = n * J2 * (RADIUS / (a * squashed)).powi(2);
        let perigee = 0.75 * k * (5.0 * cos * cos - 1.0);
        SecularRates {
            raan: -1.5 * k * cos,
            arg_perigee: perigee,
            arg_latitude: perigee + n + 0.75 * k * squashed.sqrt() * (3.0 * cos * cos - 1.0),
        }
    }

    /// The inclination at which the node keeps pace with the Sun, if there is one at this size.
    pub fn sun_synchronous_inclination(&self) -> Option<f64> {
        let cos = SUN_RATE / Self { inclination: 0.0, ..*self }.rates().raan;
        (cos >= -1.0).then(|| cos.acos())
    }

    /// The revolutions, from node to node, while the Earth turns once under the orbit's plane.
    pub fn revolutions_a_day(&self) -> f64 {
        let SecularRates { raan: node, arg_latitude: phase, .. } = self.rates();
        phase / (SIDEREAL_RATE - node)
    }

    /// The osculating semi-major axis less the mean one, at the true anomaly `nu` (Kozai, 1959).
    pub fn short_period_axis(&self, nu: f64) -> f64 {
        let (e, tilt) = (self.eccentricity, self.inclination.sin().powi(2));
        let nearness = ((1.0 + e * nu.cos()) / (1.0 - e * e)).powi(3);
        let shape = (1.0 - 1.5 * tilt) * (nearness - (1.0 - e * e).powf(-1.5))
            + 1.5 * tilt * nearness * (2.0 * (self.arg_perigee + nu)).cos();
        J2 * RADIUS * RADIUS / self.semi_major_axis * shape
    }
}

/// A designed orbit, ready to be evaluated in Earth-fixed axes.
#[derive(Clone, Debug)]
pub struct SecularOrbit {
    pub elements: MeanElements,
    pub sin_i: f64,
    pub cos_i: f64,
    node_longitude: f64,
    pub node_longitude_rate: f64,
    perigee_rate: f64,
    pub arg_latitude_rate: f64,
}

impl SecularOrbit {
    /// `gmst` is the Earth's angle at the start.
    pub fn new(elements: MeanElements, gmst: f64) -> Self {
        let (
            (sin_i, cos_i),
            SecularRates { raan: node_rate, arg_perigee: perigee_rate, arg_latitude: arg_latitude_rate },
        ) = (elements.inclination.sin_cos(), elements.rates());
        Self {
            elements,
            sin_i,
            cos_i,
            node_longitude: elements.raan - gmst,
            node_longitude_rate: node_rate - SIDEREAL_RATE,
            perigee_rate,
            arg_latitude_rate,
        }
    }

    /// The radius and the true argument of latitude, from the mean one.
    pub fn on_ellipse(&self, t: f64, phase: f64) -> (f64, f64) {
        let (e, perigee) = (self.elements.eccentricity, self.elements.arg_perigee + self.perigee_rate * t);
        let (sin, cos) = eccentric_anomaly(phase - perigee, e).sin_cos();
        (self.elements.semi_major_axis * (1.0 - e * cos), perigee + ((1.0 - e * e).sqrt() * sin).atan2(cos - e))
    }

    /// The pose `t` seconds after the start.
    #[inline(always)]
    pub fn pose(&self, t: f64) -> Pose {
        let phase = self.elements.arg_latitude + self.arg_latitude_rate * t;
        let (radius, argument) = if self.elements.eccentricity == 0.0 {
            (self.elements.semi_major_axis, phase)
        } else {
            self.on_ellipse(t, phase)
        };
        let node = self.node_longitude + self.node_longitude_rate * t;
        Pose::on_plane(radius, [argument, node], (self.sin_i, self.cos_i))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Landsat 8 flies 233 revolutions in 16 days, at 98.2° and a mean semi-major axis of 7,077.7 km.
    #[test]
    fn landsats_orbit_is_sun_synchronous_and_repeats() {
        let mut elements = MeanElements { semi_major_axis: 7_077_700.0, ..MeanElements::default() };
        elements.inclination = elements.sun_synchronous_inclination().unwrap();
        assert!(
            (elements.inclination.to_degrees() - 98.2).abs() < 0.03
                && (16.0 * elements.revolutions_a_day() - 233.0).abs() < 0.01
        );
    }
}

//! Designed orbits: mean elements that drift at J₂'s first-order secular rates.
//!
//! The theory is that of Kozai, "The motion of a close Earth satellite" (1959).
//!
//! Limits: no short-period motion (some kilometres in low orbit), no drag, no third body. That
//! suits a constellation that is kept on station.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::{
    Vec3,
    earth::{J2, MU, RADIUS, SIDEREAL_RATE},
    elements::{Elements, eccentric_anomaly, true_anomaly},
    time::DAY,
};

/// The mean Sun's rate: a turn in a tropical year, rad/s.
const SUN_RATE: f64 = TAU / (365.242_19 * DAY);

/// Where a satellite is and how its orbit lies, in Earth-fixed axes.
#[derive(Clone, Copy, Debug)]
pub struct Pose {
    /// Distance from the Earth's centre, m.
    pub radius: f64,
    /// Unit vector from the Earth's centre to the satellite.
    pub zenith: Vec3,
    /// Unit vector along the orbit's angular momentum: the satellite's left.
    pub normal: Vec3,
}

/// An angle's sine and cosine, as `f64::sin_cos` gives them.
pub type SinCos = (f64, f64);

impl Pose {
    /// From the radius, m, the argument of latitude, the longitude of the ascending node and the inclination.
    #[inline(always)]
    pub fn new(radius: f64, (sin_u, cos_u): SinCos, (sin_node, cos_node): SinCos, (sin_i, cos_i): SinCos) -> Self {
        let across = sin_u * cos_i;
        Self {
            radius,
            zenith: Vec3::new(
                cos_u * cos_node - across * sin_node,
                cos_u * sin_node + across * cos_node,
                sin_u * sin_i,
            ),
            normal: Vec3::new(sin_i * sin_node, -sin_i * cos_node, cos_i),
        }
    }

    /// The same from the first two angles themselves, rad. One SIMD call gives the sines and cosines of both.
    #[inline(always)]
    pub fn on_plane(radius: f64, arg_latitude: f64, node_longitude: f64, inclination: SinCos) -> Self {
        let (sines, cosines) = wide::f64x2::from_array([arg_latitude, node_longitude]).sin_cos();
        let [sin_u, sin_node] = sines.to_array();
        let [cos_u, cos_node] = cosines.to_array();
        Self::new(radius, (sin_u, cos_u), (sin_node, cos_node), inclination)
    }
}

/// Mean elements at their epoch, in m and rad, on the equator and equinox of date.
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
    /// From osculating elements. Only the semi-major axis loses its short-period term: those of the other
    /// elements do not grow into an along-track drift.
    pub fn from_osculating(osculating: &Elements) -> Self {
        let mut mean = Self {
            semi_major_axis: osculating.semi_major_axis,
            eccentricity: osculating.eccentricity,
            inclination: osculating.inclination,
            raan: osculating.raan,
            arg_perigee: osculating.arg_perigee,
            arg_latitude: osculating.arg_perigee + osculating.mean_anomaly,
        };
        mean.semi_major_axis -= mean.short_period_axis_at_epoch();
        mean
    }

    /// The osculating elements at the epoch. Again only the semi-major axis gains its short-period term.
    pub fn osculating(&self) -> Elements {
        Elements {
            semi_major_axis: self.semi_major_axis + self.short_period_axis_at_epoch(),
            eccentricity: self.eccentricity,
            inclination: self.inclination,
            raan: self.raan,
            arg_perigee: self.arg_perigee,
            mean_anomaly: self.mean_anomaly(),
        }
    }

    fn mean_anomaly(&self) -> f64 {
        self.arg_latitude - self.arg_perigee
    }

    /// The nodal regression, the apsidal rotation and the perturbed mean motion under J₂.
    pub fn rates(&self) -> SecularRates {
        let a = self.semi_major_axis;
        let one_minus_e2 = 1.0 - self.eccentricity.powi(2);
        let cos_i = self.inclination.cos();

        // k = n·J₂·(R/p)²
        let n = (MU / a.powi(3)).sqrt();
        let k = n * J2 * (RADIUS / (a * one_minus_e2)).powi(2);

        let arg_perigee = 0.75 * k * (5.0 * cos_i * cos_i - 1.0);
        SecularRates {
            raan: -1.5 * k * cos_i,
            arg_perigee,
            arg_latitude: arg_perigee + n + 0.75 * k * one_minus_e2.sqrt() * (3.0 * cos_i * cos_i - 1.0),
        }
    }

    /// The inclination, rad, at which the RAAN keeps pace with the mean Sun, if there is one at this size.
    pub fn sun_synchronous_inclination(&self) -> Option<f64> {
        let equatorial = Self { inclination: 0.0, ..*self };
        let cos_i = SUN_RATE / equatorial.rates().raan;
        (cos_i >= -1.0).then(|| cos_i.acos())
    }

    /// The nodal revolutions in a nodal day, in which the Earth rotates once under the orbit plane.
    pub fn revolutions_a_day(&self) -> f64 {
        let rates = self.rates();
        rates.arg_latitude / (SIDEREAL_RATE - rates.raan)
    }

    /// The osculating semi-major axis less the mean one, m, at the true anomaly `nu`, rad (Kozai, 1959).
    pub fn short_period_axis(&self, nu: f64) -> f64 {
        let e = self.eccentricity;
        let sin2_i = self.inclination.sin().powi(2);
        let a_over_r_cubed = ((1.0 + e * nu.cos()) / (1.0 - e * e)).powi(3);

        let radius_term = (1.0 - 1.5 * sin2_i) * (a_over_r_cubed - (1.0 - e * e).powf(-1.5));
        let latitude_term = 1.5 * sin2_i * a_over_r_cubed * (2.0 * (self.arg_perigee + nu)).cos();
        J2 * RADIUS * RADIUS / self.semi_major_axis * (radius_term + latitude_term)
    }

    fn short_period_axis_at_epoch(&self) -> f64 {
        self.short_period_axis(true_anomaly(self.mean_anomaly(), self.eccentricity))
    }
}

/// A designed orbit, ready to be evaluated in Earth-fixed axes. Angles are in rad, and rates in rad/s.
#[derive(Clone, Debug)]
pub struct SecularOrbit {
    pub elements: MeanElements,
    pub sin_i: f64,
    pub cos_i: f64,
    /// The Earth-fixed longitude of the ascending node at the epoch.
    node_longitude: f64,
    pub node_longitude_rate: f64,
    arg_perigee_rate: f64,
    pub arg_latitude_rate: f64,
}

/// Polar coordinates in the orbit plane.
struct InPlane {
    radius: f64,
    /// The true argument of latitude.
    arg_latitude: f64,
}

impl SecularOrbit {
    /// `gmst` is Greenwich mean sidereal time at the elements' epoch, rad.
    pub fn new(elements: MeanElements, gmst: f64) -> Self {
        let (sin_i, cos_i) = elements.inclination.sin_cos();
        let rates = elements.rates();
        Self {
            elements,
            sin_i,
            cos_i,
            node_longitude: elements.raan - gmst,
            node_longitude_rate: rates.raan - SIDEREAL_RATE,
            arg_perigee_rate: rates.arg_perigee,
            arg_latitude_rate: rates.arg_latitude,
        }
    }

    fn on_ellipse(&self, t: f64, mean_arg_latitude: f64) -> InPlane {
        let e = self.elements.eccentricity;
        let arg_perigee = self.elements.arg_perigee + self.arg_perigee_rate * t;

        let (sin, cos) = eccentric_anomaly(mean_arg_latitude - arg_perigee, e).sin_cos();
        let nu = ((1.0 - e * e).sqrt() * sin).atan2(cos - e);
        InPlane { radius: self.elements.semi_major_axis * (1.0 - e * cos), arg_latitude: arg_perigee + nu }
    }

    /// The Earth-fixed pose `t` seconds after the epoch.
    #[inline(always)]
    pub fn pose(&self, t: f64) -> Pose {
        let mean_arg_latitude = self.elements.arg_latitude + self.arg_latitude_rate * t;
        let InPlane { radius, arg_latitude } = if self.elements.eccentricity == 0.0 {
            InPlane { radius: self.elements.semi_major_axis, arg_latitude: mean_arg_latitude }
        } else {
            self.on_ellipse(t, mean_arg_latitude)
        };

        let node_longitude = self.node_longitude + self.node_longitude_rate * t;
        Pose::on_plane(radius, arg_latitude, node_longitude, (self.sin_i, self.cos_i))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Landsat 8 makes 233 revolutions in 16 days, at 98.2° and a mean semi-major axis of 7,077.7 km.
    #[test]
    fn landsats_orbit_is_sun_synchronous_and_repeats() {
        let mut elements = MeanElements { semi_major_axis: 7_077_700.0, ..MeanElements::default() };
        elements.inclination = elements.sun_synchronous_inclination().unwrap();

        assert!((elements.inclination.to_degrees() - 98.2).abs() < 0.03);
        assert!((16.0 * elements.revolutions_a_day() - 233.0).abs() < 0.01);
    }
}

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
    earth::{J2, MU, RADIUS, SIDEREAL_RATE, gmst},
    elements::{Elements, State, eccentric_anomaly},
    short_period::with_short_period_terms,
    time::{DAY, Instant},
};
use crate::numeric::bisect;

/// The mean Sun's rate: a turn in a tropical year, rad/s.
pub const SUN_RATE: f64 = TAU / (365.242_19 * DAY);

/// A satellite's position and its orbit normal, in Earth-fixed axes.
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
    /// Creates a pose from the radius, m, and the sines and cosines of the argument of latitude, the longitude of the
    /// ascending node and the inclination.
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

    /// Creates a pose as [`Self::new`] does, but takes the argument of latitude and the node's longitude as angles,
    /// rad. One SIMD call gives the sines and cosines of both.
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
    /// Returns the mean elements of an osculating state on the equator of date, if its orbit is closed. It inverts
    /// [`MeanElements::osculating`] by fixed-point iteration.
    pub fn from_osculating(osculating: &State) -> Option<Self> {
        /// Each iteration multiplies the error by about J₂.
        const ITERATIONS: u32 = 4;

        let mut mean = *osculating;
        for _ in 0..ITERATIONS {
            let reached = with_short_period_terms(&Elements::of(&mean)?);
            mean.position += osculating.position - reached.position;
            mean.velocity += osculating.velocity - reached.velocity;
        }
        Elements::of(&mean).map(Self::of_ellipse)
    }

    /// The osculating state at the epoch, on the equator of date, with all of J₂'s first-order short-period terms.
    pub fn osculating(&self) -> State {
        with_short_period_terms(&self.ellipse())
    }

    /// Reinterprets Keplerian elements as mean elements, without changing their values.
    pub fn of_ellipse(ellipse: Elements) -> Self {
        let Elements { semi_major_axis, eccentricity, inclination, raan, arg_perigee, mean_anomaly } = ellipse;
        Self { semi_major_axis, eccentricity, inclination, raan, arg_perigee, arg_latitude: arg_perigee + mean_anomaly }
    }

    /// Reinterprets the mean elements as Keplerian elements, without adding short-period terms.
    pub fn ellipse(&self) -> Elements {
        let Self { semi_major_axis, eccentricity, inclination, raan, arg_perigee, arg_latitude } = *self;
        Elements {
            semi_major_axis,
            eccentricity,
            inclination,
            raan,
            arg_perigee,
            mean_anomaly: arg_latitude - arg_perigee,
        }
    }

    /// The mean semi-major axis less the Earth's equatorial radius, km.
    pub fn altitude_km(&self) -> f64 {
        1e-3 * (self.semi_major_axis - RADIUS)
    }

    /// Returns the elements after they have drifted at J₂'s secular rates for this many seconds.
    pub fn after(&self, duration: f64) -> Self {
        let rates = self.rates();
        Self {
            raan: (self.raan + rates.raan * duration).rem_euclid(TAU),
            arg_perigee: (self.arg_perigee + rates.arg_perigee * duration).rem_euclid(TAU),
            arg_latitude: (self.arg_latitude + rates.arg_latitude * duration).rem_euclid(TAU),
            ..*self
        }
    }

    /// Returns whether two satellites differ only in their places along one orbit.
    pub fn shares_plane_with(&self, other: &Self) -> bool {
        *self == Self { arg_latitude: self.arg_latitude, ..*other }
    }

    /// Returns the zenith, in the frame of date, of a place at this latitude, rad, as the orbit passes it northward and
    /// southward. An orbit that stays below the latitude passes it at its own highest.
    pub fn zeniths_at(&self, latitude: f64) -> [Vec3; 2] {
        let (sin_i, cos_i) = self.inclination.sin_cos();
        let sin_u = (latitude.sin() / sin_i.max(f64::EPSILON)).clamp(-1.0, 1.0);
        [1.0, -1.0].map(|way| {
            let right_ascension = self.raan + (sin_u * cos_i).atan2(way * (1.0 - sin_u * sin_u).sqrt());
            Vec3::new(latitude.cos() * right_ascension.cos(), latitude.cos() * right_ascension.sin(), latitude.sin())
        })
    }

    /// Returns the mean east longitude, rad, of a satellite in a prograde orbit of low inclination. `epoch` is the elements'.
    pub fn mean_longitude(&self, epoch: Instant) -> f64 {
        self.raan + self.arg_latitude - gmst(epoch)
    }

    /// The eastward drift of the mean longitude over the ground, rad/s.
    pub fn longitude_drift(&self) -> f64 {
        let rates = self.rates();
        rates.arg_latitude + rates.raan - SIDEREAL_RATE
    }

    /// Returns a copy of the elements with the semi-major axis at which the longitude does not drift.
    pub fn geosynchronous(&self) -> Self {
        /// These semi-major axes, m, bracket the geosynchronous one. The bisection finds it to 4 µm.
        const BRACKET: [f64; 2] = [40_000e3, 44_000e3];
        const HALVINGS: u32 = 40;

        let [below, above] = BRACKET;
        let drifts_east = |semi_major_axis| Self { semi_major_axis, ..*self }.longitude_drift() > 0.0;
        Self { semi_major_axis: bisect(below, above, HALVINGS, drifts_east), ..*self }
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
    /// Prepares mean elements for evaluation. `gmst` is Greenwich mean sidereal time at the elements' epoch, rad.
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
        crate::work::count!(SecularPose);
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
    use crate::astro::{
        forces::ForceModel,
        propagator::{Propagator, tests::dynamics},
    };

    /// Each short-period term is some kilometres, so a wrong one would show. What is left is of the order of J₂².
    #[test]
    fn mean_elements_with_their_short_period_terms_follow_a_numerical_propagation() {
        let model = ForceModel::new(crate::astro::forces::Dynamics { order: 0, ..dynamics(2) });
        let to_teme = model.dynamics.environment(0.0).to_teme();

        for (altitude, eccentricity, inclination) in
            [(550e3, 0.0, 1.7), (400e3, 0.0, 0.0), (4000e3, 0.3, 0.9), (900e3, 0.05, 0.5)]
        {
            let semi_major_axis = RADIUS + altitude;
            let mean = MeanElements {
                semi_major_axis,
                eccentricity,
                inclination,
                raan: 0.7,
                arg_perigee: 2.0,
                arg_latitude: 0.4,
            };
            let start = mean.osculating();
            let recovered = MeanElements::from_osculating(&start).unwrap();
            assert!((recovered.ellipse().state().position - mean.ellipse().state().position).norm() < 1e-3);

            let ephemeris = Propagator::new(0.0, start.rotated(&to_teme.transpose())).propagate(&model, start.period());
            let rates = mean.rates();
            for t in crate::numeric::linspace(0.0, start.period(), 20) {
                let later = MeanElements {
                    raan: mean.raan + rates.raan * t,
                    arg_perigee: mean.arg_perigee + rates.arg_perigee * t,
                    arg_latitude: mean.arg_latitude + rates.arg_latitude * t,
                    ..mean
                };
                let error = (later.osculating().position - to_teme * ephemeris.state(t).unwrap().position).norm();
                assert!(error < 50.0 + 1500.0 * t / start.period(), "{mean:?} at {t}: {error}");
            }
        }
    }

    /// Landsat 8 makes 233 revolutions in 16 days, at 98.2° and a mean semi-major axis of 7,077.7 km.
    #[test]
    fn landsats_orbit_is_sun_synchronous_and_repeats() {
        let mut elements = MeanElements { semi_major_axis: 7_077_700.0, ..MeanElements::default() };
        elements.inclination = elements.sun_synchronous_inclination().unwrap();

        assert!((elements.inclination.to_degrees() - 98.2).abs() < 0.03);
        assert!((16.0 * elements.revolutions_a_day() - 233.0).abs() < 0.01);
    }
}

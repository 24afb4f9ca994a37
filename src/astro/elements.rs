//! Cartesian states, and the Keplerian elements of closed orbits.
//!
//! An angle that an orbit does not define is 0: the node of an equatorial orbit lies on the x axis,
//! and the perigee of a circular one at the node.
//!
//! These are the two-body relations of Vallado, "Fundamentals of Astrodynamics and Applications", with EGM96's μ.

use std::f64::consts::{PI, TAU};

use nalgebra::Matrix3;
use serde::{Deserialize, Serialize};

use super::{Vec3, gravity::MU};

/// Below this, an eccentricity or an inclination's sine is only rounding.
const NEGLIGIBLE: f64 = 1e-13;

/// A geocentric state vector. It is in GCRF unless its holder says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct State {
    /// The position, m.
    pub position: Vec3,
    /// The velocity, m/s.
    pub velocity: Vec3,
}

impl State {
    /// Returns the state in rotated axes. No velocity is added for any rotation rate of those axes.
    pub fn rotated(&self, rotation: &Matrix3<f64>) -> Self {
        Self { position: rotation * self.position, velocity: rotation * self.velocity }
    }

    /// Returns the osculating semi-major axis, m, by the vis-viva equation. It is negative for a hyperbola.
    pub fn semi_major_axis(&self) -> f64 {
        1.0 / (2.0 / self.position.norm() - self.velocity.norm_squared() / MU)
    }

    /// The osculating Keplerian period, s.
    pub fn period(&self) -> f64 {
        TAU * (self.semi_major_axis().abs().powi(3) / MU).sqrt()
    }

    /// The specific angular momentum, m²/s.
    pub fn momentum(&self) -> Vec3 {
        self.position.cross(&self.velocity)
    }

    /// The eccentricity vector, which points to the perigee.
    pub fn eccentricity(&self) -> Vec3 {
        self.velocity.cross(&self.momentum()) / MU - self.position.normalize()
    }

    /// The RSW axes, in the state's frame.
    pub fn local_axes(&self) -> LocalAxes {
        let radial = self.position.normalize();
        let cross_track = self.momentum().normalize();
        LocalAxes { radial, along_track: cross_track.cross(&radial), cross_track }
    }

    /// The rotation into radial, along-track and cross-track components.
    pub fn to_local(self) -> Matrix3<f64> {
        let axes = self.local_axes();
        Matrix3::from_columns(&[axes.radial, axes.along_track, axes.cross_track]).transpose()
    }
}

/// The unit vectors of the RSW frame.
#[derive(Clone, Copy, Debug)]
pub struct LocalAxes {
    pub radial: Vec3,
    pub along_track: Vec3,
    pub cross_track: Vec3,
}

/// Classical Keplerian elements, in m and rad.
#[derive(Clone, Copy, Debug)]
pub struct Elements {
    pub semi_major_axis: f64,
    pub eccentricity: f64,
    pub inclination: f64,
    pub raan: f64,
    pub arg_perigee: f64,
    pub mean_anomaly: f64,
}

/// Solves Kepler's equation, `E − e·sin E = M`, for `E` from −π to π. Angles are in rad.
///
/// Newton's method, from the starting value of Danby, "The solution of Kepler's equation, III" (1987).
pub fn eccentric_anomaly(mean_anomaly: f64, e: f64) -> f64 {
    const MAX_ITERATIONS: usize = 40;
    /// Convergence is quadratic, so after a step this small, rad, only rounding is left.
    const LAST_STEP: f64 = 1e-9;

    let mean = (mean_anomaly + PI).rem_euclid(TAU) - PI;
    let mut anomaly = mean + 0.85 * e * mean.signum();
    for _ in 0..MAX_ITERATIONS {
        let (sin, cos) = anomaly.sin_cos();
        let step = (anomaly - e * sin - mean) / (1.0 - e * cos);
        anomaly -= step;
        if step.abs() < LAST_STEP {
            break;
        }
    }
    anomaly
}

/// The true anomaly, from −π to π, at a mean anomaly. Angles are in rad.
pub fn true_anomaly(mean_anomaly: f64, e: f64) -> f64 {
    let half = 0.5 * eccentric_anomaly(mean_anomaly, e);
    2.0 * ((1.0 + e).sqrt() * half.sin()).atan2((1.0 - e).sqrt() * half.cos())
}

/// The orientation of an orbit's plane and perigee. The angles are in rad.
pub struct Orientation {
    pub inclination: f64,
    pub raan: f64,
    pub arg_perigee: f64,
    /// The unit vector to the perigee.
    pub perigee: Vec3,
}

/// The orientation of an orbit with this unit normal and eccentricity vector, in their frame.
pub fn orientation(normal: &Vec3, eccentricity: &Vec3) -> Orientation {
    // Axes in the orbit plane: to the ascending node, and 90° ahead of it.
    let node = Vec3::z().cross(normal).try_normalize(NEGLIGIBLE).unwrap_or_else(Vec3::x);
    let ahead = normal.cross(&node);

    let in_plane = node * eccentricity.dot(&node) + ahead * eccentricity.dot(&ahead);
    let perigee = in_plane.try_normalize(NEGLIGIBLE).unwrap_or(node);

    Orientation {
        inclination: normal.xy().norm().atan2(normal.z),
        raan: node.y.atan2(node.x).rem_euclid(TAU),
        arg_perigee: perigee.dot(&ahead).atan2(perigee.dot(&node)).rem_euclid(TAU),
        perigee,
    }
}

impl Elements {
    /// The osculating elements in the state's frame, if the orbit is closed.
    pub fn of(state: &State) -> Option<Self> {
        let normal = state.momentum().try_normalize(0.0)?;
        let eccentricity_vector = state.eccentricity();
        let e = eccentricity_vector.norm();
        let Orientation { inclination, raan, arg_perigee, perigee } = orientation(&normal, &eccentricity_vector);

        // From the true anomaly ν, through the eccentric anomaly, to the mean anomaly.
        let radial = state.position.normalize();
        let cos_nu = radial.dot(&perigee);
        let sin_nu = radial.dot(&normal.cross(&perigee));
        let eccentric = ((1.0 - e * e).sqrt() * sin_nu).atan2(e + cos_nu);
        let mean_anomaly = (eccentric - e * eccentric.sin()).rem_euclid(TAU);

        let semi_major_axis = state.semi_major_axis();
        (e < 1.0).then_some(Self { semi_major_axis, eccentricity: e, inclination, raan, arg_perigee, mean_anomaly })
    }

    /// The state, in the elements' frame.
    pub fn state(&self) -> State {
        let a = self.semi_major_axis;
        let e = self.eccentricity;

        // Axes in the orbit plane: to the ascending node, and 90° ahead of it.
        let (sin_raan, cos_raan) = self.raan.sin_cos();
        let (sin_i, cos_i) = self.inclination.sin_cos();
        let node = Vec3::new(cos_raan, sin_raan, 0.0);
        let ahead = Vec3::new(-sin_raan * cos_i, cos_raan * cos_i, sin_i);

        // The ellipse's semi-axes over a: the perifocal P, and Q·√(1 − e²).
        let (sin_w, cos_w) = self.arg_perigee.sin_cos();
        let major = node * cos_w + ahead * sin_w;
        let minor = (ahead * cos_w - node * sin_w) * (1.0 - e * e).sqrt();

        let (sin, cos) = eccentric_anomaly(self.mean_anomaly, e).sin_cos();
        State {
            position: (major * (cos - e) + minor * sin) * a,
            velocity: (minor * cos - major * sin) * (MU / a).sqrt() / (1.0 - e * cos),
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn circular_equatorial_and_retrograde_orbits_survive_a_round_trip() {
        let mut random = rand_pcg::Pcg32::seed_from_u64(4);
        for case in 0..6000 {
            let given = Elements {
                raan: random.random_range(0.0..TAU),
                arg_perigee: random.random_range(0.0..TAU),
                mean_anomaly: random.random_range(0.0..TAU),
                semi_major_axis: random.random_range(6.6e6..2e8),
                eccentricity: [0.0, 1e-14, 1e-9, 0.98, random.random_range(0.01..0.9)][case % 5],
                inclination: [0.0, PI, 1e-12, PI - 1e-9, 0.5 * PI, random.random_range(0.01..3.13)][case % 6],
            };

            let state = given.state();
            let found = Elements::of(&state).unwrap();
            let again = found.state();
            assert!((again.position - state.position).norm() < 1e-10 * state.position.norm(), "{given:?}");
            assert!((again.velocity - state.velocity).norm() < 1e-10 * state.velocity.norm(), "{given:?}");

            let is_eccentric_and_inclined = case % 30 == 29;
            if is_eccentric_and_inclined {
                let angle_error = (found.raan - given.raan).abs()
                    + (found.arg_perigee - given.arg_perigee).abs()
                    + (found.mean_anomaly - given.mean_anomaly).abs();
                assert!(angle_error < 1e-9);
            }
        }
    }
}

//! States, and the Keplerian elements of closed orbits.
//!
//! An angle that an orbit does not define is 0: the node of an equatorial orbit lies on the x axis,
//! and the perigee of a circular one at the node.

use std::f64::consts::{PI, TAU};

use nalgebra::Matrix3;
use serde::{Deserialize, Serialize};

use super::{Vec3, gravity::MU};

/// Below this, an eccentricity or an inclination's sine is only rounding.
const NEGLIGIBLE: f64 = 1e-13;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct State {
    pub position: Vec3,
    pub velocity: Vec3,
}

impl State {
    pub fn rotated(&self, rotation: &Matrix3<f64>) -> Self {
        Self { position: rotation * self.position, velocity: rotation * self.velocity }
    }

    /// Negative for an open orbit.
    pub fn semi_major_axis(&self) -> f64 {
        1.0 / (2.0 / self.position.norm() - self.velocity.norm_squared() / MU)
    }

    pub fn period(&self) -> f64 {
        TAU * (self.semi_major_axis().abs().powi(3) / MU).sqrt()
    }

    /// The angular momentum of a unit mass.
    pub fn momentum(&self) -> Vec3 {
        self.position.cross(&self.velocity)
    }

    /// It points to the perigee.
    pub fn eccentricity(&self) -> Vec3 {
        self.velocity.cross(&self.momentum()) / MU - self.position.normalize()
    }

    /// The orbit's own axes, in the state's frame.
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

#[derive(Clone, Copy, Debug)]
pub struct Elements {
    pub semi_major_axis: f64,
    pub eccentricity: f64,
    pub inclination: f64,
    pub raan: f64,
    pub arg_perigee: f64,
    pub mean_anomaly: f64,
}

/// Solves Kepler's equation, `E − e·sin E = M`, by Newton's method from Danby's start.
pub fn eccentric_anomaly(mean_anomaly: f64, e: f64) -> f64 {
    let mean = (mean_anomaly + PI).rem_euclid(TAU) - PI;
    let mut anomaly = mean + 0.85 * e * mean.signum();
    for _ in 0..40 {
        let (sin, cos) = anomaly.sin_cos();
        let step = (anomaly - e * sin - mean) / (1.0 - e * cos);
        anomaly -= step;
        if step.abs() < 1e-9 {
            break;
        }
    }
    anomaly
}

/// How an orbit lies in space. The angles are in rad.
pub struct Orientation {
    pub inclination: f64,
    pub raan: f64,
    pub arg_perigee: f64,
    /// The unit vector to the perigee.
    pub perigee: Vec3,
}

/// The orientation of an orbit with this unit normal and eccentricity vector, in their frame.
pub fn orientation(normal: &Vec3, eccentricity: &Vec3) -> Orientation {
    let node = Vec3::z().cross(normal).try_normalize(NEGLIGIBLE).unwrap_or_else(Vec3::x);
    let ahead = normal.cross(&node);
    let perigee =
        (node * eccentricity.dot(&node) + ahead * eccentricity.dot(&ahead)).try_normalize(NEGLIGIBLE).unwrap_or(node);
    let [raan, argument] =
        [node.y.atan2(node.x), perigee.dot(&ahead).atan2(perigee.dot(&node))].map(|angle| angle.rem_euclid(TAU));
    Orientation { inclination: normal.xy().norm().atan2(normal.z), raan, arg_perigee: argument, perigee }
}

impl Elements {
    /// The osculating elements, if the orbit is closed.
    pub fn of(state: &State) -> Option<Self> {
        let (normal, vector) = (state.momentum().try_normalize(0.0)?, state.eccentricity());
        let (Orientation { inclination, raan, arg_perigee, perigee }, e) =
            (orientation(&normal, &vector), vector.norm());
        let (cos, sin) =
            (state.position.normalize().dot(&perigee), state.position.normalize().dot(&normal.cross(&perigee)));
        let anomaly = ((1.0 - e * e).sqrt() * sin).atan2(e + cos);
        let mean_anomaly = (anomaly - e * anomaly.sin()).rem_euclid(TAU);
        (e < 1.0).then_some(Self {
            semi_major_axis: state.semi_major_axis(),
            eccentricity: e,
            inclination,
            raan,
            arg_perigee,
            mean_anomaly,
        })
    }

    pub fn state(&self) -> State {
        let (a, e) = (self.semi_major_axis, self.eccentricity);
        let ((sin_node, cos_node), (sin_i, cos_i)) = (self.raan.sin_cos(), self.inclination.sin_cos());
        let (node, ahead) = (Vec3::new(cos_node, sin_node, 0.0), Vec3::new(-sin_node * cos_i, cos_node * cos_i, sin_i));
        let ((sin_w, cos_w), (sin, cos)) =
            (self.arg_perigee.sin_cos(), eccentric_anomaly(self.mean_anomaly, e).sin_cos());
        let (major, minor) = (node * cos_w + ahead * sin_w, (ahead * cos_w - node * sin_w) * (1.0 - e * e).sqrt());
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
            let [raan, arg_perigee, mean_anomaly] = [(); 3].map(|()| random.random_range(0.0..TAU));
            let given = Elements {
                semi_major_axis: random.random_range(6.6e6..2e8),
                eccentricity: [0.0, 1e-14, 1e-9, 0.98, random.random_range(0.01..0.9)][case % 5],
                inclination: [0.0, PI, 1e-12, PI - 1e-9, 0.5 * PI, random.random_range(0.01..3.13)][case % 6],
                raan,
                arg_perigee,
                mean_anomaly,
            };
            let (state, found) = (given.state(), Elements::of(&given.state()).unwrap());
            let again = found.state();
            assert!((again.position - state.position).norm() < 1e-10 * state.position.norm(), "{given:?}");
            assert!((again.velocity - state.velocity).norm() < 1e-10 * state.velocity.norm(), "{given:?}");
            if case % 30 == 29 {
                assert!(
                    (found.raan - raan).abs()
                        + (found.arg_perigee - arg_perigee).abs()
                        + (found.mean_anomaly - mean_anomaly).abs()
                        < 1e-9
                );
            }
        }
    }
}

//! Inverse dynamics: from the aim point on the ground to the attitude, the body rate and the torque (the
//! paper's steps 6 and 7).
//!
//! The body frame has x along the detector's TDI axis, y along the detector, and z along the boresight.
//!
//! Limits: a rigid body, whose principal axes are those.

use std::f64::consts::FRAC_PI_2;

use nalgebra::Matrix3;

use super::{
    geometry::{Geometry, Ground, intersect_earth},
    jet::Jet,
    scenario::Scenario,
};
use crate::{astro::Vec3, numeric::boundary};

/// A pitch counts as reached within this, rad. A search that ends farther off has run into the horizon.
const PITCH_TOLERANCE: f64 = 1e-7;
/// Bisections of the time in view, which leave about a double's precision.
const PITCH_BISECTIONS: u32 = 50;

/// A rigid satellite in its orbit, with its yaw law.
#[derive(Debug)]
pub struct Spacecraft {
    pub geometry: Geometry,
    /// The principal moments, in the body frame, kg·m².
    inertia: Vec3,
    yaw_steering: bool,
}

/// The attitude and its dynamics at one time.
#[derive(Clone, Copy, Debug)]
pub struct Pointing {
    /// From when the satellite is over the origin of the [`Ground`] coordinates, s.
    pub t: f64,
    /// Where the boresight meets the ground, m.
    pub aim_point: Jet<Ground>,
    /// The inertial position, m.
    pub satellite: Jet<Vec3>,
    /// The aim point's inertial position, m.
    pub target: Vec3,
    /// Its columns are the body axes in the inertial frame.
    pub body_to_inertial: Matrix3<f64>,
    /// Relative to inertial space, in the body frame, rad/s.
    pub body_rate: Vec3,
    /// I·ω, in the body frame, N·m·s.
    pub momentum: Vec3,
    /// In the body frame, N·m.
    pub torque: Vec3,
}

/// The rotation from the orbit frame to the body frame, in this order, rad.
#[derive(Clone, Copy, Debug)]
pub struct EulerAngles {
    /// Positive looking to the right.
    pub roll: f64,
    /// Positive looking ahead.
    pub pitch: f64,
    pub yaw: f64,
}

impl Spacecraft {
    pub fn new(scenario: &Scenario) -> Self {
        Self {
            geometry: Geometry::new(scenario),
            inertia: scenario.inertia_kg_m2.into(),
            yaw_steering: scenario.yaw_steering,
        }
    }

    /// Points the boresight at a moving aim point at time `t`, s, with the TDI axis along `heading`.
    ///
    /// With yaw steering the heading is taken on the rotating Earth, so the image moves exactly along
    /// that axis at the detector's centre. Without, it is taken in the orbit frame.
    pub fn point(&self, t: f64, aim_point: Jet<Ground>, heading: Ground) -> Pointing {
        let (satellite, along_track) = self.geometry.satellite(t);
        let target = self.geometry.surface_point(t, aim_point, heading);

        let scan_direction = if self.yaw_steering {
            target.heading
        } else {
            // The orbit normal, y, is to the left of the track.
            along_track.map(|axis| axis * heading.x) + Jet::constant(-heading.y).along(Vec3::y())
        };

        let z = (target.position - satellite).normalize();
        let y = z.cross(scan_direction).normalize();
        let x = y.cross(z);

        // ω = (ẏ·z, ż·x, ẋ·y), and ω̇ is its derivative.
        let body_rate = Vec3::new(y.rate.dot(&z.value), z.rate.dot(&x.value), x.rate.dot(&y.value));
        let derivative = |a: Jet<Vec3>, b: Jet<Vec3>| a.acceleration.dot(&b.value) + a.rate.dot(&b.rate);
        let angular_acceleration = Vec3::new(derivative(y, z), derivative(z, x), derivative(x, y));

        // Euler's equation, I·ω̇ + ω × I·ω (eq. 16).
        let momentum = self.inertia.component_mul(&body_rate);
        let torque = self.inertia.component_mul(&angular_acceleration) + body_rate.cross(&momentum);

        Pointing {
            t,
            aim_point,
            satellite,
            target: target.position.value,
            body_to_inertial: Matrix3::from_columns(&[x.value, y.value, z.value]),
            body_rate,
            momentum,
            torque,
        }
    }

    /// The time, s, at which a point on the ground is seen at a pitch, rad, if it ever is.
    pub fn time_at_pitch(&self, point: Ground, pitch: f64) -> Option<f64> {
        let pitch_at = |t: f64| self.point(t, Jet::constant(point), Ground::x()).euler_angles().pitch;

        let abeam = point.x / self.geometry.ground_speed;
        let to_horizon = self.geometry.ground_range(FRAC_PI_2) / self.geometry.ground_speed;
        let t = boundary(abeam - to_horizon, abeam + to_horizon, PITCH_BISECTIONS, |t| pitch_at(t) > pitch);

        ((pitch_at(t) - pitch).abs() < PITCH_TOLERANCE).then_some(t)
    }
}

impl Pointing {
    /// The angle at the satellite between the nadir and the boresight, rad.
    pub fn off_nadir(&self) -> f64 {
        (self.target - self.satellite.value).angle(&-self.satellite.value)
    }

    /// The angle at the target between the vertical and the satellite, rad.
    pub fn incidence(&self) -> f64 {
        (self.satellite.value - self.target).angle(&self.target)
    }

    pub fn is_above_horizon(&self) -> bool {
        (self.satellite.value - self.target).dot(&self.target) > 0.0
    }

    /// The attitude relative to the orbit frame: x along the velocity, y to the right, z to the nadir.
    pub fn euler_angles(&self) -> EulerAngles {
        let ahead = self.satellite.rate.normalize();
        let nadir = -self.satellite.value.normalize();
        let orbit_to_inertial = Matrix3::from_columns(&[ahead, nadir.cross(&ahead), nadir]);
        let body_to_orbit = orbit_to_inertial.tr_mul(&self.body_to_inertial);

        EulerAngles {
            roll: body_to_orbit.m23.atan2(body_to_orbit.m33),
            pitch: body_to_orbit.m13.clamp(-1.0, 1.0).asin(),
            yaw: (-body_to_orbit.m12).atan2(body_to_orbit.m11),
        }
    }

    /// An inertial vector in the body frame.
    pub fn in_body_frame(&self, inertial: Vec3) -> Vec3 {
        self.body_to_inertial.tr_mul(&inertial)
    }

    /// The inertial position, m, of the ground that a point of the focal plane sees, unless it sees space. The
    /// point is given by the tangents of its field angles: along the TDI axis, and along the detector.
    pub fn ground_seen(&self, along_scan: f64, cross_scan: f64) -> Option<Vec3> {
        let line_of_sight = self.body_to_inertial * Vec3::new(along_scan, cross_scan, 1.0);
        intersect_earth(self.satellite.value, line_of_sight.normalize())
    }
}

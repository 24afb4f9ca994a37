//! Inverse dynamics: from the aim point on the ground to the attitude, the body rate and the torque (the
//! paper's steps 6 and 7).
//!
//! The body frame has x along the detector's TDI axis, y along the detector, and z along the boresight.
//!
//! Limits: the satellite is a rigid body, whose principal axes are the body frame's axes.

use nalgebra::{Matrix3, Rotation3, UnitQuaternion};

use super::{
    coast::{Phase, RotationState},
    jet::Jet,
};
use crate::{
    astro::{Vec3, earth::RADIUS},
    model::wheels::{Bus, Demand},
};

/// The satellite and the Earth at one time, in any geocentric inertial frame. [`Pointing`] has the units.
#[derive(Clone, Copy)]
pub struct Scene {
    pub t: f64,
    pub satellite: Jet<Vec3>,
    pub earth_rate: Vec3,
    pub ground_centre: Vec3,
}

/// The attitude and its dynamics at one time.
#[derive(Clone, Copy, Debug)]
pub struct Pointing {
    /// The time, s.
    pub t: f64,
    /// The satellite's inertial position, m.
    pub satellite: Jet<Vec3>,
    /// The Earth's angular velocity, rad/s.
    pub earth_rate: Vec3,
    /// The centre, m, of the sphere that models the ground near the aim point. The sphere has the equatorial radius.
    ground_centre: Vec3,
    /// The aim point's inertial position, m.
    pub target: Vec3,
    /// The attitude, as a matrix whose columns are the body axes in the inertial frame.
    pub body_to_inertial: Matrix3<f64>,
    /// The body's angular velocity relative to inertial space, in the body frame, rad/s.
    pub body_rate: Vec3,
    pub demand: Demand,
}

/// The rotation from the orbit frame to the body frame, as roll, then pitch, then yaw, rad.
#[derive(Clone, Copy, Debug)]
pub struct EulerAngles {
    /// The roll angle, which is positive when the boresight looks to the right.
    pub roll: f64,
    /// The pitch angle, which is positive when the boresight looks ahead.
    pub pitch: f64,
    pub yaw: f64,
}

impl Pointing {
    /// Points the boresight at a moving inertial position, m, with the TDI axis along a direction.
    pub fn tracking(bus: &Bus, scene: Scene, target: Jet<Vec3>, scan_direction: Jet<Vec3>) -> Self {
        let z = (target - scene.satellite).normalize();
        let y = z.cross(scan_direction).normalize();
        let x = y.cross(z);

        // ω = (ẏ·z, ż·x, ẋ·y), and ω̇ is its derivative.
        let body_rate = Vec3::new(y.rate.dot(&z.value), z.rate.dot(&x.value), x.rate.dot(&y.value));
        let derivative = |a: Jet<Vec3>, b: Jet<Vec3>| a.acceleration.dot(&b.value) + a.rate.dot(&b.rate);
        let acceleration = Vec3::new(derivative(y, z), derivative(z, x), derivative(x, y));

        let body_to_inertial = Matrix3::from_columns(&[x.value, y.value, z.value]);
        Self::new(scene, target.value, body_to_inertial, body_rate, bus.demand(body_rate, acceleration))
    }

    /// Returns the pointing `elapsed` seconds into one phase of a coasting slew. If the boresight misses the Earth, the
    /// aim point is the ground point under its closest approach.
    pub fn slewing(bus: &Bus, scene: Scene, phase: &Phase, elapsed: f64) -> Self {
        let body_to_inertial = phase.attitude(elapsed);
        let [body_rate, acceleration] = phase.motion(elapsed);

        let boresight = body_to_inertial.column(2).into_owned();
        let origin = scene.satellite.value - scene.ground_centre;
        let closest = || (origin - boresight * origin.dot(&boresight).min(0.0)).normalize() * RADIUS;
        let target = scene.ground_centre + intersect_earth(origin, boresight).unwrap_or_else(closest);
        Self::new(scene, target, body_to_inertial, body_rate, bus.demand(body_rate, acceleration))
    }

    fn new(scene: Scene, target: Vec3, body_to_inertial: Matrix3<f64>, body_rate: Vec3, demand: Demand) -> Self {
        crate::work::count!(Pointing);
        let Scene { t, satellite, earth_rate, ground_centre } = scene;
        Self { t, satellite, earth_rate, ground_centre, target, body_to_inertial, body_rate, demand }
    }

    pub fn rotation_state(&self) -> RotationState {
        let attitude = UnitQuaternion::from_rotation_matrix(&Rotation3::from_matrix_unchecked(self.body_to_inertial));
        RotationState { attitude, rate: self.body_rate }
    }

    /// The vertical at the aim point: an inertial unit vector.
    pub fn vertical(&self) -> Vec3 {
        (self.target - self.ground_centre).normalize()
    }

    /// The angle at the satellite between the nadir and the boresight, rad.
    pub fn off_nadir(&self) -> f64 {
        (self.target - self.satellite.value).angle(&-self.satellite.value)
    }

    /// The angle at the target between the vertical and the satellite, rad.
    pub fn incidence(&self) -> f64 {
        (self.satellite.value - self.target).angle(&self.vertical())
    }

    pub fn is_above_horizon(&self) -> bool {
        (self.satellite.value - self.target).dot(&self.vertical()) > 0.0
    }

    /// The attitude relative to the orbit frame: x ahead, y to the right, z to the nadir.
    pub fn euler_angles(&self) -> EulerAngles {
        let nadir = -self.satellite.value.normalize();
        let right = nadir.cross(&self.satellite.rate).normalize();
        let orbit_to_inertial = Matrix3::from_columns(&[right.cross(&nadir), right, nadir]);
        let body_to_orbit = orbit_to_inertial.tr_mul(&self.body_to_inertial);

        EulerAngles {
            roll: body_to_orbit.m23.atan2(body_to_orbit.m33),
            pitch: body_to_orbit.m13.clamp(-1.0, 1.0).asin(),
            yaw: (-body_to_orbit.m12).atan2(body_to_orbit.m11),
        }
    }

    /// Converts an inertial vector to the body frame.
    pub fn in_body_frame(&self, inertial: Vec3) -> Vec3 {
        self.body_to_inertial.tr_mul(&inertial)
    }

    /// The inertial position, m, of the ground that a point of the focal plane sees, unless it sees space. The
    /// point is given by the tangents of its field angles: along the TDI axis, and along the detector.
    pub fn ground_seen(&self, along_scan: f64, cross_scan: f64) -> Option<Vec3> {
        let line_of_sight = self.body_to_inertial * Vec3::new(along_scan, cross_scan, 1.0);
        Some(
            self.ground_centre + intersect_earth(self.satellite.value - self.ground_centre, line_of_sight.normalize())?,
        )
    }
}

/// Where a ray from `origin`, m, along the unit vector `direction` first meets the Earth, if it does.
pub fn intersect_earth(origin: Vec3, direction: Vec3) -> Option<Vec3> {
    let to_closest = -origin.dot(&direction);
    let half_chord_squared = RADIUS * RADIUS - (origin + direction * to_closest).norm_squared();

    let hits = to_closest > 0.0 && half_chord_squared > 0.0;
    hits.then(|| origin + direction * (to_closest - half_chord_squared.sqrt()))
}

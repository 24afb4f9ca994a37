//! The orbit, the rotating Earth and the coordinates on the ground.
//!
//! The inertial frame is the orbit frame at time 0: x along the velocity, y along the orbit normal, z to the zenith.
//!
//! Limits: a circular orbit over a spherical Earth.

use nalgebra::{Rotation3, Vector2};

use super::{jet::Jet, scenario::Scenario};
use crate::astro::{
    Vec3,
    earth::{MU, RADIUS, SIDEREAL_RATE},
};

/// An Earth-fixed point, as arcs on the surface from the subsatellite point at time 0, m: x ahead along the
/// ground track, and y to the right of it. The type also holds velocities and directions in those coordinates.
pub type Ground = Vector2<f64>;

/// The orbit and the Earth. Vectors are in the inertial frame.
#[derive(Debug)]
pub struct Geometry {
    /// The orbit's radius, m.
    pub orbit_radius: f64,
    /// The orbit's mean motion, rad/s.
    pub mean_motion: f64,
    /// The unit vector to the north pole.
    pub pole: Vec3,
    /// The Earth's rotation rate about the pole, rad/s. It is 0 if the scenario turns `earth_rotation` off.
    pub earth_rate: f64,
    /// The speed of the subsatellite point over the ground at time 0, m/s.
    pub ground_speed: f64,
    /// The unit vectors of the [`Ground`] axes at time 0.
    ahead: Vec3,
    right: Vec3,
}

/// A moving point on the ground, in the inertial frame.
pub struct SurfacePoint {
    /// The point's position, m.
    pub position: Jet<Vec3>,
    /// The direction on the rotating surface of a vector in [`Ground`] coordinates. It is not of unit length.
    pub heading: Jet<Vec3>,
}

impl Geometry {
    pub fn new(scenario: &Scenario) -> Self {
        let orbit_radius = RADIUS + scenario.altitude();
        let mean_motion = (MU / orbit_radius.powi(3)).sqrt();

        let (sin_i, cos_i) = scenario.inclination_deg.to_radians().sin_cos();
        let (sin_u, cos_u) = scenario.phase_deg.to_radians().sin_cos();
        let pole = Vec3::new(sin_i * cos_u, cos_i, sin_i * sin_u);
        let earth_rate = if scenario.earth_rotation { SIDEREAL_RATE } else { 0.0 };

        let ground_velocity = (Vec3::y() * mean_motion - pole * earth_rate).cross(&Vec3::z()) * RADIUS;
        let ahead = ground_velocity.normalize();
        let right = ahead.cross(&Vec3::z());

        Self { orbit_radius, mean_motion, pole, earth_rate, ground_speed: ground_velocity.norm(), ahead, right }
    }

    /// The off-nadir angle of the Earth's limb, rad.
    pub fn limb_angle(&self) -> f64 {
        (RADIUS / self.orbit_radius).asin()
    }

    /// The ground range, m, of a look at this off-nadir angle, rad. Past the limb it is that of the horizon.
    pub fn ground_range(&self, off_nadir: f64) -> f64 {
        let sin_off_nadir = off_nadir.sin().min(RADIUS / self.orbit_radius);
        let incidence = (self.orbit_radius / RADIUS * sin_off_nadir).min(1.0).asin();
        RADIUS * (incidence - sin_off_nadir.asin())
    }

    /// The point on the ground under an inertial position at time `t`, s.
    pub fn ground_under(&self, position: Vec3, t: f64) -> Ground {
        let earth_fixed = Rotation3::new(self.pole * (-self.earth_rate * t)) * position.normalize();
        let along_track = earth_fixed.dot(&self.ahead).atan2(earth_fixed.z);
        let cross_track = earth_fixed.dot(&self.right).asin();
        Ground::new(along_track, cross_track) * RADIUS
    }

    /// The satellite's inertial position, m, at time `t`, s.
    pub fn satellite(&self, t: f64) -> Jet<Vec3> {
        let (sin, cos) = Jet::linear(self.mean_motion * t, self.mean_motion).sin_cos();
        cos.along(Vec3::z() * self.orbit_radius) + sin.along(Vec3::x() * self.orbit_radius)
    }

    /// A point on the ground, and a heading there, in the inertial frame at time `t`, s.
    pub fn surface_point(&self, t: f64, point: Jet<Ground>, heading: Ground) -> SurfacePoint {
        // The two arcs are a longitude and a latitude, for which the ground track at time 0 is the equator.
        let (sin_x, cos_x) = point.map(|arcs| arcs.x / RADIUS).sin_cos();
        let (sin_y, cos_y) = point.map(|arcs| arcs.y / RADIUS).sin_cos();
        let on_track = cos_x.along(Vec3::z()) + sin_x.along(self.ahead);

        let up = on_track * cos_y + sin_y.along(self.right);
        let ahead = (cos_x.along(self.ahead) - sin_x.along(Vec3::z())) * cos_y;
        let right = cos_y.along(self.right) - on_track * sin_y;
        let heading = ahead.map(|axis| axis * heading.x) + right.map(|axis| axis * heading.y);

        let earth_rotation = Jet::linear(self.earth_rate * t, self.earth_rate).sin_cos();
        SurfacePoint {
            position: up.rotated(self.pole, earth_rotation).map(|unit| unit * RADIUS),
            heading: heading.rotated(self.pole, earth_rotation),
        }
    }
}

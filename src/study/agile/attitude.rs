//! The pointing of a satellite in a circular orbit at an aim point that is given relative to its ground track.

use std::f64::consts::FRAC_PI_2;

use super::{
    geometry::{Geometry, Ground},
    jet::Jet,
    pointing::{Pointing, Scene},
    scenario::Scenario,
};
use crate::{astro::Vec3, model::wheels::Bus, numeric::bisect};

/// A pitch counts as reached within this angle, rad. A search that ends farther off was stopped by the horizon.
const PITCH_TOLERANCE: f64 = 1e-7;
/// Bisections of the time in view, which leave about a double's precision.
const PITCH_BISECTIONS: u32 = 50;

/// A rigid satellite in its orbit, with its yaw law.
#[derive(Debug)]
pub struct Spacecraft {
    pub geometry: Geometry,
    pub bus: Bus,
    yaw_steering: bool,
}

impl Spacecraft {
    pub fn new(scenario: &Scenario) -> Self {
        Self { geometry: Geometry::new(scenario), bus: scenario.bus(), yaw_steering: scenario.yaw_steering }
    }

    /// Returns the satellite and the Earth `t` seconds after the satellite is over the origin of the [`Ground`]
    /// coordinates.
    pub fn scene(&self, t: f64) -> Scene {
        let satellite = self.geometry.satellite(t);
        Scene { t, satellite, earth_rate: self.geometry.pole * self.geometry.earth_rate, ground_centre: Vec3::zeros() }
    }

    /// Points the boresight at a moving aim point at time `t`, s, with the TDI axis along `heading`.
    ///
    /// With yaw steering the heading is taken on the rotating Earth, so the image moves exactly along the TDI axis at
    /// the detector's centre. Without yaw steering, the heading is taken in the orbit frame.
    pub fn point(&self, t: f64, aim_point: Jet<Ground>, heading: Ground) -> Pointing {
        let scene = self.scene(t);
        let target = self.geometry.surface_point(t, aim_point, heading);

        let scan_direction = if self.yaw_steering {
            target.heading
        } else {
            // The orbit normal, y, is to the left of the track.
            let along_track = scene.satellite.map(|position| Vec3::y().cross(&position));
            along_track.normalize().map(|axis| axis * heading.x) + Jet::constant(-heading.y).along(Vec3::y())
        };

        Pointing::tracking(&self.bus, scene, target.position, scan_direction)
    }

    /// The time, s, at which a point on the ground is seen at a pitch, rad, if it ever is.
    pub fn time_at_pitch(&self, point: Ground, pitch: f64) -> Option<f64> {
        let pitch_at = |t: f64| self.point(t, Jet::constant(point), Ground::x()).euler_angles().pitch;

        let abeam = point.x / self.geometry.ground_speed;
        let to_horizon = self.geometry.ground_range(FRAC_PI_2) / self.geometry.ground_speed;
        let t = bisect(abeam - to_horizon, abeam + to_horizon, PITCH_BISECTIONS, |t| pitch_at(t) > pitch);

        ((pitch_at(t) - pitch).abs() < PITCH_TOLERANCE).then_some(t)
    }
}

//! One satellite as one place on the ground sees it. Times are in seconds from the scenario's start.

use super::{path::Path, windows::Window};
use crate::{
    astro::{
        Vec3,
        earth::{LookAngles, Topocentric},
    },
    model::station::GroundPoint,
};

/// A satellite and a place.
pub struct Sight<'a> {
    pub path: &'a Path,
    pub ground_point: &'a GroundPoint,
    /// The place's Earth-fixed position, m.
    origin: Vec3,
    axes: Topocentric,
}

impl<'a> Sight<'a> {
    pub fn new(path: &'a Path, ground_point: &'a GroundPoint) -> Self {
        let axes = ground_point.place.axes();
        Self { path, ground_point, origin: ground_point.place.position() + axes.up * ground_point.height_m, axes }
    }

    /// The satellite's Earth-fixed position, m.
    pub fn position(&self, t: f64) -> Vec3 {
        let pose = self.path.pose(t);
        pose.zenith * pose.radius
    }

    /// The satellite's place east, north and up of the spot, m.
    pub fn line_of_sight(&self, t: f64) -> Vec3 {
        self.axes.components(self.position(t) - self.origin)
    }

    pub fn look(&self, t: f64) -> LookAngles {
        LookAngles::of(self.line_of_sight(t))
    }

    /// The parts of a window in which the satellite is above the spot's horizon profile.
    pub fn clear_parts(&self, window: Window) -> Vec<Window> {
        match &self.ground_point.horizon {
            Some(horizon) => horizon.clear_parts(window, self.path.max_speed(), |t| self.line_of_sight(t)),
            None => vec![window],
        }
    }
}

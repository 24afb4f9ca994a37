//! The geometry of one satellite as seen from one ground point. Times are in seconds from the scenario's start.

use super::{path::Path, windows::Window};
use crate::{
    astro::{
        Vec3,
        earth::{LookAngles, Topocentric},
    },
    model::station::GroundPoint,
};

/// A satellite's trajectory, and the ground point from which it is observed.
pub struct Sight<'a> {
    pub path: &'a Path,
    pub ground_point: &'a GroundPoint,
    /// The ground point's Earth-fixed position, m.
    origin: Vec3,
    axes: Topocentric,
}

impl<'a> Sight<'a> {
    pub fn new(path: &'a Path, ground_point: &'a GroundPoint) -> Self {
        let axes = ground_point.place.axes();
        Self { path, ground_point, origin: ground_point.place.position() + axes.up * ground_point.height_m, axes }
    }

    /// Returns the satellite's Earth-fixed position, m.
    pub fn position(&self, t: f64) -> Vec3 {
        let pose = self.path.pose(t);
        pose.zenith * pose.radius
    }

    /// Returns the vector from the ground point to the satellite, in east, north and up components, m.
    pub fn line_of_sight(&self, t: f64) -> Vec3 {
        self.axes.components(self.position(t) - self.origin)
    }

    pub fn look(&self, t: f64) -> LookAngles {
        LookAngles::of(self.line_of_sight(t))
    }

    /// Returns the parts of a window in which the satellite is above the ground point's horizon profile.
    pub fn clear_parts(&self, window: Window) -> Vec<Window> {
        match &self.ground_point.horizon {
            Some(horizon) => horizon.clear_parts(window, self.path.max_speed(), |t| self.line_of_sight(t)),
            None => vec![window],
        }
    }
}

//! The focal plane's outline on the ground (the paper's Fig. 8).

use super::{
    attitude::{Pointing, World},
    image::Camera,
    pattern::Ground,
};
use crate::astro::Vec3;

/// Places are measured from the aim point, m.
pub struct Footprint {
    /// The corners of a square as wide as the detector is long. The detector itself is too thin to show its shape.
    pub field: Vec<Ground>,
    /// The middles of the detector's left and right ends.
    pub ends: [Ground; 2],
    /// The depth of all the TDI stages at each of those ends.
    pub depths: [f64; 2],
    pub swath: f64,
}

impl Footprint {
    /// `None` if any of it looks past the Earth.
    pub fn new(camera: &Camera, world: &World, at: &Pointing) -> Option<Self> {
        // The arguments are tangents from the boresight: along the TDI axis, and along the detector.
        let hit =
            |along: f64, across: f64| World::hit(at.satellite.0, (at.axes * Vec3::new(along, across, 1.0)).normalize());
        let place = |along, across| Some(world.ground_under(hit(along, across)?, at.t) - at.ground.0);
        let half = camera.half_field();
        let half_depth = half * f64::from(camera.stages) / f64::from(camera.pixels);
        let depth = |across| Some((hit(half_depth, across)? - hit(-half_depth, across)?).norm());

        let corners = [[half, -half], [half, half], [-half, half], [-half, -half]];
        Some(Self {
            field: corners.into_iter().map(|[along, across]| place(along, across)).collect::<Option<_>>()?,
            ends: [place(0.0, -half)?, place(0.0, half)?],
            depths: [depth(-half)?, depth(half)?],
            swath: (hit(0.0, half)? - hit(0.0, -half)?).norm(),
        })
    }
}

//! The focal plane's outline on the ground (the paper's Fig. 8).

use super::{
    geometry::{Geometry, Ground},
    pointing::Pointing,
};
use crate::model::camera::Camera;

/// The focal plane's outline on the ground. Its points are in [`Ground`] coordinates, relative to the aim point, m.
pub struct Footprint {
    /// The corners of a square field as wide as the detector is long. The detector itself is too thin to show
    /// its shape.
    pub field: Vec<Ground>,
    pub left: DetectorEnd,
    pub right: DetectorEnd,
    /// The chord from one end of the detector to the other, on the ground, m.
    pub swath: f64,
}

/// One end of the detector, on the ground.
pub struct DetectorEnd {
    pub centre: Ground,
    /// The length on the ground that all the TDI stages cover at this end, m.
    pub depth: f64,
}

impl Footprint {
    /// Returns `None` if any part of the field looks past the Earth.
    pub fn new(camera: &Camera, geometry: &Geometry, pointing: &Pointing) -> Option<Self> {
        // Tangents of field angles.
        let half = camera.half_field();
        let half_depth = half * f64::from(camera.stages) / f64::from(camera.pixels);

        let project = |along_scan: f64, cross_scan: f64| {
            let seen = pointing.ground_seen(along_scan, cross_scan)?;
            Some(geometry.ground_under(seen, pointing.t) - geometry.ground_under(pointing.target, pointing.t))
        };
        let end = |cross_scan: f64| {
            let depth =
                pointing.ground_seen(half_depth, cross_scan)? - pointing.ground_seen(-half_depth, cross_scan)?;
            Some(DetectorEnd { centre: project(0.0, cross_scan)?, depth: depth.norm() })
        };

        Some(Self {
            field: vec![project(half, -half)?, project(half, half)?, project(-half, half)?, project(-half, -half)?],
            left: end(-half)?,
            right: end(half)?,
            swath: (pointing.ground_seen(0.0, half)? - pointing.ground_seen(0.0, -half)?).norm(),
        })
    }
}

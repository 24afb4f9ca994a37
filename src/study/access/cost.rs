//! Estimates how long one core takes for an access search, from how often a satellite comes near the ground points.
//!
//! Limits: the satellite is taken to pass over every longitude alike, which a synchronous one does not.

use std::f64::consts::PI;

use super::{
    path::Path,
    segment::{self, HALF_SEGMENT},
};
use crate::{
    astro::{Vec3, earth::POLAR_RADIUS},
    model::sensor::Sensor,
};

/// The costs, s, of following a satellite through a revolution far from the places, and through a segment near them.
const REVOLUTION_COST: f64 = 4e-7;
const SEGMENT_COST: f64 = 1.3e-6;
/// The costs, s, of screening a place in a segment, and of solving for its windows there.
const SCREENING_COST: f64 = 5e-9;
const SOLVING_COST: f64 = 8e-8;
/// A segment with any place to solve fills this many lanes.
const LANES: f64 = 4.0;
/// An orbit is sampled at this many times, and a batch at this many places.
const SAMPLES: usize = 12;

/// One revolution of a satellite, with the reach of its sensor.
pub struct OrbitSample {
    /// The sine of the satellite's latitude, and the number of segments per second, at equal steps of time.
    samples: [[f64; 2]; SAMPLES],
    /// The greatest Earth central angle from the subsatellite point at which a ground point is searched, rad.
    pub reach: f64,
    period: f64,
}

impl OrbitSample {
    pub fn new(path: &Path, sensor: &Sensor) -> Self {
        let [_, max_radius] = path.radii;
        let sample = |index: usize| {
            let t = path.period * index as f64 / SAMPLES as f64;
            [path.pose(t).zenith.z, 1.0 / segment::duration(path, t)]
        };
        Self {
            samples: std::array::from_fn(sample),
            reach: sensor.reach_over(max_radius, POLAR_RADIUS),
            period: path.period,
        }
    }

    /// Returns the number of segments per second whose middle lies within `angle`, rad, of the ground point whose
    /// vertical is `up`.
    fn segment_rate(&self, up: Vec3, angle: f64) -> f64 {
        let cosine = angle.min(PI).cos();
        let mut sum = 0.0;
        for [sin_lat, rate] in self.samples {
            // The spherical law of cosines gives the greatest difference in longitude.
            let cosines = ((1.0 - sin_lat * sin_lat) * (1.0 - up.z * up.z)).max(f64::EPSILON).sqrt();
            sum += rate * ((cosine - sin_lat * up.z) / cosines).clamp(-1.0, 1.0).acos() / PI;
        }
        sum / SAMPLES as f64
    }

    /// Returns the computing time, s, per second of the analysis interval for a search over a batch of ground points,
    /// which are given by their verticals.
    pub fn cost_rate(&self, batch: &[Vec3]) -> f64 {
        let centre = batch.iter().sum::<Vec3>().try_normalize(f64::EPSILON).unwrap_or_else(Vec3::z);
        let radius = batch.iter().map(|up| up.angle(&centre)).fold(0.0, f64::max);
        let segments = self.segment_rate(centre, radius + self.reach + HALF_SEGMENT);

        // A place is solved only if it lies in a band along the segment, which is this share of the cap about it.
        let cap = self.reach + HALF_SEGMENT;
        let band_share = (4.0 / PI * self.reach / cap).min(1.0);
        let sampled = batch.iter().step_by(batch.len().div_ceil(SAMPLES));
        let places = batch.len() as f64;
        let solved = band_share * places * sampled.clone().map(|&up| self.segment_rate(up, cap)).sum::<f64>()
            / sampled.len() as f64;
        let lanes = solved + (LANES - 1.0) * solved.min(0.5 * segments);

        REVOLUTION_COST / self.period + segments * (SEGMENT_COST + SCREENING_COST * places) + lanes * SOLVING_COST
    }
}

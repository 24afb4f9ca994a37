//! The eclipse of one revolution of a mean orbit.

use std::f64::consts::{PI, TAU};

use super::orbit::AveragedOrbit;
use crate::{
    astro::{
        Vec3,
        earth::{MU, RADIUS},
        elements::orientation,
    },
    numeric::{bisect, golden_section},
};

/// The Sun's angular radius at 1 au, rad.
const SUN_RADIUS: f64 = 4.65e-3;
/// The number of anomalies at which the shadow is looked for, and the number of iterations that then find its
/// middle and its edges.
const SAMPLES: u32 = 24;
const REFINEMENTS: u32 = 20;

impl AveragedOrbit {
    /// Returns the time, s, that one revolution spends in the Earth's shadow, penumbra included. `to_sun` is the unit
    /// vector to the Sun.
    pub fn eclipse(&self, to_sun: Vec3) -> f64 {
        let a = self.semi_major_axis;
        let e = self.eccentricity.norm();
        let major = orientation(&self.normal, &self.eccentricity).perigee;
        let minor = self.normal.cross(&major) * (1.0 - e * e).sqrt();

        // The angle between the Earth's limb and the Sun's, at an eccentric anomaly.
        let clearance = |anomaly: f64| {
            let position = (major * (anomaly.cos() - e) + minor * anomaly.sin()) * a;
            position.angle(&-to_sun) - (RADIUS / position.norm()).min(1.0).asin() - SUN_RADIUS
        };

        let spacing = TAU / f64::from(SAMPLES);
        let samples = (0..SAMPLES).map(|index| f64::from(index) * spacing).map(|anomaly| (anomaly, clearance(anomaly)));
        let nearest = samples.min_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(0.0, |(anomaly, _)| anomaly);
        let deepest = golden_section(nearest - spacing, nearest + spacing, REFINEMENTS, clearance);
        if clearance(deepest) >= 0.0 {
            return 0.0;
        }

        let [entry, exit] = [-PI, PI].map(|way| {
            let anomaly = bisect(deepest, deepest + way, REFINEMENTS, |anomaly| clearance(anomaly) < 0.0);
            anomaly - e * anomaly.sin()
        });
        (exit - entry) * (a.powi(3) / MU).sqrt()
    }
}

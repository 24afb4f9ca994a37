//! How the image moves over a TDI detector, and the sharpness that this leaves.
//!
//! Limits: only the blur of TDI's mismatch is counted; not that of the optics, the pixels or jitter.

use std::f64::consts::PI;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    attitude::{Pointing, World},
    jet::Jet,
    manoeuvre::Manoeuvre,
    pattern::Ground,
};
use crate::{
    astro::Vec3,
    format::error::{Checked, Key},
    numeric::boundary,
};

/// The highest frequency that pixels can hold, in cycles a pixel.
pub const NYQUIST: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Camera {
    pub pixel_um: f64,
    pub focal_length_m: f64,
    /// Along the detector.
    pub pixels: u32,
    pub stages: u32,
    #[serde(default)]
    pub line_rate: LineRate,
    /// The least MTF at Nyquist that each of the two errors may leave.
    pub min_mtf: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum LineRate {
    /// It follows the image's speed at the detector's centre.
    #[default]
    Tracking,
    /// It is held, over each strip, at the speed of that strip's middle.
    Fixed,
}

/// The image's motion at one place on the detector.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slip {
    /// The tangent of its angle from the TDI axis.
    pub direction: f64,
    /// Its speed along that axis over the line rate, less 1.
    pub speed: f64,
}

/// The camera's view at one moment.
#[derive(Clone, Copy, Debug)]
pub struct Exposure {
    pub t: f64,
    /// Along the scan and across it, at the centre.
    pub gsd: [f64; 2],
    pub line_rate: f64,
    /// At the left edge, the centre and the right edge.
    pub slips: [Slip; 3],
}

/// The transfer of `stages` exposures that each slip by `error` of a pixel (eqs. 3 and 5). Where it
/// is negative, light and dark have changed places.
pub fn transfer(frequency: f64, stages: f64, error: f64) -> f64 {
    let x = PI * frequency * stages * error;
    if x == 0.0 { 1.0 } else { x.sin() / x }
}

/// The MTF at Nyquist. Contrast past the first zero is false, and counts as none.
pub fn mtf(stages: f64, error: f64) -> f64 {
    if NYQUIST * stages * error.abs() < 1.0 { transfer(NYQUIST, stages, error) } else { 0.0 }
}

/// The most pixels of slip over all the stages that leave this MTF.
pub fn allowed_slip(least_mtf: f64) -> f64 {
    boundary(0.0, 1.0 / NYQUIST, 50, |slip| mtf(1.0, slip) >= least_mtf)
}

impl Slip {
    pub fn worst(self) -> f64 {
        self.direction.abs().max(self.speed.abs())
    }
}

impl Camera {
    pub fn check(&self, key: &Key) -> Checked {
        key.at("pixel_um").between(self.pixel_um, 0.5, 200.0)?;
        key.at("focal_length_m").between(self.focal_length_m, 0.01, 100.0)?;
        key.at("pixels").between(self.pixels, 1.0, 1e6)?;
        key.at("pixels").require(
            self.half_field() <= 0.3,
            self.pixels.into(),
            "few enough for a field of view under 33°",
        )?;
        key.at("stages").between(self.stages, 1.0, 1024.0)?;
        key.at("min_mtf").between(self.min_mtf.unwrap_or(0.5), 0.01, 0.999)
    }

    /// The angle that a pixel spans.
    fn pixel(&self) -> f64 {
        1e-6 * self.pixel_um / self.focal_length_m
    }

    /// The tangent of the angle from the centre to an edge.
    pub fn half_field(&self) -> f64 {
        0.5 * f64::from(self.pixels) * self.pixel()
    }

    /// The pixels a second at which the ground's image moves, along the TDI direction and across
    /// it, at a place on the detector. `None` if that place sees the sky.
    fn image_speed(&self, world: &World, at: &Pointing, across: f64) -> Option<[f64; 2]> {
        let ground = World::hit(at.satellite.0, (at.axes * Vec3::new(0.0, across, 1.0)).normalize())?;
        let sight = at.axes.tr_mul(&(ground - at.satellite.0));
        let motion = at.axes.tr_mul(&(world.pole.cross(&ground) * world.spin - at.satellite.1)) - at.rate.cross(&sight);
        Some([0, 1].map(|axis| -(motion[axis] - sight[axis] * motion.z / sight.z) / sight.z / self.pixel()))
    }

    /// With no line rate given, it tracks.
    fn expose(&self, world: &World, at: &Pointing, line_rate: Option<f64>) -> Option<Exposure> {
        let [left, centre, right] = [-1.0, 0.0, 1.0].map(|side| self.image_speed(world, at, side * self.half_field()));
        let line_rate = line_rate.unwrap_or(centre?[0]);
        let slips = [left?, centre?, right?]
            .map(|[along, across]| Slip { direction: across / along, speed: along / line_rate - 1.0 });
        // Eq. 1, stretched by the slope of the ground along each axis.
        let (up, size) = (at.axes.tr_mul(&at.target), (at.target - at.satellite.0).norm() * self.pixel());
        Some(Exposure { t: at.t, gsd: [0, 1].map(|axis| size * (up[axis] / up.z).hypot(1.0)), line_rate, slips })
    }

    /// For each strip, the view at each sample; `None` if an edge of the detector ever sees the sky.
    pub fn exposures(&self, manoeuvre: &Manoeuvre) -> Option<Vec<Vec<Exposure>>> {
        let strip = |samples: &Vec<Pointing>| {
            let middle = self.expose(&manoeuvre.world, &samples[samples.len() / 2], None)?.line_rate;
            samples
                .iter()
                .map(|at| self.expose(&manoeuvre.world, at, (self.line_rate == LineRate::Fixed).then_some(middle)))
                .collect()
        };
        manoeuvre.strips().map(strip).collect()
    }

    /// The worst MTF over the detector, when the manoeuvre's scan is made at this roll and pitch
    /// with a line rate that tracks.
    pub fn mtf_at(&self, manoeuvre: &Manoeuvre, roll: f64, pitch: f64) -> Option<f64> {
        let (world, velocity) = (&manoeuvre.world, manoeuvre.pattern.velocity);
        let sight = Vec3::new(pitch.sin(), -roll.sin() * pitch.cos(), -roll.cos() * pitch.cos());
        let place = world.ground_under(World::hit(Vec3::z() * world.radius, sight)?, 0.0);
        let exposure = self.expose(world, &world.point(0.0, Jet(place, velocity, Ground::zeros()), velocity), None)?;
        Some(mtf(self.stages.into(), exposure.slips.map(Slip::worst).into_iter().fold(0.0, f64::max)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_mtf_is_the_contrast_of_a_direct_sum_of_shifted_samples() {
        for (frequency, error) in [(0.5, 0.01), (0.25, 0.03), (0.5, 0.05), (0.1, -0.002)] {
            let peak =
                (0..64).map(|stage| (2.0 * PI * frequency * error * (f64::from(stage) - 31.5)).cos()).sum::<f64>()
                    / 64.0;
            assert!((transfer(frequency, 64.0, error) - peak).abs() < 3e-4);
        }
        assert!((mtf(64.0, 0.01) - 0.840).abs() < 5e-4 && (allowed_slip(mtf(64.0, 0.01)) - 0.64).abs() < 1e-9);
    }
}

//! A push-broom camera with time delay and integration (TDI).

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    format::error::{Checked, Key},
    numeric::sinc,
};

/// The Nyquist frequency, cycles a pixel.
pub const NYQUIST: f64 = 0.5;
/// A camera's field of regard is analysed up to this incidence angle, beyond which the GSD grows without bound.
pub const MAX_INCIDENCE_DEG: f64 = 85.0;
/// The maximum number of TDI stages that a scenario may have, or that a report may recommend.
pub const MAX_STAGES: f64 = 1024.0;
/// The largest [`Camera::half_field`], which is a field of view of 33°.
const MAX_HALF_FIELD: f64 = 0.3;

/// The optics and the detector.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Camera {
    /// The pixel pitch.
    pub pixel_um: f64,
    pub focal_length_m: f64,
    /// The number of pixels along the detector line.
    pub pixels: u32,
    /// The number of TDI stages: the detector rows whose exposures are summed.
    pub stages: u32,
    #[serde(default)]
    pub line_rate: LineRate,
    /// The minimum MTF at Nyquist that the direction error and the speed error may each leave.
    pub min_mtf: Option<f64>,
}

/// The way of setting the line rate, at which charge steps from one TDI stage to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum LineRate {
    /// The line rate follows the image's speed at the detector's centre.
    #[default]
    Tracking,
    /// The line rate is constant over each strip, and matches the image's speed at that strip's midpoint.
    Fixed,
}

/// Returns the modulation transfer function (MTF), at a frequency in cycles a pixel, of an image that slips by `smear` pixels
/// during its exposure. Contrast past the first zero is spurious, and counts as none.
pub fn smear_mtf(frequency: f64, smear: f64) -> f64 {
    if (frequency * smear).abs() < 1.0 { sinc(frequency * smear) } else { 0.0 }
}

impl Camera {
    pub fn check(&self, key: &Key) -> Checked {
        key.at("pixel_um").between(self.pixel_um, 0.5, 200.0)?;
        key.at("focal_length_m").between(self.focal_length_m, 0.01, 100.0)?;
        key.at("pixels").between(self.pixels, 1.0, 1e6)?;
        key.at("pixels").require(
            self.half_field() <= MAX_HALF_FIELD,
            self.pixels.into(),
            "few enough for a field of view under 33°",
        )?;
        key.at("stages").between(self.stages, 1.0, MAX_STAGES)?;
        if let Some(min_mtf) = self.min_mtf {
            key.at("min_mtf").between(min_mtf, 0.01, 0.999)?;
        }
        Ok(())
    }

    /// The instantaneous field of view (IFOV): the angle that a pixel subtends, rad.
    pub fn ifov(&self) -> f64 {
        1e-6 * self.pixel_um / self.focal_length_m
    }

    /// The tangent of the field angle from the detector's centre to an edge.
    pub fn half_field(&self) -> f64 {
        0.5 * f64::from(self.pixels) * self.ifov()
    }
}

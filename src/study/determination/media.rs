//! Tropospheric and ionospheric delays.
//!
//! The troposphere has the dry mapping function of C. C. Chao, "The Tropospheric Calibration Model for Mariner Mars
//! 1971", JPL Technical Report 32-1587. The ionosphere is the first-order group delay through a thin shell.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    astro::earth,
    format::error::{Checked, Key},
};

/// The surface refractivity for each metre of zenith delay: 313·10⁻⁶ for 2.4 m.
const REFRACTIVITY_PER_METRE: f64 = 313e-6 / 2.4;
/// The height of the ionosphere's thin shell, m.
const SHELL_HEIGHT: f64 = 350e3;
/// Lower elevations, rad, are taken as this one: Chao's function has a pole a little further below the horizon.
const MIN_ELEVATION: f64 = -0.01;

/// The nominal propagation media. The sigmas of the troposphere and the ionosphere are fractions of their effects.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Media {
    /// The tropospheric delay at the zenith.
    pub zenith_delay_m: f64,
    /// The vertical total electron content (TEC).
    pub vertical_content_tecu: f64,
    /// The carrier frequency.
    pub frequency_mhz: f64,
}

/// The effects of the troposphere and the ionosphere on one measurement, in that measurement's unit.
#[derive(Clone, Copy, Default)]
pub(super) struct MediaEffects {
    pub troposphere: f64,
    pub ionosphere: f64,
}

impl Default for Media {
    fn default() -> Self {
        Self { zenith_delay_m: 2.4, vertical_content_tecu: 20.0, frequency_mhz: 2255.1 }
    }
}

impl Media {
    pub(super) fn check(&self, key: &Key) -> Checked {
        key.at("zenith_delay_m").between(self.zenith_delay_m, 0.0, 5.0)?;
        key.at("vertical_content_tecu").between(self.vertical_content_tecu, 0.0, 500.0)?;
        key.at("frequency_mhz").between(self.frequency_mhz, 50.0, 100_000.0)
    }

    /// The slant delays, m, at an elevation, rad.
    pub(super) fn delays(&self, elevation: f64) -> MediaEffects {
        let (sin, cos) = elevation.max(MIN_ELEVATION).sin_cos();
        let troposphere = self.zenith_delay_m / (sin + 0.001_43 * cos / (sin + 0.0445 * cos));

        // 40.3·TEC/f², in TECU and MHz, over the cosine of the zenith angle at the pierce point.
        let cos_zenith = (1.0 - (cos * earth::RADIUS / (earth::RADIUS + SHELL_HEIGHT)).powi(2)).sqrt();
        let ionosphere = 40.3e4 * self.vertical_content_tecu / self.frequency_mhz.powi(2) / cos_zenith;

        MediaEffects { troposphere, ionosphere }
    }

    /// Returns the effects on range rate, m/s, at an elevation, rad, and an elevation rate, rad/s. The ionosphere's
    /// effect has the opposite sign to the rate of its delay: range rate comes from the carrier phase, which the
    /// ionosphere advances.
    pub(super) fn delay_rates(&self, delays: MediaEffects, elevation: f64, elevation_rate: f64) -> MediaEffects {
        /// The step of the forward difference, s.
        const STEP: f64 = 1e-3;

        let later = self.delays(elevation + STEP * elevation_rate);
        MediaEffects {
            troposphere: (1.0 / STEP) * (later.troposphere - delays.troposphere),
            ionosphere: (1.0 / STEP) * (delays.ionosphere - later.ionosphere),
        }
    }
}

/// Returns the refraction, rad, that goes with these delays at an elevation, rad. Ionospheric refraction is neglected.
pub(super) fn refraction(delays: MediaEffects, elevation: f64) -> MediaEffects {
    MediaEffects { troposphere: REFRACTIVITY_PER_METRE * delays.troposphere * elevation.cos(), ionosphere: 0.0 }
}

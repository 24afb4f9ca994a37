//! Range rate from the two-way Doppler shift (the paper's eq. 10), and its error.
//!
//! A second-order loop, with the tone loop's damping, tracks the residual carrier. The shift is the
//! phase that it gains over a count, and is dated at the count's middle.
//!
//! Limits: thermal noise on the downlink only; no oscillator drift, and no change in the media.

use std::f64::consts::{SQRT_2, TAU};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    link::{Link, decibels},
    pass::Moment,
    scenario::check_bandwidth,
    tracking::{RangeError, Tracking},
};
use crate::{
    astro::LIGHT_SPEED,
    format::error::{Checked, Key},
};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct RangeRate {
    /// The time over which cycles are counted.
    pub count_s: f64,
    /// The carrier loop's noise bandwidth, which is one-sided in either convention.
    pub carrier_bandwidth_hz: f64,
}

/// The greatest of each over the pass.
#[derive(Debug, Serialize)]
pub struct RangeRateReport {
    /// By eq. 10, from the shift at the mask on approach.
    pub max_range_rate_m_s: f64,
    pub max_noise_m_s: f64,
    pub max_bias_m_s: f64,
    pub max_error_m_s: f64,
    pub min_loop_snr_db: f64,
    pub max_lag_deg: f64,
}

/// Eq. 10: the range rate that gives a two-way shift. `downlink` is the turn-around ratio times the uplink.
pub fn from_doppler(shift: f64, downlink: f64) -> f64 {
    shift * LIGHT_SPEED / (2.0 * downlink - shift)
}

/// The carrier's loop on one pass.
pub struct CarrierLoop<'a> {
    tracking: &'a Tracking,
    settings: RangeRate,
    downlink: f64,
    carrier_over_tone: f64,
}

impl RangeRate {
    pub fn check(self, key: &Key, link: Link) -> Checked {
        key.at("count_s").between(self.count_s, 0.01, 1000.0)?;
        check_bandwidth(&key.at("carrier_bandwidth_hz"), self.carrier_bandwidth_hz)?;
        match link.modulation() {
            Some(_) => Ok(()),
            None => Err(key.fault("needs link.modulation, which tells the carrier's strength from the tone's")),
        }
    }

    /// `downlink` is in hertz.
    pub fn on(self, tracking: &Tracking, link: Link, downlink: f64) -> Option<CarrierLoop<'_>> {
        let carrier_over_tone = link.modulation()?.carrier_over_tone();
        Some(CarrierLoop { tracking, settings: self, downlink, carrier_over_tone })
    }
}

impl CarrierLoop<'_> {
    /// Of two-way range.
    fn metres_per_radian(&self) -> f64 {
        LIGHT_SPEED / (2.0 * TAU * self.downlink)
    }

    fn natural_frequency(&self) -> f64 {
        self.tracking.natural_frequency(self.settings.carrier_bandwidth_hz / self.tracking.sidedness)
    }

    fn loop_snr(&self, moment: &Moment) -> f64 {
        self.carrier_over_tone * self.tracking.tone_to_noise(moment.range) / self.settings.carrier_bandwidth_hz
    }

    /// In m/s. The noise is that of two independent phases, a count apart. The bias has two parts of
    /// opposite sign: a mean over the count is jerk·T²/24 above the rate at its middle, and the loop's
    /// lag changes at jerk/ωn².
    pub fn error(&self, moment: &Moment) -> RangeError {
        let count = self.settings.count_s;
        let phase_noise = self.loop_snr(moment).recip().sqrt();
        let delay_squared = count * count / 24.0 - self.natural_frequency().powi(-2);
        RangeError {
            noise: SQRT_2 * phase_noise * self.metres_per_radian() / count,
            bias: (moment.jerk * delay_squared).abs(),
        }
    }

    /// `moments` run from culmination down to the mask.
    pub fn report(&self, moments: &[Moment]) -> RangeRateReport {
        let greatest = |value: &dyn Fn(&Moment) -> f64| moments.iter().map(value).fold(0.0, f64::max);
        let rise = self.tracking.pass.at(-self.tracking.pass.half_duration);
        let [shift, ..] = rise.doppler(self.downlink);
        let lag = greatest(&|moment| moment.acceleration.abs()) / self.natural_frequency().powi(2);
        RangeRateReport {
            max_range_rate_m_s: from_doppler(shift, self.downlink).abs(),
            max_noise_m_s: greatest(&|moment| self.error(moment).noise),
            max_bias_m_s: greatest(&|moment| self.error(moment).bias),
            max_error_m_s: greatest(&|moment| self.error(moment).total()),
            min_loop_snr_db: decibels(self.loop_snr(&rise)),
            max_lag_deg: (lag / self.metres_per_radian()).to_degrees(),
        }
    }
}

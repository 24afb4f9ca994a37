//! Range rate from the two-way Doppler shift (the paper's eq. 10), and its error, which is our own derivation.
//!
//! A second-order PLL, with the tone PLL's damping, tracks the residual carrier. The shift is the
//! phase that it gains over a count, and is time-tagged at the count's midpoint.
//!
//! Limits: thermal noise on the downlink only; no oscillator drift, and no change in the media.

use std::f64::consts::{SQRT_2, TAU};

use serde::Serialize;

use super::{
    model::Model,
    range_state::RangeState,
    scenario::{RangeRate, Scenario},
    tracking::{Tracking, TrackingError},
};
use crate::{astro::LIGHT_SPEED, model::link::decibels};

/// The extremes of the range rate and of its error over the analysed passes.
#[derive(Debug, Serialize)]
pub struct RangeRateReport {
    /// The maximum magnitude of the range rate, from the Doppler shift by eq. 10.
    pub max_range_rate_m_s: f64,
    pub max_noise_m_s: f64,
    pub max_bias_m_s: f64,
    pub max_error_m_s: f64,
    pub min_loop_snr_db: f64,
    /// The maximum lag of the carrier PLL, as the carrier's phase.
    pub max_lag_deg: f64,
}

/// Eq. 10: the range rate, m/s, that gives a two-way shift, Hz. `downlink` is the turn-around ratio times the
/// uplink's frequency, Hz.
pub fn from_doppler(shift: f64, downlink: f64) -> f64 {
    shift * LIGHT_SPEED / (2.0 * downlink - shift)
}

/// The PLL that tracks the carrier through one pass.
pub struct CarrierPll<'a> {
    tracking: &'a Tracking,
    settings: RangeRate,
    /// The downlink's frequency, Hz.
    downlink: f64,
    /// The ratio of the carrier's power to the tone's.
    carrier_over_tone: f64,
}

impl<'a> CarrierPll<'a> {
    /// Returns `None` unless the scenario asks for the range rate.
    pub fn new(scenario: &Scenario, tracking: &'a Tracking) -> Option<Self> {
        Some(Self {
            tracking,
            settings: scenario.range_rate?,
            downlink: scenario.carrier_hz(),
            carrier_over_tone: scenario.link.modulation()?.carrier_over_tone(),
        })
    }

    /// Returns the metres of range for each radian of the carrier's two-way phase.
    fn metres_per_radian(&self) -> f64 {
        LIGHT_SPEED / (2.0 * TAU * self.downlink)
    }

    fn natural_frequency(&self) -> f64 {
        let stated_bandwidth = self.settings.carrier_bandwidth_hz / self.tracking.one_sided_share;
        self.tracking.natural_frequency(stated_bandwidth)
    }

    fn loop_snr(&self, state: &RangeState) -> f64 {
        self.carrier_over_tone * self.tracking.tone_to_noise(state.relative_range())
            / self.settings.carrier_bandwidth_hz
    }

    /// Returns the range rate's error, m/s. The noise is that of two independent phases, one count time T apart. The
    /// bias has two parts of opposite sign: a mean over the count is jerk·T²/24 above the rate at its midpoint, and the
    /// PLL's lag changes at jerk/ωn².
    pub fn error(&self, state: &RangeState) -> TrackingError {
        let count_time = self.settings.count_s;
        let phase_noise = self.loop_snr(state).recip().sqrt();
        let bias_per_jerk = count_time * count_time / 24.0 - self.natural_frequency().powi(-2);

        TrackingError {
            noise: SQRT_2 * phase_noise * self.metres_per_radian() / count_time,
            bias: (state.jerk * bias_per_jerk).abs(),
        }
    }

    pub fn report(&self, model: &Model) -> RangeRateReport {
        let maximum = |value: &dyn Fn(&RangeState) -> f64| model.states().map(value).fold(0.0, f64::max);
        let max_lag = maximum(&|state| state.acceleration.abs()) / self.natural_frequency().powi(2);

        RangeRateReport {
            max_range_rate_m_s: maximum(&|state| from_doppler(state.doppler(self.downlink).shift, self.downlink).abs()),
            max_noise_m_s: maximum(&|state| self.error(state).noise),
            max_bias_m_s: maximum(&|state| self.error(state).bias),
            max_error_m_s: maximum(&|state| self.error(state).total()),
            min_loop_snr_db: -decibels(maximum(&|state| self.loop_snr(state).recip())),
            max_lag_deg: (max_lag / self.metres_per_radian()).to_degrees(),
        }
    }
}

//! The linear theory of a second-order loop that tracks the major tone through a pass.
//!
//! Limits: it holds while the phase error is small, and the acceleration changes slowly against
//! `1 / ωn`. The simulation shows what happens otherwise.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::{
    pass::{Moment, Pass},
    scenario::{Convention, Scenario},
};
use crate::{
    astro::{
        LIGHT_SPEED,
        earth::{MU, RADIUS},
    },
    numeric,
};

/// A loop must settle well inside a pass: this is its least ωn times half the pass's duration.
pub const LEAST_SETTLING: f64 = 10.0;

/// A pass, a link and a loop. Every bandwidth given to it is as the convention states it.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Tracking {
    pub pass: Pass,
    pub damping: f64,
    pub metres_per_radian: f64,
    /// The one-sided noise bandwidth of a stated hertz.
    pub sidedness: f64,
    /// The tone's S/N₀ times the square of the range.
    strength: f64,
}

/// The two parts of an error: of range in m, or of range rate in m/s.
#[derive(Clone, Copy, Debug, Default)]
pub struct RangeError {
    /// One sigma.
    pub noise: f64,
    /// The size of the lag.
    pub bias: f64,
}

impl RangeError {
    pub fn total(self) -> f64 {
        self.noise + self.bias
    }
}

impl Tracking {
    pub fn new(scenario: &Scenario) -> Self {
        let altitude = 1e3 * scenario.altitude_km;
        let speed = scenario.speed_km_s.map_or((MU / (RADIUS + altitude)).sqrt(), |speed| 1e3 * speed);
        let pass = Pass::new(
            altitude,
            speed,
            scenario.min_elevation_deg.to_radians(),
            scenario.max_elevation_deg.to_radians(),
        );
        let (sidedness, ways) = if scenario.convention == Convention::Paper { (0.5, 1.0) } else { (1.0, 2.0) };
        let farthest = pass.range(pass.half_duration);
        Self {
            pass,
            damping: scenario.damping,
            metres_per_radian: LIGHT_SPEED / (ways * TAU * scenario.major_tone_hz),
            sidedness,
            strength: scenario.link.tone_to_noise(farthest, 1e6 * scenario.carrier_mhz) * farthest * farthest,
        }
    }

    /// The tone's S/N₀, Hz.
    #[inline]
    pub fn tone_to_noise(&self, range: f64) -> f64 {
        self.strength / (range * range)
    }

    /// The tone's S/N₀ at the mask.
    pub fn weakest(&self) -> f64 {
        self.tone_to_noise(self.pass.range(self.pass.half_duration))
    }

    /// `ωn = 2·B_L / (ξ + 1/(4ξ))`.
    pub fn natural_frequency(&self, bandwidth: f64) -> f64 {
        2.0 * self.sidedness * bandwidth / (self.damping + 0.25 / self.damping)
    }

    /// The phase's standard deviation, `√(B_L / (S/N₀))` (eq. 25).
    pub fn phase_noise(&self, bandwidth: f64, tone_to_noise: f64) -> f64 {
        (self.sidedness * bandwidth / tone_to_noise).sqrt()
    }

    /// The steady lag in range under constant acceleration, `a / ωn²` (eqs. 28-29).
    pub fn lag(&self, bandwidth: f64, acceleration: f64) -> f64 {
        acceleration / self.natural_frequency(bandwidth).powi(2)
    }

    pub fn error(&self, bandwidth: f64, moment: &Moment) -> RangeError {
        let noise = self.metres_per_radian * self.phase_noise(bandwidth, self.tone_to_noise(moment.range));
        RangeError { noise, bias: self.lag(bandwidth, moment.acceleration).abs() }
    }

    /// Over some moments: the greatest of each part, the greatest total, and when that falls.
    pub fn worst(&self, bandwidth: f64, moments: &[Moment]) -> (RangeError, f64, Moment) {
        let (mut parts, mut total, mut when) = (RangeError::default(), 0.0, moments[0]);
        for moment in moments {
            let error = self.error(bandwidth, moment);
            parts = RangeError { noise: parts.noise.max(error.noise), bias: parts.bias.max(error.bias) };
            if error.total() > total {
                (total, when) = (error.total(), *moment);
            }
        }
        (parts, total, when)
    }

    /// The bandwidth of least error at one moment. The error is `n·√B + b/B²`, which is least at
    /// `B = (4b/n)^0.4`. At the horizon that tends to nothing, so a loop that can settle is the floor.
    pub fn best_at(&self, moment: &Moment) -> f64 {
        let RangeError { noise, bias } = self.error(1.0, moment);
        (4.0 * bias / noise)
            .powf(0.4)
            .max(LEAST_SETTLING / (self.natural_frequency(1.0) * self.pass.half_duration.max(10.0)))
    }

    /// The one bandwidth whose worst error is least. It lies among the best of the moments, and
    /// the worst error is convex in its logarithm.
    pub fn best_fixed(&self, moments: &[Moment]) -> f64 {
        let [low, high] = numeric::range(moments.iter().map(|moment| self.best_at(moment).ln()));
        let best = numeric::minimum(low, high, 50, |log| self.worst(log.exp(), moments).1).exp();
        // A smooth minimum is only defined to about the root of the rounding error.
        crate::format::number::rounded(best, 5)
    }
}

//! The linear theory of a second-order PLL that tracks the major tone through a pass (the paper's eqs. 25, 28
//! and 29).
//! The optimum bandwidths are our own derivation from it.
//!
//! Limits: it holds while the phase error is small, and the acceleration changes slowly against
//! `1 / ωn`. The simulation shows what happens otherwise.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::{
    pass::SampledPass,
    range_state::RangeState,
    scenario::{Convention, Scenario},
};
use crate::{astro::LIGHT_SPEED, format::number::rounded, model::link::decibels, numeric};

/// Below this loop SNR the variance is over 5 % above the linear theory's.
pub const MIN_LINEAR_SNR_DB: f64 = 10.0;
/// Above this lag, rad, the phase detector's sine falls over 4 % short of its angle.
pub const MAX_LINEAR_LAG: f64 = 0.5;
/// A PLL must settle well inside a pass: this is the minimum of ωn times half the pass's duration.
pub const MIN_SETTLING: f64 = 10.0;
/// A shorter half of a pass counts as this long, s, so that a grazing pass does not ask for an unbounded bandwidth.
const MIN_HALF_DURATION: f64 = 10.0;
/// Golden-section steps in the search for the optimum, which shrink its bracket about 10¹⁰ times.
const SEARCH_STEPS: u32 = 50;
/// The optimum's significant digits. A smooth minimum is only defined to about the root of the rounding error.
const OPTIMUM_DIGITS: usize = 5;

/// The linear theory of a PLL of any bandwidth, for one link over the analysed passes. Its methods take bandwidths in
/// Hz, one-sided or two-sided as the scenario's convention states them.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Tracking {
    /// The longest range of the analysed passes, m.
    pub max_range: f64,
    /// Half the duration of the longest analysed pass, s.
    pub half_duration: f64,
    /// The PLL's damping ratio, ξ.
    pub damping: f64,
    /// The metres of range for each radian of the major tone's phase.
    pub metres_per_radian: f64,
    /// The ratio of the one-sided noise bandwidth, B_L, to the bandwidth that the scenario states.
    pub one_sided_share: f64,
    /// The tone's S/N₀ at the link's range, Hz.
    link_tone_to_noise: f64,
    /// The greatest relative range of the analysed passes, where the tone is weakest.
    max_relative_range: f64,
}

/// The two parts of an error: of range in m, or of range rate in m/s.
#[derive(Clone, Copy, Debug, Default)]
pub struct TrackingError {
    /// The standard deviation of the thermal noise.
    pub noise: f64,
    /// The magnitude of the dynamic lag.
    pub bias: f64,
}

impl TrackingError {
    /// Returns the bias plus one standard deviation of noise.
    pub fn total(self) -> f64 {
        self.noise + self.bias
    }
}

/// The maxima of the range error over a pass, m. Each may fall at a different time.
#[derive(Clone, Copy, Debug)]
pub struct WorstError {
    pub noise: f64,
    pub bias: f64,
    pub total: f64,
    /// The elevation at which the total error peaks, rad.
    pub elevation: f64,
    /// The time at which the total error peaks, s.
    pub t: f64,
}

impl Tracking {
    /// Builds the theory for at least one pass. With a link budget, every pass must have the same link range.
    pub fn new(scenario: &Scenario, analysed: &[SampledPass]) -> Self {
        let one_sided_share = match scenario.convention {
            Convention::Standard => 1.0,
            Convention::Paper => 0.5,
        };
        // How often the signal is taken to cross the range (eqs. 18 and 17).
        let legs = match scenario.convention {
            Convention::Standard => 2.0,
            Convention::Paper => 1.0,
        };

        let extremes = analysed.iter().flat_map(|pass| &pass.extremes);
        let link_range = analysed[0].states[0].link_range;
        Self {
            max_range: analysed.iter().map(SampledPass::max_range).fold(0.0, f64::max),
            half_duration: 0.5 * analysed.iter().map(|sampled| sampled.pass.duration()).fold(0.0, f64::max),
            damping: scenario.damping,
            metres_per_radian: LIGHT_SPEED / (legs * TAU * scenario.major_tone_hz),
            one_sided_share,
            link_tone_to_noise: scenario.link.tone_to_noise(link_range, scenario.carrier_hz()),
            max_relative_range: extremes.map(RangeState::relative_range).fold(0.0, f64::max),
        }
    }

    /// The tone's S/N₀, Hz, at a [relative range](RangeState::relative_range).
    #[inline]
    pub fn tone_to_noise(&self, relative_range: f64) -> f64 {
        self.link_tone_to_noise / (relative_range * relative_range)
    }

    /// The tone's S/N₀ where it is weakest, Hz.
    pub fn min_tone_to_noise(&self) -> f64 {
        self.tone_to_noise(self.max_relative_range)
    }

    /// Returns the minimum loop SNR: the tone's weakest S/N₀ divided by the one-sided bandwidth.
    pub fn min_loop_snr_db(&self, bandwidth: f64) -> f64 {
        decibels(self.min_tone_to_noise() / (self.one_sided_share * bandwidth))
    }

    /// Whether the loop SNR and the lag stay where the linear theory holds.
    pub fn is_linear(&self, bandwidth: f64, worst: &WorstError) -> bool {
        self.min_loop_snr_db(bandwidth) >= MIN_LINEAR_SNR_DB && worst.bias <= MAX_LINEAR_LAG * self.metres_per_radian
    }

    /// Returns the PLL's natural frequency, `ωn = 2·B_L / (ξ + 1/(4ξ))`, rad/s.
    pub fn natural_frequency(&self, bandwidth: f64) -> f64 {
        2.0 * self.one_sided_share * bandwidth / (self.damping + 0.25 / self.damping)
    }

    /// The phase's standard deviation, `√(B_L / (S/N₀))`, rad (eq. 25).
    pub fn phase_noise(&self, bandwidth: f64, tone_to_noise: f64) -> f64 {
        (self.one_sided_share * bandwidth / tone_to_noise).sqrt()
    }

    /// The steady-state lag in range under constant acceleration, `a / ωn²`, m (eqs. 28-29).
    pub fn lag(&self, bandwidth: f64, acceleration: f64) -> f64 {
        acceleration / self.natural_frequency(bandwidth).powi(2)
    }

    /// The range error at one state, m.
    pub fn error(&self, bandwidth: f64, state: &RangeState) -> TrackingError {
        TrackingError {
            noise: self.metres_per_radian * self.phase_noise(bandwidth, self.tone_to_noise(state.relative_range())),
            bias: self.lag(bandwidth, state.acceleration).abs(),
        }
    }

    /// Returns the maximum errors over some states. There must be at least one state.
    pub fn worst(&self, bandwidth: f64, states: &[RangeState]) -> WorstError {
        let mut worst =
            WorstError { noise: 0.0, bias: 0.0, total: 0.0, elevation: states[0].elevation, t: states[0].t };

        for state in states {
            let error = self.error(bandwidth, state);
            worst.noise = worst.noise.max(error.noise);
            worst.bias = worst.bias.max(error.bias);
            if error.total() > worst.total {
                worst.total = error.total();
                worst.elevation = state.elevation;
                worst.t = state.t;
            }
        }
        worst
    }

    /// Returns the bandwidth of minimum error at one state. The error is `n·√B + b/B²`, whose minimum is at `B =
    /// (4b/n)^0.4`. That tends to zero at the horizon, so the result is never narrower than a PLL that can settle
    /// within the pass.
    pub fn optimum_at(&self, state: &RangeState) -> f64 {
        let at_one_hertz = self.error(1.0, state);
        let unconstrained = (4.0 * at_one_hertz.bias / at_one_hertz.noise).powf(0.4);

        let half_duration = self.half_duration.max(MIN_HALF_DURATION);
        let narrowest = MIN_SETTLING / (self.natural_frequency(1.0) * half_duration);

        unconstrained.max(narrowest)
    }

    /// The fixed bandwidth that minimises the worst error. It lies among the optima of the states, and
    /// the worst error is convex in its logarithm.
    pub fn fixed_optimum(&self, states: &[RangeState]) -> f64 {
        let [low, high] = numeric::range(states.iter().map(|state| self.optimum_at(state).ln()));
        let log_optimum = numeric::golden_section(low, high, SEARCH_STEPS, |log| self.worst(log.exp(), states).total);
        rounded(log_optimum.exp(), OPTIMUM_DIGITS)
    }
}

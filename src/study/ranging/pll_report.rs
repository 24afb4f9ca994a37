//! One PLL's errors over the analysed passes, and where they meet the requirement.

use serde::Serialize;

use super::{
    model::Model,
    pass::{Pass, SampledPass},
    range_state::RangeState,
    scenario::Scenario,
};
use crate::{model::link::Modulation, numeric::bisect};

/// Bisections for the time at which the error crosses the requirement. In the ideal pass they give 10⁻¹² of the time
/// between two samples. There are many real passes, in which some milliseconds are enough.
const IDEAL_BISECTIONS: u32 = 40;
const REAL_BISECTIONS: u32 = 12;

/// One bandwidth's errors over the analysed passes, as the major tone's phase and as range. Noise is one standard
/// deviation, and an error is noise plus bias.
#[derive(Debug, Serialize)]
pub struct PllReport {
    pub bandwidth_hz: f64,
    pub min_noise_deg: f64,
    pub max_noise_deg: f64,
    /// The minimum and the maximum noise with telemetry off (Fig. 12). Null if the modulation is not given.
    pub ranging_only_noise_deg: Option<[f64; 2]>,
    pub max_noise_m: f64,
    pub max_bias_deg: f64,
    pub max_bias_m: f64,
    pub max_error_deg: f64,
    pub max_error_m: f64,
    pub max_error_elevation_deg: f64,
    /// The error at the maximum elevation of the shown pass.
    pub culmination_error_deg: f64,
    pub culmination_error_m: f64,
    pub mean_error_m: f64,
    pub min_loop_snr_db: f64,
    /// Whether the loop SNR and the lag stay where the linear theory holds.
    pub linear: bool,
    pub requirement: Option<Compliance>,
}

/// The parts of the analysed passes in which the error is within the requirement.
#[derive(Debug, Serialize)]
pub struct Compliance {
    /// Whether the requirement is met throughout every analysed pass.
    pub met: bool,
    /// The number of passes throughout which the requirement is met.
    pub passes_met: usize,
    /// The share of the analysed passes' time in which the requirement is met, from 0 to 1.
    pub share_of_pass: f64,
    /// The intervals of elevation in which the requirement is met, rising and setting alike. Null for real passes.
    pub elevations_deg: Option<Vec<[f64; 2]>>,
}

/// The time between the first and the last state of some passes, s.
fn sampled_time(passes: &[SampledPass]) -> f64 {
    passes.iter().map(|pass| pass.states[pass.states.len() - 1].t - pass.states[0].t).sum()
}

/// The mean over the time in some passes, by the trapezoid rule.
pub fn time_mean(passes: &[SampledPass], value: impl Fn(&RangeState) -> f64) -> f64 {
    let mut area = 0.0;
    for pair in passes.iter().flat_map(|pass| pass.states.windows(2)) {
        area += 0.5 * (value(&pair[0]) + value(&pair[1])) * (pair[1].t - pair[0].t);
    }

    // A grazing pass may have no duration.
    let mean = area / sampled_time(passes);
    if mean.is_finite() { mean } else { value(&passes[0].states[0]) }
}

impl PllReport {
    pub fn new(scenario: &Scenario, model: &Model, bandwidth_hz: f64) -> Self {
        let tracking = &model.tracking;
        let error = |state: &RangeState| tracking.error(bandwidth_hz, state).total();
        let degrees = |metres: f64| (metres / tracking.metres_per_radian).to_degrees();

        let worst = tracking.worst(bandwidth_hz, &model.extremes);
        let closest = tracking.error(bandwidth_hz, &model.shown().pass.highest());

        let min_noise =
            model.states().map(|state| tracking.error(bandwidth_hz, state).noise).fold(f64::INFINITY, f64::min);
        let min_noise_deg = degrees(min_noise);
        let max_noise_deg = degrees(worst.noise);
        let suppression = scenario.link.modulation().map(Modulation::telemetry_suppression);

        Self {
            bandwidth_hz,
            min_noise_deg,
            max_noise_deg,
            ranging_only_noise_deg: suppression
                .map(|share| [min_noise_deg * share.sqrt(), max_noise_deg * share.sqrt()]),
            max_noise_m: worst.noise,
            max_bias_deg: degrees(worst.bias),
            max_bias_m: worst.bias,
            max_error_deg: degrees(worst.total),
            max_error_m: worst.total,
            max_error_elevation_deg: worst.elevation.to_degrees(),
            culmination_error_deg: degrees(closest.total()),
            culmination_error_m: closest.total(),
            mean_error_m: time_mean(model.analysed(), error),
            min_loop_snr_db: tracking.min_loop_snr_db(bandwidth_hz),
            linear: tracking.is_linear(bandwidth_hz, &worst),
            requirement: scenario
                .requirement_m
                .map(|limit| Compliance::new(model.analysed(), |state| error(state) <= limit)),
        }
    }
}

/// Returns the intervals of a pass in which `holds` is true, from the last to the first, each as `[end, start]`.
fn intervals_where(sampled: &SampledPass, holds: impl Fn(&RangeState) -> bool) -> Vec<[f64; 2]> {
    let SampledPass { pass, states, .. } = sampled;
    let bisections = if matches!(pass, Pass::Ideal(_)) { IDEAL_BISECTIONS } else { REAL_BISECTIONS };

    // The edges are the times at which the condition starts and stops holding, in turn.
    let mut edges = Vec::new();
    let mut later = &states[states.len() - 1];
    for state in states.iter().rev() {
        let is_holding = holds(state);
        if is_holding != (edges.len() % 2 == 1) {
            edges.push(bisect(state.t, later.t, bisections, |t| holds(&pass.at(t)) == is_holding));
        }
        later = state;
    }
    edges.push(states[0].t);

    let (intervals, _) = edges.as_chunks::<2>();
    intervals.to_vec()
}

impl Compliance {
    fn new(passes: &[SampledPass], holds: impl Fn(&RangeState) -> bool + Copy) -> Self {
        let passes_met = passes.iter().filter(|pass| pass.extremes.iter().all(holds)).count();
        let met = passes_met == passes.len();

        let intervals: Vec<[f64; 2]> = passes.iter().flat_map(|pass| intervals_where(pass, holds)).collect();
        let all_the_time = sampled_time(passes);
        let share = intervals.iter().fold(0.0, |sum, [late, early]| sum + (late - early) / all_the_time);
        let elevations_deg = match &passes[0].pass {
            Pass::Ideal(pass) => {
                Some(intervals.iter().map(|times| times.map(|t| pass.at(t).elevation.to_degrees())).collect())
            }
            Pass::Real(_) => None,
        };
        Self { met, passes_met, share_of_pass: if met { 1.0 } else { share }, elevations_deg }
    }
}

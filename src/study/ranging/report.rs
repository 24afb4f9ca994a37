//! The result of the ranging study.

use serde::Serialize;

use super::{
    ladder::LadderReport,
    link::{Modulation, decibels, from_decibels},
    pass::{Pass, RangeState},
    range_rate::{CarrierPll, RangeRateReport},
    scenario::Scenario,
    simulation::{Interval, Part},
    tracking::{MAX_LINEAR_LAG, MIN_LINEAR_SNR_DB, Tracking},
};
use crate::{astro::LIGHT_SPEED, numeric::boundary};

/// Bisections for the time at which the error crosses the requirement: to 10⁻¹² of the time between two samples.
const BISECTIONS: u32 = 40;

/// The range error of each PLL bandwidth over one pass. In its keys a "loop" is a PLL, and "culmination" is the
/// maximum elevation.
#[derive(Debug, Serialize)]
pub struct Report {
    pub pass: PassReport,
    pub link: LinkReport,
    /// One for each of the scenario's bandwidths.
    pub loops: Vec<PllReport>,
    /// The index of the PLL to use: the smallest worst error, among linear PLLs if there are any.
    pub best_loop: usize,
    /// The PLL of smallest worst error among all bandwidths.
    pub optimum: PllReport,
    pub schedule: Schedule,
    pub range_rate: Option<RangeRateReport>,
    pub ladder: Option<LadderReport>,
    pub simulation: Option<SimulationReport>,
}

/// The dynamics of the pass, as magnitudes. The horizon is 0°, whatever the mask; the maxima are above the mask.
#[derive(Debug, Serialize)]
pub struct PassReport {
    pub duration_s: f64,
    pub min_range_km: f64,
    pub max_range_km: f64,
    pub horizon_range_km: f64,
    pub horizon_range_rate_m_s: f64,
    pub horizon_doppler_hz: f64,
    pub max_range_rate_m_s: f64,
    pub max_acceleration_m_s2: f64,
    pub max_jerk_m_s3: f64,
    pub max_doppler_hz: f64,
    pub max_doppler_rate_hz_s: f64,
    pub max_doppler_acceleration_hz_s2: f64,
}

/// The tone's strength, and the uplink.
#[derive(Debug, Serialize)]
pub struct LinkReport {
    pub mask_sn0_db_hz: f64,
    pub culmination_sn0_db_hz: f64,
    /// Of range, for the major tone's phase.
    pub metres_per_degree: f64,
    /// What the tone gains when telemetry is off. Null if the modulation is not given.
    pub telemetry_loss_db: Option<f64>,
    /// With a turn-around ratio: the station's frequency, and the maximum shift at the satellite (eq. 5).
    pub uplink_mhz: Option<f64>,
    pub max_uplink_doppler_hz: Option<f64>,
}

/// One bandwidth's errors over the pass, as the major tone's phase and as range. Noise is one sigma, and an error
/// is noise plus bias.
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
    pub culmination_error_deg: f64,
    pub culmination_error_m: f64,
    pub mean_error_m: f64,
    pub min_loop_snr_db: f64,
    /// Whether the loop SNR and the lag stay where the linear theory holds.
    pub linear: bool,
    pub requirement: Option<Compliance>,
}

/// Where in the pass the error is within the requirement.
#[derive(Debug, Serialize)]
pub struct Compliance {
    /// Over the whole pass.
    pub met: bool,
    /// By time.
    pub share_of_pass: f64,
    /// The intervals of elevation over which it holds, rising and setting alike.
    pub elevations_deg: Vec<[f64; 2]>,
}

/// A PLL that takes the optimum bandwidth at each elevation. A gain is the share of the fixed optimum's
/// error that it saves.
#[derive(Debug, Serialize)]
pub struct Schedule {
    pub max_error_m: f64,
    pub mean_error_m: f64,
    pub max_error_gain: f64,
    pub mean_error_gain: f64,
    /// From the mask up.
    pub points: Vec<SchedulePoint>,
}

/// The optimum bandwidth at one elevation, and its error.
#[derive(Debug, Serialize)]
pub struct SchedulePoint {
    pub elevation_deg: f64,
    pub bandwidth_hz: f64,
    pub error_m: f64,
}

/// The simulated PLL beside the linear theory, as far as the simulation has run.
#[derive(Debug, Serialize)]
pub struct SimulationReport {
    pub bandwidth_hz: f64,
    pub cycle_slips: u32,
    /// Over the whole pass, the noise's variance over the linear theory's.
    pub variance_ratio: Option<f64>,
    pub max_lag_m: f64,
    pub theory_max_lag_m: f64,
    pub pass: Vec<Interval>,
    /// The noise of the same PLL on a steady tone.
    pub bench: Vec<BenchPoint>,
}

/// The phase noise at one S/N₀, one sigma.
#[derive(Debug, Serialize)]
pub struct BenchPoint {
    pub sn0_db_hz: f64,
    pub noise_deg: f64,
    pub theory_noise_deg: f64,
}

impl Report {
    pub(super) fn new(scenario: &Scenario, tracking: &Tracking, parts: impl Iterator<Item = Part>) -> Self {
        let states = tracking.pass.descent();
        let pass = PassReport::new(&tracking.pass, scenario.carrier_hz(), &states);
        let link = LinkReport::new(scenario, tracking, pass.max_range_rate_m_s);

        let pll_report = |bandwidth| PllReport::new(scenario, tracking, bandwidth, &states);
        let loops: Vec<PllReport> = scenario.bandwidths_hz.iter().copied().map(pll_report).collect();
        let optimum = pll_report(tracking.fixed_optimum(&states));

        Self {
            pass,
            link,
            best_loop: index_of_best(&loops),
            loops,
            schedule: Schedule::new(tracking, &states, &optimum),
            optimum,
            range_rate: CarrierPll::new(scenario, tracking).map(|carrier| carrier.report(&states)),
            ladder: scenario.ladder.as_ref().map(|ladder| LadderReport::new(ladder, scenario, tracking)),
            simulation: scenario
                .simulation
                .map(|run| SimulationReport::new(tracking, run.bandwidth_hz, &states, parts)),
        }
    }

    /// The one to use, of the scenario's PLLs.
    pub fn best_pll(&self) -> &PllReport {
        &self.loops[self.best_loop]
    }
}

fn index_of_best(plls: &[PllReport]) -> usize {
    let rank = |a: &PllReport, b: &PllReport| b.linear.cmp(&a.linear).then(a.max_error_m.total_cmp(&b.max_error_m));
    (0..plls.len()).min_by(|&a, &b| rank(&plls[a], &plls[b])).unwrap_or(0)
}

/// The mean over time, by the trapezoid rule. The states start at closest approach.
fn time_mean(states: &[RangeState], value: impl Fn(&RangeState) -> f64) -> f64 {
    let mut area = 0.0;
    for pair in states.windows(2) {
        area += 0.5 * (value(&pair[0]) + value(&pair[1])) * (pair[1].t - pair[0].t);
    }

    // A grazing pass may have no duration.
    let mean = area / states[states.len() - 1].t;
    if mean.is_finite() { mean } else { value(&states[0]) }
}

impl PassReport {
    fn new(pass: &Pass, carrier: f64, states: &[RangeState]) -> Self {
        // The rising half, on which the Doppler shift is slightly the larger.
        let rising: Vec<RangeState> = states.iter().map(|state| pass.at(-state.t)).collect();
        let maximum =
            |value: &dyn Fn(&RangeState) -> f64| rising.iter().map(|state| value(state).abs()).fold(0.0, f64::max);
        let horizon = pass.at(-pass.time_at(0.0));

        Self {
            duration_s: 2.0 * pass.half_duration,
            min_range_km: 1e-3 * pass.range(0.0),
            max_range_km: 1e-3 * maximum(&|state| state.range),
            horizon_range_km: 1e-3 * horizon.range,
            horizon_range_rate_m_s: horizon.rate.abs(),
            horizon_doppler_hz: horizon.doppler(carrier).shift.abs(),
            max_range_rate_m_s: maximum(&|state| state.rate),
            max_acceleration_m_s2: maximum(&|state| state.acceleration),
            max_jerk_m_s3: maximum(&|state| state.jerk),
            max_doppler_hz: maximum(&|state| state.doppler(carrier).shift),
            max_doppler_rate_hz_s: maximum(&|state| state.doppler(carrier).rate),
            max_doppler_acceleration_hz_s2: maximum(&|state| state.doppler(carrier).acceleration),
        }
    }
}

impl LinkReport {
    fn new(scenario: &Scenario, tracking: &Tracking, max_range_rate: f64) -> Self {
        let uplink_mhz = scenario.turnaround.map(|turnaround| scenario.carrier_mhz / turnaround.ratio());
        let suppression = scenario.link.modulation().map(Modulation::telemetry_suppression);

        Self {
            mask_sn0_db_hz: decibels(tracking.min_tone_to_noise()),
            culmination_sn0_db_hz: decibels(tracking.tone_to_noise(tracking.pass.range(0.0))),
            metres_per_degree: tracking.metres_per_radian.to_radians(),
            telemetry_loss_db: suppression.map(|share| decibels(share.recip())),
            uplink_mhz,
            max_uplink_doppler_hz: uplink_mhz.map(|mhz| 1e6 * mhz * max_range_rate / LIGHT_SPEED),
        }
    }
}

impl PllReport {
    /// `states` run from closest approach down to the mask.
    pub fn new(scenario: &Scenario, tracking: &Tracking, bandwidth_hz: f64, states: &[RangeState]) -> Self {
        let error = |state: &RangeState| tracking.error(bandwidth_hz, state).total();
        let degrees = |metres: f64| (metres / tracking.metres_per_radian).to_degrees();

        let worst = tracking.worst(bandwidth_hz, states);
        let closest = tracking.error(bandwidth_hz, &states[0]);
        let min_loop_snr_db = decibels(tracking.min_tone_to_noise() / (tracking.one_sided_share * bandwidth_hz));

        let min_noise_deg = degrees(closest.noise);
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
            mean_error_m: time_mean(states, error),
            min_loop_snr_db,
            linear: min_loop_snr_db >= MIN_LINEAR_SNR_DB && worst.bias <= MAX_LINEAR_LAG * tracking.metres_per_radian,
            requirement: scenario
                .requirement_m
                .map(|limit| Compliance::new(&tracking.pass, states, |state| error(state) <= limit)),
        }
    }
}

impl Compliance {
    fn new(pass: &Pass, states: &[RangeState], holds: impl Fn(&RangeState) -> bool) -> Self {
        let closest = &states[0];
        let mask = &states[states.len() - 1];

        // From the mask up, the times at which the requirement starts and stops holding, in turn.
        let mut edges = Vec::new();
        if holds(mask) {
            edges.push(mask.t);
        }
        for pair in states.windows(2).rev() {
            let holds_above = holds(&pair[0]);
            if holds_above != holds(&pair[1]) {
                edges.push(boundary(pair[0].t, pair[1].t, BISECTIONS, |t| holds(&pass.at(t)) == holds_above));
            }
        }
        if holds(closest) {
            edges.push(0.0);
        }
        let (intervals, _) = edges.as_chunks::<2>();

        let met = states.iter().all(holds);
        let share = intervals.iter().fold(0.0, |sum, [late, early]| sum + (late - early) / mask.t);
        Self {
            met,
            share_of_pass: if met { 1.0 } else { share },
            elevations_deg: intervals.iter().map(|times| times.map(|t| pass.at(t).elevation.to_degrees())).collect(),
        }
    }
}

impl Schedule {
    fn new(tracking: &Tracking, states: &[RangeState], fixed: &PllReport) -> Self {
        let error = |state: &RangeState| tracking.error(tracking.optimum_at(state), state).total();
        let point = |state: &RangeState| SchedulePoint {
            elevation_deg: state.elevation.to_degrees(),
            bandwidth_hz: tracking.optimum_at(state),
            error_m: error(state),
        };

        let max_error_m = states.iter().map(error).fold(0.0, f64::max);
        let mean_error_m = time_mean(states, error);

        Self {
            max_error_m,
            mean_error_m,
            max_error_gain: 1.0 - max_error_m / fixed.max_error_m,
            mean_error_gain: 1.0 - mean_error_m / fixed.mean_error_m,
            points: states.iter().rev().map(point).collect(),
        }
    }
}

impl SimulationReport {
    fn new(tracking: &Tracking, bandwidth_hz: f64, states: &[RangeState], parts: impl Iterator<Item = Part>) -> Self {
        let mut pass = Vec::new();
        let mut bench = Vec::new();
        for part in parts {
            match part {
                Part::Pass(intervals) => pass.extend(intervals),
                Part::Bench { loop_snr_db, phase_noise } => bench.push(BenchPoint {
                    sn0_db_hz: loop_snr_db + decibels(tracking.one_sided_share * bandwidth_hz),
                    noise_deg: phase_noise.to_degrees(),
                    theory_noise_deg: from_decibels(-loop_snr_db).sqrt().to_degrees(),
                }),
            }
        }

        let mean_variance_ratio: f64 = pass.iter().map(|interval| interval.variance_ratio / pass.len() as f64).sum();
        Self {
            bandwidth_hz,
            cycle_slips: pass.iter().map(|interval| interval.cycle_slips).sum(),
            variance_ratio: (!pass.is_empty()).then_some(mean_variance_ratio),
            max_lag_m: pass.iter().map(|interval| interval.lag_m).fold(0.0, f64::max),
            theory_max_lag_m: tracking.worst(bandwidth_hz, states).bias,
            pass,
            bench,
        }
    }
}

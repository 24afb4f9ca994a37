//! The result of the ranging study.

use std::slice;

use serde::Serialize;

use super::{
    Ranging,
    ladder::LadderReport,
    model::Model,
    pass::{Pass, SampledPass},
    pll_report::{PllReport, time_mean},
    range_rate::{CarrierPll, RangeRateReport},
    range_state::RangeState,
    scenario::{Scenario, Simulation},
    simulation::{self, Interval, Part},
    tracking::Tracking,
};
use crate::{
    astro::LIGHT_SPEED,
    model::link::{Modulation, decibels, from_decibels},
    study::access::{self, schedule::Contacts},
};

/// The result of the ranging study. In its keys a "loop" is a PLL, and "culmination" is the maximum elevation.
#[derive(Debug, Serialize)]
pub struct Report {
    #[serde(flatten)]
    pub outcome: Outcome,
    /// The real passes, in order of rise. Null for the ideal pass.
    pub passes: Option<Vec<RealPassReport>>,
    pub contacts: Option<Contacts>,
}

/// The PLLs' figures, if there is a pass.
#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum Outcome {
    Analysed(Box<Analysis>),
    /// The scenario has no pass. The variant repeats the keys of an [`Analysis`], which are written as null or empty.
    NoPass {
        /// The reason why there is no pass.
        no_pass: String,
        pass: (),
        link: (),
        loops: [(); 0],
        best_loop: (),
        optimum: (),
        schedule: (),
    },
}

/// One real pass.
#[derive(Debug, Serialize)]
pub struct RealPassReport {
    #[serde(flatten)]
    pub outline: access::pass::Pass,
    /// The maximum magnitude of the range rate.
    pub max_range_rate_m_s: f64,
    /// The maximum magnitude of the range's acceleration.
    pub max_acceleration_m_s2: f64,
    /// The maximum range error in this pass, with the PLL of `best_loop`.
    pub max_error_m: f64,
    /// The fixed bandwidth that is best for this pass alone.
    pub optimum_bandwidth_hz: f64,
}

/// The range error of each PLL bandwidth over the analysed passes.
#[derive(Debug, Serialize)]
pub struct Analysis {
    /// The number, from 1, of the real pass that the bandwidth schedule and the simulation use. Passes are ranked by
    /// whether the best PLL misses the requirement, then by how many PLLs miss it, then by how near the PLLs come to
    /// their worst errors. Null for the ideal pass.
    pub shown_pass_number: Option<usize>,
    pub pass: PassReport,
    pub link: LinkReport,
    /// The errors of the PLL at each of the scenario's bandwidths.
    pub loops: Vec<PllReport>,
    /// The index of the PLL with the smallest worst error, among those that stay linear if there are any.
    pub best_loop: usize,
    /// The PLL whose bandwidth gives the smallest worst error, whether or not the scenario lists that bandwidth.
    pub optimum: PllReport,
    pub schedule: Schedule,
    pub range_rate: Option<RangeRateReport>,
    pub ladder: Option<LadderReport>,
    pub simulation: Option<SimulationReport>,
}

/// The dynamics of the analysed passes, as magnitudes, with the duration of the longest. The maxima are above the mask.
/// The horizon is 0°, whatever the mask, and only the ideal pass has figures there.
#[derive(Debug, Serialize)]
pub struct PassReport {
    pub duration_s: f64,
    pub min_range_km: f64,
    pub max_range_km: f64,
    pub horizon_range_km: Option<f64>,
    pub horizon_range_rate_m_s: Option<f64>,
    pub horizon_doppler_hz: Option<f64>,
    pub max_range_rate_m_s: f64,
    pub max_acceleration_m_s2: f64,
    pub max_jerk_m_s3: f64,
    /// The maximum two-way Doppler shift. `horizon_doppler_hz` and the shift's two derivatives are also two-way.
    pub max_doppler_hz: f64,
    /// The maximum one-way Doppler shift, which a receiver of telemetry or of a beacon must follow.
    pub max_downlink_doppler_hz: f64,
    pub max_doppler_rate_hz_s: f64,
    pub max_doppler_acceleration_hz_s2: f64,
}

/// The tone's strength, and the uplink's frequency and Doppler shift.
#[derive(Debug, Serialize)]
pub struct LinkReport {
    /// The tone's lowest S/N₀, at the longest range.
    pub mask_sn0_db_hz: f64,
    /// The tone's highest S/N₀, at the shortest range.
    pub culmination_sn0_db_hz: f64,
    /// The metres of range for each degree of the major tone's phase.
    pub metres_per_degree: f64,
    /// The power that the tone gains when telemetry is off. Null if the modulation is not given.
    pub telemetry_loss_db: Option<f64>,
    /// The station's transmit frequency. Null without a turn-around ratio.
    pub uplink_mhz: Option<f64>,
    /// The maximum Doppler shift at the satellite (eq. 5). Null without a turn-around ratio.
    pub max_uplink_doppler_hz: Option<f64>,
}

/// The bandwidth schedule: a PLL that takes the optimum bandwidth at each moment of the shown pass. Each gain is the
/// share of the error that the schedule saves, compared with the best fixed bandwidth.
#[derive(Debug, Serialize)]
pub struct Schedule {
    pub max_error_m: f64,
    pub mean_error_m: f64,
    pub max_error_gain: f64,
    pub mean_error_gain: f64,
    /// The schedule's samples: from the mask up in the ideal pass, and from rise to set in a real one.
    pub points: Vec<SchedulePoint>,
}

/// The optimum bandwidth at one moment, and its error.
#[derive(Debug, Serialize)]
pub struct SchedulePoint {
    /// The time: from closest approach in the ideal pass, and from the epoch in a real one.
    pub t_s: f64,
    pub elevation_deg: f64,
    pub bandwidth_hz: f64,
    pub error_m: f64,
}

/// The simulated PLL's results so far, compared with the linear theory.
#[derive(Debug, Serialize)]
pub struct SimulationReport {
    pub bandwidth_hz: f64,
    pub cycle_slips: u32,
    /// The ratio of the simulated noise variance to the linear theory's, averaged over the pass.
    pub variance_ratio: Option<f64>,
    pub max_lag_m: f64,
    pub theory_max_lag_m: f64,
    pub pass: Vec<Interval>,
    /// The noise of the same PLL on a steady tone.
    pub bench: Vec<BenchPoint>,
}

/// The standard deviation of the phase at one S/N₀.
#[derive(Debug, Serialize)]
pub struct BenchPoint {
    pub sn0_db_hz: f64,
    pub noise_deg: f64,
    pub theory_noise_deg: f64,
}

impl Report {
    pub(super) fn new(study: &Ranging, parts: impl Iterator<Item = Part>) -> Self {
        let contacts = study.geometry.as_ref().map(|geometry| geometry.schedule.contacts.clone());
        let Some(model) = &study.model else {
            let no_pass =
                contacts.iter().flat_map(|contacts| &contacts.stations).find_map(|station| station.no_pass.clone());
            let outcome = Outcome::NoPass {
                no_pass: no_pass.unwrap_or_default(),
                pass: (),
                link: (),
                loops: [],
                best_loop: (),
                optimum: (),
                schedule: (),
            };
            return Self { outcome, passes: Some(Vec::new()), contacts };
        };

        let bandwidth = study.scenario.bandwidths_hz[model.best_loop];
        Self {
            outcome: Outcome::Analysed(Box::new(Analysis::new(&study.scenario, model, parts))),
            passes: model.passes.iter().map(|pass| RealPassReport::new(&model.tracking, bandwidth, pass)).collect(),
            contacts,
        }
    }

    /// The PLLs' figures, if there is a pass.
    pub fn analysis(&self) -> Option<&Analysis> {
        match &self.outcome {
            Outcome::Analysed(analysis) => Some(analysis),
            Outcome::NoPass { .. } => None,
        }
    }

    /// Returns the maximum error of the best PLL over all passes, if there is a pass.
    pub fn range_error_m(&self) -> Option<f64> {
        Some(self.analysis()?.best_pll().max_error_m)
    }
}

/// The maximum magnitude of something over some states.
fn max_size<'a>(states: impl IntoIterator<Item = &'a RangeState>, value: impl Fn(&RangeState) -> f64) -> f64 {
    states.into_iter().map(|state| value(state).abs()).fold(0.0, f64::max)
}

impl RealPassReport {
    fn new(tracking: &Tracking, bandwidth: f64, sampled: &SampledPass) -> Option<Self> {
        let Pass::Real(pass) = &sampled.pass else { return None };
        Some(Self {
            outline: pass.outline,
            max_range_rate_m_s: max_size(&sampled.states, |state| state.rate),
            max_acceleration_m_s2: max_size(&sampled.states, |state| state.acceleration),
            max_error_m: tracking.worst(bandwidth, &sampled.extremes).total,
            optimum_bandwidth_hz: tracking.fixed_optimum(&sampled.extremes),
        })
    }
}

impl Analysis {
    fn new(scenario: &Scenario, model: &Model, parts: impl Iterator<Item = Part>) -> Self {
        let tracking = &model.tracking;
        let pass = PassReport::new(model, scenario.carrier_hz());
        let pll_report = |bandwidth| PllReport::new(scenario, model, bandwidth);
        let optimum = pll_report(tracking.fixed_optimum(&model.extremes));

        Self {
            shown_pass_number: scenario.orbit.as_ref().map(|_| model.focus + 1),
            link: LinkReport::new(scenario, model, &pass),
            pass,
            loops: scenario.bandwidths_hz.iter().copied().map(pll_report).collect(),
            best_loop: model.best_loop,
            schedule: Schedule::new(tracking, model.shown(), optimum.bandwidth_hz),
            optimum,
            range_rate: CarrierPll::new(scenario, tracking).map(|carrier| carrier.report(model)),
            ladder: scenario.ladder.as_ref().map(|ladder| LadderReport::new(ladder, scenario, tracking)),
            simulation: scenario.simulation.map(|run| SimulationReport::new(model, run, parts)),
        }
    }

    /// Returns the PLL of `best_loop`.
    pub fn best_pll(&self) -> &PllReport {
        &self.loops[self.best_loop]
    }
}

impl PassReport {
    fn new(model: &Model, carrier: f64) -> Self {
        let states: Vec<RangeState> = model.analysed().iter().flat_map(SampledPass::rise_to_set).collect();
        let horizon = match &model.shown().pass {
            Pass::Ideal(pass) => Some(pass.at(-pass.time_at(0.0))),
            Pass::Real(_) => None,
        };

        Self {
            duration_s: 2.0 * model.tracking.half_duration,
            min_range_km: 1e-3 * states.iter().map(|state| state.range).fold(f64::INFINITY, f64::min),
            max_range_km: 1e-3 * model.tracking.max_range,
            horizon_range_km: horizon.map(|state| 1e-3 * state.range),
            horizon_range_rate_m_s: horizon.map(|state| state.rate.abs()),
            horizon_doppler_hz: horizon.map(|state| state.doppler(carrier).shift.abs()),
            max_range_rate_m_s: max_size(&states, |state| state.rate),
            max_acceleration_m_s2: max_size(&states, |state| state.acceleration),
            max_jerk_m_s3: max_size(&states, |state| state.jerk),
            max_doppler_hz: max_size(&states, |state| state.doppler(carrier).shift),
            max_downlink_doppler_hz: max_size(&states, |state| state.downlink_doppler(carrier)),
            max_doppler_rate_hz_s: max_size(&states, |state| state.doppler(carrier).rate),
            max_doppler_acceleration_hz_s2: max_size(&states, |state| state.doppler(carrier).acceleration),
        }
    }
}

impl LinkReport {
    fn new(scenario: &Scenario, model: &Model, pass: &PassReport) -> Self {
        let tracking = &model.tracking;
        let nearest = model.states().map(RangeState::relative_range).fold(f64::INFINITY, f64::min);
        let uplink_mhz = scenario.turnaround.map(|turnaround| scenario.carrier_mhz / turnaround.ratio());
        let suppression = scenario.link.modulation().map(Modulation::telemetry_suppression);

        Self {
            mask_sn0_db_hz: decibels(tracking.min_tone_to_noise()),
            culmination_sn0_db_hz: decibels(tracking.tone_to_noise(nearest)),
            metres_per_degree: tracking.metres_per_radian.to_radians(),
            telemetry_loss_db: suppression.map(|share| decibels(share.recip())),
            uplink_mhz,
            max_uplink_doppler_hz: uplink_mhz.map(|mhz| 1e6 * mhz * pass.max_range_rate_m_s / LIGHT_SPEED),
        }
    }
}

impl Schedule {
    fn new(tracking: &Tracking, shown: &SampledPass, fixed_bandwidth: f64) -> Self {
        let error = |state: &RangeState| tracking.error(tracking.optimum_at(state), state).total();
        let fixed_error = |state: &RangeState| tracking.error(fixed_bandwidth, state).total();
        let point = |state: &RangeState| SchedulePoint {
            t_s: state.t,
            elevation_deg: state.elevation.to_degrees(),
            bandwidth_hz: tracking.optimum_at(state),
            error_m: error(state),
        };

        let mut points: Vec<SchedulePoint> = shown.states.iter().map(point).collect();
        if matches!(shown.pass, Pass::Ideal(_)) {
            points.reverse();
        }

        let max_error_m = max_size(&shown.states, error);
        let mean_error_m = time_mean(slice::from_ref(shown), error);
        Self {
            max_error_m,
            mean_error_m,
            max_error_gain: 1.0 - max_error_m / max_size(&shown.states, fixed_error),
            mean_error_gain: 1.0 - mean_error_m / time_mean(slice::from_ref(shown), fixed_error),
            points,
        }
    }
}

impl SimulationReport {
    fn new(model: &Model, settings: Simulation, parts: impl Iterator<Item = Part>) -> Self {
        let tracking = &model.tracking;
        let bandwidth_hz = settings.bandwidth_hz;
        let [from, to] = simulation::window(settings, model);
        let simulated = model.shown().states.iter().filter(|state| (from..=to).contains(&state.t));
        let ends = [from, to].map(|t| model.shown().pass.at(t));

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
            theory_max_lag_m: max_size(simulated.chain(&ends), |state| tracking.lag(bandwidth_hz, state.acceleration)),
            pass,
            bench,
        }
    }
}

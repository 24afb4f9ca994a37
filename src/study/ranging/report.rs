//! The result of the ranging study.

use serde::Serialize;

use super::{
    Ranging,
    ladder::LadderReport,
    link::{Modulation, decibels},
    pass::Moment,
    range_rate::RangeRateReport,
    simulation::{Part, Simulation, Stretch},
    tracking::Tracking,
};
use crate::{astro::LIGHT_SPEED, numeric};

/// Below this loop SNR, dB, the variance is over 5 % above the linear theory's.
pub const LEAST_LINEAR_SNR: f64 = 10.0;
/// Above this lag, rad, the detector's sine falls over 4 % short of its angle. At 1 rad lock is lost.
pub const MOST_LINEAR_LAG: f64 = 0.5;

#[derive(Debug, Serialize)]
pub struct Report {
    pub pass: PassReport,
    pub link: LinkReport,
    /// One for each of the scenario's bandwidths.
    pub loops: Vec<LoopReport>,
    /// The index of the loop to use: the least worst error, among linear loops if there are any.
    pub best_loop: usize,
    /// The loop of least worst error among all bandwidths.
    pub optimum: LoopReport,
    pub schedule: Schedule,
    pub range_rate: Option<RangeRateReport>,
    pub ladder: Option<LadderReport>,
    pub simulation: Option<SimulationReport>,
}

/// Sizes, without sign. The horizon is 0°, whatever the mask; the maxima are above the mask.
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

#[derive(Debug, Serialize)]
pub struct LinkReport {
    pub mask_sn0_db_hz: f64,
    pub culmination_sn0_db_hz: f64,
    pub metres_per_degree: f64,
    /// What the tone gains when telemetry is off. Null if the modulation is not given.
    pub telemetry_loss_db: Option<f64>,
    /// With a turn-around ratio: the station's frequency, and the greatest shift that the satellite hears (eq. 5).
    pub uplink_mhz: Option<f64>,
    pub max_uplink_doppler_hz: Option<f64>,
}

#[derive(Debug, Serialize)]
pub struct LoopReport {
    pub bandwidth_hz: f64,
    pub min_noise_deg: f64,
    pub max_noise_deg: f64,
    /// The least and the greatest noise with telemetry off (Fig. 12). Null if the modulation is not given.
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
    /// Whether the loop's SNR and lag stay where the linear theory holds.
    pub linear: bool,
    pub requirement: Option<Compliance>,
}

#[derive(Debug, Serialize)]
pub struct Compliance {
    pub met: bool,
    pub share_of_pass: f64,
    /// The stretches of elevation over which it holds, rising and setting alike.
    pub elevations_deg: Vec<[f64; 2]>,
}

/// A loop that takes the best bandwidth at each elevation. A gain is the share of the optimum's
/// error that it saves.
#[derive(Debug, Serialize)]
pub struct Schedule {
    pub max_error_m: f64,
    pub mean_error_m: f64,
    pub max_error_gain: f64,
    pub mean_error_gain: f64,
    pub points: Vec<Setting>,
}

#[derive(Debug, Serialize)]
pub struct Setting {
    pub elevation_deg: f64,
    pub bandwidth_hz: f64,
    pub error_m: f64,
}

#[derive(Debug, Serialize)]
pub struct SimulationReport {
    pub bandwidth_hz: f64,
    pub cycle_slips: u32,
    /// Over the whole pass, the noise's variance over the linear theory's.
    pub variance_ratio: Option<f64>,
    pub max_lag_m: f64,
    pub theory_max_lag_m: f64,
    pub pass: Vec<Stretch>,
    /// The noise of the same loop on a steady tone.
    pub bench: Vec<BenchPoint>,
}

#[derive(Debug, Serialize)]
pub struct BenchPoint {
    pub sn0_db_hz: f64,
    pub noise_deg: f64,
    pub theory_noise_deg: f64,
}

/// The mean over time, by the trapezoid rule.
fn mean(moments: &[Moment], value: impl Fn(&Moment) -> f64) -> f64 {
    let area: f64 =
        moments.windows(2).map(|pair| 0.5 * (value(&pair[0]) + value(&pair[1])) * (pair[1].t - pair[0].t)).sum();
    Some(area / moments[moments.len() - 1].t).filter(|mean| mean.is_finite()).unwrap_or_else(|| value(&moments[0]))
}

impl Report {
    pub(super) fn new(study: &Ranging, parts: impl Iterator<Item = Part>) -> Self {
        let (scenario, tracking) = (&study.scenario, &study.tracking);
        let moments = tracking.pass.descent();
        let report = |bandwidth| LoopReport::new(study, bandwidth, &moments);
        let loops: Vec<LoopReport> = scenario.bandwidths_hz.iter().copied().map(report).collect();
        let rank = |a: &usize, b: &usize| {
            loops[*b].linear.cmp(&loops[*a].linear).then(loops[*a].max_error_m.total_cmp(&loops[*b].max_error_m))
        };
        let optimum = report(tracking.best_fixed(&moments));
        let pass = PassReport::new(study, &moments);
        let uplink_mhz = scenario.turnaround.map(|turnaround| scenario.carrier_mhz / turnaround.ratio());
        Self {
            link: LinkReport {
                mask_sn0_db_hz: decibels(tracking.weakest()),
                culmination_sn0_db_hz: decibels(tracking.tone_to_noise(moments[0].range)),
                metres_per_degree: tracking.metres_per_radian.to_radians(),
                telemetry_loss_db: scenario.link.modulation().map(|each| decibels(each.left_by_telemetry().recip())),
                uplink_mhz,
                max_uplink_doppler_hz: uplink_mhz.map(|mhz| 1e6 * mhz * pass.max_range_rate_m_s / LIGHT_SPEED),
            },
            pass,
            range_rate: study.carrier_loop().map(|carrier| carrier.report(&moments)),
            best_loop: (0..loops.len()).min_by(rank).unwrap_or(0),
            loops,
            schedule: Schedule::new(tracking, &moments, &optimum),
            optimum,
            ladder: scenario.ladder.as_ref().map(|ladder| ladder.report(study)),
            simulation: scenario
                .simulation
                .map(|simulation| SimulationReport::new(simulation, tracking, &moments, parts)),
        }
    }
}

impl PassReport {
    fn new(study: &Ranging, moments: &[Moment]) -> Self {
        let (pass, carrier) = (study.tracking.pass, 1e6 * study.scenario.carrier_mhz);
        let largest = |value: &dyn Fn(Moment) -> f64| {
            moments.iter().map(|moment| value(pass.at(-moment.t)).abs()).fold(0.0, f64::max)
        };
        let horizon = pass.at(-pass.time_at(0.0));
        Self {
            duration_s: 2.0 * pass.half_duration,
            min_range_km: 1e-3 * moments[0].range,
            max_range_km: 1e-3 * largest(&|moment| moment.range),
            horizon_range_km: 1e-3 * horizon.range,
            horizon_range_rate_m_s: horizon.rate.abs(),
            horizon_doppler_hz: horizon.doppler(carrier)[0].abs(),
            max_range_rate_m_s: largest(&|moment| moment.rate),
            max_acceleration_m_s2: largest(&|moment| moment.acceleration),
            max_jerk_m_s3: largest(&|moment| moment.jerk),
            max_doppler_hz: largest(&|moment| moment.doppler(carrier)[0]),
            max_doppler_rate_hz_s: largest(&|moment| moment.doppler(carrier)[1]),
            max_doppler_acceleration_hz_s2: largest(&|moment| moment.doppler(carrier)[2]),
        }
    }
}

impl LoopReport {
    pub fn new(study: &Ranging, bandwidth_hz: f64, moments: &[Moment]) -> Self {
        let tracking = &study.tracking;
        let (parts, total, when) = tracking.worst(bandwidth_hz, moments);
        let error = |moment: &Moment| tracking.error(bandwidth_hz, moment).total();
        let degrees = |metres: f64| (metres / tracking.metres_per_radian).to_degrees();
        let min_loop_snr_db = decibels(tracking.weakest() / (tracking.sidedness * bandwidth_hz));
        let noises_deg = [tracking.error(bandwidth_hz, &moments[0]).noise, parts.noise].map(degrees);
        let without_telemetry =
            |modulation: Modulation| noises_deg.map(|noise| noise * modulation.left_by_telemetry().sqrt());
        Self {
            bandwidth_hz,
            min_noise_deg: noises_deg[0],
            max_noise_deg: noises_deg[1],
            ranging_only_noise_deg: study.scenario.link.modulation().map(without_telemetry),
            max_noise_m: parts.noise,
            max_bias_deg: degrees(parts.bias),
            max_bias_m: parts.bias,
            max_error_deg: degrees(total),
            max_error_m: total,
            max_error_elevation_deg: when.elevation.to_degrees(),
            culmination_error_deg: degrees(error(&moments[0])),
            culmination_error_m: error(&moments[0]),
            mean_error_m: mean(moments, error),
            min_loop_snr_db,
            linear: min_loop_snr_db >= LEAST_LINEAR_SNR && parts.bias <= MOST_LINEAR_LAG * tracking.metres_per_radian,
            requirement: study
                .scenario
                .requirement_m
                .map(|limit| Compliance::new(tracking, moments, |moment| error(moment) <= limit)),
        }
    }
}

impl Compliance {
    fn new(tracking: &Tracking, moments: &[Moment], holds: impl Fn(&Moment) -> bool) -> Self {
        let (pass, last) = (tracking.pass, moments[moments.len() - 1]);
        let mut edges = Vec::from_iter(holds(&last).then_some(last.t));
        for pair in moments.windows(2).rev().filter(|pair| holds(&pair[0]) != holds(&pair[1])) {
            edges.push(numeric::boundary(pair[0].t, pair[1].t, 40, |t| holds(&pass.at(t)) == holds(&pair[0])));
        }
        edges.extend(holds(&moments[0]).then_some(0.0));
        let (stretches, met) = (edges.as_chunks::<2>().0, moments.iter().all(holds));
        Self {
            met,
            share_of_pass: if met {
                1.0
            } else {
                stretches.iter().fold(0.0, |sum, [late, early]| sum + (late - early) / last.t)
            },
            elevations_deg: stretches.iter().map(|times| times.map(|t| pass.at(t).elevation.to_degrees())).collect(),
        }
    }
}

impl Schedule {
    fn new(tracking: &Tracking, moments: &[Moment], fixed: &LoopReport) -> Self {
        let error = |moment: &Moment| tracking.error(tracking.best_at(moment), moment).total();
        let (max_error_m, mean_error_m) = (moments.iter().map(error).fold(0.0, f64::max), mean(moments, error));
        let setting = |moment: &Moment| Setting {
            elevation_deg: moment.elevation.to_degrees(),
            bandwidth_hz: tracking.best_at(moment),
            error_m: error(moment),
        };
        Self {
            max_error_m,
            mean_error_m,
            max_error_gain: 1.0 - max_error_m / fixed.max_error_m,
            mean_error_gain: 1.0 - mean_error_m / fixed.mean_error_m,
            points: moments.iter().rev().map(setting).collect(),
        }
    }
}

impl SimulationReport {
    fn new(
        Simulation { bandwidth_hz, .. }: Simulation,
        tracking: &Tracking,
        moments: &[Moment],
        parts: impl Iterator<Item = Part>,
    ) -> Self {
        let (mut pass, mut bench) = (Vec::new(), Vec::new());
        for part in parts {
            match part {
                Part::Pass(stretches) => pass.extend(stretches),
                Part::Bench { loop_snr_db, phase_noise } => bench.push(BenchPoint {
                    sn0_db_hz: loop_snr_db + decibels(tracking.sidedness * bandwidth_hz),
                    noise_deg: phase_noise.to_degrees(),
                    theory_noise_deg: super::link::ratio(-loop_snr_db).sqrt().to_degrees(),
                }),
            }
        }
        Self {
            bandwidth_hz,
            cycle_slips: pass.iter().map(|stretch| stretch.cycle_slips).sum(),
            variance_ratio: pass.iter().map(|stretch| stretch.variance_ratio / pass.len() as f64).reduce(|a, b| a + b),
            max_lag_m: pass.iter().map(|stretch| stretch.lag_m).fold(0.0, f64::max),
            theory_max_lag_m: tracking.worst(bandwidth_hz, moments).0.bias,
            pass,
            bench,
        }
    }
}

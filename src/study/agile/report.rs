//! The result of the agile imaging study.

use serde::Serialize;

use super::{
    attitude::Pointing,
    camera::{Camera, MAX_STAGES},
    image::{self, Exposure, Mismatch},
    limits::Limits,
    manoeuvre::{Limit, Manoeuvre},
    mtf::{allowed_smear, mtf},
    scenario::{Mode, Scenario},
    sizing::Sizing,
};
use crate::numeric::range;

/// Whether the manoeuvre is feasible, what it demands, and the image that it gives.
#[derive(Debug, Serialize)]
pub struct Report {
    pub feasible: bool,
    /// The limit of which the most is used, or what makes the pattern impossible.
    pub binding: Limit,
    /// The share of that limit that is left; negative if it is exceeded.
    pub margin: Option<f64>,
    /// The peaks of the norms, which are the smallest wheel that would do. Null for an impossible pattern.
    pub peak_torque_nm: Option<f64>,
    pub peak_momentum_nms: Option<f64>,
    /// About the TDI axis, the axis along the detector, and the boresight.
    pub peak_axis_torques_nm: Option<[f64; 3]>,
    pub peak_rate_deg_s: Option<f64>,
    pub max_off_nadir_deg: Option<f64>,
    /// From the first strip's start to the last one's end.
    pub duration_s: Option<f64>,
    /// As given, or as they follow from each other. Null for an impossible pattern.
    pub first_pitch_deg: Option<f64>,
    pub last_pitch_deg: Option<f64>,
    pub scan_speed_km_s: Option<f64>,
    /// The slew time. Null for a single strip too.
    pub transfer_s: Option<f64>,
    /// Of a stereo pair.
    pub base_to_height: Option<f64>,
    pub sizing: Sizing,
    pub image: Option<ImageQuality>,
    pub limits: Option<Limits>,
    #[serde(skip)]
    pub manoeuvre: Manoeuvre,
}

/// The image over all strips. Every MTF is at Nyquist.
#[derive(Debug, Serialize)]
pub struct ImageQuality {
    /// The minimum and the maximum, along the scan or across it.
    pub gsd_m: [f64; 2],
    /// The minimum and the maximum.
    pub line_rate_hz: [f64; 2],
    pub centre: Sharpness,
    pub edges: Sharpness,
    /// The worst of all four MTFs.
    pub min_mtf: f64,
    /// √N for N stages, as for shot noise.
    pub snr_gain: f64,
    pub requirement: Option<Allowance>,
    /// For each strip.
    #[serde(skip)]
    pub exposures: Vec<Vec<Exposure>>,
    /// The maximum of each error anywhere on the detector.
    #[serde(skip)]
    pub worst: Mismatch,
}

/// The maximum errors at one part of the detector, and the MTF that each leaves.
#[derive(Debug, Serialize)]
pub struct Sharpness {
    pub direction_error_deg: f64,
    /// As a share of the line rate.
    pub speed_error: f64,
    pub direction_mtf: f64,
    pub speed_mtf: f64,
}

/// What the required MTF allows.
#[derive(Debug, Serialize)]
pub struct Allowance {
    pub met: bool,
    /// The maximum errors that meet it with these stages.
    pub max_direction_error_deg: f64,
    pub max_speed_error: f64,
    /// The most stages, up to 1,024, that meet it with these errors; and their gain.
    pub max_stages: u32,
    pub max_snr_gain: f64,
}

impl Report {
    pub(super) fn new(scenario: &Scenario, limits: Option<Limits>) -> Self {
        let manoeuvre = Manoeuvre::new(scenario);
        let pattern = &manoeuvre.pattern;
        let peaks = manoeuvre.peaks.ok();
        let is_possible = peaks.is_some();
        let is_stereo = matches!(scenario.mode, Mode::Stereo { .. });

        let usage = manoeuvre.binding(scenario);
        let binding = match usage {
            Some(usage) => usage.limit,
            None => manoeuvre.peaks.err().unwrap_or(Limit::Horizon),
        };

        let first = manoeuvre.all_samples().next().filter(|_| is_possible);
        let last = manoeuvre.all_samples().next_back().filter(|_| is_possible);

        let axis_torque = |axis: usize| peak(&manoeuvre, |pointing| pointing.torque[axis].abs());
        let rate_deg_s = |pointing: &Pointing| pointing.body_rate.norm().to_degrees();
        let pitch_deg = |pointing: &Pointing| pointing.euler_angles().pitch.to_degrees();

        Self {
            feasible: manoeuvre.is_feasible(scenario),
            binding,
            margin: usage.map(|usage| 1.0 - usage.share),
            peak_torque_nm: peaks.map(|peaks| peaks.torque),
            peak_momentum_nms: peaks.map(|peaks| peaks.momentum),
            peak_axis_torques_nm: is_possible.then(|| [0, 1, 2].map(axis_torque)),
            peak_rate_deg_s: is_possible.then(|| peak(&manoeuvre, rate_deg_s)),
            max_off_nadir_deg: peaks.map(|peaks| peaks.off_nadir_deg),
            duration_s: pattern.interval().map(|[start, end]| end - start),
            first_pitch_deg: first.map(pitch_deg),
            last_pitch_deg: last.map(pitch_deg),
            scan_speed_km_s: is_possible.then(|| 1e-3 * pattern.scan_velocity.norm()),
            transfer_s: (is_possible && pattern.centres.len() > 1).then_some(pattern.slew_time),
            base_to_height: (is_possible && is_stereo).then(|| stereo_base(&manoeuvre) / (1e3 * scenario.altitude_km)),
            sizing: Sizing::new(scenario, pattern),
            image: scenario.camera.filter(|_| is_possible).and_then(|camera| ImageQuality::new(&camera, &manoeuvre)),
            limits,
            manoeuvre,
        }
    }
}

fn peak(manoeuvre: &Manoeuvre, size: impl Fn(&Pointing) -> f64) -> f64 {
    let [_, maximum] = range(manoeuvre.all_samples().map(size));
    maximum
}

/// The chord between the satellite's positions at the midpoints of the two looks, m.
fn stereo_base(manoeuvre: &Manoeuvre) -> f64 {
    let geometry = &manoeuvre.spacecraft.geometry;
    let between_looks = manoeuvre.pattern.imaging_time + manoeuvre.pattern.slew_time;
    2.0 * geometry.orbit_radius * (0.5 * geometry.mean_motion * between_looks).sin()
}

impl ImageQuality {
    /// `None` if an edge of the detector ever sees space.
    fn new(camera: &Camera, manoeuvre: &Manoeuvre) -> Option<Self> {
        let stages = f64::from(camera.stages);
        let exposures = image::exposures(camera, manoeuvre)?;
        let all = || exposures.iter().flatten();

        let centre = Mismatch::envelope(all().map(|exposure| exposure.centre));
        let edges = Mismatch::envelope(all().flat_map(|exposure| [exposure.left, exposure.right]));
        let worst = Mismatch::envelope(all().flat_map(Exposure::mismatches));

        Some(Self {
            gsd_m: range(all().flat_map(|exposure| [exposure.gsd_along_scan, exposure.gsd_cross_scan])),
            line_rate_hz: range(all().map(|exposure| exposure.line_rate)),
            centre: Sharpness::new(stages, centre),
            edges: Sharpness::new(stages, edges),
            min_mtf: mtf(stages, worst.worst()),
            snr_gain: stages.sqrt(),
            requirement: camera.min_mtf.map(|min_mtf| Allowance::new(min_mtf, stages, worst.worst())),
            worst,
            exposures,
        })
    }
}

impl Sharpness {
    fn new(stages: f64, mismatch: Mismatch) -> Self {
        Self {
            direction_error_deg: mismatch.direction.atan().to_degrees(),
            speed_error: mismatch.speed,
            direction_mtf: mtf(stages, mismatch.direction),
            speed_mtf: mtf(stages, mismatch.speed),
        }
    }
}

impl Allowance {
    /// `worst_error` is in pixels a stage.
    fn new(min_mtf: f64, stages: f64, worst_error: f64) -> Self {
        let smear = allowed_smear(min_mtf);
        let max_error = smear / stages;
        let max_stages = (smear / worst_error).min(MAX_STAGES).floor();

        Self {
            met: mtf(stages, worst_error) >= min_mtf,
            max_direction_error_deg: max_error.atan().to_degrees(),
            max_speed_error: max_error,
            max_stages: max_stages as u32,
            max_snr_gain: max_stages.sqrt(),
        }
    }
}

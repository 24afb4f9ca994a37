//! The result of the agile imaging study.

use serde::Serialize;

use super::{
    attitude::Pointing,
    image::{Camera, Exposure, Slip, allowed_slip, mtf},
    limits::Limits,
    manoeuvre::{Limit, Manoeuvre},
    scenario::{Mode, Scenario},
    sizing::Sizing,
};
use crate::numeric::range;

#[derive(Debug, Serialize)]
pub struct Report {
    pub feasible: bool,
    /// The limit of which the most is used, or what makes the pattern impossible.
    pub binding: Limit,
    /// The share of that limit that is left; negative if it is broken.
    pub margin: Option<f64>,
    /// The peaks of the norms, which are the smallest wheel that would do. Null for an impossible pattern.
    pub peak_torque_nm: Option<f64>,
    pub peak_momentum_nms: Option<f64>,
    pub peak_axis_torques_nm: Option<[f64; 3]>,
    pub peak_rate_deg_s: Option<f64>,
    pub max_off_nadir_deg: Option<f64>,
    pub duration_s: Option<f64>,
    /// As given, or as they follow from each other. Null for an impossible pattern.
    pub first_pitch_deg: Option<f64>,
    pub last_pitch_deg: Option<f64>,
    pub scan_speed_km_s: Option<f64>,
    /// Null for a lone strip too.
    pub transfer_s: Option<f64>,
    pub base_to_height: Option<f64>,
    pub sizing: Sizing,
    pub image: Option<Image>,
    pub limits: Option<Limits>,
    #[serde(skip)]
    pub manoeuvre: Manoeuvre,
}

#[derive(Debug, Serialize)]
pub struct Image {
    /// The least and the greatest, along the scan or across it.
    pub gsd_m: [f64; 2],
    pub line_rate_hz: [f64; 2],
    pub centre: Sharpness,
    pub edges: Sharpness,
    /// The worst of all four MTFs.
    pub min_mtf: f64,
    /// √N, for shot noise.
    pub snr_gain: f64,
    pub requirement: Option<Allowance>,
    #[serde(skip)]
    pub exposures: Vec<Vec<Exposure>>,
    /// The largest of each error anywhere.
    #[serde(skip)]
    pub worst: Slip,
}

/// The worst over all strips. An MTF is at Nyquist.
#[derive(Debug, Serialize)]
pub struct Sharpness {
    pub direction_error_deg: f64,
    pub speed_error: f64,
    pub direction_mtf: f64,
    pub speed_mtf: f64,
}

#[derive(Debug, Serialize)]
pub struct Allowance {
    pub met: bool,
    /// The largest errors that meet it with these stages.
    pub max_direction_error_deg: f64,
    pub max_speed_error: f64,
    /// The most stages, up to 1,024, that meet it with these errors; and their gain.
    pub max_stages: u32,
    pub max_snr_gain: f64,
}

impl Image {
    fn new(camera: Camera, manoeuvre: &Manoeuvre) -> Option<Self> {
        let (exposures, stages) =
            (manoeuvre.peaks.ok().and_then(|_| camera.exposures(manoeuvre))?, f64::from(camera.stages));
        let all = || exposures.iter().flatten();
        let largest = |places: &[usize]| {
            let slips = all().flat_map(|exposure| places.iter().map(|&place| exposure.slips[place]));
            slips.fold(Slip::default(), |most, slip| Slip {
                direction: most.direction.max(slip.direction.abs()),
                speed: most.speed.max(slip.speed.abs()),
            })
        };
        let sharpness = |Slip { direction, speed }| Sharpness {
            direction_error_deg: direction.atan().to_degrees(),
            speed_error: speed,
            direction_mtf: mtf(stages, direction),
            speed_mtf: mtf(stages, speed),
        };
        let worst = largest(&[0, 1, 2]);
        let allowance = |least: f64| {
            let (slip, met) = (allowed_slip(least), mtf(stages, worst.worst()) >= least);
            let max_stages = (slip / worst.worst()).min(1024.0).floor();
            Allowance {
                met,
                max_direction_error_deg: (slip / stages).atan().to_degrees(),
                max_speed_error: slip / stages,
                max_stages: max_stages as u32,
                max_snr_gain: max_stages.sqrt(),
            }
        };
        Some(Self {
            gsd_m: range(all().flat_map(|exposure| exposure.gsd)),
            line_rate_hz: range(all().map(|exposure| exposure.line_rate)),
            centre: sharpness(largest(&[1])),
            edges: sharpness(largest(&[0, 2])),
            min_mtf: mtf(stages, worst.worst()),
            snr_gain: stages.sqrt(),
            requirement: camera.min_mtf.map(allowance),
            worst,
            exposures,
        })
    }
}

impl Report {
    pub(super) fn new(scenario: &Scenario, limits: Option<Limits>) -> Self {
        let manoeuvre = Manoeuvre::new(scenario);
        let ((binding, feasible), peaks, pattern) =
            (manoeuvre.verdict(scenario), manoeuvre.peaks.ok(), &manoeuvre.pattern);
        let samples = || manoeuvre.samples.iter().flatten();
        let pitch_deg = |at: &Pointing| at.angles()[1].to_degrees();
        // The base is the chord between the satellite's places at the middles of the two looks.
        let base = 2.0
            * manoeuvre.world.radius
            * (0.5 * manoeuvre.world.orbit_rate * (pattern.imaging + pattern.transfer)).sin();
        Self {
            feasible,
            binding,
            margin: manoeuvre.uses(scenario).iter().find(|(limit, _)| *limit == binding).map(|(_, share)| 1.0 - share),
            peak_torque_nm: peaks.map(|peaks| peaks[0]),
            peak_momentum_nms: peaks.map(|peaks| peaks[1]),
            peak_axis_torques_nm: peaks
                .map(|_| [0, 1, 2].map(|axis| range(samples().map(|at| at.torque[axis].abs()))[1])),
            peak_rate_deg_s: peaks.map(|_| range(samples().map(|at| at.rate.norm().to_degrees()))[1]),
            max_off_nadir_deg: peaks.map(|peaks| peaks[2]),
            duration_s: pattern.span().map(|[from, to]| to - from),
            first_pitch_deg: peaks.and(samples().next()).map(pitch_deg),
            last_pitch_deg: peaks.and(samples().next_back()).map(pitch_deg),
            scan_speed_km_s: peaks.map(|_| 1e-3 * pattern.velocity.norm()),
            transfer_s: peaks.filter(|_| pattern.middles.len() > 1).map(|_| pattern.transfer),
            base_to_height: peaks
                .filter(|_| matches!(scenario.mode, Mode::Stereo { .. }))
                .map(|_| base / (1e3 * scenario.altitude_km)),
            sizing: Sizing::new(scenario, pattern),
            image: scenario.camera.and_then(|camera| Image::new(camera, &manoeuvre)),
            limits,
            manoeuvre,
        }
    }
}

//! The sharpness and the resolution of the images of an attitude profile.

use serde::Serialize;

use super::{
    history::History,
    image::{self, Exposure, Mismatch},
    mtf::{allowed_smear, mtf},
};
use crate::{
    model::camera::{Camera, MAX_STAGES},
    numeric::range,
};

/// The image quality over all strips. Every MTF is at Nyquist.
#[derive(Debug, Serialize)]
pub struct ImageQuality {
    /// The minimum and the maximum ground sample distance, along the scan or across it.
    pub gsd_m: [f64; 2],
    /// The minimum and the maximum TDI line rate.
    pub line_rate_hz: [f64; 2],
    pub centre: Sharpness,
    pub edges: Sharpness,
    /// The lowest of the four MTFs in `centre` and `edges`.
    pub min_mtf: f64,
    /// The gain in signal-to-noise ratio from TDI: √N for N stages, as for shot noise.
    pub snr_gain: f64,
    pub requirement: Option<Allowance>,
    /// The exposure at each sample of each strip.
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
    /// The error in the image's speed, as a share of the line rate.
    pub speed_error: f64,
    pub direction_mtf: f64,
    pub speed_mtf: f64,
}

/// The errors and the number of TDI stages that the required MTF allows.
#[derive(Debug, Serialize)]
pub struct Allowance {
    pub met: bool,
    /// The largest direction error that meets the required MTF with the camera's stages.
    pub max_direction_error_deg: f64,
    /// The largest speed error, as a share of the line rate, that meets the required MTF with the camera's stages.
    pub max_speed_error: f64,
    /// The most stages, up to 1,024, that meet the required MTF with the manoeuvre's errors.
    pub max_stages: u32,
    /// The gain in signal-to-noise ratio with `max_stages` stages.
    pub max_snr_gain: f64,
}

impl ImageQuality {
    /// Returns `None` if an edge of the detector ever sees space, or if there is no strip.
    pub fn new(camera: &Camera, history: &History) -> Option<Self> {
        let stages = f64::from(camera.stages);
        let exposures = image::exposures(camera, history).filter(|strips| !strips.is_empty())?;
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

//! The result for a pattern that is given relative to the ground track.

use serde::Serialize;

use super::{
    limits::Limits,
    manoeuvre::{Limit, Manoeuvre},
    pointing::Pointing,
    quality::ImageQuality,
    scenario::{Mode, Scenario},
    sizing::Sizing,
};

/// Whether the manoeuvre is feasible, what it demands, and the image that it gives.
#[derive(Debug, Serialize)]
pub struct Report {
    pub feasible: bool,
    /// The limit of which the largest share is used, or the cause that makes the pattern impossible.
    pub binding: Limit,
    /// The share of the binding limit that is left. It is negative if the limit is exceeded.
    pub margin: Option<f64>,
    /// The peak magnitude of the torque. Null for an impossible pattern.
    pub peak_torque_nm: Option<f64>,
    /// The peak magnitude of the angular momentum. Null for an impossible pattern.
    pub peak_momentum_nms: Option<f64>,
    /// The peak torque of the most loaded wheel, which sizes the wheels. It is `peak_torque_nm` if `wheels` is
    /// `sphere`.
    pub peak_wheel_torque_nm: Option<f64>,
    /// The peak momentum of the most loaded wheel. It is `peak_momentum_nms` if `wheels` is `sphere`.
    pub peak_wheel_momentum_nms: Option<f64>,
    /// The peak torques about the TDI axis, the axis along the detector, and the boresight.
    pub peak_axis_torques_nm: Option<[f64; 3]>,
    pub peak_rate_deg_s: Option<f64>,
    pub max_off_nadir_deg: Option<f64>,
    /// The time from the first strip's start to the last one's end.
    pub duration_s: Option<f64>,
    /// The pitch at the first strip's start. The two pitches and the scan speed are each either given or derived from
    /// the rest of the scenario, and are null for an impossible pattern.
    pub first_pitch_deg: Option<f64>,
    pub last_pitch_deg: Option<f64>,
    pub scan_speed_km_s: Option<f64>,
    /// The slew time. Null for an impossible pattern, and for a single strip.
    pub transfer_s: Option<f64>,
    /// The base-to-height ratio of a stereo pair. Null in the other modes.
    pub base_to_height: Option<f64>,
    pub sizing: Sizing,
    pub image: Option<ImageQuality>,
    pub limits: Option<Limits>,
    #[serde(skip)]
    pub manoeuvre: Manoeuvre,
}

impl Report {
    pub(super) fn new(scenario: &Scenario, limits: Option<Limits>) -> Self {
        let manoeuvre = Manoeuvre::new(scenario);
        let pattern = &manoeuvre.pattern;
        let history = &manoeuvre.history;
        let peaks = manoeuvre.peaks.ok();
        let is_possible = peaks.is_some();
        let is_stereo = matches!(scenario.mode, Mode::Stereo { .. });

        let usage = manoeuvre.binding(scenario);
        let binding = match usage {
            Some(usage) => usage.limit,
            None => manoeuvre.peaks.err().unwrap_or(Limit::Horizon),
        };

        let first = history.samples().next().filter(|_| is_possible);
        let last = history.samples().next_back().filter(|_| is_possible);

        let axis_torque = |axis: usize| history.peak(|pointing| pointing.demand.torque[axis].abs());
        let rate_deg_s = |pointing: &Pointing| pointing.body_rate.norm().to_degrees();
        let pitch_deg = |pointing: &Pointing| pointing.euler_angles().pitch.to_degrees();

        Self {
            feasible: manoeuvre.is_feasible(scenario),
            binding,
            margin: usage.map(|usage| 1.0 - usage.share),
            peak_torque_nm: is_possible.then(|| history.peak(|pointing| pointing.demand.torque.norm())),
            peak_momentum_nms: is_possible.then(|| history.peak(|pointing| pointing.demand.momentum.norm())),
            peak_wheel_torque_nm: peaks.map(|peaks| peaks.torque),
            peak_wheel_momentum_nms: peaks.map(|peaks| peaks.momentum),
            peak_axis_torques_nm: is_possible.then(|| [0, 1, 2].map(axis_torque)),
            peak_rate_deg_s: is_possible.then(|| history.peak(rate_deg_s)),
            max_off_nadir_deg: peaks.map(|peaks| peaks.off_nadir_deg),
            duration_s: pattern.interval().map(|[start, end]| end - start),
            first_pitch_deg: first.map(pitch_deg),
            last_pitch_deg: last.map(pitch_deg),
            scan_speed_km_s: is_possible.then(|| 1e-3 * pattern.scan_velocity.norm()),
            transfer_s: (is_possible && pattern.centres.len() > 1).then_some(pattern.slew_time),
            base_to_height: (is_possible && is_stereo).then(|| stereo_base(&manoeuvre) / scenario.altitude()),
            sizing: Sizing::new(scenario, pattern),
            image: scenario.camera.filter(|_| is_possible).and_then(|camera| ImageQuality::new(&camera, history)),
            limits,
            manoeuvre,
        }
    }
}

/// The chord between the satellite's positions at the midpoints of the two looks, m.
fn stereo_base(manoeuvre: &Manoeuvre) -> f64 {
    let geometry = &manoeuvre.spacecraft.geometry;
    let between_looks = manoeuvre.pattern.imaging_time + manoeuvre.pattern.slew_time;
    2.0 * geometry.orbit_radius * (0.5 * geometry.mean_motion * between_looks).sin()
}

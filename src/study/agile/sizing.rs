//! The paper's quick sizing (eqs. 6-15): each slew as braking, a bang-bang turn from rest to rest, a run-up and
//! settling.
//!
//! The turn coasts if it would saturate the wheels, which the paper does not check.
//!
//! Limits: one axis, and a flat Earth that stands still under the satellite.

use serde::Serialize;

use super::{
    geometry::Ground,
    pattern::Pattern,
    scenario::{Mode, Scenario},
};
use crate::astro::Vec3;

/// The time budget of a manoeuvre at full torque.
#[derive(Debug, Serialize)]
pub struct Sizing {
    /// The time to image one strip.
    pub imaging_s: f64,
    /// The time budget of the slew from each strip to the next.
    pub transfers: Vec<SlewBudget>,
}

/// The parts of one slew, with their margins.
#[derive(Debug, Serialize)]
pub struct SlewBudget {
    /// The time to brake from the scan's rate to rest.
    pub braking_s: f64,
    /// The time of the rest-to-rest turn, including any coast.
    pub slew_s: f64,
    /// The time to accelerate from rest to the scan's rate.
    pub run_up_s: f64,
    pub settling_s: f64,
    /// The angle of the turn.
    pub slew_deg: f64,
    /// The body's angular momentum at the turn's midpoint.
    pub slew_momentum_nms: f64,
    /// The sum of the braking, turn, run-up and settling times.
    pub needed_s: f64,
    /// The pattern's slew time.
    pub available_s: f64,
}

/// The minimum time, s, to turn an inertia, kg·m², through an angle, rad, from rest to rest with a torque, N·m
/// (eq. 11).
pub fn bang_bang_time(inertia: f64, angle: f64, torque: f64) -> f64 {
    2.0 * (inertia * angle / torque).sqrt()
}

impl Sizing {
    pub fn new(scenario: &Scenario, pattern: &Pattern) -> Self {
        let budget = |pair: &[Ground]| SlewBudget::new(scenario, pattern, pair[1] - pair[0]);
        Self { imaging_s: pattern.imaging_time, transfers: pattern.centres.windows(2).map(budget).collect() }
    }
}

impl SlewBudget {
    /// `separation` runs from one strip's centre to the next one's, m.
    fn new(scenario: &Scenario, pattern: &Pattern, separation: Ground) -> Self {
        // The wheel sets all give as much about one axis across the boresight as about the other.
        let bus = scenario.bus();
        let torque = bus.max_torque / bus.wheels.load(Vec3::x());
        let max_momentum = bus.max_momentum / bus.wheels.load(Vec3::x());

        let settling_s = scenario.settling_s;
        let margins = scenario.margins();
        let altitude = scenario.altitude();

        let [tdi_axis, detector_axis, _boresight] = scenario.inertia_kg_m2;
        let inertia = tdi_axis.max(detector_axis);

        // The time to stop the scan's rotation, or to start it (eqs. 9 and 14). In stereo a strip along the
        // track is imaged almost without rotating, so there is nothing to brake.
        let stopping_time = match scenario.mode {
            Mode::Stereo { .. } => 0.0,
            _ => inertia * (pattern.scan_velocity.norm() / altitude) / torque,
        };
        let braking_s = margins.braking * stopping_time;
        let run_up_s = margins.run_up * stopping_time;

        let angle = match (&scenario.mode, scenario.pitch) {
            // Eq. 7.
            (Mode::Stereo { .. }, Some(pitch)) => (pitch.first_deg - pitch.last_deg).abs().to_radians(),
            (Mode::Stereo { pitch_deg, .. }, None) => 2.0 * pitch_deg.to_radians(),
            _ => {
                // Eqs. 10 and 15: braking and the run-up cover ground at half the scan speed.
                let time_at_scan_speed = pattern.imaging_time + 0.5 * (braking_s + run_up_s) + settling_s;
                (separation - pattern.scan_velocity * time_at_scan_speed).norm() / altitude
            }
        };
        let bang_bang_momentum = (inertia * angle * torque).sqrt();
        let turn_time = if bang_bang_momentum > max_momentum {
            inertia * angle / max_momentum + max_momentum / torque
        } else {
            bang_bang_time(inertia, angle, torque)
        };
        let slew_s = margins.slew * turn_time;

        Self {
            braking_s,
            slew_s,
            run_up_s,
            settling_s,
            slew_deg: angle.to_degrees(),
            slew_momentum_nms: bang_bang_momentum.min(max_momentum) / margins.slew,
            needed_s: braking_s + slew_s + run_up_s + settling_s,
            available_s: pattern.slew_time,
        }
    }
}

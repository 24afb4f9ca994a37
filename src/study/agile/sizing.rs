//! The paper's quick sizing (eqs. 6-15): each transfer as braking, a bang-bang slew, a run-up and
//! settling, about one axis and over flat ground.

use serde::Serialize;

use super::{
    pattern::{Ground, Pattern},
    scenario::{Mode, Scenario},
};

#[derive(Debug, Serialize)]
pub struct Sizing {
    pub imaging_s: f64,
    pub transfers: Vec<Transfer>,
}

#[derive(Debug, Serialize)]
pub struct Transfer {
    pub braking_s: f64,
    pub slew_s: f64,
    pub run_up_s: f64,
    pub settling_s: f64,
    pub slew_deg: f64,
    /// What the wheels hold at the slew's middle.
    pub slew_momentum_nms: f64,
    pub needed_s: f64,
    pub available_s: f64,
}

/// The least time to turn through an angle from rest to rest (eq. 11).
pub fn bang_bang(inertia: f64, angle: f64, torque: f64) -> f64 {
    2.0 * (inertia * angle / torque).sqrt()
}

impl Sizing {
    pub fn new(scenario: &Scenario, pattern: &Pattern) -> Self {
        let Scenario { max_torque_nm: torque, settling_s, .. } = *scenario;
        let margins = scenario.margins();
        let inertia = scenario.inertia_kg_m2[0].max(scenario.inertia_kg_m2[1]);
        let altitude = 1e3 * scenario.altitude_km;

        // The time to stop the scan's turn, or to start it (eqs. 9 and 14). In stereo a strip along the
        // track is flown almost without turning, so there is nothing to brake.
        let stopping = match scenario.mode {
            Mode::Stereo { .. } => 0.0,
            _ => inertia * (pattern.velocity.norm() / altitude) / torque,
        };
        let braking_s = margins.braking * stopping;
        let run_up_s = margins.run_up * stopping;

        let transfer = |pair: &[Ground]| {
            let angle = match (&scenario.mode, scenario.pitch) {
                // Eq. 7.
                (Mode::Stereo { .. }, Some(pitch)) => (pitch.first_deg - pitch.last_deg).abs().to_radians(),
                (Mode::Stereo { pitch_deg, .. }, None) => 2.0 * pitch_deg.to_radians(),
                _ => {
                    // Eqs. 10 and 15: braking and the run-up cover ground at half the scan's speed.
                    let at_full_speed = pattern.imaging + 0.5 * (braking_s + run_up_s) + settling_s;
                    (pair[1] - pair[0] - pattern.velocity * at_full_speed).norm() / altitude
                }
            };
            let slew_s = margins.slew * bang_bang(inertia, angle, torque);
            Transfer {
                braking_s,
                slew_s,
                run_up_s,
                settling_s,
                slew_deg: angle.to_degrees(),
                slew_momentum_nms: (inertia * angle * torque).sqrt() / margins.slew,
                needed_s: braking_s + slew_s + run_up_s + settling_s,
                available_s: pattern.transfer,
            }
        };
        Self { imaging_s: pattern.imaging, transfers: pattern.middles.windows(2).map(transfer).collect() }
    }
}

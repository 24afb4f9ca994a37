//! The paper's quick sizing (eqs. 6-15): each transfer as braking, a bang-bang slew, a run-up and
//! settling, about one axis and over flat ground.

use serde::Serialize;

use super::{
    pattern::Pattern,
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
    pub needed_s: f64,
    pub available_s: f64,
}

/// The least time to turn through an angle from rest to rest (eq. 11).
pub fn bang_bang(inertia: f64, angle: f64, torque: f64) -> f64 {
    2.0 * (inertia * angle / torque).sqrt()
}

impl Sizing {
    pub fn new(scenario: &Scenario, pattern: &Pattern) -> Self {
        let Scenario { max_torque_nm: torque, sizing_margin: margin, settling_s, .. } = *scenario;
        let (inertia, altitude) =
            (scenario.inertia_kg_m2[0].max(scenario.inertia_kg_m2[1]), 1e3 * scenario.altitude_km);
        let transfer = |pair: &[super::pattern::Ground]| {
            let (braking_s, angle) = match scenario.mode {
                // Eq. 7. A strip along the track is flown almost without turning, so there is nothing to brake.
                Mode::Stereo { pitch_deg, .. } => (0.0, 2.0 * pitch_deg.to_radians()),
                _ => {
                    // Eqs. 9 and 14 give the time; eqs. 10 and 15 the ground that braking and the run-up cover.
                    let braking = margin * inertia * (pattern.velocity.norm() / altitude) / torque;
                    let back = pair[1] - pair[0] - pattern.velocity * (pattern.imaging + braking + settling_s);
                    (braking, back.norm() / altitude)
                }
            };
            let slew_s = margin * bang_bang(inertia, angle, torque);
            let needed_s = 2.0 * braking_s + slew_s + settling_s;
            Transfer {
                braking_s,
                slew_s,
                run_up_s: braking_s,
                settling_s,
                slew_deg: angle.to_degrees(),
                needed_s,
                available_s: pattern.transfer,
            }
        };
        Self { imaging_s: pattern.imaging, transfers: pattern.middles.windows(2).map(transfer).collect() }
    }
}

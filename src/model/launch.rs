//! How a fleet is launched, and how far the satellites of one launch must then spread.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    constellation::{MAX_SATELLITES, Slot},
    mission::Mission,
    regime::Regime,
};
use crate::format::{
    error::{Checked, Key},
    number::decimals,
};

/// The longest time that a drift may take.
const MAX_DRIFT_DAYS: f64 = 3660.0;

/// The launches of a fleet. Each takes the next satellites of the constellation, which are listed plane by plane.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Launch {
    /// The number of satellites on one launch.
    pub satellites: u32,
    /// The time in which the satellites of a launch spread along their plane.
    pub phasing_days: f64,
    /// The time in which J₂ carries them to their planes, if one launch fills several.
    pub plane_drift_days: f64,
    /// The angle that the farthest satellite moves along its plane. If it is left out, it follows from the constellation.
    pub phase_deg: Option<f64>,
    /// The RAAN by which the farthest satellite drifts. If it is left out, it follows from the constellation.
    pub raan_deg: Option<f64>,
}

/// A move by an angle, which is made by waiting in a higher orbit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Drift {
    pub angle_deg: f64,
    pub days: f64,
}

impl Drift {
    pub fn check(self, key: &Key) -> Checked {
        key.at("angle_deg").between(self.angle_deg, 0.0, 360.0)?;
        key.at("days").between(self.days, 1.0, MAX_DRIFT_DAYS)
    }
}

/// Checks a yearly allowance for collision avoidance, m/s.
pub fn check_collision_avoidance(key: &Key, m_s_year: Option<f64>) -> Checked {
    key.between(m_s_year.unwrap_or(0.0), 0.0, 100.0)
}

/// Returns the shortest arc that holds all of some angles, °.
fn covering_arc_deg(angles_deg: impl Iterator<Item = f64>) -> f64 {
    let mut angles: Vec<f64> = angles_deg.map(|angle| angle.rem_euclid(360.0)).collect();
    angles.sort_by(f64::total_cmp);
    angles.extend(angles.first().map(|first| first + 360.0));
    360.0 - angles.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max)
}

impl Launch {
    pub fn check(self, key: &Key) -> Checked {
        key.at("satellites").between(self.satellites, 1.0, MAX_SATELLITES as f64)?;
        key.at("phasing_days").between(self.phasing_days, 1.0, MAX_DRIFT_DAYS)?;
        key.at("plane_drift_days").between(self.plane_drift_days, 1.0, MAX_DRIFT_DAYS)?;
        key.at("phase_deg").between(self.phase_deg.unwrap_or(0.0), 0.0, 360.0)?;
        key.at("raan_deg").between(self.raan_deg.unwrap_or(0.0), 0.0, 360.0)
    }

    /// Returns the launch with both of its angles given, as the greatest of any of a mission's launches.
    ///
    /// The launcher releases a plane's satellites in the middle of their places. It flies to the plane at that end of its
    /// planes from which a higher orbit reaches the others.
    pub fn with_angles_of(self, mission: &Mission) -> Self {
        let is_checked = mission.constellation.check(&Key::ROOT).is_ok();
        let shells = if is_checked { mission.constellation.shells() } else { Vec::new() };
        // The planes of a geostationary shell are all the equator, so their RAANs are only longitudes.
        let is_geostationary = mission.regime() == Regime::Geostationary;
        let in_plane = |slot: &Slot| match is_geostationary {
            true => Slot { raan_deg: 0.0, phase_deg: slot.raan_deg + slot.phase_deg },
            false => *slot,
        };

        let [mut phase_deg, mut raan_deg] = [0.0_f64; 2];
        for on_board in shells.iter().flat_map(|shell| shell.slots.chunks(self.satellites.max(1) as usize)) {
            let mut slots: Vec<Slot> = on_board.iter().map(in_plane).collect();
            slots.sort_by(|a, b| a.raan_deg.total_cmp(&b.raan_deg));
            raan_deg = raan_deg.max(covering_arc_deg(slots.iter().map(|slot| slot.raan_deg)));
            for plane in slots.chunk_by(|a, b| a.raan_deg == b.raan_deg) {
                phase_deg = phase_deg.max(0.5 * covering_arc_deg(plane.iter().map(|slot| slot.phase_deg)));
            }
        }
        Self {
            phase_deg: self.phase_deg.or(Some(decimals(phase_deg, 6))),
            raan_deg: self.raan_deg.or(Some(decimals(raan_deg, 6))),
            ..self
        }
    }

    /// Returns the drift along the plane and the drift between planes, each if it is needed.
    pub fn drifts(self, mission: &Mission) -> [Option<Drift>; 2] {
        let Self { phase_deg, raan_deg, .. } = self.with_angles_of(mission);
        let drift = |angle_deg: Option<f64>, days| Some(Drift { angle_deg: angle_deg.filter(|&deg| deg > 0.0)?, days });
        [drift(phase_deg, self.phasing_days), drift(raan_deg, self.plane_drift_days)]
    }
}

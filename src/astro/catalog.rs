//! Catalogue orbits: mean elements flown by SGP4, with the WGS72 constants that they are made for.
//!
//! Limits: good to about a kilometre at the epoch, and worse by some kilometres each day.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};
use sgp4::{Constants, MinutesSinceEpoch, Orbit, WGS72};

use super::{
    Vec3,
    elements::State,
    time::{DAY, Instant},
};

/// Angles are in degrees, as catalogues give them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ElementSet {
    pub epoch: Instant,
    pub revolutions_a_day: f64,
    pub eccentricity: f64,
    pub inclination_deg: f64,
    pub raan_deg: f64,
    pub arg_perigee_deg: f64,
    pub mean_anomaly_deg: f64,
    /// B*, in inverse Earth radii.
    pub drag: f64,
}

#[derive(Clone)]
pub struct Sgp4 {
    constants: Constants,
    /// From the epoch to the time from which [`Sgp4::state`] counts. SGP4 knows no leap seconds.
    lead: f64,
}

impl Sgp4 {
    pub fn new(set: &ElementSet, start: Instant) -> Option<Self> {
        let [inclination, raan, perigee, anomaly] =
            [set.inclination_deg, set.raan_deg, set.arg_perigee_deg, set.mean_anomaly_deg].map(f64::to_radians);
        let orbit = Orbit::from_kozai_elements(
            &WGS72,
            inclination,
            raan,
            set.eccentricity,
            perigee,
            anomaly,
            set.revolutions_a_day * TAU / 1440.0,
        )
        .ok()?;
        let constants =
            Constants::new(WGS72, sgp4::iau_epoch_to_sidereal_time, set.epoch.ut1() / (365.25 * DAY), set.drag, orbit)
                .ok()?;
        Some(Self { constants, lead: start.ut1() - set.epoch.ut1() })
    }

    /// The state in TEME, unless the model has broken down by then.
    pub fn state(&self, t: f64) -> Option<State> {
        let prediction = self.constants.propagate(MinutesSinceEpoch((self.lead + t) / 60.0)).ok()?;
        Some(State { position: Vec3::from(prediction.position) * 1e3, velocity: Vec3::from(prediction.velocity) * 1e3 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::catalog;

    #[test]
    fn vallados_verification_figures_are_met_to_a_decimetre() {
        let cases: serde_json::Value = serde_json::from_str(include_str!("../../tests/reference/sgp4.json")).unwrap();
        for case in cases["satellites"].as_array().unwrap() {
            let set = catalog::parse(case["tle"].as_str().unwrap()).unwrap()[0].set;
            for row in serde_json::from_value::<Vec<[f64; 4]>>(case["minutes_x_y_z_km"].clone()).unwrap() {
                let position = Sgp4::new(&set, set.epoch).unwrap().state(60.0 * row[0]).unwrap().position;
                assert!(
                    (position - Vec3::from_row_slice(&row[1..]) * 1e3).norm() < 0.1,
                    "{} at {row:?}: {position}",
                    case["tle"]
                );
            }
        }
    }
}

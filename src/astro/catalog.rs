//! Catalogue orbits: mean elements flown by SGP4, with the WGS72 constants that they are made for.
//!
//! Limits: good to about a kilometre at the epoch, and worse by some kilometres each day.

mod near_earth;

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};
use sgp4::{Constants, MinutesSinceEpoch, Orbit, WGS72};

use self::near_earth::NearEarth;
use super::{
    Vec3,
    earth::{RADIUS, turn_axes},
    elements::State,
    lanes::Lanes,
    secular::Pose,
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

impl ElementSet {
    /// Whether a state that SGP4 gives for this set is past its decay: too low, or far from the set's period.
    pub fn is_decayed(&self, state: &State) -> bool {
        const LOWEST_PERIGEE: f64 = 80e3;
        let perigee = state.semi_major_axis() * (1.0 - state.eccentricity().norm());
        let period_ratio = state.period() * self.revolutions_a_day / DAY;
        perigee < RADIUS + LOWEST_PERIGEE || !(0.5..1.15).contains(&period_ratio)
    }
}

#[derive(Clone)]
pub struct Sgp4 {
    constants: Constants,
    near_earth: Option<NearEarth>,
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
        let near_earth = NearEarth::new(&orbit, set.drag);
        let constants =
            Constants::new(WGS72, sgp4::iau_epoch_to_sidereal_time, set.epoch.ut1() / (365.25 * DAY), set.drag, orbit)
                .ok()?;
        Some(Self { constants, near_earth, lead: start.ut1() - set.epoch.ut1() })
    }

    /// A time, s after `start`, by which the set has decayed on its way from its epoch to either end of a span.
    ///
    /// Past a decay, SGP4's drag series turns round, and for a while gives orbits that look sound again. The
    /// stretch before that ends at over 1.5 times the age at which it starts, so ages in that ratio find it.
    pub fn decay(set: &ElementSet, start: Instant, span: f64) -> Option<f64> {
        const AGE_RATIO: f64 = 1.5;
        const YOUNGEST: f64 = 0.1 * DAY;
        let Some(model) = Self::new(set, start) else { return Some(0.0) };
        let mut earliest = None;
        for mut age in [model.lead.min(0.0), (model.lead + span).max(0.0)] {
            while age.abs() > YOUNGEST {
                let t = age - model.lead;
                if model.state(t).is_none_or(|state| set.is_decayed(&state)) {
                    earliest = Some(t);
                }
                age /= AGE_RATIO;
            }
        }
        earliest
    }

    /// The state in TEME, unless the model has broken down by then.
    pub fn state(&self, t: f64) -> Option<State> {
        let prediction = self.constants.propagate(MinutesSinceEpoch((self.lead + t) / 60.0)).ok()?;
        Some(State { position: Vec3::from(prediction.position) * 1e3, velocity: Vec3::from(prediction.velocity) * 1e3 })
    }

    /// The pose in TEME turned about its pole by `turn`. Where the model has broken down it is of
    /// no use, but sees nothing.
    pub fn pose(&self, t: f64, turn: f64) -> Pose {
        if self.near_earth.is_some() {
            return self.poses([t; 4], |_| turn)[0];
        }
        self.state(t).map_or(Pose { radius: 0.0, zenith: Vec3::z(), normal: Vec3::x() }, |state| {
            let [zenith, normal] = [state.position, state.momentum()].map(|axis| turn_axes(axis.normalize(), turn));
            Pose { radius: state.position.norm(), zenith, normal }
        })
    }

    /// The same at four times.
    pub fn poses(&self, times: [f64; 4], turn: impl Fn(f64) -> f64) -> [Pose; 4] {
        match &self.near_earth {
            Some(model) => model.poses((Lanes::from(times) + self.lead) / 60.0, times.map(turn).into()),
            None => times.map(|t| self.pose(t, turn(t))),
        }
    }

    /// A quick stand-in for the pose, which only orbits near the Earth have.
    pub fn mean_pose(&self, t: f64, turn: f64) -> Option<Pose> {
        Some(self.near_earth.as_ref()?.mean_pose((self.lead + t) / 60.0, turn))
    }

    /// A bound on the angle between that and the true pose, at an osculating eccentricity.
    pub fn stray(eccentricity: f64) -> f64 {
        2.2 * eccentricity + 0.005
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
            let set = catalog::parse(case["tle"].as_str().unwrap()).unwrap().entries[0].set;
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

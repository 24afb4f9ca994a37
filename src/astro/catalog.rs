//! Catalogue orbits: mean elements propagated by SGP4, with the WGS72 constants that they are fitted with.
//!
//! The model is that of Vallado, Crawford, Hujsak and Kelso, "Revisiting Spacetrack Report #3" (2006).
//!
//! Limits: good to about a kilometre at the epoch, and worse by some kilometres each day.

mod near_earth;

use std::{f64::consts::TAU, ops::Range};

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

const MINUTE: f64 = 60.0;
const MINUTES_PER_DAY: f64 = DAY / MINUTE;
const JULIAN_YEAR: f64 = 365.25 * DAY;

/// The SGP4 mean elements of a TLE or an OMM, in TEME. Angles are in degrees, as catalogues give them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ElementSet {
    pub epoch: Instant,
    /// The Kozai mean motion.
    pub revolutions_a_day: f64,
    pub eccentricity: f64,
    pub inclination_deg: f64,
    pub raan_deg: f64,
    pub arg_perigee_deg: f64,
    pub mean_anomaly_deg: f64,
    /// B*, in inverse Earth radii.
    pub b_star: f64,
}

impl ElementSet {
    /// Returns whether a state that SGP4 gives for this set is past the satellite's decay: its perigee is too low, or
    /// its period is far from the set's.
    pub fn is_decayed(&self, state: &State) -> bool {
        /// The lowest perigee height of an orbit that has not decayed, m.
        const MIN_PERIGEE: f64 = 80e3;
        /// The range of the osculating period over the set's period, for an orbit that has not decayed.
        const PERIOD_RATIOS: Range<f64> = 0.5..1.15;

        let perigee_radius = state.semi_major_axis() * (1.0 - state.eccentricity().norm());
        let period_ratio = state.period() * self.revolutions_a_day / DAY;
        perigee_radius < RADIUS + MIN_PERIGEE || !PERIOD_RATIOS.contains(&period_ratio)
    }
}

/// An element set, ready to be propagated. Each time `t` is in seconds after the start given to [`Sgp4::new`].
#[derive(Clone)]
pub struct Sgp4 {
    constants: Constants,
    /// The four-lane near-Earth model, or `None` for a deep-space orbit.
    near_earth: Option<NearEarth>,
    /// The time from the set's epoch to the start, s. SGP4 knows no leap seconds.
    age_at_start: f64,
}

impl Sgp4 {
    /// Initialises SGP4 for an element set, with times counted from `start`. Returns `None` if SGP4
    /// refuses the elements.
    pub fn new(set: &ElementSet, start: Instant) -> Option<Self> {
        let orbit = Orbit::from_kozai_elements(
            &WGS72,
            set.inclination_deg.to_radians(),
            set.raan_deg.to_radians(),
            set.eccentricity,
            set.arg_perigee_deg.to_radians(),
            set.mean_anomaly_deg.to_radians(),
            set.revolutions_a_day * TAU / MINUTES_PER_DAY,
        )
        .ok()?;

        let near_earth = NearEarth::new(&orbit, set.b_star);
        let epoch_years = set.epoch.ut1() / JULIAN_YEAR;
        let constants = Constants::new(WGS72, sgp4::iau_epoch_to_sidereal_time, epoch_years, set.b_star, orbit).ok()?;
        Some(Self { constants, near_earth, age_at_start: start.ut1() - set.epoch.ut1() })
    }

    /// Returns a time, s after `start`, by which the satellite has decayed, or `None` if no decay is found. The search
    /// runs from the set's epoch to both ends of the `duration` seconds from `start`.
    ///
    /// Past a decay, SGP4's drag series reverses, and for a while gives orbits that look valid again. The decayed
    /// interval before that ends at over 1.5 times the age at which it starts, so sampling ages in that ratio finds it.
    pub fn decay(set: &ElementSet, start: Instant, duration: f64) -> Option<f64> {
        const AGE_RATIO: f64 = 1.5;
        const MIN_AGE: f64 = 0.1 * DAY;

        let Some(model) = Self::new(set, start) else { return Some(0.0) };
        let furthest_before_epoch = model.age_at_start.min(0.0);
        let furthest_after_epoch = (model.age_at_start + duration).max(0.0);

        let mut decayed_by = None;
        for mut age in [furthest_before_epoch, furthest_after_epoch] {
            while age.abs() > MIN_AGE {
                let t = age - model.age_at_start;
                if model.state(t).is_none_or(|state| set.is_decayed(&state)) {
                    decayed_by = Some(t);
                }
                age /= AGE_RATIO;
            }
        }
        decayed_by
    }

    /// Returns the state in TEME at time `t`, or `None` if SGP4 fails at that time.
    pub fn state(&self, t: f64) -> Option<State> {
        let prediction = self.constants.propagate(MinutesSinceEpoch((self.age_at_start + t) / MINUTE)).ok()?;
        Some(State { position: Vec3::from(prediction.position) * 1e3, velocity: Vec3::from(prediction.velocity) * 1e3 })
    }

    /// Returns the pose in Earth-fixed axes, which are TEME rotated about its pole by `gmst`, rad. Where SGP4 fails,
    /// the pose is meaningless. A deep-space orbit then gets a radius of 0, from which nothing is visible.
    pub fn pose(&self, t: f64, gmst: f64) -> Pose {
        if self.near_earth.is_some() {
            return self.poses([t; 4], |_| gmst)[0];
        }
        crate::work::count!(Sgp4Call);

        match self.state(t) {
            Some(state) => Pose {
                radius: state.position.norm(),
                zenith: turn_axes(state.position.normalize(), gmst),
                normal: turn_axes(state.momentum().normalize(), gmst),
            },
            None => Pose { radius: 0.0, zenith: Vec3::z(), normal: Vec3::x() },
        }
    }

    /// Returns the Earth-fixed poses at four times. `gmst` gives GMST, rad, as a function of the time.
    pub fn poses(&self, times: [f64; 4], gmst: impl Fn(f64) -> f64) -> [Pose; 4] {
        crate::work::count!(Sgp4Call);
        match &self.near_earth {
            Some(model) => model.poses((Lanes::from(times) + self.age_at_start) / MINUTE, times.map(gmst).into()),
            None => times.map(|t| self.pose(t, gmst(t))),
        }
    }

    /// Returns a fast approximation of the pose, on the mean circular orbit, or `None` for a deep-space orbit.
    pub fn mean_pose(&self, t: f64, gmst: f64) -> Option<Pose> {
        Some(self.near_earth.as_ref()?.mean_pose((self.age_at_start + t) / MINUTE, gmst))
    }

    /// Returns a bound on the Earth central angle, rad, between [`Self::mean_pose`] and the true pose, for an
    /// osculating eccentricity.
    pub fn mean_pose_error(eccentricity: f64) -> f64 {
        /// The equation of the centre is 2e to first order; this leaves room for the higher ones.
        const PER_ECCENTRICITY: f64 = 2.2;
        /// The allowance for the periodic terms other than the equation of the centre, rad.
        const PERIODIC_MARGIN: f64 = 0.005;

        PER_ECCENTRICITY * eccentricity + PERIODIC_MARGIN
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
            let tle = case["tle"].as_str().unwrap();
            let set = catalog::parse(tle).unwrap().entries[0].set;
            let model = Sgp4::new(&set, set.epoch).unwrap();

            let rows: Vec<[f64; 4]> = serde_json::from_value(case["minutes_x_y_z_km"].clone()).unwrap();
            for [minutes, x, y, z] in rows {
                let position = model.state(MINUTE * minutes).unwrap().position;
                assert!((position - Vec3::new(x, y, z) * 1e3).norm() < 0.1, "{tle} at {minutes} min: {position}");
            }
        }
    }
}

//! The job that finds the lifetime against altitude or against launch date. Each step propagates one decay.

use serde::{Deserialize, Serialize};

use super::{setup::Setup, trajectory::Trajectory};
use crate::{
    astro::{solar_activity::Cycle, time::YEAR},
    study::{Rest, Step},
};

/// A sweep follows a decay for this many years after the mission: twice the longer of the usual rules.
pub const SWEEP_YEARS: f64 = 50.0;
/// The number of launch dates. They are a year apart, and cover one solar cycle.
const LAUNCH_DATES: u32 = 12;
/// The first altitude of the sweep and its step, m, for a near-circular orbit and for an eccentric orbit's perigee.
const ROUND_ALTITUDES: [f64; 2] = [250e3, 50e3];
const PERIGEES: [f64; 2] = [125e3, 25e3];
/// The most altitudes in a sweep. For a near-circular orbit, this many reach the top of low orbit.
const MAX_ALTITUDES: u32 = 36;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Variable {
    Altitude,
    LaunchDate,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct SweepPoint {
    pub variable: Variable,
    pub cycle: Cycle,
    /// The altitude, m, or the delay of the launch, s.
    pub value: f64,
    /// The lifetime, in years from the launch. It is `None` if the satellite is still in orbit [`SWEEP_YEARS`] after
    /// the mission's end.
    pub years: Option<f64>,
}

#[derive(Serialize, Deserialize)]
pub struct Sweep {
    setup: Setup,
    variable: Variable,
    done: u32,
}

impl Sweep {
    pub fn new(mut setup: Setup, variable: Variable) -> Self {
        // The sweep does not depend on the scenario's altitude. Fixing that lets the job be reused when it changes.
        if variable == Variable::Altitude && !setup.is_eccentric() {
            setup = setup.at_altitude(ROUND_ALTITUDES[0]);
        }
        Self { setup, variable, done: 0 }
    }

    pub fn run(self) -> Step<Self, SweepPoint> {
        let Self { setup, variable, done } = self;
        let until = setup.mission_end + SWEEP_YEARS * YEAR;
        let point = |value: f64, varied: Setup| {
            let mut trajectory = Trajectory::new(varied);
            trajectory.advance(until, |_| ());
            let years = trajectory.ending().map(|ending| ending.t / YEAR);
            SweepPoint { variable, cycle: setup.cycle(), value, years }
        };

        let (point, progress) = match variable {
            Variable::LaunchDate => {
                let delay = f64::from(done) * YEAR;
                (point(delay, setup.delayed(delay)), f64::from(done + 1) / f64::from(LAUNCH_DATES))
            }
            Variable::Altitude => {
                let [first, step] = if setup.is_eccentric() { PERIGEES } else { ROUND_ALTITUDES };
                let altitude = first + f64::from(done) * step;
                let point = point(altitude, setup.at_altitude(altitude));
                let is_last = point.years.is_none() || altitude + step > setup.max_altitude();
                (point, if is_last { 1.0 } else { f64::from(done + 1) / f64::from(MAX_ALTITUDES) })
            }
        };

        let rest = (progress < 1.0).then_some(Rest { job: Self { done: done + 1, ..self }, progress });
        Step { part: Some(point), rest }
    }
}

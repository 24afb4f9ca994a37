//! The job of finding what just meets a disposal rule, by bisection: one decay a step.

use serde::{Deserialize, Serialize};

use super::setup::Setup;
use crate::{
    astro::{
        averaged::{AveragedForces, AveragedPropagator},
        forces::Dynamics,
        propagator::REENTRY_HEIGHT,
    },
    study::{Rest, Step, orbit::thrust::Thrust},
};

/// They find an altitude to 2 km, and an area to 1 %.
const HALVINGS: u32 = 10;
/// The range of the drag area, as multiples of the present one.
const MAX_AREA_RATIO: f64 = 1000.0;
const MIN_AREA_RATIO: f64 = 0.02;

/// What is varied.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Remedy {
    /// The altitude at the epoch, m.
    Altitude,
    /// The area from the mission's end on, as a multiple of the present one.
    Area,
    /// The height of the perigee, m, after a burn at the mission's end.
    Burn,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Solution {
    pub remedy: Remedy,
    /// The mildest that was found to meet the rule. There is none if nothing does, or if the satellite is down already.
    pub found: Option<Trial>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Trial {
    /// In the unit of its [`Remedy`].
    pub value: f64,
    /// Of a burn, m/s.
    pub delta_v: f64,
}

#[derive(Serialize, Deserialize)]
pub struct Solver {
    setup: Setup,
    /// The time by which the rule wants it down, s from the epoch.
    deadline: f64,
    thrust: Thrust,
    solution: Solution,
    /// Once it is known.
    at_mission_end: Option<AveragedPropagator>,
    /// On a scale from the most drastic remedy, 0, to the mildest, 1: the last that met the rule, and the last that did not.
    bracket: [f64; 2],
    trials: u32,
}

impl Solver {
    /// For a rule that allows this many seconds after the mission.
    pub fn new(mut setup: Setup, remedy: Remedy, allowed: f64) -> Self {
        // The job is then the same at any altitude, and is not done again when that changes.
        if remedy == Remedy::Altitude && !setup.is_eccentric() {
            setup = setup.at_altitude(setup.max_altitude());
        }
        let solution = Solution { remedy, found: None };
        Self {
            setup,
            deadline: setup.mission_end + allowed,
            thrust: Thrust::Impulsive,
            solution,
            at_mission_end: None,
            bracket: [0.0, 1.0],
            trials: 0,
        }
    }

    /// Makes the disposal burn with this kind of thrust.
    pub fn with_thrust(self, thrust: Thrust) -> Self {
        Self { thrust, ..self }
    }

    pub fn run(mut self) -> Step<Self, Solution> {
        if self.solution.remedy != Remedy::Altitude && self.mission_end().has_reentered() {
            return Step::done(self.solution);
        }

        let [met, missed] = self.bracket;
        let mildness = if self.trials == 0 { missed } else { 0.5 * (met + missed) };
        match self.trial(mildness) {
            Some(trial) => {
                self.solution.found = Some(trial);
                self.bracket = [mildness, missed];
            }
            None => self.bracket = [met, mildness],
        }

        self.trials += 1;
        if self.trials > HALVINGS || self.bracket == [1.0, 1.0] {
            return Step::done(self.solution);
        }
        let progress = f64::from(self.trials) / f64::from(HALVINGS + 1);
        Step { part: None, rest: Some(Rest { job: self, progress }) }
    }

    fn mission_end(&mut self) -> AveragedPropagator {
        *self.at_mission_end.get_or_insert_with(|| self.setup.at(self.setup.mission_end))
    }

    /// The remedy of this mildness, if it meets the rule.
    fn trial(&mut self, mildness: f64) -> Option<Trial> {
        let height_up_to = |top: f64| REENTRY_HEIGHT + mildness * (top - REENTRY_HEIGHT);
        let mut forces = self.setup.forces;
        let mut delta_v = 0.0;

        let (value, mut propagator) = match self.solution.remedy {
            Remedy::Altitude => {
                let altitude = height_up_to(self.setup.max_altitude());
                (altitude, self.setup.at_altitude(altitude).propagator())
            }
            Remedy::Area => {
                let ratio = MAX_AREA_RATIO * (MIN_AREA_RATIO / MAX_AREA_RATIO).powf(mildness);
                forces = AveragedForces {
                    dynamics: Dynamics { cr_area_to_mass: ratio * forces.dynamics.cr_area_to_mass, ..forces.dynamics },
                    cd_area_to_mass: ratio * forces.cd_area_to_mass,
                    ..forces
                };
                (ratio, self.mission_end())
            }
            Remedy::Burn => {
                let mut propagator = self.mission_end();
                let [perigee, _] = propagator.orbit.apsis_heights();
                if mildness < 1.0 {
                    (propagator.orbit, delta_v) = self.thrust.lower_perigee(&propagator.orbit, height_up_to(perigee));
                }
                (height_up_to(perigee), propagator)
            }
        };

        propagator.propagate(&forces, self.deadline, |_| ());
        propagator.has_reentered().then_some(Trial { value, delta_v })
    }
}

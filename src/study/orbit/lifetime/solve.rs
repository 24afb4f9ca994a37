//! The job that finds, by bisection, the altitude, area or burn that just meets a disposal rule. Each step propagates
//! one decay.

use serde::{Deserialize, Serialize};

use super::{setup::Setup, trajectory::Trajectory};
use crate::{
    astro::{averaged::AveragedPropagator, propagator::REENTRY_HEIGHT},
    study::{Rest, Step, orbit::thrust::Thrust},
};

/// The number of bisections. This many find an altitude to 2 km, and an area to 1 %.
const HALVINGS: u32 = 10;
/// The range of the drag area, as multiples of the present one.
const MAX_AREA_RATIO: f64 = 1000.0;
const MIN_AREA_RATIO: f64 = 0.02;

/// The quantity that is varied to meet the disposal rule.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Remedy {
    /// The altitude at the epoch, m.
    Altitude,
    /// The area from the mission's end on, m².
    Area,
    /// The height of the perigee, m, after a burn at the mission's end.
    Burn,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Solution {
    pub remedy: Remedy,
    /// The mildest remedy that was found to meet the rule. It is `None` if no remedy does, or if the satellite
    /// re-enters before the remedy would act.
    pub found: Option<Trial>,
    /// Whether `found` is the mildest remedy in the search's range, so that the search found no limit.
    pub is_at_bound: bool,
    /// The last remedy that was found to miss the rule. If no remedy meets the rule, it is the most drastic one tried.
    pub missed: Option<Trial>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Trial {
    /// The altitude, area or perigee height that was tried, in the unit of its [`Remedy`].
    pub value: f64,
    /// The Δv of the disposal burn, m/s. It is 0 for the other remedies.
    pub delta_v: f64,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Solver {
    pub(super) setup: Setup,
    /// The time by which the rule requires the re-entry, s from the epoch.
    pub(super) deadline: f64,
    thrust: Thrust,
    solution: Solution,
    /// The propagation at the mission's end, once it has been computed.
    at_mission_end: Option<AveragedPropagator>,
    /// The last remedy that met the rule and the last that did not, on a scale from the most drastic remedy, 0, to the
    /// mildest, 1.
    bracket: [f64; 2],
    trials: u32,
}

impl Solver {
    /// Returns the search for a remedy, under a rule that requires re-entry within `allowed` seconds of the mission's
    /// end.
    pub fn new(mut setup: Setup, remedy: Remedy, allowed: f64) -> Self {
        // The search does not depend on the scenario's value of what it varies. Fixing that value lets the job be
        // reused when it changes.
        match remedy {
            Remedy::Altitude if setup.is_eccentric() => {}
            Remedy::Altitude => setup = setup.at_altitude(setup.max_altitude()),
            Remedy::Area => setup.disposal_area = None,
            Remedy::Burn => setup.disposal_burn = None,
        }
        let solution = Solution { remedy, found: None, is_at_bound: false, missed: None };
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
        let (trial, mut trajectory) = self.trial(mildness);
        trajectory.advance(self.deadline, |_| ());
        if trajectory.propagator.has_reentered() {
            self.solution.found = Some(trial);
            self.solution.is_at_bound = self.trials == 0;
            self.bracket = [mildness, missed];
        } else {
            self.solution.missed = Some(trial);
            self.bracket = [met, mildness];
        }

        self.trials += 1;
        if self.trials > HALVINGS || self.solution.is_at_bound {
            return Step::done(self.solution);
        }
        let progress = f64::from(self.trials) / f64::from(HALVINGS + 1);
        Step { part: None, rest: Some(Rest { job: self, progress }) }
    }

    fn mission_end(&mut self) -> AveragedPropagator {
        *self.at_mission_end.get_or_insert_with(|| self.setup.at_mission_end())
    }

    /// Returns the remedy of this mildness, and the start of the trajectory under it.
    fn trial(&mut self, mildness: f64) -> (Trial, Trajectory) {
        let height_up_to = |top: f64| REENTRY_HEIGHT + mildness * (top - REENTRY_HEIGHT);
        let setup = self.setup;

        match self.solution.remedy {
            Remedy::Altitude => {
                let altitude = height_up_to(setup.max_altitude());
                (Trial { value: altitude, delta_v: 0.0 }, Trajectory::new(setup.at_altitude(altitude)))
            }
            Remedy::Area => {
                // No multiple of an area of 0 would do, so that search ends at the greatest area allowed.
                let max_area = setup.spacecraft.max_area();
                let present = setup.spacecraft.area_m2;
                let top = if present > 0.0 { MAX_AREA_RATIO * present } else { max_area };
                let area = max_area.min(top * (MIN_AREA_RATIO / MAX_AREA_RATIO).powf(mildness));

                let with_sail = Setup { disposal_area: Some(area), ..setup };
                (Trial { value: area, delta_v: 0.0 }, Trajectory::from_mission_end(with_sail, self.mission_end()))
            }
            Remedy::Burn => {
                let mut propagator = self.mission_end();
                let [perigee, _] = propagator.orbit.apsis_heights();
                let mut delta_v = 0.0;
                if mildness < 1.0 {
                    (propagator.orbit, delta_v) = self.thrust.lower_perigee(&propagator.orbit, height_up_to(perigee));
                }
                (Trial { value: height_up_to(perigee), delta_v }, Trajectory::from_mission_end(setup, propagator))
            }
        }
    }
}

//! The job that finds a rounded altitude, area or burn that meets the disposal rule and can be typed into the scenario.
//!
//! A bisection's result is rounded to the safe side, and the lifetime is then found afresh with the rounded value.
//! A lifetime does not fall steadily with a remedy's size, so a value that misses the rule is made more drastic.

use serde::{Deserialize, Serialize};

use super::{
    decay::Decay,
    setup::Setup,
    solve::{Remedy, Solution, Solver, Trial},
};
use crate::{
    astro::{earth::RADIUS, propagator::REENTRY_HEIGHT},
    format::number::{decimals, rounded},
    study::{Rest, Step},
};

/// The most rounded values that are tried. They lie 0, 1, 3, 7, … steps beyond the bisection's result.
const MAX_ATTEMPTS: u32 = 8;
/// One step adds this share to an area or a burn, or takes a kilometre off an altitude.
const STEP_SHARE: f64 = 0.005;
/// An area and a burn are given to this many significant digits.
const DIGITS: i32 = 3;
/// An eccentricity is given to this many decimals, which place a transfer orbit's perigee within 250 m.
pub const ECCENTRICITY_DECIMALS: i32 = 5;

/// How the search for a remedy ended.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Found,
    /// Even the mildest remedy in the search's range meets the rule.
    NotNeeded,
    /// Even the most drastic remedy that was tried misses the rule.
    NotFound,
    /// The satellite re-enters before the mission's end, when the remedy would act.
    Reentered,
}

/// A remedy, in the form and the units that the scenario's fields take.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Entry {
    /// The altitude in km, the area in m² or the burn in m/s. An eccentric orbit's altitude is that of its perigee.
    pub size: f64,
    /// For an eccentric orbit, the mean altitude, km, and the eccentricity that give the perigee in `size`.
    pub ellipse: Option<(f64, f64)>,
}

/// The result of the search for one remedy.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Advice {
    pub solution: Solution,
    pub outcome: Outcome,
    /// The value that meets the rule, if one was found.
    pub entry: Option<Entry>,
    /// The value at which the search ended, if no remedy is needed or none was found, in the unit of [`Entry::size`].
    pub bound: Option<f64>,
}

#[derive(Serialize, Deserialize)]
pub struct Adviser {
    solver: Solver,
    /// The solver's result, once it is done.
    solution: Option<Solution>,
    attempts: u32,
}

/// Returns a trial's size in the unit of [`Entry::size`].
fn size_of(remedy: Remedy, trial: Trial) -> f64 {
    match remedy {
        Remedy::Altitude => 1e-3 * trial.value,
        Remedy::Area => trial.value,
        Remedy::Burn => trial.delta_v,
    }
}

/// Rounds a positive value up to [`DIGITS`] significant digits.
fn rounded_up(value: f64) -> f64 {
    let last_digit = 10_f64.powi(value.log10().floor() as i32 + 1 - DIGITS);
    rounded((value / last_digit).ceil() * last_digit, DIGITS as usize)
}

impl Adviser {
    pub fn new(solver: Solver) -> Self {
        Self { solver, solution: None, attempts: 0 }
    }

    pub fn run(mut self) -> Step<Self, Advice> {
        let Some(solution) = self.solution else {
            let Step { part, rest } = self.solver.run();
            let (solver, progress) = rest.map_or((self.solver, 1.0), |rest| (rest.job, rest.progress));
            return Step { part: None, rest: Some(Rest { job: Self { solver, solution: part, ..self }, progress }) };
        };

        let size = |trial: Trial| size_of(solution.remedy, trial);
        let ended = |outcome: Outcome, bound: Option<f64>| Step::done(Advice { solution, outcome, entry: None, bound });
        let found = match (solution.found, solution.missed) {
            (Some(mildest), _) if solution.is_at_bound => return ended(Outcome::NotNeeded, Some(size(mildest))),
            (Some(found), _) => size(found),
            (None, Some(most_drastic)) => return ended(Outcome::NotFound, Some(size(most_drastic))),
            (None, None) => return ended(Outcome::Reentered, None),
        };

        let (entry, setup) = self.attempt(solution.remedy, found);
        let starts_in_orbit = !setup.propagator().has_reentered();
        if starts_in_orbit && Decay::new(setup).reenters_by(self.solver.deadline) {
            return Step::done(Advice { solution, outcome: Outcome::Found, entry: Some(entry), bound: None });
        }

        self.attempts += 1;
        if !starts_in_orbit || self.attempts == MAX_ATTEMPTS {
            return ended(Outcome::NotFound, Some(entry.size));
        }
        Step { part: None, rest: Some(Rest { job: self, progress: 1.0 }) }
    }

    /// Returns the rounded value to try next, and the setup that a scenario with that value gives.
    fn attempt(&self, remedy: Remedy, found: f64) -> (Entry, Setup) {
        let setup = self.solver.setup;
        let steps = f64::from(2_u32.pow(self.attempts) - 1);
        let enlarged = rounded_up(found * (1.0 + STEP_SHARE * steps));
        let entry = |size: f64| Entry { size, ellipse: None };

        match remedy {
            Remedy::Altitude => at_altitude(setup, (found.floor() - steps).max(1e-3 * REENTRY_HEIGHT)),
            Remedy::Area => {
                let area = enlarged.min(setup.spacecraft.max_area());
                (entry(area), Setup { disposal_area: Some(area), ..setup })
            }
            Remedy::Burn => (entry(enlarged), Setup { disposal_burn: Some(enlarged), ..setup }),
        }
    }
}

/// Returns the entry and the setup for an altitude of whole kilometres.
fn at_altitude(setup: Setup, km: f64) -> (Entry, Setup) {
    let moved = setup.at_altitude(1e3 * km);
    if !setup.is_eccentric() {
        return (Entry { size: km, ellipse: None }, moved);
    }

    let altitude_km = moved.orbit.altitude_km().round();
    let semi_major_axis = RADIUS + 1e3 * altitude_km;
    let eccentricity = decimals(1.0 - (RADIUS + 1e3 * km) / semi_major_axis, ECCENTRICITY_DECIMALS).max(0.0);
    (Entry { size: km, ellipse: Some((altitude_km, eccentricity)) }, setup.with_ellipse(semi_major_axis, eccentricity))
}

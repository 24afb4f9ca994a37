//! Determination: how well will the orbit be known and predicted?
//!
//! After J.-S. Lee and B.-S. Lee, "Orbit Determination Error Analysis for the KOMPSAT", 1998.

pub mod arc;
pub mod case;
mod estimator;
mod harm;
mod information;
pub mod measurement;
pub mod monte_carlo;
pub mod report;
pub mod scatter;
pub mod scenario;
pub mod source;
#[cfg(test)]
mod tests;
mod trajectory;
mod warnings;

use serde::{Deserialize, Serialize};

use self::{
    arc::{Arc, Setup},
    monte_carlo::Trial,
    report::Report,
    scenario::{Case, Scenario},
};
use super::{
    Plan, Step, Study,
    common::{forces::revolution_cost, warning::Warning},
};
use crate::astro::forces::Drag;
use crate::{
    astro::{
        elements::State,
        forces::{Dynamics, SpaceWeather},
        time::{DAY, HOUR},
    },
    format::{
        date,
        error::{Checked, key},
        number::figure,
    },
};

/// The longest that a scenario may take to compute, in seconds of one core.
const MAX_COST: f64 = 900.0;
/// The lengths of tracking at which a launch is looked at.
const LAUNCH_STAGES: u32 = 36;

/// A validated determination scenario.
pub struct Determination {
    pub scenario: Scenario,
    /// The scenario's own case, then its others.
    pub cases: Vec<Case>,
    pub dynamics: Dynamics,
    pub start: State,
    /// The arcs to fly. Cases that differ only in their noise, or in what they measure, share one.
    setups: Vec<Setup>,
    /// The index of the setup of each case, then of each flux, then of the launch.
    uses: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
pub enum Job {
    Arc(Box<Arc>),
    Trial(Box<Trial>),
}

#[derive(Serialize, Deserialize)]
pub enum Part {
    Arc(arc::Record),
    Trial(monte_carlo::Outcome),
}

impl Study for Determination {
    const NAME: &'static str = "determination";
    type Scenario = Scenario;
    type Job = Job;
    type Part = Part;
    type Report = Report;

    fn validate(scenario: Scenario) -> Checked<Self> {
        let epoch = date::read(&key("epoch"), &scenario.epoch)?;
        scenario.spacecraft.check(&key("spacecraft"))?;
        let dynamics = scenario.forces.dynamics(epoch, &scenario.spacecraft)?;
        let start = scenario.orbit.state(&key("orbit"), &dynamics)?;
        scenario.check()?;
        let mut study =
            Self { cases: scenario.all_cases(), scenario, dynamics, start, setups: Vec::new(), uses: Vec::new() };
        for setup in study.wanted_setups() {
            study.uses.push(study.setups.iter().position(|known| *known == setup).unwrap_or(study.setups.len()));
            study.setups.extend((!study.setups.contains(&setup)).then_some(setup));
        }
        let (cost, name) =
            (study.cost(), if study.scenario.monte_carlo.is_some() { "monte_carlo.trials" } else { "arc_days" });
        if cost > MAX_COST {
            let (cost, advice) = (figure(cost, 2), "use fewer days, samples, cases or trials");
            return Err(key(name).fault(format!("makes about {cost} s of work, but the limit is {MAX_COST}; {advice}")));
        }
        Ok(study)
    }

    fn plan(&self) -> Plan<Job> {
        let mut jobs: Vec<Job> = self.setups.iter().map(|setup| Job::Arc(Arc::new(setup.clone()).into())).collect();
        let trials = self
            .scenario
            .monte_carlo
            .iter()
            .flat_map(|check| (0..check.trials).map(|number| Trial::new(self, check.seed, number)));
        jobs.extend(trials.map(|trial| Job::Trial(trial.into())));
        Plan::new(jobs, 1 + self.uses[..self.cases.len()].iter().copied().max().unwrap_or(0), self.cost())
    }

    fn run(job: Job) -> Step<Job, Part> {
        match job {
            Job::Arc(arc) => arc.run().map(Job::Arc, Part::Arc),
            Job::Trial(trial) => trial.run().map(Job::Trial, Part::Trial),
        }
    }

    fn combine(&self, parts: Vec<Vec<Part>>) -> Checked<Report> {
        Report::new(self, parts)
    }

    fn warnings(&self, report: &Report) -> Vec<Warning> {
        warnings::all(self, report)
    }
}

impl Determination {
    /// The case that the extras, and the detailed charts, are of.
    pub fn focus(&self) -> usize {
        self.scenario.focus as usize
    }

    fn setup(&self, case: &Case) -> Setup {
        let (arc, sites) = (case.arc_days * DAY, case.tracking.iter().map(|tracker| tracker.site()).collect());
        let end = arc + self.scenario.prediction_days * DAY;
        Setup { dynamics: self.dynamics, start: self.start, sites, media: self.scenario.media, arc, end, stages: 1 }
    }

    fn wanted_setups(&self) -> Vec<Setup> {
        let focus = self.setup(&self.cases[self.focus()]);
        let at_flux = |&flux: &f64| {
            let drag = self
                .dynamics
                .drag
                .map(|drag| Drag { weather: SpaceWeather { f107: flux, f107_mean: flux, ..drag.weather }, ..drag });
            Setup { dynamics: Dynamics { drag, ..self.dynamics }, ..focus.clone() }
        };
        let launch = self.scenario.launch_hours.map(|hours| Setup {
            arc: hours * HOUR,
            end: hours * HOUR,
            stages: LAUNCH_STAGES,
            ..focus.clone()
        });
        self.cases
            .iter()
            .map(|case| self.setup(case))
            .chain(self.scenario.fluxes.iter().map(at_flux))
            .chain(launch)
            .collect()
    }

    /// About how many seconds one core takes.
    fn cost(&self) -> f64 {
        let revolution = 3.0 * revolution_cost(&self.dynamics, &self.start) + 1e-3;
        let cost = |setup: &Setup| {
            revolution * setup.end / self.start.period()
                + 1e-5 * setup.sites.iter().map(|site| setup.arc / site.interval).sum::<f64>()
        };
        let trials = self.scenario.monte_carlo.map_or(0.0, |check| check.trials.into());
        self.setups.iter().map(cost).sum::<f64>() + 3.0 * trials * cost(&self.setups[self.uses[self.focus()]])
    }
}

//! Orbit determination: how well will the orbit be known and predicted?
//!
//! The study is a consider covariance analysis of a batch least-squares fit, with a Monte Carlo check. It follows J.-S.
//! Lee and B.-S. Lee, "Orbit Determination Error Analysis for the KOMPSAT", 1998, which this folder calls the paper.
//!
//! `arc` propagates the reference trajectory and accumulates the measurement partials. `estimator` weights and solves
//! them, `history` maps the resulting errors through time, and `case` sums them up.

mod arc;
pub mod case;
mod correlated;
mod degradation;
mod estimator;
pub mod history;
mod information;
pub mod measurement;
pub mod media;
mod mission;
mod monte_carlo;
pub mod observable;
pub mod report;
mod sampling;
pub mod scatter;
pub mod scenario;
mod setup;
pub mod source;
pub mod statistics;
#[cfg(test)]
mod tests;
pub mod tracker;
mod trajectory;
mod unobservable;
mod warnings;

use serde::{Deserialize, Serialize};

use self::{
    arc::{Record, TrackingArc},
    estimator::Estimator,
    monte_carlo::{Outcome, Trial},
    report::Report,
    scenario::{Case, Scenario},
    setup::Setup,
    tracker::Tracker,
};
use super::{Plan, Step, Study};
use crate::{
    astro::{
        elements::State,
        forces::Dynamics,
        time::{DAY, HOUR},
    },
    format::{
        date,
        error::{Checked, key},
        number::figure,
        warning::Warning,
    },
    model::products::Products,
};

/// The longest that a scenario may take to compute, in seconds of one core.
const MAX_COST: f64 = 900.0;
/// The cost of a Monte Carlo trial, which propagates its arc several times, over that of the covariance analysis.
const TRIAL_COST_RATIO: f64 = 3.0;
/// The number of tracking durations at which the early orbit is determined.
const LAUNCH_STAGES: u32 = 36;
/// A position error of more than this fraction of the semi-major axis is beyond a linear analysis.
const LINEARITY_LIMIT: f64 = 0.03;

/// A validated determination scenario.
pub struct Determination {
    pub scenario: Scenario,
    /// The scenario's own case, then its further cases.
    pub cases: Vec<Case>,
    /// The nominal force model.
    pub dynamics: Dynamics,
    /// The reference state at the epoch: GCRF, m and m/s.
    pub start: State,
    /// The distinct arcs to propagate. Cases that differ only in their noise, or in their observables, share one.
    setups: Vec<Setup>,
    setup_of: SetupIndices,
}

/// The setup that each result needs, as its index among the setups, which is also that of its job.
#[derive(Default)]
struct SetupIndices {
    cases: Vec<usize>,
    fluxes: Vec<usize>,
    launch: Option<usize>,
}

#[derive(Serialize, Deserialize)]
pub enum Job {
    Arc(Box<TrackingArc>),
    Trial(Box<Trial>),
}

#[derive(Serialize, Deserialize)]
pub enum Part {
    Arc(Record),
    Trial(Outcome),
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

        let cases = scenario.all_cases();
        let mut study = Self { scenario, cases, dynamics, start, setups: Vec::new(), setup_of: Default::default() };
        study.list_setups();
        study.check_cost()?;
        Ok(study)
    }

    fn plan(&self) -> Plan<Job> {
        let mut jobs = Vec::new();
        for setup in &self.setups {
            jobs.push(Job::Arc(Box::new(TrackingArc::new(setup.clone()))));
        }

        if let Some(monte_carlo) = self.scenario.monte_carlo {
            for number in 0..monte_carlo.trials {
                let estimator = self.estimator(self.focus());
                let trial = Trial::new(self.focus_setup().clone(), estimator, monte_carlo.seed, number);
                jobs.push(Job::Trial(Box::new(trial)));
            }
        }

        // The cases' setups come first, and there is nothing to show without all of them.
        let essential = 1 + self.setup_of.cases.iter().copied().max().unwrap_or(0);
        Plan::new(jobs, essential, self.cost())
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

    /// Ranging's error becomes the noise of every range measurement. If ranging has found no pass, no range is measured.
    fn receive_products(scenario: &mut Scenario, products: &Products) {
        let of_cases = scenario.cases.iter_mut().flat_map(|case| &mut case.tracking);
        for tracker in scenario.tracking.iter_mut().chain(of_cases) {
            if let Tracker::Station { noise, .. } = tracker {
                noise.range_m = noise.range_m.and(products.range_error_m);
            }
        }
    }

    fn warnings(&self, report: &Report) -> Vec<Warning> {
        warnings::all(self, report)
    }
}

impl Determination {
    /// Returns the index of the case in focus, which the flux sweep, the early-orbit analysis, the Monte Carlo trials
    /// and the detailed charts apply to.
    pub fn focus(&self) -> usize {
        self.scenario.focus as usize
    }

    fn focus_setup(&self) -> &Setup {
        &self.setups[self.setup_of.cases[self.focus()]]
    }

    fn estimator(&self, case: usize) -> Estimator {
        Estimator::new(&self.scenario, &self.cases[case], &self.dynamics)
    }

    /// The position error from noise, m, above which the orbit counts as undetermined.
    fn max_noise_error(&self) -> f64 {
        LINEARITY_LIMIT * self.start.semi_major_axis()
    }

    fn list_setups(&mut self) {
        for case in &self.cases {
            let setup = self.case_setup(case);
            self.setup_of.cases.push(index_or_insert(&mut self.setups, setup));
        }
        let focus = self.focus_setup().clone();

        for &f107 in &self.scenario.fluxes {
            self.setup_of.fluxes.push(index_or_insert(&mut self.setups, focus.with_solar_flux(f107)));
        }

        if let Some(hours) = self.scenario.launch_hours {
            let duration = hours * HOUR;
            let setup = Setup { arc_end: duration, prediction_end: duration, stages: LAUNCH_STAGES, ..focus };
            self.setup_of.launch = Some(index_or_insert(&mut self.setups, setup));
        }
    }

    fn case_setup(&self, case: &Case) -> Setup {
        Setup {
            dynamics: self.dynamics,
            start: self.start,
            sites: case.tracking.iter().map(Tracker::site).collect(),
            media: self.scenario.media,
            arc_end: case.arc_end(),
            prediction_end: case.arc_end() + self.scenario.prediction_days * DAY,
            stages: 1,
            gps_correlation: self.scenario.gps_error().map(|_| self.scenario.gps_correlation_s),
        }
    }

    /// Returns about how many seconds one core takes to compute the whole study.
    fn cost(&self) -> f64 {
        let arcs: f64 = self.setups.iter().map(Setup::cost).sum();
        let trials = self.scenario.monte_carlo.map_or(0, |monte_carlo| monte_carlo.trials);
        arcs + TRIAL_COST_RATIO * f64::from(trials) * self.focus_setup().cost()
    }

    fn check_cost(&self) -> Checked {
        let cost = self.cost();
        if cost > MAX_COST {
            let blamed = if self.scenario.monte_carlo.is_some() { "monte_carlo.trials" } else { "arc_days" };
            return Err(key(blamed).fault(format!(
                "needs about {} s of computing, but the limit is {MAX_COST} s; use fewer days, samples, cases or trials",
                figure(cost, 2)
            )));
        }
        Ok(())
    }
}

fn index_or_insert(setups: &mut Vec<Setup>, setup: Setup) -> usize {
    if let Some(index) = setups.iter().position(|known| *known == setup) {
        return index;
    }
    setups.push(setup);
    setups.len() - 1
}

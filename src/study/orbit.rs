//! Orbit: what perturbs it, and what does station keeping cost?
//!
//! After S. H. Park, "Analysis of Perturbation Effect for Satellites".

pub mod budget;
pub mod companion;
mod ephemeris;
pub mod history;
pub mod keeping;
pub mod report;
pub mod scenario;
pub mod series;
#[cfg(test)]
mod tests;
mod warnings;

use serde::{Deserialize, Serialize};

use self::{budget::Budget, companion::Pair, history::Survey, keeping::Keeper, report::Report, scenario::Scenario};
use super::{
    Plan, Step, Study,
    common::{forces::revolution_cost, warning::Warning},
};
use crate::{
    astro::{elements::State, forces::Dynamics, geo, time::DAY},
    format::{
        date,
        error::{Checked, key},
        number::figure,
    },
};

/// The longest that one flight may take to compute, in seconds of one core.
const MAX_COST: f64 = 120.0;

/// A validated orbit scenario.
pub struct Orbit {
    pub scenario: Scenario,
    pub course: Course,
    companion: Option<Course>,
}

/// A satellite's start, its forces, and how long it flies.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Course {
    pub dynamics: Dynamics,
    pub start: State,
    pub span: f64,
}

impl Course {
    fn cost(&self) -> f64 {
        revolution_cost(&self.dynamics, &self.start) * self.span / self.start.period()
    }

    /// Where a step of work that starts at `t` ends.
    fn step_end(&self, t: f64) -> f64 {
        let revolutions = (0.02 / revolution_cost(&self.dynamics, &self.start)).clamp(2.0, 40.0).round();
        (t + revolutions * self.start.period().round()).min(self.span)
    }

    /// Whether the satellite hangs nearly still over the equator.
    pub fn is_geostationary(&self) -> bool {
        let tilt = self.start.momentum().angle(&self.dynamics.environment(0.0).pole());
        geo::is_near(self.start.semi_major_axis(), self.start.eccentricity().norm(), tilt)
    }
}

#[derive(Serialize, Deserialize)]
pub enum Job {
    Budget(Budget),
    Survey(Box<Survey>),
    Pair(Box<Pair>),
    Keep(Box<Keeper>),
}

#[derive(Serialize, Deserialize)]
pub enum Part {
    Budget(budget::Rows),
    Survey(Box<history::Record>),
    Pair(Box<companion::Record>),
    Keep(Box<keeping::Record>),
}

impl Study for Orbit {
    const NAME: &'static str = "orbit";
    type Scenario = Scenario;
    type Job = Job;
    type Part = Part;
    type Report = Report;

    fn validate(scenario: Scenario) -> Checked<Self> {
        let epoch = date::read(&key("epoch"), &scenario.epoch)?;
        scenario.check()?;
        let dynamics = scenario.forces.dynamics(epoch, &scenario.spacecraft)?;
        let course =
            Course { dynamics, start: scenario.orbit.state(&key("orbit"), &dynamics)?, span: scenario.days * DAY };
        let companion = scenario
            .companion
            .as_ref()
            .map(|companion| companion.course(&key("companion"), &scenario, &course))
            .transpose()?;
        let cost = companion.map_or(0.0, |other| other.cost()).max(course.cost());
        let most =
            format!("at most {} for this orbit and these forces", figure((scenario.days * MAX_COST / cost).floor(), 3));
        key("days").require(cost <= MAX_COST, scenario.days, most)?;
        if scenario.slot.is_some() && !course.is_geostationary() {
            return Err(key("slot").fault("needs an orbit that is nearly geostationary; switch it off for this one"));
        }
        Ok(Self { scenario, course, companion })
    }

    /// In order: the force budget; the flight itself; without one force, and the distance between the
    /// two; the companion adrift, and with its burns; station keeping.
    fn plan(&self) -> Plan<Job> {
        let (course, scenario) = (self.course, &self.scenario);
        let flight = Survey::new(course, scenario.slot, scenario.report_at_s.clone());
        let mut jobs = vec![Job::Budget(Budget::new(self)), Job::Survey(flight.into())];
        if let Some(force) = scenario.without {
            let other = Course { dynamics: course.dynamics.without(force), ..course };
            jobs.extend([
                Job::Survey(Survey::new(other, None, Vec::new()).into()),
                Job::Pair(Pair::new(course, other, None).into()),
            ]);
        }
        if let (Some(other), Some(companion)) = (self.companion, &scenario.companion) {
            let plans = [None].into_iter().chain(companion.rendezvous.map(Some));
            jobs.extend(plans.map(|plan| Job::Pair(Pair::new(course, other, plan).into())));
        }
        jobs.extend(
            scenario.slot.filter(|slot| slot.keeping.is_some()).map(|slot| Job::Keep(Keeper::new(course, slot).into())),
        );
        // A quick flight is shown whole, and a long one as it goes.
        let count = jobs.len();
        Plan::new(jobs, if course.cost() < 0.5 { count } else { 1 }, course.cost() * (2 * count - 3) as f64)
    }

    fn run(job: Job) -> Step<Job, Part> {
        match job {
            Job::Budget(budget) => Step::done(Part::Budget(budget.run())),
            Job::Survey(survey) => survey.run().map(Job::Survey, Part::Survey),
            Job::Pair(pair) => pair.run().map(Job::Pair, Part::Pair),
            Job::Keep(keeper) => keeper.run().map(Job::Keep, Part::Keep),
        }
    }

    fn combine(&self, parts: Vec<Vec<Part>>) -> Checked<Report> {
        Ok(Report::new(self, parts))
    }

    fn warnings(&self, report: &Report) -> Vec<Warning> {
        warnings::all(self, report)
    }
}

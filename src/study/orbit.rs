//! Orbit: what perturbs it, when does it come down, and what Δv does it need?
//!
//! The study follows S. H. Park, "Analysis of Perturbation Effect for Satellites".

pub mod accelerations;
mod averaging;
pub mod budget;
pub mod companion;
mod cost;
pub mod ephemeris;
#[cfg(test)]
mod export_tests;
pub mod history;
mod ignored_forces;
pub mod lifetime;
mod long_term;
mod long_term_warnings;
mod mission;
pub mod propagation;
pub mod quantity;
pub mod records;
pub mod relative;
pub mod rendezvous;
pub mod report;
pub mod scenario;
pub mod series;
pub mod slot;
pub mod state_report;
pub mod station_keeping;
pub mod survey;
#[cfg(test)]
mod tests;
pub mod thrust;
mod warnings;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use self::{
    companion::Pair,
    history::Recorder,
    lifetime::setup::Setup,
    propagation::Propagation,
    report::Report,
    scenario::Scenario,
    station_keeping::{Planner, control::Control},
    survey::Survey,
};
use super::{Plan, Step, Study};
use crate::{
    astro::time::DAY,
    format::{
        date, document,
        error::{Checked, key},
        number::figure,
        typed,
        warning::Warning,
    },
};

/// The longest that one propagation may take to compute, in seconds of one core.
const MAX_COST: f64 = 120.0;
/// Propagations that take less than this in all, in seconds of one core, are shown only when they are complete. Longer
/// propagations are shown as they go.
const QUICK_COST: f64 = 0.8;

/// A validated orbit scenario.
pub struct Orbit {
    pub scenario: Scenario,
    /// The propagation of the first satellite, under the scenario's forces and with no burns.
    pub nominal: Propagation,
    companion: Option<Propagation>,
    /// The first satellite's setup for averaged propagation, if the scenario asks for a lifetime or a budget.
    pub long_term: Option<Setup>,
    /// The scenario's title, which may be empty.
    title: String,
}

#[derive(Serialize, Deserialize)]
pub enum Job {
    Survey(Survey),
    History(Box<Recorder>),
    Pair(Box<Pair>),
    StationKeeping(Box<Planner>),
    Lifetime(Box<lifetime::Job>),
    Budget(Box<budget::Job>),
}

#[derive(Serialize, Deserialize)]
pub enum Part {
    Survey(Vec<survey::Row>),
    History(Box<history::Record>),
    Pair(Box<relative::Record>),
    StationKeeping(Box<station_keeping::Record>),
    Lifetime(lifetime::Part),
    Budget(budget::Part),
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
        let initial_state = scenario.orbit.state(&key("orbit"), &dynamics)?;
        let nominal = Propagation { dynamics, initial_state, duration: scenario.days * DAY };
        let companion = match &scenario.companion {
            Some(companion) => Some(companion.propagation(&key("companion"), &scenario, &nominal)?),
            None => None,
        };

        let cost = companion.map_or(0.0, |companion| companion.cost()).max(nominal.cost());
        let max_days = (scenario.days * MAX_COST / cost).floor();
        let allowed = format!("at most {} for this orbit and these forces", figure(max_days, 3));
        key("days").require(cost <= MAX_COST, scenario.days, allowed)?;

        if scenario.slot.is_some() && !nominal.is_geostationary() {
            return Err(key("slot").fault("needs an orbit that is nearly geostationary; switch it off for this one"));
        }
        let long_term = scenario.is_long_term().then(|| long_term::setup(&scenario, &nominal)).transpose()?;
        Ok(Self { scenario, nominal, companion, long_term, title: String::new() })
    }

    fn open(document: &Value) -> Checked<Self> {
        let study = Self::validate(typed::read(document, &document::ENVELOPE)?)?;
        Ok(Self { title: document["title"].as_str().unwrap_or_default().into(), ..study })
    }

    /// [`records::Records`] reads the jobs' parts in this same order.
    fn plan(&self) -> Plan<Job> {
        let scenario = &self.scenario;
        let nominal = self.nominal;

        let recorder = Recorder::new(nominal, scenario.slot, &scenario.report_at_s);
        let mut jobs = vec![Job::Survey(Survey::new(self)), Job::History(recorder.into())];

        if let Some(force) = scenario.without {
            let reduced = Propagation { dynamics: nominal.dynamics.without(force), ..nominal };
            jobs.push(Job::History(Recorder::new(reduced, None, &[]).into()));
            jobs.push(Job::Pair(Pair::new(nominal, reduced, None).into()));
        }
        if let Some(second) = self.companion
            && let Some(companion) = &scenario.companion
        {
            jobs.push(Job::Pair(Pair::new(nominal, second, None).into()));
            if companion.rendezvous.is_some() {
                jobs.push(Job::Pair(Pair::new(nominal, second, companion.rendezvous).into()));
            }
        }

        // The survey counts as no propagation, the nominal history as one, and each further job as two.
        let mut seconds = nominal.cost() * self.share_before_reentry() * (2 * jobs.len() - 3) as f64;
        if let Some(control) = self.control() {
            jobs.push(Job::StationKeeping(Planner::new(nominal, control).into()));
            seconds += station_keeping::cost(&control, nominal.duration);
        }

        let decays = self.decays();
        let essential = decays.len() + if seconds < QUICK_COST { jobs.len() } else { 1 };
        let jobs = [decays, jobs, self.budget_jobs(), self.trade_jobs()].into_iter().flatten().collect();
        Plan::new(jobs, essential, seconds + self.long_term_cost())
    }

    fn run(job: Job) -> Step<Job, Part> {
        match job {
            Job::Survey(survey) => Step::done(Part::Survey(survey.run())),
            Job::History(recorder) => recorder.run().map(Job::History, Part::History),
            Job::Pair(pair) => pair.run().map(Job::Pair, Part::Pair),
            Job::StationKeeping(planner) => planner.run().map(Job::StationKeeping, Part::StationKeeping),
            Job::Lifetime(job) => job.run().map(|rest| Job::Lifetime(rest.into()), Part::Lifetime),
            Job::Budget(job) => job.run().map(|rest| Job::Budget(rest.into()), Part::Budget),
        }
    }

    fn combine(&self, parts: Vec<Vec<Part>>) -> Checked<Report> {
        Ok(Report::new(self, parts))
    }

    fn warnings(&self, report: &Report) -> Vec<Warning> {
        warnings::all(self, report)
    }
}

impl Orbit {
    /// Returns the parameters of the station-keeping plan, if the scenario asks for one.
    pub fn control(&self) -> Option<Control> {
        let scenario = &self.scenario;
        Some(Control::new(scenario.slot?, scenario.keeping()?, &self.nominal.dynamics, scenario.spacecraft.mass_kg))
    }
}

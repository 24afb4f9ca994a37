//! Ranging: which loop bandwidth balances noise against Doppler?
//!
//! After Y.-W. Kim and D.-C. Park, "The effect of noise and doppler for range measurement of low
//! orbit satellite using tone method", 2000.

pub mod ladder;
pub mod link;
pub mod pass;
pub mod range_rate;
pub mod report;
pub mod scenario;
pub mod simulation;
#[cfg(test)]
mod tests;
pub mod tracking;
mod warnings;

use self::{
    range_rate::CarrierLoop,
    report::Report,
    scenario::Scenario,
    simulation::{Job, Part},
    tracking::Tracking,
};
use super::{Plan, Step, Study, common::warning::Warning};
use crate::format::error::{Checked, key};

/// A validated ranging scenario.
pub struct Ranging {
    pub scenario: Scenario,
    pub tracking: Tracking,
}

impl Ranging {
    /// The loop that measures the range rate, if that is asked for.
    pub fn carrier_loop(&self) -> Option<CarrierLoop<'_>> {
        self.scenario.range_rate?.on(&self.tracking, self.scenario.link, 1e6 * self.scenario.carrier_mhz)
    }
}

impl Study for Ranging {
    const NAME: &'static str = "ranging";
    type Scenario = Scenario;
    type Job = Job;
    type Part = Part;
    type Report = Report;

    fn validate(scenario: Scenario) -> Checked<Self> {
        scenario.check()?;
        let study = Self { tracking: Tracking::new(&scenario), scenario };
        if let Some(ladder) = &study.scenario.ladder {
            ladder.check(&key("ladder"), &study)?;
        }
        if let Some(simulation) = &study.scenario.simulation {
            simulation.check(&key("simulation"), &study.tracking)?;
        }
        Ok(study)
    }

    /// The closed forms take well under a millisecond, and need no job of their own.
    fn plan(&self) -> Plan<Job> {
        let jobs = self.scenario.simulation.iter().flat_map(|simulation| simulation.jobs(&self.tracking)).collect();
        Plan::new(jobs, 0, self.scenario.simulation.map_or(0.0, |simulation| 1e-7 * simulation.steps(&self.tracking)))
    }

    fn run(job: Job) -> Step<Job, Part> {
        job.run()
    }

    fn combine(&self, parts: Vec<Vec<Part>>) -> Checked<Report> {
        Ok(Report::new(self, parts.into_iter().flatten()))
    }

    fn warnings(&self, report: &Report) -> Vec<Warning> {
        warnings::all(self, report)
    }
}

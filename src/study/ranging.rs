//! Ranging: which PLL bandwidth balances noise against Doppler?
//!
//! After Y.-W. Kim and D.-C. Park, "The effect of noise and doppler for range measurement of low
//! orbit satellite using tone method", 2000. "The paper", and every equation and figure number in this
//! folder, refer to it.
//!
//! A station measures range from the phase of a tone that the satellite sends back, and tracks that phase with a
//! phase-locked loop (PLL). [`pass`] gives the range's dynamics, [`link`] the tone's strength, and [`tracking`]
//! the PLL's noise and lag from those. [`simulation`] checks that theory in the time domain.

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
    report::Report,
    scenario::Scenario,
    simulation::{Job, Part},
    tracking::Tracking,
};
use super::{Plan, Step, Study, common::warning::Warning};
use crate::format::error::{Checked, key};

/// About how long one step of the simulation takes one core, s.
const SECONDS_PER_STEP: f64 = 1e-7;

/// A validated ranging scenario.
pub struct Ranging {
    pub scenario: Scenario,
    pub tracking: Tracking,
}

impl Study for Ranging {
    const NAME: &'static str = "ranging";
    type Scenario = Scenario;
    type Job = Job;
    type Part = Part;
    type Report = Report;

    fn validate(scenario: Scenario) -> Checked<Self> {
        scenario.check()?;

        let tracking = Tracking::new(&scenario);
        if let Some(settings) = &scenario.ladder {
            ladder::check(&key("ladder"), settings, &scenario, &tracking)?;
        }
        if let Some(settings) = scenario.simulation {
            simulation::check(&key("simulation"), settings, &tracking)?;
        }
        Ok(Self { scenario, tracking })
    }

    /// The closed forms take well under a millisecond, and need no job of their own.
    fn plan(&self) -> Plan<Job> {
        let Some(settings) = self.scenario.simulation else { return Plan::new(Vec::new(), 0, 0.0) };

        let seconds = SECONDS_PER_STEP * simulation::step_count(settings, &self.tracking);
        Plan::new(simulation::jobs(settings, &self.tracking), 0, seconds)
    }

    fn run(job: Job) -> Step<Job, Part> {
        job.run()
    }

    fn combine(&self, parts: Vec<Vec<Part>>) -> Checked<Report> {
        Ok(Report::new(&self.scenario, &self.tracking, parts.into_iter().flatten()))
    }

    fn warnings(&self, report: &Report) -> Vec<Warning> {
        warnings::all(&self.scenario, &self.tracking, report)
    }
}

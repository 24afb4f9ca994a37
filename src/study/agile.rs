//! Agile imaging: can the wheels fly the scan, and is the TDI image sharp?
//!
//! After H.-S. Kim, D.-W. Chung, E.-H. Kim and G.-S. Kim, on mission and manoeuvre analysis for a
//! high-resolution satellite using TDI, J. Korean Soc. Aeronautical and Space Sciences.

pub mod attitude;
pub mod footprint;
pub mod image;
mod jet;
pub mod limits;
pub mod manoeuvre;
pub mod pattern;
pub mod report;
pub mod scenario;
pub mod sizing;
#[cfg(test)]
mod tests;
mod warnings;

use self::{limits::Limits, report::Report, scenario::Scenario};
use super::{Plan, Step, Study, common::warning::Warning};
use crate::format::error::Checked;

/// A validated agile imaging scenario.
pub struct Agile {
    pub scenario: Scenario,
}

impl Study for Agile {
    const NAME: &'static str = "agile";
    type Scenario = Scenario;
    type Job = Scenario;
    type Part = Limits;
    type Report = Report;

    fn validate(scenario: Scenario) -> Checked<Self> {
        scenario.check().map(|()| Self { scenario })
    }

    /// One manoeuvre takes under a millisecond, and only the search for the limits needs a job.
    fn plan(&self) -> Plan<Scenario> {
        let job = Scenario { camera: None, view: Default::default(), ..self.scenario.clone() };
        Plan::new(Vec::from_iter(self.scenario.find_limits.then_some(job)), self.scenario.find_limits.into(), 0.05)
    }

    fn run(job: Scenario) -> Step<Scenario, Limits> {
        Step::done(Limits::new(&job))
    }

    fn combine(&self, parts: Vec<Vec<Limits>>) -> Checked<Report> {
        Ok(Report::new(&self.scenario, parts.into_iter().flatten().next()))
    }

    fn warnings(&self, report: &Report) -> Vec<Warning> {
        warnings::all(self, report)
    }
}

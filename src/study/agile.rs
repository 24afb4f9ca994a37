//! Agile imaging: can the reaction wheels follow the scan, and is the TDI image sharp?
//!
//! After H.-S. Kim, D.-W. Chung, E.-H. Kim and G.-S. Kim, on mission and manoeuvre analysis for a
//! high-resolution satellite using TDI, J. Korean Soc. Aeronautical and Space Sciences. "The paper", and
//! every equation, step and figure number in this folder, refer to it.
//!
//! The method is inverse dynamics. [`pattern`] lays the aim point's path on the ground, [`attitude`] gives the
//! attitude and torque that follow it, [`manoeuvre`] holds those against the limits, and [`image`] gives the
//! smear on the detector.

pub mod attitude;
pub mod camera;
pub mod footprint;
pub mod geometry;
pub mod image;
mod jet;
pub mod limits;
pub mod manoeuvre;
pub mod mtf;
pub mod pattern;
pub mod report;
pub mod scenario;
pub mod sizing;
#[cfg(test)]
mod tests;
mod warnings;

use self::{
    limits::Limits,
    report::Report,
    scenario::{Scenario, View},
};
use super::{Plan, Step, Study, common::warning::Warning};
use crate::format::error::Checked;

/// About how long the search for the limits takes one core, s.
const SEARCH_SECONDS: f64 = 0.05;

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
        scenario.check()?;
        Ok(Self { scenario })
    }

    /// One manoeuvre takes under a millisecond, and only the search for the limits needs a job.
    fn plan(&self) -> Plan<Scenario> {
        let mut jobs = Vec::new();
        if self.scenario.find_limits {
            // The limits depend on neither the camera nor the view, so a change to those reuses the job.
            jobs.push(Scenario { camera: None, view: View::default(), ..self.scenario.clone() });
        }

        let essential = jobs.len();
        Plan::new(jobs, essential, SEARCH_SECONDS)
    }

    fn run(job: Scenario) -> Step<Scenario, Limits> {
        Step::done(Limits::new(&job))
    }

    fn combine(&self, parts: Vec<Vec<Limits>>) -> Checked<Report> {
        let limits = parts.into_iter().flatten().next();
        Ok(Report::new(&self.scenario, limits))
    }

    fn warnings(&self, report: &Report) -> Vec<Warning> {
        warnings::all(&self.scenario, report)
    }
}

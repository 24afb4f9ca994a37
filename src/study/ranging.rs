//! Ranging: which PLL bandwidth balances noise against Doppler?
//!
//! After Y.-W. Kim and D.-C. Park, "The effect of noise and doppler for range measurement of low
//! orbit satellite using tone method", 2000. "The paper", and every equation and figure number in this
//! folder, refer to it.
//!
//! A station measures range from the phase of a tone that the satellite sends back, and tracks that phase with a
//! phase-locked loop (PLL). [`pass`] gives the range's dynamics, ideal or real, and [`crate::model::link`] gives the
//! tone's strength. [`tracking`] derives the PLL's noise and lag from both, and [`simulation`] checks that theory in
//! the time domain.

pub mod cost;
pub mod geometry;
pub mod ideal_pass;
pub mod ladder;
mod mission;
pub mod model;
pub mod pass;
pub mod pll_report;
pub mod range_rate;
pub mod range_state;
pub mod real_pass;
#[cfg(test)]
mod real_tests;
pub mod report;
pub mod scenario;
pub mod simulation;
#[cfg(test)]
mod tests;
pub mod tracking;
mod warnings;

use self::{
    geometry::Geometry,
    model::Model,
    pass::SampledPass,
    report::Report,
    scenario::Scenario,
    simulation::{Job, Part},
};
use super::{Plan, Step, Study};
use crate::{
    format::{
        error::{Checked, key},
        number::rounded,
        warning::Warning,
    },
    model::products::Products,
};

/// A validated ranging scenario.
pub struct Ranging {
    pub scenario: Scenario,
    /// The orbit, the stations and their passes, if the scenario has an orbit.
    pub geometry: Option<Geometry>,
    /// The analysed passes and the PLL's theory on them. It is `None` if there is no pass.
    pub model: Option<Model>,
}

impl Study for Ranging {
    const NAME: &'static str = "ranging";
    type Scenario = Scenario;
    type Job = Job;
    type Part = Part;
    type Report = Report;

    fn validate(scenario: Scenario) -> Checked<Self> {
        scenario.check()?;

        let geometry = scenario.orbit.as_ref().map(|orbit| Geometry::new(&scenario, orbit)).transpose()?;
        let passes = match &geometry {
            Some(geometry) => geometry.sampled_passes(),
            None => vec![SampledPass::ideal(scenario.ideal_pass())],
        };
        if passes.is_empty() {
            return Ok(Self { scenario, geometry, model: None });
        }

        let model = Model::new(&scenario, passes)?;
        if let Some(settings) = &scenario.ladder {
            ladder::check(&key("ladder"), settings, &scenario, &model.tracking)?;
        }
        if let Some(settings) = scenario.simulation {
            simulation::check(&key("simulation"), settings, &model)?;
        }
        Ok(Self { scenario, geometry, model: Some(model) })
    }

    /// The passes and the closed forms take some milliseconds, and need no job of their own.
    fn plan(&self) -> Plan<Job> {
        let passes = self.geometry.as_ref().map_or(0.0, cost::of_passes);
        match (self.scenario.simulation, &self.model) {
            (Some(settings), Some(model)) => {
                Plan::new(simulation::jobs(settings, model), 0, passes + simulation::cost(settings, model))
            }
            _ => Plan::new(Vec::new(), 0, passes),
        }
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

    /// The error is passed on to three digits, so that it is the same number on every machine.
    fn products(&self, report: &Report) -> Products {
        Products { range_error_m: report.range_error_m().map(|metres| rounded(metres, 3)), ..Products::default() }
    }
}

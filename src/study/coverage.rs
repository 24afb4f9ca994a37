//! Coverage: how often does a constellation see an area?
//!
//! After H. Kim, S. Song and Y.-K. Chang, "Design of SAR Satellite Constellation Configuration for
//! ISR Mission", J. Korean Soc. Aeronautical and Space Sciences 45(1), 54-62, 2017.

pub mod area;
mod batch;
mod condition;
pub mod constellation;
pub mod figures;
pub mod gaps;
mod grid;
mod job;
mod polynomial;
pub mod report;
pub mod scenario;
mod search;
pub mod sensor;
pub mod snapshot;
pub mod sweep;
#[cfg(test)]
mod tests;
pub mod windows;

use self::{
    area::Target,
    figures::Rules,
    job::{Job, Part},
    report::Report,
    scenario::Scenario,
};
use super::{Plan, Step, Study};
use crate::{
    astro::time::{DAY, Instant},
    format::{
        date,
        error::{Checked, key},
        number::figure,
    },
};

/// The most satellites times days in one constellation.
const MAX_SATELLITE_DAYS: f64 = 200_000.0;
/// The most points times satellites times days in one scenario: some minutes of work.
const MAX_WORK: f64 = 2e8;
/// The same when every window is kept: about two million windows.
const MAX_LISTED_WORK: f64 = 5e5;
/// The most points times map cells, since each cell's job carries the points.
const MAX_CELL_POINTS: f64 = 1e6;

/// A validated coverage scenario.
pub struct Coverage {
    pub scenario: Scenario,
    pub start: Instant,
    pub targets: Vec<Target>,
}

impl Study for Coverage {
    const NAME: &'static str = "coverage";
    type Scenario = Scenario;
    type Job = Job;
    type Part = Part;
    type Report = Report;

    fn validate(scenario: Scenario) -> Checked<Self> {
        let start = date::read(&key("start"), &scenario.start)?;
        scenario.check()?;
        let study = Self { start, targets: scenario.area.targets(&key("area"))?, scenario };
        study.check_work()?;
        Ok(study)
    }

    fn plan(&self) -> Plan<Job> {
        let (mut jobs, central) = (Vec::new(), area::central(&self.targets));
        for design in &self.scenario.constellations {
            jobs.extend(self.batches(design).into_iter().map(|batch| Job::detailed(self, design, batch, central)));
        }
        let essential = jobs.len();
        if let Some(sweep) = &self.scenario.sweep {
            let design = &self.scenario.constellations[sweep.constellation as usize];
            let batches = self.batches(design);
            let cell = |(altitude, inclination)| Job::summary(self, &design.moved(altitude, inclination), &batches);
            jobs.extend(sweep.cells().map(cell));
        }
        Plan { jobs, essential }
    }

    fn run(job: Job) -> Step<Job, Part> {
        job.run()
    }

    fn combine(&self, parts: Vec<Vec<Part>>) -> Checked<Report> {
        Ok(Report::new(self, parts))
    }
}

impl Coverage {
    /// The span, in seconds.
    pub fn span(&self) -> f64 {
        self.scenario.days * DAY
    }

    fn rules(&self) -> Rules {
        let Scenario { percentile, gap_limit_s, count_end_gaps, .. } = self.scenario;
        Rules { span: self.span(), percentile, gap_limit: gap_limit_s, count_end_gaps }
    }

    fn satellite_days(&self, design: &constellation::Constellation) -> f64 {
        design.size() as f64 * self.scenario.days.max(0.1)
    }

    /// The targets' indices, in compact groups that each make a short job.
    fn batches(&self, design: &constellation::Constellation) -> Vec<Vec<usize>> {
        area::clusters(&self.targets, (60_000.0 / self.satellite_days(design)).clamp(4.0, 128.0) as usize)
    }

    /// Points times satellites times days. Following a satellite costs as much as some points do.
    fn work(&self, design: &constellation::Constellation) -> f64 {
        self.satellite_days(design) * self.targets.len().max(8) as f64
    }

    fn check_work(&self) -> Checked {
        let Scenario { constellations, sweep, days, list_windows, .. } = &self.scenario;
        let too_much = |name: &str, what: &str, amount: f64, limit: f64, advice: &str| {
            let (amount_text, limit_text) = (figure(amount.ceil(), 3), figure(limit, 3));
            let problem = format!("makes {amount_text} {what}, but the limit is {limit_text}; {advice}");
            if amount <= limit { Ok(()) } else { Err(key(name).fault(problem)) }
        };
        let (product, advice) = ("points × satellites × days", "use fewer days, satellites or points");
        let largest = constellations.iter().map(|design| design.size()).max().unwrap_or(0) as f64;
        too_much("days", "satellites × days", largest * days, MAX_SATELLITE_DAYS, "use fewer days or satellites")?;
        let work: f64 = constellations.iter().map(|design| self.work(design)).sum();
        too_much("days", product, work, MAX_WORK, advice)?;
        if *list_windows {
            too_much("list_windows", product, work, MAX_LISTED_WORK, advice)?;
        }
        if let Some(sweep) = sweep {
            let cells = sweep.cells().count() as f64;
            let advice = "use fewer steps, days or points, or switch the map off";
            let total = work + cells * self.work(&constellations[sweep.constellation as usize]);
            too_much("sweep", product, total, MAX_WORK, advice)?;
            too_much("sweep", "cells × points", cells * self.targets.len() as f64, MAX_CELL_POINTS, advice)?;
        }
        Ok(())
    }
}

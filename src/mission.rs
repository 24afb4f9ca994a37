//! The mission: one description, from which the studies' scenarios follow, and one verdict from their reports.
//!
//! It holds no physics, and knows each study only as a [`MissionPart`](crate::study::part::MissionPart). Each of its
//! jobs has one study assess some cases of one design: a satellite, or the fleet, at some times of its life.
//!
//! | Step | Modules |
//! |---|---|
//! | The input | `scenario`, `file`, `requirements`, `given` |
//! | To and from a study's scenario | `derive`, `edit`, `settings`, `shared_keys` |
//! | Running a study | `agenda`, `job`, `cost` |
//! | The output | `blame`, `outcome`, `gaps`, `rows`, `window`, `report` |

pub mod agenda;
pub mod blame;
mod cost;
pub mod derive;
pub mod edit;
mod file;
mod gaps;
pub mod given;
pub mod job;
pub mod outcome;
pub mod report;
mod requirements;
mod rows;
pub mod scenario;
pub mod settings;
pub mod shared_keys;
#[cfg(test)]
mod tests;
mod window;

use self::{
    agenda::{Agenda, Extents},
    job::{Job, Part},
    report::Report,
    scenario::Scenario,
    window::Trades,
};
use crate::{
    format::{error::Checked, warning::Warning},
    model::products::Products,
    study::{Plan, Step, Study},
};

/// The value of a mission's `study` key.
pub const MISSION: &str = "mission";

/// A validated mission, which runs as any study does.
pub struct MissionAnalysis {
    pub scenario: Scenario,
}

impl Study for MissionAnalysis {
    const NAME: &'static str = MISSION;
    type Scenario = Scenario;
    type Job = Job;
    type Part = Part;
    type Report = Report;

    fn validate(scenario: Scenario) -> Checked<Self> {
        scenario.check()?;
        Ok(Self { scenario })
    }

    /// The jobs of the mission's own design come first, then those of the window, and then those of the map.
    fn plan(&self) -> Plan<Job> {
        /// The probes of a window's edges and notches cost about as much as this share of its own designs.
        const PROBING_SHARE: f64 = 0.5;

        let scenario = &self.scenario;
        let extents = Extents::of(scenario);
        let own = Agenda::of_own_design(scenario, &extents);
        let trades = Trades::new(scenario, &extents);
        let designs = trades.agendas();

        let jobs: Vec<Job> = [&own].into_iter().chain(&designs).flat_map(|agenda| agenda.jobs(scenario)).collect();
        let probing = if trades.has_window() { PROBING_SHARE } else { 0.0 };
        let seconds = cost::of_design(scenario, &own) + (1.0 + probing) * cost::of_trades(scenario, &designs);
        let later = (probing * (jobs.len() - own.tasks.len()) as f64) as usize;
        Plan { essential: jobs.len().min(1), jobs, later, seconds }
    }

    fn further(&self, parts: &[Vec<Part>]) -> Vec<Job> {
        let scenario = &self.scenario;
        let extents = Extents::of(scenario);
        let own_jobs = Agenda::of_own_design(scenario, &extents).tasks.len();
        let probes = Trades::new(scenario, &extents).judge(&mut parts.iter().skip(own_jobs)).next;
        probes.iter().flat_map(|agenda| agenda.jobs(scenario)).collect()
    }

    fn run(job: Job) -> Step<Job, Part> {
        job.run()
    }

    fn combine(&self, parts: Vec<Vec<Part>>) -> Checked<Report> {
        Ok(Report::new(&self.scenario, &parts))
    }

    fn warnings(&self, report: &Report) -> Vec<Warning> {
        report.warnings(&self.scenario)
    }

    fn products(&self, report: &Report) -> Products {
        let mut products = Products::default();
        for findings in report.studies.iter().filter_map(|outcome| outcome.findings()) {
            products.merge(findings.products.clone());
        }
        products
    }
}

//! The mission: one description, from which the studies' scenarios follow, and one verdict from their reports.
//!
//! It holds no physics, and knows each study only as a [`MissionPart`](crate::study::part::MissionPart). Each of its
//! jobs has one study assess one design.
//!
//! | Step | Modules |
//! |---|---|
//! | The input | `scenario`, `file`, `requirements`, `given` |
//! | To and from a study's scenario | `derive`, `edit`, `settings`, `shared_keys` |
//! | Running a study | `job`, `cost` |
//! | The output | `blame`, `outcome`, `window`, `report` |

pub mod blame;
mod cost;
pub mod derive;
pub mod edit;
mod file;
pub mod given;
pub mod job;
pub mod outcome;
pub mod report;
mod requirements;
pub mod scenario;
pub mod settings;
pub mod shared_keys;
#[cfg(test)]
mod tests;
mod window;

use self::{
    job::{Assessment, Job},
    report::Report,
    scenario::Scenario,
};
use crate::{
    format::{error::Checked, warning::Warning},
    model::products::Products,
    study::{Plan, Step, Study, name::StudyName},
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
    type Part = Assessment;
    type Report = Report;

    fn validate(scenario: Scenario) -> Checked<Self> {
        scenario.check()?;
        Ok(Self { scenario })
    }

    /// The jobs of the mission's own design come first, then those of the window, and then those of the map.
    fn plan(&self) -> Plan<Job> {
        let scenario = &self.scenario;
        let own = |study| Job::of_own_design(scenario, study);
        let mut jobs: Vec<Job> = StudyName::applying(&scenario.mission).into_iter().map(own).collect();
        let essential = jobs.len().min(1);
        jobs.extend(window::jobs(scenario));

        let seconds = cost::seconds(&jobs);
        Plan::new(jobs, essential, seconds)
    }

    fn run(job: Job) -> Step<Job, Assessment> {
        Step::done(job.run())
    }

    fn combine(&self, parts: Vec<Vec<Assessment>>) -> Checked<Report> {
        Ok(Report::new(&self.scenario, parts))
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

//! The mission: one description, from which the five studies' scenarios follow, and one verdict from their reports.
//!
//! It holds no physics. Each of its jobs has one study assess one design.
//!
//! | Step | Modules |
//! |---|---|
//! | The input | `scenario`, `name`, `criterion` |
//! | To and from a study's scenario | `shared`, `satellite`, `template`, `derive`, `absorb` |
//! | Running a study | `job`, `figures` |
//! | The output | `blame`, `verdict`, `window`, `report` |

pub mod absorb;
pub mod blame;
mod cost;
pub mod criterion;
pub mod derive;
pub mod figures;
pub mod job;
pub mod name;
pub mod report;
pub mod scenario;
pub mod shared;
mod template;
#[cfg(test)]
mod tests;
pub mod verdict;
pub mod window;

use self::{
    job::{Assessment, Job},
    name::StudyName,
    report::Report,
    scenario::Scenario,
};
use super::{Plan, Step, Study};
use crate::format::{error::Checked, warning::Warning};

/// A validated mission.
pub struct Mission {
    pub scenario: Scenario,
}

impl Study for Mission {
    const NAME: &'static str = "mission";
    type Scenario = Scenario;
    type Job = Job;
    type Part = Assessment;
    type Report = Report;

    fn validate(scenario: Scenario) -> Checked<Self> {
        scenario.check()?;
        Ok(Self { scenario })
    }

    /// In order: each study that applies; then each design of the window, and of the map, for each study that has a
    /// requirement.
    fn plan(&self) -> Plan<Job> {
        let scenario = &self.scenario;
        let mut jobs: Vec<Job> = StudyName::applying(scenario).map(|study| Job::in_full(scenario, study)).collect();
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
}

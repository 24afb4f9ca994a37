//! The mission: one description, from which the studies' scenarios follow, and one verdict from their reports.
//!
//! It holds no physics, and knows each study only as a [`MissionPart`](crate::study::part::MissionPart). Each of its
//! jobs has one study assess some cases of one design: a satellite, or the fleet, at some times of its life.
//!
//! | Step | Modules |
//! |---|---|
//! | The input | `scenario`, `file`, `requirements`, `given` |
//! | To and from a study's scenario | `derive`, `edit`, `settings`, `shared_keys` |
//! | Running a study | `agenda`, `job`, `work`, `cost` |
//! | Trying other designs | `change`, `question`, `trial`, `explore` |
//! | The output | `blame`, `outcome`, `gaps`, `rows`, `window`, `report` |

pub mod agenda;
pub mod blame;
pub mod change;
mod cost;
pub mod derive;
pub mod edit;
pub mod explore;
mod file;
mod gaps;
pub mod given;
pub mod job;
pub mod outcome;
pub mod question;
pub mod report;
mod requirements;
mod rows;
pub mod scenario;
pub mod settings;
pub mod shared_keys;
#[cfg(test)]
mod tests;
mod trial;
mod window;
pub mod work;

use self::{
    agenda::{Agenda, Extents},
    job::Part,
    report::Report,
    scenario::Scenario,
    window::Trades,
    work::{Exploring, Work},
};
use crate::{
    format::{error::Checked, typed, warning::Warning},
    model::products::Products,
    study::{Plan, Step, Study},
};

/// The value of a mission's `study` key.
pub const MISSION: &str = "mission";

/// A validated mission, which runs as any study does.
pub struct MissionAnalysis {
    pub scenario: Scenario,
}

impl MissionAnalysis {
    /// Returns the job of each exploration. None holds what it does not need, so an edit of one leaves the others done.
    fn exploring(&self) -> Vec<Work> {
        let bare = Scenario { kind: None, given: Default::default(), ..self.scenario.verdict_only() };
        let job = |(exploration, explore)| {
            let [scenario_json, mission_json] =
                [&Scenario { explore, ..bare.clone() }, &bare].map(|scenario| typed::write(scenario).to_string());
            Work::Explore(Exploring { exploration, scenario_json, mission_json, answers: Vec::new() })
        };
        self.scenario.explore.each().into_iter().map(job).collect()
    }
}

impl Study for MissionAnalysis {
    const NAME: &'static str = MISSION;
    type Scenario = Scenario;
    type Job = Work;
    type Part = Part;
    type Report = Report;

    fn validate(scenario: Scenario) -> Checked<Self> {
        scenario.check()?;
        Ok(Self { scenario })
    }

    /// The jobs of the mission's own design come first, then one for each exploration, and then those of the window and the map.
    fn plan(&self) -> Plan<Work> {
        /// The probes of a window's edges and notches cost about as much as this share of its own designs.
        const PROBING_SHARE: f64 = 0.5;

        let scenario = &self.scenario;
        let extents = Extents::of(scenario);
        let own = Agenda::of_own_design(scenario, &extents);
        let trades = Trades::new(scenario, &extents);
        let designs = trades.agendas();

        let of_trades: Vec<Work> = designs.iter().flat_map(|agenda| agenda.jobs(scenario)).map(Work::from).collect();
        let probing = if trades.has_window() { PROBING_SHARE } else { 0.0 };
        let later = (probing * of_trades.len() as f64) as usize;

        let verdicts = 1.0 + scenario.explore.each().iter().map(|(each, _)| each.verdicts(scenario)).sum::<f64>();
        let seconds =
            verdicts * cost::of_design(scenario, &own) + (1.0 + probing) * cost::of_trades(scenario, &designs);
        let of_own = own.jobs(scenario).into_iter().map(Work::from);
        let jobs: Vec<Work> = of_own.chain(self.exploring()).chain(of_trades).collect();
        Plan { essential: jobs.len().min(1), jobs, later, seconds }
    }

    fn further(&self, parts: &[Vec<Part>]) -> Vec<Work> {
        let scenario = &self.scenario;
        let extents = Extents::of(scenario);
        let earlier_jobs = Agenda::of_own_design(scenario, &extents).tasks.len() + scenario.explore.each().len();
        let probes = Trades::new(scenario, &extents).judge(&mut parts.iter().skip(earlier_jobs)).next;
        probes.iter().flat_map(|agenda| agenda.jobs(scenario)).map(Work::from).collect()
    }

    fn run(job: Work) -> Step<Work, Part> {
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

//! One study's assessment of one design.

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::{
    derive::{self, Options},
    scenario::Scenario,
};
use crate::{
    InputError,
    format::{
        bytes::{pack, unpack},
        error::{Checked, listed},
        number::duration,
        warning::Warning,
    },
    model::{limits::Limits, metric::MetricValue, mission::Mission, products::Products},
    study::{
        self, Plan, Step, Study,
        name::{StudyName, with_part},
        part::MissionPart,
    },
};

/// A design of the window cannot be split or paused, so a study that is estimated at more seconds than this is left to
/// its own tab.
pub const MAX_SECONDS: f64 = 60.0;

/// The task of running one study on one design.
#[derive(Clone, Serialize, Deserialize)]
pub struct Job {
    pub study: StudyName,
    /// The study's typed scenario as bytes, before it has received any products.
    scenario: Checked<ByteBuf>,
    /// The jobs of the same design whose products the study uses.
    pub suppliers: Vec<Job>,
    /// The statistic that each of the mission's limits on a wait applies to.
    statistics: Limits,
    /// Whether the design is one of the window or the map, of which only the metrics are kept.
    pub is_of_trade: bool,
}

/// What a job gives. An error is the study's own, at one of the study's keys.
pub type Assessment = Checked<Findings>;

/// What a study has found of one design.
#[derive(Debug, Serialize, Deserialize)]
pub struct Findings {
    pub values: Vec<MetricValue>,
    pub products: Products,
    /// Only the mission's own design has this.
    pub detail: Option<Detail>,
}

/// A study's whole input and output for the mission's own design.
#[derive(Debug, Serialize, Deserialize)]
pub struct Detail {
    pub scenario_json: String,
    pub report_json: String,
    pub warnings: Vec<Warning>,
    /// The study's answer and main chart for the mission's sheet, as bytes. Only the page's workers make them.
    pub summary: Option<ByteBuf>,
}

impl Job {
    /// Returns the job that assesses the mission's own design, and keeps the study's report.
    pub fn of_own_design(scenario: &Scenario, study: StudyName) -> Self {
        Self::new(scenario, None, study)
    }

    /// Returns the job that assesses a variant of the mission, with the same options.
    pub fn of_variant(scenario: &Scenario, variant: &Mission, study: StudyName) -> Self {
        Self::new(scenario, Some(variant), study)
    }

    fn new(scenario: &Scenario, variant: Option<&Mission>, study: StudyName) -> Self {
        let mission = variant.unwrap_or(&scenario.mission);
        let supplier = |study| Self::new(scenario, variant, study);
        Self {
            study,
            scenario: with_part!(study, S => packed_scenario::<S>(scenario, variant)),
            suppliers: study.suppliers(mission).into_iter().map(supplier).collect(),
            statistics: mission.limits.statistics(study.metrics().iter().filter_map(|metric| metric.input)),
            is_of_trade: variant.is_some(),
        }
    }

    /// Does the whole job on this thread. The page shares the work out instead: see [`crate::worker::jobs`].
    pub fn run(&self) -> Assessment {
        let supplied = self.suppliers.iter().map(Self::run).collect();
        with_part!(self.study, S => self.run_as::<S>(supplied))
    }

    fn run_as<S: MissionPart>(&self, supplied: Vec<Assessment>) -> Assessment {
        let scenario = self.scenario_with_products::<S>(supplied)?;
        let study = S::validate(scenario.clone())?;
        let report = study.combine(parts_of::<S>(affordable_plan(&study)?.jobs))?;
        Ok(self.findings(&scenario, &study, &report))
    }

    /// Returns the study's scenario before it has received any products. `S` must be the job's study.
    pub fn scenario<S: MissionPart>(&self) -> Checked<S::Scenario> {
        Ok(unpack(self.scenario.as_ref().map_err(Clone::clone)?))
    }

    /// Returns the study's scenario, given the assessments of the job's suppliers in their order.
    pub fn scenario_with_products<S: MissionPart>(&self, supplied: Vec<Assessment>) -> Checked<S::Scenario> {
        let mut scenario = self.scenario::<S>()?;
        let mut products = Products::default();
        for (supplier, assessment) in self.suppliers.iter().zip(supplied) {
            products.merge(assessment.map_err(|_| self.lack_of_products(supplier.study))?.products);
        }
        if !self.suppliers.is_empty() {
            S::receive_products(&mut scenario, &products);
        }
        Ok(scenario)
    }

    fn lack_of_products(&self, supplier: StudyName) -> InputError {
        let lacking = supplier.gives().iter().filter(|product| self.study.uses().contains(product));
        let names = listed(lacking.map(|product| product.label()), "and");
        InputError::whole(format!("It needs {names}, which {} cannot give.", supplier.title()))
    }

    /// Returns what the mission keeps of a study's report.
    pub fn findings<S: MissionPart>(&self, scenario: &S::Scenario, study: &S, report: &S::Report) -> Findings {
        let detail = (!self.is_of_trade).then(|| Detail {
            scenario_json: derive::document::<S>(scenario).to_string(),
            report_json: study::report_json(study, report),
            warnings: study.warnings(report).into_iter().filter(S::passes_on).collect(),
            summary: None,
        });
        Findings { values: study.metric_values(report, &self.statistics), products: study.products(report), detail }
    }
}

fn packed_scenario<S: MissionPart>(scenario: &Scenario, variant: Option<&Mission>) -> Checked<ByteBuf> {
    let mut options = Options::<S>::of(scenario)?;
    if let Some(variant) = variant {
        options = options.applied_to(variant)?;
    }
    Ok(pack(&options.for_verdict()))
}

/// Returns a study's plan, unless it takes too long for a mission. The verdict asks for nothing that has later rounds.
pub fn affordable_plan<S: Study>(study: &S) -> Checked<Plan<S::Job>> {
    let plan = study.plan();
    if plan.seconds > MAX_SECONDS {
        let cost = duration(plan.seconds);
        let problem =
            format!("It makes about {cost} of work, but a mission allows a study one minute. Run it in its own tab.");
        return Err(InputError::whole(problem));
    }
    Ok(plan)
}

/// Runs each job to its end on this thread, and returns each job's parts.
pub fn parts_of<S: Study>(jobs: Vec<S::Job>) -> Vec<Vec<S::Part>> {
    let run = |job| {
        let mut parts = Vec::new();
        let mut remaining = Some(job);
        while let Some(job) = remaining {
            let Step { part, rest } = S::run(job);
            parts.extend(part);
            remaining = rest.map(|rest| rest.job);
        }
        parts
    };
    jobs.into_iter().map(run).collect()
}

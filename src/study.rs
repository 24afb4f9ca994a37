//! The studies, and the one interface through which the page and the command line run them.

pub mod access;
pub mod agile;
pub mod common;
pub mod coverage;
pub mod determination;
pub mod downlink;
pub mod edit;
pub mod name;
pub mod orbit;
pub mod part;
pub mod payload;
pub mod power;
pub mod ranging;
#[cfg_attr(target_arch = "wasm32", allow(dead_code, reason = "only the command line and the library use it"))]
pub mod threads;

use std::fmt::Debug;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::Value;

use crate::{
    format::{document, error::Checked, typed, warning::Warning},
    model::products::Products,
};

/// Hands the list of the studies, in the order of their tabs, to another macro. A study's type is named as its module is.
macro_rules! list_studies {
    ($receiver:ident) => {
        $receiver! {
            coverage::Coverage,
            ranging::Ranging,
            orbit::Orbit,
            determination::Determination,
            agile::Agile,
            payload::Payload,
            downlink::Downlink,
            power::Power,
        }
    };
}
pub(crate) use list_studies;

/// A validated scenario that can be split into jobs and put together as a report.
///
/// A job carries all of its own input. It can therefore run anywhere, in any order, and its parts
/// can be reused by any later scenario that plans the same job.
pub trait Study: Sized {
    /// The value of a scenario's `study` key.
    const NAME: &'static str;
    /// The inputs, as a scenario file holds them.
    type Scenario: Serialize + DeserializeOwned + JsonSchema;
    /// A piece of the work, with all of its input.
    type Job: Serialize + DeserializeOwned + Send;
    /// What one step of a job yields.
    type Part: Serialize + DeserializeOwned + Send;
    /// The results, as a report file holds them.
    type Report: Serialize + Debug;

    /// Checks every value and limit, quickly.
    fn validate(scenario: Self::Scenario) -> Checked<Self>;

    /// Splits the work into jobs.
    fn plan(&self) -> Plan<Self::Job>;

    /// Returns more jobs once all so far are done, for work that goes in rounds.
    fn further(&self, _parts: &[Vec<Self::Part>]) -> Vec<Self::Job> {
        Vec::new()
    }

    /// Does some tens of milliseconds of a job.
    fn run(job: Self::Job) -> Step<Self::Job, Self::Part>;

    /// Makes the report from each job's parts. While results stream in, jobs past the essential
    /// ones may have only some of their parts, or none.
    fn combine(&self, parts: Vec<Vec<Self::Part>>) -> Checked<Self::Report>;

    /// Returns every way in which the report may mislead, the most serious first.
    fn warnings(&self, report: &Self::Report) -> Vec<Warning>;

    /// Returns the results that another study may use.
    fn products(&self, _report: &Self::Report) -> Products {
        Products::default()
    }

    /// Puts the results of other studies into a scenario.
    fn receive_products(_scenario: &mut Self::Scenario, _products: &Products) {}

    /// Reads and validates a scenario.
    fn open(document: &Value) -> Checked<Self> {
        Self::validate(typed::read(document, &document::ENVELOPE)?)
    }
}

/// A study's jobs, most urgent first.
#[derive(Serialize, Deserialize)]
pub struct Plan<J> {
    pub jobs: Vec<J>,
    /// How many of the first jobs must finish before there is anything to show.
    pub essential: usize,
    /// About how many jobs [`Study::further`] will add.
    pub later: usize,
    /// About how long the whole plan takes one core, s.
    pub seconds: f64,
}

impl<J> Plan<J> {
    /// Returns a plan that has no later rounds.
    pub fn new(jobs: Vec<J>, essential: usize, seconds: f64) -> Self {
        Self { jobs, essential, later: 0, seconds }
    }
}

/// What one call of [`Study::run`] gives.
#[derive(Serialize, Deserialize)]
pub struct Step<J, P> {
    pub part: Option<P>,
    /// What is left of the job, or `None` once it is done.
    pub rest: Option<Rest<J>>,
}

/// What is left of a job.
#[derive(Serialize, Deserialize)]
pub struct Rest<J> {
    pub job: J,
    /// The fraction of the whole job that is done.
    pub progress: f64,
}

impl<J, P> Step<J, P> {
    /// Returns the last step of a job.
    pub fn done(part: P) -> Self {
        Self { part: Some(part), rest: None }
    }

    /// Converts the step's job and part, for a study that has several kinds of job.
    pub fn map<K, Q>(self, job: impl FnOnce(J) -> K, part: impl FnOnce(P) -> Q) -> Step<K, Q> {
        let rest = self.rest.map(|rest| Rest { job: job(rest.job), progress: rest.progress });
        Step { part: self.part.map(part), rest }
    }
}

/// Returns a report as JSON, headed by its version, its study and its warnings.
pub fn report_json<S: Study>(study: &S, report: &S::Report) -> String {
    #[derive(Serialize)]
    struct Headed<'a, R> {
        version: u64,
        study: &'static str,
        warnings: Vec<Warning>,
        #[serde(flatten)]
        report: &'a R,
    }

    let headed = Headed { version: document::VERSION, study: S::NAME, warnings: study.warnings(report), report };
    serde_json::to_string(&headed).expect("a report holds only what JSON can")
}

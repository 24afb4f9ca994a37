//! What the page asks of a worker, and how a worker answers.
//!
//! Jobs and parts are opaque bytes to the page, so it holds no study's physics.

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_bytes::ByteBuf;
use serde_json::Value;

use super::{sheet::Sheet, view::View};
use crate::{
    InputError,
    format::{document, error::Checked},
    study::{self, Plan, Step, with_study},
};

/// Tells this build from every other.
pub const BUILD: &str = env!("PHASE_ZERO_BUILD");

/// The name of the export that every study has.
pub const REPORT: &str = "report.json";

#[derive(Serialize, Deserialize)]
pub enum Request {
    Plan {
        scenario: String,
    },
    Step {
        job: ByteBuf,
    },
    /// Combines each job's parts into a sheet, or into the file of this name.
    Show {
        scenario: String,
        parts: Vec<Vec<ByteBuf>>,
        export: Option<String>,
    },
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Planned(Plan<ByteBuf>),
    Stepped(Step<ByteBuf, ByteBuf>),
    Shown(Sheet),
    Exported { name: String, text: String },
    Refused(InputError),
}

pub fn pack(value: &impl Serialize) -> ByteBuf {
    postcard::to_allocvec(value).expect("messages hold only types that postcard writes").into()
}

pub fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).expect("a page and its workers are of one build")
}

/// A worker's whole task.
pub fn answer(request: Request) -> Reply {
    let outcome = match request {
        Request::Plan { scenario } => document::read(&scenario)
            .and_then(|scenario| with_study!(document::study_name(&scenario)?, S => plan::<S>(&scenario))),
        Request::Step { job } => with_study!(unpack::<String>(&job).as_str(), S => Ok(step::<S>(&job))),
        Request::Show { scenario, parts, export } => document::read(&scenario).and_then(
            |scenario| with_study!(document::study_name(&scenario)?, S => show::<S>(&scenario, &parts, export)),
        ),
    };
    outcome.unwrap_or_else(Reply::Refused)
}

fn plan<S: View>(scenario: &Value) -> Checked<Reply> {
    let Plan { jobs, essential } = S::open(scenario)?.plan();
    Ok(Reply::Planned(Plan { jobs: jobs.iter().map(|job| pack(&(S::NAME, job))).collect(), essential }))
}

fn step<S: View>(job: &[u8]) -> Reply {
    let Step { part, rest } = S::run(unpack::<(String, S::Job)>(job).1);
    Reply::Stepped(Step {
        part: part.as_ref().map(pack),
        rest: rest.map(|(job, share)| (pack(&(S::NAME, job)), share)),
    })
}

fn show<S: View>(scenario: &Value, parts: &[Vec<ByteBuf>], export: Option<String>) -> Checked<Reply> {
    let study = S::open(scenario)?;
    let report =
        study.combine(parts.iter().map(|of_job| of_job.iter().map(|part| unpack(part)).collect()).collect())?;
    Ok(match export {
        None => Reply::Shown(Sheet { study: S::NAME.into(), ..study.sheet(&report) }),
        Some(name) if name == REPORT => Reply::Exported { name, text: study::report_json::<S>(&report) },
        Some(name) => Reply::Exported { text: study.export(&report, &name), name },
    })
}

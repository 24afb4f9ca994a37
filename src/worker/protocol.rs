//! What the page asks of a worker, and how a worker answers.
//!
//! Jobs and parts are opaque bytes to the page, so it holds no study's physics. Each study has a
//! worker program of its own, so a visitor waits only for the one in sight.

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_bytes::ByteBuf;
use serde_json::Value;

use crate::{
    InputError,
    chart::{Chart, globe::Camera},
    format::{document, error::Checked},
    study::{self, Plan, Step},
    view::{View, sheet::Sheet},
};

/// Tells this build from every other.
pub const BUILD: &str = env!("PHASE_ZERO_BUILD");

/// The name of the export that every study has.
pub const REPORT: &str = "report.json";

#[derive(Serialize, Deserialize)]
pub enum Request {
    Step { job: ByteBuf },
    About { scenario: String, wish: Wish },
}

/// What can be asked about a scenario. Parts are given job by job.
#[derive(Serialize, Deserialize)]
pub enum Wish {
    Plan,
    /// A sheet, with the report's values at these JSON pointers. `whole` says that every job is done.
    Show {
        parts: Vec<Vec<ByteBuf>>,
        whole: bool,
        quote: Vec<String>,
    },
    Export {
        parts: Vec<Vec<ByteBuf>>,
        name: String,
    },
    Frame(Camera),
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Planned(Plan<ByteBuf>),
    Stepped(Step<ByteBuf, ByteBuf>),
    /// With any further jobs.
    Shown(Box<Sheet>, Vec<ByteBuf>),
    Exported {
        name: String,
        text: String,
    },
    Framed(Option<Box<Chart>>),
    Refused(InputError),
}

pub fn pack(value: &impl Serialize) -> ByteBuf {
    postcard::to_allocvec(value).expect("messages hold only types that postcard writes").into()
}

pub fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).expect("a page and its workers are of one build")
}

/// With the study's name, so that the bytes of two studies' jobs never match.
fn pack_job<S: View>(job: &S::Job) -> ByteBuf {
    pack(&(S::NAME, job))
}

/// A worker's whole task.
pub fn answer<S: View>(request: Request) -> Reply {
    match request {
        Request::Step { job } => Reply::Stepped(
            S::run(unpack::<(String, S::Job)>(&job).1).map(|job| pack_job::<S>(&job), |part| pack(&part)),
        ),
        Request::About { scenario, wish } => {
            let checked = document::parse_json(&scenario)
                .and_then(|scenario| document::check_envelope(&scenario).map(|()| scenario));
            checked.and_then(|scenario| grant::<S>(scenario, wish)).unwrap_or_else(Reply::Refused)
        }
    }
}

fn grant<S: View>(scenario: Value, wish: Wish) -> Checked<Reply> {
    let unpacked = |parts: Vec<Vec<ByteBuf>>| -> Vec<Vec<S::Part>> {
        parts.iter().map(|of_job| of_job.iter().map(|part| unpack(part)).collect()).collect()
    };
    let study = S::open(&scenario)?;
    Ok(match wish {
        Wish::Show { parts, whole, quote } => {
            let parts = unpacked(parts);
            let further = if whole { study.further(&parts) } else { Vec::new() };
            let report = study.combine(parts)?;
            let values: Value = if quote.is_empty() {
                Value::Null
            } else {
                serde_json::from_str(&study::report_json(&study, &report)).unwrap_or_default()
            };
            let quotes = quote
                .into_iter()
                .filter_map(|pointer| Some((values.pointer(&pointer)?.to_string(), pointer)))
                .map(|(value, pointer)| (pointer, value));
            let mut sheet = Sheet { study: S::NAME.into(), quotes: quotes.collect(), ..study.sheet(&report) };
            sheet.warn_of(study.warnings(&report));
            Reply::Shown(sheet.into(), further.iter().map(pack_job::<S>).collect())
        }
        Wish::Export { parts, name } => {
            let report = study.combine(unpacked(parts))?;
            Reply::Exported {
                text: if name == REPORT { study::report_json(&study, &report) } else { study.export(&report, &name) },
                name,
            }
        }
        Wish::Frame(camera) => Reply::Framed(study.frame(camera).map(Box::new)),
        Wish::Plan => {
            let Plan { jobs, essential, later, seconds } = study.plan();
            Reply::Planned(Plan { jobs: jobs.iter().map(pack_job::<S>).collect(), essential, later, seconds })
        }
    })
}

//! What the page asks of a worker, and how a worker answers.
//!
//! Jobs and parts are opaque bytes to the page, so it holds no study's physics. Each study has a
//! program of its own, so a visitor waits only for those in use. One worker can hold several.

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_bytes::ByteBuf;

use crate::{
    InputError,
    chart::{Chart, globe::Camera},
    study::{self, Plan, Step},
    view::sheet::Sheet,
};

/// Tells this build from every other.
pub const BUILD: &str = env!("PHASE_ZERO_BUILD");

/// The name of the export that every study has.
pub const REPORT: &str = "report.json";

/// A message from the page to a worker.
#[derive(Serialize, Deserialize)]
pub enum Request {
    /// Do some tens of milliseconds of a job.
    Step {
        job: ByteBuf,
        /// The parts of each job that it has said that it needs.
        given: Vec<Vec<ByteBuf>>,
    },
    About {
        scenario: String,
        wish: Wish,
    },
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

/// A worker's answer to one request.
#[derive(Serialize, Deserialize)]
pub enum Reply {
    Planned(Plan<ByteBuf>),
    Stepped(Step<ByteBuf, ByteBuf>),
    /// The job cannot go on without the parts of all of these.
    Needs(Vec<ByteBuf>),
    /// With any further jobs.
    Shown(Box<Sheet>, Vec<ByteBuf>),
    Exported {
        name: String,
        text: String,
    },
    Framed(Option<Box<Chart>>),
    Refused(InputError),
}

/// A message, job or part as bytes.
pub fn pack(value: &impl Serialize) -> ByteBuf {
    postcard::to_allocvec(value).expect("messages hold only types that postcard writes").into()
}

/// The reverse of [`pack`].
pub fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).expect("a page and its workers are of one build")
}

/// A job as the page holds it. It starts with the name of the study whose code does it.
pub fn pack_job(study: &str, job: &impl Serialize) -> ByteBuf {
    pack(&(study, job))
}

/// The reverse of [`pack_job`].
pub fn unpack_job<J: DeserializeOwned>(bytes: &[u8]) -> J {
    unpack::<(String, J)>(bytes).1
}

/// Each job's parts, from their bytes.
pub fn unpack_parts<P: DeserializeOwned>(parts: &[Vec<ByteBuf>]) -> Vec<Vec<P>> {
    parts.iter().map(|of_job| of_job.iter().map(|part| unpack(part)).collect()).collect()
}

impl Request {
    /// The study whose code does this, if it is a job. A mission's jobs are all of other studies.
    pub fn study(&self) -> Option<&'static str> {
        let Self::Step { job, .. } = self else { return None };
        let name: String = unpack(job);
        study::NAMES.iter().copied().find(|known| *known == name)
    }
}

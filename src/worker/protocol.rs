//! What the page asks of a worker, and how a worker answers.
//!
//! Jobs and parts are opaque bytes to the page, so it holds no study's physics.

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_bytes::ByteBuf;

use crate::{
    InputError,
    chart::globe::SceneRequest,
    format::bytes::{pack, unpack},
    study::{Plan, Step},
    view::{
        editor::remote::Call,
        preview::{self, Preview},
        sheet::Sheet,
    },
};

/// A stamp that tells this build from every other.
pub const BUILD: &str = env!("PHASE_ZERO_BUILD");

/// The name of the export that every study has.
pub const REPORT: &str = "report.json";

/// A message from the page to a program.
#[derive(Serialize, Deserialize)]
pub enum Request {
    /// Asks a worker to do some tens of milliseconds of a job.
    Step {
        job: ByteBuf,
        /// The results of the jobs that this job asked for with [`Reply::Needs`], as one list of parts for each job.
        given: Vec<Vec<ByteBuf>>,
    },
    /// Asks a worker something about a scenario of the named study.
    About { study: String, scenario: String, query: Query },
    /// Calls the editor of the named study. The page makes this request on its own thread.
    Edit { study: String, call: Box<Call> },
}

/// A request about a scenario. Each `parts` holds the results so far, as one list for each job.
#[derive(Serialize, Deserialize)]
pub enum Query {
    Plan,
    /// Asks for a sheet, with the report's values at the JSON pointers in `quote`. `whole` says that every job is done.
    Show {
        parts: Vec<Vec<ByteBuf>>,
        whole: bool,
        quote: Vec<String>,
    },
    Export {
        parts: Vec<Vec<ByteBuf>>,
        name: String,
    },
    Scene(SceneRequest),
}

/// A program's answer to one request.
#[derive(Serialize, Deserialize)]
pub enum Reply {
    Planned(Plan<ByteBuf>),
    Stepped(Step<ByteBuf, ByteBuf>),
    /// The job cannot continue until it is given the results of all these jobs.
    Needs(Vec<ByteBuf>),
    /// A sheet, with the jobs of the study's next round if it has one.
    Shown(Box<Sheet>, Vec<ByteBuf>),
    Exported {
        name: String,
        text: String,
    },
    /// A scene of the globe as JSON, which is `null` if there is none.
    Scene(String),
    /// The editor's answer to a call, as bytes.
    Edited(ByteBuf),
    Refused(InputError),
}

/// Serialises a job to the bytes that the page's scheduler stores. They start with the name of the study that runs the
/// job.
pub fn pack_job(study: &str, job: &impl Serialize) -> ByteBuf {
    pack(&(study, job))
}

/// Reads a job that [`pack_job`] has written.
pub fn unpack_job<J: DeserializeOwned>(bytes: &[u8]) -> J {
    unpack::<(String, J)>(bytes).1
}

/// Reads each job's parts from their bytes.
pub fn unpack_parts<P: DeserializeOwned>(parts: &[Vec<ByteBuf>]) -> Vec<Vec<P>> {
    parts.iter().map(|of_job| of_job.iter().map(|part| unpack(part)).collect()).collect()
}

/// A task of the program that reads and writes files.
#[derive(Serialize, Deserialize)]
pub enum FileTask {
    Import(preview::Request),
    /// Asks for the Word file of a document in XHTML.
    WriteWord(String),
}

/// That program's answer to a [`FileTask`].
#[derive(Serialize, Deserialize)]
pub enum FileReply {
    Preview(Box<Preview>),
    Written(ByteBuf),
    /// The task has failed, for the reason in this sentence.
    Failed(String),
}

impl Request {
    /// Returns the name of the study whose code answers this request.
    pub fn study(&self) -> String {
        match self {
            Self::Step { job, .. } => unpack(job),
            Self::About { study, .. } | Self::Edit { study, .. } => study.clone(),
        }
    }
}

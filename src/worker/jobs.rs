//! The jobs that a study's program does: its own, and a mission's assessments of it.
//!
//! An assessment of the mission's own design does no work itself. It asks for the very jobs that the study's tab plans,
//! so the verdict and the tab each find what the other has computed.

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::protocol::{Reply, pack, pack_job, unpack, unpack_job, unpack_parts};
use crate::{
    format::error::Checked,
    study::{
        Step,
        mission::{
            Mission,
            figures::Judged,
            job::{self, Assessment, Findings},
        },
    },
    view::{View, mission::exhibit::Exhibit},
};

/// A study as a worker runs it.
pub trait Served: View {
    fn pack_job(job: &Self::Job) -> ByteBuf;

    /// Does a step of a job, given the parts of those that it needs.
    fn step(job: &[u8], given: &[Vec<ByteBuf>]) -> Reply;
}

#[derive(Serialize, Deserialize)]
enum Job<Own, Assess> {
    Own(Own),
    Assess(Assess),
}

impl<S: View + Judged> Served for S {
    fn pack_job(job: &S::Job) -> ByteBuf {
        pack_job(S::NAME, &Job::<_, ()>::Own(job))
    }

    fn step(job: &[u8], given: &[Vec<ByteBuf>]) -> Reply {
        let assessment: Assessment = match unpack_job(job) {
            Job::Own(job) => return Reply::Stepped(S::run(job).map(|rest| S::pack_job(&rest), |part| pack(&part))),
            Job::Assess(job) => match assess::<S>(&job, given) {
                Ok(Progress::Needs(jobs)) => return Reply::Needs(jobs),
                Ok(Progress::Found(findings)) => Ok(findings),
                Err(error) => Err(error),
            },
        };
        Reply::Stepped(Step::done(pack(&assessment)))
    }
}

/// Its program runs no study: each of its jobs is addressed to one of the five studies.
impl Served for Mission {
    fn pack_job(job: &job::Job) -> ByteBuf {
        pack_assessment(job)
    }

    fn step(_: &[u8], _: &[Vec<ByteBuf>]) -> Reply {
        unreachable!("no job is addressed to the mission")
    }
}

fn pack_assessment(job: &job::Job) -> ByteBuf {
    pack_job(job.study.key(), &Job::<(), _>::Assess(job))
}

/// How far an assessment has come.
enum Progress {
    /// Ranging's assessment, if the study takes its error; and then, once that is known, the study's own jobs.
    Needs(Vec<ByteBuf>),
    Found(Findings),
}

fn assess<S: View + Judged>(job: &job::Job, given: &[Vec<ByteBuf>]) -> Checked<Progress> {
    let mut needs: Vec<ByteBuf> = job.ranging().iter().map(pack_assessment).collect();
    let Some((of_ranging, of_study)) = given.split_at_checked(needs.len()) else { return Ok(Progress::Needs(needs)) };

    let ranging: Option<Assessment> = of_ranging.iter().flatten().next().map(|part| unpack(part));
    let scenario = job.scenario::<S>(ranging)?;
    let study = S::open(&scenario)?;

    let plan = job::affordable_plan(&study)?;
    let parts = if job.is_of_window() {
        // The parts of hundreds of designs would crowd all else out of the page's memory.
        job::parts_of::<S>(plan.jobs)
    } else if of_study.len() < plan.jobs.len() {
        needs.extend(plan.jobs.iter().map(S::pack_job));
        return Ok(Progress::Needs(needs));
    } else {
        unpack_parts(of_study)
    };
    let report = study.combine(parts)?;

    let mut findings = job.findings(&scenario, &study, &report);
    if let Some(detail) = &mut findings.detail {
        detail.exhibit = Some(pack(&Exhibit::new(&study, &report)));
    }
    Ok(Progress::Found(findings))
}

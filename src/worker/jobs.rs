//! The jobs that a program does: a study's own, and a mission's assessments of its studies.
//!
//! An assessment of the mission's own design computes nothing itself. It asks for the same jobs that the study's tab
//! plans, so that the verdict and the tab reuse each other's results.

use serde_bytes::ByteBuf;

use super::protocol::{Reply, pack_job, unpack_job, unpack_parts};
use crate::{
    format::{
        bytes::{pack, unpack},
        error::Checked,
    },
    mission::{
        MissionAnalysis,
        job::{self, Assessment, Findings, Job},
    },
    study::{Step, name::with_part, part::MissionPart},
    view::{
        View,
        editor::{
            Local,
            remote::{self, Call},
        },
        mission::{study_summary::StudySummary, tab},
    },
};

/// The operations that a program provides to the page for one study.
pub trait Served: View + 'static {
    /// Serialises a job to the bytes that the page's scheduler stores.
    fn pack_job(job: &Self::Job) -> ByteBuf {
        pack_job(Self::NAME, job)
    }

    /// Does a step of a job, given the parts of the jobs that it needs.
    fn step(job: &[u8], _given: &[Vec<ByteBuf>]) -> Reply {
        Reply::Stepped(Self::run(unpack_job(job)).map(|rest| Self::pack_job(&rest), |part| pack(&part)))
    }

    /// Answers a call of the study's editor, and returns the answer's bytes.
    fn answer_call(call: Call) -> Vec<u8> {
        remote::answer(&Local::<Self>::EDITOR, call)
    }
}

impl<S: View + MissionPart + 'static> Served for S {}

impl Served for MissionAnalysis {
    fn step(job: &[u8], given: &[Vec<ByteBuf>]) -> Reply {
        let job: Job = unpack_job(job);
        let assessment: Assessment = match with_part!(job.study, S => assess::<S>(&job, given)) {
            Ok(Progress::Needs(jobs)) => return Reply::Needs(jobs),
            Ok(Progress::Found(findings)) => Ok(findings),
            Err(error) => Err(error),
        };
        Reply::Stepped(Step::done(pack(&assessment)))
    }

    fn answer_call(call: Call) -> Vec<u8> {
        match call {
            Call::Tab(call) => tab::answer(call),
            other => remote::answer(&Local::<Self>::EDITOR, other),
        }
    }
}

/// How far an assessment has come.
enum Progress {
    /// The assessment needs the results of these jobs: first the assessments of the studies that supply it, and then
    /// also the study's own jobs.
    Needs(Vec<ByteBuf>),
    Found(Findings),
}

fn assess<S: Served + MissionPart>(job: &Job, given: &[Vec<ByteBuf>]) -> Checked<Progress> {
    let mut needs: Vec<ByteBuf> = job.suppliers.iter().map(MissionAnalysis::pack_job).collect();
    let Some((of_suppliers, of_study)) = given.split_at_checked(needs.len()) else { return Ok(Progress::Needs(needs)) };

    let supplied = of_suppliers.iter().flatten().map(|part| unpack(part)).collect();
    let scenario = job.scenario_with_products::<S>(supplied)?;
    let study = S::validate(scenario.clone())?;

    let plan = job::affordable_plan(&study)?;
    let parts = if job.is_of_trade {
        // A trade's jobs run here and are not cached, because the results of hundreds of designs would push everything
        // else out of the page's cache.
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
        detail.summary = Some(pack(&StudySummary::new(&study, &report)));
    }
    Ok(Progress::Found(findings))
}

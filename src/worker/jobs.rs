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
        job::{self, Assessment, Findings, Job, Part, Role},
        work::{self, Work},
    },
    study::{Step, name::with_part, part::MissionPart},
    view::{
        View,
        editor::{
            Local,
            remote::{self, Call},
        },
        measure,
        mission::{study_summary::StudySummary, tab},
        sheet::Measure,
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

    /// Returns the metrics of a report.
    fn measures(&self, report: &Self::Report) -> Vec<Measure>;

    /// Answers a call of the study's editor, and returns the answer's bytes.
    fn answer_call(call: Call) -> Vec<u8> {
        remote::answer(&Local::<Self>::EDITOR, call)
    }
}

impl<S: View + MissionPart + 'static> Served for S {
    fn measures(&self, report: &S::Report) -> Vec<Measure> {
        measure::of_study(self, report)
    }
}

impl Served for MissionAnalysis {
    fn measures(&self, report: &Self::Report) -> Vec<Measure> {
        measure::of_mission(report)
    }

    fn step(job: &[u8], given: &[Vec<ByteBuf>]) -> Reply {
        let progress = match unpack_job(job) {
            Work::Assess(job) => return Self::assessment_step(*job, given),
            Work::Try(trial) => trial.advance(unpack_parts(given)),
            Work::Explore(exploring) => exploring.advance(unpack_parts(given)),
        };
        match progress {
            work::Progress::Needs(needs) => Reply::Needs(needs.iter().map(Self::pack_job).collect()),
            work::Progress::Stepped(step) => Reply::Stepped(step.map(|rest| Self::pack_job(&rest), |part| pack(&part))),
        }
    }

    fn answer_call(call: Call) -> Vec<u8> {
        match call {
            Call::Tab(call) => tab::answer(call),
            other => remote::answer(&Local::<Self>::EDITOR, other),
        }
    }
}

impl MissionAnalysis {
    fn assessment_step(job: Job, given: &[Vec<ByteBuf>]) -> Reply {
        let packed = |job: Job| Self::pack_job(&job.into());
        let mut needs: Vec<ByteBuf> = job.suppliers.iter().cloned().map(packed).collect();
        let Some((of_suppliers, of_study)) = given.split_at_checked(needs.len()) else { return Reply::Needs(needs) };
        let supplied =
            of_suppliers.iter().flatten().filter_map(|part| unpack::<Part>(part).into_assessment()).collect();

        // The parts of hundreds of cases would crowd all else out of the page's memory, so those run whole.
        let step = if job.role == Role::Shown {
            let assessment = match with_part!(job.study, S => assess::<S>(&job, supplied, of_study)) {
                Ok(Progress::Needs(jobs)) => {
                    needs.extend(jobs);
                    return Reply::Needs(needs);
                }
                Ok(Progress::Found(findings)) => Ok(*findings),
                Err(error) => Err(error),
            };
            Step::done(Part::Case { span: None, assessment: Some(assessment) })
        } else {
            job.run_given(supplied)
        };
        Reply::Stepped(step.map(packed, |part| pack(&part)))
    }
}

/// How far the assessment of the case that a study's tab shows has come.
enum Progress {
    /// It waits for these jobs of the study.
    Needs(Vec<ByteBuf>),
    Found(Box<Findings>),
}

fn assess<S: Served + MissionPart>(job: &Job, supplied: Vec<Assessment>, given: &[Vec<ByteBuf>]) -> Checked<Progress> {
    let scenario = job.scenario_of_case::<S>(supplied, None)?;
    let study = S::validate(scenario.clone())?;

    let plan = job::affordable_plan(&study)?;
    if given.len() < plan.jobs.len() {
        return Ok(Progress::Needs(plan.jobs.iter().map(S::pack_job).collect()));
    }
    let report = study.combine(unpack_parts(given))?;

    let mut findings = job.findings(&scenario, &study, &report);
    if let Some(detail) = &mut findings.detail {
        detail.summary = Some(pack(&StudySummary::new(&study, &report)));
    }
    Ok(Progress::Found(findings.into()))
}

//! The three kinds of a mission's job. An exploration asks for trials, a trial asks for assessments, and only an assessment
//! runs a study.
//!
//! On the page, the scheduler shares out and remembers what is asked for. Here [`Work::run`] does so on one thread.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::{
    explore::Exploration,
    job::{Job, Part},
    question::{Answer, Question},
    trial::{self, Trial},
};
use crate::{
    format::bytes::pack,
    study::{Rest, Step},
};

/// A job of a mission.
#[derive(Clone, Serialize, Deserialize)]
pub enum Work {
    Assess(Box<Job>),
    Try(Trial),
    Explore(Exploring),
}

/// An exploration that is under way.
#[derive(Clone, Serialize, Deserialize)]
pub struct Exploring {
    pub exploration: Exploration,
    /// The JSON of the mission, which asks for the verdict and for this exploration alone.
    pub scenario_json: String,
    /// The JSON of the mission without the exploration, which all trials share.
    pub mission_json: String,
    pub answers: Vec<Answer>,
}

/// What a job that only asks for others does next.
#[allow(clippy::large_enum_variant, reason = "it is returned once for each step, and never stored")]
pub enum Progress {
    Needs(Vec<Work>),
    Stepped(Step<Work, Part>),
}

impl From<Job> for Work {
    fn from(job: Job) -> Self {
        Self::Assess(job.into())
    }
}

impl Trial {
    pub fn advance(&self, given: Vec<Vec<Part>>) -> Progress {
        match self.step(given) {
            trial::Progress::Needs(jobs) => Progress::Needs(jobs.into_iter().map(Work::from).collect()),
            trial::Progress::Done(answer) => Progress::Stepped(Step::done(Part::Answers(vec![answer]))),
        }
    }
}

impl Exploring {
    /// Takes in any new answers and gives them as a part, or else asks for the next trials. `given` may hold old answers.
    pub fn advance(mut self, given: Vec<Vec<Part>>) -> Progress {
        let is_new = |answer: &&Answer| self.answers.iter().all(|known| known.question != answer.question);
        let news: Vec<Answer> = given.iter().flatten().flat_map(Part::answers).filter(is_new).cloned().collect();
        self.answers.extend(news.clone());

        let (questions, progress) = self.exploration.next_questions(&self.scenario_json, &self.answers);
        let trial = |question: Question| Work::Try(Trial { mission_json: self.mission_json.clone(), question });
        if news.is_empty() && !questions.is_empty() {
            return Progress::Needs(questions.into_iter().map(trial).collect());
        }
        let rest = (!questions.is_empty()).then_some(Rest { job: Work::Explore(self), progress });
        Progress::Stepped(Step { part: Some(Part::Answers(news)), rest })
    }
}

impl Work {
    /// Does a step of an assessment, or the whole of any other job.
    pub fn run(self) -> Step<Self, Part> {
        match self {
            Self::Assess(job) => job.run().map(Self::from, |part| part),
            other => {
                let parts = Memo::default().parts_of(other);
                Step::done(Part::Answers(parts.iter().flat_map(Part::answers).cloned().collect()))
            }
        }
    }
}

/// The parts of the assessments that one job has asked for, by the bytes of each.
#[derive(Default)]
struct Memo(HashMap<ByteBuf, Vec<Part>>);

impl Memo {
    fn parts_of(&mut self, work: Work) -> Vec<Part> {
        let key = matches!(work, Work::Assess(_)).then(|| pack(&work));
        if let Some(parts) = key.as_ref().and_then(|key| self.0.get(key)) {
            return parts.clone();
        }

        let mut parts = Vec::new();
        let mut given = Vec::new();
        let mut remaining = Some(work);
        while let Some(work) = remaining.take() {
            let progress = match work.clone() {
                Work::Assess(job) => {
                    let of_suppliers = job.suppliers.iter().flat_map(|supplier| self.parts_of(supplier.clone().into()));
                    let supplied = of_suppliers.filter_map(Part::into_assessment).collect();
                    Progress::Stepped(job.run_given(supplied).map(Work::from, |part| part))
                }
                Work::Try(trial) => trial.advance(std::mem::take(&mut given)),
                Work::Explore(exploring) => exploring.advance(std::mem::take(&mut given)),
            };
            match progress {
                Progress::Needs(needs) => {
                    given = needs.into_iter().map(|needed| self.parts_of(needed)).collect();
                    remaining = Some(work);
                }
                Progress::Stepped(Step { part, rest }) => {
                    parts.extend(part);
                    remaining = rest.map(|rest| rest.job);
                }
            }
        }
        self.0.extend(key.map(|key| (key, parts.clone())));
        parts
    }
}

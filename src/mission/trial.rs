//! Answers one question about a changed mission, by asking for its studies' jobs a stage at a time.

use serde::{Deserialize, Serialize};

use super::{
    agenda::{Agenda, Extents},
    change,
    job::{Job, Part, Times},
    outcome::Outcome,
    question::{Answer, Depth, Finding, Question},
    rows,
    scenario::Scenario,
};
use crate::{
    format::{document, error::Checked, typed},
    model::verdict::Row,
    study::name::StudyName,
};

/// A run that stops at a miss first runs this many of a study's later jobs, which for most studies are the first year.
const EARLY_JOBS: usize = 2;

/// The task of answering one question.
#[derive(Clone, Serialize, Deserialize)]
pub struct Trial {
    /// The JSON of the mission that the question changes.
    pub mission_json: String,
    pub question: Question,
}

/// How far a trial has come.
pub enum Progress {
    /// It waits for the parts of these jobs. The list begins with those that it has asked for before.
    Needs(Vec<Job>),
    Done(Answer),
}

impl Trial {
    /// Goes on as far as it can, given the parts of the jobs that it last asked for.
    pub fn step(&self, given: Vec<Vec<Part>>) -> Progress {
        let done = |findings| Progress::Done(Answer { question: self.question.clone(), findings });
        let scenario = match self.design(given.is_empty()) {
            Ok(scenario) => scenario,
            Err(error) => return done(Err(error.sentence())),
        };
        let agenda = self.agenda(&scenario);

        let mut asked: Vec<usize> = Vec::new();
        let mut stages = self.stages(&agenda).into_iter();
        while asked.len() < given.len()
            && let Some(stage) = stages.next()
        {
            asked.extend(stage);
        }

        let mut parts = vec![Vec::new(); agenda.tasks.len()];
        for (&task, of_task) in asked.iter().zip(given) {
            parts[task] = of_task;
        }
        let mut rows = rows::limited(&agenda, &Outcome::gather(&scenario, &agenda, &mut parts.iter()), false);
        rows.retain(|row| !row.is_pending && self.asks_for(row.metric.key));

        let has_missed = self.question.suspects.is_some() && rows.iter().any(Row::rules_out);
        match stages.next().filter(|_| !has_missed) {
            Some(stage) => {
                let job = |&task: &usize| agenda.job(&scenario, &agenda.tasks[task]);
                Progress::Needs(asked.iter().chain(&stage).map(job).collect())
            }
            None => done(Ok(rows.iter().map(Finding::of).collect())),
        }
    }

    fn asks_for(&self, metric: &str) -> bool {
        self.question.metrics.is_empty() || self.question.metrics.iter().any(|key| key == metric)
    }

    fn design(&self, needs_checking: bool) -> Checked<Scenario> {
        let scenario = typed::read(&document::parse_json(&self.mission_json)?, &[])?;
        let design = change::applied(&scenario, &self.question.changes)?;
        if needs_checking {
            design.check()?;
        }
        Ok(design)
    }

    fn agenda(&self, scenario: &Scenario) -> Agenda {
        let is_wanted = |study: StudyName| {
            study.metrics().iter().any(|metric| self.asks_for(metric.key) && metric.limit(&scenario.mission).is_some())
        };
        let is_abridged = self.question.depth == Depth::Window;
        Agenda::new(
            scenario.mission.clone(),
            &Extents::of(scenario),
            &is_wanted,
            is_abridged,
            self.question.is_as_verdict,
        )
    }

    /// Returns the indices of the agenda's tasks in the groups in which they are run. The cheapest misses come first.
    fn stages(&self, agenda: &Agenda) -> Vec<Vec<usize>> {
        let is_first = |task: &usize| agenda.tasks[*task].satellite == 0 && agenda.tasks[*task].times == Times::Start;
        let (mut first, mut later): (Vec<usize>, Vec<usize>) = (0..agenda.tasks.len()).partition(is_first);
        if self.question.depth == Depth::FirstMonth {
            later.clear();
        }

        let mut stages = Vec::new();
        if let Some(suspects) = &self.question.suspects {
            let rank = |study: StudyName| {
                let is_its = |key: &String| study.metrics().iter().any(|metric| metric.key == key);
                suspects.iter().position(is_its).unwrap_or(usize::MAX)
            };
            first.sort_by_key(|&task| rank(agenda.tasks[task].study));
            stages.extend(first.iter().map(|&task| vec![task]));

            for study in first.iter().map(|&task| agenda.tasks[task].study) {
                let mut early: Vec<usize> =
                    later.iter().copied().filter(|&task| agenda.tasks[task].study == study).collect();
                let rest = early.split_off(early.len().min(EARLY_JOBS));
                stages.extend([early, rest]);
            }
        } else {
            stages.push([first, later].concat());
        }
        stages.retain(|stage| !stage.is_empty());
        stages
    }
}

//! What each study has come to, and the rows of the verdict that follow.

use super::{
    blame,
    job::{Assessment, Detail, Findings},
    scenario::Scenario,
};
use crate::{
    InputError,
    model::{metric::Metric, mission::Mission, verdict::Row},
    study::name::StudyName,
};

/// One study's assessment of one design.
#[derive(Debug)]
pub struct Outcome {
    pub study: StudyName,
    /// This is `None` until the study's job is done. An error is at one of the mission's keys.
    pub assessment: Option<Assessment>,
    /// The error as the study gave it, at one of the study's keys.
    pub own_error: Option<InputError>,
}

impl Outcome {
    /// Takes a job's assessment, whose error is at one of the study's keys.
    pub fn new(scenario: &Scenario, study: StudyName, assessment: Option<Assessment>) -> Self {
        let restated = |assessment: Assessment| assessment.map_err(|error| blame::error(scenario, study, &error));
        let own_error = assessment.as_ref().and_then(|assessment| assessment.as_ref().err().cloned());
        Self { study, assessment: assessment.map(restated), own_error }
    }

    /// Returns the study's findings, once it has run without an error.
    pub fn findings(&self) -> Option<&Findings> {
        self.assessment.as_ref()?.as_ref().ok()
    }

    pub fn detail(&self) -> Option<&Detail> {
        self.findings()?.detail.as_ref()
    }
}

/// Returns a row for each metric on which the mission has a limit, given the outcome of each study that applies.
pub fn rows(mission: &Mission, outcomes: &[Outcome]) -> Vec<Row> {
    let row = |(study, metric): (StudyName, &'static Metric)| {
        let pending = Row::pending(metric, study.key(), metric.limit(mission)?);
        let Some(outcome) = outcomes.iter().find(|outcome| outcome.study == study) else {
            return Some(pending.unjudged(format!("It needs {}.", study.needs())));
        };

        Some(match &outcome.assessment {
            None => pending,
            Some(Err(error)) => pending.unjudged(error.sentence()),
            Some(Ok(findings)) => match findings.values.iter().find(|found| found.metric == metric.key) {
                Some(found) => pending.judged(found),
                None => pending.unjudged(format!("{} is not set to give this.", study.title())),
            },
        })
    };
    StudyName::all_metrics().into_iter().filter_map(row).collect()
}

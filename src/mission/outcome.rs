//! What each study has come to over a design's cases.

use super::{
    agenda::Agenda,
    blame,
    job::{Assessment, Detail, Findings, Part, Times},
    scenario::Scenario,
};
use crate::{InputError, model::case::Span, study::name::StudyName};

/// A study's assessment of one case. An error is at one of the mission's keys.
#[derive(Debug)]
pub struct CaseOutcome {
    /// The index of the satellite among the agenda's satellites.
    pub satellite: usize,
    /// The case's span, unless it is the mission's start.
    pub span: Option<Span>,
    /// Whether the case is a month of the whole fleet, in a study that is also run for single satellites.
    pub is_season: bool,
    pub assessment: Assessment,
}

/// One study's assessment of one design.
#[derive(Debug)]
pub struct Outcome {
    pub study: StudyName,
    /// The cases that are done. There is none until the first satellite's start is done, which then comes first.
    pub cases: Vec<CaseOutcome>,
    /// Whether every case is done.
    pub is_whole: bool,
    /// The error of the first case as the study gave it, at one of the study's keys.
    pub own_error: Option<InputError>,
}

impl Outcome {
    /// Returns the outcome of each study of an agenda, taking the parts of its jobs from the front of `parts`.
    pub fn gather<'a>(
        scenario: &Scenario,
        agenda: &Agenda,
        parts: &mut impl Iterator<Item = &'a Vec<Part>>,
    ) -> Vec<Self> {
        let mut outcomes: Vec<Self> = Vec::new();
        for task in &agenda.tasks {
            let done = parts.next().map_or(&[][..], Vec::as_slice);
            let is_first = task.satellite == 0 && task.times == Times::Start;
            if is_first {
                let own_error = done.first().and_then(|part| match part {
                    Part::Case { assessment: Some(Err(error)), .. } => Some(error.clone()),
                    _ => None,
                });
                outcomes.push(Self { study: task.study, cases: Vec::new(), is_whole: true, own_error });
            }

            let Some(outcome) = outcomes.iter_mut().find(|outcome| outcome.study == task.study) else { continue };
            outcome.is_whole &= done.len() == task.times.count();
            if is_first || !outcome.cases.is_empty() {
                outcome.cases.extend(done.iter().filter_map(|part| {
                    let Part::Case { span, assessment } = part else { return None };
                    let assessment = assessment.clone()?.map_err(|error| blame::error(scenario, task.study, &error));
                    let is_season = matches!(task.times, Times::Seasons(..));
                    Some(CaseOutcome { satellite: task.satellite, span: *span, is_season, assessment })
                }));
            }
        }
        outcomes
    }

    /// Returns the assessment of the first satellite at the start, which the study's tab shows, once it is done.
    pub fn first(&self) -> Option<&Assessment> {
        Some(&self.cases.first()?.assessment)
    }

    /// Returns the findings of that first case, once it has run without an error.
    pub fn findings(&self) -> Option<&Findings> {
        self.first()?.as_ref().ok()
    }

    pub fn detail(&self) -> Option<&Detail> {
        self.findings()?.detail.as_ref()
    }
}

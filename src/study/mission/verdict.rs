//! The studies' figures, held against the mission's limits.

use serde::Serialize;

use super::{blame, criterion::Criterion, figures::Figure, job::Assessment, name::StudyName, scenario::Scenario};

/// One requirement, and how the design stands to it.
#[derive(Clone, Debug, Serialize)]
pub struct Row {
    pub name: Criterion,
    pub study: StudyName,
    pub value: Option<f64>,
    pub limit: f64,
    pub unit: &'static str,
    /// Null if the study does not apply, or has failed.
    pub meets: Option<bool>,
    /// The room to the limit, as a share of it. It is negative where the limit is missed.
    pub margin: Option<f64>,
    /// Why there is no value.
    pub note: Option<String>,
    /// Whether the true value is greater, by an unknown amount.
    pub lower_bound: bool,
    /// The values under the high and the low solar cycle.
    pub spread: Option<[f64; 2]>,
    /// Present if the value is a mean revisit: the mean response time of the same accesses.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_response_s: Option<f64>,
    #[serde(skip)]
    pub is_pending: bool,
}

/// One study's assessment of one design. It is `None` until its job is done.
#[derive(Debug)]
pub struct Outcome {
    pub study: StudyName,
    /// An error is at one of the mission's keys.
    pub assessment: Option<Assessment>,
}

impl Outcome {
    /// Takes a job's assessment, whose error is at one of the study's keys.
    pub fn new(mission: &Scenario, study: StudyName, assessment: Option<Assessment>) -> Self {
        let restated = |assessment: Assessment| assessment.map_err(|error| blame::error(mission, study, &error));
        Self { study, assessment: assessment.map(restated) }
    }
}

impl Row {
    /// A row for each of the mission's requirements.
    pub fn all(mission: &Scenario, outcomes: &[Outcome]) -> Vec<Self> {
        let row = |(criterion, limit)| Self::new(mission, criterion, limit, outcomes);
        Criterion::of(mission).into_iter().map(row).collect()
    }

    fn new(mission: &Scenario, criterion: Criterion, limit: f64, outcomes: &[Outcome]) -> Self {
        let study = criterion.study();
        let empty = Self {
            name: criterion,
            study,
            value: None,
            limit,
            unit: criterion.unit(),
            meets: None,
            margin: None,
            note: None,
            lower_bound: false,
            spread: None,
            mean_response_s: None,
            is_pending: false,
        };
        let unjudged = |note: String| Self { note: Some(note), ..empty.clone() };

        if let Some(parts) = study.lacks(mission) {
            return unjudged(format!("It needs {parts}."));
        }
        let outcome = outcomes.iter().find(|outcome| outcome.study == study);
        match outcome.and_then(|outcome| outcome.assessment.as_ref()) {
            None => Self { is_pending: true, ..empty },
            Some(Err(error)) => unjudged(error.sentence()),
            Some(Ok(findings)) => match findings.figures.iter().find(|figure| figure.criterion == criterion) {
                Some(figure) => empty.with(figure),
                None => unjudged(format!("{} is not set to give this.", study.title())),
            },
        }
    }

    fn with(self, figure: &Figure) -> Self {
        // A disposal that needs no burn from the held orbit says nothing once the tanks cannot hold that orbit.
        if figure.spent > self.limit && figure.value == Some(0.0) {
            return Self { limit: 0.0, note: Some("The propellant runs out before the mission's end.".into()), ..self };
        }

        let row = Self {
            value: figure.value,
            limit: (self.limit - figure.spent).max(0.0),
            note: figure.note.clone(),
            lower_bound: figure.is_lower_bound,
            spread: figure.spread,
            mean_response_s: figure.mean_response_s,
            ..self
        };
        let room = figure.value.map(|value| row.room(value));
        Self {
            meets: figure.is_judged.then_some(room.is_some_and(|room| room >= 0.0)),
            margin: room.filter(|_| row.limit > 0.0).map(|room| room / row.limit),
            ..row
        }
    }

    /// How far a value lies inside the limit, in their unit.
    fn room(&self, value: f64) -> f64 {
        if self.name.is_minimum() { value - self.limit } else { self.limit - value }
    }

    /// Whether another solar cycle than the mean one would turn its verdict.
    pub fn hangs_on_the_cycle(&self) -> bool {
        self.spread.is_some_and(|[one, other]| (self.room(one) >= 0.0) != (self.room(other) >= 0.0))
    }

    pub fn is_met(&self) -> bool {
        self.meets == Some(true)
    }

    /// Whether it can bind a design by itself. The disposal burn is a part of the propellant, which fails first.
    pub fn is_independent(&self) -> bool {
        self.name != Criterion::DisposalBurn || (self.value.is_none() && self.limit > 0.0)
    }
}

/// Whether all are met. It is unknown while none is missed and one is not judged, and if there are none.
pub fn meets_all(rows: &[Row]) -> Option<bool> {
    if rows.iter().any(|row| row.meets == Some(false)) {
        return Some(false);
    }
    (!rows.is_empty() && rows.iter().all(Row::is_met)).then_some(true)
}

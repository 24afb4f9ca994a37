//! A question about a changed mission, and the answer that running it gives.

use serde::{Deserialize, Serialize};

use super::change::Change;
use crate::{
    model::{
        metric::Metric,
        verdict::{Row, meets_all},
    },
    study::name::StudyName,
};

/// How many of a design's cases are run. Each depth has the cases of the one before, so a miss holds at every later depth.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Depth {
    /// Each study runs its first case, which is the first month of the fleet or of its first satellite.
    FirstMonth,
    /// The cases are those of a design of the window.
    Window,
    /// The cases are all those of a verdict.
    WholeLife,
}

/// What is to be found out about one design.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub changes: Vec<Change>,
    /// The keys of the metrics to judge. If there are none, every requirement is judged.
    pub metrics: Vec<String>,
    pub depth: Depth,
    /// If this is given, the run stops at its first miss, and begins with the studies of these metrics.
    pub suspects: Option<Vec<String>>,
    /// Whether the run uses the very jobs of a verdict. Those keep more, but an unchanged study is then not computed again,
    /// and nor is the design when it is adopted.
    pub is_as_verdict: bool,
}

impl Question {
    /// Returns the question of a design's whole verdict.
    pub fn verdict(changes: Vec<Change>) -> Self {
        Self { changes, metrics: Vec::new(), depth: Depth::WholeLife, suspects: None, is_as_verdict: true }
    }

    /// Returns the same question for one of many designs, of which only the figures are kept.
    pub fn among_many(changes: Vec<Change>) -> Self {
        Self { is_as_verdict: false, ..Self::verdict(changes) }
    }

    pub fn of_metrics(self, metrics: &[&Metric]) -> Self {
        Self { metrics: keys(metrics), ..self }
    }

    pub fn at_depth(self, depth: Depth) -> Self {
        Self { depth, ..self }
    }

    pub fn until_a_miss(self, suspects: &[&Metric]) -> Self {
        Self { suspects: Some(keys(suspects)), ..self }
    }
}

fn keys(metrics: &[&Metric]) -> Vec<String> {
    metrics.iter().map(|metric| metric.key.into()).collect()
}

/// A row as it crosses from a worker.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Finding {
    metric: String,
    value: Option<f64>,
    limit: f64,
    meets: Option<bool>,
    margin: Option<f64>,
    lower_bound: bool,
    is_provisional: bool,
}

/// A question with its rows, or with the sentence that says why its design is refused.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Answer {
    pub question: Question,
    pub findings: Result<Vec<Finding>, String>,
}

impl Finding {
    pub fn of(&Row { metric, value, limit, meets, margin, lower_bound, is_provisional, .. }: &Row) -> Self {
        Self { metric: metric.key.into(), value, limit, meets, margin, lower_bound, is_provisional }
    }

    fn row(&self) -> Option<Row> {
        let (study, metric) = StudyName::metric(&self.metric)?;
        let Self { value, meets, margin, lower_bound, is_provisional, .. } = *self;
        let pending = Row::pending(metric, study.key(), self.limit);
        Some(Row { value, meets, margin, lower_bound, is_provisional, is_pending: false, ..pending })
    }
}

/// How one design stands to the requirements that were judged.
#[derive(Clone, Debug, Serialize)]
pub struct Verdict {
    /// This is null if none is missed but one cannot be judged, and false if the design is refused.
    pub meets: Option<bool>,
    /// The sentence that says why the design is refused.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    pub requirements: Vec<Row>,
}

impl Verdict {
    pub fn of(answer: &Answer) -> Self {
        let requirements: Vec<Row> = answer.findings.iter().flatten().filter_map(Finding::row).collect();
        let error = answer.findings.as_ref().err().cloned();
        let meets = if error.is_some() { Some(false) } else { meets_all(&requirements) };
        Self { meets, error, requirements }
    }

    pub fn row(&self, metric: &Metric) -> Option<&Row> {
        self.requirements.iter().find(|row| row.metric == metric)
    }

    pub fn is_met(&self, metric: &Metric) -> bool {
        self.row(metric).is_some_and(Row::is_met)
    }

    /// Returns how far a metric lies inside its limit, in its unit. No value at all is the worst.
    pub fn room(&self, metric: &Metric) -> f64 {
        self.row(metric).and_then(|row| Some(row.room(row.value?))).unwrap_or(f64::NEG_INFINITY)
    }

    /// Returns the metrics that are not met, and that no further case could bring to be.
    pub fn ruling_out(&self) -> impl Iterator<Item = &'static Metric> {
        self.requirements.iter().filter(|row| row.rules_out()).map(|row| row.metric)
    }

    /// Returns whether more cases could still show that the design meets what was judged.
    pub fn is_hopeful(&self) -> bool {
        self.error.is_none() && self.ruling_out().next().is_none()
    }
}

//! A short first run of a design, which spares the whole run of one that is already beaten.
//!
//! The design is held against the Pareto front's own results over the same first days. This is a heuristic:
//! a design that starts badly and ends well is lost. No figure of a short run is reported.

use serde::{Deserialize, Serialize};

use super::{
    design::{Candidate, EarlyResult, Trial},
    summary::Summary,
};
use crate::model::{coverage_figure::Scope, requirement::Requirements};

impl EarlyResult {
    /// One that has no revisit yet beats nothing: the days are too few to tell.
    fn beats(&self, other: &Self) -> bool {
        self.costs.are_known()
            && self.never_revisited <= other.never_revisited
            && self.costs.no_worse_in_all(&other.costs)
    }
}

/// What a design's first days are judged by.
#[derive(Clone, Serialize, Deserialize)]
pub struct Screening {
    pub gap_scope: Scope,
    pub requirements: Requirements,
    /// Those of the Pareto front.
    pub rivals: Vec<EarlyResult>,
}

impl Screening {
    /// The early result of a design that goes on to its whole run. Every Walker pattern does.
    pub fn pass(&self, trial: &Trial, first_days: &Summary) -> Option<EarlyResult> {
        let Candidate { costs, never_revisited, .. } =
            Candidate::new(trial.clone(), first_days, self.gap_scope, self.requirements);
        let result = EarlyResult { costs, never_revisited };

        let is_beaten = trial.walker_code.is_none() && self.rivals.iter().any(|rival| rival.beats(&result));
        (!is_beaten).then_some(result)
    }
}

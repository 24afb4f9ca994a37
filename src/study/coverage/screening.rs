//! Screening: a short first run of a design, which saves the whole run of a design that is already dominated.
//!
//! The design is compared with the Pareto front's own results over the same first days. This is a heuristic: a design
//! that starts badly and ends well is lost. No figure of a screening run is reported.

use serde::{Deserialize, Serialize};

use super::{
    design::{Candidate, EarlyResult, Trial},
    summary::Summary,
};
use crate::model::{coverage_figure::Scope, requirement::Requirements};

impl EarlyResult {
    /// Returns whether this result weakly dominates `other`. A result with no revisit yet dominates nothing, because
    /// the days are too few to tell.
    fn beats(&self, other: &Self) -> bool {
        self.costs.are_known()
            && self.never_revisited <= other.never_revisited
            && self.costs.no_worse_in_all(&other.costs)
    }
}

/// The criteria by which a design's screening run is judged.
#[derive(Clone, Serialize, Deserialize)]
pub struct Screening {
    pub gap_scope: Scope,
    pub requirements: Requirements,
    /// The screening results of the designs on the Pareto front.
    pub rivals: Vec<EarlyResult>,
}

impl Screening {
    /// Returns a design's screening result, or `None` if the design is dropped. A Walker pattern is never dropped.
    pub fn pass(&self, trial: &Trial, first_days: &Summary) -> Option<EarlyResult> {
        let Candidate { costs, never_revisited, .. } =
            Candidate::new(trial.clone(), first_days, self.gap_scope, self.requirements);
        let result = EarlyResult { costs, never_revisited };

        let is_beaten = trial.walker_code.is_none() && self.rivals.iter().any(|rival| rival.beats(&result));
        (!is_beaten).then_some(result)
    }
}

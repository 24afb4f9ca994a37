//! Detects passes that come in bunches, which make a mean revisit look better than the wait really is.
//!
//! The mean response time is half the mean revisit for evenly spaced passes, and equal to it for passes at random
//! times. Satellites that follow one another closely add many short gaps. Those lower the mean revisit, but leave the
//! long gaps, and so the response time, as they were.

use serde::{Deserialize, Serialize};

use super::figures::Figures;
use crate::format::number::duration;

/// Passes count as bunched when the mean response time is over this many mean revisits.
const MAX_RESPONSE_OVER_REVISIT: f64 = 2.0;
/// The scenario key that the warning about bunched passes points to.
pub const WARNING_KEY: &str = "requirement.figure";

/// A mean revisit and the mean response time of the same accesses.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct MeanWaits {
    pub revisit_s: f64,
    pub response_s: f64,
}

impl MeanWaits {
    /// Returns `None` if there is no gap between two accesses.
    pub fn of(figures: &Figures) -> Option<Self> {
        Some(Self { revisit_s: figures.mean_revisit_s?, response_s: figures.mean_response_s? })
    }

    /// Returns a warning's text if the passes are bunched. `fleet` names the satellites that make them.
    pub fn bunching_warning(self, fleet: &str) -> Option<String> {
        (self.response_s > MAX_RESPONSE_OVER_REVISIT * self.revisit_s).then(|| {
            format!(
                "The passes of {fleet} are bunched: the mean revisit is {}, but the mean response time is {}. Judge by \
                 the response time, or by the maximum gap.",
                duration(self.revisit_s),
                duration(self.response_s)
            )
        })
    }
}

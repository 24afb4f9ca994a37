//! The revisit requirement that a constellation is held to.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::figures::{Figure, Scope};
use crate::format::{
    error::{Checked, Key},
    typed,
};

/// A revisit or response time that must not exceed a limit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Requirement {
    #[serde(default)]
    pub figure: Figure,
    #[serde(default)]
    pub scope: Scope,
    pub limit_s: f64,
}

impl Requirement {
    pub(super) fn check(&self, key: &Key, max_limit_s: f64) -> Checked {
        key.at("limit_s").between(self.limit_s, 0.0, max_limit_s)?;
        if !self.figure.is_wait() {
            let times = "mean_revisit, min_revisit, max_revisit, percentile_revisit or mean_response";
            return Err(key.at("figure").refuse(typed::write(&self.figure), times));
        }
        Ok(())
    }
}

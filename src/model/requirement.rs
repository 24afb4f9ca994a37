//! The requirements that a constellation must meet.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::coverage_figure::{Figure, Scope};
use crate::format::{
    error::{Checked, Key},
    typed,
};

/// A revisit, a response time or a latency that must not exceed a limit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Requirement {
    #[serde(default)]
    pub figure: Figure,
    #[serde(default)]
    pub scope: Scope,
    pub limit_s: f64,
}

/// The requirements of a coverage scenario.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Requirements {
    pub revisit: Option<Requirement>,
    pub latency: Option<Requirement>,
    pub order_to_delivery: Option<Requirement>,
}

impl Requirements {
    /// Returns the requirement by which designs are ranked: the first of the three that is set.
    pub fn leading(self) -> Option<Requirement> {
        self.revisit.or(self.latency).or(self.order_to_delivery)
    }
}

impl Requirement {
    pub fn check_latency(&self, key: &Key, max_limit_s: f64) -> Checked {
        key.at("limit_s").between(self.limit_s, 0.0, max_limit_s)?;
        if !self.figure.is_latency() || self.figure.is_of_orders() {
            return Err(key.at("figure").refuse(typed::write(&self.figure), "mean_latency or max_latency"));
        }
        self.figure.check_scope(&key.at("scope"), self.scope)
    }

    pub fn check_order_to_delivery(&self, key: &Key, max_limit_s: f64) -> Checked {
        key.at("limit_s").between(self.limit_s, 0.0, max_limit_s)?;
        if !self.figure.is_of_orders() {
            let allowed = "mean_order_to_delivery or max_order_to_delivery";
            return Err(key.at("figure").refuse(typed::write(&self.figure), allowed));
        }
        self.figure.check_scope(&key.at("scope"), self.scope)
    }

    pub fn check(&self, key: &Key, max_limit_s: f64) -> Checked {
        key.at("limit_s").between(self.limit_s, 0.0, max_limit_s)?;
        if !self.figure.is_wait() || self.figure.is_latency() {
            let times = "mean_revisit, min_revisit, max_revisit, percentile_revisit or mean_response";
            return Err(key.at("figure").refuse(typed::write(&self.figure), times));
        }
        Ok(())
    }
}

//! The values that one input takes in a trade.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::format::{
    error::{Checked, Key},
    number,
};

/// Evenly spaced values that include both ends.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Steps {
    pub from: f64,
    pub to: f64,
    pub count: u32,
}

impl Steps {
    /// Returns the distance between neighbouring values, in their own unit.
    pub fn step(self) -> f64 {
        (self.to - self.from) / f64::from(self.count - 1)
    }

    /// Returns the values, rounded so that a multiple of the step shows no rounding error.
    pub fn values(self) -> impl Iterator<Item = f64> {
        (0..self.count).map(move |i| number::rounded(self.from + f64::from(i) * self.step(), 12))
    }

    /// Checks the steps that stand at `key`. `check_value` checks each of the two ends.
    pub fn check(self, key: &Key, check_value: fn(&Key, f64) -> Checked) -> Checked {
        check_value(&key.at("from"), self.from)?;
        check_value(&key.at("to"), self.to)?;
        key.at("from").below(self.from, "to", self.to)?;
        key.at("count").between(self.count, 2.0, 101.0)
    }
}

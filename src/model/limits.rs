//! The limits that a mission puts on its metrics, and the inputs through which a user gives them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::requirement::Requirement;
use crate::format::error::{Checked, Key};

/// The limit on one metric, in the metric's unit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Limit {
    Number(f64),
    /// A limit on a waiting time, with the statistic of the waits that it applies to.
    Wait(Requirement),
}

impl Limit {
    pub fn value(self) -> f64 {
        match self {
            Self::Number(value) => value,
            Self::Wait(requirement) => requirement.limit_s,
        }
    }

    /// Returns a limit on the same statistic with another value.
    pub fn with_value(self, value: f64) -> Self {
        match self {
            Self::Number(_) => Self::Number(value),
            Self::Wait(requirement) => Self::Wait(Requirement { limit_s: value, ..requirement }),
        }
    }
}

/// A key of a mission's `requirements`, and its fields in the form.
#[derive(Debug)]
pub struct LimitInput {
    /// The key within `requirements`. It ends in its unit, as other keys do.
    pub key: &'static str,
    pub values: LimitValues,
    /// The label of the switch that adds the requirement.
    pub switch: &'static str,
    /// The label of the number.
    pub label: &'static str,
    /// A sentence that explains the number, in the form and in the schema.
    pub help: &'static str,
    /// The ends of the number's logarithmic slider, in the unit that the form shows.
    pub slider: Option<[f64; 2]>,
}

/// The values that a [`LimitInput`] allows, and the `initial` one with which its switch adds it.
#[derive(Debug)]
pub enum LimitValues {
    Number { initial: f64, range: [f64; 2] },
    Wait { initial: Requirement, check: fn(&Requirement, &Key) -> Checked },
}

impl LimitInput {
    pub fn initial(&self) -> Limit {
        match self.values {
            LimitValues::Number { initial, .. } => Limit::Number(initial),
            LimitValues::Wait { initial, .. } => Limit::Wait(initial),
        }
    }

    /// Returns whether a limit may have this value.
    pub fn allows(&self, value: f64) -> bool {
        let mut limits = Limits::default();
        limits.set(self, Some(self.initial().with_value(value)));
        limits.check(self).is_ok()
    }

    /// Returns the path of its key in a mission.
    pub fn path(&self) -> Key {
        Key::ROOT.at("requirements").at(self.key)
    }
}

/// The limits that a user has set, by the keys of their inputs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Limits(BTreeMap<String, Limit>);

impl Limits {
    pub fn get(&self, input: &LimitInput) -> Option<Limit> {
        self.0.get(input.key).copied()
    }

    /// Returns the number of a limit, if that limit is set.
    pub fn value(&self, input: &LimitInput) -> Option<f64> {
        self.get(input).map(Limit::value)
    }

    /// Returns the limit on a waiting time, if that limit is set.
    pub fn wait(&self, input: &LimitInput) -> Option<Requirement> {
        match self.get(input)? {
            Limit::Wait(requirement) => Some(requirement),
            Limit::Number(_) => None,
        }
    }

    /// Sets a limit, or removes it if `limit` is `None`.
    pub fn set(&mut self, input: &LimitInput, limit: Option<Limit>) {
        match limit {
            Some(limit) => self.0.insert(input.key.into(), limit),
            None => self.0.remove(input.key),
        };
    }

    /// Checks the limit of one input, if it is set.
    pub fn check(&self, input: &LimitInput) -> Checked {
        match input.values {
            LimitValues::Number { range: [low, high], .. } => {
                self.value(input).map_or(Ok(()), |value| input.path().between(value, low, high))
            }
            LimitValues::Wait { check, .. } => self.wait(input).map_or(Ok(()), |wait| check(&wait, &input.path())),
        }
    }

    /// Returns only the choices of statistic among these inputs, with each limit at 0. A job takes this, so that a
    /// changed limit does not change the job.
    pub fn statistics<'a>(&self, inputs: impl Iterator<Item = &'a LimitInput>) -> Self {
        let mut statistics = Self::default();
        for input in inputs {
            statistics.set(input, self.wait(input).map(|wait| Limit::Wait(Requirement { limit_s: 0.0, ..wait })));
        }
        statistics
    }
}

//! The record of which of a mission's values the user has given.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::format::{
    document::is_within,
    error::{Checked, key},
};

const MAX_KEYS: usize = 500;

/// The keys of the numbers in a constellation, whether it has them as keys or within a Walker code.
pub const ALTITUDE: &str = "constellation.altitude_km";
pub const INCLINATION: &str = "constellation.inclination_deg";
pub const SATELLITES: &str = "constellation.satellites";

/// The keys whose values the user has given. Such a value is not assumed, even where it equals the typical one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
#[schemars(inline)]
pub struct Given(Vec<String>);

impl Given {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Returns whether the user has given the value at a path, a value that holds it, or one within it.
    pub fn has(&self, path: &str) -> bool {
        self.0.iter().any(|given| is_within(path, given) || is_within(given, path))
    }

    /// Records a path. One within a list stands for the whole list, as positions do not last.
    pub fn add(&mut self, path: &str) {
        let path = path.split('[').next().unwrap_or(path);
        if !path.is_empty() && !self.0.iter().any(|given| is_within(path, given)) {
            self.0.push(path.into());
        }
    }

    pub fn add_all(&mut self, other: &Self) {
        other.0.iter().for_each(|path| self.add(path));
    }

    pub fn retain(&mut self, is_kept: impl Fn(&str) -> bool) {
        self.0.retain(|path| is_kept(path));
    }

    pub(super) fn check(&self) -> Checked {
        key("given").count(self.0.len(), 0, MAX_KEYS)?;
        self.0.iter().enumerate().try_for_each(|(index, path)| key("given").item(index).name(path))
    }
}

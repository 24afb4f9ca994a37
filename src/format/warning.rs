//! The warnings in which a report states its own limits.

use serde::{Deserialize, Serialize};

use crate::format::error::Key;

/// Says that an answer may mislead, and what to do about it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Warning {
    /// The scenario key that the warning is about.
    pub key: String,
    /// The warning's text, in whole sentences.
    pub text: String,
}

impl Warning {
    pub fn new(key: &Key, text: impl Into<String>) -> Self {
        Self { key: key.to_string(), text: text.into() }
    }
}

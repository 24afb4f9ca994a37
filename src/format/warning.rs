//! What a report says of its own limits.

use serde::{Deserialize, Serialize};

use crate::format::error::Key;

/// Says that an answer may mislead, and what to do about it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Warning {
    /// The scenario's key at issue.
    pub key: String,
    /// Whole sentences.
    pub text: String,
}

impl Warning {
    pub fn new(key: &Key, text: impl Into<String>) -> Self {
        Self { key: key.to_string(), text: text.into() }
    }
}

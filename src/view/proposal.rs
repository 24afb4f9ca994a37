//! What a study makes of a user's file, as the preview shows it.

use serde::{Deserialize, Serialize};

use super::sheet::Table;
use crate::chart::Chart;

/// The change that a file would make to a scenario.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Proposal {
    /// The scenario after the import, as JSON. The preview fills this in, so a view leaves it empty.
    pub scenario: String,
    /// A sentence on what will change.
    pub summary: String,
    pub table: Option<Table>,
    pub chart: Option<Chart>,
    /// A line for each entry of a catalogue that cannot be used.
    pub left_out: Vec<String>,
}

impl Proposal {
    pub fn new(summary: String) -> Self {
        Self { summary, ..Self::default() }
    }
}

//! A user's file on its way into a scenario: what was understood, before it replaces anything.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{
    sheet::Table,
    view::{About, View},
};
use crate::{
    chart::Chart,
    format::{
        document,
        error::Checked,
        import::{
            self, Import,
            choices::{Choices, Offers, Reading, Remark},
        },
    },
    study::{self, with_study},
};

#[derive(Serialize, Deserialize)]
pub struct Request {
    /// The scenario that the file goes into, with its defaults spelt out.
    pub scenario: String,
    pub bytes: Vec<u8>,
    pub choices: Choices,
}

/// What a study makes of a file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Proposal {
    /// The scenario as it would be.
    pub scenario: String,
    pub summary: String,
    pub table: Option<Table>,
    pub chart: Option<Chart>,
    /// A line for each entry of a catalogue that cannot be used.
    pub left_out: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub outcome: Result<Proposal, Remark>,
    pub notes: Vec<Remark>,
    /// A refused file has them too, since another choice may mend it.
    pub offers: Offers,
    pub used_columns: Option<String>,
}

impl Proposal {
    pub fn new(scenario: &Value, summary: String) -> Self {
        Self { scenario: scenario.to_string(), summary, ..Self::default() }
    }

    /// For a file that is a whole scenario.
    pub fn whole(scenario: &Value) -> Checked<Self> {
        let scenario = study::complete(scenario)?;
        let study = About::of(document::study_name(&scenario)?)?;
        Ok(Self::new(&scenario, format!("A whole scenario for {}.", study.tab)))
    }
}

impl Preview {
    /// With nothing to choose.
    pub fn plain(outcome: Result<Proposal, Remark>) -> Self {
        Self { outcome, notes: Vec::new(), offers: Offers::default(), used_columns: None }
    }
}

pub fn preview(request: &Request) -> Preview {
    let mut reading = Reading::new(request.choices.clone());
    let outcome = document::parse_json(&request.scenario).and_then(|scenario| {
        with_study!(document::study_name(&scenario)?, S => Ok(propose::<S>(&scenario, &request.bytes, &mut reading)))
    });
    let outcome = outcome.unwrap_or_else(|error| Err(error.into()));
    Preview { outcome, notes: reading.notes, offers: reading.offers, used_columns: reading.used_columns }
}

fn propose<S: View>(scenario: &Value, bytes: &[u8], reading: &mut Reading) -> Result<Proposal, Remark> {
    match import::read(bytes, S::TAKES, reading)? {
        Import::Scenario(whole) => Ok(Proposal::whole(&whole)?),
        import => S::import(scenario.clone(), import, reading),
    }
}

/// The preview of a file in a scenario, with no choices made.
#[cfg(any(test, fuzzing))]
pub fn first_preview(scenario: &Value, bytes: &[u8]) -> Preview {
    preview(&Request { scenario: scenario.to_string(), bytes: bytes.to_vec(), choices: Choices::default() })
}

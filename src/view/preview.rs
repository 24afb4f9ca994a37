//! Previews the import of a user's file: what was read and how the scenario would change, before anything is replaced.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{View, about::About, proposal::Proposal};
use crate::{
    any_study::{self, with_study},
    format::{
        document,
        error::Checked,
        import::{
            self, Import,
            choices::{Choices, Offers, Reading, Remark},
        },
    },
};

/// A file to import, with the target scenario and the user's choices of how to read it.
#[derive(Serialize, Deserialize)]
pub struct Request {
    /// The scenario that the file goes into, with its defaults spelt out.
    pub scenario: String,
    pub bytes: Vec<u8>,
    pub choices: Choices,
}

/// All that is shown of a file before it is used.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub outcome: Result<Proposal, Remark>,
    pub notes: Vec<Remark>,
    /// The choices of how to read the file. A refused file has them too, since another choice may make it readable.
    pub offers: Offers,
    pub used_columns: Option<String>,
}

/// Returns the proposal for a file that is a whole scenario, given that scenario with its defaults spelt out.
pub fn whole(scenario: &Value) -> Checked<Proposal> {
    let study = About::of(document::study_name(scenario)?)?;
    Ok(Proposal {
        scenario: scenario.to_string(),
        ..Proposal::new(format!("This is a complete scenario for the {} tab.", study.tab))
    })
}

impl Preview {
    /// Returns a preview that has no notes and offers no choices.
    pub fn plain(outcome: Result<Proposal, Remark>) -> Self {
        Self { outcome, notes: Vec::new(), offers: Offers::default(), used_columns: None }
    }
}

/// Reads a file into a copy of its scenario.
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
        Import::Scenario(given) => Ok(whole(&any_study::complete(&given)?)?),
        import => {
            let mut changed = scenario.clone();
            let proposal = put_into(&mut changed, import, reading)?;
            Ok(Proposal { scenario: changed.to_string(), ..proposal })
        }
    }
}

/// Puts what a file holds into a scenario of any study.
pub fn put_into(scenario: &mut Value, import: Import, reading: &mut Reading) -> Result<Proposal, Remark> {
    let study = document::study_name(scenario)?.to_string();
    with_study!(study.as_str(), S => document::edit(scenario, |typed| S::import(typed, import, reading)))?
}

/// Returns the preview of importing a file into a scenario with the default choices.
#[cfg(any(test, fuzzing))]
pub fn first_preview(scenario: &Value, bytes: &[u8]) -> Preview {
    preview(&Request { scenario: scenario.to_string(), bytes: bytes.to_vec(), choices: Choices::default() })
}

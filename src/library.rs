//! The crate's public interface. It is a promise to users, so it wraps the inner types and does not expose them.

mod mission;
mod scenario;

pub use self::{
    mission::{Kind, Mission, Requirement, Station, Verdict},
    scenario::{Measure, Report, Scenario, Warning},
};
use crate::{
    InputError,
    any_study::{self, with_study},
    format::{document, permalink},
    study::Study,
};

/// Runs a scenario, given as JSON or as a permalink, and returns its report as JSON.
///
/// # Errors
/// The scenario cannot be read, or one of its values is not allowed.
pub fn run(scenario: &str) -> Result<String, InputError> {
    Ok(scenario.parse::<Scenario>()?.run()?.json)
}

/// Returns the permalink of a scenario: the fragment, with its `#`, to put after the page's address.
///
/// # Errors
/// As for [`run`].
pub fn link(scenario: &str) -> Result<String, InputError> {
    let scenario = document::read(scenario)?;
    with_study!(document::study_name(&scenario)?, S => S::open(&scenario).map(drop))?;
    Ok(permalink::encode(&any_study::complete(&scenario)?))
}

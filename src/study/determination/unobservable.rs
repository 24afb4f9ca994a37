//! Says why a case's tracking does not determine its orbit.

use super::{
    arc::Record,
    estimator::Unknown,
    scenario::{Case, Scenario},
};
use crate::{
    InputError,
    format::{
        error::listed,
        number::{counted, length},
    },
};

/// The most unknowns that a message names.
const MAX_NAMED: usize = 3;
/// The name that a message uses for any of the state's six components.
const THE_ORBIT: &str = "the orbit";

/// Returns the input error for the case with this index, whose tracking does not determine the orbit. `weakest` are the
/// unknowns at fault. `exceeded` is the limit, m, that the position error passes, if the fit has a solution but its
/// error is too large to mean anything.
pub fn refusal(index: usize, case: &Case, record: &Record, weakest: &[Unknown], exceeded: Option<f64>) -> InputError {
    let cause = cause(record, &names(weakest, case), exceeded);
    Scenario::case_key(index).at("tracking").fault(format!("cannot determine the orbit: {cause}"))
}

fn cause(record: &Record, names: &[String], exceeded: Option<f64>) -> String {
    let samples: usize = record.contacts.iter().map(|contacts| contacts.samples as usize).sum();
    let passes: usize = record.contacts.iter().map(|contacts| contacts.passes.len()).sum();
    if passes == 0 {
        return "no station has a pass above its mask during the arc; lengthen the arc, lower the mask or move the \
                station"
            .into();
    }

    match names {
        [only] if only == THE_ORBIT => {
            let tracking =
                format!("{} in {}", counted(samples, "sample", "samples"), counted(passes, "pass", "passes"));
            let advice = "track for longer, from more stations or with more measurement types, or give a priori sigmas";
            match exceeded {
                Some(limit) => {
                    format!("{tracking} would leave the position uncertain by over {}; {advice}", length(limit))
                }
                None => format!("{tracking} cannot determine the six orbital elements; {advice}"),
            }
        }
        [only] => format!("{only} is unobservable; give it an a priori sigma, or do not solve for it"),
        _ => format!(
            "the measurements cannot separate {}; give one of them an a priori sigma, or do not solve for it",
            listed(names, "and")
        ),
    }
}

fn names(unknowns: &[Unknown], case: &Case) -> Vec<String> {
    let mut names = Vec::new();
    for unknown in unknowns {
        let name = name(unknown, case);
        if names.len() < MAX_NAMED && !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

fn name(unknown: &Unknown, case: &Case) -> String {
    let Some(source) = unknown.source() else { return THE_ORBIT.into() };
    match unknown.site {
        Some(site) => format!("\"{}\" at {}", source.name(), case.tracker_name(site)),
        None => format!("\"{}\"", source.name()),
    }
}

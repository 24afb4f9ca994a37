//! Element sets as catalogues and people supply them: TLE, and CCSDS OMM in JSON, CSV, XML and KVN.

mod omm;
#[cfg(test)]
pub mod tests;
pub mod tle;

use super::number;
use crate::astro::catalog::ElementSet;

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub name: String,
    /// Its catalogue number, which may be empty.
    pub number: String,
    /// The line on which it starts, from 1.
    pub line: usize,
    pub set: ElementSet,
}

/// Whether text is meant as element sets.
pub fn looks_like_one(text: &str) -> bool {
    omm::looks_like_one(text) || tle::looks_like_one(text)
}

/// Reads every element set. The error starts "line N: ".
pub fn parse(text: &str) -> Result<Vec<Entry>, String> {
    let text = super::text::plain(text);
    let entries = if omm::looks_like_one(&text) { omm::parse(&text) } else { tle::parse(&text) }?;
    entries
        .iter()
        .try_for_each(|entry| check(&entry.set).map_err(|problem| format!("line {}: {problem}", entry.line)))?;
    if entries.is_empty() {
        Err("line 1: there is no element set; a TLE has two lines, which start with 1 and 2".into())
    } else {
        Ok(entries)
    }
}

/// A warning if a satellite stands twice, as in the history of its element sets. Made-up fleets
/// often share one number too, so nothing is dropped.
pub fn repeats(entries: &[Entry]) -> Option<String> {
    let mut seen = std::collections::BTreeSet::new();
    let again = entries.iter().find(|entry| !entry.number.is_empty() && !seen.insert(&entry.number))?;
    Some(format!(
        "Catalogue number {} stands again at line {}, and is flown as another \
         satellite. If they are one, keep only its newest element set.",
        super::error::quoted(&again.number),
        again.line
    ))
}

fn check(set: &ElementSet) -> Result<(), String> {
    let ranges = [
        ("mean motion", set.revolutions_a_day, 0.05, 18.0),
        ("eccentricity", set.eccentricity, 0.0, 0.999),
        ("inclination", set.inclination_deg, 0.0, 180.0),
        ("node", set.raan_deg, -360.0, 360.0),
        ("argument of perigee", set.arg_perigee_deg, -360.0, 360.0),
        ("mean anomaly", set.mean_anomaly_deg, -360.0, 360.0),
        ("drag term", set.drag, -100.0, 100.0),
    ];
    let outside = ranges.into_iter().find(|(_, value, low, high)| !(low..=high).contains(&value));
    outside.map_or(Ok(()), |(name, value, low, high)| {
        Err(format!("the {name} is {}, but must be from {low} to {high}", number::exact(value)))
    })
}

/// A name for a legend, or for want of one the catalogue number.
fn name_or_number(name: &str, number: &str) -> String {
    let name = super::text::label(name);
    if name.is_empty() { format!("No. {}", super::text::label(number.trim().trim_start_matches('0'))) } else { name }
}

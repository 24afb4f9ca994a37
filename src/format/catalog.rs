//! Element sets as catalogues and people supply them: TLE, and CCSDS OMM in JSON, CSV, XML and KVN.

mod omm;
#[cfg(test)]
pub mod tests;
pub mod tle;
mod wrapped;

use std::{collections::HashSet, fmt};

use serde::Serialize;

use super::{error::quoted, number, text};
use crate::astro::catalog::ElementSet;

/// One satellite's SGP4 mean elements, and where they stand in their file.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub name: String,
    /// The satellite's catalogue number, which may be empty.
    pub number: String,
    /// The satellite's international designator, such as 1998-067A, which may be empty.
    pub designator: String,
    /// The line of the file on which the element set starts, counting from 1.
    pub line: usize,
    pub set: ElementSet,
    /// The element set's two lines, if it is a TLE.
    pub lines: Option<String>,
    /// Whether either line of the TLE lacks its checksum.
    pub is_unchecked: bool,
}

/// An entry that cannot be used.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct LeftOut {
    pub name: String,
    /// The line of the file at which the entry or its fault is, counting from 1.
    pub line: usize,
    /// The reason that the entry cannot be used, as a clause such as "BSTAR is missing".
    pub reason: String,
}

/// The element sets of one file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Catalog {
    pub entries: Vec<Entry>,
    /// The entries that cannot be used, in the order of their lines.
    pub left_out: Vec<LeftOut>,
}

impl fmt::Display for LeftOut {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let is_named = self.name.is_empty() || self.reason.starts_with(&quoted(&self.name));
        let name = if is_named { String::new() } else { format!(" ({})", self.name) };
        write!(f, "Line {}{name}: {}", self.line, self.reason)
    }
}

impl Entry {
    /// Returns a text that holds only this element set, as a TLE or as an OMM in CSV.
    pub fn text(&self) -> String {
        Catalog { entries: vec![self.clone()], left_out: Vec::new() }.text()
    }

    /// Returns the record that this entry is left out for `reason`.
    pub fn left_out(&self, reason: String) -> LeftOut {
        LeftOut { name: self.name.clone(), line: self.line, reason }
    }
}

impl Catalog {
    /// Moves to `left_out` each entry for which `reason` returns a reason.
    pub fn leave_out(&mut self, reason: impl Fn(&Entry) -> Option<String>) {
        self.entries.retain(|entry| {
            let Some(reason) = reason(entry) else { return true };
            self.left_out.push(entry.left_out(reason));
            false
        });
        self.left_out.sort_unstable_by_key(|each| each.line);
    }

    /// Refuses a catalogue that has no usable entry. The error starts "line N: ".
    pub fn check_any(&self) -> Result<(), String> {
        match (&self.entries[..], &self.left_out[..]) {
            ([], []) => Err("line 1: there is no element set; a TLE has two lines, which start with 1 and 2".into()),
            ([], [only]) => Err(format!("line {}: {}", only.line, only.reason)),
            ([], [first, others @ ..]) => {
                let others = number::counted(others.len(), "other", "others");
                Err(format!("line {}: {}; the {others} cannot be used either", first.line, first.reason))
            }
            _ => Ok(()),
        }
    }

    /// Returns a text that holds only the usable entries: their own lines if all are TLEs, and otherwise an OMM in CSV.
    pub fn text(&self) -> String {
        let three_lines = |entry: &Entry| Some(format!("0 {}\n{}", entry.name, entry.lines.as_ref()?));
        match self.entries.iter().map(three_lines).collect::<Option<Vec<_>>>() {
            Some(all) => all.join("\n"),
            None => omm::write(&self.entries),
        }
    }
}

/// Whether the text appears to hold element sets, as TLEs or as an OMM.
pub fn looks_like_one(text: &str) -> bool {
    omm::looks_like_one(text) || tle::looks_like_one(text)
}

/// Reads every element set that can be read, and lists the rest. The error starts "line N: ".
pub fn parse(text: &str) -> Result<Catalog, String> {
    let text = text::plain(text);
    let outcomes = if omm::looks_like_one(&text) { omm::parse(&text)? } else { tle::parse(&text) };

    let mut catalog = Catalog::default();
    for outcome in outcomes {
        match outcome {
            Ok(entry) => catalog.entries.push(entry),
            Err(left_out) => catalog.left_out.push(left_out),
        }
    }

    catalog.leave_out(|entry| check_ranges(&entry.set).err());
    catalog.check_any()?;
    Ok(catalog)
}

/// Returns a warning if a catalogue number appears twice, as in a history of one satellite's element sets. Made-up
/// constellations often share one number too, so no entry is dropped.
pub fn repeats(entries: &[Entry]) -> Option<String> {
    let mut seen = HashSet::new();
    let again = entries.iter().find(|entry| !entry.number.is_empty() && !seen.insert(&entry.number))?;
    Some(format!(
        "Catalogue number {} appears again at line {}, and is propagated as a separate \
         satellite. If both are the same satellite, keep only its newest element set.",
        quoted(&again.number),
        again.line
    ))
}

fn check_ranges(set: &ElementSet) -> Result<(), String> {
    let check = |name: &str, value: f64, [low, high]: [f64; 2]| {
        if (low..=high).contains(&value) {
            return Ok(());
        }
        Err(format!("the {name} is {}, but must be from {low} to {high}", number::exact(value)))
    };
    check("mean motion", set.revolutions_a_day, [0.05, 18.0])?;
    check("eccentricity", set.eccentricity, [0.0, 0.999])?;
    check("inclination", set.inclination_deg, [0.0, 180.0])?;
    check("RAAN", set.raan_deg, [-360.0, 360.0])?;
    check("argument of perigee", set.arg_perigee_deg, [-360.0, 360.0])?;
    check("mean anomaly", set.mean_anomaly_deg, [-360.0, 360.0])?;
    check("drag term", set.b_star, [-100.0, 100.0])
}

/// Returns a satellite's name for a legend, or its catalogue number if the name is empty.
fn name_or_number(name: &str, number: &str) -> String {
    let name = text::label(name);
    if name.is_empty() { format!("No. {}", text::label(number.trim().trim_start_matches('0'))) } else { name }
}

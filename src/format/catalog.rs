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
    /// Its catalogue number, which may be empty.
    pub number: String,
    /// Its international designator, such as 1998-067A, which may be empty.
    pub designator: String,
    /// The line on which it starts, from 1.
    pub line: usize,
    pub set: ElementSet,
    /// Its two lines, if it is a TLE.
    pub lines: Option<String>,
    /// Whether a line of it has no checksum.
    pub is_unchecked: bool,
}

/// An entry that cannot be used.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct LeftOut {
    pub name: String,
    /// From 1.
    pub line: usize,
    /// A clause, such as "BSTAR is missing".
    pub reason: String,
}

/// The element sets of one file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Catalog {
    pub entries: Vec<Entry>,
    /// In the order of their lines.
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
    /// A text that holds just this element set.
    pub fn text(&self) -> String {
        Catalog { entries: vec![self.clone()], left_out: Vec::new() }.text()
    }

    /// This entry as one that cannot be used, for a reason.
    pub fn left_out(&self, reason: String) -> LeftOut {
        LeftOut { name: self.name.clone(), line: self.line, reason }
    }
}

impl Catalog {
    /// Leaves out each entry for which there is a reason to.
    pub fn leave_out(&mut self, reason: impl Fn(&Entry) -> Option<String>) {
        self.entries.retain(|entry| {
            let Some(reason) = reason(entry) else { return true };
            self.left_out.push(entry.left_out(reason));
            false
        });
        self.left_out.sort_unstable_by_key(|each| each.line);
    }

    /// Refuses a catalogue with nothing left in it. The error starts "line N: ".
    pub fn check_any(&self) -> Result<(), String> {
        match (&self.entries[..], &self.left_out[..]) {
            ([], []) => Err("line 1: there is no element set; a TLE has two lines, which start with 1 and 2".into()),
            ([], [only]) => Err(format!("line {}: {}", only.line, only.reason)),
            ([], [first, others @ ..]) => {
                let others = number::counted(others.len(), "other", "others");
                Err(format!("line {}: {}; nor can the {others} be used", first.line, first.reason))
            }
            _ => Ok(()),
        }
    }

    /// A text that holds just its entries: their own lines if they are TLEs, and else an OMM as CSV.
    pub fn text(&self) -> String {
        let three_lines = |entry: &Entry| Some(format!("0 {}\n{}", entry.name, entry.lines.as_ref()?));
        match self.entries.iter().map(three_lines).collect::<Option<Vec<_>>>() {
            Some(all) => all.join("\n"),
            None => omm::write(&self.entries),
        }
    }
}

/// Whether text is meant as element sets.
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

/// A warning if a satellite stands twice, as in the history of its element sets. Made-up constellations
/// often share one number too, so nothing is dropped.
pub fn repeats(entries: &[Entry]) -> Option<String> {
    let mut seen = HashSet::new();
    let again = entries.iter().find(|entry| !entry.number.is_empty() && !seen.insert(&entry.number))?;
    Some(format!(
        "Catalogue number {} stands again at line {}, and is propagated as another \
         satellite. If they are one, keep only its newest element set.",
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

/// A name for a legend, or for want of one the catalogue number.
fn name_or_number(name: &str, number: &str) -> String {
    let name = text::label(name);
    if name.is_empty() { format!("No. {}", text::label(number.trim().trim_start_matches('0'))) } else { name }
}

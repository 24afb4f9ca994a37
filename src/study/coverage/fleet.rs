//! A constellation's satellites, whatever way they were given.

use super::{
    constellation::{Constellation, MAX_SATELLITES},
    path::{MAX_ECCENTRICITY, Member, Path, PropagationError},
};
use crate::{
    astro::{
        catalog::Sgp4,
        secular::MeanElements,
        time::{DAY, Instant},
    },
    format::{
        catalog::{self, Catalog, Entry, LeftOut},
        error::{Checked, Key, quoted},
        number::{counted, figure, grouped},
    },
};

/// An element set whose epoch is this many days outside the analysis interval is warned of.
const STALE_DAYS: f64 = 14.0;
/// One that is this many days outside it is left out.
const MAX_AGE_DAYS: f64 = 365.0;

/// The satellites of one checked constellation.
#[derive(Clone, Default)]
pub struct Fleet {
    pub members: Vec<Member>,
    /// The names of catalogued satellites.
    names: Vec<String>,
    /// Of element sets that are far from the analysis interval, or that stand twice.
    pub warning: Option<String>,
    /// The entries of a catalogue that are not propagated.
    pub left_out: Vec<LeftOut>,
}

/// How many days an element set's epoch lies outside the analysis interval.
fn age_days(entry: &Entry, start: Instant, duration: f64) -> f64 {
    let epoch_to_start = start.tt() - entry.set.epoch.tt();
    let end_to_epoch = -epoch_to_start - duration;
    epoch_to_start.max(end_to_epoch) / DAY
}

fn staleness(entry: &Entry, start: Instant, duration: f64) -> String {
    format!("is of {}, {} days from the study's dates", entry.set.epoch, figure(age_days(entry, start, duration), 2))
}

/// Why an element set cannot be propagated for `duration` seconds from `start`, as a clause.
pub fn propagation_fault(entry: &Entry, start: Instant, duration: f64) -> Option<String> {
    let name = quoted(&entry.name);
    if age_days(entry, start, duration) > MAX_AGE_DAYS {
        return Some(format!("{name} {}, but must be within {MAX_AGE_DAYS}", staleness(entry, start, duration)));
    }

    let error = match Sgp4::decay(&entry.set, start, duration) {
        Some(t) => PropagationError::Decayed(t),
        None => Path::new(&Member::Tracked(entry.set), start, duration).err()?,
    };
    Some(match error {
        PropagationError::Decayed(t) => format!("{name} has decayed by {}", start.after(t)),
        PropagationError::TooEccentric(e) => {
            format!("{name} has an eccentricity of {}, but it must be at most {MAX_ECCENTRICITY}", figure(e, 3))
        }
    })
}

fn stale_warning(entries: &[Entry], start: Instant, duration: f64) -> Option<String> {
    let stale: Vec<&Entry> = entries.iter().filter(|entry| age_days(entry, start, duration) > STALE_DAYS).collect();
    let first = stale.first()?;
    Some(format!(
        "{} far from the study's dates, so single passes will be mistimed. At line {}: {} {}.",
        counted(stale.len(), "element set is", "element sets are"),
        first.line,
        quoted(&first.name),
        staleness(first, start, duration)
    ))
}

impl Fleet {
    /// Checks a constellation for `duration` seconds from `start`, and lists its satellites.
    pub fn new(constellation: &Constellation, key: &Key, start: Instant, duration: f64) -> Checked<Self> {
        constellation.check(key)?;
        match constellation {
            Constellation::Catalog { text, .. } => Self::catalogued(text, start, duration)
                .map_err(|problem| key.at("text").fault(format!("cannot be used, at {problem}"))),
            _ => Self::designed(constellation, key, start),
        }
    }

    fn designed(constellation: &Constellation, key: &Key, start: Instant) -> Checked<Self> {
        let mut members = Vec::new();
        for layer in constellation.shells() {
            let reference = layer.shape.orbit(&key.at("orbit"), layer.altitude_km, layer.inclination_deg, start)?;
            for slot in &layer.slots {
                let raan = reference.raan + slot.raan_deg.to_radians();
                let arg_latitude = slot.phase_deg.to_radians();
                members.push(Member::Designed(MeanElements { raan, arg_latitude, ..reference }));
            }
        }
        Ok(Self { members, ..Self::default() })
    }

    fn catalogued(text: &str, start: Instant, duration: f64) -> Result<Self, String> {
        let mut catalog = catalog::parse(text)?;
        catalog.leave_out(|entry| propagation_fault(entry, start, duration));
        catalog.check_any()?;

        let Catalog { entries, left_out } = catalog;
        if let Some(extra) = entries.get(MAX_SATELLITES) {
            let limit = grouped(MAX_SATELLITES);
            return Err(format!("line {}: a constellation has at most {limit} satellites", extra.line));
        }

        let warning = match (stale_warning(&entries, start, duration), catalog::repeats(&entries)) {
            (Some(stale), Some(repeats)) => Some(format!("{stale} {repeats}")),
            (stale, repeats) => stale.or(repeats),
        };
        Ok(Self {
            members: entries.iter().map(|entry| Member::Tracked(entry.set)).collect(),
            names: entries.into_iter().map(|entry| entry.name).collect(),
            warning,
            left_out,
        })
    }

    /// A satellite's name in its catalogue, or else its number from 1.
    pub fn name(&self, satellite: usize) -> String {
        self.names.get(satellite).cloned().unwrap_or_else(|| format!("satellite {}", satellite + 1))
    }

    /// The mean elements of each designed satellite at the start, in SI and of date.
    pub fn designs(&self) -> impl Iterator<Item = &MeanElements> {
        self.members.iter().filter_map(|member| match member {
            Member::Designed(elements) => Some(elements),
            Member::Tracked(_) => None,
        })
    }
}

/// The trajectories of checked satellites, for `duration` seconds from `start`.
pub fn paths(members: &[Member], start: Instant, duration: f64) -> Vec<Path> {
    members.iter().filter_map(|member| Path::new(member, start, duration).ok()).collect()
}

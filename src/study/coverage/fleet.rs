//! A constellation's satellites, whatever way they were given.

use super::{
    constellation::{Constellation, MAX_SATELLITES},
    path::{Member, Path, Unflyable},
};
use crate::{
    astro::{
        secular::MeanElements,
        time::{DAY, Instant},
    },
    format::{
        catalog::{self, Entry},
        error::{Checked, Key, quoted},
        number::{counted, figure, grouped},
    },
};

/// An element set this many days from the span is warned of, and this many is refused.
const STALE_DAYS: [f64; 2] = [14.0, 365.0];

#[derive(Clone, Default)]
pub struct Fleet {
    pub members: Vec<Member>,
    /// The names of catalogued satellites.
    names: Vec<String>,
    /// Of element sets that are far from the span, or that stand twice.
    pub warning: Option<String>,
}

impl Fleet {
    /// Checks a constellation, and lists its satellites.
    pub fn new(design: &Constellation, key: &Key, start: Instant, span: f64) -> Checked<Self> {
        design.check(key)?;
        let Constellation::Catalog { text, .. } = design else {
            let mut members = Vec::new();
            for layer in design.layers() {
                let first = layer.shape.orbit(&key.at("orbit"), layer.altitude_km, layer.inclination_deg, start)?;
                let place = |slot: &super::constellation::Slot| MeanElements {
                    raan: first.raan + slot.raan_deg.to_radians(),
                    phase: slot.phase_deg.to_radians(),
                    ..first
                };
                members.extend(layer.slots.iter().map(place).map(Member::Designed));
            }
            return Ok(Self { members, ..Self::default() });
        };
        Self::catalogued(text, start, span)
            .map_err(|problem| key.at("text").fault(format!("cannot be used, at {problem}")))
    }

    fn catalogued(text: &str, start: Instant, span: f64) -> Result<Self, String> {
        let entries = catalog::parse(text)?;
        if let Some(extra) = entries.get(MAX_SATELLITES) {
            return Err(format!(
                "line {}: a constellation has at most {} satellites",
                extra.line,
                grouped(MAX_SATELLITES)
            ));
        }
        let age =
            |entry: &Entry| (start.tt() - entry.set.epoch.tt()).max(entry.set.epoch.tt() - start.tt() - span) / DAY;
        let which = |entry: &Entry| format!("line {}: {}", entry.line, quoted(&entry.name));
        let stale = |entry: &Entry| {
            format!("{} is of {}, {} days from the study's dates", which(entry), entry.set.epoch, figure(age(entry), 2))
        };
        for entry in &entries {
            if age(entry) > STALE_DAYS[1] {
                return Err(format!("{}, but must be within {}; change the start", stale(entry), STALE_DAYS[1]));
            }
            Path::new(&Member::Tracked(entry.set), start, span).map_err(|cause| match cause {
                Unflyable::Decayed(t) => {
                    format!("{} has decayed by {}; remove it, or change the dates", which(entry), start.after(t))
                }
                Unflyable::TooEccentric(e) => {
                    format!("{} has an eccentricity of {}, but it must be at most 0.95", which(entry), figure(e, 3))
                }
            })?;
        }
        let old: Vec<&Entry> = entries.iter().filter(|entry| age(entry) > STALE_DAYS[0]).collect();
        let warning = old.first().map(|first| {
            format!(
                "{} far from the study's dates, so single passes will be mistimed. At {}.",
                counted(old.len(), "element set is", "element sets are"),
                stale(first)
            )
        });
        let warning =
            [warning, catalog::repeats(&entries)].into_iter().flatten().reduce(|first, next| format!("{first} {next}"));
        Ok(Self {
            members: entries.iter().map(|entry| Member::Tracked(entry.set)).collect(),
            names: entries.into_iter().map(|entry| entry.name).collect(),
            warning,
        })
    }

    pub fn name(&self, satellite: usize) -> String {
        self.names.get(satellite).cloned().unwrap_or_else(|| format!("satellite {}", satellite + 1))
    }

    /// The orbit of each designed satellite.
    pub fn designs(&self) -> impl Iterator<Item = &MeanElements> {
        self.members
            .iter()
            .filter_map(|member| if let Member::Designed(elements) = member { Some(elements) } else { None })
    }
}

/// The paths of checked satellites.
pub fn paths(members: &[Member], start: Instant, span: f64) -> Vec<Path> {
    members.iter().filter_map(|member| Path::new(member, start, span).ok()).collect()
}

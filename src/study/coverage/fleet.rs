//! A constellation's satellites, whatever way they were given.

use super::{
    constellation::{Constellation, MAX_SATELLITES},
    path::{Member, Path, Unflyable},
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

/// An element set this many days from the span is warned of, and this many is left out.
const STALE_DAYS: [f64; 2] = [14.0, 365.0];

#[derive(Clone, Default)]
pub struct Fleet {
    pub members: Vec<Member>,
    /// The names of catalogued satellites.
    names: Vec<String>,
    /// Of element sets that are far from the span, or that stand twice.
    pub warning: Option<String>,
    pub left_out: Vec<LeftOut>,
}

/// How many days an element set's epoch lies outside the span.
fn age_days(entry: &Entry, start: Instant, span: f64) -> f64 {
    let lead = start.tt() - entry.set.epoch.tt();
    lead.max(-lead - span) / DAY
}

fn staleness(entry: &Entry, start: Instant, span: f64) -> String {
    format!("is of {}, {} days from the study's dates", entry.set.epoch, figure(age_days(entry, start, span), 2))
}

/// Why an element set cannot be flown through a span, as a clause.
pub fn why_unflyable(entry: &Entry, start: Instant, span: f64) -> Option<String> {
    let name = quoted(&entry.name);
    if age_days(entry, start, span) > STALE_DAYS[1] {
        return Some(format!("{name} {}, but must be within {}", staleness(entry, start, span), STALE_DAYS[1]));
    }
    let decay = Sgp4::decay(&entry.set, start, span).map(Unflyable::Decayed);
    Some(match decay.or_else(|| Path::new(&Member::Tracked(entry.set), start, span).err())? {
        Unflyable::Decayed(t) => format!("{name} has decayed by {}", start.after(t)),
        Unflyable::TooEccentric(e) => {
            format!("{name} has an eccentricity of {}, but it must be at most 0.95", figure(e, 3))
        }
    })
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
                    arg_latitude: slot.phase_deg.to_radians(),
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
        let mut catalog = catalog::parse(text)?;
        catalog.leave_out(|entry| why_unflyable(entry, start, span));
        catalog.check_any()?;
        let Catalog { entries, left_out } = catalog;
        if let Some(extra) = entries.get(MAX_SATELLITES) {
            return Err(format!(
                "line {}: a constellation has at most {} satellites",
                extra.line,
                grouped(MAX_SATELLITES)
            ));
        }
        let old: Vec<&Entry> = entries.iter().filter(|entry| age_days(entry, start, span) > STALE_DAYS[0]).collect();
        let warning = old.first().map(|first| {
            format!(
                "{} far from the study's dates, so single passes will be mistimed. At line {}: {} {}.",
                counted(old.len(), "element set is", "element sets are"),
                first.line,
                quoted(&first.name),
                staleness(first, start, span)
            )
        });
        let warning =
            [warning, catalog::repeats(&entries)].into_iter().flatten().reduce(|first, next| format!("{first} {next}"));
        Ok(Self {
            members: entries.iter().map(|entry| Member::Tracked(entry.set)).collect(),
            names: entries.into_iter().map(|entry| entry.name).collect(),
            warning,
            left_out,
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

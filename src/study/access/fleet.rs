//! Lists a constellation's satellites, whether the scenario gives them as shells, as one orbit or as a catalogue.

use crate::{
    astro::{secular::MeanElements, time::Instant},
    format::{
        catalog::{self, Catalog, Entry, LeftOut},
        error::{Checked, Key, quoted},
        number::{counted, grouped},
    },
    model::{
        constellation::{Constellation, MAX_SATELLITES},
        element_set::{STALE_DAYS, age_days, staleness},
        orbit::MeanOrbit,
    },
    study::access::{
        path::{Member, Path},
        satellite::{Satellite, propagation_fault},
    },
};

/// The satellites of one checked constellation.
#[derive(Clone, Default)]
pub struct Fleet {
    pub members: Vec<Member>,
    /// The satellites' names, in order. The list is empty if the satellites have no names.
    names: Vec<String>,
    /// The first satellite's element set, as text, if it has one.
    pub first_element_set: Option<String>,
    /// A warning about element sets whose epochs are far from the analysis interval, or whose catalogue numbers repeat.
    pub warning: Option<String>,
    /// The entries of a catalogue that are not propagated.
    pub left_out: Vec<LeftOut>,
}

fn stale_warning(entries: &[Entry], start: Instant, duration: f64) -> Option<String> {
    let stale: Vec<&Entry> = entries.iter().filter(|entry| age_days(entry, start, duration) > STALE_DAYS).collect();
    let first = stale.first()?;
    Some(format!(
        "{} far from the study's dates, so the times of individual passes will be wrong. At line {}: {} {}.",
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
            Constellation::Satellite { orbit, name } => {
                let satellite = Satellite::new(orbit, &key.at("orbit"), start, duration)?;
                let names = if name.trim().is_empty() { Vec::new() } else { vec![name.trim().into()] };
                Ok(match satellite.entry {
                    Some(entry) => {
                        Self::tracked(Catalog { entries: vec![entry], left_out: Vec::new() }, start, duration)
                    }
                    None => Self { members: vec![satellite.member], names, ..Self::default() },
                })
            }
            Constellation::Orbits { orbits, .. } => {
                let member = |(index, orbit): (usize, &MeanOrbit)| {
                    orbit.elements(&key.at("orbits").item(index), start).map(Member::Designed)
                };
                Ok(Self { members: orbits.iter().enumerate().map(member).collect::<Checked<_>>()?, ..Self::default() })
            }
            _ => Self::designed(constellation, key, start),
        }
    }

    /// Lists the satellites of a constellation that is given by its shells. The constellation must already be checked.
    pub fn designed(constellation: &Constellation, key: &Key, start: Instant) -> Checked<Self> {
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

        if let Some(extra) = catalog.entries.get(MAX_SATELLITES) {
            let limit = grouped(MAX_SATELLITES);
            return Err(format!("line {}: a constellation has at most {limit} satellites", extra.line));
        }
        Ok(Self::tracked(catalog, start, duration))
    }

    fn tracked(Catalog { entries, left_out }: Catalog, start: Instant, duration: f64) -> Self {
        let warning = match (stale_warning(&entries, start, duration), catalog::repeats(&entries)) {
            (Some(stale), Some(repeats)) => Some(format!("{stale} {repeats}")),
            (stale, repeats) => stale.or(repeats),
        };
        Self {
            first_element_set: entries.first().map(Entry::text),
            members: entries.iter().map(|entry| Member::Tracked(entry.set)).collect(),
            names: entries.into_iter().map(|entry| entry.name).collect(),
            warning,
            left_out,
        }
    }

    /// Returns the name of the satellite with this index, or "satellite N", counting from 1, if it has no name.
    pub fn name(&self, satellite: usize) -> String {
        self.names.get(satellite).cloned().unwrap_or_else(|| format!("satellite {}", satellite + 1))
    }

    /// Returns the mean elements of each designed satellite at the scenario's start, in SI units and the frame of date.
    pub fn designs(&self) -> impl Iterator<Item = &MeanElements> {
        self.members.iter().filter_map(|member| match member {
            Member::Designed(elements) => Some(elements),
            Member::Tracked(_) => None,
        })
    }
}

/// Returns the trajectories of checked satellites, for `duration` seconds from `start`.
pub fn paths(members: &[Member], start: Instant, duration: f64) -> Vec<Path> {
    members.iter().filter_map(|member| Path::new(member, start, duration).ok()).collect()
}

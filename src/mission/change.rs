//! A change to a mission that is tried by a run, and that a click then adopts.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{edit::keep_options, scenario::Scenario};
use crate::{
    format::{document, error::Checked, number::exact, typed},
    model::{lever::Lever, sites::known_stations},
    study::name::StudyName,
    trade::{assignment::Assignment, pattern},
};

/// One change to a mission.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Change {
    Set(Lever, f64),
    /// Sets the number at a key, as the command line's `--set` does.
    Assign(String, f64),
    /// Makes the constellation one Walker shell.
    Walker {
        satellites: u32,
        planes: u32,
    },
    /// Keeps only this many of the constellation's first satellites.
    FirstSatellites(usize),
    /// Removes the satellite with this index, from 0.
    LoseSatellite(usize),
    /// Adds the well-known station with this name.
    AddStation(String),
    RemoveStations,
    AddGps,
    /// Sets the limit on the metric with this key.
    Limit(String, f64),
    /// Gives the metric with this key its initial limit if it has none, so that a run reports its value.
    Measure(String),
    /// Replaces the mission and its studies' options by those of this scenario, which is JSON.
    Replace(String),
}

/// Returns a scenario with some changes made. Every other value stays, even one that is assumed. The values are not checked.
pub fn applied(scenario: &Scenario, changes: &[Change]) -> Checked<Scenario> {
    let mut changed = scenario.clone();
    for change in changes {
        let before = changed.clone();
        change.apply(&mut changed)?;
        if !matches!(change, Change::Replace(_)) {
            keep_options(&before, &mut changed);
        }
    }
    Ok(changed)
}

impl Change {
    fn apply(&self, scenario: &mut Scenario) -> Checked {
        let mission = &mut scenario.mission;
        match self {
            Self::Set(lever, value) => lever.set(mission, *value),
            Self::Assign(path, value) => {
                let mut document: Value = typed::write(scenario);
                Assignment { path: path.clone(), text: exact(*value) }.apply(&mut document)?;
                *scenario = typed::read(&document, &[])?;
            }
            Self::Walker { satellites, planes } => {
                pattern::set_walker(&mut mission.constellation, *satellites, *planes)
            }
            Self::FirstSatellites(count) => pattern::retain(&mut mission.constellation, |index| index < *count),
            Self::LoseSatellite(lost) => pattern::retain(&mut mission.constellation, |index| index != *lost),
            Self::AddStation(name) => {
                mission.stations.extend(known_stations().into_iter().find(|site| site.name.as_ref() == Some(name)));
            }
            Self::RemoveStations => mission.stations.clear(),
            Self::AddGps => mission.gps = true,
            Self::Limit(key, _) | Self::Measure(key) => {
                let Some(input) = StudyName::metric(key).and_then(|(_, metric)| metric.input) else { return Ok(()) };
                let present = mission.limits.get(input).unwrap_or(input.initial());
                let limit = if let Self::Limit(_, value) = self { present.with_value(*value) } else { present };
                mission.limits.set(input, Some(limit));
            }
            Self::Replace(json) => {
                let Scenario { kind, mission, settings, given, .. } = typed::read(&document::parse_json(json)?, &[])?;
                *scenario = Scenario { kind, mission, settings, given, ..scenario.clone() };
            }
        }
        Ok(())
    }
}

//! Finds whether the satellites of a fleet need the same station at the same time.

use crate::{
    astro::time::DAY,
    format::{date, error::key, number::percent, warning::Warning},
    model::{mission::Mission, station::GroundStation},
    study::access::{
        contact::Link,
        fleet::{Fleet, paths},
        windows::Windows,
    },
};

/// The passes are compared over this time, s.
const DURATION: f64 = 2.0 * DAY;
/// With more pairs of a satellite and a station than this, the comparison would delay the verdict, and is not made.
const MAX_PAIRS: usize = 100;
/// A smaller share of the contact time is within the scatter of the passes from one week to the next.
const NEGLIGIBLE_SHARE: f64 = 0.02;

/// Warns if a station with one antenna could not give each satellite all of its passes.
pub fn warning(mission: &Mission) -> Option<Warning> {
    const ASSUMPTION: &str =
        "The downlink's figures assume that each station has an antenna for every satellite in view.";

    let start = date::parse(&mission.start)?;
    let fleet = Fleet::new(&mission.constellation, &key("constellation"), start, DURATION).ok()?;
    let satellites = Some(fleet.members.len()).filter(|&count| count > 1)?;
    if satellites * mission.stations.len() > MAX_PAIRS {
        let text = format!(
            "{ASSUMPTION} With this many satellites, several are likely to compete for one antenna, so each would send less."
        );
        return Some(Warning::new(&key("stations"), text));
    }

    let paths = paths(&fleet.members, start, DURATION);
    let mut wanted = 0.0;
    let mut served = 0.0;
    for station in GroundStation::all(&mission.stations, 0.0) {
        let contacts: Vec<Windows> =
            paths.iter().map(|path| Link::new(path, &station.ground_point).contacts(DURATION)).collect();
        wanted += contacts.iter().map(Windows::total).sum::<f64>();
        served += contacts.iter().fold(Windows::default(), |all, more| all.union(more)).total();
    }

    let lost = 1.0 - served / wanted;
    (lost > NEGLIGIBLE_SHARE).then(|| {
        let text = format!(
            "{ASSUMPTION} With one antenna per station, the fleet would lose {} of its contact time.",
            percent(lost)
        );
        Warning::new(&key("stations"), text)
    })
}

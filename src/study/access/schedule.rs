//! All the passes of some satellites over a network of stations, with their contact statistics.

use serde::{Deserialize, Serialize};

use super::{
    contact::{ContactFigures, Link},
    flight::Flight,
    pass::{Miss, Pass},
    path::Path,
    sight::Sight,
};
use crate::{
    astro::time::Instant,
    model::station::{GroundPoint, GroundStation},
};

/// The passes over one station.
#[derive(Default, Serialize, Deserialize)]
pub struct StationPasses {
    passes: Vec<Pass>,
    /// The reason that the station has no pass, if it has none.
    miss: Option<Miss>,
}

impl StationPasses {
    /// Finds the passes of every satellite over one station, in `duration` seconds from `start`.
    pub fn find(paths: &[Path], station: &GroundPoint, start: Instant, duration: f64) -> Self {
        let mut passes = Vec::new();
        for (satellite, path) in paths.iter().enumerate() {
            let link = Link::new(path, station);
            for &window in link.contacts(duration).iter() {
                passes.push(Pass { satellite, ..Pass::new(&link.sight, start, window) });
            }
        }
        if !passes.is_empty() {
            return Self { passes, miss: None };
        }

        let misses = paths.iter().map(|path| Miss::new(&Sight::new(path, station), duration));
        Self { passes, miss: misses.max_by(|a, b| a.max_elevation_deg.total_cmp(&b.max_elevation_deg)) }
    }
}

/// A station's contact with any of the satellites.
#[derive(Clone, Debug, Serialize)]
pub struct StationContact {
    #[serde(flatten)]
    pub figures: ContactFigures,
    /// The reason that the station has no pass, if it has none. With several satellites, the reason is that of the
    /// satellite that reaches the highest elevation.
    pub no_pass: Option<String>,
}

/// The contact statistics of each station, and of the whole network.
#[derive(Clone, Debug, Serialize)]
pub struct Contacts {
    pub stations: Vec<StationContact>,
    /// The statistics of the contact between any station and any satellite.
    pub network: ContactFigures,
}

/// The passes in order of their rise times, and their contact statistics.
#[derive(Debug, Serialize)]
pub struct Schedule {
    #[serde(flatten)]
    pub contacts: Contacts,
    pub passes: Vec<Pass>,
}

impl Schedule {
    /// Finds one satellite's passes over some stations.
    pub fn of(flight: &Flight, stations: &[GroundStation]) -> Self {
        let paths = std::slice::from_ref(&flight.path);
        let find =
            |station: &GroundStation| StationPasses::find(paths, &station.ground_point, flight.epoch, flight.duration);
        Self::new(stations, stations.iter().map(find), flight.duration)
    }

    /// Builds the schedule from each station's passes, in the order of `stations`, over `duration` seconds.
    pub fn new(stations: &[GroundStation], found: impl Iterator<Item = StationPasses>, duration: f64) -> Self {
        let mut all = Vec::new();
        let mut contacts = Vec::new();
        for (station, StationPasses { passes, miss }) in found.enumerate() {
            let figures =
                ContactFigures::new(stations[station].name.clone(), passes.iter().map(Pass::window), duration);
            contacts.push(StationContact { figures, no_pass: miss.map(|miss| miss.reason) });
            all.extend(passes.into_iter().map(|pass| Pass { station, ..pass }));
        }
        all.sort_by(Pass::by_rise);

        let network = ContactFigures::new("Network".into(), all.iter().map(Pass::window), duration);
        Self { contacts: Contacts { stations: contacts, network }, passes: all }
    }
}

impl Contacts {
    /// Returns a warning's text for the first station that has no pass, provided that another station has a pass.
    pub fn idle_station(&self) -> Option<String> {
        let idle: Vec<&StationContact> = self.stations.iter().filter(|station| station.no_pass.is_some()).collect();
        let first = idle.first().filter(|_| self.network.passes > 0)?;
        let others = match idle.len() - 1 {
            0 => String::new(),
            1 => " One other station also has no pass.".into(),
            count => format!(" {count} other stations also have no pass."),
        };
        Some(format!("{} has no pass. {}{others}", first.figures.name, first.no_pass.as_deref()?))
    }
}

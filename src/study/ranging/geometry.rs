//! A real orbit over real stations, and its passes.

use super::{pass::SampledPass, real_pass::RealPass, scenario::Scenario};
use crate::{
    astro::time::{DAY, Instant},
    format::{
        date,
        error::{Checked, key},
    },
    model::{
        orbit::Orbit,
        station::{GroundStation, Station},
    },
    study::access::{
        path::Path,
        satellite::Satellite,
        schedule::{Schedule, StationPasses},
        sight::Sight,
    },
};

/// The longest analysis interval. A longer one adds no new kind of pass.
const MAX_DAYS: f64 = 60.0;
/// The most stations times days. That gives some 4,000 passes, which are analysed within a second.
const MAX_STATION_DAYS: f64 = 700.0;

/// The checked orbit and stations of a scenario that has an orbit, with their passes.
pub struct Geometry {
    /// The start of the analysis interval. Every other time is in seconds from it.
    pub epoch: Instant,
    /// The duration of the analysis interval, s.
    pub duration: f64,
    pub satellite: Satellite,
    pub path: Path,
    pub stations: Vec<GroundStation>,
    pub schedule: Schedule,
}

fn checked_stations(scenario: &Scenario) -> Checked<Vec<GroundStation>> {
    match (&scenario.station, &scenario.stations) {
        (Some(station), None) => station.check(&key("station"))?,
        (None, Some(stations)) => Station::check_all(stations, &key("stations"))?,
        (None, None) => return Err(key("station").fault("is missing, but an orbit needs it, or stations")),
        (Some(_), Some(_)) => return Err(key("stations").fault("stands beside station, but only one of them may")),
    }
    Ok(GroundStation::all(scenario.all_stations(), scenario.min_elevation_deg))
}

impl Geometry {
    /// Checks the scenario's dates, orbit and stations, and finds the passes.
    pub fn new(scenario: &Scenario, orbit: &Orbit) -> Checked<Self> {
        let missing = |name: &str| key(name).fault("is missing, but an orbit needs it");
        let epoch = date::read(&key("epoch"), scenario.epoch.as_deref().ok_or_else(|| missing("epoch"))?)?;
        let days = scenario.days.ok_or_else(|| missing("days"))?;
        let stations = checked_stations(scenario)?;
        key("days").between(days, 0.01, MAX_DAYS.min((MAX_STATION_DAYS / stations.len() as f64).floor()))?;

        let duration = days * DAY;
        let satellite = Satellite::new(orbit, &key("orbit"), epoch, duration)?;
        let path =
            Path::new(&satellite.member, epoch, duration).map_err(|_| key("orbit").fault("cannot be propagated"))?;

        let find = |station: &GroundStation| {
            StationPasses::find(std::slice::from_ref(&path), &station.ground_point, epoch, duration)
        };
        let schedule = Schedule::new(&stations, stations.iter().map(find), duration);
        Ok(Self { epoch, duration, satellite, path, stations, schedule })
    }

    /// The satellite as the station with this index sees it.
    pub fn sight(&self, station: usize) -> Sight<'_> {
        Sight::new(&self.path, &self.stations[station].ground_point)
    }

    /// Samples each pass of the schedule.
    pub fn sampled_passes(&self) -> Vec<SampledPass> {
        let passes = self.schedule.passes.iter();
        passes.map(|&outline| SampledPass::real(RealPass::new(&self.sight(outline.station), outline))).collect()
    }
}

//! A real orbit over real stations, and its passes.

use super::{pass::SampledPass, real_pass::RealPass, scenario::Scenario};
use crate::{
    format::{
        date,
        error::{Checked, key},
    },
    model::{
        orbit::Orbit,
        station::{GroundStation, Station},
    },
    study::access::{flight::Flight, schedule::Schedule, sight::Sight},
};

/// The longest analysis interval. A longer one adds no new kind of pass.
const MAX_DAYS: f64 = 60.0;
/// The most stations times days. That gives some 4,000 passes, which are analysed within a second.
const MAX_STATION_DAYS: f64 = 700.0;

/// The checked orbit and stations of a scenario that has an orbit, with their passes.
pub struct Geometry {
    pub flight: Flight,
    pub stations: Vec<GroundStation>,
    pub schedule: Schedule,
}

fn checked_stations(scenario: &Scenario) -> Checked<Vec<GroundStation>> {
    match (&scenario.station, &scenario.stations) {
        (Some(station), None) => station.check(&key("station"))?,
        (None, Some(stations)) => Station::check_all(stations, &key("stations"))?,
        (None, None) => {
            return Err(
                key("station").fault("is missing, but a scenario with an orbit needs either station or stations")
            );
        }
        (Some(_), Some(_)) => {
            return Err(key("stations").fault("cannot be given together with station; remove one of them"));
        }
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

        let flight = Flight::new(orbit, epoch, days)?;
        let schedule = Schedule::of(&flight, &stations);
        Ok(Self { flight, stations, schedule })
    }

    /// The satellite as the station with this index sees it.
    pub fn sight(&self, station: usize) -> Sight<'_> {
        Sight::new(&self.flight.path, &self.stations[station].ground_point)
    }

    /// Samples each pass of the schedule.
    pub fn sampled_passes(&self) -> Vec<SampledPass> {
        let passes = self.schedule.passes.iter();
        passes.map(|&outline| SampledPass::real(RealPass::new(&self.sight(outline.station), outline))).collect()
    }
}

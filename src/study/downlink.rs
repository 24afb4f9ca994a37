//! Downlink: does the data get down?
//!
//! [`budget`] gives a link's budget along one line of sight, with the losses of [`gas`] and [`rain`]. [`signal`] follows
//! that budget through the passes, and [`memory`] follows the data that waits on board.

pub mod budget;
mod gas;
pub mod memory;
mod mission;
pub mod modulation;
mod rain;
pub mod report;
pub mod scenario;
pub mod signal;
#[cfg(test)]
mod tests;
mod warnings;

use self::{budget::Channel, report::Report, scenario::Scenario};
use super::{Plan, Step, Study, access::flight::Flight};
use crate::{
    format::{
        date,
        error::{Checked, key},
        warning::Warning,
    },
    model::{products::Products, station::GroundStation},
};

/// The cost of one link to one station for a usual day, s.
const STATION_DAY_COST: f64 = 2e-4;

/// A validated downlink scenario.
pub struct Downlink {
    pub scenario: Scenario,
    pub flight: Flight,
    pub stations: Vec<GroundStation>,
    /// The first link, and then the others.
    pub channels: Vec<Channel>,
}

impl Study for Downlink {
    const NAME: &'static str = "downlink";
    type Scenario = Scenario;
    type Job = ();
    type Part = ();
    type Report = Report;

    fn validate(scenario: Scenario) -> Checked<Self> {
        let epoch = date::read(&key("epoch"), &scenario.epoch)?;
        scenario.check()?;

        let flight = Flight::new(&scenario.orbit, epoch, scenario.days)?;
        let stations = GroundStation::all(&scenario.stations, 0.0);
        let channels = Channel::all(&scenario.communications(), &scenario.stations);
        Ok(Self { scenario, flight, stations, channels })
    }

    /// The limits on a scenario keep its work to about a second, so it needs no job.
    fn plan(&self) -> Plan<()> {
        let station_days = self.scenario.days * self.stations.len() as f64;
        Plan::new(Vec::new(), 0, STATION_DAY_COST * station_days * self.channels.len() as f64)
    }

    fn run((): ()) -> Step<(), ()> {
        Step::done(())
    }

    fn combine(&self, _: Vec<Vec<()>>) -> Checked<Report> {
        Ok(Report::new(self))
    }

    fn warnings(&self, report: &Report) -> Vec<Warning> {
        warnings::all(self, report)
    }

    fn receive_products(scenario: &mut Scenario, products: &Products) {
        if let Some((imaging, imagery)) = scenario.imaging.as_mut().zip(products.imagery) {
            imaging.data_rate_bps = imagery.data_rate_bps;
            imaging.swath_km = imagery.swath_km;
        }
    }
}

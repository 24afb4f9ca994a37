//! Power: does the battery last?
//!
//! [`sunlight`] follows the Sun and the shadow through each revolution, and gives what the panels generate. [`loads`] sets the
//! loads against that. [`battery`] gives the depth of discharge and the balance of energy, and [`sizing`] the imaging time
//! that can be afforded. There is no thermal model.

pub mod battery;
pub mod loads;
mod mission;
pub mod report;
pub mod scenario;
mod sizing;
pub mod sunlight;
#[cfg(test)]
mod tests;
mod warnings;

use self::{report::Report, scenario::Scenario};
use super::{Plan, Step, Study, access::flight::Flight};
use crate::format::{
    date,
    error::{Checked, key},
    warning::Warning,
};

/// The cost of one revolution, s, and that of one station's contacts in a usual day.
const REVOLUTION_COST: f64 = 1e-5;
const STATION_DAY_COST: f64 = 5e-5;

/// A validated power scenario.
pub struct Power {
    pub scenario: Scenario,
    pub flight: Flight,
}

impl Study for Power {
    const NAME: &'static str = "power";
    type Scenario = Scenario;
    type Job = ();
    type Part = ();
    type Report = Report;

    fn validate(scenario: Scenario) -> Checked<Self> {
        let epoch = date::read(&key("epoch"), &scenario.epoch)?;
        scenario.check()?;
        Ok(Self { flight: Flight::new(&scenario.orbit, epoch, scenario.days)?, scenario })
    }

    /// The limits on a scenario keep its work to about a second, so it needs no job.
    fn plan(&self) -> Plan<()> {
        let revolutions = self.flight.duration / self.flight.path.period;
        let station_days = self.scenario.days * self.scenario.loaded_stations().len() as f64;
        Plan::new(Vec::new(), 0, REVOLUTION_COST * revolutions + STATION_DAY_COST * station_days)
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
}

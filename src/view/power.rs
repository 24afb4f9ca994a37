//! The view of the power study.

mod charts;
mod form;
mod panels;
mod summary;

use super::{
    View,
    about::{About, about, method},
    common::{imports, orbit_kinds::OrbitAt, stations},
    form::Form,
    proposal::Proposal,
    sheet::Sheet,
};
use crate::{
    format::import::{
        Import,
        choices::{Reading, Remark},
    },
    model::copied_orbit::CopiedOrbit,
    study::power::{Power, report::Report, scenario::Scenario},
};

impl View for Power {
    const ABOUT: About = about!("power", "Power", "Does the battery last?", [
        "tumbling-3u": "A tumbling 3U cubesat",
        "dawn-dusk-radar": "A radar in a dawn-dusk orbit",
        "geo-equinox": "GEO at the equinox",
    ]);
    const METHOD: &'static str = method!("power");

    fn form(form: &mut Form) {
        form::build(form);
    }

    fn sheet(&self, report: &Report) -> Sheet {
        Sheet {
            charts: charts::all(self, report),
            copied: self.flight.copied(&self.scenario.epoch, &self.scenario.orbit),
            ..summary::headline(self, report)
        }
    }

    fn receive(scenario: &mut Scenario, copied: &CopiedOrbit) {
        OrbitAt { epoch: &mut scenario.epoch, orbit: &mut scenario.orbit }.receive(copied);
    }

    fn import(scenario: &mut Scenario, import: Import, reading: &mut Reading) -> Result<Proposal, Remark> {
        stations::import(&mut scenario.stations, 0, import, reading)?
            .or_else(|other| imports::orbit::<Self>(scenario, other, reading))
    }
}

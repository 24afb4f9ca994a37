//! The view of the downlink study.

mod charts;
mod form;
mod link_form;
mod summary;
mod tables;

use super::{
    View,
    about::{About, about, method},
    common::{imports, orbit_kinds::OrbitAt, passes, stations},
    form::Form,
    proposal::Proposal,
    sheet::{Sheet, Table},
};
use crate::{
    format::import::{
        Import,
        choices::{Reading, Remark},
    },
    model::copied_orbit::CopiedOrbit,
    study::downlink::{Downlink, report::Report, scenario::Scenario},
};

impl View for Downlink {
    const ABOUT: About = about!("downlink", "Downlink", "Does the data get down?", [
        "x-band": "X-band to a polar station",
        "uhf-cubesat": "A UHF cubesat",
        "two-links": "Two links: S-band and UHF",
        "ka-band": "Ka-band in the rain",
    ]);
    const METHOD: &'static str = method!("downlink");

    fn form(form: &mut Form) {
        form::build(form);
    }

    fn sheet(&self, report: &Report) -> Sheet {
        let mut sheet = summary::headline(self, report);
        sheet.copied = self.flight.copied(&self.scenario.epoch, &self.scenario.orbit);
        if report.min_margin_db.is_some() {
            sheet.charts = charts::all(self, report);
            sheet.tables = tables::all(self, report);
            sheet.exports.push(passes::export());
        }
        sheet
    }

    fn long_tables(&self, report: &Report) -> Vec<Table> {
        vec![tables::passes_table(self, report, Table::ALL_ROWS)]
    }

    fn export(&self, report: &Report, _name: &str) -> String {
        tables::passes(self, report).csv()
    }

    fn receive(scenario: &mut Scenario, copied: &CopiedOrbit) {
        OrbitAt { epoch: &mut scenario.epoch, orbit: &mut scenario.orbit }.receive(copied);
    }

    fn import(scenario: &mut Scenario, import: Import, reading: &mut Reading) -> Result<Proposal, Remark> {
        stations::import(&mut scenario.stations, scenario.view.station as usize, import, reading)?
            .or_else(|other| imports::orbit::<Self>(scenario, other, reading))
    }

    fn reveal(scenario: &mut Scenario, path: &str) -> Option<String> {
        let index = stations::index_in(path, "stations")?;
        scenario.view.station = index;
        Some(scenario.stations.get(index as usize)?.label(index as usize))
    }
}

/// Returns the name of the link with this index, such as "X-band". Links of one band are told apart by their numbers.
fn link_name(study: &Downlink, index: usize) -> String {
    let band = study.channels[index].link.band();
    let is_alone = study.channels.iter().filter(|channel| channel.link.band() == band).count() == 1;
    if is_alone { band.into() } else { format!("{band} {}", index + 1) }
}

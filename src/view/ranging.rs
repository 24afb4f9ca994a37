//! The view of the ranging study.

mod charts;
mod form;
mod geometry;
mod passes;
mod summary;
mod tables;

use super::{
    Gesture, View,
    about::{About, about, method},
    common::{imports, passes::picked_number, skylines, stations},
    form::Form,
    proposal::Proposal,
    sheet::{Sheet, Table},
};
use crate::{
    astro::earth::RADIUS,
    chart::Chart,
    format::import::{
        Import,
        choices::{Reading, Remark},
    },
    model::copied_orbit::CopiedOrbit,
    study::ranging::{Ranging, report::Report, scenario::Scenario},
};

/// Above this apogee altitude, the range exceeds what the usual lowest tone can resolve, so a predicted range resolves
/// the ambiguity.
const HIGH_ORBIT_KM: f64 = 5000.0;
/// The uncertainty given to the predicted range of an orbit above [`HIGH_ORBIT_KM`].
const PREDICTION_UNCERTAINTY_KM: f64 = 1000.0;

impl View for Ranging {
    const ABOUT: About = about!("ranging", "Ranging", "Which PLL bandwidth balances noise against Doppler?", [
        "kompsat": "KOMPSAT, standard convention",
        "paper": "KOMPSAT, two-sided bandwidths (paper, section IV)",
        "cubesat": "CubeSat, from a link budget",
        "weak": "A weak tone: cycle slips",
        "network": "A week of real passes over three stations",
        "molniya": "Real passes of a Molniya orbit",
    ]);
    const METHOD: &'static str = method!("ranging");

    fn unused_methods(&self) -> Vec<&'static str> {
        let scenario = &self.scenario;
        super::method::unused([
            ("Real passes", scenario.orbit.is_some()),
            ("The ideal pass", scenario.orbit.is_none()),
            ("Range rate", scenario.range_rate.is_some()),
            ("The simulation", scenario.simulation.is_some()),
            ("The tone ladder", scenario.ladder.is_some()),
        ])
    }

    fn form(form: &mut Form) {
        form::build(form);
    }

    fn receive(scenario: &mut Scenario, copied: &CopiedOrbit) {
        geometry::receive(scenario, copied);

        let eccentricity = copied.mean.unwrap_or_default().eccentricity;
        if let Some(ladder) = &mut scenario.ladder
            && copied.altitude_km + eccentricity * (copied.altitude_km + 1e-3 * RADIUS) > HIGH_ORBIT_KM
        {
            ladder.known_within_km.get_or_insert(PREDICTION_UNCERTAINTY_KM);
        }
    }

    fn import(scenario: &mut Scenario, import: Import, reading: &mut Reading) -> Result<Proposal, Remark> {
        match import {
            Import::Places(places) => geometry::import_stations(scenario, &places, reading),
            Import::Horizon(profile) => {
                let mut all = scenario.all_stations().to_vec();
                let proposal = skylines::propose(&mut all, scenario.view.station as usize, &profile, reading)?;
                geometry::store_stations(scenario, all);
                Ok(proposal)
            }
            other => imports::orbit::<Self>(scenario, other, reading),
        }
    }

    fn gesture(scenario: &mut Scenario, chart: &Chart, gesture: Gesture) {
        if let Gesture::Pick(at) = gesture {
            scenario.pass_number = picked_number(chart, at);
        }
    }

    fn reveal(scenario: &mut Scenario, path: &str) -> Option<String> {
        let index = stations::index_in(path, "stations")?;
        scenario.view.station = index;
        Some(scenario.all_stations().get(index as usize)?.label(index as usize))
    }

    fn sheet(&self, report: &Report) -> Sheet {
        let mut sheet = match self.model.as_ref().zip(report.analysis()) {
            Some((model, analysis)) => Sheet {
                charts: charts::all(self, model, analysis),
                tables: tables::all(&self.scenario, analysis),
                ..summary::headline(self, report, analysis)
            },
            None => passes::none(self, report),
        };
        passes::add_to(&mut sheet, self, report);

        sheet.copied = copied_orbit(self);
        sheet
    }

    fn long_tables(&self, report: &Report) -> Vec<Table> {
        passes::of(self, report).map(|passes| passes.table(Table::ALL_ROWS)).into_iter().collect()
    }

    fn export(&self, report: &Report, _name: &str) -> String {
        passes::of(self, report).map(|passes| passes.csv()).unwrap_or_default()
    }
}

fn copied_orbit(study: &Ranging) -> Option<CopiedOrbit> {
    let scenario = &study.scenario;
    let Some(geometry) = &study.geometry else {
        return Some(CopiedOrbit { altitude_km: scenario.altitude_km?, ..CopiedOrbit::default() });
    };

    geometry.flight.copied(scenario.epoch.as_ref()?, scenario.orbit.as_ref()?)
}

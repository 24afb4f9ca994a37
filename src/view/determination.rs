//! The view of the determination study.

mod budgets;
mod cases;
mod charts;
mod form;
mod parameters;
mod quantity;
mod stations;
mod summary;
mod trackers;

use super::{
    View,
    about::{About, about, method},
    common::{
        imports,
        satellite::{HasSatellite, Satellite},
    },
    form::Form,
    proposal::Proposal,
    sheet::Sheet,
};
use crate::{
    format::{
        import::{
            self, Import,
            choices::{Reading, Remark},
        },
        number::counted,
        place_line::Location,
    },
    model::{
        copied_orbit::{Body, CopiedOrbit, Start},
        station::MAX_STATIONS,
    },
    study::determination::{Determination, report::Report, scenario::Scenario},
};

impl HasSatellite for Scenario {
    fn satellite(&mut self) -> Satellite<'_> {
        let Self { epoch, orbit, forces, spacecraft, .. } = self;
        Satellite { epoch, orbit, forces, spacecraft }
    }
}

impl View for Determination {
    const ABOUT: About = about!("determination", "Determination", "How well will the orbit be known and predicted?", [
        "gps": "GPS fixes with a correlated error",
        "paper": "KOMPSAT's five tracking cases (paper, Table 5)",
        "launch": "Early orbit: the first hours after launch",
        "monte-carlo": "Two stations, checked by Monte Carlo",
        "geostationary": "A GEO satellite",
    ]);
    const METHOD: &'static str = method!("determination");

    fn unused_methods(&self) -> Vec<&'static str> {
        let scenario = &self.scenario;
        super::method::unused([
            ("Cases", !scenario.cases.is_empty()),
            ("When more tracking is worse", !scenario.cases.is_empty()),
            ("Monte Carlo", scenario.monte_carlo.is_some()),
        ])
    }

    fn form(form: &mut Form) {
        form::build(form);
    }

    fn sheet(&self, report: &Report) -> Sheet {
        let scenario = &self.scenario;
        let copied = CopiedOrbit::propagated(
            &self.start,
            self.dynamics.environment(0.0),
            Start { epoch: scenario.epoch.clone(), orbit: scenario.orbit.clone() },
            Body { forces: scenario.forces, spacecraft: scenario.spacecraft },
        );
        Sheet {
            copied,
            charts: charts::all(self, report),
            tables: summary::tables(self, report),
            ..summary::headline(self, report)
        }
    }

    fn receive(scenario: &mut Scenario, copied: &CopiedOrbit) {
        scenario.satellite().receive(copied);
    }

    fn reveal(scenario: &mut Scenario, path: &str) -> Option<String> {
        let case = cases::holding(scenario, path)?;
        scenario.focus = case as u32;
        Some(cases::name(scenario, case))
    }

    fn leave_out_case(scenario: &mut Scenario, path: &str) -> Option<String> {
        let case = cases::holding(scenario, path)?;
        let name = cases::name(scenario, case);
        cases::leave_out(scenario, case);
        Some(name)
    }

    fn import(scenario: &mut Scenario, import: Import, reading: &mut Reading) -> Result<Proposal, Remark> {
        match import {
            Import::Places(places) => import_stations(scenario, &places, reading),
            Import::Horizon(profile) => stations::import_horizon(scenario, cases::focus(scenario), &profile, reading),
            Import::Area(..) => {
                Err(Remark::new("This is an area, but this study needs stations. Import areas in the Coverage tab."))
            }
            other => imports::orbit::<Self>(scenario, other, reading),
        }
    }
}

/// Makes imported places the stations of the case in focus, and of every case that has the same stations.
fn import_stations(scenario: &mut Scenario, places: &[Location], reading: &mut Reading) -> Result<Proposal, Remark> {
    import::at_most(places.len(), MAX_STATIONS, "stations")?;
    if places.iter().any(|place| place.height_m.is_none()) {
        reading.note("A station with no height is put at 0 m.");
    }
    if places.iter().any(|place| place.mask_deg.is_none()) {
        reading.note("A station with no elevation mask uses the mask of the first existing station, or else 5°.");
    }

    let affected = stations::cases_with_same_network(scenario, cases::focus(scenario));
    for &case in &affected {
        if let Some(tracking) = cases::tracking_mut(scenario, case) {
            stations::replace(tracking, places);
        }
    }

    if stations::consider_typical_errors(scenario) {
        reading.note(stations::TYPICAL_ERRORS_ADDED);
    }

    let replaced = match affected.len() {
        1 => "this case's stations".into(),
        count => format!("the stations that {count} cases share"),
    };
    let summary = format!("{} will replace {replaced}.", counted(places.len(), "station", "stations"));
    Ok(imports::places(summary, places))
}

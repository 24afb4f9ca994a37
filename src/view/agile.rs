//! The view of the agile imaging study.

mod antimeridian;
mod edits;
mod footprint;
mod form;
mod ground;
mod motion;
mod places;
mod places_charts;
mod places_form;
mod places_sheet;
mod plan_files;
mod sharpness;
mod sizing;
mod summary;
mod target_line;
#[cfg(test)]
mod tests;

use self::places::Places;
use super::{
    Gesture, View,
    about::{About, about, method},
    common::{imports, maps},
    form::Form,
    proposal::Proposal,
    sheet::{Sheet, Table},
};
use crate::{
    chart::Chart,
    format::import::{
        Import,
        choices::{Reading, Remark},
    },
    model::copied_orbit::{CopiedOrbit, Start},
    study::agile::{Agile, Report, report, scenario::Scenario},
};

impl View for Agile {
    const ABOUT: About = about!("agile", "Agile imaging", "Can the wheels follow the scan, and is the image sharp?", [
        "paper": "Two cross-track strips (paper, section V)",
        "paper-pitch": "Two strips, timed by pitch angle (paper, step 2)",
        "italy": "Real places: Rome, Florence and Milan",
        "area": "A real area: Greater London",
        "strip": "One long strip",
        "along-track": "A wide area, along-track",
        "multi-point": "Four targets",
        "stereo": "A stereo pair",
    ]);
    const METHOD: &'static str = method!("agile");

    fn unused_methods(&self) -> Vec<&'static str> {
        let scenario = &self.scenario;
        super::method::unused([
            ("Real places", scenario.orbit.is_some()),
            ("Patterns from the ground track", scenario.orbit.is_none()),
        ])
    }

    fn form(form: &mut Form) {
        form::build(form);
    }

    fn receive(scenario: &mut Scenario, copied: &CopiedOrbit) {
        edits::receive(scenario, copied);
    }

    fn import(scenario: &mut Scenario, import: Import, reading: &mut Reading) -> Result<Proposal, Remark> {
        match import {
            Import::Places(places) => edits::import_places(scenario, &places, reading),
            Import::Area(_, parts) => Ok(edits::import_area(scenario, &parts, reading)),
            other => imports::orbit::<Self>(scenario, other, reading),
        }
    }

    fn gesture(scenario: &mut Scenario, chart: &Chart, gesture: Gesture) {
        match gesture {
            Gesture::Pick(at) if chart.id == "passes" => scenario.view.pass = places_charts::picked_number(chart, at),
            Gesture::Pick(at) => edits::click(scenario, at),
            Gesture::Look { centre, height_deg } => scenario.view.map = Some(maps::moved(centre, height_deg)),
            Gesture::Fit => scenario.view.map = None,
        }
    }

    fn sheet(&self, report: &Report) -> Sheet {
        let sheet = match report {
            Report::Pattern(report) => pattern_sheet(&self.scenario, report),
            Report::Places(_) => places(self, report).map(|places| places.sheet()).unwrap_or_default(),
        };
        Sheet { copied: copied_orbit(self), ..sheet }
    }

    fn long_tables(&self, report: &Report) -> Vec<Table> {
        places(self, report).map(|places| places.passes_table(Table::ALL_ROWS)).into_iter().collect()
    }

    fn export(&self, report: &Report, name: &str) -> String {
        places(self, report).map(|places| plan_files::file(&places, name)).unwrap_or_default()
    }
}

fn places<'a>(study: &'a Agile, report: &'a Report) -> Option<Places<'a>> {
    let Report::Places(report) = report else { return None };
    Some(Places { scenario: &study.scenario, title: &study.title, campaign: study.campaign.as_ref()?, report })
}

fn pattern_sheet(scenario: &Scenario, report: &report::Report) -> Sheet {
    let manoeuvre = &report.manoeuvre;
    let history = &manoeuvre.history;

    let mut charts = Vec::from_iter(ground::path(scenario, report));
    if manoeuvre.peaks.is_ok() {
        charts.push(motion::torque(scenario, history));
        charts.push(motion::momentum(scenario, history));
        charts.push(motion::attitude_profile(scenario, history, Some(manoeuvre)));
    }
    charts.extend(sizing::time_budget(&report.sizing));
    charts.extend(sizing::feasibility(scenario, report));
    charts.extend(sharpness::all(scenario, report));
    charts.extend(footprint::chart(scenario, report));

    Sheet { charts, tables: summary::tables(scenario, report), ..summary::headline(scenario, report) }
}

fn copied_orbit(study: &Agile) -> Option<CopiedOrbit> {
    let scenario = &study.scenario;
    let Some(campaign) = &study.campaign else {
        let inclination_deg = Some(scenario.inclination_deg);
        return Some(CopiedOrbit { altitude_km: scenario.altitude_km?, inclination_deg, ..CopiedOrbit::default() });
    };

    let start = Start { epoch: scenario.epoch.clone()?, orbit: scenario.orbit.clone()? };
    Some(campaign.imager.member.copied(campaign.imager.epoch)?.given_as(start))
}

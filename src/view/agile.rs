//! The view of the agile imaging study.

mod footprint;
mod form;
mod motion;
mod sharpness;
mod sizing;
mod summary;

use super::{
    View,
    about::{About, about},
    form::Form,
    sheet::Sheet,
};
use crate::study::{
    agile::{Agile, report::Report},
    common::carried::Carried,
};

impl View for Agile {
    const ABOUT: About = about!("agile", "Agile imaging", "Can the wheels follow the scan, and is the image sharp?", [
        "paper": "Two cross-track strips (paper, section V)",
        "paper-pitch": "The same, timed by pitch (paper, step 2)",
        "strip": "One long strip",
        "along-track": "A wide area, along-track",
        "multi-point": "Four targets",
        "stereo": "A stereo pair",
    ]);

    const CIRCULAR: bool = true;

    fn form(form: &mut Form) {
        form::build(form);
    }

    fn receive(scenario: &mut Self::Scenario, carried: &Carried) {
        scenario.altitude_km = carried.altitude_km;
        scenario.scan_speed_km_s = None;
        if let Some(inclination_deg) = carried.inclination_deg {
            scenario.inclination_deg = inclination_deg;
        }
    }

    fn sheet(&self, report: &Report) -> Sheet {
        let scenario = &self.scenario;

        let mut charts = motion::all(scenario, report);
        charts.extend(sizing::time_budget(&report.sizing));
        charts.extend(sizing::feasibility(scenario, report));
        charts.extend(sharpness::all(scenario, report));
        charts.extend(footprint::chart(scenario, report));

        let carried = Carried {
            altitude_km: scenario.altitude_km,
            inclination_deg: Some(scenario.inclination_deg),
            ..Carried::default()
        };
        Sheet { carried: Some(carried), charts, tables: summary::tables(scenario, report), ..summary::headline(report) }
    }
}

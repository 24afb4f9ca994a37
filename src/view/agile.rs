//! The view of the agile imaging study.

mod footprint;
mod form;
mod motion;
mod sharpness;
mod summary;

use serde_json::Value;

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
    const ABOUT: About = about!("agile", "Agile imaging", "Can the wheels fly the scan, and is the image sharp?", [
        "paper": "Paper: two strips across the track",
        "paper-pitch": "Paper: the same, timed by its pitch (step 2)",
        "strip": "One long strip",
        "along-track": "A wide area along the track",
        "multi-point": "Four targets",
        "stereo": "A stereo pair",
    ]);

    const CIRCULAR: bool = true;

    fn form(form: &mut Form) {
        form::build(form);
    }

    fn receive(scenario: &mut Self::Scenario, carried: &Carried) {
        super::as_json(scenario, |scenario| {
            (scenario["altitude_km"], scenario["scan_speed_km_s"]) = (carried.altitude_km.into(), Value::Null);
            carried.inclination_deg.into_iter().for_each(|degrees| scenario["inclination_deg"] = degrees.into());
        })
    }

    fn sheet(&self, report: &Report) -> Sheet {
        let mut charts = motion::all(&self.scenario, report);
        charts.extend(sharpness::all(&self.scenario, report).into_iter().flatten());
        charts.extend(footprint::chart(&self.scenario, report));
        let carried = Some(Carried {
            altitude_km: self.scenario.altitude_km,
            inclination_deg: Some(self.scenario.inclination_deg),
            ..Carried::default()
        });
        Sheet { carried, charts, tables: summary::tables(&self.scenario, report), ..summary::headline(report) }
    }
}

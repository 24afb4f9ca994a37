//! The view of the agile imaging study.

mod form;
mod motion;
mod sharpness;
mod summary;

use super::{About, View, about};
use crate::{
    app::{form::Form, sheet::Sheet},
    study::agile::{Agile, report::Report},
};

impl View for Agile {
    const ABOUT: About = about!("agile", "Agile imaging", "Can the wheels fly the scan, and is the image sharp?", [
        "paper": "Paper: two strips across the track",
        "strip": "One long strip",
        "along-track": "A wide area along the track",
        "multi-point": "Four targets",
        "stereo": "A stereo pair",
    ]);

    fn form(form: &mut Form) {
        form::build(form);
    }

    fn sheet(&self, report: &Report) -> Sheet {
        let mut charts = motion::all(&self.scenario, report);
        charts.extend(sharpness::all(&self.scenario, report).into_iter().flatten());
        Sheet { charts, tables: summary::tables(&self.scenario, report), ..summary::headline(&self.scenario, report) }
    }
}

//! The view of the ranging study.

mod charts;
mod form;
mod summary;

use serde_json::Value;

use super::{About, View, about};
use crate::{
    app::{form::Form, sheet::Sheet},
    format::number,
    study::{
        carried::Carried,
        ranging::{Ranging, report::Report},
    },
};

impl View for Ranging {
    const ABOUT: About = about!("ranging", "Ranging", "Which loop bandwidth balances noise against Doppler?", [
        "kompsat": "KOMPSAT, standard convention",
        "paper": "Paper: KOMPSAT, in its convention",
        "cubesat": "CubeSat, from a link budget",
        "weak": "A weak tone: cycle slips",
    ]);

    fn form(form: &mut Form) {
        form::build(form);
    }

    fn receive(scenario: &mut Value, carried: &Carried) {
        (scenario["altitude_km"], scenario["speed_km_s"]) = (carried.altitude_km.into(), Value::Null);
    }

    fn sheet(&self, report: &Report) -> Sheet {
        let range_error_m = Some(number::rounded(report.loops[report.best_loop].max_error_m, 3));
        let carried = Some(Carried { altitude_km: self.scenario.altitude_km, range_error_m, ..Carried::default() });
        Sheet {
            carried,
            charts: charts::all(self, report),
            tables: summary::tables(self, report),
            ..summary::headline(self, report)
        }
    }
}

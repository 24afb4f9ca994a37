//! The view of the ranging study.

mod charts;
mod form;
mod summary;

use serde_json::Value;

use super::{
    View,
    about::{About, about},
    form::Form,
    sheet::Sheet,
};
use crate::{
    format::number,
    study::{
        common::carried::Carried,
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

    const CIRCULAR: bool = true;

    fn form(form: &mut Form) {
        form::build(form);
    }

    fn receive(scenario: &mut Self::Scenario, carried: &Carried) {
        super::as_json(scenario, |scenario| {
            (scenario["altitude_km"], scenario["speed_km_s"]) = (carried.altitude_km.into(), Value::Null);
            // Ranges to a high orbit outrun the usual lowest tone, and are resolved from a prediction.
            if carried.altitude_km > 5000.0
                && scenario["ladder"].is_object()
                && scenario["ladder"]["known_within_km"].is_null()
            {
                scenario["ladder"]["known_within_km"] = 1000.into();
            }
        })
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

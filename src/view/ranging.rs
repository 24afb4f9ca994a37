//! The view of the ranging study.

mod charts;
mod form;
mod summary;
mod tables;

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

/// Above this altitude ranges outrun the usual lowest tone, and are resolved from a prediction.
const HIGH_ORBIT_KM: f64 = 5000.0;
/// The uncertainty that is then given to that prediction.
const PREDICTION_UNCERTAINTY_KM: f64 = 1000.0;

impl View for Ranging {
    const ABOUT: About = about!("ranging", "Ranging", "Which PLL bandwidth balances noise against Doppler?", [
        "kompsat": "KOMPSAT, standard convention",
        "paper": "KOMPSAT, two-sided bandwidths (paper, section IV)",
        "cubesat": "CubeSat, from a link budget",
        "weak": "A weak tone: cycle slips",
    ]);

    const CIRCULAR: bool = true;

    fn form(form: &mut Form) {
        form::build(form);
    }

    fn receive(scenario: &mut Self::Scenario, carried: &Carried) {
        scenario.altitude_km = carried.altitude_km;
        scenario.speed_km_s = None;

        if let Some(ladder) = &mut scenario.ladder
            && carried.altitude_km > HIGH_ORBIT_KM
        {
            ladder.known_within_km.get_or_insert(PREDICTION_UNCERTAINTY_KM);
        }
    }

    fn sheet(&self, report: &Report) -> Sheet {
        let carried = Carried {
            altitude_km: self.scenario.altitude_km,
            range_error_m: Some(number::rounded(report.best_pll().max_error_m, 3)),
            ..Carried::default()
        };
        Sheet {
            carried: Some(carried),
            charts: charts::all(self, report),
            tables: tables::all(&self.scenario, report),
            ..summary::headline(&self.scenario, report)
        }
    }
}

//! The view of the ranging study.

mod charts;
mod form;
mod summary;

use super::{About, View, about};
use crate::{
    app::{form::Form, sheet::Sheet},
    study::ranging::{Ranging, report::Report},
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

    fn sheet(&self, report: &Report) -> Sheet {
        Sheet {
            charts: charts::all(self, report),
            tables: summary::tables(self, report),
            ..summary::headline(self, report)
        }
    }
}

//! The view of the determination study.

mod charts;
mod form;
mod summary;

use super::{About, View, about};
use crate::{
    app::{form::Form, sheet::Sheet},
    study::determination::{Determination, report::Report},
};

impl View for Determination {
    const ABOUT: About = about!("determination", "Determination", "How well will the orbit be known and predicted?", [
        "paper": "Paper: KOMPSAT's five cases",
        "launch": "The first hours after launch",
        "monte-carlo": "Two stations, checked by Monte Carlo",
        "geostationary": "A geostationary satellite",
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

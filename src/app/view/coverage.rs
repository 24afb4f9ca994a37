//! The view of the coverage study.

mod charts;
mod form;
mod layouts;
mod maps;
mod paper;
mod summary;
mod words;

use serde_json::Value;

use super::{About, View, about};
use crate::{
    app::{form::Form, sheet::Sheet},
    chart::Xy,
    study::coverage::{Coverage, report::Report},
};

impl View for Coverage {
    const ABOUT: About = about!("coverage", "Coverage", "How often does a constellation see an area?", [
        "paper-table-5": "Paper: 1, 2 and 4 planes (Table 5)",
        "paper-table-4": "Paper: the same at 47° (Table 4)",
        "paper-map": "Paper: inclination and altitude (Figs. 6–8)",
        "paper-phasing": "Paper: 30° and 60° phasing (Figs. 9–10)",
        "paper-table-2": "Paper: two readings of two planes (Table 2)",
        "optical-pair": "Sun-synchronous optical pair over Italy",
        "iridium": "Iridium, as a Walker Star",
    ]);

    fn form(form: &mut Form) {
        form::build(form);
    }

    fn sheet(&self, report: &Report) -> Sheet {
        let mut sheet = summary::headline(self, report);
        let (distribution, histogram) = charts::gaps(self, report).unzip();
        let charts = [
            distribution,
            charts::sweep(self, report),
            Some(maps::area(self, report)),
            histogram,
            charts::timeline(self, report),
            Some(maps::tracks(self, report)),
        ];
        sheet.charts = charts.into_iter().flatten().collect();
        sheet.tables.extend(paper::comparison(self, report));
        sheet.tables.extend(summary::tables(self, report));
        sheet
    }

    fn pick(scenario: &mut Value, _: &str, [inclination, altitude]: Xy) {
        layouts::adopt(scenario, altitude, inclination);
    }
}

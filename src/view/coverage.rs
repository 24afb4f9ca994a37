//! The view of the coverage study.

mod charts;
mod exchange;
mod form;
mod history;
mod import;
mod layout_kinds;
mod layouts;
mod maps;
mod paper;
mod points;
mod search;
mod summary;
mod words;

use serde_json::json;

use super::{
    Gesture, View,
    about::{About, about},
    form::{Form, literal},
    proposal::Proposal,
    sheet::Sheet,
};
use crate::{
    chart::{Chart, globe::Camera},
    format::{
        document,
        import::{
            Import, Takes,
            choices::{Reading, Remark},
        },
    },
    study::{
        common::carried::Carried,
        coverage::{Coverage, report::Report},
    },
};

impl View for Coverage {
    const ABOUT: About = about!("coverage", "Coverage", "How often does a constellation see an area?", [
        "paper-table-5": "Paper: 1, 2 and 4 planes (Table 5)",
        "paper-table-4": "Paper: the same at 47° (Table 4)",
        "paper-map": "Paper: inclination and altitude (Figs. 6–8)",
        "paper-phasing": "Paper: 30° and 60° phasing (Figs. 9–10)",
        "paper-table-2": "Paper: two readings of two planes (Table 2)",
        "search": "Search for a better four satellites",
        "optical-pair": "Sun-synchronous optical pair over Italy",
        "molniya": "Three Molniya orbits over Norway",
        "iridium": "Iridium, as a Walker Star",
    ]);

    const TAKES: Takes = Takes::Anything;

    fn form(form: &mut Form) {
        form::build(form);
    }

    fn sheet(&self, report: &Report) -> Sheet {
        let mut sheet = summary::headline(self, report);
        sheet.answer.extend(search::finding(self, report).map(|finding| format!(" {finding}")));
        let (distribution, histogram) = charts::gaps(self, report).unzip();
        let charts = [
            search::chart(self, report),
            distribution,
            charts::sweep(self, report),
            Some(maps::area(self, report)),
            histogram,
            history::chart(self, report),
            charts::timeline(self, report),
        ];
        sheet.charts = charts.into_iter().flatten().chain([maps::tracks(self, report)]).collect();
        sheet.tables = [paper::comparison(self, report), search::table(report)]
            .into_iter()
            .flatten()
            .chain(summary::tables(self, report))
            .collect();
        let (exports, withheld) = exchange::exports(self);
        Sheet { exports, withheld, carried: exchange::carry(self), animation: Some(self.span()), ..sheet }
    }

    fn gesture(scenario: &mut Self::Scenario, chart: &Chart, gesture: Gesture) {
        super::as_json(scenario, |scenario| {
            let tidy = |degrees: f64| (1e3 * degrees).round() / 1e3;
            match (chart.id.as_str(), gesture) {
                ("sweep", Gesture::Pick([inclination, altitude])) => layouts::adopt(scenario, altitude, inclination),
                ("front", Gesture::Pick(at)) => chart
                    .choices
                    .iter()
                    .filter(|choice| choice.at == at)
                    .take(1)
                    .for_each(|choice| exchange::adopt(scenario, literal(&choice.json))),
                (_, Gesture::Pick([lon, lat])) => {
                    document::edit_list(scenario, "view.sketch", |corners| {
                        corners.push(json!([tidy(crate::atlas::wrapped(lon)), tidy(lat.clamp(-90.0, 90.0))]))
                    });
                }
                (_, Gesture::Look(window)) => {
                    let look = window.map(|([lon, lat], height)| {
                        json!([
                            tidy(crate::atlas::wrapped(lon)),
                            tidy(lat.clamp(-90.0, 90.0)),
                            tidy(height.clamp(0.05, 180.0))
                        ])
                    });
                    document::set(scenario, "view.map", look.unwrap_or_default());
                }
            }
        })
    }

    fn export(&self, report: &Report, name: &str) -> String {
        if name.ends_with("csv") { exchange::windows_csv(self, report) } else { exchange::grid_geojson(report) }
    }

    fn import(scenario: &mut Self::Scenario, import: Import, reading: &mut Reading) -> Result<Proposal, Remark> {
        import::propose(scenario, import, reading)
    }

    fn receive(scenario: &mut Self::Scenario, carried: &Carried) {
        super::as_json(scenario, |scenario| {
            exchange::receive(scenario, carried);
        })
    }

    fn frame(&self, camera: Camera) -> Option<Chart> {
        Some(maps::globe(self, camera))
    }
}

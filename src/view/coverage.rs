//! The view of the coverage study.

mod constellations;
mod conversion;
mod edits;
mod element;
mod exports;
mod form;
mod gaps;
pub mod globe;
mod history;
mod import;
mod latency;
mod main_orbit;
pub mod maps;
mod orders;
mod paper;
mod passes;
mod scales;
mod search;
mod search_form;
mod summary;
mod sweep;
mod tables;
#[cfg(test)]
mod tests;
mod timeline;
mod words;

use super::{
    Gesture, View,
    about::{About, about, method},
    common::{
        passes::{FILE, picked_number},
        stations,
    },
    form::Form,
    proposal::Proposal,
    sheet::{Sheet, Table},
};
use crate::{
    chart::{
        Chart,
        globe::{Scene, SceneRequest},
    },
    format::import::{
        Import, Takes,
        choices::{Reading, Remark},
    },
    model::copied_orbit::CopiedOrbit,
    study::coverage::{Coverage, report::Report, scenario::Scenario},
};

impl View for Coverage {
    const ABOUT: About = about!("coverage", "Coverage", "How often does a constellation see an area?", [
        "paper-table-5": "One, two and four planes (paper, Table 5)",
        "paper-table-4": "One, two and four planes at 47° (paper, Table 4)",
        "paper-map": "Inclination and altitude sweep (paper, Figs. 6–8)",
        "paper-phasing": "30° and 60° phasing (paper, Figs. 9–10)",
        "paper-table-2": "Two planes: the paper's equations against its Table 2",
        "search": "Search for a better four-satellite constellation",
        "optical-pair": "Sun-synchronous optical pair over Italy",
        "molniya": "Three Molniya orbits over Norway",
        "passes": "Passes over three ground stations",
        "brazil": "Six sun-synchronous cameras over Brazil, with latency",
        "navigation": "Navigation: six satellites in view",
        "iridium": "Iridium, as a Walker Star",
        "opening": "Four radar satellites over Italy",
    ]);
    const METHOD: &'static str = method!("coverage");

    const MAP: Option<&'static str> = Some("tracks");
    const TAKES: Takes = Takes::Anything;

    fn unused_methods(&self) -> Vec<&'static str> {
        let scenario = &self.scenario;
        super::method::unused([
            ("Latency", scenario.downlink.is_some()),
            ("From order to delivery", scenario.uplink.is_some()),
            ("The sweep", scenario.sweep.is_some()),
            ("The design search", scenario.search.is_some()),
            ("Finding the access windows", false),
            ("Warnings", false),
            ("What the paper leaves unsaid", false),
        ])
    }

    fn form(form: &mut Form) {
        form::build(form);
    }

    fn metric_name(&self, report: &Self::Report, key: &str) -> Option<String> {
        summary::metric_name(self, report, key)
    }

    fn sheet(&self, report: &Report) -> Sheet {
        let sheet = Sheet {
            copied: exports::copied_orbit(self),
            animation: Some(globe::animation(self, report)),
            ..Sheet::default()
        };
        let mut sheet = if self.scenario.is_only_about_passes() {
            passes::headline(self, report, sheet)
        } else {
            revisit_sheet(self, report, sheet)
        };
        passes::add_to(&mut sheet, self, report);
        sheet.charts.push(maps::ground_tracks(self, report));
        sheet
    }

    fn long_tables(&self, report: &Report) -> Vec<Table> {
        let mut tables = passes::tables(self, report, Table::ALL_ROWS);
        tables.push(tables::points(self, report, Table::ALL_ROWS));
        tables.extend(search::table(self, report, Table::ALL_ROWS));
        tables
    }

    fn gesture(scenario: &mut Scenario, chart: &Chart, gesture: Gesture) {
        match (chart.id.as_str(), gesture) {
            ("sweep", Gesture::Pick(cell)) => sweep::adopt(scenario, cell),
            ("contacts", Gesture::Pick(at)) => {
                scenario.view.pass = picked_number(chart, at).unwrap_or(scenario.view.pass)
            }
            (search::CHART, Gesture::Pick(at)) => search::adopt(scenario, chart, at),
            (_, Gesture::Pick(corner)) => edits::add_sketch_corner(scenario, corner),
            (_, Gesture::Look { centre, height_deg }) => {
                scenario.view.map = Some(super::common::maps::moved(centre, height_deg))
            }
            (_, Gesture::Fit) => scenario.view.map = None,
        }
    }

    /// A mission has one constellation, so a design from the search takes its place and its name.
    fn gesture_in_mission(scenario: &mut Scenario, chart: &Chart, gesture: Gesture) {
        let name = scenario.constellations.first().map(|own| own.given_name().to_string()).unwrap_or_default();
        let before = scenario.constellations.clone();
        Self::gesture(scenario, chart, gesture);

        let has_adopted = chart.id == search::CHART && scenario.constellations != before;
        if let Some(design) = scenario.constellations.pop_if(|_| has_adopted) {
            edits::replace_constellations(scenario, element::named(design, name));
        }
    }

    fn export(&self, report: &Report, name: &str) -> String {
        match name {
            FILE => passes::csv(self, report),
            _ if name.ends_with("csv") => exports::windows_csv(self, report),
            _ => exports::grid_geojson(report),
        }
    }

    fn reveal(scenario: &mut Scenario, path: &str) -> Option<String> {
        let index = stations::index_in(path, form::station_list(scenario.downlink.is_some()))?;
        scenario.view.station = index;
        Some(edits::stations_mut(scenario).get(index as usize)?.label(index as usize))
    }

    fn import(scenario: &mut Scenario, import: Import, reading: &mut Reading) -> Result<Proposal, Remark> {
        import::propose(scenario, import, reading)
    }

    fn receive(scenario: &mut Scenario, copied: &CopiedOrbit) {
        edits::receive(scenario, copied);
    }

    fn scene(&self, request: SceneRequest) -> Option<Scene> {
        Some(globe::scene(self, request, 0.0, globe::StandIns::default()))
    }
}

/// Adds the revisit's answer, charts and tables to a sheet, with those of the latency if the scenario has a downlink.
fn revisit_sheet(study: &Coverage, report: &Report, sheet: Sheet) -> Sheet {
    let mut sheet = summary::headline(study, report, sheet);
    for sentence in [latency::finding(study, report), orders::finding(study, report), search::finding(study, report)]
        .into_iter()
        .flatten()
    {
        sheet.answer = format!("{} {sentence}", sheet.answer);
    }

    sheet.charts.extend(search::chart(study, report));
    sheet.charts.extend(gaps::distribution(study, report));
    sheet.charts.extend(sweep::chart(study, report));
    sheet.charts.push(maps::area(study, report));
    sheet.charts.extend(latency::charts(study, report));
    sheet.charts.extend(orders::charts(report));
    sheet.charts.extend(gaps::histogram(study, report));
    sheet.charts.extend(history::chart(study, report));
    sheet.charts.extend(timeline::chart(study, report));

    sheet.tables.extend(paper::comparison(study, report));
    sheet.tables.extend(search::table(study, report, search::MAX_ROWS));
    sheet.tables.extend(tables::worst_loss(study, report));
    sheet.tables.push(tables::figures_of_merit(study, report));
    sheet.tables.push(tables::points(study, report, tables::MAX_LISTED_POINTS));

    sheet.exports = exports::offered(study);
    sheet.withheld = exports::why_withheld(study);
    sheet
}

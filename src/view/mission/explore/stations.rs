//! The panel that ranks the sites for a ground station.

use serde_json::Value;

use super::{WAITING, empty_panel, in_brief, offer, value_in};
use crate::{
    format::error::listed,
    mission::{
        explore::stations::{StationChoice, StationReport, ranking_metrics},
        question::Verdict,
        report::Report,
        scenario::Scenario,
    },
    model::metric::Metric,
    view::{
        form::Form,
        mission::words,
        sheet::{Panel, Table},
    },
};

const ID: &str = "stations";
const TITLE: &str = "Choose stations";

pub fn button(form: &mut Form, scenario: &Scenario) {
    if scenario.explore.choose_stations.is_none() {
        form.button(TITLE, |scenario: &mut Scenario| scenario.explore.choose_stations = Some(StationChoice::default()));
    }
}

pub fn controls(form: &mut Form, scenario: &Scenario) {
    if scenario.explore.choose_stations.is_some() {
        form.with_chart(ID);
        let metrics = ranking_metrics().map(|(_, metric)| (metric.key.into(), words::title(metric)));
        form.choose(
            "choose_stations.by",
            "Rank by",
            [(Value::Null, "All figures of merit equally".into())].into_iter().chain(metrics).collect(),
        );
        form.toggle("choose_stations.replace", "Replace my stations");
        form.button("Close", |scenario: &mut Scenario| scenario.explore.choose_stations = None);
    }
}

/// Returns a metric's value with its change from the mission without the site, such as "2.90 h (+48.0 min)".
fn with_gain(found: &StationReport, verdict: &Verdict, metric: &Metric) -> String {
    let value = |verdict: &Verdict| verdict.row(metric)?.value;
    let text = value_in(Some(verdict), metric);
    match value(verdict).zip(found.without.as_ref().and_then(value)).map(|(with, without)| with - without) {
        Some(gain) if gain != 0.0 => {
            format!("{text} ({}{})", if gain > 0.0 { '+' } else { '−' }, words::amount(metric, gain.abs()))
        }
        _ => text,
    }
}

pub fn panel(scenario: &Scenario, report: &Report) -> Option<Panel> {
    let replaces = scenario.explore.choose_stations.as_ref()?.replace;
    let Some(found) = &report.explored.choose_stations else { return Some(empty_panel(ID, TITLE)) };
    let titles = || found.metrics.iter().map(|metric| words::title(metric));
    let cells = |verdict| found.metrics.iter().map(move |metric| with_gain(found, verdict, metric));
    let step_name = |sites: &str| format!("{} {sites}", if replaces { "Use only" } else { "Add" });

    let caption = "The figures cover the first month, and the verdict covers the whole mission life. Each site is the best one to add to those \
                   before it, so another combination may do better. Each site is assumed to have a 5° elevation mask and the mission's ground antenna.";
    let headings = ["Sites".into()].into_iter().chain(titles()).chain(["The verdict".into()]);
    let mut best = Table::new("The best one, two and three sites", headings).of_words().opened().caption(caption);
    for network in &found.best {
        let sites = listed(&network.sites, "and");
        best.offers.push(offer(step_name(&sites), &network.changes));
        best.row(sites, cells(&network.first_month).chain([in_brief(network.verdict.as_ref())]));
    }

    let mut all = Table::new("Every site, the best first", ["Site".into()].into_iter().chain(titles())).of_words();
    for site in &found.sites {
        all.offers.push(offer(step_name(&site.name), &site.changes));
        all.row(&site.name, cells(&site.first_month));
    }

    let purpose = if replaces { "" } else { " to add" };
    let finding = match found.best.last() {
        Some(network) => {
            format!("Of {} sites, the best{purpose} is {}.", found.sites.len(), network.sites.join(", then "))
        }
        None if found.is_whole => "The mission already has every known site.".into(),
        None => format!("Trying each site{WAITING}"),
    };
    let tables = if found.best.is_empty() { Vec::new() } else { vec![best, all] };
    Some(Panel { finding, tables, ..empty_panel(ID, TITLE) })
}

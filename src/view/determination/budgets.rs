//! The bar charts of the determination study: one case's error budget, the cases' total errors (the paper's Fig. 3),
//! and their error budgets side by side (Fig. 4).

use super::{
    quantity::Quantity,
    summary::{Contributor, ranked},
};
use crate::{
    chart::{Axis, Chart, Ink, Layer, Mark},
    format::error::listed,
    model::station::{GroundPoint, Station},
    study::determination::{
        Determination,
        case::CaseReport,
        report::Report,
        scenario::{Case, Statistic},
        statistics::Statistics,
        tracker::Tracker,
    },
};

/// The most error sources that get a row in a chart.
const MAX_SOURCES: usize = 10;
/// The most stations of one case that a caption names.
const MAX_STATIONS_NAMED: usize = 3;
/// The fraction of a row's height that its bars fill together.
const ROW_FILL: f64 = 0.8;
/// A logarithmic axis starts at or below this fraction of its smallest value, so that its bar has a length.
const LOG_MARGIN: f64 = 0.7;
/// The chart of error budgets by case shows errors down to this fraction of the smallest total.
const SMALLEST_SHOWN: f64 = 0.05;

/// One series of bars, with its value in each row, or `None` where it has no bar.
struct Series<'a> {
    name: &'a str,
    values: Vec<Option<f64>>,
}

/// Returns horizontal bars that start at `base`, with the series side by side in each row. A value under `base` is
/// kept, so that the chart's table has it; the drawing clips the bar at the axis.
fn grouped_bars(all: &[Series], base: f64) -> Vec<Layer> {
    let height = ROW_FILL / all.len() as f64;

    let mut layers = Vec::new();
    for (index, series) in all.iter().enumerate() {
        let mut bars = Vec::new();
        for (row, value) in series.values.iter().enumerate() {
            if let Some(value) = value {
                let top = row as f64 - 0.5 * ROW_FILL + height * index as f64;
                bars.push([[base, top], [*value, top + height]]);
            }
        }

        if !bars.is_empty() {
            layers.push(Layer::new(series.name, Ink::Series(index), Mark::Bars(bars)));
        }
    }
    layers
}

/// Returns the power of ten at which bars on a logarithmic axis must start for a bar of the value `smallest` to be
/// visible.
fn decade_below(smallest: f64) -> f64 {
    10_f64.powf((LOG_MARGIN * smallest).log10().floor())
}

fn antennas(case: &Case) -> Vec<GroundPoint> {
    case.tracking.iter().filter_map(Tracker::antenna).collect()
}

fn stations_in_words(case: &Case) -> String {
    let mut stations = Vec::new();
    for (index, tracker) in case.tracking.iter().enumerate() {
        if let Some(Station { lat_deg, lon_deg, .. }) = tracker.station() {
            stations.push(format!("{} ({lat_deg}°, {lon_deg}°)", tracker.name(index)));
        }
    }

    if stations.len() > MAX_STATIONS_NAMED {
        format!("\"{}\" has {} stations", case.name, stations.len())
    } else {
        format!("\"{}\" has {}", case.name, listed(stations, "and"))
    }
}

/// Adds a warning to a chart's caption and title if its cases use different stations. The title has it because the
/// title is exported with the chart. Cases with no station are ignored.
fn mark_if_stations_differ(mut chart: Chart, cases: &[Case]) -> Chart {
    let with_stations: Vec<&Case> = cases.iter().filter(|case| !antennas(case).is_empty()).collect();

    if with_stations.iter().any(|case| antennas(case) != antennas(with_stations[0])) {
        let networks: Vec<String> = with_stations.into_iter().map(stations_in_words).collect();
        chart.title += " (stations differ)";
        chart.caption += &format!(" The cases differ in their stations: {}.", networks.join("; "));
    }
    chart
}

/// Returns the chart of one case's position error from each of the largest error sources.
pub fn budget(case: &CaseReport, statistic: Statistic) -> Chart {
    let mut ranked = ranked(case, statistic);
    let more = if ranked.len() > MAX_SOURCES { " The smaller sources are listed in the table." } else { "" };
    ranked.truncate(MAX_SOURCES);

    let series = [
        Series { name: "Arc", values: ranked.iter().map(|each| Some(each.position_m.arc(statistic))).collect() },
        Series {
            name: "Prediction",
            values: ranked.iter().map(|each| each.position_m.prediction(statistic)).collect(),
        },
    ];

    let x = Axis::linear(Quantity::Position.title_with(statistic), "m").starting_at(0.0);
    let y = Axis::rows(ranked.iter().map(|each| each.name.to_string()).collect());
    Chart::new("budget", "Error budget", x, y)
        .caption(format!("Where the error comes from: each source by itself.{more}"))
        .with(grouped_bars(&series, 0.0))
}

/// Returns the chart of every case's error, from measurement noise alone and in total.
pub fn cases(study: &Determination, report: &Report) -> Chart {
    let statistic = study.scenario.view.statistic;
    let quantity = Quantity::of(study.scenario.view);
    let cases = report.all_cases();

    let noise: Vec<Statistics> = cases.iter().map(|case| quantity.statistics(&case.noise)).collect();
    let total: Vec<Statistics> = cases.iter().map(|case| quantity.statistics(&case.total)).collect();

    let in_arc = |errors: &Statistics| Some(quantity.shown(errors.arc(statistic)));
    let in_prediction = |errors: &Statistics| Some(quantity.shown(errors.prediction(statistic)?));
    let series = [
        Series { name: "Arc: noise", values: noise.iter().map(in_arc).collect() },
        Series { name: "Arc: total", values: total.iter().map(in_arc).collect() },
        Series { name: "Prediction: noise", values: noise.iter().map(in_prediction).collect() },
        Series { name: "Prediction: total", values: total.iter().map(in_prediction).collect() },
    ];

    let smallest = series.iter().flat_map(|each| &each.values).flatten().copied().fold(f64::MAX, f64::min);
    let base = decade_below(smallest);

    let x = Axis::log(quantity.title_with(statistic), quantity.unit()).starting_at(base);
    let y = Axis::rows(cases.iter().map(|case| case.name.clone()).collect());
    let chart = Chart::new("cases", "Noise-only and total error", x, y)
        .caption("Noise averages away as measurements accumulate. The errors of consider parameters do not.")
        .with(grouped_bars(&series, base));
    mark_if_stations_differ(chart, &study.cases)
}

/// Returns the chart of every case's position error from each of the largest error sources, or `None` if there is only
/// one case.
pub fn side_by_side(study: &Determination, report: &Report) -> Option<Chart> {
    if report.cases.is_empty() {
        return None;
    }
    let cases = report.all_cases();
    let statistic = study.scenario.view.statistic;

    let is_of_arc = study.scenario.view.arc_budgets || study.scenario.prediction_days == 0.0;
    let size =
        |errors: &Statistics| if is_of_arc { errors.arc(statistic) } else { errors.prediction_or_arc(statistic) };
    let sources = leading_sources(&cases, statistic, size);

    let mut series = Vec::new();
    for case in &cases {
        let budget = ranked(case, statistic);
        let value = |&source: &&str| budget.iter().find(|each| each.name == source).map(|each| size(&each.position_m));
        series.push(Series { name: &case.name, values: sources.iter().map(value).collect() });
    }

    let smallest_total = cases.iter().map(|case| size(&case.total.position_m)).fold(f64::MAX, f64::min);
    let base = decade_below(SMALLEST_SHOWN * smallest_total);

    let period = if is_of_arc { "arc" } else { "prediction" };
    let x = Axis::log(Quantity::Position.title_with(statistic), "m").starting_at(base);
    let y = Axis::rows(sources.iter().map(|name| name.to_string()).collect());
    let chart = Chart::new("budgets", "Error budgets by case", x, y)
        .caption(format!(
            "Each source by itself, in the {period}. A case has no bar for an error that does not affect it."
        ))
        .with(grouped_bars(&series, base));
    Some(mark_if_stations_differ(chart, &study.cases))
}

/// Returns the error sources that make up the largest fraction of any case's total. Ranking by fraction keeps one
/// inaccurate case from filling the chart.
fn leading_sources(
    cases: &[&CaseReport],
    statistic: Statistic,
    size: impl Fn(&Statistics) -> f64,
) -> Vec<&'static str> {
    let mut fractions = Vec::new();
    for case in cases {
        for Contributor { name, position_m } in ranked(case, statistic) {
            fractions.push((name, size(&position_m) / size(&case.total.position_m)));
        }
    }
    fractions.sort_by(|(_, a), (_, b)| b.total_cmp(a));

    let mut sources = Vec::new();
    for (name, fraction) in fractions {
        if fraction > 0.0 && sources.len() < MAX_SOURCES && !sources.contains(&name) {
            sources.push(name);
        }
    }
    sources
}

//! The length of each gap, or of each access, through the whole span (the paper's Fig. 5).

use super::summary::{gap_scope, point_name};
use crate::format::number::TimeUnit;
use crate::{
    chart::{Axis, Chart, Ink, Layer, Mark, Symbol, Xy},
    format::number,
    study::coverage::{
        Coverage,
        figures::Scope,
        report::{ConstellationReport, Report},
        scenario::History,
        windows::Windows,
    },
};

/// A series of more than twice this many values keeps the shortest and the longest of so many runs of them.
const RUNS: usize = 300;

/// The start and the length of each gap or access, s.
fn lengths(windows: &Windows, shown: History) -> Vec<Xy> {
    match shown {
        History::Gaps => windows.windows(2).map(|pair| [pair[0][1], pair[1][0] - pair[0][1]]).collect(),
        History::Accesses => windows.iter().map(|&[start, end]| [start, end - start]).collect(),
    }
}

fn thinned(all: Vec<Xy>) -> Vec<Xy> {
    if all.len() <= 2 * RUNS {
        return all;
    }
    let by_length = |a: &&Xy, b: &&Xy| a[1].total_cmp(&b[1]);
    let extremes = |run: &[Xy]| [run.iter().min_by(by_length).copied(), run.iter().max_by(by_length).copied()];
    all.chunks(all.len().div_ceil(RUNS)).flat_map(extremes).flatten().collect()
}

pub fn chart(study: &Coverage, report: &Report) -> Option<Chart> {
    let shown = study.scenario.view.history;
    let of_area = gap_scope(study, report) == Scope::Area;
    let windows = |each: &'_ ConstellationReport| -> Windows {
        if of_area { each.drawing.area_windows.clone() } else { each.drawing.central_windows.clone() }
    };

    let mut series = Vec::new();
    let mut end_waits = Vec::new();
    let mut is_thinned = false;
    for windows in report.constellations.iter().map(windows) {
        let all = lengths(&windows, shown);
        is_thinned |= all.len() > 2 * RUNS;
        series.push(thinned(all));
        if shown == History::Gaps && !windows.is_empty() {
            let [before, after] = study.rules().end_waits(&windows);
            let waits = [[0.0, before], [study.span() - after, after]];
            end_waits.extend(waits.into_iter().filter(|[_, wait]| *wait > 0.0));
        }
    }
    let longest = series.iter().flatten().chain(&end_waits).map(|[_, length]| *length).reduce(f64::max)?;

    let TimeUnit { seconds: x_size, symbol: x_unit } = number::time_unit(study.span());
    let TimeUnit { seconds: y_size, symbol: y_unit } = number::time_unit(longest);
    let scaled = |points: &[Xy]| points.iter().map(|[start, length]| [start / x_size, length / y_size]).collect();
    let (title, y_title) = match shown {
        History::Gaps => ("Gaps through the mission", "Gap"),
        History::Accesses => ("Accesses through the mission", "Access duration"),
    };
    let middle = &study.targets[report.central];
    let whose = if of_area {
        "the area".into()
    } else {
        format!("the middle point, {}", point_name(&middle.name, middle.lat_deg, middle.lon_deg))
    };
    let thinning = if is_thinned { " Where they crowd, the shortest and the longest are drawn." } else { "" };

    let x = Axis::linear("Time from the start", x_unit).range(0.0, study.span() / x_size);
    let y = Axis::linear(y_title, y_unit).starting_at(0.0);
    let mut chart = Chart::new("history", title, x, y).caption(format!("Of {whose}, each at its start.{thinning}"));
    for (index, (each, points)) in report.constellations.iter().zip(&series).enumerate() {
        let size = if points.len() > 100 { 1.6 } else { 3.0 };
        chart
            .layers
            .push(Layer::new(&each.name, Ink::Series(index), Mark::Points(scaled(points), Symbol::Dot)).sized(size));
    }
    if !end_waits.is_empty() {
        chart
            .layers
            .push(Layer::new("Cut by the span", Ink::Text, Mark::Points(scaled(&end_waits), Symbol::Ring)).sized(3.5));
    }
    Some(chart)
}

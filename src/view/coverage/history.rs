//! The chart of the duration of each gap, or of each access, through the analysis interval (Kim, Song and Chang, 2017,
//! Fig. 5).

use super::{gaps::shown_scope, words::point_name};
use crate::{
    chart::{Axis, Chart, Ink, Layer, Mark, Symbol},
    format::number,
    model::coverage_figure::Scope,
    study::{
        access::windows::Windows,
        coverage::{Coverage, report::Report, scenario::History},
    },
    view::common::dates::DateAxis,
};

/// A long series is cut into at most this many runs, and only the shortest and the longest interval of each run are
/// drawn.
const RUNS: usize = 300;
/// A series of up to this many intervals is drawn whole.
const MAX_DOTS: usize = 2 * RUNS;
/// A series of more than this many intervals gets small dots.
const CROWDED: usize = 100;

/// A gap or an access, in seconds.
#[derive(Clone, Copy)]
struct Interval {
    /// The time from the start of the analysis interval, s.
    start: f64,
    duration: f64,
}

fn intervals(windows: &Windows, shown: History) -> Vec<Interval> {
    match shown {
        History::Gaps => windows
            .iter()
            .zip(windows.iter().skip(1))
            .map(|(&[_, end], &[next_start, _])| Interval { start: end, duration: next_start - end })
            .collect(),
        History::Accesses => windows.iter().map(|&[start, end]| Interval { start, duration: end - start }).collect(),
    }
}

/// Returns the gaps before the first access and after the last, which the analysis interval truncates.
fn end_gaps(study: &Coverage, windows: &Windows) -> Vec<Interval> {
    let [before, after] = study.rules().end_waits(windows);
    let first = Interval { start: 0.0, duration: before };
    let last = Interval { start: study.duration() - after, duration: after };
    [first, last].into_iter().filter(|gap| gap.duration > 0.0).collect()
}

fn thinned(all: Vec<Interval>) -> Vec<Interval> {
    if all.len() <= MAX_DOTS {
        return all;
    }

    let by_duration = |a: &&Interval, b: &&Interval| a.duration.total_cmp(&b.duration);
    let mut extremes = Vec::new();
    for run in all.chunks(all.len().div_ceil(RUNS)) {
        extremes.extend(run.iter().min_by(by_duration));
        extremes.extend(run.iter().max_by(by_duration));
    }
    extremes
}

fn caption(study: &Coverage, report: &Report, is_thinned: bool) -> String {
    let subject = if shown_scope(study, report) == Scope::Area {
        "the area".into()
    } else {
        let central = &study.targets[report.central];
        format!("the central point, {}", point_name(central.name(), central.site.lat_deg, central.site.lon_deg))
    };
    let thinning =
        if is_thinned { " Where dots are crowded, only the shortest and the longest are drawn." } else { "" };
    format!("The chart is for {subject}. Each dot is plotted at its start time.{thinning}")
}

/// Returns the chart of gap or access durations against time, or `None` if there is nothing to draw.
pub fn chart(study: &Coverage, report: &Report) -> Option<Chart> {
    let shown = study.scenario.view.history;
    let is_of_area = shown_scope(study, report) == Scope::Area;

    let mut series = Vec::new();
    let mut truncated = Vec::new();
    let mut is_thinned = false;
    for each in &report.constellations {
        let windows = if is_of_area { &each.drawing.area_windows } else { &each.drawing.central_windows };
        let all = intervals(windows, shown);
        is_thinned |= all.len() > MAX_DOTS;
        series.push(thinned(all));
        if shown == History::Gaps && !windows.is_empty() {
            truncated.extend(end_gaps(study, windows));
        }
    }
    let max_duration = series.iter().flatten().chain(&truncated).map(|each| each.duration).reduce(f64::max)?;

    let dates = DateAxis::new("Time from the start", study.start, [0.0, study.duration()]);
    let y_unit = number::time_unit(max_duration);
    let position = |each: &Interval| [dates.x(each.start), each.duration / y_unit.seconds];

    let (title, y_title) = match shown {
        History::Gaps => ("Gaps through the mission", "Gap"),
        History::Accesses => ("Accesses through the mission", "Access duration"),
    };
    let y_axis = Axis::linear(y_title, y_unit.symbol).starting_at(0.0);
    let mut chart =
        Chart::new("history", title, dates.axis.clone(), y_axis).caption(caption(study, report, is_thinned));

    for (index, (constellation, intervals)) in report.constellations.iter().zip(&series).enumerate() {
        let dots = Mark::Points(intervals.iter().map(position).collect(), Symbol::Dot);
        let size = if intervals.len() > CROWDED { 1.6 } else { 3.0 };
        chart.layers.push(Layer::new(&constellation.name, Ink::Series(index), dots).sized(size));
    }
    if !truncated.is_empty() {
        let rings = Mark::Points(truncated.iter().map(position).collect(), Symbol::Ring);
        chart.layers.push(Layer::new("End gap (truncated)", Ink::Text, rings).sized(3.5));
    }
    Some(chart)
}

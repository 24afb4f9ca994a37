//! The cumulative distribution and the histogram of the coverage gaps.

use crate::{
    astro::time::HOUR,
    chart::{Axis, Chart, Ink, Layer, Mark, Xy},
    format::number::{self, TimeUnit},
    model::coverage_figure::Scope,
    study::coverage::{Coverage, gaps::GapCounts, report::Report},
};

/// The histogram's bins are wide enough that this many reach the maximum gap.
const MAX_BINS: f64 = 20.0;

/// Returns whether to show the gaps of the area or of the grid's points. It follows `view.gaps`, but chooses the grid
/// if some constellation always sees part of the area, which leaves the area no gaps.
pub fn shown_scope(study: &Coverage, report: &Report) -> Scope {
    let area_has_gaps = report.constellations.iter().all(|each| !each.summary.area.figures.always_seen());
    if area_has_gaps && study.scenario.view.gaps == Scope::Area { Scope::Area } else { Scope::Grid }
}

/// The gaps that both charts show.
struct Gaps<'a> {
    is_of_area: bool,
    /// The counts of gaps by duration, for each constellation.
    counts: Vec<&'a GapCounts>,
    /// The upper edge of the last bin that holds a gap, s.
    max_gap: f64,
    unit: TimeUnit,
}

impl<'a> Gaps<'a> {
    /// Collects the gaps of the shown scope, or returns `None` if there is no gap.
    fn new(study: &Coverage, report: &'a Report) -> Option<Self> {
        let is_of_area = shown_scope(study, report) == Scope::Area;
        let counts: Vec<&GapCounts> = report
            .constellations
            .iter()
            .map(|each| if is_of_area { &each.drawing.area_gaps } else { &each.drawing.grid_gaps })
            .collect();

        let upper_edges = counts.iter().flat_map(|gaps| gaps.shares()).map(|([_, to], _)| to);
        let max_gap = upper_edges.reduce(f64::max)?;
        Some(Self { is_of_area, counts, max_gap, unit: number::time_unit(max_gap) })
    }

    fn description(&self) -> &'static str {
        if self.is_of_area { "the area's gaps" } else { "all points' gaps" }
    }

    fn axis(&self) -> Axis {
        let title = if self.is_of_area { "Gap over the area" } else { "Gap at a point" };
        Axis::linear(title, self.unit.symbol).starting_at(0.0)
    }

    /// Returns the histogram's bars, each as two opposite corners: the percentage of gaps in each bin of `width`
    /// seconds.
    fn bars(&self, counts: &GapCounts, width: f64) -> Vec<[Xy; 2]> {
        let mut percentages = vec![0.0; (self.max_gap / width) as usize + 1];
        for ([from, to], share) in counts.shares() {
            let bin = (0.5 * (from + to) / width) as usize;
            percentages[bin] += 100.0 * share;
        }

        let edge = |bin: usize| bin as f64 * width / self.unit.seconds;
        let filled = percentages.into_iter().enumerate().filter(|&(_, percent)| percent > 0.0);
        filled.map(|(bin, percent)| [[edge(bin), 0.0], [edge(bin + 1), percent]]).collect()
    }
}

/// Returns the cumulative distribution: the percentage of gaps that are no longer than each duration, which is in
/// `unit`.
pub fn cumulative_curve(counts: &GapCounts, unit: TimeUnit) -> Vec<Xy> {
    let mut points = vec![[0.0, 0.0]];
    let mut percent = 0.0;
    for ([from, to], share) in counts.shares() {
        points.push([from / unit.seconds, percent]);
        percent = (percent + 100.0 * share).min(100.0);
        points.push([to / unit.seconds, percent]);
    }
    points.dedup();
    points
}

pub fn distribution(study: &Coverage, report: &Report) -> Option<Chart> {
    let gaps = Gaps::new(study, report)?;
    let y_axis = Axis::percentage("Gaps no longer than this").range(0.0, 100.0);
    let caption = format!(
        "The cumulative distribution of {}. Higher and to the left is better; a curve ends at its maximum gap.",
        gaps.description()
    );

    let mut chart = Chart::new("distribution", "How long are the gaps?", gaps.axis(), y_axis).caption(caption);
    for (index, constellation) in report.constellations.iter().enumerate() {
        chart.layers.push(Layer::curve(&constellation.name, index, cumulative_curve(gaps.counts[index], gaps.unit)));
    }
    Some(chart)
}

pub fn histogram(study: &Coverage, report: &Report) -> Option<Chart> {
    let gaps = Gaps::new(study, report)?;
    // The bin width is 2ᵏ hours, so that the fine bins of `GapCounts` add up exactly.
    let width = HOUR * (gaps.max_gap / HOUR / MAX_BINS).log2().ceil().exp2();
    let y_axis = Axis::percentage("Share of gaps").starting_at(0.0);
    let caption = format!("The share of {} in each bin of {}.", gaps.description(), number::round_duration(width));

    let mut chart = Chart::new("histogram", "Histogram of the gaps", gaps.axis(), y_axis).caption(caption);
    for (index, constellation) in report.constellations.iter().enumerate() {
        let bars = Mark::Bars(gaps.bars(gaps.counts[index], width));
        chart.layers.push(Layer::new(&constellation.name, Ink::Series(index), bars).seated(index, gaps.counts.len()));
    }
    Some(chart)
}

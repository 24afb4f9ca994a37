//! The chart of each requirement's margin over the mission's years.

use super::words;
use crate::{
    astro::time::YEAR,
    chart::{Axis, Chart, Ink, Layer, Mark, Symbol},
    format::error::listed,
    mission::{report::Report, scenario::Scenario},
    model::verdict::Row,
};

/// A row with fewer cases in time than this was computed only at its worst times, which are marked in place of a curve.
const MIN_POINTS: usize = 3;
/// The axis goes no further below 0 than this, %. A gap of months would otherwise flatten every other curve.
const MAX_MARGIN: f64 = 100.0;
/// It goes no further above 0 than this, %, for the same reason.
const HIGHEST_MARGIN: f64 = 300.0;

pub fn chart(scenario: &Scenario, report: &Report) -> Option<Chart> {
    let rows: Vec<&Row> = report.requirements.iter().filter(|row| !row.margins.is_empty()).collect();
    if rows.iter().all(|row| row.margins.len() < MIN_POINTS) {
        return None;
    }

    let curve = |(index, row): (usize, &&Row)| {
        let points = row.margins.iter().map(|[t, margin]| [t / YEAR, 100.0 * margin]);
        if row.margins.len() < MIN_POINTS {
            Layer::new(words::title(row.metric), Ink::Series(index), Mark::Points(points.collect(), Symbol::Ring))
        } else {
            Layer::curve(words::title(row.metric), index, points)
        }
    };
    let percents = || rows.iter().flat_map(|row| &row.margins).map(|[_, margin]| 100.0 * margin);
    let low = (1.1 * percents().fold(-10.0, f64::min)).max(-MAX_MARGIN);
    let high = (1.1 * percents().fold(10.0, f64::max)).min(HIGHEST_MARGIN);

    let first_miss = |row: &Row| Some(format!("{} from {}", row.metric.label, row.first_miss.as_ref()?));
    let misses: Vec<String> = report.requirements.iter().filter_map(first_miss).collect();
    let when = if misses.is_empty() { String::new() } else { format!(" First missed: {}.", listed(misses, "and")) };

    let x = Axis::linear("Time from the start", "years").range(0.0, scenario.mission.years);
    let chart = Chart::new(
        "margins",
        "How does each margin change over the years?",
        x,
        Axis::linear("Margin", "%").range(low, high),
    );
    let caption = format!(
        "Each point is the margin of that month's worst satellite and place. Below 0, the requirement is missed. Rings mark \
         a requirement that is computed only in its worst months. Requirements with one value for the whole mission are left out.{when}"
    );
    Some(
        chart
            .wide()
            .with(rows.iter().enumerate().map(curve))
            .with([Layer::limit("The limit", Mark::RuleY(0.0))])
            .caption(caption),
    )
}

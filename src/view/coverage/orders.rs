//! The time from order to delivery: its form fields, its sentence in the answer and its charts.

use super::{gaps::cumulative_curve, latency, summary::range_clause, words::Words};
use crate::{
    astro::time::HOUR,
    chart::{Axis, Chart, Ink, Layer, Mark},
    format::number,
    study::{
        access::orders::Split,
        coverage::{Coverage, report::Report, scenario::Scenario},
    },
    view::{common::stations, form::Form},
};

const REQUIREMENT: &str = r#"{"figure": "mean_order_to_delivery", "scope": "worst_point", "limit_s": 86400}"#;
/// Half the height of a bar, in rows.
const HALF_BAR: f64 = 0.3;

pub fn fields(form: &mut Form) {
    form.optional("uplink", "Find the time from order to delivery", &format!(r#"{{"requirement": {REQUIREMENT}}}"#))
        .help("An order waits for an uplink, then for the image, and then for a downlink.")
        .then(latency::forget_latency);
    if !form.has("uplink") {
        return;
    }

    let downlinks = form.get("downlink.stations").to_string();
    form.optional("uplink.stations", "Use separate uplink stations", &downlinks);
    if let Some(present) = form.typed("uplink.stations") {
        stations::list(form, "uplink.stations", "Uplink stations", present, |scenario: &mut Scenario, stations| {
            if let Some(uplink) = &mut scenario.uplink {
                uplink.stations = Some(stations);
            }
        });
    }

    form.optional("uplink.requirement", "Require a time from order to delivery", REQUIREMENT);
    if form.has("uplink.requirement") {
        form.number("uplink.requirement.limit_s", "Order to delivery").unit("h", HOUR).log_slider(0.5, 500.0);
        let figures = [("mean_order_to_delivery", "Mean time"), ("max_order_to_delivery", "Maximum time")];
        form.choice("uplink.requirement.figure", "Statistic to limit", &figures);
        let scopes = [("worst_point", "The worst point"), ("grid", "Grid: mean of points")];
        form.choice("uplink.requirement.scope", "Limit applies to", &scopes);
    }
}

/// Returns a sentence on the time from order to delivery, if the scenario has an uplink.
pub fn finding(study: &Coverage, report: &Report) -> Option<String> {
    let all = &report.constellations;
    if let Some(requirement) = study.scenario.uplink.as_ref()?.requirement {
        return Some(latency::verdict(Words::of(&study.scenario), requirement, all));
    }
    let subject = "The mean time from order to delivery";
    let mean = range_clause(subject, all, |summary| summary.grid.figures.mean_order_to_delivery_s);
    Some(mean.unwrap_or_else(|| "No order is fulfilled in the analysis interval".into()) + ".")
}

/// Returns the distribution of the time from order to delivery, and its split. There are none if no order is answered.
pub fn charts(report: &Report) -> Vec<Chart> {
    let all = &report.constellations;
    let longest = all.iter().filter_map(|each| each.summary.worst_point.max_order_to_delivery_s).reduce(f64::max);
    let Some(unit) = longest.map(number::time_unit) else { return Vec::new() };

    let curve =
        |index: usize| Layer::curve(&all[index].name, index, cumulative_curve(&all[index].drawing.orders, unit));
    let x_axis = Axis::linear("Order to delivery", unit.symbol).starting_at(0.0);
    let y_axis = Axis::percentage("Orders delivered within this").range(0.0, 100.0);
    let distribution = Chart::new("orders", "How long does an order take?", x_axis, y_axis)
        .caption("The cumulative distribution for an order at a random time and point. It ignores cloud and any queue of other orders.")
        .with((0..all.len()).map(curve));
    vec![distribution, split(report)]
}

/// Returns a bar for each constellation, in which the three waits follow each other.
fn split(report: &Report) -> Chart {
    const WAITS: [&str; 3] = ["For an uplink", "For the image", "For a downlink"];

    let splits: Vec<Option<Split>> = report.constellations.iter().map(|each| each.summary.order_to_delivery).collect();
    let unit = number::time_unit(splits.iter().flatten().map(|split| split.total()).fold(0.0, f64::max));
    let layer = |index: usize| {
        let bar = |(row, split): (usize, &Option<Split>)| {
            let split = (*split)?;
            let edges =
                [0.0, split.uplink_s, split.uplink_s + split.imaging_s, split.total()].map(|s| s / unit.seconds);
            Some([[edges[index], row as f64 - HALF_BAR], [edges[index + 1], row as f64 + HALF_BAR]])
        };
        Layer::new(WAITS[index], Ink::Series(index), Mark::Bars(splits.iter().enumerate().filter_map(bar).collect()))
    };

    let shown = splits.iter().zip(&report.constellations).find_map(|(split, each)| Some((&each.name, (*split)?)));
    let caption = shown.map_or_else(String::new, |(name, Split { uplink_s, imaging_s, downlink_s })| {
        let [uplink, image, downlink] = [uplink_s, imaging_s, downlink_s].map(number::duration);
        format!("The waits are averaged over the area. With {name}, an order waits {uplink} for an uplink, {image} for its image and {downlink} for a downlink.")
    });
    let names = report.constellations.iter().map(|each| each.name.clone()).collect();
    let x_axis = Axis::linear("Time from the order", unit.symbol).starting_at(0.0);
    Chart::new("order-split", "What does an order wait for?", x_axis, Axis::rows(names))
        .caption(caption)
        .with((0..WAITS.len()).map(layer))
}

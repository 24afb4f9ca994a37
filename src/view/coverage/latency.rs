//! The latency to the downlink's stations: its form fields, its sentence in the answer and its charts.

use super::{
    gaps::cumulative_curve,
    maps, orders,
    summary::range_clause,
    words::{self, Words},
};
use crate::{
    astro::time::HOUR,
    chart::{Axis, Chart, Layer, Mark},
    format::{error::listed, number},
    model::{
        area::Area,
        coverage_figure::{Figure, Scope},
        requirement::Requirement,
    },
    study::coverage::{
        Coverage,
        report::{ConstellationReport, Report},
        scenario::Scenario,
    },
    view::{common::stations, form::Form},
};

/// The downlink as it is when first switched on: a station that sees a polar orbit on every revolution.
const START: &str =
    r#"{"stations": [{"lat_deg": 78.23, "lon_deg": 15.39, "name": "Svalbard", "min_elevation_deg": 5}]}"#;

pub fn section(form: &mut Form) {
    form.section("downlink", "Downlink and latency");
    form.optional("downlink", "Find the latency", START)
        .help("How old an image is when its satellite next reaches a ground station.")
        .then(forget_latency);
    if !form.has("downlink") {
        return;
    }

    let present = form.typed("downlink.stations").unwrap_or_default();
    stations::list(form, "downlink.stations", "Stations", present, |scenario: &mut Scenario, stations| {
        if let Some(downlink) = &mut scenario.downlink {
            downlink.stations = stations;
        }
    });
    form.toggle("list_passes", "List the passes");

    let requirement = r#"{"figure": "max_latency", "scope": "worst_point", "limit_s": 10800}"#;
    form.optional("downlink.requirement", "Test against a requirement", requirement);
    if form.has("downlink.requirement") {
        form.number("downlink.requirement.limit_s", "Latency limit").unit("h", HOUR).log_slider(0.05, 50.0);
        form.choice(
            "downlink.requirement.figure",
            "Statistic to limit",
            &[("max_latency", "Maximum latency"), ("mean_latency", "Mean latency")],
        );
        form.choice(
            "downlink.requirement.scope",
            "Limit applies to",
            &[("worst_point", "The worst point"), ("grid", "Grid: mean of points")],
        );
    }
    orders::fields(form);
}

/// Resets the settings that need a downlink, or an uplink, if that is off: any choice of a figure that is gone, and the list
/// of passes unless the area is a list of points.
pub fn forget_latency(scenario: &mut Scenario) {
    if scenario.downlink.is_none() {
        scenario.uplink = None;
        scenario.list_passes &= matches!(scenario.area, Area::Points { .. });
    }

    let figures: Vec<Figure> = scenario.figures().collect();
    let sweeps = scenario.sweep.as_mut().map(|sweep| &mut sweep.figure);
    for figure in sweeps.into_iter().chain([&mut scenario.view.figure]) {
        if !figures.contains(figure) {
            *figure = Figure::MeanRevisit;
        }
    }
}

/// Returns a sentence on how the constellations stand to a limit on the latency, or on the time from order to delivery.
pub fn verdict(words: Words, requirement: Requirement, all: &[ConstellationReport]) -> String {
    let is_of_orders = requirement.figure.is_of_orders();
    let meets = |each: &&ConstellationReport| {
        Some(true) == if is_of_orders { each.summary.meets_order_to_delivery } else { each.summary.meets_latency }
    };
    let required = words.requirement(requirement);
    let meeting: Vec<&str> = all.iter().filter(meets).map(|each| each.name.as_str()).collect();

    let [only] = all else {
        return match meeting.len() {
            0 => format!("No constellation meets the {required}."),
            count if count == all.len() => format!("Every constellation meets the {required}."),
            _ => format!("The {required} is met only by {}.", listed(meeting, "and")),
        };
    };

    let tested = only.summary.tested(requirement);
    let value = words::value(requirement.figure, tested);
    if only.summary.grid.census.never_delivered > 0 {
        format!("The constellation misses the {required}, as some points' data never reach a station.")
    } else if is_of_orders && only.summary.grid.census.never_answered > 0 {
        format!("The constellation misses the {required}, as orders for some points are never fulfilled.")
    } else if !meeting.is_empty() {
        format!("The constellation meets the {required}, with {value}.")
    } else if tested > only.summary.of(requirement.scope).get(requirement.figure) {
        format!(
            "The constellation misses the {required}, with a wait of over {value} at the end of the analysis interval."
        )
    } else {
        format!("The constellation misses the {required}, with {value}.")
    }
}

/// Returns a sentence that states the latency or tests it against its requirement. Returns `None` if there is no
/// downlink, or no access to report on.
pub fn finding(study: &Coverage, report: &Report) -> Option<String> {
    let downlink = study.scenario.downlink.as_ref()?;
    let all = &report.constellations;
    if let Some(requirement) = downlink.requirement {
        return Some(verdict(Words::of(&study.scenario), requirement, all));
    }

    let has_no_wait = |each: &ConstellationReport| {
        each.summary.worst_point.max_latency_s == Some(0.0) && each.summary.grid.census.undelivered_windows == 0
    };
    if all.iter().all(has_no_wait) {
        return Some(
            "The latency is zero: every access window ends with its satellite in contact with a station.".into(),
        );
    }

    let mean = range_clause("The mean latency", all, |summary| summary.grid.figures.mean_latency_s);
    let max = range_clause("the maximum", all, |summary| summary.worst_point.max_latency_s);
    let is_anything_waiting = all.iter().any(|each| each.summary.grid.census.undelivered_windows > 0);
    match mean.zip(max) {
        Some((mean, max)) => Some(format!("{mean}, and {max}.")),
        None => is_anything_waiting.then(|| "No collected data reaches a station in the analysis interval.".into()),
    }
}

/// Returns the charts of the latency's distribution and of its map. The list is empty if no access window's data reach
/// a station.
pub fn charts(study: &Coverage, report: &Report) -> Vec<Chart> {
    let all = &report.constellations;
    let Some(max) = all.iter().filter_map(|each| each.summary.worst_point.max_latency_s).reduce(f64::max) else {
        return Vec::new();
    };
    let requirement = study.scenario.requirements().latency;
    let unit = number::time_unit(max);

    let curves = all
        .iter()
        .enumerate()
        .map(|(index, each)| Layer::curve(&each.name, index, cumulative_curve(&each.drawing.latencies, unit)));
    let limit = requirement.filter(|limit| limit.figure == Figure::MaxLatency && limit.scope == Scope::WorstPoint);
    let x_axis = Axis::linear("Latency", unit.symbol).starting_at(0.0);
    let y_axis = Axis::percentage("Windows down within this").range(0.0, 100.0);
    let distribution = Chart::new("latency", "How old are the data?", x_axis, y_axis)
        .caption("The cumulative distribution of the time from the end of a satellite's access to a point to its next contact with a station.")
        .with(curves)
        .with(limit.map(|limit| Layer::limit("Requirement", Mark::RuleX(limit.limit_s / unit.seconds))));

    let figure = requirement.map_or(Figure::MeanLatency, |requirement| requirement.figure);
    vec![distribution, maps::latency(study, report, figure)]
}

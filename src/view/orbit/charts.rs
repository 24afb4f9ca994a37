//! The charts of any orbit, and of two satellites.

use super::slot;
use crate::format::number::TimeUnit;
use crate::{
    astro::{earth::RADIUS, forces::Force},
    chart::{Axis, Chart, Ink, Layer, Mark, Symbol, Xy},
    format::number::{self, duration, percent},
    study::orbit::{Orbit, budget::MODERATE, companion, history::Quantity, report::Report, series::Series},
    view::common::satellite::force_name,
};

pub const QUANTITIES: [(Quantity, &str, &str); 9] = [
    (Quantity::SemiMajorAxis, "Semi-major axis", "km"),
    (Quantity::Eccentricity, "Eccentricity", ""),
    (Quantity::Inclination, "Inclination", "°"),
    (Quantity::Raan, "Node", "°"),
    (Quantity::ArgPerigee, "Argument of perigee", "°"),
    (Quantity::Latitude, "Latitude", "°"),
    (Quantity::Longitude, "Longitude", "°"),
    (Quantity::Height, "Height", "km"),
    (Quantity::Beta, "Beta angle", "°"),
];

/// A time axis, and the curves along it.
pub struct Timeline {
    pub unit: f64,
    pub axis: Axis,
}

impl Timeline {
    pub fn new(span: f64) -> Self {
        let TimeUnit { seconds: unit, symbol } = number::time_unit(span);
        Self { unit, axis: Axis::linear("Time from the epoch", symbol).range(0.0, span / unit) }
    }

    pub fn chart(&self, id: &str, title: &str, y: Axis) -> Chart {
        Chart::new(id, title, self.axis.clone(), y)
    }

    /// A series as a thin solid line: it may swing too fast for dashes.
    pub fn line(&self, name: impl Into<String>, ink: Ink, series: &Series, scale: f64) -> Layer {
        Layer::new(
            name,
            ink,
            Mark::Lines(vec![series.samples().map(|[t, value, _]| [t / self.unit, value * scale]).collect()]),
        )
        .sized(1.2)
    }
}

/// The value of each sample against the one that goes with it.
pub fn against_partner(series: &Series, scale: f64) -> Vec<Xy> {
    series.samples().map(|[_, value, partner]| [partner * scale, value * scale]).collect()
}

pub fn all(study: &Orbit, report: &Report) -> Vec<Chart> {
    let timeline = Timeline::new(if report.reentry.is_some() { report.flown_s.max(1.0) } else { study.course.span });
    let mut charts = Vec::from_iter(slot::keeping(study, report, &timeline).into_iter().flatten());
    charts.extend(companion(report, &timeline));
    charts.extend([history(study, report, &timeline), forces(study, report, &timeline)]);
    charts.extend(study.scenario.without.zip(report.records.without.as_ref()).map(|(force, (_, pair))| {
        let (scale, unit) = length_unit(&pair.offsets[3]);
        let chart = timeline.chart(
            "distance",
            "The distance between the two flights",
            Axis::linear("Distance", unit).starting_at(0.0),
        );
        chart
            .caption(format!("The error of leaving out: {}.", force_name(force).to_ascii_lowercase()))
            .with([timeline.line("", Ink::Series(1), &pair.offsets[3], scale)])
    }));
    charts.push(budget(study, report));
    charts.extend(slot::drift(study, report).into_iter().flatten());
    charts.extend(sunlight(report, &timeline));
    charts
}

fn length_unit(series: &Series) -> (f64, &'static str) {
    if series.range().is_some_and(|[least, most]| most.max(-least) > 2000.0) { (1e-3, "km") } else { (1.0, "m") }
}

fn history(study: &Orbit, report: &Report, timeline: &Timeline) -> Chart {
    let (index, flight) = (study.scenario.view.history as usize, &report.records.flight);
    let (_, title, unit) = QUANTITIES[index];
    let other = study.scenario.without.zip(report.records.without.as_ref());
    let other =
        other.map(|(force, (record, _))| (format!("Without {}", force_name(force).to_ascii_lowercase()), record));
    let mut layers = Vec::new();
    let caption = if let Some(averaged) = flight.averaged.get(index) {
        layers.push(timeline.line("Osculating", Ink::Muted, &flight.osculating[index], 1.0).sized(0.6));
        layers.push(timeline.line("Orbit average", Ink::Series(0), averaged, 1.0).sized(2.0));
        layers.extend(other.map(|(name, record)| {
            timeline.line(format!("{name}, average"), Ink::Series(1), &record.averaged[index], 1.0).sized(2.0).dashed(1)
        }));
        "With no burns, on the equator of date. An osculating value is that \
         of the instant; an average is over one revolution."
    } else {
        layers.push(timeline.line(
            if other.is_some() { "Every force" } else { "" },
            Ink::Series(0),
            &flight.osculating[index],
            1.0,
        ));
        layers.extend(other.map(|(name, record)| timeline.line(name, Ink::Series(1), &record.osculating[index], 1.0)));
        "With no burns. A long flight is thinned for drawing, and keeps its extremes."
    };
    timeline.chart("history", "How the orbit changes", Axis::linear(title, unit)).caption(caption).with(layers)
}

fn forces(study: &Orbit, report: &Report, timeline: &Timeline) -> Chart {
    let series = &report.records.flight.accelerations;
    let acting = || {
        Force::ALL.into_iter().filter(|&force| {
            study.course.dynamics.has(force) && series[1 + force as usize].range().is_some_and(|range| range[1] > 0.0)
        })
    };
    let weakest = acting()
        .filter_map(|force| series[1 + force as usize].range())
        .map(|[least, most]| least.max(0.01 * most))
        .fold(1e-3, f64::min);
    let line =
        |force: Force| timeline.line(force_name(force), Ink::Series(force as usize), &series[1 + force as usize], 1.0);
    timeline
        .chart("forces", "Which forces matter", Axis::log("Acceleration", "m/s²").starting_at(0.3 * weakest))
        .caption(
            "Each force's size along the orbit. The Earth's shape is all of its \
             gravity but the central pull. Sunlight stops in eclipse.",
        )
        .with([timeline.line("Central pull", Ink::Text, &series[0], 1.0)])
        .with(acting().map(line))
}

fn budget(study: &Orbit, report: &Report) -> Chart {
    let rows = &report.records.budget;
    let points = |index: usize| {
        rows.iter()
            .filter(move |(_, sizes)| sizes[index] > 0.0)
            .map(move |(altitude, sizes)| [1e-3 * altitude, sizes[index]])
    };
    let (flux, altitude) =
        (study.scenario.forces.drag.unwrap_or(MODERATE).f107_mean, study.course.start.semi_major_axis() - RADIUS);
    Chart::new(
        "budget",
        "The forces at other altitudes",
        Axis::log("Altitude", "km").range(150.0, 1e5),
        Axis::log("Mean acceleration", "m/s²").range(1e-12, 20.0),
    )
    .caption(format!(
        "For this spacecraft on circular orbits, with every force on and a solar flux of {}.",
        number::exact(flux)
    ))
    .with([Layer::new("Central pull", Ink::Text, Mark::Lines(vec![points(0).collect()]))])
    .with(Force::ALL.map(|force| Layer::curve(force_name(force), force as usize, points(1 + force as usize))))
    .with([Layer::limit("This orbit", Mark::RuleX((1e-3 * altitude).clamp(150.0, 1e5)))])
}

fn sunlight(report: &Report, timeline: &Timeline) -> Vec<Chart> {
    let flight = &report.records.flight;
    let beta = timeline
        .chart("beta", "The beta angle", Axis::linear("Beta angle", "°"))
        .caption("The Sun's angle from the orbit's plane. Eclipses are longest near 0°.");
    let eclipses = report.eclipses.longest_s.map(|longest| {
        let points = flight.eclipses.samples().map(|[t, length, _]| [t / timeline.unit, length / 60.0]).collect();
        let caption = format!(
            "The longest lasts {}, with its penumbra. In all, {} of the time is in shadow.",
            duration(longest),
            percent(report.eclipses.share_of_time)
        );
        let chart = timeline.chart("eclipses", "Eclipses", Axis::linear("Length", "min").starting_at(0.0));
        chart.caption(caption).with([Layer::new("", Ink::Series(0), Mark::Points(points, Symbol::Dot)).sized(2.0)])
    });
    [beta.with([timeline.line("", Ink::Series(0), &flight.osculating[Quantity::Beta as usize], 1.0)])]
        .into_iter()
        .chain(eclipses)
        .collect()
}

fn companion(report: &Report, timeline: &Timeline) -> Vec<Chart> {
    let Some(adrift) = &report.records.adrift else { return Vec::new() };
    let transfer = report.records.transfer.as_ref().filter(|record| record.transfer.is_some());
    let (scale, unit) = length_unit(&adrift.offsets[3]);
    let path = |name: &str, index, record: &companion::Record| {
        Layer::curve(name, index, against_partner(&record.offsets[0], scale))
    };
    let plane = Chart::new(
        "relative",
        "The second satellite, seen from the first",
        Axis::linear("Ahead", unit),
        Axis::linear("Above", unit),
    )
    .caption("A lower orbit is faster, and pulls ahead. Distances follow the curve of the orbit.")
    .with([path("Adrift", 0, adrift)])
    .with(transfer.map(|record| path("With the burns", 1, record).dashed(0)))
    .with([
        Layer::new(
            "Start",
            Ink::Series(0),
            Mark::Points(against_partner(&adrift.offsets[0], scale).into_iter().take(1).collect(), Symbol::Ring),
        )
        .guide(),
        Layer::new("First satellite", Ink::Text, Mark::Points(vec![[0.0, 0.0]], Symbol::Dot)),
    ]);
    let arrival = transfer.and_then(|record| record.offsets[3].samples().last()).map(|[t, ..]| Timeline::new(t));
    let (timeline, shown) = (arrival.as_ref().unwrap_or(timeline), transfer.unwrap_or(adrift));
    let names = ["Radial", "Along-track", "Cross-track", "Distance"].into_iter().zip(&shown.offsets).enumerate();
    let axes = timeline
        .chart("offsets", "Its offset on each axis", Axis::linear("Offset", unit))
        .caption(if transfer.is_some() { "With the burns, up to the meeting." } else { "With no burns." })
        .with(names.map(|(index, (name, series))| {
            timeline.line(name, Ink::Series(index), series, scale).sized(2.0).dashed(index)
        }));
    vec![plane, axes]
}

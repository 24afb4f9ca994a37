//! Puts the orbit study's charts in order, and draws the charts that apply to any orbit.

use super::{
    geo,
    names::{force_in_prose, quantity_name, quantity_unit},
    relative,
    timeline::Timeline,
};
use crate::{
    astro::{earth::RADIUS, forces::Force},
    chart::{Axis, Chart, Ink, Layer, Mark, Symbol, Xy},
    format::number::{duration, exact, percent},
    study::orbit::{
        Orbit,
        accelerations::PerForce,
        quantity::Quantity,
        records::Records,
        report::Report,
        survey::{self, MAX_ALTITUDE, MIN_ALTITUDE, MODERATE_ACTIVITY},
    },
    view::common::satellite::force_name,
};

const CENTRAL_FORCE: &str = "Two-body";

pub fn all(study: &Orbit, report: &Report) -> Vec<Chart> {
    let records = &report.records;
    let end = if report.reentry.is_some() { report.flown_s.max(1.0) } else { study.nominal.duration };
    let timeline = Timeline::new(end);

    let mut charts = Vec::new();
    if let Some(slot) = &study.scenario.slot
        && let Some(record) = &records.station_keeping
    {
        charts.push(geo::track_in_box(slot, record));
        charts.push(geo::box_offsets(slot, record, &timeline));
        charts.push(geo::burns(record, &timeline));
    }
    charts.extend(relative::companion(records, &timeline));

    charts.push(history(study.scenario.view.history, records, &timeline));
    charts.push(accelerations(records, &timeline));
    if let Some(comparison) = &records.without {
        charts.push(relative::position_difference(comparison, &timeline));
    }
    charts.push(perturbation_budget(study, &records.survey));

    if let Some(geostationary) = &report.geostationary {
        charts.push(geo::phase_plane(records));
        charts.push(geo::longitude_acceleration(&study.nominal.dynamics, geostationary));
    }
    charts.push(beta_angle(records, &timeline));
    charts.extend(eclipses(report, &timeline));
    charts
}

fn history(quantity: Quantity, records: &Records, timeline: &Timeline) -> Chart {
    let y = Axis::linear(quantity_name(quantity), quantity_unit(quantity));
    let chart = timeline.chart("history", "Orbit evolution", y);
    let osculating = &records.nominal.osculating[quantity];

    let mut layers = Vec::new();
    let caption = if quantity.is_element() {
        layers.push(timeline.line("Osculating", Ink::Muted, osculating).sized(0.6));
        layers.push(timeline.line("Orbit average", Ink::Series(0), &records.nominal.averaged[quantity]).sized(2.0));
        if let Some(comparison) = &records.without {
            let name = format!("Without {}, average", force_in_prose(comparison.omitted));
            let averaged = &comparison.history.averaged[quantity];
            layers.push(timeline.line(name, Ink::Series(1), averaged).sized(2.0).dashed(1));
        }
        "No burns are applied, and angles refer to the true equator of date. An osculating value is instantaneous; an average is over \
         one revolution."
    } else {
        let name = if records.without.is_some() { "All forces" } else { "" };
        layers.push(timeline.line(name, Ink::Series(0), osculating));
        if let Some(comparison) = &records.without {
            let name = format!("Without {}", force_in_prose(comparison.omitted));
            layers.push(timeline.line(name, Ink::Series(1), &comparison.history.osculating[quantity]));
        }
        "With no burns. A long trajectory is drawn with fewer points, but keeps its extremes."
    };
    chart.caption(caption).with(layers)
}

fn accelerations(records: &Records, timeline: &Timeline) -> Chart {
    /// The acceleration axis reaches down at least to this value, m/s².
    const MAX_WEAKEST: f64 = 1e-3;
    /// The axis need not show a force below this share of its peak, because a force may vanish in eclipse or far from
    /// perigee.
    const MIN_SHARE_OF_PEAK: f64 = 0.01;
    /// The axis starts at this share of the weakest force, to keep that curve off the frame.
    const MARGIN: f64 = 0.3;

    let magnitudes = &records.nominal.accelerations;
    let mut layers = vec![timeline.line(CENTRAL_FORCE, Ink::Text, &magnitudes.central)];
    let mut weakest = MAX_WEAKEST;
    for (index, force) in Force::ALL.into_iter().enumerate() {
        if let Some([min, max]) = magnitudes[force].range()
            && max > 0.0
        {
            layers.push(timeline.line(force_name(force), Ink::Series(index), &magnitudes[force]));
            weakest = weakest.min(min.max(MIN_SHARE_OF_PEAK * max));
        }
    }

    timeline
        .chart("forces", "Perturbing accelerations", Axis::log("Acceleration", "m/s²").starting_at(MARGIN * weakest))
        .caption(
            "Each force's magnitude along the orbit. The geopotential is all of the Earth's gravity but the two-body \
             term. Solar radiation pressure stops in eclipse.",
        )
        .with(layers)
}

fn perturbation_budget(study: &Orbit, rows: &[survey::Row]) -> Chart {
    let min_km = MIN_ALTITUDE / 1e3;
    let max_km = MAX_ALTITUDE / 1e3;
    let x = Axis::log("Altitude", "km").range(min_km, max_km);
    let y = Axis::log("Mean acceleration", "m/s²").range(1e-12, 20.0);

    let central = budget_curve(rows, |accelerations| accelerations.central);
    let mut layers = vec![Layer::new(CENTRAL_FORCE, Ink::Text, Mark::Lines(vec![central]))];
    for (index, force) in Force::ALL.into_iter().enumerate() {
        layers.push(Layer::curve(force_name(force), index, budget_curve(rows, |accelerations| accelerations[force])));
    }
    let altitude_km = 1e-3 * (study.nominal.initial_state.semi_major_axis() - RADIUS);
    layers.push(Layer::limit("This orbit", Mark::RuleX(altitude_km.clamp(min_km, max_km))));

    let flux = exact(study.scenario.forces.drag.unwrap_or(MODERATE_ACTIVITY).f107_mean);
    Chart::new("budget", "Perturbations against altitude", x, y)
        .caption(format!("For this spacecraft on circular orbits, with every force on and a solar flux of {flux}."))
        .with(layers)
}

/// Returns the curve of one acceleration (m/s²) against altitude (km), without the points where it is zero.
fn budget_curve(rows: &[survey::Row], pick: impl Fn(&PerForce<f64>) -> f64) -> Vec<Xy> {
    let points = rows.iter().map(|row| [1e-3 * row.altitude, pick(&row.accelerations)]);
    points.filter(|&[_, acceleration]| acceleration > 0.0).collect()
}

fn beta_angle(records: &Records, timeline: &Timeline) -> Chart {
    timeline
        .chart("beta", "Beta angle", Axis::linear("Beta angle", "°"))
        .caption("The Sun's angle from the orbit plane. Eclipses are longest near 0°.")
        .with([timeline.line("", Ink::Series(0), &records.nominal.osculating[Quantity::Beta])])
}

fn eclipses(report: &Report, timeline: &Timeline) -> Option<Chart> {
    let longest = duration(report.eclipses.longest_s?);
    let share = percent(report.eclipses.share_of_time);
    let eclipses = report.records.nominal.eclipses.samples();
    let points = eclipses.map(|eclipse| timeline.point(eclipse.t, eclipse.value / 60.0)).collect();

    let chart = timeline
        .chart("eclipses", "Eclipses", Axis::linear("Duration", "min").starting_at(0.0))
        .caption(format!("The longest lasts {longest}, with its penumbra. In all, {share} of the time is in shadow."))
        .with([Layer::new("", Ink::Series(0), Mark::Points(points, Symbol::Dot)).sized(2.0)]);
    Some(chart)
}

//! The downlink's charts: the data against the data rate, the margin against elevation, and the memory.

use super::link_name;
use crate::{
    chart::{Axis, Chart, Ink, Layer, Mark, Symbol},
    format::number::{byte_unit, bytes, data_rate, rate_unit},
    numeric::{linspace, logspace},
    study::downlink::{
        Downlink,
        report::{LinkReport, Report},
    },
    view::common::dates::DateAxis,
};

/// The number of points on a curve.
const POINTS: usize = 86;
/// The chart of margins has at most this many curves.
const MAX_CURVES: usize = 8;

pub fn all(study: &Downlink, report: &Report) -> Vec<Chart> {
    let of_link = |(index, link)| data_against_rate(study, report, index, link);
    let mut charts: Vec<Chart> = report.links().enumerate().filter_map(of_link).collect();
    charts.insert(charts.len().min(1), margin_against_elevation(study, report));
    charts.extend((report.source_bytes_day > 0.0).then(|| memory(study, report)));
    charts
}

fn data_against_rate(study: &Downlink, report: &Report, index: usize, link: &LinkReport) -> Option<Chart> {
    let own_bps = study.channels[index].link.data_rate_bps;
    let (best_bps, most) = link.best_data_rate_bps.zip(link.best_bytes_day)?;
    let ever_bps = link.signal.highest_rate_bps();
    let [lowest_bps, highest_bps] = [(best_bps / 20.0).min(own_bps / 1.5), 1.5 * ever_bps.max(own_bps)];

    let [x_unit, y_unit] = [rate_unit(best_bps), byte_unit(most)];
    let point =
        |rate_bps: f64| [rate_bps / x_unit.size, link.signal.bytes_at(rate_bps) / study.scenario.days / y_unit.size];
    let mut rates_bps: Vec<f64> = logspace(lowest_bps, highest_bps, POINTS).chain([own_bps, best_bps]).collect();
    rates_bps.sort_by(f64::total_cmp);

    let is_only = report.other_links.is_empty();
    let id = if index == 0 { "rates".into() } else { format!("rates-{}", index + 1) };
    let title = if is_only {
        "Data a day against data rate".into()
    } else {
        format!("{}: data a day against data rate", link_name(study, index))
    };
    let x = Axis::log("Data rate", x_unit.symbol).range(lowest_bps / x_unit.size, highest_bps / x_unit.size);
    let made = Layer::limit("Data produced per day", Mark::RuleY(report.source_bytes_day / y_unit.size));

    let chart = Chart::new(&id, title, x, Axis::linear("Data a day", y_unit.symbol).starting_at(0.0))
        .caption(format!(
            "A faster link needs a stronger signal, so it works for less of each pass. The maximum, {} a day, is reached at {}, if the band is wide enough for that rate.",
            bytes(most),
            data_rate(best_bps)
        ))
        .with([Layer::curve("Can be sent", index, rates_bps.into_iter().map(point)).dashed(0)])
        .with((is_only && report.source_bytes_day > 0.0 && report.source_bytes_day < most).then_some(made))
        .with([
            Layer::new("The best rate", Ink::Text, Mark::Points(vec![point(best_bps)], Symbol::Ring)).sized(6.0),
            Layer::new("Yours", Ink::Highlight, Mark::Points(vec![point(own_bps)], Symbol::Star)).sized(7.0),
        ]);
    Some(chart)
}

fn margin_against_elevation(study: &Downlink, report: &Report) -> Chart {
    let mut curves = Vec::new();
    let mut is_cut_short = false;
    let mut worst_points = Vec::new();
    for (link_index, (channel, link)) in study.channels.iter().zip(report.links()).enumerate() {
        for (index, station) in link.stations.iter().enumerate() {
            let Some((terminal, worst)) = channel.terminals[index].zip(station.worst) else { continue };
            let margin_at = |deg: f64| {
                let elevation = deg.to_radians();
                [deg, channel.budget(&terminal, elevation, study.mean_range(index, elevation)).margin_db]
            };
            let name = match study.channels.len() {
                1 => station.name.clone(),
                _ => format!("{}, {}", station.name, link_name(study, link_index)),
            };
            is_cut_short |= curves.len() == MAX_CURVES;
            if curves.len() < MAX_CURVES {
                let elevations_deg = linspace(study.stations[index].ground_point.mask_deg(), 90.0, POINTS);
                curves.push(Layer::curve(name, curves.len(), elevations_deg.map(margin_at)));
                worst_points.push([worst.elevation_deg, worst.margin_db]);
            }
        }
    }

    let lowest_deg = study.stations.iter().map(|station| station.ground_point.mask_deg()).fold(0.0, f64::min);
    let required_db = study.scenario.required_margin_db;
    let required = Mark::Lines(vec![vec![[lowest_deg, required_db], [90.0, required_db]]]);
    let more = if is_cut_short { " Only the first eight are drawn." } else { "" };
    Chart::new("margin", "Margin against elevation", Axis::linear("Elevation", "°").range(lowest_deg, 90.0), Axis::linear("Margin", "dB"))
        .caption(format!("Each curve starts at its station's mask, and is for the orbit's mean height. Data flows above the dashed line.{more}"))
        .with(curves)
        .with([
            Layer::new("Required", Ink::Text, required).dashed(1).sized(1.0),
            Layer::new("The worst moment", Ink::Text, Mark::Points(worst_points, Symbol::Dot)),
        ])
}

fn memory(study: &Downlink, report: &Report) -> Chart {
    let dates = DateAxis::new("Time from the start", study.flight.epoch, [0.0, study.flight.duration]);
    let unit = byte_unit(report.max_backlog_bytes);
    let point = |&[t, waiting]: &[f64; 2]| [dates.x(t), waiting / unit.size];
    let greatest = report.backlog.corners.iter().max_by(|a, b| a[1].total_cmp(&b[1])).map(point);

    let images = match report.needed_memory_bytes - report.max_backlog_bytes {
        0.0 => String::new(),
        more => format!(" Images come in bursts, so the memory also needs room for one orbit's {}.", bytes(more)),
    };
    Chart::new(
        "memory",
        "The memory fills and drains",
        dates.axis.clone(),
        Axis::linear("Data on board", unit.symbol).starting_at(0.0),
    )
    .wide()
    .caption(format!(
        "Data is produced at a steady rate, and the largest backlog is {}.{images}",
        bytes(report.max_backlog_bytes)
    ))
    .with([
        Layer::curve("Stored data", 0, report.backlog.corners.iter().map(point)),
        Layer::new("The largest backlog", Ink::Highlight, Mark::Points(Vec::from_iter(greatest), Symbol::Ring))
            .sized(6.0),
    ])
    .with(study.scenario.memory_bytes.map(|size| Layer::limit("The memory's size", Mark::RuleY(size / unit.size))))
}

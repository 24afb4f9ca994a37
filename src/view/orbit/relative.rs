//! The charts of one trajectory relative to another.

use super::{
    names::{LOCAL_AXES, force_in_prose},
    timeline::{Timeline, against_paired},
};
use crate::{
    chart::{Axis, Chart, Ink, Layer, Mark, Symbol},
    study::orbit::{
        records::{Comparison, Records},
        relative::Record,
    },
};

/// A separation that never exceeds this, m, is charted in metres.
const MAX_IN_METRES: f64 = 2000.0;

#[derive(Clone, Copy)]
struct LengthUnit {
    per_metre: f64,
    symbol: &'static str,
}

impl LengthUnit {
    fn suiting(record: &Record) -> Self {
        if record.distance.max().is_some_and(|distance| distance > MAX_IN_METRES) {
            Self { per_metre: 1e-3, symbol: "km" }
        } else {
            Self { per_metre: 1.0, symbol: "m" }
        }
    }
}

/// Returns the chart of the position error that results from leaving out a force.
pub fn position_difference(comparison: &Comparison, timeline: &Timeline) -> Chart {
    let unit = LengthUnit::suiting(&comparison.difference);
    let y = Axis::linear("Distance", unit.symbol).starting_at(0.0);

    timeline
        .chart("distance", "Position difference between the two trajectories", y)
        .caption(format!("The error of leaving out {}.", force_in_prose(comparison.omitted)))
        .with([timeline.scaled_line("", Ink::Series(1), &comparison.difference.distance, unit.per_metre)])
}

/// Returns two charts of the second satellite: its relative motion in the orbit plane, and its offsets against time.
/// The list is empty if there is no second satellite.
pub fn companion(records: &Records, timeline: &Timeline) -> Vec<Chart> {
    let Some(free_drift) = &records.free_drift else { return Vec::new() };
    let transfer = records.transfer.as_ref().filter(|record| record.transfer.is_some());
    let unit = LengthUnit::suiting(free_drift);

    let offsets = match transfer {
        None => offsets(free_drift, timeline, unit).caption("With no burns."),
        Some(transfer) => {
            let until_arrival = transfer.distance.samples().last().map(|last| Timeline::new(last.t));
            offsets(transfer, until_arrival.as_ref().unwrap_or(timeline), unit)
                .caption("With the burns, up to the rendezvous.")
        }
    };
    vec![in_plane(free_drift, transfer, unit), offsets]
}

fn in_plane(free_drift: &Record, transfer: Option<&Record>, unit: LengthUnit) -> Chart {
    let x = Axis::linear("Along-track", unit.symbol);
    let y = Axis::linear("Radial", unit.symbol);
    let start = against_paired(&free_drift.radial, unit.per_metre).take(1).collect();
    let path =
        |name: &str, index, record: &Record| Layer::curve(name, index, against_paired(&record.radial, unit.per_metre));

    Chart::new("relative", "Relative motion of the second satellite", x, y)
        .caption("A lower orbit is faster, and pulls ahead. The axes are curvilinear: they follow the orbit.")
        .with([path("Free drift", 0, free_drift)])
        .with(transfer.map(|record| path("With the burns", 1, record).dashed(0)))
        .with([
            Layer::new("Start", Ink::Series(0), Mark::Points(start, Symbol::Ring)).guide(),
            Layer::new("First satellite", Ink::Text, Mark::Points(vec![[0.0, 0.0]], Symbol::Dot)),
        ])
}

fn offsets(record: &Record, timeline: &Timeline, unit: LengthUnit) -> Chart {
    let [radial, along_track, cross_track] = LOCAL_AXES;
    let line = |name: &str, index: usize, series| {
        timeline.scaled_line(name, Ink::Series(index), series, unit.per_metre).sized(2.0).dashed(index)
    };

    timeline.chart("offsets", "Relative position on each axis", Axis::linear("Offset", unit.symbol)).with([
        line(radial, 0, &record.radial),
        line(along_track, 1, &record.along_track),
        line(cross_track, 2, &record.cross_track),
        line("Distance", 3, &record.distance),
    ])
}

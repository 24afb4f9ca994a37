//! The charts that size the wheels: the slews' time budget, and the feasibility map.

use super::summary::limit_name;
use crate::{
    chart::{Axis, Cell, Chart, ColourBar, Ink, Layer, Mark, Symbol, Xy, theme::Ramp},
    format::number::quantity,
    numeric::linspace,
    study::agile::{
        limits::{MAP_LENGTHS, RequiredTorque},
        report::Report,
        scenario::Scenario,
        sizing::{Sizing, SlewBudget},
    },
};

/// Half the height of a bar, in rows.
const BAR_HALF_HEIGHT: f64 = 0.3;
/// The number of wheel torques, and so of rows of cells, in the feasibility map.
const MAP_TORQUES: usize = 20;
/// The top of the map's diverging scale, %, which puts its neutral colour at 100 %.
const MAX_USAGE_PERCENT: f64 = 200.0;

/// One phase of the time from the start of a strip to the start of the next, such as imaging, braking or settling.
struct Phase<'a> {
    name: &'static str,
    series: usize,
    seconds: &'a dyn Fn(&SlewBudget) -> f64,
}

/// Returns the chart of the slew time budget, with a stacked bar for each slew. Returns `None` if there is no slew.
pub fn time_budget(sizing: &Sizing) -> Option<Chart> {
    let available = sizing.transfers.first()?.available_s;
    let needed = sizing.transfers.iter().map(|slew| slew.needed_s).fold(0.0, f64::max);

    let caption = format!(
        "At full torque a slew needs {}, and {} is available. This estimate leaves out the orbital motion.",
        quantity(needed, "s"),
        quantity(available.max(0.0), "s")
    );
    let x = Axis::linear("Time from the strip's start", "s").starting_at(0.0);
    let y = Axis::rows((1..=sizing.transfers.len()).map(|strip| format!("Strip {strip} to {}", strip + 1)).collect());
    let next_strip = Layer::limit("Next strip", Mark::RuleX((sizing.imaging_s + available).max(0.0)));

    let chart = Chart::new("sizing", "Slew time budget (quick sizing)", x, y).wide().caption(caption);
    Some(chart.with(stacked_phases(sizing)).with([next_strip]))
}

/// Returns a layer of bars for each phase that takes any time.
fn stacked_phases(sizing: &Sizing) -> Vec<Layer> {
    let phases = [
        Phase { name: "Imaging", series: 2, seconds: &|_| sizing.imaging_s },
        Phase { name: "Braking", series: 1, seconds: &|slew| slew.braking_s },
        Phase { name: "Turn", series: 0, seconds: &|slew| slew.slew_s },
        Phase { name: "Run-up", series: 3, seconds: &|slew| slew.run_up_s },
        Phase { name: "Settling", series: 4, seconds: &|slew| slew.settling_s },
    ];

    let mut layers = Vec::new();
    let mut elapsed = vec![0.0; sizing.transfers.len()];
    for phase in phases {
        let mut bars = Vec::new();
        for (row, slew) in sizing.transfers.iter().enumerate() {
            let seconds = (phase.seconds)(slew);
            let start = elapsed[row];
            if seconds > 0.0 {
                bars.push([[start, row as f64 - BAR_HALF_HEIGHT], [start + seconds, row as f64 + BAR_HALF_HEIGHT]]);
            }
            elapsed[row] += seconds;
        }

        if !bars.is_empty() {
            layers.push(Layer::new(phase.name, Ink::Series(phase.series), Mark::Bars(bars)));
        }
    }
    layers
}

/// Returns the feasibility map: the share of the wheels' torque that is needed, against strip length and wheel torque.
/// Returns `None` if the report has no `limits`.
pub fn feasibility(scenario: &Scenario, report: &Report) -> Option<Chart> {
    let columns = &report.limits.as_ref()?.torque_by_length;
    let top = 2.0 * scenario.max_torque_nm.max(report.peak_wheel_torque_nm.unwrap_or(0.0));
    let half_width = 0.5 * columns[0].length_km;
    let half_height = top / (2 * MAP_TORQUES) as f64;

    let mut cells = Vec::new();
    let mut boundary = Vec::new();
    for required in columns {
        for torque in linspace(half_height, top - half_height, MAP_TORQUES) {
            cells.push(map_cell(required, torque, [half_width, half_height]));
        }
        if let Some(torque) = sufficient_torque(required) {
            boundary.push([required.length_km, torque]);
        }
    }

    let yours = [scenario.mode.length_km(), scenario.max_torque_nm];
    let layers = [
        Layer::new("", Ink::Text, Mark::Cells(cells)),
        Layer::new("Required torque", Ink::Highlight, Mark::Lines(vec![boundary])).guide(),
        Layer::new("Yours", Ink::Text, Mark::Points(vec![yours], Symbol::Ring)).sized(5.0).guide(),
    ];

    let x = Axis::linear("Strip length", "km").range(half_width, (2 * MAP_LENGTHS + 1) as f64 * half_width);
    let y = Axis::linear("Wheel torque", "N·m").range(0.0, top);
    let usage = Axis::linear("Torque needed, of that available", "%").range(0.0, MAX_USAGE_PERCENT);

    let chart = Chart::new("feasibility", "Feasibility map", x, y)
        .caption("Blue is feasible, and red is not. Grey is ruled out by something other than torque.")
        .with(layers);
    Some(Chart { colour: Some(ColourBar { axis: usage, ramp: Ramp::Diverging }), ..chart })
}

/// Returns the torque that makes a strip length feasible, N·m, or `None` if another limit rules that length out.
fn sufficient_torque(required: &RequiredTorque) -> Option<f64> {
    if required.blocked_by.is_some() { None } else { required.torque_nm }
}

fn map_cell(required: &RequiredTorque, torque: f64, [half_width, half_height]: Xy) -> Cell {
    let length = required.length_km;
    Cell {
        at: [length, torque],
        corners: Some([[length - half_width, torque - half_height], [length + half_width, torque + half_height]]),
        value: sufficient_torque(required).map(|needed| 100.0 * needed / torque),
        note: required.blocked_by.map(|limit| format!("Ruled out by {}", limit_name(limit))).unwrap_or_default(),
    }
}

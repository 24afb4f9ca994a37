//! The charts of the manoeuvre.

use super::summary::limit_name;
use crate::{
    astro::Vec3,
    chart::{Axis, Cell, Chart, ColourBar, Ink, Layer, Mark, Symbol, Xy, theme::Ramp},
    format::number::quantity,
    numeric::spaced,
    study::agile::{
        attitude::Pointing,
        pattern::Ground,
        report::Report,
        scenario::{Motion, Scenario},
    },
};

pub fn time_axis(report: &Report) -> Axis {
    Axis::linear("Time from the first strip's start", "s").range(0.0, report.duration_s.unwrap_or(1.0))
}

pub fn all(scenario: &Scenario, report: &Report) -> Vec<Chart> {
    let mut charts = Vec::from_iter(ground(scenario, report));
    if report.peak_torque_nm.is_some() {
        let torque =
            vector(report, "torque", "The torque", Axis::linear("Torque", "N·m"), Some(scenario.max_torque_nm), |at| {
                at.torque
            });
        let momentum = vector(
            report,
            "momentum",
            "The momentum",
            Axis::linear("Momentum", "N·m·s"),
            scenario.max_momentum_nms,
            |at| at.momentum,
        );
        charts.extend([
            torque.caption("From Euler's equation, about the body's axes. Shaded times are imaging."),
            momentum.caption("What the wheels must hold."),
            motion(scenario, report),
        ]);
    }
    charts.extend(sizing(report));
    charts.extend(feasibility(scenario, report));
    charts
}

fn km(place: Ground) -> Xy {
    [1e-3 * place.x, -1e-3 * place.y]
}

fn ground(scenario: &Scenario, report: &Report) -> Option<Chart> {
    let (manoeuvre, [from, to]) = (&report.manoeuvre, report.manoeuvre.pattern.span()?);
    let now = manoeuvre.at(from + scenario.view.moment * (to - from))?;
    let below = |at: &Pointing| km(manoeuvre.world.ground_under(at.satellite.0, at.t));
    let path =
        |place: &dyn Fn(&Pointing) -> Xy| Mark::Lines(vec![manoeuvre.samples.iter().flatten().map(place).collect()]);
    let strips = manoeuvre.strips().map(|strip| vec![km(strip[0].ground.0), km(strip[strip.len() - 1].ground.0)]);
    let caption = format!(
        "At {} it looks {} from straight down. The two axes differ in scale.",
        quantity(now.t - from, "s"),
        quantity(now.off_nadir().to_degrees(), "°")
    );
    let chart =
        Chart::new("ground", "The path on the ground", Axis::linear("Ahead", "km"), Axis::linear("To the left", "km"))
            .caption(caption);
    Some(
        chart.with([
            Layer::new("Ground track", Ink::Faint, path(&below)).dashed(1).sized(1.2),
            Layer::new("Aim point", Ink::Series(0), path(&|at| km(at.ground.0))).sized(1.2),
            Layer::new("Strips", Ink::Series(2), Mark::Lines(strips.collect())).sized(5.0).guide(),
            Layer::new("Line of sight", Ink::Highlight, Mark::Lines(vec![vec![below(&now), km(now.ground.0)]]))
                .sized(1.5)
                .guide(),
            Layer::new("Satellite", Ink::Text, Mark::Points(vec![below(&now)], Symbol::Dot)).guide(),
        ]),
    )
}

fn curve(report: &Report, name: &str, index: usize, value: impl Fn(&Pointing) -> f64) -> Layer {
    let start = report.manoeuvre.pattern.span().map_or(0.0, |span| span[0]);
    Layer::curve(name, index, report.manoeuvre.samples.iter().flatten().map(|at| [at.t - start, value(at)]))
}

/// A chart in time, with the strips shaded.
fn timeline(report: &Report, id: &str, title: &str, y: Axis) -> Chart {
    let (pattern, tall) = (&report.manoeuvre.pattern, 1e7);
    let start = pattern.span().map_or(0.0, |span| span[0]);
    let bands = pattern
        .pieces
        .iter()
        .filter(|piece| piece.imaged)
        .map(|piece| [[piece.from - start, -tall], [piece.to - start, tall]]);
    Chart::new(id, title, time_axis(report), y).with([Layer::new("", Ink::Grid, Mark::Bars(bands.collect())).guide()])
}

fn vector(report: &Report, id: &str, title: &str, y: Axis, limit: Option<f64>, value: fn(&Pointing) -> Vec3) -> Chart {
    let axes = ["TDI axis", "Detector axis", "Boresight"]
        .into_iter()
        .enumerate()
        .map(|(axis, name)| curve(report, name, axis, |at| value(at)[axis]).sized(1.5));
    let norm = Layer { ink: Ink::Text, ..curve(report, "Total", 0, |at| value(at).norm()) };
    timeline(report, id, title, y)
        .with([norm])
        .with(axes)
        .with(limit.map(|limit| Layer { ink: Ink::Highlight, ..Layer::limit("Limit", Mark::RuleY(limit)) }))
}

fn motion(scenario: &Scenario, report: &Report) -> Chart {
    const TITLE: &str = "The motion";
    match scenario.view.motion {
        Motion::Rate => {
            vector(report, "motion", TITLE, Axis::linear("Body rate", "°/s"), None, |at| at.rate.map(f64::to_degrees))
                .caption("Against the stars, in the body's axes.")
        }
        Motion::GroundSpeed => timeline(report, "motion", TITLE, Axis::linear("Aim point's speed", "km/s"))
            .caption("Over the ground.")
            .with([
                Layer { ink: Ink::Text, ..curve(report, "Total", 0, |at| 1e-3 * at.ground.1.norm()) },
                curve(report, "Ahead", 1, |at| 1e-3 * at.ground.1.x),
                curve(report, "To the right", 2, |at| 1e-3 * at.ground.1.y),
            ]),
        Motion::Attitude => timeline(report, "motion", TITLE, Axis::linear("Angle", "°"))
            .caption(
                "From the orbit's frame: roll to the right, then pitch ahead, then \
                 yaw. A scan across the track is flown yawed by 90°.",
            )
            .with(
                ["Roll", "Pitch", "Yaw"]
                    .into_iter()
                    .enumerate()
                    .map(|(axis, name)| curve(report, name, axis, |at| at.angles()[axis].to_degrees()).sized(1.5)),
            )
            .with([Layer { ink: Ink::Text, ..curve(report, "Off nadir", 0, |at| at.off_nadir().to_degrees()) }])
            .with(
                scenario
                    .max_off_nadir_deg
                    .map(|limit| Layer { ink: Ink::Highlight, ..Layer::limit("Limit", Mark::RuleY(limit)) }),
            ),
    }
}

fn sizing(report: &Report) -> Option<Chart> {
    let (sizing, first) = (&report.sizing, report.sizing.transfers.first()?);
    let mut bars: [Vec<[Xy; 2]>; 5] = Default::default();
    for (row, transfer) in sizing.transfers.iter().enumerate() {
        let mut start = 0.0;
        for (bars, length) in bars.iter_mut().zip([
            sizing.imaging_s,
            transfer.braking_s,
            transfer.slew_s,
            transfer.run_up_s,
            transfer.settling_s,
        ]) {
            bars.extend((length > 0.0).then_some([[start, row as f64 - 0.3], [start + length, row as f64 + 0.3]]));
            start += length;
        }
    }
    let needed = sizing.transfers.iter().map(|transfer| transfer.needed_s).fold(0.0, f64::max);
    let layers = ["Imaging", "Braking", "Slew", "Run-up", "Settling"]
        .into_iter()
        .zip([2, 1, 0, 3, 4])
        .zip(bars)
        .filter(|(_, bars)| !bars.is_empty());
    let rows =
        Axis::rows((1..=sizing.transfers.len()).map(|strip| format!("Strip {strip} to {}", strip + 1)).collect());
    let chart = Chart::new(
        "sizing",
        "The paper's quick sizing",
        Axis::linear("Time from the strip's start", "s").starting_at(0.0),
        rows,
    )
    .caption(format!(
        "At full torque a transfer needs {}, and {} is available. This \
         estimate leaves out momentum and the orbit's motion.",
        quantity(needed, "s"),
        quantity(first.available_s.max(0.0), "s")
    ))
    .with(layers.map(|((name, ink), bars)| Layer::new(name, Ink::Series(ink), Mark::Bars(bars))));
    Some(chart.wide().with([Layer::limit("Next strip", Mark::RuleX((sizing.imaging_s + first.available_s).max(0.0)))]))
}

fn feasibility(scenario: &Scenario, report: &Report) -> Option<Chart> {
    let needs = &report.limits.as_ref()?.torque_by_length;
    let (dx, top) = (0.5 * needs[0].length_km, 2.0 * scenario.max_torque_nm.max(report.peak_torque_nm.unwrap_or(0.0)));
    let dy = top / 40.0;
    let cells = needs.iter().flat_map(|need| {
        spaced(dy, top - dy, 20).map(move |torque| Cell {
            at: [need.length_km, torque],
            corners: Some([[need.length_km - dx, torque - dy], [need.length_km + dx, torque + dy]]),
            value: need
                .torque_nm
                .filter(|_| need.blocked_by.is_none())
                .map(|needed| (100.0 * needed / torque).min(200.0)),
            note: need.blocked_by.map(|limit| format!("Ruled out by {}", limit_name(limit))).unwrap_or_default(),
        })
    });
    let (x, y) =
        (Axis::linear("Strip length", "km").range(dx, 49.0 * dx), Axis::linear("Wheel torque", "N·m").range(0.0, top));
    let bar = ColourBar {
        axis: Axis::linear("Share of the torque that is needed", "%").range(0.0, 200.0),
        ramp: Ramp::Diverging,
    };
    let edge = needs
        .iter()
        .filter(|need| need.blocked_by.is_none())
        .filter_map(|need| Some([need.length_km, need.torque_nm?]));
    let yours = [*scenario.mode.clone().length_km(), scenario.max_torque_nm];
    let chart = Chart { colour: Some(bar), ..Chart::new("feasibility", "Which strips can which wheels fly?", x, y) };
    Some(chart.caption("Blue is feasible, and red is not. Grey is ruled out by something other than torque.").with([
        Layer::new("", Ink::Text, Mark::Cells(cells.collect())),
        Layer::new("Just enough", Ink::Highlight, Mark::Lines(vec![edge.collect()])).guide(),
        Layer::new("Yours", Ink::Text, Mark::Points(vec![yours], Symbol::Ring)).sized(5.0).guide(),
    ]))
}

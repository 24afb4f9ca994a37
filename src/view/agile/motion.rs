//! The charts of the manoeuvre: the path on the ground, and histories in time.

use crate::{
    astro::Vec3,
    chart::{Axis, Chart, Ink, Layer, Mark, Symbol, Xy},
    format::number::quantity,
    study::agile::{
        attitude::Pointing,
        geometry::Ground,
        report::Report,
        scenario::{Motion, Scenario},
    },
};

/// The half height of a shaded band, in any chart's unit: enough to fill the plot.
const BAND_HALF_HEIGHT: f64 = 1e7;

pub fn all(scenario: &Scenario, report: &Report) -> Vec<Chart> {
    let mut charts = Vec::new();
    charts.extend(ground_path(scenario, report));

    if report.manoeuvre.peaks.is_ok() {
        charts.push(torque(scenario, report));
        charts.push(momentum(scenario, report));
        charts.push(attitude_profile(scenario, report));
    }
    charts
}

/// The axis of every history, on which 0 is the [`start_time`].
pub fn time_axis(report: &Report) -> Axis {
    Axis::linear("Time from the first strip's start", "s").range(0.0, report.duration_s.unwrap_or(1.0))
}

/// When the first strip starts, on the scale of [`Pointing::t`], s.
pub fn start_time(report: &Report) -> f64 {
    report.manoeuvre.pattern.interval().map_or(0.0, |[start, _]| start)
}

/// The pointing at the time that the view's slider picks.
pub fn shown_pointing(scenario: &Scenario, report: &Report) -> Option<Pointing> {
    let [start, end] = report.manoeuvre.pattern.interval()?;
    report.manoeuvre.at(start + scenario.view.moment * (end - start))
}

/// A point on the ground as seen from above: ahead and to the left, km.
pub fn plan_view_km(point: Ground) -> Xy {
    [1e-3 * point.x, -1e-3 * point.y]
}

fn ground_path(scenario: &Scenario, report: &Report) -> Option<Chart> {
    let manoeuvre = &report.manoeuvre;
    let geometry = &manoeuvre.spacecraft.geometry;
    let now = shown_pointing(scenario, report)?;

    let nadir = |pointing: &Pointing| plan_view_km(geometry.ground_under(pointing.satellite.value, pointing.t));
    let aim_point = |pointing: &Pointing| plan_view_km(pointing.aim_point.value);
    let strip_ends = |strip: &[Pointing]| vec![aim_point(&strip[0]), aim_point(&strip[strip.len() - 1])];

    let ground_track = Mark::Lines(vec![manoeuvre.all_samples().map(nadir).collect()]);
    let path = Mark::Lines(vec![manoeuvre.all_samples().map(aim_point).collect()]);
    let strips = Mark::Lines(manoeuvre.strips().map(strip_ends).collect());
    let line_of_sight = Mark::Lines(vec![vec![nadir(&now), aim_point(&now)]]);
    let layers = [
        Layer::new("Ground track", Ink::Faint, ground_track).dashed(1).sized(1.2),
        Layer::new("Aim point", Ink::Series(0), path).sized(1.2),
        Layer::new("Strips", Ink::Series(2), strips).sized(5.0).guide(),
        Layer::new("Line of sight", Ink::Highlight, line_of_sight).sized(1.5).guide(),
        Layer::new("Satellite", Ink::Text, Mark::Points(vec![nadir(&now)], Symbol::Dot)).guide(),
    ];

    let caption = format!(
        "At {} the boresight is {} off nadir. The two axes differ in scale.",
        quantity(now.t - start_time(report), "s"),
        quantity(now.off_nadir().to_degrees(), "°")
    );
    let x = Axis::linear("Ahead", "km");
    let y = Axis::linear("To the left", "km");
    Some(Chart::new("ground", "The path on the ground", x, y).caption(caption).with(layers))
}

fn torque(scenario: &Scenario, report: &Report) -> Chart {
    timeline(report, "torque", "Torque", Axis::linear("Torque", "N·m"))
        .caption("From Euler's equation, in the body frame. Shaded times are imaging.")
        .with(body_vector(report, |pointing| pointing.torque))
        .with([limit(scenario.max_torque_nm)])
}

fn momentum(scenario: &Scenario, report: &Report) -> Chart {
    timeline(report, "momentum", "Angular momentum", Axis::linear("Momentum", "N·m·s"))
        .caption("What the wheels must store.")
        .with(body_vector(report, |pointing| pointing.momentum))
        .with(scenario.max_momentum_nms.map(limit))
}

fn attitude_profile(scenario: &Scenario, report: &Report) -> Chart {
    let chart = |y: Axis| timeline(report, "motion", "Attitude profile", y);

    match scenario.view.motion {
        Motion::Rate => chart(Axis::linear("Body rate", "°/s"))
            .caption("Relative to inertial space, in the body frame.")
            .with(body_vector(report, |pointing| pointing.body_rate.map(f64::to_degrees))),

        Motion::GroundSpeed => chart(Axis::linear("Aim point's speed", "km/s")).caption("Over the ground.").with([
            magnitude(report, "Total", |pointing| 1e-3 * pointing.aim_point.rate.norm()),
            history(report, "Ahead", 1, |pointing| 1e-3 * pointing.aim_point.rate.x),
            history(report, "To the right", 2, |pointing| 1e-3 * pointing.aim_point.rate.y),
        ]),

        Motion::Attitude => chart(Axis::linear("Angle", "°"))
            .caption(
                "From the orbit frame: roll to the right, then pitch ahead, then yaw. A cross-track scan is made at \
                 a yaw of 90°.",
            )
            .with([
                history(report, "Roll", 0, |pointing| pointing.euler_angles().roll.to_degrees()).sized(1.5),
                history(report, "Pitch", 1, |pointing| pointing.euler_angles().pitch.to_degrees()).sized(1.5),
                history(report, "Yaw", 2, |pointing| pointing.euler_angles().yaw.to_degrees()).sized(1.5),
                magnitude(report, "Off-nadir", |pointing| pointing.off_nadir().to_degrees()),
            ])
            .with(scenario.max_off_nadir_deg.map(limit)),
    }
}

/// A chart in time, with the strips shaded.
fn timeline(report: &Report, id: &str, title: &str, y: Axis) -> Chart {
    let start = start_time(report);
    let strips = report.manoeuvre.pattern.segments.iter().filter(|segment| segment.is_strip);
    let bands = strips.map(|strip| [[strip.start - start, -BAND_HALF_HEIGHT], [strip.end - start, BAND_HALF_HEIGHT]]);

    Chart::new(id, title, time_axis(report), y).with([Layer::new("", Ink::Grid, Mark::Bars(bands.collect())).guide()])
}

/// A value over the whole manoeuvre, in the colour and dashes of a series.
fn history(report: &Report, name: &str, series: usize, value: impl Fn(&Pointing) -> f64) -> Layer {
    let start = start_time(report);
    Layer::curve(name, series, report.manoeuvre.all_samples().map(|pointing| [pointing.t - start, value(pointing)]))
}

/// The same, solid and in the colour of text, to stand out from its components.
fn magnitude(report: &Report, name: &str, value: impl Fn(&Pointing) -> f64) -> Layer {
    Layer { ink: Ink::Text, ..history(report, name, 0, value) }
}

/// The norm and the components of a vector in the body frame.
fn body_vector(report: &Report, vector: fn(&Pointing) -> Vec3) -> [Layer; 4] {
    [
        magnitude(report, "Total", |pointing| vector(pointing).norm()),
        history(report, "TDI axis", 0, |pointing| vector(pointing).x).sized(1.5),
        history(report, "Detector axis", 1, |pointing| vector(pointing).y).sized(1.5),
        history(report, "Boresight", 2, |pointing| vector(pointing).z).sized(1.5),
    ]
}

fn limit(value: f64) -> Layer {
    Layer { ink: Ink::Highlight, ..Layer::limit("Limit", Mark::RuleY(value)) }
}

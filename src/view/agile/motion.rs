//! The charts of an attitude profile against time.

use crate::{
    astro::Vec3,
    chart::{Axis, Chart, Ink, Layer, Mark},
    model::wheels::Wheels,
    study::agile::{
        history::History,
        manoeuvre::Manoeuvre,
        pointing::Pointing,
        scenario::{Motion, Scenario},
    },
};

/// The half height of a shaded band, in any chart's unit: enough to fill the plot.
const BAND_HALF_HEIGHT: f64 = 1e7;

/// Returns the time axis of the charts of an attitude profile, s. Its zero is the [`start_time`].
pub fn time_axis(history: &History) -> Axis {
    let [start, end] = history.interval().unwrap_or([0.0, 1.0]);
    Axis::linear("Time from the first strip's start", "s").range(0.0, end - start)
}

/// Returns the time at which the first strip starts, on the scale of [`Pointing::t`], s.
pub fn start_time(history: &History) -> f64 {
    history.interval().map_or(0.0, |[start, _]| start)
}

pub fn torque(scenario: &Scenario, history: &History) -> Chart {
    timeline(history, "torque", "Torque", Axis::linear("Torque", "N·m"))
        .caption("From Euler's equation, in the body frame. Shading marks the times of imaging.")
        .with(body_vector(history, scenario.wheels, |pointing| pointing.demand.torque))
        .with([limit(scenario.max_torque_nm)])
}

pub fn momentum(scenario: &Scenario, history: &History) -> Chart {
    timeline(history, "momentum", "Angular momentum", Axis::linear("Momentum", "N·m·s"))
        .caption("What the wheels must store.")
        .with(body_vector(history, scenario.wheels, |pointing| pointing.demand.momentum))
        .with(scenario.max_momentum_nms.map(limit))
}

/// Returns the chart of the attitude, the body rate or the aim point's ground speed, as `view.motion` asks. The ground
/// speed needs a `manoeuvre`, which only a pattern mode has; without one, the chart shows the attitude.
pub fn attitude_profile(scenario: &Scenario, history: &History, manoeuvre: Option<&Manoeuvre>) -> Chart {
    let chart = |y: Axis| timeline(history, "motion", "Attitude profile", y);

    match (scenario.view.motion, manoeuvre) {
        (Motion::Rate, _) => chart(Axis::linear("Body rate", "°/s"))
            .caption("Relative to inertial space, in the body frame.")
            .with(body_vector(history, Wheels::Sphere, |pointing| pointing.body_rate.map(f64::to_degrees))),

        (Motion::GroundSpeed, Some(manoeuvre)) => {
            let km_s = |pointing: &Pointing| 1e-3 * manoeuvre.aim_velocity(pointing.t);
            chart(Axis::linear("Aim point's speed", "km/s")).caption("Over the ground.").with([
                magnitude(history, "Total", |pointing| km_s(pointing).norm()),
                curve(history, "Ahead", 1, |pointing| km_s(pointing).x),
                curve(history, "To the right", 2, |pointing| km_s(pointing).y),
            ])
        }

        _ => chart(Axis::linear("Angle", "°"))
            .caption(
                "From the orbit frame: roll to the right, then pitch ahead, then yaw. A cross-track scan is made at \
                 a yaw of 90°.",
            )
            .with([
                curve(history, "Roll", 0, |pointing| pointing.euler_angles().roll.to_degrees()).sized(1.5),
                curve(history, "Pitch", 1, |pointing| pointing.euler_angles().pitch.to_degrees()).sized(1.5),
                curve(history, "Yaw", 2, |pointing| pointing.euler_angles().yaw.to_degrees()).sized(1.5),
                magnitude(history, "Off-nadir", |pointing| pointing.off_nadir().to_degrees()),
            ])
            .with(scenario.max_off_nadir_deg.map(limit)),
    }
}

/// Returns a chart against time that has no curves yet, with the imaging intervals shaded.
fn timeline(history: &History, id: &str, title: &str, y: Axis) -> Chart {
    let start = start_time(history);
    let band = |strip: &[Pointing]| {
        [[strip[0].t - start, -BAND_HALF_HEIGHT], [strip[strip.len() - 1].t - start, BAND_HALF_HEIGHT]]
    };
    let bands = Layer::new("", Ink::Grid, Mark::Bars(history.strips().map(band).collect())).guide();
    Chart::new(id, title, time_axis(history), y).with([bands])
}

/// Returns the curve of a value over the whole attitude profile, in the colour and dashes of the given series.
fn curve(history: &History, name: &str, series: usize, value: impl Fn(&Pointing) -> f64) -> Layer {
    let start = start_time(history);
    Layer::curve(name, series, history.samples().map(|pointing| [pointing.t - start, value(pointing)]))
}

/// Returns the curve of a magnitude against time, solid and in the text colour, so that it stands out from its
/// components.
fn magnitude(history: &History, name: &str, value: impl Fn(&Pointing) -> f64) -> Layer {
    Layer { ink: Ink::Text, ..curve(history, name, 0, value) }
}

/// Returns the curves of a vector's load on the wheels and of its three components in the body frame.
fn body_vector(history: &History, wheels: Wheels, vector: fn(&Pointing) -> Vec3) -> [Layer; 4] {
    let name = if wheels == Wheels::Sphere { "Total" } else { "Busiest wheel" };
    [
        magnitude(history, name, |pointing| wheels.load(vector(pointing))),
        curve(history, "TDI axis", 0, |pointing| vector(pointing).x).sized(1.5),
        curve(history, "Detector axis", 1, |pointing| vector(pointing).y).sized(1.5),
        curve(history, "Boresight", 2, |pointing| vector(pointing).z).sized(1.5),
    ]
}

fn limit(value: f64) -> Layer {
    Layer { ink: Ink::Highlight, ..Layer::limit("Limit", Mark::RuleY(value)) }
}

//! The chart of the detector's footprint on the ground.

use crate::{
    chart::{Axis, Chart, Ink, Layer, Mark, Xy},
    format::number::{length, quantity},
    study::agile::{footprint::Footprint, pattern::Ground, report::Report, scenario::Scenario},
};

/// The plot's width over its height.
const ASPECT: f64 = 1.6;

/// Ahead and to the left, km, as on the chart of the path.
fn km(place: &Ground) -> Xy {
    [1e-3 * place.x, -1e-3 * place.y]
}

fn closed(corners: &[Ground]) -> Vec<Xy> {
    corners.iter().chain(corners.first()).map(km).collect()
}

pub fn chart(scenario: &Scenario, report: &Report) -> Option<Chart> {
    let camera = scenario.camera.filter(|_| report.image.is_some())?;
    let manoeuvre = &report.manoeuvre;
    let [from, to] = manoeuvre.pattern.span()?;
    let now = manoeuvre.at(from + scenario.view.moment * (to - from))?;
    let footprint = Footprint::new(&camera, &manoeuvre.world, &now)?;

    let half = 1e3 * scenario.altitude_km * camera.half_field();
    let at_nadir = [[half, half], [half, -half], [-half, -half], [-half, half]].map(Ground::from);
    // One scale for the whole manoeuvre, so that the shape is seen to change.
    let others = manoeuvre.strips().flatten().filter_map(|at| Footprint::new(&camera, &manoeuvre.world, at));
    let corners = others.flat_map(|other| other.field).chain(footprint.field.iter().copied());
    let reach = 1.1e-3 * corners.map(|corner| (corner.x.abs() / ASPECT).max(corner.y.abs())).fold(half, f64::max);

    let [roll, pitch, _] = now.angles().map(f64::to_degrees);
    let caption = format!(
        "At {}, with {} of roll and {} of pitch, the swath is {}. The stages cover {} at one end and {} at the other. \
         The square shows how the slant distorts the focal plane.",
        quantity(now.t - from, "s"),
        quantity(roll, "°"),
        quantity(pitch, "°"),
        length(footprint.swath),
        length(footprint.depths[0]),
        length(footprint.depths[1])
    );
    let x = Axis::linear("Ahead of the aim point", "km").range(-ASPECT * reach, ASPECT * reach);
    let y = Axis::linear("To the left", "km").range(-reach, reach);
    let chart = Chart { aspect: Some(ASPECT), ..Chart::new("footprint", "The detector's footprint", x, y) };
    Some(
        chart.caption(caption).with([
            Layer::new("A square field, straight down", Ink::Muted, Mark::Lines(vec![closed(&at_nadir)]))
                .dashed(1)
                .sized(1.2),
            Layer::curve("The same, now", 0, closed(&footprint.field)),
            Layer::curve("Detector", 2, footprint.ends.iter().map(km)).dashed(0).sized(4.0),
        ]),
    )
}

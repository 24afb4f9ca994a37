//! The chart of the detector's footprint on the ground.

use super::{
    ground::{plan_view_km, shown_pointing},
    motion::start_time,
};
use crate::{
    chart::{Axis, Chart, Ink, Layer, Mark, Xy},
    format::number::{length, quantity},
    study::agile::{footprint::Footprint, geometry::Ground, report::Report, scenario::Scenario},
};

/// The ratio of the plot's width to its height.
const ASPECT: f64 = 1.6;
/// The plot's half height, km, for each metre that the largest footprint reaches. It includes a margin of 10 %.
const KM_WITH_MARGIN: f64 = 1.1e-3;

pub fn chart(scenario: &Scenario, report: &Report) -> Option<Chart> {
    report.image.as_ref()?;
    let camera = scenario.camera?;
    let geometry = &report.manoeuvre.spacecraft.geometry;
    let pointing = shown_pointing(scenario, report)?;
    let footprint = Footprint::new(&camera, geometry, &pointing)?;

    let half = scenario.altitude() * camera.half_field();
    let at_nadir = [[half, half], [half, -half], [-half, -half], [-half, half]].map(Ground::from);

    // The chart keeps one scale for the whole manoeuvre, so that the user sees the footprint change shape.
    let others =
        report.manoeuvre.history.strips().flatten().filter_map(|other| Footprint::new(&camera, geometry, other));
    let corners = others.flat_map(|other| other.field).chain(footprint.field.iter().copied());
    let reach = corners.map(|corner| (corner.y.abs() / ASPECT).max(corner.x.abs())).fold(half, f64::max);
    let half_height = KM_WITH_MARGIN * reach;

    let attitude = pointing.euler_angles();
    let caption = format!(
        "At {}, with {} of roll and {} of pitch, the swath is {}. The TDI stages cover {} of ground at one end of the detector and {} at the other. \
         The square shows how the oblique view distorts the focal plane.",
        quantity(pointing.t - start_time(&report.manoeuvre.history), "s"),
        quantity(attitude.roll.to_degrees(), "°"),
        quantity(attitude.pitch.to_degrees(), "°"),
        length(footprint.swath),
        length(footprint.left.depth),
        length(footprint.right.depth)
    );

    let x = Axis::linear("To the right of the aim point", "km").range(-ASPECT * half_height, ASPECT * half_height);
    let y = Axis::linear("Ahead", "km").range(-half_height, half_height);
    let detector = [footprint.left.centre, footprint.right.centre].map(plan_view_km);
    let layers = [
        Layer::new("A square field at nadir", Ink::Muted, Mark::Lines(vec![outline(&at_nadir)])).dashed(1).sized(1.2),
        Layer::curve("That field at this attitude", 0, outline(&footprint.field)),
        Layer::curve("Detector", 2, detector).dashed(0).sized(4.0),
    ];

    let chart = Chart::new("footprint", "Detector footprint", x, y).caption(caption).with(layers);
    Some(Chart { aspect: Some(ASPECT), ..chart })
}

/// Returns a closed line through the corners, in plan view, km.
fn outline(corners: &[Ground]) -> Vec<Xy> {
    corners.iter().chain(corners.first()).copied().map(plan_view_km).collect()
}

//! The chart of the simulated image.

use crate::{
    chart::{self, Axis, Chart, ColourBar, Ink, Layer, Mark, theme::Ramp},
    format::number::length,
    model::link::decibels,
    study::payload::{
        camera::CameraModel,
        radar::RadarModel,
        scenario::View,
        simulation::{Image, camera_image, harbour, radar_image, scene_width},
    },
};

pub const ID: &str = "scene";

/// The most pixels along a side of a scene whose width is not chosen. Speckle hides shapes, so a radar needs more.
const CAMERA_PIXELS: f64 = 120.0;
const RADAR_PIXELS: f64 = 240.0;

/// The radiances that black and white stand for, as multiples of the scenario's.
const BRIGHTNESS_RANGE: [f64; 2] = [0.0, 2.0];
/// The backscatter coefficients that black and white stand for, dB.
const BACKSCATTER_RANGE_DB: [f64; 2] = [-30.0, 5.0];

pub fn of_camera(view: View, model: &CameraModel) -> Chart {
    let width = scene_width(model.gsd(), view.scene_m, CAMERA_PIXELS);
    let image = camera_image(model, &harbour::ground(width), width);
    let scale = Axis::linear("Radiance, as a multiple of the given one", "");
    chart(&image, scale, BRIGHTNESS_RANGE).caption(caption("GSD, MTF and noise", view, width))
}

pub fn of_radar(view: View, model: &RadarModel) -> Chart {
    let width = scene_width(model.resolution(), view.scene_m, RADAR_PIXELS);
    let mut image = radar_image(model, &harbour::ground(width), width);
    image.values.iter_mut().for_each(|value| *value = decibels(*value));
    let scale = Axis::linear("Backscatter, σ⁰", "dB");
    chart(&image, scale, BACKSCATTER_RANGE_DB).caption(caption(
        "resolution and NESZ, with single-look speckle",
        view,
        width,
    ))
}

fn caption(shown: &str, view: View, width: f64) -> String {
    let bars = |width: Option<f64>| width.map(length).unwrap_or_default();
    let resized = match view.scene_m {
        Some(wanted) if wanted > width => {
            format!(" The scene is cropped to {}, because it would have too many pixels.", length(width))
        }
        Some(wanted) if wanted < width => {
            format!(" The scene is widened to {}, because it would have too few pixels.", length(width))
        }
        _ => String::new(),
    };
    format!(
        "This is a simulation of a made-up harbour, at your {shown}. The target's bars are from {} down to {} wide.{resized}",
        bars(harbour::bar_widths(width).next()),
        bars(harbour::bar_widths(width).next_back())
    )
}

/// Returns the chart of an image, with a scale on which `range` runs from black to white.
fn chart(image: &Image, scale: Axis, range: [f64; 2]) -> Chart {
    let [width, height] = image.size_m();
    let shown = chart::Image::new([[0.0, 0.0], [width, height]], image.columns, &image.values, range);

    let x = Axis::linear("Across the track", "m").range(0.0, width);
    let y = Axis::linear("Along the track", "m").range(0.0, height);
    let colour = Some(ColourBar { axis: scale.range(range[0], range[1]), ramp: Ramp::Grey });
    Chart { colour, aspect: Some(width / height), ..Chart::new(ID, "Simulated image", x, y) }.with([Layer::new(
        "",
        Ink::Text,
        Mark::Image(shown),
    )])
}

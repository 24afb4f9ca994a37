//! The charts of image quality.

use std::f64::consts::TAU;

use super::motion::time_axis;
use crate::{
    chart::{Axis, Cell, Chart, ColourBar, Ink, Layer, Mark, Symbol, Xy, theme::Ramp},
    model::camera::{Camera, NYQUIST},
    numeric::linspace,
    study::agile::{
        history::History,
        image::{Exposure, Mismatch, mtf_at_attitude},
        mtf::{mtf, otf},
        pointing::Pointing,
        quality::ImageQuality,
        report::Report,
        scenario::{Quality, Scenario},
    },
};

/// The chart of MTF against TDI stages runs to at least this many stages, and each curve has at most this many points.
const STAGE_POINTS: u32 = 128;

/// The number of square cells along each side of the map of MTF over roll and pitch. The cells' centres run to
/// ±[`MAP_EXTENT_DEG`].
const MAP_CELLS: usize = 17;
const MAP_EXTENT_DEG: f64 = 48.0;
const MAP_HALF_CELL_DEG: f64 = MAP_EXTENT_DEG / (MAP_CELLS - 1) as f64;

/// The side of a patch of the test pattern, pixels. It holds a whole number of periods at each frequency.
const PATCH_SIDE: u32 = 12;
/// The spatial frequencies of the test pattern's patches from left to right, in cycles per pixel.
const PATCH_FREQUENCIES: [f64; 4] = [1.0 / 12.0, 1.0 / 6.0, 0.25, NYQUIST];
const PATTERN_WIDTH: u32 = PATCH_SIDE * PATCH_FREQUENCIES.len() as u32;
/// The height of a test pattern's pixel, as a fraction of a chart row. It leaves a gap between the rows.
const PIXEL_HEIGHT: f64 = 1.0 / 15.0;

/// Returns the image quality charts of a pattern mode. The list is empty if there is no camera or no image.
pub fn all(scenario: &Scenario, report: &Report) -> Vec<Chart> {
    let Some(camera) = &scenario.camera else { return Vec::new() };
    let Some(image) = &report.image else { return Vec::new() };

    let mut charts = of_image(scenario, camera, image, &report.manoeuvre.history);
    charts.push(over_attitude(camera, report));
    charts
}

/// Returns the image quality charts that every mode has: the quality along the scan, the test pattern, and the MTF
/// against TDI stages and against spatial frequency.
pub fn of_image(scenario: &Scenario, camera: &Camera, image: &ImageQuality, profile: &History) -> Vec<Chart> {
    vec![
        along_the_scan(scenario.view.quality, camera, image, profile),
        test_pattern(camera, image),
        against_stages(camera, image),
        against_frequency(camera, image),
    ]
}

fn mtf_axis(title: &str) -> Axis {
    Axis::linear(title, "").within(0.0, 1.0)
}

fn requirement(camera: &Camera) -> Option<Layer> {
    camera.min_mtf.map(|min_mtf| Layer::limit("Requirement", Mark::RuleY(min_mtf)))
}

fn along_the_scan(quality: Quality, camera: &Camera, image: &ImageQuality, profile: &History) -> Chart {
    let chart = |y: Axis| {
        Chart::new("quality", "Image quality along the scan", time_axis(profile), y)
            .caption("Yaw steering and the line rate can match the image motion only at the detector's centre.")
    };

    match quality {
        Quality::Mtf => chart(mtf_axis("MTF at Nyquist"))
            .with(across_the_detector(image, |mismatch| mtf(camera.stages.into(), mismatch.worst())))
            .with(requirement(camera)),
        Quality::DirectionError => chart(Axis::linear("Direction error", "°"))
            .with(across_the_detector(image, |mismatch| mismatch.direction.atan().to_degrees())),
        Quality::SpeedError => {
            chart(Axis::linear("Speed error", "%")).with(across_the_detector(image, |mismatch| 100.0 * mismatch.speed))
        }
        Quality::Gsd => chart(Axis::linear("GSD", "m")).with([
            history(image, "Along-scan", 0, |exposure| exposure.gsd_along_scan),
            history(image, "Cross-scan", 1, |exposure| exposure.gsd_cross_scan),
        ]),
        Quality::LineRate => {
            chart(Axis::linear("Line rate", "kHz")).with([history(image, "", 0, |exposure| 1e-3 * exposure.line_rate)])
        }
    }
}

/// Returns a layer that plots a value of the exposures against time, with a separate line for each strip.
fn history(image: &ImageQuality, name: &str, series: usize, value: impl Fn(&Exposure) -> f64) -> Layer {
    let start = image.exposures[0][0].t;
    let point = |exposure: &Exposure| [exposure.t - start, value(exposure)];
    let lines = image.exposures.iter().map(|strip| strip.iter().map(point).collect());

    Layer::new(name, Ink::Series(series), Mark::Lines(lines.collect())).dashed(series)
}

/// Returns three layers that plot a value of the TDI mismatch against time: at the detector's centre and at each edge.
fn across_the_detector(image: &ImageQuality, value: impl Fn(Mismatch) -> f64) -> [Layer; 3] {
    // Floating-point rounding leaves about 10⁻¹⁵ where an error should be zero.
    let rounded = |mismatch: Mismatch| (1e9 * value(mismatch)).round() / 1e9;
    [
        history(image, "Centre", 0, |exposure| rounded(exposure.centre)),
        history(image, "Left edge", 1, |exposure| rounded(exposure.left)),
        history(image, "Right edge", 2, |exposure| rounded(exposure.right)),
    ]
}

/// Returns a curve for the worst speed error and one for the worst direction error. `curve` takes the error in pixels
/// per TDI stage.
fn both_errors(image: &ImageQuality, curve: impl Fn(f64) -> Vec<Xy>) -> [Layer; 2] {
    [
        Layer::curve("Speed error", 0, curve(image.worst.speed)),
        Layer::curve("Direction error", 1, curve(image.worst.direction)),
    ]
}

fn against_frequency(camera: &Camera, image: &ImageQuality) -> Chart {
    let stages = f64::from(camera.stages);
    let curve =
        |error| linspace(0.0, NYQUIST, 101).map(|frequency| [frequency, otf(frequency, stages, error).abs()]).collect();

    let x = Axis::linear("Spatial frequency", "cycles a pixel");
    let y = mtf_axis("MTF").range(0.0, 1.0);
    Chart::new("frequencies", "MTF against frequency", x, y)
        .caption(
            "For the worst errors. A speed error blurs along the scan, and a direction error across it. Nyquist \
             is 0.5.",
        )
        .with(both_errors(image, curve))
}

fn against_stages(camera: &Camera, image: &ImageQuality) -> Chart {
    let max_stages = (2 * camera.stages).max(STAGE_POINTS);
    let stride = max_stages.div_ceil(STAGE_POINTS) as usize;
    let counts = || (1..=max_stages).step_by(stride).map(f64::from);

    let relative_snr = counts().map(|stages| [stages, (stages / f64::from(max_stages)).sqrt()]);
    let yours = Mark::Points(vec![[camera.stages.into(), image.min_mtf]], Symbol::Star);

    let x = Axis::linear("TDI stages", "").range(0.0, max_stages.into());
    let y = mtf_axis("MTF at Nyquist, or relative SNR").range(0.0, 1.0);
    Chart::new("stages", "MTF and SNR against TDI stages", x, y)
        .caption(format!(
            "The signal-to-noise ratio grows as √N, and is shown as a share of that at {max_stages} stages."
        ))
        .with(both_errors(image, |error| counts().map(|stages| [stages, mtf(stages, error)]).collect()))
        .with([Layer::curve("SNR", 2, relative_snr)])
        .with(requirement(camera))
        .with([Layer::new("Yours", Ink::Highlight, yours).sized(7.0)])
}

fn over_attitude(camera: &Camera, report: &Report) -> Chart {
    let angles_deg = || linspace(-MAP_EXTENT_DEG, MAP_EXTENT_DEG, MAP_CELLS);

    let mut cells = Vec::new();
    for pitch in angles_deg() {
        for roll in angles_deg() {
            let at = [roll, pitch];
            cells.push(Cell {
                at,
                corners: Some([at.map(|angle| angle - MAP_HALF_CELL_DEG), at.map(|angle| angle + MAP_HALF_CELL_DEG)]),
                value: mtf_at_attitude(camera, &report.manoeuvre, roll.to_radians(), pitch.to_radians()),
                note: String::new(),
            });
        }
    }
    let strips = report.manoeuvre.history.strips().map(|strip| strip.iter().map(roll_and_pitch_deg).collect());

    let edge = MAP_EXTENT_DEG + MAP_HALF_CELL_DEG;
    let x = Axis::linear("Roll", "°").range(-edge, edge);
    let y = Axis::linear("Pitch", "°").range(-edge, edge);
    let bar = ColourBar { axis: mtf_axis("Worst MTF over the detector"), ramp: Ramp::Rising };

    Chart { colour: Some(bar), ..Chart::new("attitudes", "MTF over roll and pitch", x, y) }
        .caption(
            "An oblique view stretches the detector's footprint, so its edges no longer move like its centre. The \
             line rate is assumed to track the image motion.",
        )
        .with([
            Layer::new("", Ink::Text, Mark::Cells(cells)),
            Layer::new("Your strips", Ink::Highlight, Mark::Lines(strips.collect())).sized(3.0).guide(),
        ])
}

fn roll_and_pitch_deg(pointing: &Pointing) -> Xy {
    let attitude = pointing.euler_angles();
    [attitude.roll.to_degrees(), attitude.pitch.to_degrees()]
}

/// Returns the chart of sine patterns at four frequencies in each of two directions: as they are in the scene, as the
/// camera images them, and as three times the TDI stages would image them.
fn test_pattern(camera: &Camera, image: &ImageQuality) -> Chart {
    let tripled = 3 * camera.stages;

    let mut cells = Vec::new();
    for (row, stages) in [0, camera.stages, tripled].into_iter().enumerate() {
        for y in 0..PATCH_SIDE {
            for x in 0..PATTERN_WIDTH {
                let left = f64::from(x);
                let top = row as f64 + (f64::from(y) - f64::from(PATCH_SIDE / 2)) * PIXEL_HEIGHT;
                cells.push(Cell {
                    at: [left + 0.5, top + 0.5 * PIXEL_HEIGHT],
                    corners: Some([[left, top], [left + 1.0, top + PIXEL_HEIGHT]]),
                    value: Some(brightness(x, y, stages, image.worst)),
                    note: String::new(),
                });
            }
        }
    }

    let x = Axis::linear("Across the scan", "pixels").range(0.0, PATTERN_WIDTH.into());
    let y = Axis::rows(vec!["The scene".into(), format!("{} stages", camera.stages), format!("{tripled} stages")]);
    let bar = ColourBar { axis: Axis::linear("Brightness", "").range(0.0, 1.0), ramp: Ramp::Grey };

    Chart { colour: Some(bar), ..Chart::new("target", "Smear on a test pattern", x, y) }
        .caption(
            "The pattern is finer toward the right, and has the worst errors of this scan. A direction error fades \
             the vertical bars, and a speed error the horizontal ones.",
        )
        .with([Layer::new("", Ink::Text, Mark::Cells(cells))])
}

/// Returns the brightness of one pixel of the test pattern, from 0 to 1. Half of each patch varies across the scan, and
/// half along it.
fn brightness(x: u32, y: u32, stages: u32, mismatch: Mismatch) -> f64 {
    let frequency = PATCH_FREQUENCIES[(x / PATCH_SIDE) as usize];
    let varies_along_scan = y >= PATCH_SIDE / 2;
    let error = if varies_along_scan { mismatch.speed } else { mismatch.direction };
    let position = if varies_along_scan { y } else { x };

    0.5 + 0.5 * otf(frequency, stages.into(), error) * (TAU * frequency * f64::from(position)).cos()
}

//! The charts of the image.

use std::f64::consts::TAU;

use super::motion::time_axis;
use crate::{
    chart::{Axis, Cell, Chart, ColourBar, Ink, Layer, Mark, Symbol, theme::Ramp},
    numeric::spaced,
    study::agile::{
        image::{Camera, Exposure, NYQUIST, Slip, mtf, transfer},
        report::{Image, Report},
        scenario::{Quality, Scenario},
    },
};

pub fn all(scenario: &Scenario, report: &Report) -> Option<[Chart; 5]> {
    let (camera, image) = (scenario.camera?, report.image.as_ref()?);
    Some([
        along_the_scan(scenario.view.quality, camera, image, report),
        target(camera, image),
        stages(camera, image),
        frequencies(camera, image),
        attitudes(camera, report),
    ])
}

fn mtf_axis(title: &str) -> Axis {
    Axis::linear(title, "").within(0.0, 1.0)
}

fn requirement(camera: Camera) -> Option<Layer> {
    camera.min_mtf.map(|least| Layer::limit("Requirement", Mark::RuleY(least)))
}

fn along_the_scan(quality: Quality, camera: Camera, image: &Image, report: &Report) -> Chart {
    let start = image.exposures[0][0].t;
    let line = |name: &str, index: usize, value: &dyn Fn(&Exposure) -> f64| {
        let strips = image
            .exposures
            .iter()
            .map(|strip| strip.iter().map(|exposure| [exposure.t - start, value(exposure)]).collect());
        Layer::new(name, Ink::Series(index), Mark::Lines(strips.collect())).dashed(index)
    };
    let places = |value: &dyn Fn(Slip) -> f64| -> Vec<Layer> {
        [("Centre", 1), ("Left edge", 0), ("Right edge", 2)]
            .into_iter()
            .enumerate()
            .map(|(index, (name, place))| line(name, index, &|exposure| value(exposure.slips[place])))
            .collect()
    };
    // Rounding leaves some 10⁻¹⁵ where an error is nil.
    let clean = |value: f64| (1e9 * value).round() / 1e9;
    let (y, layers) = match quality {
        Quality::Mtf => (
            mtf_axis("MTF at Nyquist"),
            [places(&|slip| clean(mtf(camera.stages.into(), slip.worst()))), Vec::from_iter(requirement(camera))]
                .concat(),
        ),
        Quality::DirectionError => {
            (Axis::linear("Direction error", "°"), places(&|slip| clean(slip.direction.atan().to_degrees())))
        }
        Quality::SpeedError => (Axis::linear("Speed error", "%"), places(&|slip| clean(100.0 * slip.speed))),
        Quality::Gsd => (
            Axis::linear("GSD", "m"),
            vec![
                line("Along the scan", 0, &|exposure| exposure.gsd[0]),
                line("Across it", 1, &|exposure| exposure.gsd[1]),
            ],
        ),
        Quality::LineRate => {
            (Axis::linear("Line rate", "kHz"), vec![line("", 0, &|exposure| 1e-3 * exposure.line_rate)])
        }
    };
    Chart::new("quality", "The image along the scan", time_axis(report), y)
        .caption("Steering and the line rate can match the image's motion only at the detector's centre.")
        .with(layers)
}

fn both_errors(image: &Image, curve: impl Fn(f64) -> Vec<[f64; 2]>) -> [Layer; 2] {
    [
        Layer::curve("Speed error", 0, curve(image.worst.speed)),
        Layer::curve("Direction error", 1, curve(image.worst.direction)),
    ]
}

fn frequencies(camera: Camera, image: &Image) -> Chart {
    let curve = |error| {
        spaced(0.0, NYQUIST, 101)
            .map(|frequency| [frequency, transfer(frequency, camera.stages.into(), error).abs()])
            .collect()
    };
    Chart::new(
        "frequencies",
        "MTF against frequency",
        Axis::linear("Spatial frequency", "cycles a pixel"),
        mtf_axis("MTF").range(0.0, 1.0),
    )
    .caption(
        "For the worst errors. A speed error blurs along the scan, and a direction error across it. Nyquist is 0.5.",
    )
    .with(both_errors(image, curve))
}

fn stages(camera: Camera, image: &Image) -> Chart {
    let most = (2 * camera.stages).max(128);
    let counts = move || (1..=most).step_by(most.div_ceil(128) as usize).map(f64::from);
    let gain = |stages: f64| (stages / f64::from(most)).sqrt();
    Chart::new(
        "stages",
        "More stages: more signal, more blur",
        Axis::linear("TDI stages", "").range(0.0, most.into()),
        mtf_axis("MTF at Nyquist, or relative SNR").range(0.0, 1.0),
    )
    .caption(format!("The signal-to-noise ratio grows as √N, and is shown as a share of that at {most} stages."))
    .with(both_errors(image, |error| counts().map(|stages| [stages, mtf(stages, error)]).collect()))
    .with([Layer::curve("SNR", 2, counts().map(|stages| [stages, gain(stages)]))])
    .with(requirement(camera))
    .with([Layer::new(
        "Yours",
        Ink::Highlight,
        Mark::Points(vec![[camera.stages.into(), image.min_mtf]], Symbol::Star),
    )
    .sized(7.0)])
}

fn square(at: [f64; 2], half: f64, value: Option<f64>) -> Cell {
    Cell { at, corners: Some([at.map(|x| x - half), at.map(|x| x + half)]), value, note: String::new() }
}

fn attitudes(camera: Camera, report: &Report) -> Chart {
    let angles = || spaced(-48.0, 48.0, 17);
    let cells = angles().flat_map(|pitch| {
        angles().map(move |roll| {
            square([roll, pitch], 3.0, camera.mtf_at(&report.manoeuvre, roll.to_radians(), pitch.to_radians()))
        })
    });
    let (x, y) = (Axis::linear("Roll", "°").range(-51.0, 51.0), Axis::linear("Pitch", "°").range(-51.0, 51.0));
    let flown = report
        .manoeuvre
        .strips()
        .map(|strip| strip.iter().map(|at| [0, 1].map(|axis| at.angles()[axis].to_degrees())).collect());
    let bar = ColourBar { axis: mtf_axis("Worst MTF over the detector"), ramp: Ramp::Rising };
    Chart { colour: Some(bar), ..Chart::new("attitudes", "MTF over roll and pitch", x, y) }
        .caption(
            "A slanted look stretches the detector's footprint, so its edges no \
             longer move like its centre. The line rate tracks.",
        )
        .with([
            Layer::new("", Ink::Text, Mark::Cells(cells.collect())),
            Layer::new("Your strips", Ink::Highlight, Mark::Lines(flown.collect())).sized(3.0).guide(),
        ])
}

/// Patches of waves, of four periods in each of two directions: as they are, as imaged, and as
/// three times the stages would image them.
fn target(camera: Camera, image: &Image) -> Chart {
    const SIDE: u32 = 12;
    const PIXEL: f64 = 1.0 / 15.0;
    let stages = [0, camera.stages, 3 * camera.stages];
    let pixel = |index: u32| {
        let (x, y, row) = (index % (4 * SIDE), index / (4 * SIDE) % SIDE, index / (4 * SIDE * SIDE));
        let (frequency, along_the_scan) = ([1.0 / 12.0, 1.0 / 6.0, 0.25, NYQUIST][(x / SIDE) as usize], y >= SIDE / 2);
        let (error, position) = if along_the_scan { (image.worst.speed, y) } else { (image.worst.direction, x) };
        let brightness = 0.5
            + 0.5
                * transfer(frequency, stages[row as usize].into(), error)
                * (TAU * frequency * f64::from(position)).cos();
        let (left, top) = (f64::from(x), f64::from(row) + (f64::from(y) - 6.0) * PIXEL);
        Cell {
            at: [left + 0.5, top + 0.5 * PIXEL],
            corners: Some([[left, top], [left + 1.0, top + PIXEL]]),
            value: Some(brightness),
            note: String::new(),
        }
    };
    let rows = Axis::rows(vec!["The scene".into(), format!("{} stages", stages[1]), format!("{} stages", stages[2])]);
    let bar = ColourBar { axis: Axis::linear("Brightness", "").range(0.0, 1.0), ramp: Ramp::Grey };
    Chart {
        colour: Some(bar),
        ..Chart::new(
            "target",
            "What the blur looks like",
            Axis::linear("Across the scan", "pixels").range(0.0, 48.0),
            rows,
        )
    }
    .caption(
        "A test pattern, finer toward the right, under the worst errors of this scan. A \
         direction error fades the upright bars, and a speed error the level ones.",
    )
    .with([Layer::new("", Ink::Text, Mark::Cells((0..3 * 4 * SIDE * SIDE).map(pixel).collect()))])
}

//! A radar's timing diagram: the PRFs and incidence angles at which an echo is lost.

use super::POINTS;
use crate::{
    chart::{Axis, Chart, Ink, Layer, Mark, Xy},
    numeric::linspace,
    study::payload::{
        radar::{RadarModel, RadarReport},
        timing::Timing,
    },
};

/// The chart's PRFs run between these multiples of the Doppler limit.
const PRF_RANGE: [f64; 2] = [0.7, 2.0];
/// More eclipses of one kind than this could not be told apart, and are not drawn.
const MAX_BANDS: f64 = 120.0;

pub fn chart(model: &RadarModel, report: &RadarReport, [least_deg, greatest_deg]: [f64; 2]) -> Chart {
    let [near_deg, far_deg] = model.edges().map(|edge| edge.incidence.to_degrees());
    let bottom_deg = (least_deg.min(near_deg) - 1.0).max(0.5);
    let top_deg = (greatest_deg.max(far_deg) + 1.0).min(90.0);
    let [lowest_prf, usual_highest] = PRF_RANGE.map(|multiple| multiple * report.min_prf_hz);
    let highest_prf = usual_highest.max(1.1 * report.prf_hz);
    let angles_deg = || linspace(bottom_deg, top_deg, POINTS);

    // Each place on the ground is taken as a swath of no width, whose eclipses then give the bands' edges.
    let of_place = |deg: f64| model.timing_between([model.at_incidence(deg).sight; 2]);
    let places: Vec<(f64, Timing)> = angles_deg().map(|deg| (deg, of_place(deg))).collect();
    let bands = |eclipse: fn(&Timing, f64) -> [f64; 2], delay: fn(&Timing) -> f64| {
        let first = (lowest_prf * delay(&of_place(bottom_deg))).floor();
        let count = (highest_prf * delay(&of_place(top_deg))).ceil() - first;
        let band = |index: u32| {
            let edge = |side: usize| {
                let n = first + f64::from(index);
                places.iter().map(move |(deg, timing)| [eclipse(timing, n)[side].min(2.0 * highest_prf), *deg])
            };
            edge(0).chain(edge(1).rev()).collect::<Vec<Xy>>()
        };
        (count <= MAX_BANDS).then(|| Mark::Fill((0..=count as u32).map(band).collect()))
    };
    let transmit = bands(Timing::transmit_eclipse, |timing| timing.far_delay);
    let nadir = bands(Timing::nadir_eclipse, |timing| timing.far_delay - timing.nadir_delay);
    let omitted = if transmit.is_some() { "" } else { " There are too many eclipse bands to draw." };

    let range_limit = angles_deg().map(|deg| [model.at_incidence(deg).timing().max_prf(), deg]);
    let clear: Vec<_> = report.clear_prfs_hz.iter().map(|&[from, to]| [[from, near_deg], [to, far_deg]]).collect();

    let x = Axis::linear("PRF", "Hz").range(lowest_prf, highest_prf);
    let y = Axis::linear("Incidence angle", "°").range(bottom_deg, top_deg);
    Chart::new("timing", "Timing diagram", x, y)
        .wide()
        .caption(format!(
            "The pulse repetition frequency (PRF) must lie right of the Doppler limit and left of the range limit. The swath \
             must also miss each band in which its echo overlaps a transmitted pulse or the nadir echo.{omitted}"
        ))
        .with(transmit.map(|mark| Layer::new("Transmit eclipse", Ink::Series(0), mark).guide()))
        .with(nadir.map(|mark| Layer::new("Nadir eclipse", Ink::Series(1), mark).guide()))
        .with((!clear.is_empty()).then(|| Layer::new("Your swath, where it is clear", Ink::Series(2), Mark::Bars(clear))))
        .with([
            Layer::limit("Doppler limit", Mark::RuleX(report.min_prf_hz)),
            Layer::new("Range limit", Ink::Text, Mark::Lines(vec![range_limit.collect()])),
        ])
}

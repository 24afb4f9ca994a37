//! The chart of an imaging pattern's path on the ground.

use super::motion::start_time;
use crate::{
    chart::{Axis, Chart, Ink, Layer, Mark, Symbol, Xy},
    format::number::quantity,
    study::agile::{
        geometry::Ground,
        pointing::Pointing,
        report::Report,
        scenario::{Mode, Scenario},
    },
};

/// Returns the pointing at the time that the user has chosen with the time slider, `view.moment`.
pub fn shown_pointing(scenario: &Scenario, report: &Report) -> Option<Pointing> {
    let [start, end] = report.manoeuvre.pattern.interval()?;
    report.manoeuvre.at(start + scenario.view.moment * (end - start))
}

/// Returns a ground point's coordinates as seen from above: the distance to the right and the distance ahead, km.
pub fn plan_view_km(point: Ground) -> Xy {
    [1e-3 * point.y, 1e-3 * point.x]
}

pub fn path(scenario: &Scenario, report: &Report) -> Option<Chart> {
    let manoeuvre = &report.manoeuvre;
    let geometry = &manoeuvre.spacecraft.geometry;
    let now = shown_pointing(scenario, report)?;

    let nadir = |pointing: &Pointing| plan_view_km(geometry.ground_under(pointing.satellite.value, pointing.t));
    let aim_point = |pointing: &Pointing| plan_view_km(manoeuvre.aim_point(pointing));
    let strip_ends = |strip: &[Pointing]| vec![aim_point(&strip[0]), aim_point(&strip[strip.len() - 1])];

    let ground_track = Mark::Lines(vec![manoeuvre.history.samples().map(nadir).collect()]);
    let path = Mark::Lines(vec![manoeuvre.history.samples().map(aim_point).collect()]);
    let strips = Mark::Lines(manoeuvre.history.strips().map(strip_ends).collect());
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
        quantity(now.t - start_time(&manoeuvre.history), "s"),
        quantity(now.off_nadir().to_degrees(), "°")
    );
    let x = Axis::linear("To the right", "km");
    let y = Axis::linear("Ahead", "km");
    Some(Chart::new("ground", "The path on the ground", x, y).caption(caption).with(layers).with(names(&scenario.mode)))
}

fn names(mode: &Mode) -> Vec<Layer> {
    let Mode::MultiPoint { targets, .. } = mode else { return Vec::new() };
    let named = targets.iter().filter_map(|target| Some((target.name.as_ref()?, [target.right_km, target.ahead_km])));
    named.map(|(name, at)| Layer::new(name, Ink::Text, Mark::Label(at)).guide().unlisted()).collect()
}

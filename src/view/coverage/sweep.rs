//! The chart of one figure of merit over inclination (x, in degrees) and altitude (y, in km).

use super::{
    element::Element,
    scales::ColourScale,
    words::{self, Words},
};
use crate::{
    astro::earth::RADIUS,
    chart::{self, Axis, Chart, Click, Ink, Layer, Mark, Symbol, Xy, contour::contour},
    format::number::{self, counted, exact},
    model::requirement::Requirement,
    study::{
        access::fleet::Fleet,
        coverage::{
            Coverage,
            report::Report,
            scenario::Scenario,
            sweep::{Cell, Sweep, SweepReport},
        },
    },
    trade::{design::Design, steps::Steps},
};

/// Moves the swept constellation to a cell's inclination and altitude. If all the constellations share both values, the
/// unconstrained ones move too, so that they stay comparable.
pub fn adopt(scenario: &mut Scenario, [inclination_deg, altitude_km]: Xy) {
    let swept = scenario.sweep.as_ref().map_or(0, |sweep| sweep.constellation as usize);
    let share_an_orbit = Element::BOTH.iter().all(|element| element.shared(&scenario.constellations).is_some());

    for (index, constellation) in scenario.constellations.iter_mut().enumerate() {
        let is_constrained = Element::BOTH.iter().any(|element| element.is_constrained(constellation));
        if index == swept || share_an_orbit && !is_constrained {
            Design { altitude_km, inclination_deg: Some(inclination_deg) }.apply(constellation);
        }
    }
}

pub fn chart(study: &Coverage, report: &Report) -> Option<Chart> {
    let sweep = study.scenario.sweep.as_ref()?;
    let results = report.sweep.as_ref()?;
    let swept = sweep.constellation as usize;

    let title = Words::of(&study.scenario).scoped(sweep.figure, sweep.scope);
    let scores = results.cells.iter().filter_map(|cell| score(sweep, cell));
    let scale = ColourScale::sequential(title, sweep.figure, scores);

    let cells = results.cells.iter().map(|cell| coloured(sweep, cell, scale.unit_size)).collect();
    let mut layers = vec![Layer::new("", Ink::Text, Mark::Cells(cells))];
    layers.extend(cells_that_miss_points(results));
    if let Some(requirement) = study.scenario.requirement {
        layers.extend(requirement_contour(sweep, results, requirement));
    }
    layers.push(present_orbit(&study.fleets[swept]));
    let best = Mark::Points(results.best.iter().map(position).collect(), Symbol::Star);
    layers.push(Layer::new("Best", Ink::Highlight, best).sized(7.0).guide());

    let x_axis = axis("Inclination", "°", sweep.inclination_deg);
    let y_axis = axis("Altitude", "km", sweep.altitude_km);
    let chart = Chart::new("sweep", "Which inclination and altitude?", x_axis, y_axis).with(layers).caption(caption(
        &report.constellations[swept].name,
        sweep,
        results,
    ));
    Some(Chart { colour: Some(scale.bar), click: Click::Datum, ..chart })
}

fn position(cell: &Cell) -> Xy {
    [cell.inclination_deg, cell.altitude_km]
}

fn score(sweep: &Sweep, cell: &Cell) -> Option<f64> {
    cell.summary.ranked(sweep.figure, sweep.scope)
}

fn never_revisited(cell: &Cell) -> usize {
    cell.summary.grid.census.never_revisited
}

/// Returns an axis that is long enough to show the whole of the sweep's first and last cells.
fn axis(title: &str, unit: &str, steps: Steps) -> Axis {
    let half_step = 0.5 * steps.step();
    Axis::linear(title, unit).range(steps.from - half_step, steps.to + half_step)
}

fn coloured(sweep: &Sweep, cell: &Cell, unit_size: f64) -> chart::Cell {
    let [x, y] = position(cell);
    let half_width = 0.5 * sweep.inclination_deg.step();
    let half_height = 0.5 * sweep.altitude_km.step();
    let note = match never_revisited(cell) {
        0 => words::response_note(sweep.figure, cell.summary.of(sweep.scope)).unwrap_or_default(),
        points => counted(points, "point never revisited", "points never revisited"),
    };

    chart::Cell {
        at: [x, y],
        corners: Some([[x - half_width, y - half_height], [x + half_width, y + half_height]]),
        value: score(sweep, cell).map(|value| value / unit_size),
        note,
    }
}

fn cells_that_miss_points(results: &SweepReport) -> Option<Layer> {
    let positions: Vec<Xy> = results.cells.iter().filter(|cell| never_revisited(cell) > 0).map(position).collect();
    if positions.is_empty() {
        return None;
    }
    Some(Layer::new("Misses points", Ink::Text, Mark::Points(positions, Symbol::Cross)).sized(3.0).guide())
}

/// Returns the contour along which the requirement is just met, if the sweep has one.
fn requirement_contour(sweep: &Sweep, results: &SweepReport, requirement: Requirement) -> Option<Layer> {
    // The results are in the grid's order, but lack the cells that are still being computed.
    let mut computed = results.cells.iter().peekable();
    let mut nodes = Vec::new();
    for &Design { altitude_km, inclination_deg } in sweep.trade().cases() {
        let inclination_deg = inclination_deg.unwrap_or_default();
        let at = [inclination_deg, altitude_km];
        let cell = computed.next_if(|cell| position(cell) == at);
        nodes.push((at, cell.and_then(|cell| cell.summary.tested(requirement))));
    }

    let segments = contour(&nodes, sweep.inclination_deg.count as usize, requirement.limit_s);
    if segments.is_empty() {
        return None;
    }
    let name = format!("{} requirement", number::round_duration(requirement.limit_s));
    Some(Layer::new(name, Ink::Highlight, Mark::Lines(segments)).guide())
}

/// Returns a ring marker at the inclination and altitude of the swept constellation's first satellite.
fn present_orbit(fleet: &Fleet) -> Layer {
    let first = fleet.designs().take(1);
    let at = first.map(|orbit| [orbit.inclination.to_degrees(), 1e-3 * (orbit.semi_major_axis - RADIUS)]).collect();
    Layer::new("Yours", Ink::Text, Mark::Points(at, Symbol::Ring)).sized(5.0).guide()
}

fn caption(constellation: &str, sweep: &Sweep, results: &SweepReport) -> String {
    let subject =
        format!("Each cell shows {constellation} at that inclination and altitude. Click a cell to use that orbit.");
    let Some(best) = &results.best else { return subject };

    let so_far = if results.cells.len() < sweep.trade().cases().len() { " so far" } else { "" };
    format!(
        "{subject} The best{so_far} is {}{}, at {}° and {} km.",
        words::value(sweep.figure, score(sweep, best)),
        words::response_beside(sweep.figure, best.summary.of(sweep.scope)),
        exact(best.inclination_deg),
        number::figure(best.altitude_km, 3)
    )
}

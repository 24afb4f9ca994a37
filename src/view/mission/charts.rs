//! The design window against altitude, and its map over inclination and altitude.

use super::words;
use crate::{
    chart::{Axis, Chart, Click, Ink, Layer, Mark, Symbol, Xy},
    format::number::decimals,
    mission::{report::Report, scenario::Scenario},
    model::{first_satellite, metric::Metric, verdict::Row},
    trade::{design::Design, repeats, steps::Steps, window::Sample},
};

const WINDOW: &str = "window";
const MAP: &str = "map";
/// Half the height of the band that marks where a requirement is met, in rows.
const HALF_BAND: f64 = 0.32;
/// Half the height of the thin line that marks where a requirement is missed, in rows.
const HALF_LINE: f64 = 0.06;
/// How far a band extends past its last altitude, in half steps, so that a band of a single altitude is visible.
const BAND_END: f64 = 0.15;
/// The decimals to which a clicked value is rounded, to remove floating-point error.
const PICKED_DECIMALS: i32 = 6;

/// Moves the mission to the design that was clicked.
pub fn adopt(scenario: &mut Scenario, chart: &Chart, at: Xy) {
    let [x, y] = at.map(|value| decimals(value, PICKED_DECIMALS));
    let design = match chart.id.as_str() {
        WINDOW => {
            let tried = scenario.window.into_iter().flat_map(|steps| steps.values());
            let nearest = tried.min_by(|a, b| (a - x).abs().total_cmp(&(b - x).abs()));
            Design { altitude_km: decimals(nearest.unwrap_or(x), PICKED_DECIMALS), inclination_deg: None }
        }
        MAP => Design { altitude_km: y, inclination_deg: Some(x) },
        _ => return,
    };
    design.apply(&mut scenario.mission.constellation);
}

/// Returns an axis that extends half a step past both ends of `steps`, so that the outer cells are drawn whole.
fn axis(title: &str, unit: &str, steps: Steps) -> Axis {
    let half_step = 0.5 * steps.step();
    Axis::linear(title, unit).range(steps.from - half_step, steps.to + half_step)
}

/// The verdict at one altitude.
struct Column<'a> {
    altitude_km: f64,
    rows: &'a [Row],
}

impl Column<'_> {
    fn is_met(&self, row: usize) -> bool {
        self.rows.get(row).is_some_and(Row::is_met)
    }
}

/// Returns the verdict at each of the design window's altitudes, in order. The mission's own altitude is inserted if it
/// lies between two of them, so that the chart agrees with the table.
fn columns<'a>(scenario: &Scenario, report: &'a Report, samples: &'a [Sample]) -> Vec<Column<'a>> {
    let column = |sample: &'a Sample| Column { altitude_km: sample.design.altitude_km, rows: &sample.requirements };
    let mut columns: Vec<Column> = samples.iter().map(column).collect();

    if let Some(altitude_km) = own_altitude(scenario)
        && report.requirements.iter().all(|row| !row.is_pending)
        && let Err(index) = columns.binary_search_by(|column| column.altitude_km.total_cmp(&altitude_km))
        && (1..columns.len()).contains(&index)
    {
        columns.insert(index, Column { altitude_km, rows: &report.requirements });
    }
    columns
}

pub fn own_altitude(scenario: &Scenario) -> Option<f64> {
    first_satellite::movable(&scenario.mission.constellation)?.altitude_km
}

pub fn window(scenario: &Scenario, report: &Report) -> Option<Chart> {
    let steps = scenario.window?;
    let window = report.window.as_ref()?;
    let columns = columns(scenario, report, &window.designs);
    let half_step = 0.5 * steps.step();

    let mut met = Vec::new();
    let mut missed = Vec::new();
    for row in 0..report.requirements.len() {
        let y = row as f64;
        for (index, column) in columns.iter().enumerate() {
            let km = column.altitude_km;
            let is_met = column.is_met(row);
            // A band stops just past the last altitude that meets the requirement, because the altitudes beyond it were
            // not tried.
            let reach = |neighbour: Option<&Column>| {
                let half_way = neighbour.map_or(half_step, |other| 0.5 * (other.altitude_km - km).abs()).min(half_step);
                let runs_on = !is_met || neighbour.is_some_and(|other| other.is_met(row));
                if runs_on { half_way } else { half_way.min(BAND_END * half_step) }
            };
            let low = km - reach(columns[..index].last());
            let high = km + reach(columns.get(index + 1));

            if is_met {
                met.push([[low, y - HALF_BAND], [high, y + HALF_BAND]]);
            } else {
                missed.push([[low, y - HALF_LINE], [high, y + HALF_LINE]]);
            }
        }
    }

    // The last row has the runs between their bisected edges, and the mission's own altitude if that meets everything.
    let y = report.requirements.len() as f64;
    let is_in_a_run = |km: &f64| window.altitudes_km.iter().any(|&[low, high]| (low..=high).contains(km));
    let own = own_altitude(scenario)
        .filter(|km| report.meets == Some(true) && (steps.from..=steps.to).contains(km) && !is_in_a_run(km));
    let band = |[low, high]: [f64; 2]| {
        let room = if low == high { BAND_END * half_step } else { 0.0 };
        [[low - room, y - HALF_BAND], [high + room, y + HALF_BAND]]
    };
    let overlap = window.altitudes_km.iter().copied().chain(own.map(|km| [km; 2])).map(band).collect();
    missed.push([[steps.from - half_step, y - HALF_LINE], [steps.to + half_step, y + HALF_LINE]]);

    let mut layers = vec![
        Layer::new("Met", Ink::Series(0), Mark::Bars(met)),
        Layer::new("Not met", Ink::Faint, Mark::Bars(missed)),
        Layer::new("Design window", Ink::Series(2), Mark::Bars(overlap)),
    ];
    if !window.notches_km.is_empty() {
        let notches = window.notches_km.iter().map(|&km| [km, y]).collect();
        layers.push(Layer::new("Fails: repeat ground track", Ink::Text, Mark::Points(notches, Symbol::Cross)).guide());
    }
    if let Some(km) = own_altitude(scenario) {
        layers.push(Layer::new("Your altitude", Ink::Highlight, Mark::RuleX(km)).guide());
    }

    let rows = report.requirements.iter().map(|row| words::title(row.metric)).chain(["All".into()]).collect();
    let caption = format!(
        "Each requirement is judged every {} and at your altitude. The last row shows where all are met, to within 1\u{a0}km, with a cross \
         where a requirement fails because the ground track repeats within {} days. Click an altitude to adopt it.",
        words::kilometres(steps.step()),
        repeats::MAX_DAYS
    );
    let chart = Chart::new(
        WINDOW,
        "At which altitudes is each requirement met?",
        axis("Altitude", "km", steps),
        Axis::rows(rows),
    );
    Some(Chart { click: Click::Datum, ..chart.wide().with(layers).caption(caption) })
}

fn position(sample: &Sample) -> Xy {
    [sample.design.inclination_deg.unwrap_or_default(), sample.design.altitude_km]
}

pub fn map(scenario: &Scenario, report: &Report) -> Option<Chart> {
    let map = scenario.map?;
    let samples = report.map.as_ref()?;
    let half_width = 0.5 * map.inclination_deg.step();
    let half_height = 0.5 * map.altitude_km.step();
    let cell = |[x, y]: Xy| [[x - half_width, y - half_height], [x + half_width, y + half_height]];

    let binds = |metric: &&'static Metric| samples.iter().any(|sample| sample.binding == Some(*metric));
    let mut cells = Vec::new();
    let mut marks = Vec::new();
    for (index, metric) in report.requirements.iter().map(|row| row.metric).filter(binds).enumerate() {
        let name = words::title(metric);
        let bound = || samples.iter().filter(move |sample| sample.binding == Some(metric));
        cells
            .push(Layer::new(&name, Ink::Series(index), Mark::Bars(bound().map(position).map(cell).collect())).guide());

        for (meets, verdict, symbol) in
            [(true, "all requirements are met", Symbol::Dot), (false, "it is missed", Symbol::Cross)]
        {
            let points = bound().filter(|sample| sample.meets == meets).map(position).collect();
            marks.push(
                Layer::new(format!("{name} has the least margin: {verdict}"), Ink::Paper, Mark::Points(points, symbol))
                    .unlisted(),
            );
        }
    }

    let x_axis = axis("Inclination", "°", map.inclination_deg);
    let y_axis = axis("Altitude", "km", map.altitude_km);
    let chart = Chart::new(MAP, "Which requirement has the least margin?", x_axis, y_axis).wide().with(cells).with(marks).caption(
        "The colour shows the requirement with the least margin. A dot marks a design that meets every requirement, and a cross one that does not. \
         Click a design to adopt it. These orbits are not sun-synchronous.",
    );
    Some(Chart { click: Click::Datum, ..chart })
}

//! The fields, the chart and the table of the design search.

use serde_json::{Value, json};

use crate::chart::Pickable;
use crate::{
    chart::{Axis, Chart, Click, Ink, Layer, Mark, Symbol},
    format::{
        document,
        number::{self, counted, duration, exact, grouped},
        typed,
    },
    study::coverage::{
        Coverage,
        design::{Candidate, Design},
        figures::{Figure, Scope},
        report::{ConstellationReport, Report},
    },
    view::{
        form::Form,
        sheet::{Table, or_dash},
    },
};

const START: &str = r#"{
    "inclination_deg": {"from": 30, "to": 100, "step": 0.5}, "altitude_km": {"from": 720, "to": 720, "step": 10},
    "satellites": {"from": 2, "to": 6, "step": 1}, "planes": {"from": 1, "to": 6, "step": 1},
    "raan_step_deg": {"from": 0, "to": 180, "step": 0.5}, "phase_step_deg": {"from": 0, "to": 359, "step": 1},
    "worst_gap": "area", "population": 32, "generations": 30, "seed": 1}"#;

pub fn fields(form: &mut Form) {
    form.section("search", "Design search");
    form.optional("search", "Search for designs", START)
        .help("A genetic algorithm trades the mean revisit against the worst gap and the number of satellites.");
    if !form.has("search") {
        return;
    }
    let variables = [
        ("inclination_deg", "Inclination"),
        ("altitude_km", "Altitude"),
        ("satellites", "Satellites"),
        ("planes", "Planes"),
        ("raan_step_deg", "Node step"),
        ("phase_step_deg", "Phase step"),
    ];
    for (key, name) in variables {
        let (path, bounds) = (format!("search.{key}"), form.get(&format!("search.{key}")));
        form.number(&format!("{path}.from"), &format!("{name} from"));
        let field = form.number(&format!("{path}.to"), &format!("{name} to"));
        field.help(if bounds["from"] == bounds["to"] {
            "The same at both ends, so it is fixed.".into()
        } else {
            format!("In steps of {}.", bounds["step"])
        });
    }
    form.choice("search.worst_gap", "Worst gap of", &[("area", "The area"), ("grid", "Any one point")]);
    form.number("search.generations", "Generations").slider(1.0, 100.0, 1.0);
    form.number("search.population", "Designs in each");
    form.number("search.seed", "Seed");
}

/// A design as a constellation of the scenario.
fn constellation(design: &Design) -> Value {
    let (altitude, inclination) = (design.altitude_km, design.inclination_deg);
    let mut layout =
        json!({"kind": "slots", "name": "From the search", "altitude_km": altitude, "inclination_deg": inclination});
    document::set(&mut layout, "slots", typed::write(&design.slots()));
    layout
}

fn describe(design: &Design) -> String {
    let Design { inclination_deg, altitude_km, satellites, planes, .. } = *design;
    format!(
        "{} in {}, at {}° and {} km",
        counted(satellites as usize, "satellite", "satellites"),
        counted(planes as usize, "plane", "planes"),
        exact(inclination_deg),
        exact(altitude_km)
    )
}

/// What the search says about the fewest satellites.
pub fn finding(study: &Coverage, report: &Report) -> Option<String> {
    let search = report.search.as_ref().filter(|search| search.designs_tried > 0)?;
    let tried = format!("Of {} designs tried,", grouped(search.designs_tried));
    let (first, scope) = (&report.constellations[0], study.scenario.search.as_ref()?.worst_gap);
    let sizes_vary = search.tried.iter().any(|each| each.design.satellites != search.tried[0].design.satellites);
    let as_good = |each: &&Candidate| {
        let mean = each.mean_revisit_s.zip(figures(first, scope)).is_some_and(|(mean, [yours, _])| mean <= yours);
        mean && each.design.satellites as usize <= first.satellites
    };
    let worst = |each: &Candidate| each.worst_gap_s.unwrap_or(f64::MAX);
    let better = search.front.iter().filter(as_good).min_by(|a, b| worst(a).total_cmp(&worst(b)));
    Some(match (&search.fewest, better) {
        (None, _) if study.scenario.requirement.is_some() => format!("{tried} none meets the requirement."),
        (Some(fewest), _) if sizes_vary => {
            format!("{tried} the smallest that meets the requirement has {}.", describe(&fewest.design))
        }
        (_, Some(better)) => format!(
            "{tried} the shortest worst gap with a mean no longer is {}, from {}.",
            number::duration(better.worst_gap_s?),
            describe(&better.design)
        ),
        _ => format!("{tried} none has as short a mean with as few satellites."),
    })
}

/// A constellation's mean revisit and worst gap, as the search counts them.
fn figures(each: &ConstellationReport, scope: Scope) -> Option<[f64; 2]> {
    Some([each.summary.grid.figures.score(Figure::MeanRevisit)?, each.summary.worst_gap(scope)?])
}

pub fn chart(study: &Coverage, report: &Report) -> Option<Chart> {
    let (search, scope) = (report.search.as_ref()?, study.scenario.search.as_ref()?.worst_gap);
    let place = |candidate: &Candidate| Some([candidate.mean_revisit_s?, candidate.worst_gap_s?]);
    let own = |each| figures(each, scope);
    let corner = search
        .front
        .iter()
        .filter_map(place)
        .chain(report.constellations.iter().filter_map(own))
        .fold([0.0_f64; 2], |most, at| [most[0].max(at[0]), most[1].max(at[1])]);
    let number::TimeUnit { seconds: x_unit, symbol: x_symbol } = number::time_unit(corner[0]);
    let number::TimeUnit { seconds: y_unit, symbol: y_symbol } = number::time_unit(corner[1]);
    let scaled = |[x, y]: [f64; 2]| [x / x_unit, y / y_unit];
    let others = search.tried.iter().step_by(search.tried.len().div_ceil(1500).max(1)).filter_map(place).map(scaled);
    let mut chart = Chart::new(
        "front",
        "The designs that the search has found",
        Axis::linear("Mean revisit of the grid", x_symbol),
        Axis::linear("Worst gap", y_symbol),
    )
    .caption(
        "Each coloured design is unbeaten: none has a shorter mean and a shorter \
         worst gap with as few satellites. Click one to adopt it.",
    )
    .with([Layer::new("Tried", Ink::Faint, Mark::Points(others.collect(), Symbol::Dot)).sized(1.5).guide()]);
    let above = |least: u32| {
        search.front.iter().map(|candidate| candidate.design.satellites).filter(|&size| size > least).min()
    };
    let sizes: Vec<u32> = std::iter::successors(above(0), |&size| above(size)).collect();
    for (index, &size) in sizes.iter().enumerate() {
        let front = search
            .front
            .iter()
            .filter(|candidate| candidate.design.satellites == size)
            .filter_map(|candidate| Some((scaled(place(candidate)?), candidate)));
        let (points, choices): (Vec<_>, Vec<_>) = front
            .map(|(at, candidate)| (at, Pickable { at, json: constellation(&candidate.design).to_string() }))
            .unzip();
        chart.choices.extend(choices);
        chart.layers.push(Layer {
            in_legend: sizes.len() <= 8,
            ..Layer::new(
                counted(size as usize, "satellite", "satellites"),
                Ink::Series(index),
                Mark::Points(points, Symbol::Dot),
            )
        });
    }
    let yours = Mark::Points(report.constellations.iter().filter_map(own).map(scaled).collect(), Symbol::Ring);
    chart.click = Click::Datum;
    Some(chart.with([Layer::new("Yours", Ink::Text, yours).sized(6.0)]))
}

pub fn table(report: &Report) -> Option<Table> {
    let mut table =
        Table::new("The unbeaten designs", ["Design", "Node step, °", "Phase step, °", "Mean revisit", "Worst gap"]);
    for each in report.search.as_ref()?.front.iter().take(100) {
        let steps = [each.design.raan_step_deg, each.design.phase_step_deg].map(exact);
        table.row(
            describe(&each.design),
            steps.into_iter().chain([or_dash(each.mean_revisit_s, duration), or_dash(each.worst_gap_s, duration)]),
        );
    }
    Some(table)
}

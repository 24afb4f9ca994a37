//! The result of the design search: its sentence, its chart and its table.

use super::{edits, words::Words};
use crate::{
    chart::{Axis, Chart, Click, Ink, Layer, Mark, Pickable, Symbol, Xy},
    format::{
        error::listed,
        number::{self, counted, duration, exact, grouped},
        typed,
    },
    model::{
        constellation::Constellation,
        coverage_figure::{Figure, Scope},
        requirement::Requirements,
        shape::Shape,
    },
    study::coverage::{
        Coverage,
        design::{Candidate, SearchReport},
        explorer::Explorer,
        report::{ConstellationReport, Report},
        scenario::Scenario,
    },
    view::{
        form::literal,
        sheet::{Table, or_dash},
    },
};

/// The id of the search's chart.
pub const CHART: &str = "front";
/// The most designs drawn behind the Pareto front.
const MAX_TRIED_DOTS: usize = 1500;
/// With more constellation sizes than this, neighbouring ones share a colour.
const MAX_SIZES_IN_LEGEND: usize = 8;
/// The most designs that get a row in the table.
pub const MAX_ROWS: usize = 100;

/// The two objectives that are times, s. The third is the number of satellites.
#[derive(Clone, Copy)]
struct Objectives {
    mean_revisit: f64,
    max_gap: f64,
}

impl Objectives {
    fn of_candidate(candidate: &Candidate) -> Option<Self> {
        Some(Self { mean_revisit: candidate.mean_revisit_s?, max_gap: candidate.worst_gap_s? })
    }

    /// Returns the objectives of one of the user's constellations, computed as the search computes them.
    fn of_constellation(constellation: &ConstellationReport, gap_scope: Scope) -> Option<Self> {
        let summary = &constellation.summary;
        Some(Self {
            mean_revisit: summary.grid.figures.score(Figure::MeanRevisit)?,
            max_gap: summary.worst_gap(gap_scope)?,
        })
    }
}

/// Adds the design at a point of the chart to the scenario's constellations. It replaces any design that was adopted
/// before.
pub fn adopt(scenario: &mut Scenario, chart: &Chart, at: Xy) {
    let Some(choice) = chart.choices.iter().find(|choice| choice.at == at) else { return };
    if let Ok(constellation) = typed::read(&literal(&choice.json), &[]) {
        edits::add_constellation(scenario, constellation);
    }
}

/// Returns a clickable point of the chart that holds a design as a constellation's JSON, which [`adopt`] reads.
fn pickable(candidate: &Candidate, orbit: Shape, at: Xy) -> Pickable {
    let name = "From the search".into();
    let design = &candidate.design;
    let constellation = match &candidate.walker_code {
        Some(code) => Constellation::Walker { name, code: code.clone(), orbit },
        None => Constellation::Slots {
            name,
            altitude_km: design.altitude_km,
            inclination_deg: design.inclination_deg,
            slots: design.slots(),
            orbit: Shape { local_time_spread_h: None, ..orbit },
        },
    };
    Pickable { at, json: typed::write(&constellation).to_string() }
}

fn describe(candidate: &Candidate) -> String {
    let design = &candidate.design;
    format!(
        "{} in {}, at {}° and {} km",
        counted(design.satellites as usize, "satellite", "satellites"),
        counted(candidate.distinct_planes as usize, "plane", "planes"),
        exact(design.inclination_deg),
        exact(design.altitude_km)
    )
}

fn max_gap_in_words(candidate: &Candidate) -> String {
    let bound = if candidate.worst_gap_is_truncated { "over " } else { "" };
    format!("{bound}{}", or_dash(candidate.worst_gap_s, duration))
}

/// Names every requirement that a design must meet, as "the 3 h mean revisit (grid mean) and the 2 h …".
fn requirements_in_words(scenario: &Scenario) -> String {
    let Requirements { revisit, latency, order_to_delivery } = scenario.requirements();
    let in_words = |requirement| format!("the {}", Words::of(scenario).requirement(requirement));
    listed([revisit, latency, order_to_delivery].into_iter().flatten().map(in_words), "and")
}

/// States the search's result in a few sentences.
pub fn finding(study: &Coverage, report: &Report) -> Option<String> {
    let search = report.search.as_ref().filter(|search| search.designs_tried > 0)?;
    let explorer = study.explorer.as_ref()?;
    let tried = format!("Of {} designs tried,", grouped(search.designs_tried));
    let required = requirements_in_words(&study.scenario);

    let Some(fewest) = &search.fewest else {
        if study.scenario.requirements().leading().is_none() {
            return Some(format!("{tried} {}", rival_clause(search, &report.constellations[0], explorer)));
        }
        let advice = "Allow more satellites or other orbits, or relax a limit.";
        return Some(format!("{tried} none meets {required}.{} {advice}", stopped_by_latency(search)));
    };

    let sizes_vary = explorer.space.satellites.count() > 1;
    if !sizes_vary && best_rival(search, &report.constellations[0], explorer.space.worst_gap).is_some() {
        return Some(format!("{tried} {}", rival_clause(search, &report.constellations[0], explorer)));
    }
    Some(format!(
        "{tried} the {} that meets {required} has {}. Its mean revisit is {}, its mean response time {}, and its \
         maximum gap {}.{}{}",
        if sizes_vary { "smallest" } else { "best" },
        describe(fewest),
        or_dash(fewest.mean_revisit_s, duration),
        or_dash(fewest.mean_response_s, duration),
        max_gap_in_words(fewest),
        smaller_fleets(explorer, fewest.design.satellites),
        stopped_by_latency(search)
    ))
}

/// Says what the search has shown of fleets of fewer satellites than its answer, in a sentence with a space before it.
fn smaller_fleets(explorer: &Explorer, satellites: u32) -> String {
    let min_tried = explorer.space.satellites.from;
    if satellites == 1 {
        String::new()
    } else if explorer.tries_every_pattern_below(satellites) {
        let orbit = explorer.pattern_orbit();
        let [inclination, altitude] = [orbit.inclination_deg, orbit.altitude_km].map(exact);
        format!(" No smaller, evenly spaced fleet works at {inclination}° and {altitude} km.")
    } else if min_tried > 1.0 {
        format!(" No fleet of fewer than {} satellites was tried.", exact(min_tried))
    } else {
        " Not every smaller fleet was tried.".into()
    }
}

/// Names the smallest fleet that fails on its latency alone, if it is smaller than any that meets both requirements.
fn stopped_by_latency(search: &SearchReport) -> String {
    let late = search.tried.iter().filter(|each| each.meets_revisit == Some(true) && each.meets_latency == Some(false));
    let is_smaller = |&size: &u32| search.fewest.as_ref().is_none_or(|fewest| size < fewest.design.satellites);
    match late.map(|each| each.design.satellites).min().filter(is_smaller) {
        Some(size) => format!(" A fleet of {size} meets the revisit requirement, but not the latency requirement."),
        None => String::new(),
    }
}

/// Compares the search's designs with the user's first constellation, in the clause that follows "Of 9 designs tried,".
fn rival_clause(search: &SearchReport, own: &ConstellationReport, explorer: &Explorer) -> String {
    match best_rival(search, own, explorer.space.worst_gap) {
        Some(rival) => format!(
            "the shortest maximum gap with a mean revisit no longer than your first constellation's is {}, from {}.",
            max_gap_in_words(rival),
            describe(rival)
        ),
        None => "none matches your first constellation's mean revisit without more satellites.".into(),
    }
}

/// Returns the design with the shortest maximum gap, of those that miss no requirement and have no longer a mean
/// revisit and no more satellites than `own`.
fn best_rival<'a>(search: &'a SearchReport, own: &ConstellationReport, gap_scope: Scope) -> Option<&'a Candidate> {
    let own_mean = Objectives::of_constellation(own, gap_scope)?.mean_revisit;
    let max_gap = |candidate: &Candidate| candidate.worst_gap_s.unwrap_or(f64::MAX);

    search
        .front
        .iter()
        .filter(|candidate| candidate.meets_requirement != Some(false))
        .filter(|candidate| candidate.mean_revisit_s.is_some_and(|mean| mean <= own_mean))
        .filter(|candidate| candidate.design.satellites as usize <= own.satellites)
        .min_by(|a, b| max_gap(a).total_cmp(&max_gap(b)))
}

/// Returns the name of the maximum gap by which the search ranks designs. The requirement may have a different scope.
fn gap_name(scope: Scope) -> &'static str {
    if scope == Scope::Area { "Maximum gap of the area" } else { "Maximum gap at the worst point" }
}

/// Returns the chart of the Pareto front, which also shows the designs tried and the user's own constellations.
pub fn chart(study: &Coverage, report: &Report) -> Option<Chart> {
    let search = report.search.as_ref()?;
    let gap_scope = study.scenario.search.as_ref()?.worst_gap;
    let own: Vec<Objectives> =
        report.constellations.iter().filter_map(|each| Objectives::of_constellation(each, gap_scope)).collect();

    let prominent = || search.front.iter().filter_map(Objectives::of_candidate).chain(own.iter().copied());
    let x_unit = number::time_unit(prominent().map(|each| each.mean_revisit).fold(0.0, f64::max));
    let y_unit = number::time_unit(prominent().map(|each| each.max_gap).fold(0.0, f64::max));
    let position = |each: Objectives| [each.mean_revisit / x_unit.seconds, each.max_gap / y_unit.seconds];

    let x_axis = Axis::linear("Mean revisit of the grid", x_unit.symbol);
    let y_axis = Axis::linear(gap_name(gap_scope), y_unit.symbol);
    let dropped = match search.designs_dropped {
        0 => String::new(),
        count => format!(
            " Another {} did no better than a Pareto-optimal design over the first days, and were dropped.",
            grouped(count)
        ),
    };
    let mut chart = Chart::new(CHART, "Pareto front of the design search", x_axis, y_axis).caption(format!(
        "Each coloured design is Pareto-optimal among those run to the end: none has a shorter mean revisit and a \
         shorter maximum gap with as few satellites. Click one to adopt it.{dropped}"
    ));
    chart.click = Click::Datum;

    let stride = search.tried.len().div_ceil(MAX_TRIED_DOTS).max(1);
    let tried = search.tried.iter().step_by(stride).filter_map(Objectives::of_candidate).map(position).collect();
    chart.layers.push(Layer::new("Tried", Ink::Faint, Mark::Points(tried, Symbol::Dot)).sized(1.5).guide());

    let shape = study.explorer.as_ref()?.shape;
    add_front(&mut chart, &search.front, shape, position);
    if let Some(fewest) = &search.fewest
        && let Some(objectives) = Objectives::of_candidate(fewest)
    {
        let at = position(objectives);
        chart.choices.insert(0, pickable(fewest, shape, at));
        chart.layers.push(
            Layer::new("Smallest compliant design", Ink::Highlight, Mark::Points(vec![at], Symbol::Star)).sized(7.0),
        );
    }

    let own = own.into_iter().map(position).collect();
    chart.layers.push(Layer::new("Yours", Ink::Text, Mark::Points(own, Symbol::Ring)).sized(6.0));
    Some(chart)
}

/// Returns each number of satellites that some of these designs have, from the fewest up.
fn sizes_in(designs: &[Candidate]) -> Vec<u32> {
    let is_present = |&size: &u32| designs.iter().any(|candidate| candidate.design.satellites == size);
    let largest = designs.iter().map(|candidate| candidate.design.satellites).max().unwrap_or(0);
    (1..=largest).filter(is_present).collect()
}

/// Adds a series for each number of satellites, or range of them, whose designs a click adopts.
fn add_front(chart: &mut Chart, front: &[Candidate], shape: Shape, position: impl Fn(Objectives) -> Xy) {
    let sizes = sizes_in(front);
    for (index, alike) in sizes.chunks(sizes.len().div_ceil(MAX_SIZES_IN_LEGEND).max(1)).enumerate() {
        let mut points = Vec::new();
        for candidate in front.iter().filter(|candidate| alike.contains(&candidate.design.satellites)) {
            let Some(objectives) = Objectives::of_candidate(candidate) else { continue };
            let at = position(objectives);
            points.push(at);
            chart.choices.push(pickable(candidate, shape, at));
        }

        let name = match alike {
            [fewest, .., most] => format!("{fewest} to {most} satellites"),
            _ => counted(alike[0] as usize, "satellite", "satellites"),
        };
        chart.layers.push(Layer::new(name, Ink::Series(index), Mark::Points(points, Symbol::Dot)));
    }
}

/// Lists up to `max_rows` designs: first the smallest that meets the requirements, then the Pareto front by rising size.
pub fn table(study: &Coverage, report: &Report, max_rows: usize) -> Option<Table> {
    let search = report.search.as_ref()?;
    let gap_scope = study.scenario.search.as_ref()?.worst_gap;
    let requirements = study.scenario.requirements();

    let of_size = |size: u32| search.front.iter().filter(move |candidate| candidate.design.satellites == size);
    let mut designs: Vec<&Candidate> = sizes_in(&search.front).into_iter().flat_map(of_size).collect();
    let mut caption = "They are in order of size, and then of mean revisit.";
    if let Some(fewest) = &search.fewest {
        designs.retain(|candidate| candidate.design != fewest.design);
        designs.insert(0, fewest);
        caption = "The first is the smallest design that meets the requirements. The Pareto front follows, by size.";
    }

    let mut headings =
        vec!["Design", "RAAN step, °", "Phase step, °", "Mean revisit", "Mean response time", gap_name(gap_scope)];
    headings.extend(requirements.latency.map(|_| "Latency"));
    headings.extend(requirements.leading().map(|_| "Verdict"));

    let row = |candidate: &Candidate| {
        let design = &candidate.design;
        let waits = [candidate.mean_revisit_s, candidate.mean_response_s];
        let mut cells = vec![describe(candidate), exact(design.raan_step_deg), exact(design.phase_step_deg)];
        cells.extend(waits.map(|seconds| or_dash(seconds, duration)));
        cells.push(max_gap_in_words(candidate));
        cells.extend(requirements.latency.map(|_| or_dash(candidate.latency_s, duration)));
        cells.extend(requirements.leading().map(|_| verdict(candidate).into()));
        cells
    };
    let mut table = Table::new("Pareto-optimal designs", headings).caption(caption);
    table.list(designs.into_iter().map(row), max_rows);
    Some(table)
}

fn verdict(candidate: &Candidate) -> &'static str {
    match (candidate.meets_revisit, candidate.meets_latency) {
        (Some(false), Some(false)) => "misses both",
        (Some(false), _) => "misses revisit",
        (_, Some(false)) => "misses latency",
        _ => "meets",
    }
}

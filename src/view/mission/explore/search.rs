//! The panel of the search for the smallest fleet.

use super::{empty_panel, json, offer, steps, value_in};
use crate::{
    chart::{Axis, Chart, Click, Ink, Layer, Mark, Pickable, Symbol, Xy, axis::Scale},
    format::{
        number::{clock, counted, exact, grouped},
        typed,
    },
    mission::{
        explore::search::{BEST_FLEETS, Best, Candidate, Screened, Search, SearchReport},
        report::Report,
        scenario::Scenario,
    },
    model::{first_satellite, lever::Lever, metric::Metric, metric::Unit, verdict::Row},
    view::mission::place,
    view::{
        form::Form,
        mission::{fleet, words},
        sheet::{Panel, Table},
    },
};

const ID: &str = "search";
const TITLE: &str = "Find a design";
/// Values that span more than this factor get a logarithmic axis.
const LOG_RATIO: f64 = 6.0;

pub fn button(form: &mut Form, scenario: &Scenario) {
    if scenario.explore.search.is_none() && Lever::Altitude.value(&scenario.mission).is_some() {
        form.button(TITLE, |scenario: &mut Scenario| {
            let on_ride = |search| Search { altitude_km: None, inclination_deg: None, ..search };
            let search = Search::around(&scenario.mission);
            scenario.explore.search = if place::has_ride(&scenario.mission) { search.map(on_ride) } else { search };
        });
    }
}

pub fn controls(form: &mut Form, scenario: &Scenario) {
    let Some(search) = scenario.explore.search else { return };
    form.with_chart(ID);
    form.number("search.max_satellites", "Satellites, up to");
    form.number("search.max_planes", "Planes, up to");

    let usual = Search::around(&scenario.mission);
    let ranges = [
        ("altitude_km", "Altitude", "km", search.altitude_km, usual.and_then(|usual| usual.altitude_km)),
        ("inclination_deg", "Inclination", "°", search.inclination_deg, usual.and_then(|usual| usual.inclination_deg)),
        ("local_time_h", "Local time", "h", search.local_time_h, usual.and_then(|usual| usual.local_time_h)),
    ];
    for (key, name, unit, own, usual) in ranges {
        let Some(start) = usual.or(own) else { continue };
        let path = format!("search.{key}");
        form.optional(&path, &format!("Vary the {}", name.to_ascii_lowercase()), &typed::write(&start).to_string());
        if own.is_some() {
            steps(form, &path, name, unit, 1.0);
        }
    }
    form.button("Close", |scenario: &mut Scenario| scenario.explore.search = None);
}

/// Returns a design in words, such as "3 satellites in 1 plane, 650 km, 11:00".
fn in_words(design: Candidate) -> String {
    let size = format!(
        "{} in {}",
        fleet::satellites(design.satellites as usize),
        counted(design.planes as usize, "plane", "planes")
    );
    let orbit = [
        design.altitude_km.map(words::kilometres),
        design.inclination_deg.map(|degrees| format!("{}°", exact(degrees))),
        design.local_time_h.map(|hours| format!("local time {}", clock(hours))),
    ];
    [size].into_iter().chain(orbit.into_iter().flatten()).collect::<Vec<_>>().join(", ")
}

/// Returns the requirement that has ruled out the most designs which pass the screening, or else the screening's own.
fn main_obstacle(found: &SearchReport) -> &'static Metric {
    let later = || found.designs.iter().filter_map(|each| each.misses).filter(|&metric| metric != found.screened_on);
    later().max_by_key(|&metric| later().filter(|&other| other == metric).count()).unwrap_or(found.screened_on)
}

fn finding(found: &SearchReport) -> String {
    let searched = match found.is_whole {
        true => format!("Of the {} designs in the search grid,", grouped(found.grid)),
        false => format!("Of the {} of {} designs searched so far,", grouped(found.designs.len()), grouped(found.grid)),
    };
    match found.best.first() {
        Some(best) => format!(
            "{searched} the smallest fleet that meets every requirement is {}. A smaller fleet may exist outside the ranges searched.{}",
            in_words(best.design),
            if best.design.planes > 1 {
                " Each plane needs a launch of its own, or time to drift between planes, which you set under Launch."
            } else {
                ""
            }
        ),
        None if found.is_whole => {
            format!(
                "{searched} none meets every requirement. The main obstacle is {}, so fix or relax that first.",
                main_obstacle(found).label
            )
        }
        None => format!("{searched} none meets every requirement yet."),
    }
}

fn chart(scenario: &Scenario, report: &Report, found: &SearchReport) -> Option<Chart> {
    let metric = found.screened_on;
    let values = || found.designs.iter().filter_map(|each| each.value);
    let [low, high] = [values().reduce(f64::min)?, values().reduce(f64::max)?];
    let limit = metric.limit(&scenario.mission)?;
    let (unit, size) = words::axis_unit(metric, limit);

    let position = |each: &Screened| Some([f64::from(each.design.satellites), each.value? / size]);
    let points = |is_one: &dyn Fn(&Screened) -> bool| {
        found.designs.iter().filter(|each| is_one(each)).filter_map(position).collect::<Vec<Xy>>()
    };
    let own = report
        .studies
        .iter()
        .filter_map(|outcome| outcome.findings())
        .flat_map(|findings| &findings.values)
        .find(|value| value.metric == metric.key);
    let own = own
        .and_then(|own| Some([f64::from(first_satellite::count(&scenario.mission.constellation)?), own.value? / size]));
    let layers = [
        Layer::new(
            "Misses a requirement",
            Ink::Faint,
            Mark::Points(points(&|each| each.meets == Some(false)), Symbol::Cross),
        )
        .sized(2.5),
        Layer::new(
            "Not fully evaluated",
            Ink::Series(0),
            Mark::Points(points(&|each| each.meets.is_none()), Symbol::Dot),
        )
        .sized(2.0),
        Layer::new(
            "Best: meets everything",
            Ink::Highlight,
            Mark::Points(points(&|each| each.meets == Some(true)), Symbol::Star),
        )
        .sized(8.0),
        Layer::new("Your design", Ink::Text, Mark::Points(Vec::from_iter(own), Symbol::Ring)).sized(6.0).guide(),
        Layer::limit("The limit", Mark::RuleY(limit / size)),
    ];

    let title = format!("{} in the first month", words::title(metric));
    let y_axis = if low > 0.0 && high > LOG_RATIO * low { Axis::log(title, unit) } else { Axis::linear(title, unit) };
    let x_axis = Axis { scale: Scale::Whole, ..Axis::linear("Satellites", "") }
        .range(0.0, f64::from(scenario.explore.search?.max_satellites) + 1.0);
    // The best designs come first, so that a click on a star never takes another design at the same point.
    let mut designs: Vec<&Screened> = found.designs.iter().collect();
    designs.sort_by_key(|each| each.meets != Some(true));
    let choices = designs
        .into_iter()
        .filter_map(|each| Some(Pickable { at: position(each)?, json: json(&each.design.changes()) }));

    let chart = Chart::new("fleet-size", format!("What {} does each fleet give?", metric.label), x_axis, y_axis).wide().with(layers).caption(format!(
        "Each mark is a Walker constellation, and a click adopts it. A cross within the limit misses in a later month, or on another requirement. For each fleet size, designs are run in order, best first, until \
         one meets every requirement over the whole mission life. The search stops once {BEST_FLEETS} fleet sizes have such a design."
    ));
    Some(Chart { click: Click::Datum, choices: choices.collect(), ..chart })
}

fn table(found: &SearchReport) -> Option<Table> {
    let headings = ["Design".into(), words::title(found.screened_on), "Least margin".into()];
    let mut table = Table::new("The best designs", headings).of_words().opened();
    for Best { design, verdict } in &found.best {
        // A count that is just met always has a margin of 0, which says nothing.
        let has_margin =
            |row: &&Row| row.margin.is_some_and(|margin| margin > 0.0 || !matches!(row.metric.unit, Unit::Count(_)));
        let tightest = verdict
            .requirements
            .iter()
            .filter(has_margin)
            .min_by(|a, b| a.margin.unwrap_or(0.0).total_cmp(&b.margin.unwrap_or(0.0)));
        let margin =
            tightest.map_or("–".into(), |row| format!("{}, {}", words::title(row.metric), words::margin(row)));
        table.offers.push(offer(in_words(*design), &design.changes()));
        table.row(in_words(*design), [value_in(Some(verdict), found.screened_on), margin]);
    }
    (!table.rows.is_empty()).then_some(table)
}

pub fn panel(scenario: &Scenario, report: &Report) -> Option<Panel> {
    scenario.explore.search?;
    let Some(found) = &report.explored.search else { return Some(empty_panel(ID, TITLE)) };
    let charts = Vec::from_iter(chart(scenario, report, found));
    Some(Panel { finding: finding(found), charts, tables: Vec::from_iter(table(found)), ..empty_panel(ID, TITLE) })
}

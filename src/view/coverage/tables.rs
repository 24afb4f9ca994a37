//! The tables of figures of merit: of each constellation, of each point, and after a satellite's failure.

use super::words::{Words, point_name, value_in};
use crate::{
    format::number::{clock, duration, fixed, grouped},
    model::{
        coverage_figure::{Figure, Scope},
        shape::Node,
    },
    study::coverage::{
        Coverage,
        report::{ConstellationReport, Loss, PointReport, Report, ShellReport},
    },
    view::sheet::{Table, or_dash},
};

/// The most points that get a row in a table.
pub const MAX_LISTED_POINTS: usize = 60;

const FIGURES_AFTER_A_LOSS: [(Figure, Scope); 5] = [
    (Figure::MeanRevisit, Scope::Grid),
    (Figure::MeanResponse, Scope::Grid),
    (Figure::MaxRevisit, Scope::WorstPoint),
    (Figure::MaxRevisit, Scope::Area),
    (Figure::Within2h, Scope::Area),
];

/// Returns an empty table with a column for each constellation.
fn by_constellation(title: &str, report: &Report) -> Table {
    let names = report.constellations.iter().map(|each| each.name.as_str());
    Table::new(title, ["Figure of merit"].into_iter().chain(names))
}

pub fn figures_of_merit(study: &Coverage, report: &Report) -> Table {
    let all = &report.constellations;
    let words = Words::of(&study.scenario);
    let mut table = by_constellation("Figures of merit", report).caption(
        "Response time is the wait for an access from a random moment. A dash means too few accesses to measure.",
    );

    let of_shells = |value: fn(&ShellReport) -> Option<String>| {
        let cell = move |each: &ConstellationReport| each.shells.iter().map(value).collect::<Option<Vec<_>>>();
        all.iter().map(move |each| or_dash(cell(each).filter(|cells| !cells.is_empty()), |cells| cells.join("; ")))
    };
    table.row("Satellites", all.iter().map(|each| grouped(each.satellites)));
    table.row("Mean altitude, km", of_shells(|shell| Some(fixed(shell.altitude_km, 1))));
    table.row("Inclination, °", of_shells(|shell| Some(fixed(shell.inclination_deg, 2))));
    if all.iter().flat_map(|each| &each.shells).any(|shell| shell.ltan_h.is_some()) {
        table.row("LTAN of each plane", of_shells(|shell| local_times(shell, Node::Ascending)));
        table.row("LTDN of each plane", of_shells(|shell| local_times(shell, Node::Descending)));
    }

    let has_downlink = study.scenario.downlink.is_some();
    for scope in [Scope::Grid, Scope::WorstPoint, Scope::Area] {
        for figure in study.scenario.figures().filter(|figure| scope != Scope::Area || !figure.is_latency()) {
            table.row(words.scoped(figure, scope), all.iter().map(|each| value_in(each.summary.of(scope), figure)));
        }
    }

    let censuses = || all.iter().map(|each| each.summary.grid.census);
    table.row("Maximum end gap (truncated)", censuses().map(|census| or_dash(census.longest_end_wait_s, duration)));
    table.row("Points always in view", censuses().map(|census| grouped(census.always_seen)));
    table.row("Points never revisited", censuses().map(|census| grouped(census.never_revisited)));
    if has_downlink {
        table.row(
            "Accesses with no later station contact",
            censuses().map(|census| grouped(census.undelivered_windows)),
        );
    }
    table
}

fn local_times(shell: &ShellReport, node: Node) -> Option<String> {
    const MAX_PLANES: usize = 8;

    let times = shell.ltan_h.as_ref()?;
    let shown: Vec<String> = times.iter().take(MAX_PLANES).map(|ltan_h| clock(ltan_h + node.offset_h())).collect();
    Some(shown.join(", ") + if times.len() > MAX_PLANES { ", …" } else { "" })
}

/// Returns the table of the figures of merit at up to `max_rows` points, for the constellation that the maps show.
pub fn points(study: &Coverage, report: &Report, max_rows: usize) -> Table {
    let shown = &report.constellations[study.scenario.view.constellation as usize];
    let words = Words::of(&study.scenario);
    let figures = || study.scenario.figures();
    let headings = ["Point".into()].into_iter().chain(figures().map(|figure| words.name(figure)));

    let row = |point: &PointReport| {
        let name = point_name(&point.name, point.lat_deg, point.lon_deg);
        [name].into_iter().chain(figures().map(|figure| value_in(&point.figures, figure))).collect()
    };

    let mut table = Table::new(format!("Each point, for {}", shown.name), headings);
    table.list(shown.points.iter().map(row), max_rows);
    table
}

/// Returns the table of the figures of merit after the worst single satellite failure, if the scenario asks for them.
pub fn worst_loss(study: &Coverage, report: &Report) -> Option<Table> {
    if !study.scenario.lose_one {
        return None;
    }
    let words = Words::of(&study.scenario);
    let losses = || report.constellations.iter().map(|each| each.worst_loss.as_ref());

    let mut table = by_constellation("With the worst single satellite lost", report).opened();
    table.row("Satellite lost", losses().map(|loss| or_dash(loss, |loss| loss.name.clone())));

    for (figure, scope) in FIGURES_AFTER_A_LOSS {
        let value = |loss: &Loss| value_in(loss.summary.of(scope), figure);
        table.row(words.scoped(figure, scope), losses().map(|loss| or_dash(loss, value)));
    }

    let verdicts = losses().map(|loss| loss?.summary.meets_requirement);
    table.row("Still meets the requirement", verdicts.map(|meets| or_dash(meets, yes_or_no)));
    Some(table)
}

fn yes_or_no(answer: bool) -> String {
    if answer { "yes" } else { "no" }.into()
}

//! The panel that says what would fix each missed requirement.

use super::{WAITING, offer};
use crate::{
    format::number::{self, clock, exact, with_unit},
    mission::{
        change::Change,
        explore::fixes::{Fix, Proposal},
        report::Report,
        scenario::Scenario,
    },
    model::{lever::Lever, mission::Mission, verdict::Row},
    view::{
        form::Form,
        mission::{place, words},
        sheet::{Panel, Table},
    },
};

const ID: &str = "fixes";
const TITLE: &str = "What would fix it";

pub fn button(form: &mut Form, scenario: &Scenario) {
    if !scenario.explore.fixes {
        form.button("Suggest fixes", |scenario: &mut Scenario| scenario.explore.fixes = true);
    }
}

pub fn controls(form: &mut Form, scenario: &Scenario) {
    if scenario.explore.fixes {
        form.with_chart(ID);
        form.button("Close", |scenario: &mut Scenario| scenario.explore.fixes = false);
    }
}

/// Returns a lever's value as its field shows it.
pub fn amount(lever: Lever, value: f64) -> String {
    match lever {
        Lever::LocalTime => clock(value),
        Lever::DataRate => number::data_rate(value),
        _ => with_unit(&exact(value), lever.label_and_unit().1),
    }
}

/// Returns a change in words, such as "Propellant from 5 kg to 6.3 kg".
fn in_words(proposal: &Proposal, mission: &Mission) -> String {
    match *proposal {
        Proposal::Set { input, from, to, .. } => {
            let (label, _) = input.label_and_unit();
            let satellites = Lever::Satellites.value(mission).filter(|_| input == Lever::Planes);
            let with = satellites.map(|count| format!(", and satellites from {count} to {}", count / from * to));
            let is_of_orbit = matches!(input, Lever::Altitude | Lever::Inclination);
            let ride = if is_of_orbit && place::has_ride(mission) { ", which your ride does not offer" } else { "" };
            format!("{label} from {} to {}{}{ride}", amount(input, from), amount(input, to), with.unwrap_or_default())
        }
        Proposal::AddStation { ref station } => format!("Add a station at {station}"),
        Proposal::AddGps => "Add a GPS receiver".into(),
    }
}

fn other_rows(fix: &Fix) -> String {
    let Some((verdict, breaks)) = fix.verdict.as_ref().zip(fix.breaks.as_ref()) else {
        return format!("Checking{WAITING}");
    };
    let still_unmet = verdict.requirements.iter().filter(|row| !row.is_met()).count();
    match (&breaks[..], still_unmet) {
        ([], 0) => "✓ All are met".into(),
        ([], count) => format!("Breaks none; {count} still not met"),
        _ => format!("✕ Breaks {}", words::labels(breaks.iter().copied())),
    }
}

/// Adds the row that relaxes a limit to the present value, if the user sets that limit.
fn add_relaxation(table: &mut Table, row: &Row) {
    let Some(value) = row.value.filter(|_| row.metric.input.is_some() && !row.lower_bound) else { return };
    let limit = words::at_worst(row.metric, value);
    let is_allowed = row.metric.input.is_some_and(|input| input.allows(limit));
    // A negative margin is a design that does not work, whatever its limit.
    let is_workable = limit >= 0.0 || !row.metric.is_higher_better;
    if is_allowed && is_workable && !row.metric.is_part_of_a_total {
        let name = format!("Relax the {} limit to {}", row.metric.label, words::amount(row.metric, limit));
        table.offers.push(offer(&name, &[Change::Limit(row.metric.key.into(), limit)]));
        table.row(
            words::title(row.metric),
            [name, words::amount(row.metric, value), "The design stays as it is".into()],
        );
    }
}

pub fn panel(scenario: &Scenario, report: &Report) -> Option<Panel> {
    let fixes = report.explored.fixes.as_ref()?;
    let missed: Vec<&Row> = report.requirements.iter().filter(|row| row.meets == Some(false)).collect();
    let is_settled = report.requirements.iter().all(|row| !row.is_pending && !row.is_provisional);
    if missed.is_empty() {
        return None;
    }

    let mut table = Table::new(TITLE, ["Requirement", "Change", "New value", "The other requirements"]).of_words().opened().caption(
        "Each change was run over the whole mission life with all other inputs fixed. The next smaller change, in round values, was also run and misses the requirement.",
    );
    for row in missed.iter().filter(|_| is_settled) {
        let mut own: Vec<&Fix> = fixes.all.iter().filter(|fix| fix.metric == row.metric).collect();
        // The order changes only once, so that a button does not move from under the pointer again and again.
        own.sort_by_key(|fix| fix.breaks.as_ref().filter(|_| fixes.is_whole).map(Vec::len));
        for fix in own {
            let name = in_words(&fix.remedy, &scenario.mission);
            let value = fix.value.map_or("–".into(), |value| words::amount(row.metric, value));
            table.offers.push(offer(&name, &[fix.remedy.change()]));
            table.row(words::title(row.metric), [name, value, other_rows(fix)]);
        }
        add_relaxation(&mut table, row);
    }

    let mends = |fix: &Fix, row: &Row| {
        let mut rows = fix.verdict.iter().flat_map(|verdict| &verdict.requirements);
        fix.metric == row.metric || rows.any(|other| other.metric == row.metric && other.is_met())
    };
    let has_no_fix = |row: &&&Row| row.is_independent() && !fixes.all.iter().any(|fix| mends(fix, row));
    let unfixed = words::labels(missed.iter().filter(has_no_fix).map(|row| row.metric));
    let cures = fixes.all.iter().filter(|fix| fix.verdict.as_ref().is_some_and(|verdict| verdict.meets == Some(true)));
    let finding = match cures.count() {
        _ if !fixes.is_whole => format!("Trying changes{WAITING}"),
        0 if unfixed.is_empty() => "No single change meets every requirement. Adopt one and the next will be found, or press Find a design, which changes several inputs at once.".into(),
        0 => format!("No single change that was tried meets the limit on {unfixed}. Try Find a design, or change two inputs."),
        count => format!("{} of these changes would meet every requirement.", number::grouped(count)),
    };
    let tables = Vec::from_iter((!table.rows.is_empty()).then_some(table));
    Some(Panel { id: ID.into(), title: TITLE.into(), finding, tables, ..Panel::default() })
}

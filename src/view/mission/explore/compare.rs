//! The panel that sets the kept designs beside the present one.

use super::{adopt, empty_panel, fixes, in_brief, marked_in};
use crate::{
    mission::{
        explore::compare::{KeptDesign, MAX_DESIGNS},
        question::Verdict,
        report::Report,
        scenario::Scenario,
    },
    model::{lever::Lever, mission::Mission},
    study::name::StudyName,
    view::{
        form::Form,
        mission::{fleet, words},
        sheet::{Card, Panel, Table},
    },
};

const ID: &str = "compare";
const TITLE: &str = "Compare designs";

fn keep(scenario: &mut Scenario) {
    let is_free = |name: &String| scenario.explore.designs.iter().all(|design| design.name != *name);
    let name = ('A'..='Z').map(|letter| format!("Design {letter}")).find(is_free).unwrap_or_default();
    let kept = KeptDesign::of(name, scenario);
    scenario.explore.designs.push(kept);
}

pub fn button(form: &mut Form, scenario: &Scenario) {
    if scenario.explore.designs.len() < MAX_DESIGNS {
        form.button("Keep to compare", keep);
    }
}

pub fn controls(form: &mut Form, scenario: &Scenario) {
    if !scenario.explore.designs.is_empty() {
        form.with_chart(ID);
    }
    for (index, design) in scenario.explore.designs.iter().enumerate() {
        let number = index + 1;
        form.text(&format!("designs[{index}].name"), &format!("Name of design {number}"));
        let change = design.change();
        form.button(&format!("Open design {number}"), move |scenario: &mut Scenario| {
            adopt(scenario, std::slice::from_ref(&change))
        });
        form.remove_button(&format!("Remove design {number}"), "designs", index);
    }
}

/// Adds the rows that say what the designs are. A fact in which all agree is left out, but for the fleet and the orbit.
fn add_inputs(table: &mut Table, missions: &[Mission]) {
    /// The card of a mission begins with its fleet and its orbit.
    const ALWAYS_SHOWN: usize = 2;

    let cards: Vec<_> = missions.iter().map(fleet::card).collect();
    let mut add = |label: &str, cells: Vec<Option<String>>, is_always_shown: bool| {
        if is_always_shown || cells.iter().any(|cell| *cell != cells[0]) {
            table.row(label, cells.into_iter().map(|cell| cell.unwrap_or("–".into())));
        }
    };
    for (index, figure) in cards[0].figures.iter().enumerate() {
        let cell = |card: &Card| {
            card.figures.iter().find(|other| other.label == figure.label).map(|other| other.value.clone())
        };
        add(&figure.label, cards.iter().map(cell).collect(), index < ALWAYS_SHOWN);
    }
    for lever in Lever::OF_HARDWARE {
        let cells = missions.iter().map(|mission| Some(fixes::amount(lever, lever.value(mission)?))).collect();
        add(lever.label_and_unit().0, cells, false);
    }
}

pub fn panel(scenario: &Scenario, report: &Report) -> Option<Panel> {
    let compared = report.explored.designs.as_ref()?;
    let is_settled = report.requirements.iter().all(|row| !row.is_pending && !row.is_provisional);
    let present =
        is_settled.then(|| Verdict { meets: report.meets, error: None, requirements: report.requirements.clone() });
    let verdicts: Vec<Option<&Verdict>> =
        [present.as_ref()].into_iter().chain(compared.iter().map(|each| each.verdict.as_ref())).collect();

    let headings = ["Design", "Current design"].into_iter().chain(compared.iter().map(|each| each.name.as_str()));
    let mut table = Table::new("The designs", headings)
        .of_words()
        .opened()
        .caption("Each design is checked against the limits that applied when you kept it.");
    let kept = scenario.explore.designs.iter().filter_map(|design| Some(design.scenario().ok()?.mission));
    add_inputs(&mut table, &[scenario.mission.clone()].into_iter().chain(kept).collect::<Vec<_>>());
    table.row("The verdict", verdicts.iter().map(|verdict| in_brief(*verdict)));
    for (_, metric) in StudyName::all_metrics() {
        if verdicts.iter().flatten().any(|verdict| verdict.row(metric).is_some()) {
            table.row(words::title(metric), verdicts.iter().map(|verdict| marked_in(*verdict, metric)));
        }
    }

    let finding = format!(
        "Change any input, then press Keep to compare to add that design. The link holds up to {MAX_DESIGNS} designs."
    );
    Some(Panel { finding, tables: vec![table], ..empty_panel(ID, TITLE) })
}

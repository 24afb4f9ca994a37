//! Access to a scenario's cases by index, and the edits that add and remove a case. Index 0 is the case in the
//! scenario's top-level keys, and the entries of `cases` follow it.
//!
//! The scenario has not been validated, so any index may be out of range.

use std::iter;

use crate::{
    format::document,
    study::determination::{
        scenario::{Case, Scenario},
        tracker::Tracker,
    },
};

/// Returns the index of the case in focus, which is the case that the form edits, clamped to the cases that exist.
pub fn focus(scenario: &Scenario) -> usize {
    (scenario.focus as usize).min(scenario.cases.len())
}

/// Returns the JSON path of one of a case's keys.
pub fn path(case: usize, key: &str) -> String {
    Scenario::case_key(case).at(key).to_string()
}

/// Returns a case's label on the page: its `name`, or a default name if that is empty.
pub fn label(case: usize, name: &str) -> String {
    if name.is_empty() { Case::default_name(case) } else { name.into() }
}

pub fn name(scenario: &Scenario, case: usize) -> String {
    let name = match case {
        0 => &scenario.name,
        _ => scenario.cases.get(case - 1).map_or("", |other| &other.name),
    };
    label(case, name)
}

/// Returns each case's list of trackers, in the order of the cases.
pub fn trackings(scenario: &Scenario) -> impl Iterator<Item = &Vec<Tracker>> {
    iter::once(&scenario.tracking).chain(scenario.cases.iter().map(|case| &case.tracking))
}

pub fn trackings_mut(scenario: &mut Scenario) -> impl Iterator<Item = &mut Vec<Tracker>> {
    iter::once(&mut scenario.tracking).chain(scenario.cases.iter_mut().map(|case| &mut case.tracking))
}

/// Returns the trackers of one case. The list is empty if the case does not exist.
pub fn tracking(scenario: &Scenario, case: usize) -> &[Tracker] {
    trackings(scenario).nth(case).map_or(&[], Vec::as_slice)
}

pub fn tracking_mut(scenario: &mut Scenario, case: usize) -> Option<&mut Vec<Tracker>> {
    trackings_mut(scenario).nth(case)
}

/// Returns the index of the case that holds a path, if the scenario has several cases.
pub fn holding(scenario: &Scenario, path: &str) -> Option<usize> {
    let mut steps = document::steps(path);
    let case = match steps.next()? {
        "cases" => steps.next()?.parse::<usize>().ok()?.checked_add(1)?,
        "name" | "arc_days" | "tracking" => 0,
        _ => return None,
    };
    (!scenario.cases.is_empty() && case <= scenario.cases.len()).then_some(case)
}

/// Removes one of several cases from a scenario that is about to be computed. The others keep their names and the focus.
pub fn leave_out(scenario: &mut Scenario, case: usize) {
    scenario.name = name(scenario, 0);
    for (index, other) in scenario.cases.iter_mut().enumerate() {
        other.name = label(index + 1, &other.name);
    }

    let focus = focus(scenario);
    scenario.focus = case as u32;
    remove_focus(scenario);
    scenario.focus = if focus >= case { focus.saturating_sub(1) } else { focus } as u32;
}

/// Appends an unnamed copy of the case in focus, and moves the focus to the copy.
pub fn copy_focus(scenario: &mut Scenario) {
    let original = scenario.all_cases().swap_remove(focus(scenario));
    scenario.cases.push(Case { name: String::new(), ..original });
    scenario.focus = scenario.cases.len() as u32;
}

/// Removes the case in focus, unless it is the only one.
pub fn remove_focus(scenario: &mut Scenario) {
    if scenario.cases.is_empty() {
        return;
    }
    match focus(scenario) {
        0 => {
            let second = scenario.cases.remove(0);
            scenario.name = second.name;
            scenario.arc_days = second.arc_days;
            scenario.tracking = second.tracking;
        }
        case => drop(scenario.cases.remove(case - 1)),
    }
    scenario.focus = 0;
}

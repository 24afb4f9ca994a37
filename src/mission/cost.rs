//! Estimates how long one core takes for a mission, from its studies' own estimates.

use super::{
    agenda::{Agenda, Task},
    job::{Job, MAX_SECONDS, Times},
    scenario::Scenario,
};
use crate::study::{name::with_part, part::MissionPart};

/// Validating every design of a window would delay its first result, so this many stand for all.
const SAMPLED_DESIGNS: usize = 2;

/// Returns about how many seconds one core takes for a design. Each later case is taken to cost as much as the start does.
pub fn of_design(scenario: &Scenario, agenda: &Agenda) -> f64 {
    let of_start = |start: &Task| {
        let is_same = |task: &&Task| task.study == start.study && task.satellite == start.satellite;
        // The seasons have no suppliers, and are closed forms.
        let costly = agenda.tasks.iter().filter(is_same).filter(|task| !matches!(task.times, Times::Seasons(..)));
        let cases: usize = costly.map(|task| task.times.count()).sum();
        cases as f64 * of_job(&agenda.job(scenario, start))
    };
    agenda.tasks.iter().filter(|task| task.times == Times::Start).map(of_start).sum()
}

/// Returns about how many seconds one core takes for the designs of the window and the map.
pub fn of_trades(scenario: &Scenario, agendas: &[Agenda]) -> f64 {
    let groups = agendas.chunks(agendas.len().div_ceil(SAMPLED_DESIGNS).max(1));
    groups.map(|group| group.len() as f64 * of_design(scenario, &group[group.len() / 2])).sum()
}

/// Returns the cost of a job with its suppliers, s. A study that is refused, or is too long to be run, costs nothing.
fn of_job(job: &Job) -> f64 {
    let own = with_part!(job.study, S => job.scenario::<S>().and_then(S::seconds));
    own.ok().filter(|&seconds| seconds <= MAX_SECONDS).unwrap_or(0.0) + job.suppliers.iter().map(of_job).sum::<f64>()
}

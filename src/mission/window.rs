//! The mission's two trades: the design window over altitude, and the map over inclination and altitude.

use super::{
    job::{Assessment, Job},
    outcome::{self, Outcome},
    scenario::Scenario,
};
use crate::{
    model::{first_satellite, mission::Mission},
    study::name::StudyName,
    trade::{
        Trade,
        design::Design,
        window::{Sample, Window},
    },
};

/// Returns the studies that apply and have a metric with a limit.
fn studies(mission: &Mission) -> Vec<StudyName> {
    let mut studies = StudyName::applying(mission);
    studies.retain(|study| study.metrics().iter().any(|metric| metric.limit(mission).is_some()));
    studies
}

/// Returns whether the mission has an altitude to choose, and something to judge it by.
fn is_possible(mission: &Mission) -> bool {
    first_satellite::movable(&mission.constellation).is_some() && !studies(mission).is_empty()
}

fn window_trade(scenario: &Scenario) -> Trade<Design> {
    scenario.window.filter(|_| is_possible(&scenario.mission)).map_or(Trade::empty(), Design::over_altitude)
}

fn map_trade(scenario: &Scenario) -> Trade<Design> {
    let map = scenario.map.filter(|_| is_possible(&scenario.mission));
    map.map_or(Trade::empty(), |map| Design::over_grid(map.inclination_deg, map.altitude_km))
}

/// Returns the jobs of the window, and then those of the map. None depends on the mission's own altitude.
pub fn jobs(scenario: &Scenario) -> Vec<Job> {
    let studies = studies(&scenario.mission);
    let mut jobs = Vec::new();
    for trade in [window_trade(scenario), map_trade(scenario)] {
        for design in trade.cases() {
            let mut variant = scenario.mission.clone();
            design.apply(&mut variant.constellation);
            jobs.extend(studies.iter().map(|&study| Job::of_variant(scenario, &variant, study)));
        }
    }
    jobs
}

/// Takes the parts of a trade's jobs from the front of `parts`, and judges each design whose jobs are all done.
fn samples(
    scenario: &Scenario,
    trade: Trade<Design>,
    parts: &mut impl Iterator<Item = Option<Assessment>>,
) -> Vec<Sample> {
    let studies = studies(&scenario.mission);
    let judged = trade.gather(|_| {
        let outcome = |&study: &StudyName| Outcome::new(scenario, study, parts.next().flatten());
        let outcomes: Vec<Outcome> = studies.iter().map(outcome).collect();
        outcomes.iter().all(|outcome| outcome.assessment.is_some()).then(|| outcome::rows(&scenario.mission, &outcomes))
    });
    judged.into_iter().map(|(design, rows)| Sample::new(design, rows)).collect()
}

/// Returns the window as far as it is computed, taking its parts from the front of `parts`.
pub fn window(scenario: &Scenario, parts: &mut impl Iterator<Item = Option<Assessment>>) -> Option<Window> {
    let trade = window_trade(scenario);
    let count = trade.cases().len();
    let samples = samples(scenario, trade, parts);
    let is_whole = samples.len() == count;
    (count > 0).then(|| Window::new(samples, is_whole))
}

/// Returns the map's designs as far as they are computed. The window's parts must have been taken from `parts`.
pub fn map(scenario: &Scenario, parts: &mut impl Iterator<Item = Option<Assessment>>) -> Option<Vec<Sample>> {
    let trade = map_trade(scenario);
    (!trade.cases().is_empty()).then(|| samples(scenario, trade, parts))
}

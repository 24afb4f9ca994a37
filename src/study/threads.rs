//! Runs a study to its end on this machine's threads.

use std::{sync::Mutex, thread};

use super::{Plan, Study};
use crate::format::error::Checked;

/// The share of the work that is done, reported from any thread.
pub type Progress<'a> = &'a (dyn Fn(f64) + Sync);

/// The number of threads that this process may use.
pub fn available() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// Runs every job and combines the parts.
pub fn solve<S: Study>(study: &S, threads: usize, progress: Progress) -> Checked<S::Report> {
    let Plan { mut jobs, later, .. } = study.plan();
    let (all, mut parts) = ((jobs.len() + later) as f64, Vec::new());
    while !jobs.is_empty() {
        let before = parts.len() as f64;
        parts.extend(run_all::<S>(jobs, threads, &|done| progress((before + done) / all)));
        jobs = study.further(&parts);
    }
    study.combine(parts)
}

/// Its progress is a number of jobs.
fn run_all<S: Study>(jobs: Vec<S::Job>, threads: usize, progress: Progress) -> Vec<Vec<S::Part>> {
    const POISONED: &str = "another thread panicked";
    let count = jobs.len();
    let queue = Mutex::new(jobs.into_iter().enumerate());
    let results = Mutex::new((0.0, Vec::from_iter((0..count).map(|_| Vec::new()))));
    let take = || queue.lock().expect(POISONED).next();
    let work = || {
        while let Some((index, job)) = take() {
            let mut rest = Some((job, 0.0));
            while let Some((job, before)) = rest {
                let step = S::run(job);
                rest = step.rest;
                let (done, parts) = &mut *results.lock().expect(POISONED);
                parts[index].extend(step.part);
                *done += rest.as_ref().map_or(1.0, |(_, share)| *share) - before;
                progress(*done);
            }
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads.min(count) {
            scope.spawn(work);
        }
        work();
    });
    results.into_inner().expect(POISONED).1
}

/// Solves a scenario for a test.
#[cfg(test)]
pub fn solved<S: Study>(scenario: &serde_json::Value) -> Checked<S::Report> {
    solve(&S::open(scenario)?, available(), &|_| {})
}

/// The same, after replacing some of its top-level keys.
#[cfg(test)]
pub fn solved_with<S: Study>(mut scenario: serde_json::Value, changes: serde_json::Value) -> Checked<S::Report> {
    scenario.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    solved::<S>(&scenario)
}

/// The warnings of a scenario, after replacing some of its top-level keys.
#[cfg(test)]
pub fn warnings_with<S: Study>(
    mut scenario: serde_json::Value,
    changes: serde_json::Value,
) -> Vec<super::common::warning::Warning> {
    scenario.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    let study = S::open(&scenario).unwrap();
    study.warnings(&solve(&study, available(), &|_| {}).unwrap())
}

/// The keys of those warnings.
#[cfg(test)]
pub fn warned_keys<S: Study>(scenario: serde_json::Value, changes: serde_json::Value) -> Vec<String> {
    warnings_with::<S>(scenario, changes).into_iter().map(|warning| warning.key).collect()
}

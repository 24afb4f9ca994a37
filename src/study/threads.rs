//! Runs a study to its end on this machine's threads.

use std::{sync::Mutex, thread};

#[cfg(test)]
use serde_json::Value;

use super::{Plan, Rest, Step, Study};
use crate::format::error::Checked;
#[cfg(test)]
use crate::format::warning::Warning;

const POISONED: &str = "another thread panicked";

/// A callback that receives the fraction of the work that is done. Any thread may call it.
pub type Progress<'a> = &'a (dyn Fn(f64) + Sync);

/// Returns the number of threads that this process may use.
pub fn available() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// Runs all of a study's jobs on up to `threads` threads, and combines their results into the report.
pub fn solve<S: Study>(study: &S, threads: usize, progress: Progress) -> Checked<S::Report> {
    let Plan { mut jobs, later, .. } = study.plan();
    let expected_jobs = (jobs.len() + later) as f64;

    let mut parts = Vec::new();
    while !jobs.is_empty() {
        let earlier_jobs = parts.len() as f64;
        let round_progress = |jobs_done: f64| progress((earlier_jobs + jobs_done) / expected_jobs);
        parts.extend(run_round::<S>(jobs, threads, &round_progress));
        jobs = study.further(&parts);
    }
    study.combine(parts)
}

/// What a round's threads have produced so far.
struct Results<P> {
    /// The number of jobs that are done. A job in progress counts as the fraction of it that is done.
    jobs_done: f64,
    /// The partial results of each job.
    parts: Vec<Vec<P>>,
}

/// Runs one round of jobs, and returns each job's partial results. `progress` receives the number of jobs done.
fn run_round<S: Study>(jobs: Vec<S::Job>, threads: usize, progress: Progress) -> Vec<Vec<S::Part>> {
    let count = jobs.len();
    let queue = Mutex::new(jobs.into_iter().enumerate());
    let results = Mutex::new(Results { jobs_done: 0.0, parts: (0..count).map(|_| Vec::new()).collect() });

    // The queue is locked only inside this call, and not while the job runs.
    let next_job = || queue.lock().expect(POISONED).next();
    let work = || {
        while let Some((index, job)) = next_job() {
            run_job::<S>(index, job, &results, progress);
        }
    };

    thread::scope(|scope| {
        for _ in 1..threads.min(count) {
            scope.spawn(work);
        }
        work();
    });
    results.into_inner().expect(POISONED).parts
}

/// Runs a job to its end, and records each step.
fn run_job<S: Study>(index: usize, job: S::Job, results: &Mutex<Results<S::Part>>, progress: Progress) {
    let mut remaining = Some(Rest { job, progress: 0.0 });
    while let Some(Rest { job, progress: fraction_before }) = remaining {
        let Step { part, rest } = S::run(job);
        let fraction = rest.as_ref().map_or(1.0, |rest| rest.progress);
        remaining = rest;

        let mut results = results.lock().expect(POISONED);
        results.parts[index].extend(part);
        results.jobs_done += fraction - fraction_before;
        progress(results.jobs_done);
    }
}

/// Returns a scenario with some of its top-level keys replaced.
#[cfg(test)]
fn changed(mut scenario: Value, changes: Value) -> Value {
    scenario.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    scenario
}

/// Solves a scenario for a test.
#[cfg(test)]
pub fn solved<S: Study>(scenario: &Value) -> Checked<S::Report> {
    solve(&S::open(scenario)?, available(), &|_| {})
}

/// Solves a scenario for a test, after replacing some of its top-level keys.
#[cfg(test)]
pub fn solved_with<S: Study>(scenario: Value, changes: Value) -> Checked<S::Report> {
    solved::<S>(&changed(scenario, changes))
}

/// Returns the warnings of a scenario, after replacing some of its top-level keys.
#[cfg(test)]
pub fn warnings_with<S: Study>(scenario: Value, changes: Value) -> Vec<Warning> {
    let study = S::open(&changed(scenario, changes)).unwrap();
    let report = solve(&study, available(), &|_| {}).unwrap();
    study.warnings(&report)
}

/// Returns the keys that a scenario's warnings name, after replacing some of its top-level keys.
#[cfg(test)]
pub fn warned_keys<S: Study>(scenario: Value, changes: Value) -> Vec<String> {
    warnings_with::<S>(scenario, changes).into_iter().map(|warning| warning.key).collect()
}

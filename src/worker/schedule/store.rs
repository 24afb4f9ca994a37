//! The jobs of recent scenarios, with what has been computed of each.

use std::{cmp::Reverse, collections::HashMap};

use serde_bytes::ByteBuf;

use crate::study::{Rest, Step};

/// The store's memory budget, bytes. Beyond it, the jobs that were planned longest ago are forgotten.
const BUDGET: usize = 24 << 20;
/// The memory that is counted for each job's bookkeeping, bytes.
const OVERHEAD: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct JobId(u64);

struct Entry {
    parts: Vec<ByteBuf>,
    rest: Option<Rest<ByteBuf>>,
    last_planned: u64,
    bytes: usize,
}

#[derive(Default)]
pub struct Store {
    ids: HashMap<ByteBuf, JobId>,
    entries: HashMap<JobId, Entry>,
    /// The number of jobs admitted so far, which gives each job its id and its `last_planned`.
    clock: u64,
}

impl Store {
    /// Adds jobs and returns their ids. A job that is already known keeps its id and its results. Older jobs may be
    /// forgotten to make room, but never those in `kept`.
    pub fn admit(&mut self, jobs: Vec<ByteBuf>, kept: &[JobId]) -> Vec<JobId> {
        if jobs.is_empty() {
            return Vec::new();
        }
        let before = kept.iter().map(|job| self.entries[job].last_planned - 1).min().unwrap_or(self.clock);
        let ids = jobs.into_iter().map(|job| self.admit_one(job)).collect();
        self.forget_oldest(before);
        ids
    }

    fn admit_one(&mut self, job: ByteBuf) -> JobId {
        self.clock += 1;
        let id = *self.ids.entry(job.clone()).or_insert(JobId(self.clock));
        let fresh = || Entry {
            parts: Vec::new(),
            bytes: 2 * job.len() + OVERHEAD,
            rest: Some(Rest { job, progress: 0.0 }),
            last_planned: 0,
        };
        self.entries.entry(id).or_insert_with(fresh).last_planned = self.clock;
        id
    }

    /// If the store is over its budget, forgets the oldest jobs. Every job planned after `before` is kept, with as many
    /// earlier ones as fit in half the budget.
    fn forget_oldest(&mut self, before: u64) {
        if self.entries.values().map(|entry| entry.bytes).sum::<usize>() <= BUDGET {
            return;
        }
        let mut earlier: Vec<&Entry> = self.entries.values().filter(|entry| entry.last_planned <= before).collect();
        earlier.sort_by_key(|entry| Reverse(entry.last_planned));

        // Half of the budget is freed at once, so that the sort above is seldom needed.
        let mut kept_bytes = 0;
        let mut newest_to_go = None;
        for entry in earlier {
            kept_bytes += entry.bytes;
            if kept_bytes > BUDGET / 2 {
                newest_to_go = Some(entry.last_planned);
                break;
            }
        }

        if let Some(planned) = newest_to_go {
            self.entries.retain(|_, entry| entry.last_planned > planned);
            self.ids.retain(|_, id| self.entries.contains_key(id));
        }
    }

    pub fn record(&mut self, job: JobId, step: Step<ByteBuf, ByteBuf>) {
        if let Some(entry) = self.entries.get_mut(&job) {
            entry.bytes += step.part.as_ref().map_or(0, |part| part.len());
            entry.parts.extend(step.part);
            entry.rest = step.rest;
        }
    }

    pub fn rest(&self, job: JobId) -> Option<&ByteBuf> {
        self.entries[&job].rest.as_ref().map(|rest| &rest.job)
    }

    pub fn share(&self, job: JobId) -> f64 {
        self.entries[&job].rest.as_ref().map_or(1.0, |rest| rest.progress)
    }

    pub fn parts(&self, job: JobId) -> &[ByteBuf] {
        &self.entries[&job].parts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_stays_within_the_budget_and_recent_jobs_are_kept() {
        let mut store = Store::default();
        let job = |byte: u8| vec![ByteBuf::from(vec![byte; 1 << 20])];
        let favourite = store.admit(job(0), &[]);
        for byte in 1..100 {
            store.admit(job(byte), &[]);
            assert!(store.admit(job(0), &[]) == favourite);
            assert!(store.ids.len() <= BUDGET >> 21 && store.ids.len() == store.entries.len());
        }
    }
}

//! Varies inputs and gathers the result of each case. It knows no single study.
//!
//! The mission's design window and map, coverage's sweep and the command line's `sweep` are each a [`Trade`]. They list
//! their cases here, and move a constellation by the one rule of [`parameter`]. Each has its own way to evaluate a case.
//!
//! | Module | Holds |
//! |---|---|
//! | `steps`, `parameter` | The values of an input, and the inputs of a constellation |
//! | `pattern` | The number of a constellation's satellites and planes, and a part of its satellites |
//! | `ladder` | The inputs that a fix may change, and their round values |
//! | `design` | A case that is an altitude and an inclination |
//! | `assignment` | A case's value of any key, as the command line gives it |
//! | `edges`, `repeats` | The search for a window's edges, and the repeat cycles that may cut notches into it |
//! | `window` | The runs of designs that meet every requirement, and what stands in the way if there are none |

pub mod assignment;
pub mod design;
pub mod edges;
pub mod ladder;
pub mod parameter;
pub mod pattern;
pub mod repeats;
pub mod steps;
pub mod window;

use std::{
    sync::atomic::{AtomicUsize, Ordering},
    thread,
};

/// The cases of a trade study, in the order in which they are computed and reported.
pub struct Trade<Case> {
    cases: Vec<Case>,
}

impl<Case> Trade<Case> {
    /// Returns a trade with no case.
    pub fn empty() -> Self {
        Self { cases: Vec::new() }
    }

    /// Returns a trade of one case, to which [`Trade::vary`] adds the axes.
    pub fn of(base: Case) -> Self {
        Self { cases: vec![base] }
    }

    /// Adds an axis, so that each case becomes one case for each value. The axis that is added last changes fastest.
    pub fn vary<Value>(self, values: &[Value], with_value: impl Fn(&Case, &Value) -> Case) -> Self {
        let with_value = &with_value;
        let cases = self.cases.iter().flat_map(|case| values.iter().map(move |value| with_value(case, value)));
        Self { cases: cases.collect() }
    }

    pub fn cases(&self) -> &[Case] {
        &self.cases
    }

    /// Pairs each case with its result, while results are still coming in. `next_result` is called once for each case,
    /// in order, and a case for which it gives `None` is left out.
    pub fn gather<Found>(&self, mut next_result: impl FnMut(&Case) -> Option<Found>) -> Vec<(&Case, Found)> {
        self.cases.iter().filter_map(|case| next_result(case).map(|found| (case, found))).collect()
    }

    /// Evaluates every case on some threads, and returns the results in the order of the cases. `progress` is told the
    /// share of the cases that is done.
    #[cfg_attr(target_arch = "wasm32", allow(dead_code, reason = "only the command line and the library use it"))]
    pub fn run<Found: Send>(
        &self,
        threads: usize,
        progress: &(dyn Fn(f64) + Sync),
        evaluate: impl Fn(&Case) -> Found + Sync,
    ) -> Vec<Found>
    where
        Case: Sync,
    {
        let count = self.cases.len();
        let next = AtomicUsize::new(0);
        let finished = AtomicUsize::new(0);

        let work = || {
            let mut done = Vec::new();
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some(case) = self.cases.get(index) else { return done };
                done.push((index, evaluate(case)));
                progress((finished.fetch_add(1, Ordering::Relaxed) + 1) as f64 / count as f64);
            }
        };

        let mut all: Vec<_> = thread::scope(|scope| {
            let workers: Vec<_> = (0..threads.min(count)).map(|_| scope.spawn(work)).collect();
            workers.into_iter().flat_map(|worker| worker.join().expect("a case has panicked")).collect()
        });
        all.sort_by_key(|&(index, _)| index);
        all.into_iter().map(|(_, found)| found).collect()
    }
}

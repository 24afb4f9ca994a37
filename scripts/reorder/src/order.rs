//! Chooses the order: each next function is the one that has the greatest share of its bytes in gzip's window already.

use std::{
    cmp::Reverse,
    collections::{HashMap, VecDeque},
};

/// How far back a match counts, in bytes. gzip looks back 32 kB, of which the next function itself takes a part.
const WINDOW: usize = 24 * 1024;
/// Functions are compared by their runs of this many bytes.
const RUN: usize = 6;
/// A run that more functions than this have is nearly always in the window, and so says nothing about the order.
const MAX_OWNERS: usize = 100;
/// A function's length counts as this much more, in bytes, so that a tiny one does not win by chance.
const LENGTH_BIAS: f64 = 200.0;
/// An index below this takes one byte, and any other takes two.
const ONE_BYTE_INDICES: usize = 128;

/// The runs of bytes that functions share.
struct SharedRuns {
    /// The functions that have each run.
    owners: Vec<Vec<usize>>,
    /// The runs that each function has.
    runs: Vec<Vec<usize>>,
}

impl SharedRuns {
    fn of(functions: &[&[u8]]) -> Self {
        let mut indices: HashMap<&[u8], usize> = HashMap::new();
        let mut owners: Vec<Vec<usize>> = Vec::new();
        for (function, code) in functions.iter().enumerate() {
            for run in code.windows(RUN) {
                let index = *indices.entry(run).or_insert(owners.len());
                match owners.get_mut(index) {
                    None => owners.push(vec![function]),
                    Some(known) if known.last() != Some(&function) => known.push(function),
                    Some(_) => {}
                }
            }
        }
        owners.retain(|known| (2..=MAX_OWNERS).contains(&known.len()));

        let mut runs = vec![Vec::new(); functions.len()];
        for (run, known) in owners.iter().enumerate() {
            known.iter().for_each(|&function| runs[function].push(run));
        }
        Self { owners, runs }
    }
}

/// The functions that were placed last, and how much of each other function they hold.
struct Window<'a> {
    functions: &'a [&'a [u8]],
    shared: SharedRuns,
    recent: VecDeque<usize>,
    /// How many of the recent functions have each run.
    holders: Vec<u32>,
    /// The weight of each function's runs that are in the window. A run that few functions have weighs more.
    scores: Vec<f64>,
}

impl Window<'_> {
    fn push(&mut self, function: usize) {
        self.recent.push_back(function);
        self.count(function, true);
        while self.recent.iter().skip(1).map(|&each| self.functions[each].len()).sum::<usize>() > WINDOW {
            let Some(oldest) = self.recent.pop_front() else { break };
            self.count(oldest, false);
        }
    }

    fn count(&mut self, function: usize, is_entering: bool) {
        for &run in &self.shared.runs[function] {
            let was_held = self.holders[run] > 0;
            self.holders[run] = if is_entering { self.holders[run] + 1 } else { self.holders[run] - 1 };
            if was_held != (self.holders[run] > 0) {
                let owners = &self.shared.owners[run];
                let weight = if is_entering { 1.0 } else { -1.0 } / (owners.len() as f64).sqrt();
                owners.iter().for_each(|&owner| self.scores[owner] += weight);
            }
        }
    }

    fn share(&self, function: usize) -> f64 {
        self.scores[function] / (self.functions[function].len() as f64 + LENGTH_BIAS)
    }
}

/// Returns the functions' positions in their new order. `calls` counts the calls of each, and `imported` functions precede all.
pub fn for_gzip(functions: &[&[u8]], calls: &[u32], imported: usize) -> Vec<usize> {
    let shared = SharedRuns::of(functions);
    let holders = vec![0; shared.owners.len()];
    let mut window = Window { functions, shared, recent: VecDeque::new(), holders, scores: vec![0.0; functions.len()] };

    // The functions that are called most take the short indices.
    let mut order: Vec<usize> = (0..functions.len()).collect();
    order.sort_by_key(|&function| Reverse(calls[function]));
    let mut left = order.split_off(ONE_BYTE_INDICES.saturating_sub(imported).min(functions.len()));
    order.iter().for_each(|&function| window.push(function));

    while let Some(best) = (0..left.len()).max_by(|&a, &b| window.share(left[a]).total_cmp(&window.share(left[b]))) {
        let function = left.swap_remove(best);
        window.push(function);
        order.push(function);
    }
    order
}

//! Chooses one set of targets for each pass, so that the passes together take the most priority.
//!
//! This is dynamic programming over the passes. Two partial choices for the earlier passes are interchangeable if they
//! agree on every target that a later pass can still take, so only the better of the two is kept.

use std::collections::BTreeMap;

use super::target_set::{TargetSet, exceeds};

/// The most partial choices that are kept from one pass to the next. Nine contested targets cannot make more.
const MAX_WAYS: usize = 512;

pub struct Allocation {
    /// For each pass, the index of the set that it takes.
    pub choices: Vec<usize>,
    /// Whether it is proven that no other choice takes more priority.
    pub is_exact: bool,
}

/// A choice of one set of targets for each pass that has been considered so far.
#[derive(Clone)]
struct Way {
    taken: TargetSet,
    priority: f64,
    /// Each pass that takes another set than its first, with that set's index.
    changes: Vec<(usize, usize)>,
}

/// Chooses one of the sets that each pass could take, for the highest total priority. Among equally good choices, it
/// prefers the one that leaves the most passes with their first set.
pub fn best(sets_of_passes: &[Vec<TargetSet>], priorities: &[f64]) -> Allocation {
    let in_every_set = |sets: &Vec<TargetSet>| sets.iter().fold(TargetSet::ALL, |common, &set| common & set);
    let certain = TargetSet::union(sets_of_passes.iter().map(in_every_set));

    let mut ways = vec![Way { taken: certain, priority: certain.priority(priorities), changes: Vec::new() }];
    let mut is_exact = true;
    for (pass, sets) in sets_of_passes.iter().enumerate().filter(|(_, sets)| sets.len() > 1) {
        let still_open = TargetSet::union(sets_of_passes[pass + 1..].iter().flatten().copied());

        let mut longer: BTreeMap<TargetSet, Way> = BTreeMap::new();
        for way in &ways {
            // A pass is changed only for the sake of a target that its first set would leave untaken.
            let unchanged = way.taken | sets[0];
            for (index, &set) in sets.iter().enumerate().filter(|&(index, &set)| index == 0 || !unchanged.includes(set))
            {
                let taken = way.taken | set;
                let priority = way.priority + (set - way.taken).priority(priorities);
                let change = (index > 0).then_some((pass, index));

                let change_count = way.changes.len() + usize::from(index > 0);
                let beats = |rival: &Way| {
                    exceeds(priority, rival.priority)
                        || (!exceeds(rival.priority, priority) && change_count < rival.changes.len())
                };
                if longer.get(&(taken & still_open)).is_none_or(beats) {
                    let changes = way.changes.iter().copied().chain(change).collect();
                    longer.insert(taken & still_open, Way { taken, priority, changes });
                }
            }
        }

        ways = longer.into_values().collect();
        ways.sort_by(|a, b| b.priority.total_cmp(&a.priority).then(a.changes.len().cmp(&b.changes.len())));
        is_exact &= ways.len() <= MAX_WAYS;
        ways.truncate(MAX_WAYS);
    }

    // The ways that were dropped may have held the one that changes nothing.
    let unchanged = TargetSet::union(sets_of_passes.iter().map(|sets| sets[0]));
    let mut choices = vec![0; sets_of_passes.len()];
    if exceeds(ways[0].priority, unchanged.priority(priorities)) {
        for &(pass, index) in &ways[0].changes {
            choices[pass] = index;
        }
    }
    Allocation { choices, is_exact }
}

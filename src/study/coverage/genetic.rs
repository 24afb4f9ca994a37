//! The design search's genetic operators: uniform crossover, Gaussian mutation and random immigrants.
//!
//! A seed's answer depends on the order in which random numbers are drawn here.

use std::{array::from_fn, collections::HashSet};

use rand::Rng;

use crate::numeric::Noise;

/// The share of children that are drawn afresh, with no parents.
const IMMIGRANT_RATE: f64 = 0.15;
/// The share of children that mix the genes of two parents. The other children start from one parent.
const CROSSOVER_RATE: f64 = 0.4;
/// The mean number of a child's free genes that mutate, unless a gene's chance would then pass the maximum.
const MUTATIONS_PER_CHILD: f64 = 1.5;
const MAX_MUTATION_RATE: f64 = 0.9;
/// A child's mutations have a standard deviation that is a share of each variable's range. It is drawn
/// log-uniformly from this maximum down to this ratio of it, so that some children explore and others refine.
const MAX_MUTATION_SHARE: f64 = 0.3;
const MIN_MUTATION_RATIO: f64 = 0.02;
/// The minimum standard deviation, in steps. Much less would nearly always round back to the parent's value.
const MIN_MUTATION_STEPS: f64 = 0.8;
/// After this many attempts for each child wanted, breeding is only repeating known designs, so every further child is
/// an immigrant.
const BREEDING_ATTEMPTS: usize = 20;
/// After this many attempts for each child wanted, the remaining children are found by enumeration.
const RANDOM_ATTEMPTS: usize = 200;

/// A design, encoded as the index of each variable's value within its range.
pub type Genes = [u32; 6];

pub struct Breeder {
    /// How many values each variable has.
    pub value_counts: [u32; 6],
    /// The designs to breed from. There are none for the first generation.
    pub parents: Vec<Genes>,
    pub noise: Noise,
}

impl Breeder {
    /// Returns up to `wanted` different designs that are not `known`. The whole search tries at most `budget` designs.
    pub fn generation(mut self, wanted: usize, mut known: HashSet<Genes>, budget: usize) -> Vec<Genes> {
        let mut children = Vec::new();
        for attempt in 0..RANDOM_ATTEMPTS * wanted {
            let child = self.child(attempt > BREEDING_ATTEMPTS * wanted);
            if known.insert(child) {
                children.push(child);
            }
            if children.len() == wanted {
                break;
            }
        }

        // Chance would be slow to find the last few designs of a small space.
        let untried = (0..budget as u32).map(|index| self.enumerated(index)).filter(|genes| !known.contains(genes));
        children.extend(untried.take(wanted - children.len()));
        children
    }

    fn child(&mut self, only_immigrants: bool) -> Genes {
        let mother = self.parent();
        let father = self.parent();
        let is_immigrant = only_immigrants || self.noise.0.random_bool(IMMIGRANT_RATE);
        let mutation_share = MAX_MUTATION_SHARE * MIN_MUTATION_RATIO.powf(self.noise.0.random());
        let is_crossed = self.noise.0.random_bool(CROSSOVER_RATE);

        match (mother, father) {
            (Some(mother), Some(father)) if !is_immigrant => from_fn(|variable| {
                let parent = if is_crossed && self.noise.0.random() { father } else { mother };
                self.mutated(parent[variable], self.value_counts[variable], mutation_share)
            }),
            _ => self.value_counts.map(|count| self.noise.0.random_range(0..count)),
        }
    }

    fn parent(&mut self) -> Option<Genes> {
        let index = self.noise.0.random_range(0..self.parents.len().max(1) as u32);
        self.parents.get(index as usize).copied()
    }

    /// Returns a gene that has `count` possible values, shifted with some probability by about `share` of that count.
    fn mutated(&mut self, gene: u32, count: u32, share: f64) -> u32 {
        let free_genes = self.value_counts.iter().filter(|&&count| count > 1).count().max(1);
        let rate = (MUTATIONS_PER_CHILD / free_genes as f64).min(MAX_MUTATION_RATE);
        let sigma = (share * f64::from(count)).max(MIN_MUTATION_STEPS);

        let shift = if self.noise.0.random_bool(rate) { self.noise.normal() * sigma } else { 0.0 };
        ((f64::from(gene) + shift).round() as u32).min(count - 1)
    }

    /// The design at this place in a list of all, in which the first variable changes fastest.
    fn enumerated(&self, mut index: u32) -> Genes {
        self.value_counts.map(|count| {
            let gene = index % count;
            index /= count;
            gene
        })
    }
}

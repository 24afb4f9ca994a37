//! Seeded properties of the whole program: whatever comes in, a finite report or a clear error comes out.
//!
//! `CASES=100000 SEED=7 cargo test --release --lib properties` runs them at length.

mod ranges;
mod readers;

use std::panic::{AssertUnwindSafe, catch_unwind};

use rand::Rng;

use crate::numeric::Noise;

fn setting(name: &str, default: u32) -> u32 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

fn pick<'a, T>(noise: &mut Noise, items: &'a [T]) -> &'a T {
    &items[noise.0.random_range(0..items.len())]
}

/// Holds a property of many inputs, and shows the first ones for which it fails.
fn for_all<T: std::fmt::Display>(cases: u32, make: impl Fn(&mut Noise) -> T, property: impl Fn(&T)) {
    let inputs = (0..setting("CASES", cases)).map(|case| make(&mut Noise::new(setting("SEED", 1), case)));
    let failing = inputs.filter(|input| catch_unwind(AssertUnwindSafe(|| property(input))).is_err());
    let shown: Vec<String> = failing.take(4).map(|input| input.to_string()).collect();
    assert!(shown.is_empty(), "{}", shown.join("\n\n"));
}

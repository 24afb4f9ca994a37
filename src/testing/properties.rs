//! Seeded property tests of the whole program: any input must give a finite report or a clear error.
//!
//! `CASES=100000 SEED=7 cargo test --release --lib properties` runs many more cases.

mod estimates;
mod ranges;
mod readers;

use std::{
    fmt::Display,
    panic::{AssertUnwindSafe, catch_unwind},
};

use rand::Rng;
use rand_pcg::Pcg32;

use crate::numeric::Noise;

fn setting(name: &str, default: u32) -> u32 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

fn pick<'a, T>(random: &mut Pcg32, items: &'a [T]) -> &'a T {
    &items[random.random_range(0..items.len())]
}

/// Checks a property on many random inputs, and shows the first few for which it fails.
fn for_all<T: Display>(cases: u32, make: impl Fn(&mut Pcg32) -> T, property: impl Fn(&T)) {
    const SHOWN_FAILURES: usize = 4;

    let mut failures = Vec::new();
    for case in 0..setting("CASES", cases) {
        let Noise(mut random) = Noise::new(setting("SEED", 1), case);
        let input = make(&mut random);
        if catch_unwind(AssertUnwindSafe(|| property(&input))).is_err() {
            failures.push(input.to_string());
        }
        if failures.len() == SHOWN_FAILURES {
            break;
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}
